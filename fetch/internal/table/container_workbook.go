package table

import (
	"archive/zip"
	"errors"
	"io"
	"regexp"
	"slices"

	"github.com/xuri/excelize/v2"

	"rakhunok/fetch"
	"rakhunok/fetch/internal/xls"
	"rakhunok/internal/headings"
)

const (
	maxXLSBytes         = 64 << 20 // it is read into memory whole
	maxWorkbookBytes    = 256 << 20
	maxUnpackedWorkbook = 2 << 30
	mostExpansion       = 100 // real workbooks unpack to about ten times their size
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
	// open returns a way to go over its rows, and a function that frees them.
	open func() (reopen func() rows, release func())
}

// readPages reads a guide only when no other sheet has a table.
func (r *reader) readPages(pages []page, since1904 bool) {
	r.severalSheets = len(pages) > 1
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
	reopen, release := p.open()
	defer release()
	r.offer(&Sheet{reader: r, Name: p.name, container: workbook, since1904: since1904, reopen: reopen})
}

func mostUnpacked(file fetch.File) int64 {
	return min(maxUnpackedWorkbook, 32<<20+mostExpansion*file.Size)
}

func (r *reader) readXLSX() error {
	if r.file.Size > maxWorkbookBytes {
		return r.file.Refusef("the workbook has %d bytes and the limit is %d; save it as CSV", r.file.Size, maxWorkbookBytes)
	}
	book, err := excelize.OpenReader(r.file.Open(), excelize.Options{RawCellValue: true, UnzipSizeLimit: mostUnpacked(r.file)})
	if err != nil {
		return r.file.Refusef("the workbook cannot be opened (%s); save it again as .xlsx", err)
	}
	defer book.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return r.file.Refusef("the workbook cannot be read (%s); save it again as .xlsx", err)
	}
	var pages []page
	for _, name := range book.GetSheetList() {
		visible, err := book.GetSheetVisible(name)
		pages = append(pages, page{name: name, hidden: err == nil && !visible, open: func() (func() rows, func()) { return openXLSXSheet(book, name) }})
	}
	r.readPages(pages, properties.Date1904 != nil && *properties.Date1904)
	return nil
}

func openXLSXSheet(book *excelize.File, name string) (reopen func() rows, release func()) {
	var opened []*excelize.Rows
	reopen = func() rows {
		source, err := book.Rows(name)
		if err == nil {
			opened = append(opened, source)
		}
		return &xlsxRows{source: source, err: err}
	}
	return reopen, func() {
		for _, source := range opened {
			_ = source.Close() // only a temporary file of the library's
		}
	}
}

type xlsxRows struct {
	source *excelize.Rows
	err    error
	number int
}

func (s *xlsxRows) next() ([]string, int, error) {
	s.number++
	if s.err != nil {
		return nil, s.number, s.err
	}
	if !s.source.Next() {
		if err := s.source.Error(); err != nil {
			return nil, s.number, err
		}
		return nil, s.number, io.EOF
	}
	cells, err := s.source.Columns(excelize.Options{RawCellValue: true})
	return trimAll(cells), s.number, err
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
	room := mostUnpacked(r.file)
	for _, sheet := range book.Sheets {
		pages = append(pages, page{name: sheet.Name, hidden: sheet.Hidden, open: func() (func() rows, func()) {
			grid, err := book.Grid(sheet)
			counted := 0
			return func() rows { return &xlsRows{grid: grid, err: err, room: &room, counted: &counted} }, func() {}
		}})
	}
	r.readPages(pages, book.Since1904)
	return nil
}

type xlsRows struct {
	grid   *xls.Grid
	err    error
	number int
	// Cells share their texts, so a small file can stand for a huge table. room is the workbook's
	// bytes left, and counted is the sheet's last row that was taken from it.
	room    *int64
	counted *int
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
	size := 0
	for _, cell := range cells {
		size += len(cell)
	}
	if s.number > *s.counted {
		*s.counted = s.number
		*s.room -= int64(size)
	}
	if size > maxRowBytes || *s.room < 0 {
		return nil, s.number, errors.New("the workbook has far more text than any table of its size; save it as CSV")
	}
	return trimAll(cells), s.number, err
}
