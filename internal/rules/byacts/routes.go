package byacts

import (
	"slices"

	"rakhunok/billing"
)

// wish is kopecks that the ledger has given to a target.
type wish struct {
	Target
	kopecks int64
	debt    string // its Ref in the ledger
	date    billing.Date
}

// routes are what the ledger did with each fund, in order.
type routes struct {
	of      map[string][]wish
	unspent map[string]int64
	// takenBack are the clearings that each refund has undone, and owed is what each paying out has cost the energy account.
	takenBack map[string][]billing.Clearing
	owed      map[string]int64
	targets   map[string]Target
	// ahead are the events that are still to come. Money follows a wish only once its debt has come, so that no later fact changes what it did before.
	ahead map[string]bool
}

func targetOf(debt *billing.Debt) Target {
	if debt.Month != 0 {
		return Target{Month: debt.Month}
	}
	return Target{Ref: debt.Ref}
}

// readRoutes also returns an event for each day on which a surplus was set off.
func readRoutes(book billing.Book, events []Event) (routes, []Event) {
	r := routes{of: map[string][]wish{}, takenBack: map[string][]billing.Clearing{}, owed: map[string]int64{}, targets: make(map[string]Target, len(book.Debts))}
	r.ahead, r.unspent = map[string]bool{}, map[string]int64{}
	for _, fund := range book.Funds {
		r.unspent[fund.Ref] += fund.Amount.Kopecks()
	}
	for i := range events {
		r.ahead[events[i].Ref] = true
	}
	for i := range book.Debts {
		debt := &book.Debts[i]
		if r.targets[debt.Ref] = targetOf(debt); debt.Agreement == 0 && (debt.Kind == purchase || billing.EntryKind(debt.Kind).PaysOut()) {
			r.owed[debt.Ref] += debt.Amount.Kopecks()
		}
	}
	var surpluses []Event
	for _, c := range book.Clearings {
		w := wish{r.targets[c.To], c.Amount.Kopecks(), c.To, c.Date}
		switch {
		case c.Cancels:
		case c.For != "":
			r.takenBack[c.For] = append(r.takenBack[c.For], c)
		case c.OfSurplus:
			surpluses = r.addSurplus(surpluses, c, events)
		case w.kopecks < 0:
			r.unwish(c.From, w)
		default:
			r.of[c.From] = append(r.of[c.From], w)
		}
	}
	return r, surpluses
}

func (r routes) unwish(fund string, back wish) {
	for i, w := range slices.Backward(r.of[fund]) {
		if w.Target == back.Target {
			taken := min(w.kopecks, -back.kopecks)
			r.of[fund][i].kopecks, back.kopecks = w.kopecks-taken, back.kopecks+taken
		}
	}
}

// addSurplus dates a set-off by the later of the debt and the act. Where that is a month's end, it counts on the next day.
func (r routes) addSurplus(surpluses []Event, c billing.Clearing, events []Event) []Event {
	var since, day billing.Date
	to := r.targets[c.To]
	for i := range events {
		switch e := &events[i]; {
		case e.Ref == c.To && r.owed[c.To] > 0 && e.Date == c.Date: // what is paid out of the surplus was never our money
			r.owed[c.To] -= c.Amount.Kopecks()
			return surpluses
		case e.Ref == c.From:
			since, day = max(since, e.Sale.Date), max(day, e.Day)
		case e.Kind == final && e.Month == to.Month:
			since, day = max(since, e.Day), max(day, min(e.Day+1, e.Date))
		case e.Ref == c.To && !e.IsPrepayment():
			since, day = max(since, e.Day), max(day, e.Day)
		}
	}
	since = min(since, day)
	fund := "surplus " + since.String()
	i := slices.IndexFunc(surpluses, func(e Event) bool { return e.Fund == fund })
	if i < 0 {
		i, surpluses = len(surpluses), append(surpluses, Event{Day: day, Fund: fund, SurplusOf: since})
		surpluses[i].Ref, surpluses[i].Date = fund, c.Date
	}
	surpluses[i].brings += c.Amount.Kopecks()
	r.of[fund] = append(r.of[fund], wish{Target: to, kopecks: c.Amount.Kopecks(), debt: c.To})
	return surpluses
}

// next returns a route's first wish whose debt has come, or nil.
func (r routes) next(via string) *wish {
	for i := range r.of[via] {
		if w := &r.of[via][i]; w.kopecks > 0 && !r.ahead[w.debt] {
			return w
		}
	}
	return nil
}

// paying returns the wish by which a route pays a debt on a day, or nil.
func (r routes) paying(via, debt string, day billing.Date) *wish {
	for i := range r.of[via] {
		if w := &r.of[via][i]; w.kopecks > 0 && w.debt == debt && w.date == day {
			return w
		}
	}
	return nil
}

// viaMonth is the route of the money that a month does not need.
func viaMonth(month billing.Month) string { return "month " + month.String() }

// followReduction sends a month's spare money where the ledger sent one of its reductions.
func (r routes) followReduction(ref string, month billing.Month) {
	via := viaMonth(month)
	r.of[via], r.unspent[via] = append(r.of[via], r.of[ref]...), r.unspent[via]+r.unspent[ref]
	delete(r.of, ref)
}

// room returns how much money the ledger has yet to spend by a route.
func (r routes) room(via string) int64 {
	room := r.unspent[via]
	for _, w := range r.of[via] {
		room += w.kopecks
	}
	return room
}
