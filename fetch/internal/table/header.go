package table

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"rakhunok/internal/headings"
	"rakhunok/internal/layout"
)

const headerWithinRows = 40

var (
	figureForm = regexp.MustCompile(`^[-+−]?[0-9][0-9 \x{a0}.,:/%eE+-]*$`)

	rowNumbers = []string{"n", "no", "id", "row", "index", "№ з/п", "№ п/п", "№ пп"}
	// remarks and weighty are parts of the headings whose columns surely do not matter, and of those that may.
	remarks = []string{"примітк", "примечан", "коментар", "комментар", "note", "comment", "remark"}
	weighty = []string{"ціна", "тариф", "знижк", "пдв", "пен", "пропозиці", "пошт", "mail", "телефон", "груп", "клас", "валют", "одиниц", "price", "discount", "vat"}
)

// candidate is a row that is like a header.
type candidate struct {
	header, names []string
	known         int
	fault         string
}

func (s *Sheet) findHeader() bool {
	s.source = s.reopen()
	firstRow := s.reader.layout().FirstRow
	for len(s.Titles) < max(headerWithinRows, firstRow) {
		cells, number, err := s.source.next()
		s.Row = number
		if err != nil {
			s.unreadable = s.describeReadError(err)
			if s.container == delimitedText && s.reader.nearest.known == 0 && s.unreadable != "" { // another separator may yet do
				s.reader.nearest = candidate{fault: s.unreadable}
			}
			return false
		}
		filled := withoutBlankTail(cells)
		switch {
		case len(filled) == 0:
			continue
		case firstRow > 0 && number >= firstRow:
			return s.startWithoutHeader(cells)
		case firstRow == 0 && s.takeHeader(filled):
			return true
		}
		s.Titles = append(s.Titles, strings.TrimSpace(strings.Join(filled, " ")))
	}
	return false
}

func (s *Sheet) takeHeader(cells []string) bool {
	r := s.reader
	header, names, absent := r.nameColumns(slices.Clone(cells))
	lacking := r.schema.lacking(names)
	accepted := r.schema.Accepts != nil && r.schema.Accepts(cells)
	if len(absent) == 0 && (accepted || len(lacking) == 0) {
		s.Named, s.Header, s.names, s.headerRow = !accepted, header, names, s.Row
		r.nearest = candidate{header: header, names: names, known: len(header)}
		return true
	}
	row := candidate{header: header, names: names, known: len(names) - count(names, "")}
	if row.known < r.nearest.known || row.known == r.nearest.known && (len(header) <= len(r.nearest.header) || row.known == 0 && r.nearest.fault != "") {
		return false
	}
	switch {
	case len(absent) > 0:
		row.fault = fmt.Sprintf("%s: layout %s names the column %s, and the header has none; correct the layout, or import without it", s.Place(), r.layout().Name, absent[0])
	case row.known > 0:
		row.fault = fmt.Sprintf("%s: the header lacks %s%s; %s", s.Place(), strings.Join(lacking, ", "), r.hintAt(row), r.schema.describe())
	}
	r.nearest = row
	return false
}

// nameColumns also lists the columns that the layout describes and the header lacks.
func (r *reader) nameColumns(cells []string) (header, names, absent []string) {
	header, names, absent = applyLayout(r.layout(), cells, r.dictionary.names(cells))
	if r.schema.Adjust != nil {
		r.schema.Adjust(header, names)
	}
	return header, names, absent
}

func count(all []string, wanted string) int {
	n := 0
	for _, text := range all {
		if text == wanted {
			n++
		}
	}
	return n
}

func (r *reader) hintAt(row candidate) string {
	for _, heading := range row.header {
		if meant := r.dictionary.mistyped(heading, row.names); meant != "" {
			return fmt.Sprintf(" (is %q meant as %s?)", heading, meant)
		}
	}
	return ""
}

// checkHeadings refuses a heading that is repeated, mistyped or in another unit. Each could hide a figure or change it.
func (s *Sheet) checkHeadings() bool {
	faults := s.faults
	for i, name := range s.names {
		heading := s.Header[i]
		column, _ := headings.Find(s.reader.schema.Columns, name)
		_, unit := headings.CutUnit(heading)
		inKopecks := s.reader.layout().Unit == layout.Kopecks && headings.HasPart(unit, "коп")
		switch first := slices.Index(s.names, name); {
		case name == "":
			if meant := s.reader.dictionary.mistyped(heading, s.names); meant != "" {
				s.FailHeaderf("unknown column %q; did you mean %q?", heading, meant)
			}
		case name == ignored:
		case first < i:
			s.FailHeaderf("%q and %q are both the column %s; keep one", s.Header[first], heading, name)
		case !column.Unit.Agrees(unit) && !inKopecks:
			s.FailRowf("the column %q is in %s, and %s is %s; convert its figures and correct the heading", heading, unit, name, unitInWords(column.Unit))
		}
	}
	return s.faults == faults
}

func unitInWords(unit headings.Unit) string {
	if unit == headings.Ratio {
		return "a plain number, such as 0.2 or 1.05"
	}
	return "in " + string(unit)
}

// FailHeaderf records a fault in the header that a layout can cure. The refusal then prints one to start from.
func (s *Sheet) FailHeaderf(format string, args ...any) {
	row := s.Row
	s.Row = s.headerRow
	s.FailRowf(format, args...)
	s.Row = row
	s.reader.overHeadings = true
	s.reader.nearest = candidate{header: s.Header, names: s.names, known: len(s.Header)}
}

// IsRowNumber reports whether a heading is that of the rows' own numbers.
func IsRowNumber(heading string) bool {
	return heading == "№" || heading == "#" || headings.IsOneOf(heading, rowNumbers...)
}

func isFigure(cell string) bool { return figureForm.MatchString(cell) }

// reportUnread tells of each column that has values and was not read, and loudly where it may bear on money.
func (s *Sheet) reportUnread() {
	for i := 1; i < len(s.Header) && s.Layout().FirstRow == 0; i++ { // the first may number the rows
		if c := Col(i); s.Header[c] == "" && s.names[c] == "" && isFigure(s.FirstValue(c)) {
			s.Alertf("column %s has no heading and is not used, though it has values such as %q; give it a heading if it matters", s.heading(c), shorten(s.FirstValue(c)))
		}
	}
	for _, c := range s.Unknown() {
		heading := s.Header[c]
		if IsRowNumber(heading) || headings.HasPart(heading, s.reader.schema.Ignored...) {
			continue
		}
		value := s.FirstValue(c)
		if value == "" || headings.HasPart(heading, remarks...) || !isFigure(value) && !headings.HasPart(heading, weighty...) {
			s.reader.file.Warnf("column %q is not used", heading)
			continue
		}
		s.Alertf("column %q is not used, though it has values such as %q; rename it if it matters, or list it under ignore in a layout", heading, shorten(value))
	}
}

// Alertf warns of what may bear on money.
func (s *Sheet) Alertf(format string, args ...any) {
	s.reader.file.Trace.Alert(fmt.Sprintf(format, args...))
	s.reader.file.Warnf(format, args...)
}
