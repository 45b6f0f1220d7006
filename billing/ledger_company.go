package billing

import "slices"

// Owner is the company that a debt or money belongs to. It is zero where the contract has had only one.
type Owner struct {
	Company TaxCode `json:"-"`
	// Pooled marks what was stored before format 16, when any money paid any company's debts. Two such facts still meet.
	Pooled bool `json:"-"`
}

func (m Movement) owner() Owner { return Owner{m.Company, m.Pooled && m.Company != ""} }

func (o Owner) mayPay(debtor Owner) bool {
	return o.Company == debtor.Company || o.Company == "" || debtor.Company == "" || o.Pooled && debtor.Pooled
}

// Of returns one company's part of a ledger that was replayed from its start. For no company it is the whole.
func (l Ledger) Of(company TaxCode) Ledger {
	if company == "" {
		return l
	}
	own := Ledger{Through: l.Through, Energy: l.Energy, General: l.General, Surplus: l.Surplus, Purchases: l.Purchases}
	for _, book := range own.books() {
		funds := book.Funds
		book.Debts = slices.DeleteFunc(slices.Clone(book.Debts), func(d Debt) bool { return d.Company != company })
		book.Funds, book.Credit = nil, Money{}
		for _, fund := range funds {
			if fund.Company == company {
				book.addFund(fund)
			}
		}
	}
	for _, m := range l.tallied {
		if m.Company == company {
			own.tally(m)
		}
	}
	return own
}

// Of returns the accrual on one company's debts, as Ledger.Of does.
func (a Accrual) Of(company TaxCode) Accrual {
	if company == "" {
		return a
	}
	a.Debts, a.Total = slices.DeleteFunc(slices.Clone(a.Debts), func(d DebtAccrual) bool { return d.Company != company }), Accrued{}
	for _, debt := range a.Debts {
		a.Total = a.Total.plus(debt.Accrued)
	}
	return a
}

// Share is one company's ledger, with the sanctions on it.
type Share struct {
	Company TaxCode
	Ledger  Ledger
	Accrual Accrual
}

// Shares splits a ledger and its accrual among the contract's companies. Pass none where it has had only one.
func (l Ledger) Shares(accrual Accrual, companies []TaxCode) []Share {
	if len(companies) == 0 {
		return []Share{{Ledger: l, Accrual: accrual}}
	}
	shares := make([]Share, len(companies))
	for i, company := range companies {
		shares[i] = Share{company, l.Of(company), accrual.Of(company)}
	}
	for i := range shares {
		for j := range shares {
			if i != j {
				shares[i].passOnPooled(&shares[j])
			}
		}
	}
	return shares
}

// passOnPooled lets what was waived or invoiced in the pool count for the company whose delay it was, so that it is not invoiced again.
func (s *Share) passOnPooled(to *Share) {
	var pooled Ledger
	for _, m := range s.Ledger.tallied {
		if m.Pooled {
			pooled.tally(m)
		}
	}
	waived := s.Ledger.Waived.beyond(s.Accrual.Total).atMost(pooled.Waived).atMost(to.accrued())
	s.Ledger.Waived, to.Ledger.Waived = s.Ledger.Waived.Minus(waived), to.Ledger.Waived.plus(waived)
	invoiced := s.Excess().atMost(pooled.Invoiced.beyond(Accrued{})).atMost(to.accrued().beyond(to.Ledger.Invoiced))
	s.Ledger.Invoiced, to.Ledger.Invoiced = s.Ledger.Invoiced.Minus(invoiced), to.Ledger.Invoiced.plus(invoiced)
}

func (s Share) accrued() Accrued { return s.Accrual.Total.beyond(s.Ledger.Waived) }

// Excess returns what each kind was invoiced beyond its accrual.
func (s Share) Excess() Accrued { return s.Ledger.Invoiced.beyond(s.accrued()) }

// Unbilled returns what has accrued of each kind and is not invoiced.
func (s Share) Unbilled() Accrued { return s.accrued().beyond(s.Ledger.Invoiced) }

// BalanceOf sums up the shares of one contract.
func (l Ledger) BalanceOf(contract ContractID, accrual Accrual, shares []Share) Balance {
	b := l.Balance(contract, accrual)
	b.Accrued, b.Excess = Accrued{}, Accrued{}
	for _, share := range shares {
		b.Accrued, b.Excess = b.plus(share.accrued()), b.Excess.plus(share.Excess())
	}
	return b
}
