// Package rates reads tariffs, factors and monthly figures.
package rates

import (
	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
)

var schema = table.Schema{
	Columns: []table.Column{
		table.Name, table.From, table.Contract,
		{Name: "to", Aliases: []string{"до", "по", "діє до", "дата до"}},
		{Name: "value", Aliases: []string{"значення"}},
	},
	Shapes: [][]string{{"name", "from", "value"}},
}

// withdrawal is the value that takes imported rows off some days.
var withdrawal = table.Column{Name: "none", Aliases: []string{"немає"}}

// Read returns a file's rates.
func Read(file fetch.File, contracts billing.ContractIndex) ([]billing.Rate, error) {
	return ReadAgainst(file, contracts, nil)
}

// ReadAgainst is Read, and also holds each figure against the stored rows that it follows.
func ReadAgainst(file fetch.File, contracts billing.ContractIndex, stored []billing.Rate) ([]billing.Rate, error) {
	var rates []billing.Rate
	rows, known := map[billing.RateSlot]int{}, history{}
	for _, rate := range stored {
		known.add(rate)
	}
	err := table.Read(file, schema, func(s *table.Sheet) {
		for s.Next() {
			rate := readRate(s, contracts)
			if !s.RowOK() {
				continue
			}
			if row, twice := rows[rate.Slot()]; twice {
				s.FailRowf("row %d already gives %s from %s; keep one of them", row, rate.Name, rate.Days.From)
			}
			if doubt := known.doubt(rate); doubt != "" {
				s.Doubtf(s.Col("value"), "%s", doubt)
			}
			if s.RowOK() {
				known.add(rate)
			}
			rows[rate.Slot()] = s.Row
			rates = append(rates, rate)
		}
	})
	return rates, err
}

func readRate(s *table.Sheet, contracts billing.ContractIndex) billing.Rate {
	rate := billing.Rate{Name: table.Parse(s, s.Col("name"), billing.ParseRateName), Origin: billing.Imported}
	rate.Days.From = readDay(s, s.Col("from"), billing.Month.First)
	if to := s.Col("to"); s.Raw(to) != "" {
		rate.Days.To = readDay(s, to, billing.Month.Last)
	}
	if c := s.Col("contract"); s.Raw(c) != "" {
		rate.Contract = table.Parse(s, c, contracts.Find).ID
		if rate.Name == billing.NBURate || rate.Name == billing.CPI {
			s.Failf(c, "%s is the same for every contract; empty the cell", rate.Name)
		}
	}
	if withdrawal.Is(s.Raw(s.Col("value"))) {
		rate.Origin = billing.Withdrawn
	} else {
		rate.Value, _ = s.Decimal(s.Col("value"))
	}
	if !s.RowOK() {
		return rate
	}
	err := rate.Name.CheckValue(rate.Value)
	if err != nil && rate.Origin != billing.Withdrawn {
		s.Failf(s.Col("value"), "%s", err)
	}
	if rate.Days, err = rate.Name.Cover(rate.Days); err != nil {
		s.Failf(s.Col("from"), "%s", err)
	}
	return rate
}

// readDay takes a date, or a month for one of its ends.
func readDay(s *table.Sheet, c table.Col, end func(billing.Month) billing.Date) billing.Date {
	var month billing.Month
	if month.UnmarshalText([]byte(s.Raw(c))) == nil && month != 0 {
		return end(month)
	}
	date, _ := s.Date(c)
	return date
}
