package table

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"

	"rakhunok/fetch"
	"rakhunok/fetch/internal/xls"
	"rakhunok/fetch/internal/xlsx"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

const (
	maxXLSBytes         = 64 << 20 // it is read into memory whole
	maxWorkbookBytes    = 256 << 20
	maxUnpackedWorkbook = 2 << 30
	mostExpansion       = 100 // real workbooks unpack to about ten times their size
	maxSharedBytes      = 512 << 20
)

// guideName is the name of a sheet that tells how to fill in the others, often with a table as an example.
var guideName = regexp.MustCompile(`(?i)^\PL*(інструкці\pL+|инструкци\pL+|instructions?|read ?me|пояснення|приклад|пример|examples?|як заповн\pL+|how to)(\PL|$)|^(зразок|образец) запо\pL+`)

// IsWorkbook reports whether the file is an .xlsx workbook, whatever its name.
func IsWorkbook(file fetch.File) bool {
	archive, err := zip.NewReader(file.Content, file.Size)
	return err == nil && slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == "xl/workbook.xml" })
}

// page is a sheet of either kind of workbook.
type page struct {
	name   string
	hidden bool
	// open returns a way to go over its rows.
	open func() (reopen func() rows)
}

// readPages reads a guide only when no other sheet has a table.
func (r *reader) readPages(pages []page, since1904 bool) {
	r.severalSheets = len(pages) > 1
	r.textRoom = mostUnpacked(r.file)
	var guides []page
	for _, p := range pages {
		switch wanted := r.layout().Sheet; {
		case wanted != "" && headings.IsOneOf(p.name, wanted):
			r.readPage(p, since1904)
		case wanted != "":
		case p.hidden:
			r.file.Warnf("sheet %q is hidden and was left out", p.name)
		case guideName.MatchString(p.name):
			guides = append(guides, p)
		default:
			r.readPage(p, since1904)
		}
	}
	hasTable := r.sheets > 0
	for _, p := range guides {
		if hasTable {
			r.file.Warnf("sheet %q is a guide and was left out; rename it if it holds data", p.name)
		} else {
			r.readPage(p, since1904)
		}
	}
}

func (r *reader) readPage(p page, since1904 bool) {
	reopen, counted := p.open(), 0
	r.offer(&Sheet{reader: r, Name: p.name, container: workbook, since1904: since1904, reopen: func() rows {
		return &rationedRows{source: reopen(), room: &r.textRoom, counted: &counted}
	}})
}

func mostUnpacked(file fetch.File) int64 {
	return min(cmp.Or(file.MaxUnpacked, maxUnpackedWorkbook), 32<<20+mostExpansion*file.Size)
}

// rationedRows bounds a workbook's text. Cells share their texts and skip empty places, so a small file can stand for a huge table.
type rationedRows struct {
	source  rows
	room    *int64 // the workbook's bytes left
	counted *int   // the sheet's last row that was taken from room, since rows are gone over more than once
}

func (s *rationedRows) next() ([]string, int, error) {
	cells, number, err := s.source.next()
	size := len(cells)
	for _, cell := range cells {
		size += len(cell)
	}
	if number > *s.counted {
		*s.counted = number
		*s.room -= int64(size)
	}
	if size > maxRowBytes || *s.room < 0 {
		return nil, number, message.Errorf("the workbook has far more text than any table of its size; save it as CSV")
	}
	return trimAll(cells), number, err
}

func (r *reader) readXLSX() error {
	if r.file.Size > maxWorkbookBytes {
		return r.file.Refusef("the workbook has %d bytes and the limit is %d; save it as CSV", r.file.Size, maxWorkbookBytes)
	}
	archive, err := zip.NewReader(r.file.Content, r.file.Size)
	if err != nil {
		return err
	}
	book, err := xlsx.Open(archive, xlsx.Limits{UnpackedBytes: mostUnpacked(r.file), SharedBytes: min(maxSharedBytes, 8<<20+20*r.file.Size)})
	if err != nil {
		return r.file.Refusef("%s", unreadableXLSX(err))
	}
	var pages []page
	for _, sheet := range book.Sheets {
		reopen := func() rows { return xlsxRows{book.Rows(sheet)} }
		pages = append(pages, page{name: sheet.Name, hidden: sheet.Hidden, open: func() func() rows { return reopen }})
	}
	r.readPages(pages, book.Since1904)
	return nil
}

func unreadableXLSX(cause error) error {
	if errors.Is(cause, xlsx.ErrTooLarge) {
		return message.Errorf("the workbook cannot be read (%w); copy the table into a new workbook, or save it as CSV", cause)
	}
	return message.Errorf("the workbook cannot be read (%w); save it again as .xlsx", cause)
}

type xlsxRows struct{ source *xlsx.Rows }

func (s xlsxRows) next() ([]string, int, error) {
	cells, number, err := s.source.Next()
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, number, unreadableXLSX(err)
	}
	return cells, number, err
}

func (r *reader) readXLS() error {
	if r.file.Size > maxXLSBytes {
		return r.file.Refusef("the .xls workbook has %d bytes and the limit is %d; save it as CSV", r.file.Size, maxXLSBytes)
	}
	book, err := xls.Open(r.file.Content, r.file.Size)
	if errors.Is(err, xls.ErrPassword) {
		return r.file.Refusef("the workbook has a password; save it as .xlsx without one")
	}
	if err != nil {
		return r.file.Refusef("the .xls workbook cannot be opened (%s); get it again, or save it as .xlsx", err)
	}
	var pages []page
	for _, sheet := range book.Sheets {
		pages = append(pages, page{name: sheet.Name, hidden: sheet.Hidden, open: func() func() rows {
			grid, err := book.Grid(sheet)
			return func() rows { return &xlsRows{grid: grid, err: err} }
		}})
	}
	r.readPages(pages, book.Since1904)
	return nil
}

type xlsRows struct {
	grid   *xls.Grid
	err    error
	number int
}

func (s *xlsRows) next() ([]string, int, error) {
	s.number++
	if s.err != nil {
		return nil, s.number, s.err
	}
	if s.number > s.grid.Rows() {
		return nil, s.number, io.EOF
	}
	cells, err := s.grid.Row(s.number - 1)
	return cells, s.number, err
}
