package receivables

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/work"
)

// basis is what positions are worked out under.
type basis struct {
	offers billing.Offers
	rates  billing.SanctionRates
	least  billing.Money
}

// Position is what a contract owes at the end of a day, or what one of its companies does.
type Position struct {
	// Contract has as its Consumer the company that the position is of, or else the present one.
	Contract  billing.Contract
	Owners    companies.History
	Movements []billing.Movement
	// Share has a Company only in one company's part of a contract that has had several.
	billing.Share

	shares []billing.Share
	whole  []billing.Movement // of all companies
	basis  basis
}

func (b basis) position(h History, day billing.Date, depth Depth) (Position, error) {
	p := Position{Contract: h.Owners.Contract, Owners: h.Owners, Movements: h.Movements, whole: h.Movements, basis: b}
	p.Ledger = h.Checkpoint.Advanced(h.Movements, day, day)
	var err error
	isAccrued := depth&Sanctioned != 0 || p.Ledger.General.Owed().Sign() > 0 || len(p.Contract.Former) > 0
	if isAccrued {
		p.Accrual, err = p.Ledger.Accrue(p.Contract, b.offers, b.rates)
	}
	if err == nil {
		p.shares, err = p.Ledger.Shares(p.Accrual, h.Owners.Codes(), p.AccrualThrough)
	}
	if err != nil {
		p.shares, _ = p.Ledger.Shares(billing.Accrual{}, h.Owners.Codes(), func(billing.Date) (none billing.Accrual, _ error) { return none, nil })
	}
	if depth&Sanctioned == 0 && (!isAccrued || err != nil) { // then no sanctions are known to be undue
		for i := range p.shares {
			p.shares[i].Ledger.Invoiced = billing.Accrued{}
		}
		return p, nil
	}
	return p, err
}

// Companies returns each company's own position, the present one's last.
func (p Position) Companies() []Position {
	all := make([]Position, len(p.shares))
	for i, share := range p.shares {
		own := p
		if share.Company != "" {
			own.Share, own.shares, own.Contract.Consumer = share, p.shares[i:i+1], p.Owners.Party(share.Company)
			own.Movements = slices.DeleteFunc(slices.Clone(p.Movements), func(m billing.Movement) bool { return m.Company != share.Company })
		}
		all[i] = own
	}
	return all
}

// Of returns one company's position. For a code that the contract never had it is the present company's.
func (p Position) Of(code billing.TaxCode) Position {
	all := p.Companies()
	if i := slices.IndexFunc(all, func(own Position) bool { return own.Company.Is(code) }); i >= 0 {
		return all[i]
	}
	return all[len(all)-1]
}

// OfNamed is Of for a code that a person gave. None is the company of the position's day.
func (p Position) OfNamed(code billing.TaxCode) (Position, error) {
	own := p.Of(cmp.Or(code, p.Owners.On(p.Ledger.Through).Code))
	if code != "" && !own.Contract.Consumer.Code.Is(code) {
		return own, work.WrongCallf("by %s contract %s had no company with the code %s; `rakhunok contracts --contract %s` shows its companies",
			p.Ledger.Through, p.Contract.ID, code, work.ShellWord(p.Contract.ID))
	}
	return own, nil
}

// Items returns the open debts, each company's in the order in which they are to be paid.
func (p Position) Items() billing.Items { return p.ItemsOnceDue(nil) }

// ItemsOnceDue is Items for when some documents, by Ref, are due later than they are now.
func (p Position) ItemsOnceDue(dues map[string]billing.Date) (items billing.Items) {
	for _, share := range p.shares {
		if len(dues) > 0 {
			share.Ledger = share.Ledger.Postponed(dues)
		}
		items = append(items, share.Ledger.Items(billing.DemandRules{Least: p.basis.least, Excess: share.Excess()})...)
	}
	return items
}

// Balance is what is owed in sums.
func (p Position) Balance() billing.Balance {
	return p.Ledger.BalanceOf(p.Contract.ID, p.Accrual, p.shares)
}

// Unbilled returns the sanctions that have accrued and are not invoiced.
func (p Position) Unbilled() (sum billing.Money) {
	for _, share := range p.shares {
		sum = sum.Add(share.Unbilled().Sum())
	}
	return sum
}

// Covers tells what paid what. It needs the whole history.
func (p Position) Covers() billing.Covers { return p.Ledger.Covers(p.Movements, p.Items()) }

// Claim sets out all its sanctions through the day. It needs the whole history.
func (p Position) Claim() billing.Claim {
	return billing.NewClaim(p.Accrual, p.Ledger.Through, p.Ledger)
}

// ClaimThrough is Claim for the sanctions through an earlier day, on all that is known by the position's own.
func (p Position) ClaimThrough(day billing.Date) (billing.Claim, error) {
	accrual, err := p.AccrualThrough(day)
	return billing.NewClaim(accrual.Of(p.Company), day, p.Ledger), err
}

// ShareThrough returns its debts and their sanctions through an earlier day, beside all that is paid or waived of sanctions by its own.
func (p Position) ShareThrough(day billing.Date) (billing.Share, error) {
	accrual, err := p.AccrualThrough(day)
	share := billing.Share{Company: p.Company, Ledger: p.Ledger, Accrual: accrual.Of(p.Company)}
	share.Ledger.Through, share.Ledger.Energy = day, billing.Ledger{}.Advanced(p.whole, day, p.Ledger.Through).Of(p.Company).Energy
	return share, err
}

// AccrualThrough returns the whole contract's through an earlier day, on all that is known by the position's own.
func (p Position) AccrualThrough(day billing.Date) (billing.Accrual, error) {
	return billing.Ledger{}.Advanced(p.whole, day, p.Ledger.Through).Accrue(p.Contract, p.basis.offers, p.basis.rates)
}

// Without returns the position as it would be without some movements. It needs the whole history.
func (p Position) Without(isLeftOut func(billing.Movement) bool) (Position, error) {
	if !slices.ContainsFunc(p.whole, isLeftOut) {
		return p, nil
	}
	return p.basis.position(History{Owners: p.Owners, Movements: slices.DeleteFunc(slices.Clone(p.whole), isLeftOut)}, p.Ledger.Through, WholeHistory)
}

// ownEntries keeps those of the contract's entries that are the position's company's.
func (p Position) ownEntries(entries []billing.Entry) []billing.Entry {
	return slices.DeleteFunc(slices.Clone(entries), func(e billing.Entry) bool {
		return p.Company != "" && !p.Company.Is(cmp.Or(e.Company, p.Owners.On(e.Date).Code))
	})
}
