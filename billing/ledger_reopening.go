package billing

import (
	"maps"
	"math"
	"slices"
)

// Reopening is the cancellation of a credit, or the issue of a replacement. Either changes the past, and may leave a debt
// unpaid that the consumer was told is paid. Nobody is late for that: the sum is asked for anew, by agreements that nobody signs.
type Reopening struct {
	By       Summary
	Day, Due Date
}

// unstored is after every stored agreement's ID.
const unstored AgreementID = math.MaxInt32

// Agreements returns those to store, and the earlier ones that they take the place of.
func (r Reopening) Agreements(movements []Movement) (made, withdrawn []Agreement) {
	account, since, cancelled := r.By.Movement(Accrued{}).Account, r.Day, map[string]bool{}
	for _, m := range movements {
		if m.Kind.IsDocument() && m.Month == r.By.Month && m.Account == account && m.Voided != 0 {
			since, cancelled[m.Ref] = min(since, m.Date), true
		}
	}
	// An entry's reversal is not this event's doing.
	movements = slices.DeleteFunc(slices.Clone(movements), func(m Movement) bool { return m.Voided != 0 && !m.Kind.IsDocument() && m.Kind != Agreed })
	for i, m := range movements {
		if a := m.Agreement; a != nil && m.Voided == 0 && cancelled[a.AskedWith.String()] && a.Schedule[0].Due >= r.Day {
			movements[i].Voided, withdrawn = r.Day, append(withdrawn, *a)
		}
	}
	past := retold{movements, account, r.Day}
	for _, day := range append(past.turningDays(since), r.Day) {
		reopened := past.reopenedOn(day, since)
		for _, ref := range slices.SortedFunc(maps.Keys(reopened), CompareRefs) {
			sum := reopened[ref]
			a := Agreement{
				ID: unstored, Contract: r.By.Contract, Date: day, Account: account, Debts: []string{ref}, AskedWith: r.By.Number, Made: r.Day,
				Schedule: Schedule{{max(r.Due, sum.Due), sum.Amount}}, Reason: "reopened by " + r.By.Number.String(),
			}
			made, past.movements = append(made, a), append(past.movements, a.Movement())
		}
	}
	return made, withdrawn
}

// retold compares an account as it stood on a day with the same day as it is known today.
type retold struct {
	movements []Movement
	account   Account
	today     Date
}

func (h retold) asKnownToday(day Date) Items {
	return Ledger{}.Advanced(h.movements, day, h.today).Items(DemandRules{}).On(h.account).Demanded()
}

func (h retold) asItStood(day Date) Items {
	stood := slices.DeleteFunc(slices.Clone(h.movements), func(m Movement) bool { return m.Agreement != nil && m.Agreement.Made > day })
	return Ledger{}.Advanced(stood, day, day).Items(DemandRules{}).On(h.account)
}

// turningDays returns the past days on which the story can have parted: deadlines, and the days of cancelled documents.
func (h retold) turningDays(since Date) (days []Date) {
	for _, m := range h.movements {
		if m.Kind.IsDocument() && m.Voided != 0 && since <= m.Date && m.Date < h.today {
			days = append(days, m.Date)
		}
	}
	ledger := Ledger{}.Advanced(h.movements, h.today, h.today)
	for _, debt := range ledger.book(h.account).Debts {
		if day := debt.Deadline(); since <= day && day < h.today {
			days = append(days, day)
		}
	}
	slices.Sort(days)
	return slices.Compact(days)
}

// reopenedOn returns, by debt, how much more was due by a past day than the consumer could know. For today it returns
// how much more is yet to fall due than the consumer has been told since a day, apart from what is asked anew already.
func (h retold) reopenedOn(day, since Date) map[string]Instalment {
	now := h.asKnownToday(day).Where(func(i Item) bool {
		return i.Deadline <= day && day < h.today || day == h.today && i.Deadline >= day && i.With == ""
	})
	reopened := map[string]Instalment{}
	for _, told := range h.daysTold(day, since) {
		stood := h.asItStood(told).Where(func(i Item) bool { return i.Deadline <= day && day < h.today || day == h.today && i.With == "" })
		for _, item := range now {
			more := now.Named(item.Ref).Sum().Sub(stood.Named(item.Ref).Sum())
			if item.Issued <= told && more.Cmp(reopened[item.Ref].Amount) > 0 {
				reopened[item.Ref] = Instalment{item.Deadline, more}
			}
		}
	}
	return reopened
}

// daysTold returns a past day itself, and for today the earlier days on which documents went out.
func (h retold) daysTold(day, since Date) (days []Date) {
	if day < h.today {
		return []Date{day}
	}
	for _, m := range h.movements {
		if m.Kind.IsDocument() && m.Account == h.account && since <= m.Date && m.Date < day && !slices.Contains(days, m.Date) {
			days = append(days, m.Date)
		}
	}
	return days
}
