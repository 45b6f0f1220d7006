// Package points reads the list of metering points.
package points

import (
	"errors"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
)

var schema = table.Schema{
	Columns: []table.Column{
		table.EIC, table.Contract, table.Name, table.Start, table.End,
		{Name: "group", Aliases: []string{"група"}},
		{Name: "dso", Aliases: []string{"оср", "оператор", "оператор системи розподілу"}},
		{Name: "voltage_class", Aliases: []string{"class", "клас", "клас напруги"}},
		{Name: "sender", Aliases: []string{"відправник"}},
		{Name: "code", Aliases: []string{"код каналу"}},
		{Name: "multiplier", Aliases: []string{"множник", "коефіцієнт"}},
	},
	Shapes: [][]string{{"eic", "contract", "group", "dso", "voltage_class"}},
}

// row is a point with where the file gave it; a stored point has no sheet.
type row struct {
	billing.Point
	sheet  *table.Sheet
	number int
}

// Read applies a file to the known points and returns every row of each EIC that it changes.
// A row replaces the stored rows of its EIC and contract that share a day with it.
func Read(file fetch.File, known []billing.Point, contracts billing.ContractIndex) (changed map[billing.EIC][]billing.Point, unchanged int, err error) {
	stored := map[billing.EIC][]billing.Point{}
	for _, point := range known {
		stored[point.EIC] = append(stored[point.EIC], point)
	}
	given := map[billing.EIC][]row{}
	merged := map[billing.EIC][]billing.Point{}
	err = table.Read(file, schema, func(s *table.Sheet) {
		var order []billing.EIC
		for s.Next() {
			if point := readPoint(s, stored, contracts); s.RowOK() {
				if len(given[point.EIC]) == 0 || given[point.EIC][len(given[point.EIC])-1].sheet != s {
					order = append(order, point.EIC)
				}
				given[point.EIC] = append(given[point.EIC], row{point, s, s.Row})
			}
		}
		for _, eic := range order {
			merged[eic] = merge(stored[eic], given[eic], contracts)
		}
	})
	named := len(merged)
	maps.DeleteFunc(merged, func(eic billing.EIC, points []billing.Point) bool {
		return slices.EqualFunc(points, sorted(stored[eic]), equal)
	})
	return merged, named - len(merged), err
}

func readPoint(s *table.Sheet, stored map[billing.EIC][]billing.Point, contracts billing.ContractIndex) billing.Point {
	eic, contract := table.Parse(s, s.Col("eic"), billing.ParseEIC), table.Parse(s, s.Col("contract"), contracts.Find)
	point := billing.Point{EIC: eic, Contract: contract.ID, Channel: billing.Channel{Multiplier: decimal.NewFromInt(1)}}
	for _, before := range stored[eic] { // a column that the file lacks keeps its value
		if before.Contract == contract.ID {
			point = before
		}
	}
	point.Group = table.Parse(s, s.Col("group"), parseGroup)
	point.DSO = table.Parse(s, s.Col("dso"), parseTariffPart)
	point.VoltageClass = table.Parse(s, s.Col("voltage_class"), parseTariffPart)
	for name, text := range map[string]*string{"name": &point.Name, "sender": &point.Channel.Sender, "code": &point.Channel.Code} {
		if c := s.Col(name); c != table.Absent {
			*text = s.Text(c)
		}
	}
	if c := s.Col("start"); c != table.Absent {
		point.Days.From = s.OptionalDate(c)
	}
	if c := s.Col("end"); c != table.Absent {
		point.Days.To = s.OptionalDate(c)
	}
	if point.Days.Empty() {
		s.FailRowf("the point would end on %s, before its start on %s; correct one of them", point.Days.To, point.Days.From)
	}
	if c := s.Col("multiplier"); c != table.Absent {
		point.Channel.Multiplier = readMultiplier(s, c)
	}
	if (point.Channel.Sender == "") != (point.Channel.Code == "") {
		s.FailRowf("a point in макет files needs both sender and code; fill in the other")
	}
	return point
}

func readMultiplier(s *table.Sheet, c table.Col) decimal.Decimal {
	if s.Raw(c) == "" {
		return decimal.NewFromInt(1)
	}
	value, ok := s.Decimal(c)
	if ok && !value.IsPositive() {
		s.Failf(c, "a multiplier is above zero; leave it empty for 1")
	}
	return value
}

// parseGroup takes Cyrillic А and Б too. Cyrillic В looks like B and is taken for it.
func parseGroup(text string) (billing.Group, error) {
	switch strings.Trim(billing.Fold(text), `«»"`) {
	case "A":
		return billing.GroupA, nil
	case "B", "Б":
		return billing.GroupB, nil
	}
	return "", errors.New("write A for hourly metering or B for monthly")
}

func parseTariffPart(text string) (string, error) {
	if text == "" || strings.Contains(text, ":") {
		return "", errors.New("write it as in the rate distribution:<dso>:<voltage class>, without a colon")
	}
	return strings.ToLower(text), nil
}

// merge refuses an EIC that would be under two contracts, or twice under one, on the same day.
func merge(stored []billing.Point, given []row, contracts billing.ContractIndex) []billing.Point {
	points := slices.DeleteFunc(slices.Clone(stored), func(old billing.Point) bool {
		return slices.ContainsFunc(given, func(r row) bool { return r.Contract == old.Contract && r.Days.Overlaps(old.Days) })
	})
	for _, r := range given {
		points = append(points, r.Point)
		if err := billing.CheckLastHolder(points, contracts); err != nil {
			r.sheet.Row = r.number
			r.sheet.FailRowf("%s", err)
		}
	}
	return sorted(points)
}

func sorted(points []billing.Point) []billing.Point {
	return slices.SortedFunc(slices.Values(points), func(a, b billing.Point) int {
		if a.Contract != b.Contract {
			return a.Contract.Compare(b.Contract)
		}
		return int(a.Days.From - b.Days.From)
	})
}

func equal(a, b billing.Point) bool {
	same := a.Channel.Multiplier.Equal(b.Channel.Multiplier)
	b.Channel.Multiplier = a.Channel.Multiplier
	return same && a == b
}
