package billing

// Turnover is a contract's movements over a period, summed for the books.
type Turnover struct {
	Contract                 Contract
	Energy, General, Advance AccountTurnover
	Purchases                AccountTurnover // that are not set off
	VAT                      Money           // within Energy.Invoiced
	Rows                     []TurnoverRow
}

// AccountTurnover holds Opening + Invoiced − Paid + Entered = Closing.
type AccountTurnover struct{ Opening, Invoiced, Paid, Entered, Closing Money }

// Add puts a movement into its column.
func (t *AccountTurnover) Add(m Movement) {
	switch column := m.Kind.Rules().column; {
	case column == invoicedColumn || column == boughtColumn && m.Account == PurchaseAccount:
		t.Invoiced = t.Invoiced.Add(m.Amount)
	case column == paidColumn:
		t.Paid = t.Paid.Sub(m.Amount)
	default:
		t.Entered = t.Entered.Add(m.Amount)
	}
}

// TurnoverRow is a movement with the VAT in it, when it is a document.
type TurnoverRow struct {
	StatementRow
	VAT Money
	// OwnDate is set on a row that belongs to a closed month and is shown in a later one.
	// Withdrawn marks such a row that takes back what the closed month showed.
	OwnDate   Date
	Withdrawn bool
}

// NewTurnover sums a contract's movements over days. vat holds VATCharged of the documents among them, by number.
func NewTurnover(contract Contract, movements []Movement, vat map[string]Money, days Period) Turnover {
	t := Turnover{Contract: contract}
	for _, s := range Statements(movements, days) {
		account := map[Account]*AccountTurnover{EnergyAccount: &t.Energy, GeneralAccount: &t.General, AdvanceAccount: &t.Advance, PurchaseAccount: &t.Purchases}[s.Account]
		account.Opening, account.Closing = s.Opening, s.Closing
		for _, statementRow := range s.Rows {
			row := TurnoverRow{StatementRow: statementRow, VAT: vat[statementRow.Ref]}
			if row.Undone {
				row.VAT = row.VAT.Neg()
			}
			t.Rows, t.VAT = append(t.Rows, row), t.VAT.Add(row.VAT)
			account.Add(row.Movement)
		}
	}
	return t
}

// Idle reports whether the contract has neither a balance nor a movement to show.
func (t Turnover) Idle() bool {
	return len(t.Rows) == 0 && t.Energy.Closing.IsZero() && t.General.Closing.IsZero() && t.Advance.Closing.IsZero() && t.Purchases.Closing.IsZero()
}
