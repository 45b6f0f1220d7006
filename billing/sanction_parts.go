package billing

import "slices"

// countParts dates what was paid as the offer counts it. It leaves on the debt only the details that moved a date.
func (a *accruing) countParts(due Date) {
	details := a.Details
	a.counted, a.Details = a.Paid, nil
	if a.terms.creditedBy == 0 && !a.terms.onlyPaidInFull {
		return
	}
	var money, others []Part
	for _, part := range a.Paid {
		if part.Rescheduled {
			others = append(others, part)
			continue
		}
		for _, detail := range details {
			share := detail.Amount.atMost(part.Amount)
			switch {
			case detail.Date != part.Date:
				continue
			case detail.Credited:
				others = append(others, Part{Date: part.Date, Amount: share})
			case a.terms.creditedBy != 0 && detail.Time > a.terms.creditedBy:
				money, a.Details = append(money, Part{Date: part.Date + 1, Amount: share}), append(a.Details, detail)
				a.awaitsFigures = a.awaitsFigures || part.Date == a.through
			default:
				continue
			}
			part.Amount = part.Amount.Sub(share)
		}
		money = append(money, part)
	}
	a.counted = joinedByDay(slices.Concat(money, others))
	if a.terms.onlyPaidInFull {
		a.counted = joinedByDay(slices.Concat(a.whenComplete(money, due), others))
	}
}

// whenComplete moves the money that came after due to the day on which nothing was left, and drops it until then.
func (a *accruing) whenComplete(money []Part, due Date) []Part {
	if !a.Unpaid().IsZero() {
		return slices.DeleteFunc(money, func(p Part) bool { return p.Date > due })
	}
	for i := range money {
		if money[i].Date > due {
			money[i].Date = a.counted[len(a.counted)-1].Date
		}
	}
	return money
}

func joinedByDay(parts []Part) []Part {
	slices.SortStableFunc(parts, func(a, b Part) int { return int(a.Date - b.Date) })
	var joined []Part
	for _, part := range parts {
		if last := len(joined) - 1; last >= 0 && joined[last].Date == part.Date {
			joined[last].Amount = joined[last].Amount.Add(part.Amount)
		} else if !part.Amount.IsZero() {
			joined = append(joined, part)
		}
	}
	return joined
}
