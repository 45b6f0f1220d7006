// Package rates reads tariffs, factors and monthly figures.
package rates

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
)

var schema = table.Schema{Kind: "rates", Columns: headings.Rates, Adjust: findValue, Shapes: [][]string{{"name", "from", "value"}}}

// findValue takes «Тариф» for the value where the name has another column.
func findValue(header, names []string) {
	i := slices.IndexFunc(header, func(heading string) bool {
		words, _ := headings.CutUnit(heading)
		return headings.IsOneOf(words, "Тариф")
	})
	if i >= 0 && names[i] == "" && !slices.Contains(names, "value") {
		names[i] = "value"
	}
}

// Read returns a file's rates.
func Read(file fetch.File, contracts billing.ContractIndex) ([]billing.Rate, error) {
	return ReadAgainst(file, contracts, nil, billing.RateRules{})
}

// ReadAgainst is Read, and also holds each figure against the stored rows that it follows. rules add the offers' own rates.
func ReadAgainst(file fetch.File, contracts billing.ContractIndex, stored []billing.Rate, rules billing.RateRules) ([]billing.Rate, error) {
	var rates []billing.Rate
	rows, known := map[billing.RateSlot]int{}, history{}
	for _, rate := range stored {
		known.add(rate)
	}
	err := table.Read(file, schema, func(s *table.Sheet) {
		for s.Next() {
			rate := readRate(s, contracts, known, rules)
			if !s.RowOK() {
				continue
			}
			if row, twice := rows[rate.Slot()]; twice {
				s.FailRowf("row %d already gives %s from %s; keep one of them", row, rate.Name, rate.Days.From)
			}
			if doubt := known.doubt(rate); !doubt.IsZero() {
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

func readRate(s *table.Sheet, contracts billing.ContractIndex, known history, rules billing.RateRules) billing.Rate {
	rate := billing.Rate{Name: readName(s, known, rules.Own()), Origin: billing.Imported}
	rate.Days.From = readDay(s, s.Col("from"), billing.Month.First)
	if to := s.Col("to"); s.Raw(to) != "" {
		rate.Days.To = readDay(s, to, billing.Month.Last)
	}
	if c := s.Col("contract"); s.Raw(c) != "" {
		rate.Contract = s.Contract(c, contracts)
		if rate.Name == billing.NBURate || rate.Name == billing.CPI {
			s.Failf(c, "%s is the same for every contract; empty the cell", rate.Name)
		}
	}
	if c := s.Col("unit"); !headings.RateUnit.Agrees(s.Text(c)) {
		s.Failf(c, "tariffs and prices are in UAH/MWh without VAT; convert the value and correct the unit")
	}
	if headings.IsOneOf(s.Raw(s.Col("value")), "none", "немає") {
		rate.Origin = billing.Withdrawn
	} else if rate.Name != billing.VAT || !headings.IsOneOf(s.Raw(s.Col("value")), "exempt", "без ПДВ", "звільнено") {
		rate.Value, _ = s.Decimal(s.Col("value"))
	}
	if !s.RowOK() {
		return rate
	}
	err := rules.CheckValue(rate.Name, rate.Value)
	if err != nil && rate.Origin != billing.Withdrawn {
		s.Failf(s.Col("value"), "%s", err)
	}
	if rate.Days, err = rules.Cover(rate.Name, rate.Days); err != nil {
		s.Failf(s.Col("from"), "%s", err)
	}
	return rate
}

// readDay takes a date, or a month for one of its ends.
func readDay(s *table.Sheet, c table.Col, end func(billing.Month) billing.Date) billing.Date {
	if month, ok := table.ParseMonth(s.Text(c)); ok {
		return end(month)
	}
	date, _ := s.Date(c)
	return date
}
