package table

import (
	"bytes"
	"io"

	"rakhunok/fetch"
	"rakhunok/fetch/internal/dbf"
	"rakhunok/fetch/internal/xls"
)

// container is how a file holds its tables. Its content tells, never its name.
type container int

const (
	delimitedText container = iota
	workbook                // .xlsx or .xls
	webPage
	database // DBF
	records  // lines of text, several to a row
)

// rows yields a sheet's rows with their numbers, and io.EOF after the last. Cells last until the next call.
type rows interface {
	next() (cells []string, number int, err error)
}

// readContainer offers each of the file's tables to the reader.
func (r *reader) readContainer() error {
	file, head := r.file, headOf(r.file)
	text := bytes.TrimLeft(head, "\xef\xbb\xbf \t\r\n")
	switch {
	case file.Size > fetch.MaxFileBytes:
		return file.Refusef("the file has %d bytes and the limit is %d; split it", file.Size, int64(fetch.MaxFileBytes))
	case len(text) == 0 && file.Size <= int64(len(head)):
		return file.Refusef("the file is empty; export it again")
	case xls.HasSignature(head): // before zip, since an .xls may hold its theme as one
		return r.readXLS()
	case dbf.HasSignature(head):
		return r.readDBF()
	case IsWorkbook(file):
		return r.readXLSX()
	case bytes.HasPrefix(text, []byte("%PDF")):
		return file.Refusef("this is a PDF; ask for the figures as .xlsx or CSV")
	case bytes.HasPrefix(text, []byte("PK\x03\x04")):
		return file.Refusef("this is a zip archive or a damaged workbook; unpack it, or save it again as .xlsx")
	case isMarkup(file):
		return r.readWebPage()
	}
	r.readDelimited()
	return nil
}

// IsBinaryTable reports whether the file is an .xls workbook or a DBF table, in which a zip reader may find an archive.
func IsBinaryTable(file fetch.File) bool {
	head := headOf(file)
	return xls.HasSignature(head) || dbf.HasSignature(head)
}

// readDelimited takes the first separator under which the file has a header.
func (r *reader) readDelimited() {
	delimiters := []byte{',', ';', '\t', '|'}
	if r.layout().FirstRow > 0 { // without a header, decimal commas would pass for separators
		delimiters = []byte{';', '\t', '|', ','}
	}
	for _, delimiter := range delimiters {
		sheet := &Sheet{reader: r, delimiter: delimiter, reopen: func() rows { return newDelimited(r.file, delimiter) }}
		if sheet.findHeader() {
			r.readSheet(sheet)
			return
		}
	}
}

func trimAll(cells []string) []string {
	for i := range cells {
		cells[i] = trim(cells[i])
	}
	return cells
}

// OneRow returns a sheet that stands on a record of a text file which is no table. Its faults go to refusal.
func OneRow(file fetch.File, refusal *fetch.Refusal, line int, header, cells []string) *Sheet {
	return &Sheet{
		reader: &reader{file: file, refusal: refusal}, container: records, delimiter: ';', Named: true, Header: header, Cells: cells, Row: line,
		reopen: func() rows { return noRows{} },
	}
}

type noRows struct{}

func (noRows) next() ([]string, int, error) { return nil, 0, io.EOF }
