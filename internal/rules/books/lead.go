package books

import (
	"cmp"
	"slices"

	"rakhunok/billing"
)

// Lead is a contract's history as some documents need it: its early part replayed once for them all, and the rest.
type Lead struct {
	start         billing.Ledger
	recent, whole []billing.Movement
}

// NewLead takes a contract's whole history. Without documents it replays nothing.
func NewLead(movements []billing.Movement, docs ...billing.Summary) Lead {
	lead := Lead{recent: movements, whole: movements}
	if len(docs) == 0 {
		return lead
	}
	first := docs[0].Month
	for _, doc := range docs {
		first = min(first, doc.Month, doc.Issued.Month()+1)
	}
	if cut := (first - 2).Last(); isSealed(movements, cut) { // a month's planned invoices come in the month before
		lead.start = billing.Ledger{}.Advanced(movements, cut, cut).Trimmed()
		lead.recent = nil
		for i := range movements {
			if movements[i].Date > cut {
				lead.recent = append(lead.recent, movements[i])
			}
		}
	}
	return lead
}

// isSealed reports whether the history through a day reads the same on every later one, and no later act corrects one of it.
func isSealed(movements []billing.Movement, cut billing.Date) bool {
	var settled billing.Month
	for i := range movements {
		switch m := &movements[i]; {
		case m.Company != "", m.Date <= cut && m.Voided != 0, m.Date > cut && m.Reopens:
			return false
		case m.Date <= cut && m.Sale.Date != 0:
			settled = max(settled, m.Month)
		}
	}
	return !slices.ContainsFunc(movements, func(m billing.Movement) bool { return m.Date > cut && m.Sale.Date != 0 && m.Month <= settled })
}

// Bill returns what one of the lead's documents asks for.
func (l Lead) Bill(doc billing.Summary, rules billing.DemandRules) billing.Bill {
	return billing.NewBill(doc, l.start, l.recent, rules)
}

// Compensations returns those that a document's company got from a day through that of the document, and that stood then.
func (l Lead) Compensations(doc billing.Summary, from billing.Date) (all []billing.Movement) {
	for i := range l.whole {
		m := &l.whole[i]
		if m.Kind == billing.MovementKind(billing.Compensation) && m.Date >= from && m.Date <= doc.Issued && (m.Voided == 0 || m.Voided > doc.Issued) {
			all = append(all, *m)
		}
	}
	if len(all) == 0 {
		return nil
	}
	if own := slices.IndexFunc(l.whole, func(m billing.Movement) bool { return m.Ref == doc.Number.String() }); own >= 0 {
		all = slices.DeleteFunc(all, func(m billing.Movement) bool { return m.Company != l.whole[own].Company })
	}
	slices.SortFunc(all, func(a, b billing.Movement) int {
		return cmp.Or(cmp.Compare(a.Date, b.Date), billing.CompareRefs(a.Ref, b.Ref))
	})
	return all
}

// knownAtIssue goes back to the whole history where an early planned invoice is still to be listed as a prepayment.
func (l Lead) knownAtIssue(doc billing.Summary) (billing.Ledger, []billing.Movement) {
	known := billing.KnownAtIssue(doc, l.recent)
	for month := range l.start.Prepaid {
		if !slices.ContainsFunc(known, func(m billing.Movement) bool {
			return m.Kind == billing.MovementKind(billing.Final) && m.Month == month && m.Voided == 0 && m.Sale.Date <= doc.ActDay()
		}) {
			return billing.Ledger{}, billing.KnownAtIssue(doc, l.whole)
		}
	}
	return l.start, known
}

// openings returns a ledger's balances on the footing of acts.
func openings(start billing.Ledger, company billing.TaxCode) (all Postings) {
	balance := start.Balance("", billing.Accrual{})
	balance.Energy = balance.Energy.Sub(start.Unsold()).Add(start.Energy.WrittenOff())
	balance.SanctionsDue = balance.SanctionsDue.Add(start.General.WrittenOff())
	for _, account := range accounts {
		all = append(all, Posting{Date: start.Through, Company: company, Account: account, Amount: balance.Of(account)})
	}
	return all
}
