package billing

import "rakhunok/internal/text/message"

// Clauses are a contract's own terms that few contracts have.
type Clauses struct {
	Budget     Budget     `json:"budget,omitzero"`
	Netting    Netting    `json:"offset,omitempty"`
	Protection Protection `json:"protection,omitempty"`
	Invoicing  Invoicing  `json:"sanctions_invoice,omitempty"`
}

// Budget is the most that one term of a contract may be billed. A zero figure sets no limit.
type Budget struct {
	Sum    Money  `json:"uah,omitzero"` // with VAT
	Volume Energy `json:"kwh,omitzero"`
}

// IsZero reports whether neither figure is set.
func (b Budget) IsZero() bool { return b.Sum.IsZero() && b.Volume == 0 }

func (b Budget) plus(doc Summary) Budget { return Budget{b.Sum.Add(doc.Total), b.Volume + doc.Volume} }

// billedByMonth returns what each month of the term that runs on day has taken: its newest settlement, or else its prepayments.
func (c Contract) billedByMonth(docs []Summary, day Date) (billed map[Month]Budget, settled map[Month]bool) {
	term := c.termOn(day)
	billed, settled = map[Month]Budget{}, map[Month]bool{}
	for _, doc := range docs {
		switch {
		case doc.Cancelled != 0 || doc.Account != EnergyAccount || !term.Contains(doc.Days.To):
		case doc.Settles():
			billed[doc.Month], settled[doc.Month] = Budget{}.plus(doc), true
		default:
			billed[doc.Month] = billed[doc.Month].plus(doc)
		}
	}
	return billed, settled
}

// checkBudget holds documents that raise what the term has been billed beyond its limits. own are all that the month would then have.
// A later month's prepayment does not hold an earlier month's act.
func (c *calculation) checkBudget(rise Money, own ...Summary) error {
	budget := c.Contract.Budget
	if budget.IsZero() || c.days.Empty() || rise.Sign() <= 0 && len(c.Earlier) > 0 && c.Earlier[len(c.Earlier)-1].Settles() {
		return nil
	}
	var used Budget
	billed, settled := c.Contract.billedByMonth(c.Billed, c.days.To)
	for month, other := range billed {
		if month < c.Month || month > c.Month && settled[month] {
			used = used.plus(Summary{Total: other.Sum, Volume: other.Volume})
		}
	}
	for _, doc := range own {
		used = used.plus(doc)
	}
	var excesses []message.Text
	if !budget.Sum.IsZero() && used.Sum.Cmp(budget.Sum) > 0 {
		excesses = append(excesses, message.New("%s UAH, which is %s beyond its limit_uah of %s", used.Sum, used.Sum.Sub(budget.Sum), budget.Sum))
	}
	if budget.Volume != 0 && used.Volume > budget.Volume {
		excesses = append(excesses, message.New("%s kWh, which is %s beyond its limit_kwh of %s", used.Volume, used.Volume-budget.Volume, budget.Volume))
	}
	if len(excesses) == 0 {
		return nil
	}
	return holdf(NeedsLimit, "with this month the contract would be billed %s", message.Join(excesses, ", and "))
}

// nearPercent is how much of a limit is taken when a warning is due in any case.
const nearPercent = 90

// TellNearBudget says that the term that runs on day is near its limits, or nothing.
// It is near at 90%, and earlier if one more month like its largest would not fit. docs are the contract's own, by number.
func (c Contract) TellNearBudget(docs []Summary, day Date) message.Text {
	var used, largest Budget
	billed, _ := c.billedByMonth(docs, day)
	var last Month
	for month, one := range billed {
		used, last = used.plus(Summary{Total: one.Sum, Volume: one.Volume}), max(last, month)
		largest = Budget{Kopecks(max(largest.Sum.Kopecks(), one.Sum.Kopecks())), max(largest.Volume, one.Volume)}
	}
	if len(billed) == 0 || !c.termOn(day).Contains((last + 1).First()) { // nothing more will be billed
		return message.Text{}
	}
	isNear := func(used, month, limit int64) bool {
		return limit != 0 && (used*100 >= limit*nearPercent || used+month > limit)
	}
	var near []message.Text
	if isNear(used.Sum.Kopecks(), largest.Sum.Kopecks(), c.Budget.Sum.Kopecks()) {
		near = append(near, message.New("%s of its %s UAH", used.Sum, c.Budget.Sum))
	}
	if isNear(int64(used.Volume), int64(largest.Volume), int64(c.Budget.Volume)) {
		near = append(near, message.New("%s of its %s kWh", used.Volume, c.Budget.Volume))
	}
	if len(near) == 0 {
		return message.Text{}
	}
	return message.New("contract %s is near its limit: it has been billed %s", c.ID, message.Join(near, " and "))
}
