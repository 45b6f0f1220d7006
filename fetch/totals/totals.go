// Package totals reads another billing system's monthly totals, for a parallel run.
package totals

import (
	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
)

var schema = table.Schema{
	Columns: headings.Totals,
	Shapes:  [][]string{{"contract", "month", "total"}},
}

// Total is a contract-month's full cost with VAT.
type Total struct {
	Contract billing.ContractID
	Month    billing.Month
	Amount   billing.Money
}

// Read returns a file's totals.
func Read(file fetch.File, contracts billing.ContractIndex) ([]Total, error) {
	var totals []Total
	rows := map[Total]int{}
	err := table.Read(file, schema, func(s *table.Sheet) {
		for s.Next() {
			total := Total{Contract: s.Contract(s.Col("contract"), contracts)}
			total.Month, _ = s.Month(s.Col("month"))
			if row, twice := rows[total]; twice && s.RowOK() {
				s.FailRowf("row %d already gives contract %s for %s; keep one", row, total.Contract, total.Month)
			}
			rows[total] = s.Row
			total.Amount, _ = s.Money(s.Col("total"))
			totals = append(totals, total)
		}
	})
	return totals, err
}
