package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
)

// ignored is the name of a column that is left unread on purpose.
const ignored = "(ignored)"

// checkLayout refuses a name that config.yaml could not check, such as that of an offer's parameter.
func (r *reader) checkLayout() error {
	for _, column := range r.layout().Columns {
		_, known := headings.Find(r.schema.Columns, column.Name)
		if _, notEIC := billing.ParseEIC(column.Name); !known && notEIC != nil {
			return r.file.Refusef("layout %s describes the column %q, which no file of this kind has; %s",
				r.layout().Name, column.Name, suggest.Hint(column.Name, headings.Names(r.schema.Columns)))
		}
	}
	return nil
}

// applyLayout gives a row's columns the names that a layout states, and lists the described columns that the row lacks.
// A point's column is left without a name, and gets its EIC into its heading.
func applyLayout(l layout.Layout, header, names []string) (newHeader, newNames, absent []string) {
	for _, column := range l.Columns {
		for len(header) < column.Place.Number { // the last columns may have no headings
			header, names = append(header, ""), append(names, "")
		}
		c := find(column.Place, header)
		if c == Absent {
			absent = append(absent, strconv.Quote(column.Place.Heading))
			continue
		}
		for i := range names {
			if names[i] == column.Name {
				names[i] = ignored
			}
		}
		names[c] = column.Name
		if eic, notEIC := billing.ParseEIC(column.Name); notEIC == nil {
			header[c], names[c] = string(eic)+" "+header[c], ""
		}
	}
	for _, place := range l.Ignored {
		if c := find(place, header); c != Absent {
			names[c] = ignored
		}
	}
	return header, names, absent
}

func find(place layout.Place, header []string) Col {
	switch {
	case place.Number > len(header):
		return Absent
	case place.Number > 0:
		return Col(place.Number - 1)
	case slices.Contains(header, place.Heading): // «А+» and «А-» differ in nothing else
		return Col(slices.Index(header, place.Heading))
	}
	signs := func(text string) string {
		return strings.Map(func(r rune) rune {
			if strings.ContainsRune("+-−%", r) {
				return r
			}
			return -1
		}, text)
	}
	return Col(slices.IndexFunc(header, func(heading string) bool {
		return headings.IsOneOf(heading, place.Heading) && signs(heading) == signs(place.Heading)
	}))
}

// startWithoutHeader makes a row the first of the data.
func (s *Sheet) startWithoutHeader(cells []string) bool {
	r := s.reader
	header, names, _ := r.nameColumns(make([]string, len(cells)))
	if len(header) > len(cells) && s.container == delimitedText { // not this separator
		r.nearest.fault = message.Or(r.nearest.fault, message.New("%s: layout %s needs %d columns, and the row has fewer", s.Place(), r.layout().Name, len(header)))
		return false
	}
	if lacking := r.schema.lacking(names); len(lacking) > 0 {
		r.nearest.fault = message.New("%s: layout %s lacks %s; %s", s.Place(), r.layout().Name, message.Terms(lacking, ", "), r.schema.describe())
		return false
	}
	s.Named, s.Header, s.names, s.headerRow = true, header, names, s.Row-1
	s.source = &unread{cells: cells, number: s.Row, rest: s.source}
	return true
}

// unread gives a row that was read once more, and then the rest.
type unread struct {
	cells  []string
	number int
	rest   rows
}

func (u *unread) next() ([]string, int, error) {
	if cells := u.cells; cells != nil {
		u.cells = nil
		return cells, u.number, nil
	}
	return u.rest.next()
}

// layoutToStartFrom describes the row that was most like a header, with places to fill in for what it lacks.
func (r *reader) layoutToStartFrom() message.Text {
	row := r.nearest
	if r.schema.Kind == "" || len(row.header) < 2 || r.layout().Name != "" {
		return message.Text{}
	}
	lines := []string{"", "layouts:", "  mine:", "    kind: " + r.schema.Kind}
	isData := row.known == 0 && slices.ContainsFunc(row.header, isFigure)
	toFill := "<its heading>"
	if isData {
		toFill = "<column 1, column 2 and so on>"
		lines = append(lines, "    first_row: <the first row of data, as the file has no header>")
	}
	lines = append(lines, r.layoutSettings(row)...)
	lines = append(lines, "    columns:")
	var others []string
	ownerless := r.ownerless(row.header, row.names)
	for i, heading := range row.header {
		switch name := row.names[i]; {
		case heading == "" || name == ignored:
		case slices.Contains(ownerless, Col(i)):
			lines = append(lines, fmt.Sprintf("      <the EIC of column %d>: %q", i+1, heading))
		case name != "" && slices.Index(row.names, name) == i:
			lines = append(lines, fmt.Sprintf("      %s: %q", name, heading))
		default:
			others = append(others, strconv.Quote(shorten(heading)))
		}
	}
	for _, name := range r.schema.lacking(row.names) {
		if len(ownerless) == 0 {
			lines = append(lines, fmt.Sprintf("      %s: %s", name, toFill))
		}
	}
	if len(others) > 0 && !isData {
		const mostListed = 60
		lines = append(lines, "    # Give these a name above, or ignore them:", fmt.Sprintf("    # ignore: [%s]", strings.Join(others[:min(len(others), mostListed)], ", ")))
	}
	advice := message.New("To read such files as they are, complete this in config.yaml and import with --layout mine:")
	return message.Join([]message.Text{advice, message.Plain(strings.Join(lines, "\n"))}, "\n")
}

// layoutSettings lists what a kind of file needs stated beside its columns. A unit is never assumed.
func (r *reader) layoutSettings(row candidate) []string {
	var lines []string
	switch r.schema.Kind {
	case "meters", "forecasts":
		lines = append(lines, "    unit: <kwh or mwh>")
	case "payments", "openings":
		lines = append(lines, "    unit: <hryvnias or kopecks>")
	}
	if slices.Contains(row.names, "direction") {
		lines = append(lines, "    direction: {incoming: <its value>, outgoing: <its value>}")
	}
	return lines
}
