// Package xls reads the cells of a binary Excel workbook (BIFF8, Excel 97 and later) as text.
// A number comes as its stored value and a date as its count of days, whatever their formats.
package xls

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/richardlehane/mscfb"

	"rakhunok/internal/text/message"
)

// The errors of a file that is sound but cannot be read.
var (
	ErrPassword    = message.Errorf("it has a password")
	ErrTooOld      = message.Errorf("it is in the format of Excel 95 or earlier")
	ErrNotWorkbook = message.Errorf("it is another kind of Office file")
)

// HasSignature reports whether a file starts as a compound file does.
func HasSignature(head []byte) bool { return bytes.HasPrefix(head, []byte("\xd0\xcf\x11\xe0")) }

// Book is an open workbook.
type Book struct {
	Sheets    []Sheet // without charts and macros
	Since1904 bool    // its dates count from 1904, as on old Macs

	shared sharedStrings
}

// Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool

	offset  int
	records []byte
}

// Open reads a workbook into memory.
func Open(content io.ReaderAt, size int64) (*Book, error) {
	stream, err := workbookStream(content, size)
	if err != nil {
		return nil, err
	}
	return parse(stream)
}

func workbookStream(content io.ReaderAt, size int64) (stream []byte, err error) {
	// mscfb takes memory by the square of a directory's depth. A real directory has a few sectors.
	const mostDirectoryBytes = 256 << 10
	defer func() {
		if fault := recover(); fault != nil { // mscfb trusts some of a damaged file's offsets
			err = message.Errorf("its container is damaged: %v", fault)
		}
	}()
	source := &rationed{content: content, size: size, left: mostDirectoryBytes}
	container, err := mscfb.New(source)
	if err != nil {
		return nil, err
	}
	source.left = 2 * size
	find := func(name string) int {
		return slices.IndexFunc(container.File, func(f *mscfb.File) bool {
			return len(f.Path) == 0 && bytes.EqualFold([]byte(f.Name), []byte(name))
		})
	}
	found := find("Workbook")
	switch {
	case found >= 0:
	case find("EncryptedPackage") >= 0:
		return nil, ErrPassword
	case find("Book") >= 0:
		return nil, ErrTooOld
	default:
		return nil, ErrNotWorkbook
	}
	entry := container.File[found]
	if entry.Size > size {
		return nil, errCutShort
	}
	stream = make([]byte, entry.Size)
	for piece := range slices.Chunk(stream, 64<<10) { // mscfb takes time by the square of one read's length
		if _, err := io.ReadFull(entry, piece); err != nil {
			return nil, err
		}
	}
	return stream, nil
}

// rationed bounds how much is read. It also fills up the last sector, which some writers leave short.
type rationed struct {
	content    io.ReaderAt
	size, left int64
}

func (r *rationed) ReadAt(buffer []byte, offset int64) (int, error) {
	const sectorBytes = 512
	r.left -= int64(len(buffer))
	if r.left < 0 {
		return 0, message.Errorf("its directory is too large")
	}
	n, err := r.content.ReadAt(buffer, offset)
	paddedSize := (r.size + sectorBytes - 1) / sectorBytes * sectorBytes
	if errors.Is(err, io.EOF) && offset+int64(len(buffer)) <= paddedSize {
		clear(buffer[n:])
		return len(buffer), nil
	}
	return n, err
}

// parse reads the records that come before the sheets.
func parse(stream []byte) (*Book, error) {
	const biff8 = 0x0600
	all := records{rest: stream}
	first, err := all.next()
	if err != nil {
		return nil, err
	}
	if first.kind != beginning || len(first.body) < 2 || word(first.body, 0) != biff8 {
		return nil, ErrTooOld
	}
	book := &Book{}
	for {
		r, err := all.next()
		switch {
		case err != nil:
		case r.kind == ending:
			return book, book.locateSheets(stream)
		case r.kind == password:
			err = ErrPassword
		case r.kind == dateSystem:
			book.Since1904 = len(r.body) > 0 && r.body[0] == 1
		case r.kind == sheetEntry:
			err = book.addSheet(r)
		case r.kind == stringTable:
			book.shared, err = readSharedStrings(r)
		}
		if err != nil {
			return nil, err
		}
	}
}

func (b *Book) addSheet(r record) error {
	const worksheet, mostSheets = 0, 10_000
	if len(b.Sheets) == mostSheets {
		return message.Errorf("it has more than %d sheets", mostSheets)
	}
	fields := r.fields()
	offset := fields.number(4)
	visibility := fields.number(1)
	kind := fields.number(1)
	name := fields.text(fields.number(1))
	if kind == worksheet {
		b.Sheets = append(b.Sheets, Sheet{Name: name, Hidden: visibility&3 != 0, offset: offset})
	}
	return fields.err
}

// locateSheets gives each sheet the bytes up to the next, so that none is read twice.
func (b *Book) locateSheets(stream []byte) error {
	starts := []int{len(stream)}
	for _, sheet := range b.Sheets {
		if sheet.offset >= len(stream) || slices.Contains(starts, sheet.offset) {
			return errCutShort
		}
		starts = append(starts, sheet.offset)
	}
	slices.Sort(starts)
	for i, sheet := range b.Sheets {
		place, _ := slices.BinarySearch(starts, sheet.offset)
		b.Sheets[i].records = stream[sheet.offset:starts[place+1]]
	}
	return nil
}
