package points

import (
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

func readRow(s *table.Sheet, contracts billing.ContractIndex, classes storedClasses, emptyClears bool) revision.PointRow {
	start, end := s.Col("start"), s.Col("end")
	r := revision.PointRow{
		EIC: table.Parse(s, s.Col("eic"), billing.ParseEIC), Contract: s.Contract(s.Col("contract"), contracts),
		Days:       billing.Period{From: s.OptionalDate(start), To: s.OptionalDate(end)},
		NamesStart: start != table.Absent, NamesEnd: end != table.Absent,
	}
	if r.Days.Empty() {
		s.FailRowf("the point would end on %s, before its start on %s; correct one of them", r.Days.To, r.Days.From)
	}
	// A row of changes from a day may leave the other cells empty, as a contract's row with from may.
	f := fields{sheet: s, skipEmpty: r.Days.From != 0 && !emptyClears}
	take(&f, "group", parsed(parseGroup), func(p *billing.Point) *billing.Group { return &p.Group })
	take(&f, "dso", parsed(parseTariffPart), func(p *billing.Point) *string { return &p.DSO })
	take(&f, "voltage_class", classes.read, func(p *billing.Point) *string { return &p.VoltageClass })
	take(&f, "name", (*table.Sheet).Text, func(p *billing.Point) *string { return &p.Name })
	take(&f, "address", (*table.Sheet).Text, func(p *billing.Point) *string { return &p.Address })
	take(&f, "sender", (*table.Sheet).Code, func(p *billing.Point) *string { return &p.Channel.Sender })
	take(&f, "code", (*table.Sheet).Code, func(p *billing.Point) *string { return &p.Channel.Code })
	take(&f, "export_code", (*table.Sheet).Code, func(p *billing.Point) *string { return &p.Channel.ExportCode })
	take(&f, "multiplier", readMultiplier, func(p *billing.Point) *decimal.Decimal { return &p.Channel.Multiplier })
	// Only a file of dates alone drops a point's days. Cells that were merely left empty do not.
	if f.hasColumns {
		r.Set = f.set
	}
	return r
}

// fields gathers the values that a row names.
type fields struct {
	sheet      *table.Sheet
	skipEmpty  bool
	hasColumns bool
	setters    []func(*billing.Point)
}

func (f *fields) set(point *billing.Point) {
	for _, set := range f.setters {
		set(point)
	}
}

func take[T any](f *fields, column string, read func(*table.Sheet, table.Col) T, field func(*billing.Point) *T) {
	c := f.sheet.Col(column)
	f.hasColumns = f.hasColumns || c != table.Absent
	if c == table.Absent || f.skipEmpty && f.sheet.Raw(c) == "" {
		return
	}
	value := read(f.sheet, c)
	f.setters = append(f.setters, func(p *billing.Point) { *field(p) = value })
}

func parsed[T any](parser func(string) (T, error)) func(*table.Sheet, table.Col) T {
	return func(s *table.Sheet, c table.Col) T { return table.Parse(s, c, parser) }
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
	switch strings.Replace(headings.Key(text), headings.Key("група"), "", 1) {
	case "A":
		return billing.GroupA, nil
	case "B", "Б":
		return billing.GroupB, nil
	}
	return "", message.Errorf("write A for hourly metering or B for monthly")
}

// storedClasses are the voltage classes that points already have.
type storedClasses map[string]bool

func classesOf(points []billing.Point) storedClasses {
	classes := storedClasses{}
	for _, point := range points {
		classes[point.VoltageClass] = true
	}
	return classes
}

// read turns «2 клас» into 2, unless stored points go by that spelling, as their tariff then does.
func (stored storedClasses) read(s *table.Sheet, c table.Col) string {
	if written := strings.ToLower(s.Text(c)); stored[written] {
		return written
	}
	return table.VoltageClass(table.ParseCode(s, c, parseTariffPart))
}

func parseTariffPart(text string) (string, error) {
	if text == "" || strings.Contains(text, ":") {
		return "", message.Errorf("write it as in the rate distribution:<dso>:<voltage class>, without a colon")
	}
	return strings.ToLower(text), nil
}

// check refuses a point that lacks a field, or that would be under two contracts on one day.
func check(points []billing.Point, contracts billing.ContractIndex) error {
	for i, point := range points {
		if point.Group == "" || point.DSO == "" || point.VoltageClass == "" {
			return message.Errorf("point %s is new to contract %s, and a new point needs its group, dso and voltage_class", point.EIC, point.Contract)
		}
		channel := point.Channel
		if (channel.Sender == "") != (channel.Code+channel.ExportCode == "") {
			return message.Errorf("a point in макет files needs both sender and code; fill in the other")
		}
		if channel.Code != "" && strings.TrimLeft(channel.Code, "0") == strings.TrimLeft(channel.ExportCode, "0") {
			return message.Errorf("code and export_code are the same; energy fed in has a channel of its own")
		}
		if err := billing.CheckLastHolder(points[:i+1], contracts); err != nil {
			return err
		}
	}
	return nil
}
