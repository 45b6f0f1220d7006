package configs

import (
	"regexp"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/billing/yamlnode"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/suggest"
)

var (
	layoutName   = regexp.MustCompile(`^[\pL0-9][\pL0-9_-]*$`)
	columnNumber = regexp.MustCompile(`^column ([1-9][0-9]{0,2})$`)
	placeholder  = regexp.MustCompile(`^<.*>$`)
)

func (s *Settings) readLayouts(n yamlnode.Node) {
	s.Layouts = map[string]layout.Layout{}
	for _, item := range n.Pairs() {
		if !layoutName.MatchString(item.Key) || item.Key == "done" || item.Key == "rejected" {
			item.Failf("a layout's name is also that of its inbox folder; use letters, digits and hyphens, and neither done nor rejected")
		}
		described := readLayout(item)
		for _, sender := range described.Senders {
			if other := s.LayoutOfSender(described.Kind, sender); other != "" {
				item.Failf("%s is a sender of layout %s too; keep it in one", sender, other)
			}
		}
		s.Layouts[item.Key] = described
	}
}

// LayoutOfSender returns the name of the layout by which an address's files of a kind are read, or "".
func (s Settings) LayoutOfSender(kind, address string) string {
	for name, described := range s.Layouts {
		if described.Kind == kind && slices.Contains(described.Senders, address) {
			return name
		}
	}
	return ""
}

func readLayout(n yamlnode.Node) layout.Layout {
	kinds := make([]string, len(headings.Kinds))
	for i, kind := range headings.Kinds {
		kinds[i] = kind.Name
	}
	f := n.Fields("kind", "columns", "ignore", "sheet", "first_row", "unit", "hours", "encoding", "decimal", "dates", "direction", "account", "senders")
	if !n.Present() {
		n.Failf("layout %s is empty; give it a kind, or remove it", n.Key)
	}
	l := layout.Layout{
		Name: n.Key, Kind: yamlnode.OneOf(f.Need("kind"), kinds...), Sheet: f.Get("sheet").Text(), FirstRow: f.Get("first_row").IntOr(0, 1, 1000),
		Encoding: optional(f.Get("encoding"), layout.Windows1251, layout.DOS, layout.KOI8),
		Decimal:  optional(f.Get("decimal"), "point", "comma"), Dates: optional(f.Get("dates"), "dmy", "mdy"),
	}
	for _, column := range f.Get("columns").Pairs() {
		l.Columns = append(l.Columns, readColumn(column, l))
	}
	for _, item := range f.Get("ignore").OneOrList() {
		l.Ignored = append(l.Ignored, readPlace(item, l))
	}
	onlyFor := func(kinds []string, keys ...string) {
		for _, key := range keys {
			if f.Get(key).Present() && !slices.Contains(kinds, l.Kind) {
				f.Get(key).Failf("%s has no meaning in a layout of %s; remove it", key, l.Kind)
			}
		}
	}
	energy := []string{"meters", "forecasts"}
	onlyFor(energy, "hours", "senders")
	onlyFor([]string{"payments"}, "direction", "account")
	onlyFor([]string{"meters", "forecasts", "payments", "openings"}, "unit")
	if slices.Contains(energy, l.Kind) {
		l.Unit = optional(f.Get("unit"), layout.KWh, layout.MWh)
	} else {
		l.Unit = optional(f.Get("unit"), layout.Hryvnias, layout.Kopecks)
	}
	l.Hours, l.Senders = optional(f.Get("hours"), layout.HourStart, layout.HourEnd), readEmails(f.Get("senders"))
	l.GeneralAccount = yamlnode.OneOf(f.Get("account"), billing.EnergyAccount, billing.GeneralAccount) == billing.GeneralAccount
	l.Incoming, l.Outgoing = readDirection(f.Get("direction"))
	return l
}

// optional is yamlnode.OneOf, with "" for an absent value.
func optional[T ~string](n yamlnode.Node, choices ...T) T {
	if !n.Present() {
		return ""
	}
	return yamlnode.OneOf(n, choices...)
}

// readColumn leaves the names of offers' parameters for the import to check, since offers are loaded later.
func readColumn(n yamlnode.Node, l layout.Layout) layout.Column {
	column := layout.Column{Name: n.Key, Place: readPlace(n, l)}
	var known []headings.Column
	if i := slices.IndexFunc(headings.Kinds, func(kind headings.Kind) bool { return kind.Name == l.Kind }); i >= 0 {
		known = headings.Kinds[i].Columns
	}
	_, isColumn := headings.Find(known, n.Key)
	_, hasEnergy := headings.Find(known, "kwh")
	switch eic, notEIC := billing.ParseEIC(n.Key); {
	case hasEnergy && notEIC == nil:
		column.Name = string(eic)
	case !isColumn && l.Kind != "contracts":
		n.Failf("%s have no column %q; %s", l.Kind, n.Key, suggest.Hint(n.Key, headings.Names(known)))
	}
	if slices.ContainsFunc(l.Columns, func(other layout.Column) bool { return other.Place == column.Place }) {
		n.Failf("%q is given two names; keep one", n.Text())
	}
	return column
}

func readPlace(n yamlnode.Node, l layout.Layout) layout.Place {
	text := n.Text()
	if number := columnNumber.FindStringSubmatch(text); number != nil {
		place, _ := strconv.Atoi(number[1]) // the pattern has checked it
		return layout.Place{Number: place}
	}
	switch {
	case text == "" || placeholder.MatchString(text):
		n.Failf("%s needs the column's heading, or its place, like column 3", n.Key)
	case l.FirstRow > 0:
		n.Failf("with first_row the file has no header, so write the column's place, like column 3")
	}
	return layout.Place{Heading: text}
}

func readDirection(n yamlnode.Node) (incoming, outgoing []string) {
	f := n.Fields("incoming", "outgoing")
	values := func(n yamlnode.Node) (all []string) {
		for _, item := range n.OneOrList() {
			if placeholder.MatchString(item.Text()) {
				item.Failf("%s needs the value that the statement has for it", n.Key)
			}
			all = append(all, item.Text())
		}
		return all
	}
	incoming, outgoing = values(f.Need("incoming")), values(f.Need("outgoing"))
	if slices.ContainsFunc(incoming, func(value string) bool { return slices.Contains(outgoing, value) }) {
		n.Failf("direction has one value for both incoming and outgoing; correct it")
	}
	return incoming, outgoing
}

// meterLayout checks the name of a layout of meter data.
func (s *Settings) meterLayout(n yamlnode.Node) string {
	if n.Present() && s.Layouts[n.Text()].Kind != "meters" {
		n.Failf("there is no layout %q of kind meters; describe it under layouts", n.Text())
	}
	return n.Text()
}
