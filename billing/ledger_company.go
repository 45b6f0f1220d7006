package billing

import "slices"

// Owner is the company that a debt or money belongs to. It is zero where the contract has had only one.
type Owner struct {
	Company TaxCode `json:"-"`
	// Pooled marks what was stored before format 16, when any money paid any company's debts. Two such facts still meet.
	Pooled bool `json:"-"`
}

func (m Movement) owner() Owner {
	inherits := len(m.Replaced) > 0 && m.Replaced[0].Pooled && m.Replaced[0].Company == m.Company
	return Owner{m.Company, m.Company != "" && (m.Pooled || inherits)}
}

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
		a.Total = a.Total.Plus(debt.Accrued)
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
// accrue must give the contract's accrual through an earlier day.
func (l Ledger) Shares(accrual Accrual, companies []TaxCode, accrue func(Date) (Accrual, error)) ([]Share, error) {
	if len(companies) == 0 {
		return []Share{{Ledger: l, Accrual: accrual}}, nil
	}
	pool := l.pool()
	var billed Accrual
	if pool.InvoicedMonth != 0 {
		var err error
		if billed, err = accrue(pool.InvoicedMonth.Last()); err != nil {
			return nil, err
		}
	}
	shares, pooled := make([]Share, len(companies)), make([]Share, len(companies))
	for i, company := range companies {
		shares[i] = Share{company, l.Of(company), accrual.Of(company)}
		pooled[i] = Share{company, shares[i].Ledger.pool(), billed.Of(company)}
		shares[i].Ledger.InvoicedMonth = max(shares[i].Ledger.InvoicedMonth, pool.InvoicedMonth)
	}
	// What was waived or invoiced in the pool counts for the company whose delay it was, so that it is not invoiced again.
	eachPair(len(shares), func(i, j int) {
		waived := shares[i].Ledger.Waived.Beyond(shares[i].Accrual.Total).atMost(pooled[i].Ledger.Waived).atMost(shares[j].accrued())
		shares[i].passOn(&shares[j], waived, Accrued{})
		pooled[i].passOn(&pooled[j], waived, Accrued{})
	})
	eachPair(len(shares), func(i, j int) {
		credited := Accrued{}.Beyond(pooled[j].Ledger.Invoiced).atMost(pooled[i].Ledger.Invoiced.Beyond(Accrued{})) // to one company, of the other's invoices
		invoiced := pooled[i].Excess().atMost(pooled[j].Unbilled()).Beyond(credited).Plus(credited)
		shares[i].passOn(&shares[j], Accrued{}, invoiced)
		pooled[i].passOn(&pooled[j], Accrued{}, invoiced)
	})
	return shares, nil
}

func eachPair(count int, visit func(from, to int)) {
	for from := range count {
		for to := range count {
			if from != to {
				visit(from, to)
			}
		}
	}
}

// pool returns the sums of what was waived and invoiced before format 16.
func (l Ledger) pool() (pool Ledger) {
	for _, m := range l.tallied {
		if m.Pooled {
			pool.tally(m)
		}
	}
	return pool
}

func (s *Share) passOn(to *Share, waived, invoiced Accrued) {
	s.Ledger.Waived, to.Ledger.Waived = s.Ledger.Waived.Minus(waived), to.Ledger.Waived.Plus(waived)
	s.Ledger.Invoiced, to.Ledger.Invoiced = s.Ledger.Invoiced.Minus(invoiced), to.Ledger.Invoiced.Plus(invoiced)
}

func (s Share) accrued() Accrued { return s.Accrual.Total.Beyond(s.Ledger.Waived) }

// Excess returns what each kind was invoiced beyond its accrual.
func (s Share) Excess() Accrued { return s.Ledger.Invoiced.Beyond(s.accrued()) }

// Unbilled returns what has accrued of each kind and is not invoiced.
func (s Share) Unbilled() Accrued { return s.accrued().Beyond(s.Ledger.Invoiced) }

// BalanceOf sums up the shares of one contract.
func (l Ledger) BalanceOf(contract ContractID, accrual Accrual, shares []Share) Balance {
	b := l.Balance(contract, accrual)
	b.Accrued, b.Excess = Accrued{}, Accrued{}
	for _, share := range shares {
		b.Accrued, b.Excess = b.Plus(share.accrued()), b.Excess.Plus(share.Excess())
	}
	return b
}
