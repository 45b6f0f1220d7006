package billing

import "slices"

// Balance is what a contract owes at a date. A negative sum is credit.
type Balance struct {
	Contract ContractID `json:"contract"`
	Date     Date       `json:"date"`
	Energy   Money      `json:"energy"`
	Accrued             // invoiced or not, less waivers
	// SanctionsDue is the general account: what was invoiced or charged there, less what was paid.
	SanctionsDue Money   `json:"sanctions_due"`
	Advance      Money   `json:"advance"`
	Overdue      Overdue `json:"overdue"`
	// Excess is what was invoiced beyond the accrual, and can be credited.
	Excess Accrued `json:"excess"`
	// PenaltyThrough is set when the penalty stops short of Date for want of the NBU rate.
	PenaltyThrough Date `json:"penalty_through,omitzero"`
	// Purchases is the account of energy fed in that is not set off.
	Purchases Money `json:"purchases,omitzero"`
	// SupplierOwes is the part of Energy and Purchases that the supplier must pay out, the first of it by SupplierDue.
	SupplierOwes Money `json:"supplier_owes,omitzero"`
	SupplierDue  Date  `json:"supplier_due,omitzero"`
	// WrittenOff is owed all the same, and is in none of the sums above.
	WrittenOff Money `json:"written_off,omitzero"`
}

// Overdue is unpaid energy by the days since it was due.
type Overdue struct {
	Total  Money `json:"total"`
	To30   Money `json:"days_1_30"`
	To60   Money `json:"days_31_60"`
	To90   Money `json:"days_61_90"`
	Over90 Money `json:"days_over_90"`
}

// Add returns the two added up, age by age.
func (o Overdue) Add(other Overdue) Overdue {
	return Overdue{o.Total.Add(other.Total), o.To30.Add(other.To30), o.To60.Add(other.To60), o.To90.Add(other.To90), o.Over90.Add(other.Over90)}
}

// Balance sums the ledger up. accrual must be this ledger's.
func (l Ledger) Balance(contract ContractID, accrual Accrual) Balance {
	accrued := accrual.Total.Beyond(l.Waived)
	b := Balance{
		Contract: contract, Date: l.Through, Energy: l.Energy.Owed().Sub(l.Surplus.Owed()), Accrued: accrued, SanctionsDue: l.General.Owed(),
		Advance: l.Advance, Excess: l.Invoiced.Beyond(accrued), PenaltyThrough: accrual.PenaltyThrough, Purchases: l.Purchases.Owed().Neg(),
		Overdue: l.overdue(),
	}
	energy, general := l.Energy.WrittenOff(), l.General.WrittenOff()
	b.Energy, b.SanctionsDue, b.WrittenOff = b.Energy.Sub(energy), b.SanctionsDue.Sub(general), energy.Add(general)
	if debts := l.SupplierDebts(); len(debts) > 0 {
		b.SupplierOwes, b.SupplierDue = Book{Debts: debts}.Owed(), debts[0].Due
	}
	return b
}

func (l Ledger) overdue() (o Overdue) {
	ages := []*Money{&o.To30, &o.To60, &o.To90, &o.Over90}
	for i := range l.Energy.Debts {
		if item := l.Energy.Debts[i].itemOn(l.Through); item.DaysLate > 0 {
			age := ages[min((item.DaysLate-1)/30, len(ages)-1)]
			counted := item.Unpaid.Sub(item.WrittenOff)
			*age, o.Total = age.Add(counted), o.Total.Add(counted)
		}
	}
	return o
}

// Of returns what is owed on an account.
func (b Balance) Of(account Account) Money {
	switch account {
	case GeneralAccount:
		return b.SanctionsDue
	case AdvanceAccount:
		return b.Advance.Neg()
	case PurchaseAccount:
		return b.Purchases
	}
	return b.Energy
}

// PayableOn returns the part of SupplierOwes that is on an account.
func (b Balance) PayableOn(account Account) Money {
	apart := b.Purchases.Neg().atLeastZero()
	if account == PurchaseAccount {
		return apart
	}
	return b.SupplierOwes.Sub(apart)
}

// Statement is every movement of one account over a period.
type Statement struct {
	Account Account        `json:"account"`
	Days    Period         `json:"days"`
	Opening Money          `json:"opening"`
	Rows    []StatementRow `json:"rows"`
	Closing Money          `json:"closing"`
}

// StatementRow is a movement, or its undoing, with the balance after it.
type StatementRow struct {
	Movement
	Undone  bool  `json:"undone,omitempty"` // this row cancels or reverses the movement
	Balance Money `json:"balance"`
}

// Statements lists a contract's movements over days: its energy account, and each other that has had any.
func Statements(movements []Movement, days Period) []Statement {
	var statements []Statement
	ordered := inLedgerOrder(movements)
	for _, account := range allAccounts {
		if s := newStatement(ordered, writeOffRows(movements, account), account, days); account == EnergyAccount || len(s.Rows) > 0 || !s.Opening.IsZero() {
			statements = append(statements, s)
		}
	}
	return statements
}

func newStatement(ordered []*Movement, writeOffs []StatementRow, account Account, days Period) Statement {
	var rows []StatementRow
	for _, fact := range ordered {
		if fact.Account != account || fact.Kind.MovesNothing() {
			continue
		}
		m := *fact
		rows = append(rows, StatementRow{Movement: m})
		if m.Voided != 0 {
			m.Date, m.Amount, m.Due = m.Voided, m.Amount.Neg(), 0
			rows = append(rows, StatementRow{Movement: m, Undone: true})
		}
	}
	rows = append(rows, writeOffs...)
	slices.SortStableFunc(rows, func(a, b StatementRow) int { return int(a.Date - b.Date) })
	s := Statement{Account: account, Days: days, Rows: []StatementRow{}}
	for _, row := range rows {
		if row.Date > days.last() {
			break
		}
		s.Closing = s.Closing.Add(row.Amount)
		row.Balance = s.Closing
		if row.Date < days.From {
			s.Opening = s.Closing
		} else {
			s.Rows = append(s.Rows, row)
		}
	}
	return s
}
