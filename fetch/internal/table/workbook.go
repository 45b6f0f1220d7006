package table

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"rakhunok/fetch"
)

const (
	maxWorkbookBytes    = 256 << 20
	maxUnpackedWorkbook = 2 << 30
	mostExpansion       = 100 // real workbooks unpack to about ten times their size
)

// IsWorkbook reports whether the file is an .xlsx workbook, whatever its name.
func IsWorkbook(file fetch.File) bool {
	archive, err := zip.NewReader(file.Content, file.Size)
	return err == nil && slices.ContainsFunc(archive.File, func(f *zip.File) bool { return f.Name == "xl/workbook.xml" })
}

// refuseForeign names the cure for formats that people send in place of a table.
func refuseForeign(file fetch.File) error {
	head := bytes.TrimLeft(headOf(file), "\xef\xbb\xbf \r\n")
	switch {
	case file.Size > fetch.MaxFileBytes:
		return file.Refusef("the file has %d bytes and the limit is %d; split it", file.Size, int64(fetch.MaxFileBytes))
	case len(head) == 0:
		return file.Refusef("the file is empty; export it again")
	case bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")):
		return file.Refusef("this is an old .xls workbook, or one with a password; save it as .xlsx without a password")
	case bytes.HasPrefix(head, []byte("<")):
		return file.Refusef("this is a web page or XML, not a table; open it in a spreadsheet and save it as .xlsx")
	case bytes.HasPrefix(head, []byte("%PDF")):
		return file.Refusef("this is a PDF; ask for the figures as .xlsx or CSV")
	case bytes.HasPrefix(head, []byte("PK")) && !IsWorkbook(file):
		return file.Refusef("this is a zip archive or a damaged workbook; unpack it, or save it again as .xlsx")
	}
	return nil
}

func (r *reader) readWorkbook() error {
	if r.file.Size > maxWorkbookBytes {
		return r.file.Refusef("the workbook has %d bytes and the limit is %d; save it as CSV", r.file.Size, maxWorkbookBytes)
	}
	book, err := excelize.OpenReader(r.file.Open(), excelize.Options{RawCellValue: true, UnzipSizeLimit: min(maxUnpackedWorkbook, 32<<20+mostExpansion*r.file.Size)})
	if err != nil {
		return r.file.Refusef("the workbook cannot be opened (%s); save it again as .xlsx", err)
	}
	defer book.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return r.file.Refusef("the workbook cannot be read (%s); save it again as .xlsx", err)
	}
	for _, name := range book.GetSheetList() {
		if visible, err := book.GetSheetVisible(name); err == nil && !visible {
			r.file.Warnf("sheet %q is hidden and was left out", name)
			continue
		}
		var opened []*excelize.Rows
		sheet := &Sheet{reader: r, Name: name, Workbook: true, since1904: properties.Date1904 != nil && *properties.Date1904}
		sheet.reopen = func() rows {
			source, err := book.Rows(name)
			if err == nil {
				opened = append(opened, source)
			}
			return &sheetRows{source: source, err: err}
		}
		if sheet.findHeader() {
			r.readSheet(sheet)
		} else if len(sheet.Titles) > 0 {
			r.skipped = append(r.skipped, name)
		}
		for _, source := range opened {
			_ = source.Close() // only a temporary file of the library's
		}
	}
	return nil
}

type sheetRows struct {
	source *excelize.Rows
	err    error
	number int
}

func (s *sheetRows) next() ([]string, int, error) {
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
	for i := range cells {
		cells[i] = trim(cells[i])
	}
	return cells, s.number, err
}
