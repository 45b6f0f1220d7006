// Package xlsx reads the cells of an .xlsx workbook as text, a row at a time.
// It unpacks only the list of sheets, the shared strings and the sheets that are asked for,
// so styles, themes, comments and the like cost nothing, whatever their size.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"
	"path"
	"strings"

	"rakhunok/internal/text/message"
)

const mostSheets = 10_000

// ErrTooLarge is the error of a workbook whose parts would unpack to more than is allowed.
var ErrTooLarge = message.Errorf("it unpacks to far more than a table of its size")

// Book is an open workbook.
type Book struct {
	Sheets    []Sheet
	Since1904 bool // its dates count from 1904, as on old Macs

	shared sharedStrings
}

// Sheet is a worksheet, or a chart, which has no rows.
type Sheet struct {
	Name   string
	Hidden bool

	relation string
	part     *zip.File // nil where the archive lacks it
}

// Limits bound what a workbook may cost.
type Limits struct {
	UnpackedBytes int64 // of the parts that are read, together
	SharedBytes   int64 // of the shared strings, which stay in memory
}

// Open reads what the sheets have in common. Each part is held against the limits before it is unpacked.
func Open(archive *zip.Reader, limits Limits) (*Book, error) {
	all := parts{byName: map[string]*zip.File{}, room: uint64(limits.UnpackedBytes)}
	for _, file := range archive.File {
		all.byName[partKey(file.Name)] = file
	}
	book := &Book{}
	if err := all.walk("xl/workbook.xml", book.readEntry); err != nil {
		return nil, err
	}
	if err := book.locateSheets(&all); err != nil {
		return nil, err
	}
	book.shared.mostBytes = limits.SharedBytes
	if err := all.walk("xl/sharedStrings.xml", book.shared.readItem); err != nil {
		return nil, err
	}
	return book, nil
}

func (b *Book) readEntry(_ *scanner, tag xml.StartElement) error {
	switch tag.Name.Local {
	case "workbookPr":
		since1904 := attribute(tag, "date1904")
		b.Since1904 = b.Since1904 || since1904 == "1" || strings.EqualFold(since1904, "true")
	case "sheet":
		if len(b.Sheets) == mostSheets {
			return message.Errorf("it has more than %d sheets", mostSheets)
		}
		state := attribute(tag, "state")
		b.Sheets = append(b.Sheets, Sheet{Name: attribute(tag, "name"), Hidden: state != "" && state != "visible", relation: attribute(tag, "id")})
	}
	return nil
}

// locateSheets counts a part once for each sheet that points to it.
func (b *Book) locateSheets(all *parts) error {
	targets := map[string]string{}
	for _, sheet := range b.Sheets {
		targets[sheet.relation] = ""
	}
	err := all.walk("xl/_rels/workbook.xml.rels", func(_ *scanner, tag xml.StartElement) error {
		id := attribute(tag, "Id")
		if _, isSheet := targets[id]; isSheet {
			targets[id] = attribute(tag, "Target")
		}
		return nil
	})
	if err != nil {
		return err
	}
	for i, sheet := range b.Sheets {
		name := targets[sheet.relation]
		if !path.IsAbs(name) {
			name = "xl/" + name
		}
		if b.Sheets[i].part, err = all.take(name); err != nil {
			return err
		}
	}
	return nil
}

// parts are a workbook's files, with the bytes that may still be unpacked.
type parts struct {
	byName map[string]*zip.File
	room   uint64
}

// partKey evens out how writers spell a part's name.
func partKey(name string) string {
	return path.Clean("/" + strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

// take returns nil for an absent part. The zip reader refuses a part that outgrows its stated size.
func (p *parts) take(name string) (*zip.File, error) {
	file := p.byName[partKey(name)]
	if file == nil {
		return nil, nil
	}
	if file.UncompressedSize64 > p.room {
		return nil, ErrTooLarge
	}
	p.room -= file.UncompressedSize64
	return file, nil
}

// walk gives visit each start tag of a part. An absent part has none.
func (p *parts) walk(name string, visit func(*scanner, xml.StartElement) error) error {
	file, err := p.take(name)
	if file == nil {
		return err
	}
	s, err := newScanner(file)
	if err != nil {
		return err
	}
	for {
		s.startStretch()
		token, err := s.RawToken()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if tag, isStart := token.(xml.StartElement); isStart {
			err = visit(s, tag)
		}
		if err != nil {
			return err
		}
	}
}
