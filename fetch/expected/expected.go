// Package expected reads the volumes that buyers expect to use in the running month.
package expected

import (
	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
)

var schema = table.Schema{
	Columns: headings.Expected, Ignored: []string{"єдрпоу", "назва", "найменування", "споживач"},
	Shapes: [][]string{{"contract", "kwh"}},
}

// Row is one buyer's word. Its Reason may be empty.
type Row struct {
	Contract billing.ContractID
	billing.Order
}

// Read returns a file's rows. Its volumes must be in kWh.
func Read(file fetch.File, contracts billing.ContractIndex) ([]Row, error) {
	var all []Row
	places := map[billing.ContractID]int{}
	err := table.Read(file, schema, func(s *table.Sheet) {
		if kWh, mWh := headings.EnergyUnitsIn(s.Col("kwh").In(s.Header)); mWh || !kWh {
			s.FailHeaderf("the volume must be in kWh, and its heading must say so, like «Обсяг, кВт·год»")
			return
		}
		for s.Next() {
			row := readRow(s, contracts)
			if earlier, twice := places[row.Contract]; twice && s.RowOK() {
				s.FailRowf("row %d already gives contract %s; keep one", earlier, row.Contract)
			}
			places[row.Contract], all = s.Row, append(all, row)
		}
	})
	return all, err
}

func readRow(s *table.Sheet, contracts billing.ContractIndex) Row {
	row := Row{Contract: s.Contract(s.Col("contract"), contracts)}
	row.Due, row.Reason = s.OptionalDate(s.Col("due")), s.Text(s.Col("reason"))
	wattHours, ok := s.Scaled(s.Col("kwh"), 3)
	if row.Volume = billing.Energy(wattHours); ok && wattHours <= 0 {
		s.Failf(s.Col("kwh"), "give a volume above zero, or remove the row")
	}
	if c := s.Col("price"); s.Raw(c) != "" {
		sum, _ := s.Money(c)
		row.Price = new(billing.Price(sum))
	}
	return row
}
