// Package table reads CSV files, workbooks, web pages and DBF tables as people really save them.
// Every import goes through it, so all accept the same encodings, separators and spellings.
package table

import (
	"slices"

	"rakhunok/fetch"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
)

const (
	maxRows = 400_000_000 // 100,000 points by the quarter-hour are 298 million
	// maxIdleRows is by how many the rows without data may outnumber those with it. A spreadsheet may save a whole sheet of them.
	maxIdleRows = 1 << 20
)

var errIdleRows = message.Errorf("more than %d rows hold no data; remove the empty rows", maxIdleRows)

type reader struct {
	file          fetch.File
	schema        Schema
	dictionary    dictionary
	read          func(*Sheet)
	refusal       *fetch.Refusal
	sheets        int // that had a header
	severalSheets bool
	skipped       []string
	textRoom      int64 // the bytes of text that a workbook's sheets may still have
	// nearest is the row most like a header, for the error when there is none.
	nearest candidate
	noTable message.Text // what to say of a file without a header, where its container explains that
	// overHeadings is set by a fault that a layout can cure.
	overHeadings bool
}

// Read calls read for each sheet of file that has a header, and returns all the faults found.
func Read(file fetch.File, schema Schema, read func(*Sheet)) error {
	if file.HeadingRoom == nil {
		room := freeHeadingBytes + headingBytesPerByte*file.Size
		file.HeadingRoom = &room
	}
	r := &reader{file: file, schema: schema, dictionary: newDictionary(schema.Columns), read: read, refusal: &fetch.Refusal{}}
	if err := r.checkLayout(); err != nil {
		return err
	}
	if err := r.readContainer(); err != nil {
		return err
	}
	switch {
	case r.sheets > 0:
		for _, name := range r.skipped {
			file.Warnf("sheet %q has no table of this kind and was left out", name)
		}
	case len(r.refusal.Faults) > 0:
	case !r.nearest.fault.IsZero():
		r.refusal.Tell(r.nearest.fault)
		r.overHeadings = true
	case r.layout().Sheet != "" && r.nearest.header == nil:
		return file.Refusef("it has no sheet %q with anything on it; correct the sheet in layout %s", r.layout().Sheet, r.layout().Name)
	default:
		r.refusal.Tell(message.New("%s: %s; %s", file.Name, message.Or(r.noTable, message.New("no header row was found")), schema.describe()))
		r.overHeadings = true
	}
	if r.overHeadings {
		r.refusal.Advise(r.layoutToStartFrom())
	}
	return r.refusal.Err()
}

func (r *reader) layout() layout.Layout {
	if r.file.Layout == nil {
		return layout.Layout{}
	}
	return *r.file.Layout
}

// offer reads a sheet if it has a table. One that cannot be read may have had one, so that is a fault.
func (r *reader) offer(s *Sheet) {
	switch {
	case *r.file.HeadingRoom < 0 && len(r.refusal.Faults) > 0: // an earlier sheet has said so
	case s.findHeader() && !s.isProse():
		r.readSheet(s)
	case !s.unreadable.IsZero():
		r.refusal.Tell(s.unreadable)
	case len(s.Titles) > 0 || s.Header != nil:
		r.skipped = append(r.skipped, s.Name)
	}
}

func (r *reader) readSheet(s *Sheet) {
	r.sheets++
	if s.Named && !s.checkHeadings() {
		return
	}
	r.read(s)
	for _, name := range s.names {
		if name != "" {
			r.file.Trace.Read(name)
		}
	}
	if s.Named && len(r.refusal.Faults) == 0 {
		s.reportUnread()
	}
}

// isProse reports whether a sheet, one of several, has rows under its header and no figure in them.
// A guide that lists the columns with what they hold looks like that.
func (s *Sheet) isProse() bool {
	if !s.reader.schema.NeedsFigures || !s.reader.severalSheets {
		return false
	}
	rows := s.firstRows()
	return len(rows) > 0 && !slices.ContainsFunc(rows, func(cells []string) bool { return slices.ContainsFunc(cells[1:], isFigure) })
}

func withoutBlankTail(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}
