package books

import (
	"slices"

	"rakhunok/billing"
)

// Section is one account over a period.
type Section struct {
	Account          billing.Account
	Opening, Closing billing.Money
	Postings         Postings
}

func (all Postings) section(account billing.Account, days billing.Period) Section {
	s := Section{Account: account}
	for _, p := range all {
		if p.Account != account || p.Date > days.To {
			continue
		}
		s.Closing = s.Closing.Add(p.Amount)
		if p.Date < days.From {
			s.Opening = s.Closing
		} else {
			s.Postings = append(s.Postings, p)
		}
	}
	return s
}

func (s Section) idle() bool { return len(s.Postings) == 0 && s.Opening.IsZero() }

var accounts = []billing.Account{billing.EnergyAccount, billing.GeneralAccount, billing.AdvanceAccount, billing.PurchaseAccount}

// Reconciliation is what a reconciliation act says.
type Reconciliation struct {
	Supplier     billing.Supplier
	Consumer     billing.Party
	Contract     billing.ContractID
	ContractDate billing.Date
	Place        string // empty for the supplier's address
	Date         billing.Date
	Days         billing.Period
	// Sections has the energy account, and each other that has anything to show.
	Sections []Section
	// Unpaid are the prepayment invoices at the period's end that no act has yet replaced. Amount is what is left of each.
	Unpaid []Prepayment
}

// Reconcile returns one company's side of the books over days. The caller adds the supplier, the place and the date.
func (b Book) Reconcile(consumer billing.Party, days billing.Period) Reconciliation {
	r := Reconciliation{Consumer: consumer, Contract: b.Contract, ContractDate: b.ContractDate, Days: days}
	own := b.Postings.Of(consumer.Code).byActs().where(func(p Posting) bool { return !p.Kind.IsOwnBookkeeping() })
	for _, account := range accounts {
		if s := own.section(account, days); account == billing.EnergyAccount || !s.idle() {
			r.Sections = append(r.Sections, s)
		}
	}
	for _, p := range b.Prepayments {
		if p.Amount = p.unpaidOn(days.To); p.Company == consumer.Code && p.Amount.Sign() > 0 {
			r.Unpaid = append(r.Unpaid, p)
		}
	}
	return r
}

// IsIdle reports whether the act has neither a movement nor a balance.
func (r Reconciliation) IsIdle() bool {
	return !slices.ContainsFunc(r.Sections, func(s Section) bool { return !s.idle() })
}

// FirstDay returns the date of a company's first act, payment or entry, or zero.
func (b Book) FirstDay(company billing.TaxCode) billing.Date {
	if own := b.Postings.Of(company).byActs(); len(own) > 0 {
		return own[0].Date
	}
	return 0
}

// AtIssue returns the reconciliation that goes out with a settlement: from the start of the month billed
// through the act's date, by what was known at issue. It goes by true dates, as the consumer's own books do.
func AtIssue(doc billing.Document, lead Lead) Reconciliation {
	days, code := billing.Period{From: doc.Month.First(), To: doc.ActDay()}, doc.Consumer.Code
	start, known := lead.knownAtIssue(doc.Summary)
	book := Book{doc.Contract, Page{Postings: append(openings(start, code), Post(known, code)...), Prepayments: prepaymentsFrom(start, known, code, days.To)}}
	r := book.Reconcile(doc.Consumer, days)
	r.Supplier, r.ContractDate, r.Place, r.Date = doc.Supplier, doc.ContractDate, doc.Place, doc.Issued
	return r
}
