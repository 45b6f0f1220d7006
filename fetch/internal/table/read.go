// Package table reads CSV files and workbooks as people really save them.
// Every import goes through it, so all accept the same encodings, separators and spellings.
package table

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
)

const (
	headerWithinRows = 40
	maxRows          = 400_000_000 // 100,000 points by the quarter-hour are 298 million
)

type reader struct {
	file    fetch.File
	schema  Schema
	read    func(*Sheet)
	refusal fetch.Refusal
	sheets  int
	skipped []string
	// nearest is the row most like a header, for the error when there is none.
	nearest struct {
		known int
		fault string
	}
}

// Read calls read for each sheet of file that has a header, and returns all the faults found.
func Read(file fetch.File, schema Schema, read func(*Sheet)) error {
	if err := refuseForeign(file); err != nil {
		return err
	}
	r := &reader{file: file, schema: schema, read: read}
	if IsWorkbook(file) {
		if err := r.readWorkbook(); err != nil {
			return err
		}
	} else {
		r.readDelimited()
	}
	switch {
	case r.sheets > 0:
		for _, name := range r.skipped {
			file.Warnf("sheet %q has no table of this kind and was left out", name)
		}
	case r.nearest.fault != "":
		r.refusal.Add(r.nearest.fault)
	default:
		return file.Refusef("no header row was found; %s", schema.describe())
	}
	return r.refusal.Err()
}

// readDelimited takes the first separator under which the file has a header.
func (r *reader) readDelimited() {
	for _, delimiter := range []byte{',', ';', '\t', '|'} {
		sheet := &Sheet{reader: r, delimiter: delimiter, reopen: func() rows { return newDelimited(r.file, delimiter) }}
		if sheet.findHeader() {
			r.readSheet(sheet)
			return
		}
	}
}

func (r *reader) readSheet(s *Sheet) {
	r.sheets++
	if s.Named && !s.checkHeadings() {
		return
	}
	r.read(s)
}

func (s *Sheet) findHeader() bool {
	s.source = s.reopen()
	for len(s.Titles) < headerWithinRows {
		cells, number, err := s.source.next()
		s.Row = number
		if err != nil {
			if fault := s.describeReadError(err); fault != "" && s.reader.nearest.known == 0 {
				s.reader.nearest.fault = fault
			}
			return false
		}
		cells = withoutBlankTail(cells)
		if len(cells) == 0 {
			continue
		}
		if s.takeHeader(cells) {
			return true
		}
		s.Titles = append(s.Titles, strings.TrimSpace(strings.Join(cells, " ")))
	}
	return false
}

func (s *Sheet) takeHeader(cells []string) bool {
	schema := s.reader.schema
	names := make([]string, len(cells))
	var unknown []string
	for i, cell := range cells {
		names[i] = schema.name(cell)
		if names[i] == "" {
			unknown = append(unknown, cell)
		}
	}
	schema.dropYielding(cells, names)
	lacking := schema.lacking(names)
	accepted := schema.Accepts != nil && schema.Accepts(cells)
	if accepted || len(lacking) == 0 {
		s.Named, s.Header, s.names, s.headerRow = !accepted, slices.Clone(cells), names, s.Row
		return true
	}
	if known := len(cells) - len(unknown); known > s.reader.nearest.known {
		hint := ""
		for _, heading := range unknown {
			if name := schema.mistyped(heading, names); name != "" {
				hint = fmt.Sprintf(" (is %q meant as %s?)", heading, name)
			}
		}
		s.reader.nearest.known = known
		s.reader.nearest.fault = fmt.Sprintf("%s: the header lacks %s%s; %s", s.Place(), strings.Join(lacking, ", "), hint, schema.describe())
	}
	return false
}

// checkHeadings refuses a repeated or mistyped heading, either of which could hide a figure.
func (s *Sheet) checkHeadings() bool {
	faults := s.faults
	for i, name := range s.names {
		heading := s.Header[i]
		if name != "" {
			if first := slices.Index(s.names, name); first < i {
				s.FailRowf("%q and %q are both the column %s; keep one", s.Header[first], heading, name)
			}
		} else if meant := s.reader.schema.mistyped(heading, s.names); meant != "" {
			s.FailRowf("unknown column %q; %s", heading, billing.DidYouMean(heading, []string{meant}))
		} else if key, ignored := Key(heading), s.reader.schema.Ignored; key != "" && (ignored == nil || !ignored(key)) {
			s.reader.file.Warnf("column %q is not used", heading)
		}
	}
	return s.faults == faults
}

func withoutBlankTail(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
