package byacts

import "slices"

// takeBack finds the money for what is paid out: first that which the ledger names, then the newest advances, and then what has paid the newest months.
func (f *Footing) takeBack(kopecks int64) {
	e := f.now
	take := func(most int64, fits func(part) bool) {
		for i := len(f.Parts) - 1; i >= 0 && min(most, kopecks) > 0; i-- {
			if p := f.Parts[i]; fits(p) {
				taken := f.giveUp(i, min(most, kopecks))
				kopecks, most = kopecks-taken, most-taken
			}
		}
	}
	if e.Kind == purchase { // a lower price of energy fed in undoes a set-off
		take(kopecks, func(p part) bool { return p.IsSetOff && p.Month == e.Month })
		take(kopecks, func(p part) bool { return p.IsSetOff && p.Ref == "" })
	} else {
		kopecks -= f.takeCredit(kopecks)
	}
	for _, c := range f.routes.takenBack[e.Ref] {
		take(-c.Amount.Kopecks(), func(p part) bool {
			return p.Target == f.routes.targets[c.To] && (p.Fund == c.From || c.By.IsDocument())
		})
	}
	take(kopecks, func(p part) bool { return p.Target == Target{} })
	take(kopecks, func(p part) bool { return !p.paid })
	for _, owed := range slices.Backward(f.Debts) {
		take(kopecks, func(p part) bool { return p.Target == owed.Target && owed.Month != 0 })
	}
	f.Parts = slices.DeleteFunc(f.Parts, func(p part) bool { return p.Kopecks == 0 })
	if kopecks > 0 {
		f.note(Move{Kind: Lacks, Target: Target{Ref: e.Ref}, Kopecks: kopecks})
	}
	if e.Kind != purchase || kopecks > 0 {
		f.Debts = append(f.Debts, debt{Target: Target{Ref: e.Ref}, Left: kopecks})
	}
}

// takeCredit takes the spare money that the ledger paid the event with, the newest first, and returns how much that was.
func (f *Footing) takeCredit(most int64) (taken int64) {
	e := f.now
	for i := len(f.Parts) - 1; i >= 0; i-- {
		for p := &f.Parts[i]; p.Target == (Target{}) && p.Kopecks > 0 && taken < most; {
			w := f.routes.paying(p.Via, e.Ref, e.Date)
			if w == nil {
				break
			}
			some := f.giveUp(i, min(w.kopecks, most-taken))
			w.kopecks, taken = w.kopecks-some, taken+some
		}
	}
	for via := range f.routes.of { // the rest of those wishes is met from elsewhere
		for w := f.routes.paying(via, e.Ref, e.Date); w != nil; w = f.routes.paying(via, e.Ref, e.Date) {
			w.kopecks = 0
		}
	}
	return taken
}

// giveUp takes at most some kopecks out of the ith part, and returns how many.
func (f *Footing) giveUp(i int, most int64) int64 {
	p := &f.Parts[i]
	taken, from := min(most, p.Kopecks), Target{}
	if taken == 0 {
		return 0
	}
	if p.Kopecks -= taken; p.paid {
		owed := f.debtOf(p.Target)
		from, owed.Left = p.Target, owed.Left+taken
	}
	f.note(Move{Returns, p.Fund, from, taken})
	return taken
}
