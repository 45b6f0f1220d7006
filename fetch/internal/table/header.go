package table

import (
	"regexp"
	"slices"
	"strings"

	"rakhunok/internal/table/headings"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
)

const (
	headerWithinRows = 40
	// headerWithinCells and headerWithinBytes bound the rows above it, since each of their cells is tried as a heading.
	headerWithinCells = maxColumns
	headerWithinBytes = maxRowBytes
	// These bound such rows in all of a file's sheets together.
	freeHeadingBytes    = 2 << 20
	headingBytesPerByte = 20
)

var errManyHeadings = message.Errorf("the file has far more titles and headings than a table needs; keep only the table, or send fewer at once")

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
	fault         message.Text
}

func (s *Sheet) findHeader() bool {
	s.source = s.reopen()
	firstRow := s.reader.layout().FirstRow
	cellsAbove, bytesAbove := 0, 0
	for len(s.Titles) < max(headerWithinRows, firstRow) && cellsAbove < headerWithinCells && bytesAbove < headerWithinBytes {
		cells, number, err := s.source.next()
		s.Row = number
		if err == nil && number > maxIdleRows {
			err = errIdleRows
		}
		if err == nil && !s.reader.takeHeadingRoom(cells) {
			err = errManyHeadings
		}
		if err != nil {
			s.unreadable = s.describeReadError(err)
			if s.container == delimitedText && s.reader.nearest.known == 0 && !s.unreadable.IsZero() { // another separator may yet do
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
		title := strings.TrimSpace(strings.Join(filled, " "))
		s.Titles, s.Above = append(s.Titles, title), append(s.Above, slices.Clone(filled))
		cellsAbove += len(filled)
		bytesAbove += len(title)
	}
	return false
}

// takeHeadingRoom charges a row by the work of trying its cells as headings, which is far more than that of reading data.
func (r *reader) takeHeadingRoom(cells []string) bool {
	const perCell, perWord = 8, 64
	room := r.file.HeadingRoom
	for _, cell := range withoutBlankTail(cells) {
		*room -= perCell + int64(len(cell))
		if mayBeWord(cell) {
			*room -= perWord
		}
	}
	return *room >= 0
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
	if row.known < r.nearest.known || row.known == r.nearest.known && (len(header) <= len(r.nearest.header) || row.known == 0 && !r.nearest.fault.IsZero()) {
		return false
	}
	switch ownerless := r.ownerless(header, names); {
	case len(absent) > 0:
		row.fault = message.New("%s: layout %s names the column %s, and the header has none; correct the layout, or import without it", s.Place(), r.layout().Name, absent[0])
	case len(ownerless) > 0 && r.hintAt(row).IsZero():
		row.fault = s.at(describeOwnerless(header, ownerless))
	case row.known > 0:
		row.fault = message.New("%s: the header lacks %s%s; %s", s.Place(), message.Terms(lacking, ", "), r.hintAt(row), r.schema.describe())
	}
	r.nearest = row
	return false
}

// ownerless returns nil unless there are several such columns.
func (r *reader) ownerless(header, names []string) []Col {
	if r.schema.Ownerless == nil {
		return nil
	}
	found := slices.DeleteFunc(r.schema.Ownerless(header, names), func(c Col) bool {
		return IsRowNumber(header[c]) || IsTotal(header[c]) || headings.HasPart(header[c], remarks...)
	})
	if len(found) < 2 {
		return nil
	}
	return found
}

func describeOwnerless(header []string, ownerless []Col) message.Text {
	return message.New("columns such as %q and %q have no EIC; put each point's EIC in its heading or in a layout, or if the table is of one point, keep one column headed kwh",
		shorten(header[ownerless[0]]), shorten(header[ownerless[1]]))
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

func distinct(names []string) []string { return slices.Compact(slices.Sorted(slices.Values(names))) }

func (r *reader) hintAt(row candidate) message.Text {
	present := distinct(row.names)
	for _, heading := range row.header {
		if meant := r.dictionary.mistyped(heading, present); meant != "" {
			return message.New(" (is %q meant as %s?)", heading, message.Term(meant))
		}
	}
	return message.Text{}
}

// checkHeadings refuses a heading that is repeated, mistyped or in another unit. Each could hide a figure or change it.
func (s *Sheet) checkHeadings() bool {
	if ownerless := s.reader.ownerless(s.Header, s.names); ownerless != nil {
		s.FailHeaderf("%s", describeOwnerless(s.Header, ownerless))
		return false
	}
	faults, present := s.faults, distinct(s.names)
	for i, name := range s.names {
		heading := s.Header[i]
		column, _ := headings.Find(s.reader.schema.Columns, name)
		_, unit := headings.CutUnit(heading)
		inKopecks := s.reader.layout().Unit == layout.Kopecks && headings.HasPart(unit, "коп")
		switch first := slices.Index(s.names, name); {
		case name == "":
			if meant := s.reader.dictionary.mistyped(heading, present); meant != "" {
				s.FailHeaderf("unknown column %q; did you mean %q?", heading, meant)
			}
		case name == ignored:
		case first < i:
			s.FailHeaderf("%q and %q are both the column %s; keep one", s.Header[first], heading, message.Term(name))
		case !column.Unit.Agrees(unit) && !inKopecks:
			s.FailRowf("the column %q is in %s, and %s is %s; convert its figures and correct the heading", heading, message.Term(unit), message.Term(name), unitInWords(column.Unit))
		}
	}
	return s.faults == faults
}

func unitInWords(unit headings.Unit) message.Text {
	if unit == headings.Ratio {
		return message.New("a plain number, such as 0.2 or 1.05")
	}
	return message.New("in %s", unit)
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
		if c := Col(i); s.Header[c] == "" && s.names[c] == "" && s.HasFigures(c) {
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
	s.reader.file.Trace.Alert(message.New(format, args...))
	s.reader.file.Warnf(format, args...)
}
