package books

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/internal/rules/byacts"
)

// Sales is a month of the energy account on the footing of acts.
type Sales struct {
	Month    billing.Month
	Supplier billing.Supplier
	Acts     []Line
	Payments []Receipt
	Entries  []Line
	Balances []Balance
	// Purchases are the acts for energy fed in, set off or not. Their figures are above zero.
	Purchases []Line
	// Services are the one-off charges, which are on the general account.
	Services []Line
	// Sanctions are the general account's other documents and its waivers. WriteOffs are of both accounts, with what was recovered.
	Sanctions, WriteOffs []Line
}

// Line is a posting with whose it is.
type Line struct {
	Posting
	Contract billing.ContractID
	Consumer billing.Party
}

// Receipt is a payment: Debt paid for entries and for months that were over by its day, and the rest is an Advance.
type Receipt struct {
	Line
	Debt, Advance billing.Money
}

// Balance is one company's month under one contract. Invoiced is the sum of its acts.
type Balance struct {
	Contract billing.ContractID
	Consumer billing.Party
	billing.AccountTurnover
}

// Add takes in one contract's books.
func (s *Sales) Add(b Book) {
	for _, company := range b.Companies {
		own := b.Postings.Of(company.Code).byActs()
		for _, p := range own.Within(s.Month.Days()) {
			switch line := (Line{p, b.Contract, company}); {
			case p.Kind == purchase:
				s.Purchases = append(s.Purchases, Line{p.negated(), b.Contract, company})
			case billing.Kind(p.Kind) == billing.Service:
				s.Services = append(s.Services, line)
			case p.Kind.IsOwnBookkeeping():
				s.WriteOffs = append(s.WriteOffs, line)
			case p.Account == billing.GeneralAccount && (p.Kind.IsDocument() || billing.EntryKind(p.Kind) == billing.Waiver):
				s.Sanctions = append(s.Sanctions, line)
			}
		}
		section := own.section(billing.EnergyAccount, s.Month.Days())
		if section.idle() {
			continue
		}
		s.Balances = append(s.Balances, Balance{b.Contract, company, section.turnover()})
		before := section.Opening
		for _, p := range section.Postings {
			line, after := Line{p, b.Contract, company}, before.Add(p.Amount)
			switch {
			case p.Act && p.Kind != purchase:
				s.Acts = append(s.Acts, line)
			case p.Kind == billing.Paid:
				debt := owed(before).Sub(owed(after)) // as the months that were closed without it have always shown
				if p.Debt != nil {
					debt = *p.Debt
				}
				s.Payments = append(s.Payments, Receipt{Line: line, Debt: debt, Advance: p.Amount.Neg().Sub(debt)})
			default:
				s.Entries = append(s.Entries, line)
			}
			before = after
		}
	}
}

func owed(balance billing.Money) billing.Money {
	if balance.Sign() < 0 {
		return billing.Money{}
	}
	return balance
}

// WithDebts tells each payment for energy how much of it paid what was owed, as the ledger's clearings have it on a day.
func (all Postings) WithDebts(movements []billing.Movement, company billing.TaxCode, day billing.Date) Postings {
	type share struct {
		company billing.TaxCode
		ref     string
		kopecks int64
	}
	byCompany, paid := map[billing.TaxCode][]billing.Movement{}, map[share][]billing.Money{}
	for _, m := range movements {
		code := cmp.Or(m.Company, company)
		byCompany[code] = append(byCompany[code], m)
	}
	for code, own := range byCompany {
		for _, e := range byacts.Replay(own, day) {
			if key := (share{code, e.Ref, e.Amount.Kopecks()}); e.Kind == billing.Paid && e.Account == billing.EnergyAccount {
				paid[key] = append(paid[key], e.Paid())
			}
		}
	}
	for i, p := range all {
		if key := (share{p.Company, p.Ref, p.Amount.Kopecks()}); p.Account == billing.EnergyAccount && len(paid[key]) > 0 {
			all[i].Debt, paid[key] = &paid[key][0], paid[key][1:]
		}
	}
	return all
}
