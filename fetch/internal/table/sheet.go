package table

import (
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"rakhunok/fetch"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
)

const maxTextRunes = 1000

var (
	totalLabel = regexp.MustCompile(`(?i)^(grand total|totals?|subtotal|sum|разом|всього|усього|сума|підсумок|итого|всего)(\s*[:,(].*|\s+(за|по|for)\s.*)?$`)
	remark     = regexp.MustCompile(`^([#*].*|\pL[^;\t|]* [^;\t|]*)$`)
)

// Col is a column's place in a row, or Absent.
type Col int

// Absent is the Col of a column that the sheet lacks. Its cells read as empty.
const Absent Col = -1

// In returns the column's cell of a row, or "".
func (c Col) In(cells []string) string {
	if c < 0 || int(c) >= len(cells) {
		return ""
	}
	return cells[c]
}

// Sheet is a table being read row by row. Its readers record a fault and return false on a bad cell.
type Sheet struct {
	Name   string     // of a workbook's sheet
	Named  bool       // the header is one of the schema's Shapes
	Titles []string   // the rows above the header
	Above  [][]string // the same rows, by cell
	Header []string
	Row    int
	Cells  []string
	// KeepsCaptions makes Next stop at totals and remarks too, for a reader that accounts for every row.
	KeepsCaptions bool
	// KeepsLongRows lets a row have more cells than the header, for a reader that can mend one.
	KeepsLongRows bool

	reader     *reader
	container  container
	source     rows
	sample     [][]string
	unreadable message.Text // why the search for a header could not go on
	reopen     func() rows
	delimiter  byte
	since1904  bool
	lenient    bool
	names      []string
	headerRow  int
	dataRows   int // so far
	faults     int
	rowFaults  int // faults before this row
	marks      map[Col]fetch.DecimalMark
	order      *fetch.DateOrder
	settled    struct {
		col       Col
		mark      byte
		isDecimal bool
	}
}

// Col finds a column of the schema.
func (s *Sheet) Col(name string) Col { return Col(slices.Index(s.names, name)) }

// Names returns each column's own name, or "" for one that the schema does not know.
func (s *Sheet) Names() []string { return s.names }

// Unknown lists the columns that have a heading which the schema does not know.
func (s *Sheet) Unknown() []Col {
	var unknown []Col
	for i, name := range s.names {
		if name == "" && s.Header[i] != "" {
			unknown = append(unknown, Col(i))
		}
	}
	return unknown
}

// IsNamed reports whether a column is one of the schema's.
func (s *Sheet) IsNamed(c Col) bool { return c.In(s.names) != "" && s.names[c] != ignored }

// Claim keeps a column that the schema does not know from being reported as unread.
func (s *Sheet) Claim(c Col) {
	if s.names[c] == "" {
		s.names[c] = ignored
	}
}

// Layout returns the operator's description of the file, which is empty without one.
func (s *Sheet) Layout() layout.Layout { return s.reader.layout() }

// IsDescribed reports whether the operator's layout says what a column holds.
func (s *Sheet) IsDescribed(c Col) bool {
	return c != Absent && slices.ContainsFunc(s.Layout().Columns, func(column layout.Column) bool {
		return column.Name == s.names[c] || strings.HasPrefix(s.Header[c], column.Name+" ")
	})
}

// CellsBeyondHeader counts the row's cells past the header's, less any empty ones at its end.
func (s *Sheet) CellsBeyondHeader() int { return len(withoutBlankTail(s.Cells)) - len(s.Header) }

// MergesCells reports whether an empty cell may be one that is merged with the cell above.
func (s *Sheet) MergesCells() bool { return s.container == workbook || s.container == webPage }

// IsDatabase reports whether the sheet is a DBF table.
func (s *Sheet) IsDatabase() bool { return s.container == database }

// Delimiter returns the separator of a text file's cells, or 0.
func (s *Sheet) Delimiter() byte { return s.delimiter }

// storesValues reports whether cells hold stored values rather than typed text.
func (s *Sheet) storesValues() bool { return s.container == workbook || s.container == database }

// Next moves to the next row of data, past blank rows, totals, remarks and repeats of the header.
func (s *Sheet) Next() bool {
	for !s.reader.refusal.More {
		cells, number, err := s.source.next()
		s.Row, s.rowFaults = number, s.faults
		if number > maxRows {
			err = message.Errorf("the limit is %d rows; split the file", maxRows)
		}
		if number-s.headerRow > maxIdleRows+2*s.dataRows {
			err = errIdleRows
		}
		if err != nil {
			if fault := s.describeReadError(err); !fault.IsZero() {
				s.reader.refusal.Tell(fault)
			}
			return false
		}
		s.Cells = cells
		filled := withoutBlankTail(cells)
		switch {
		case len(filled) == 0 || s.repeatsHeader(filled):
		case holdsNoData(filled):
			if s.KeepsCaptions {
				return true
			}
			if label := firstFilled(filled); s.Named && !IsTotal(label) { // other layouts are known to have captions among their rows
				s.Warnf("%q is not a row of the table and was left out", shorten(label))
			}
		case s.Named && len(filled) > len(s.Header) && !s.KeepsLongRows:
			s.FailRowf("the row has %d cells and the header %d; put quotes around a value that holds the separator, such as a decimal comma", len(filled), len(s.Header))
		default:
			s.dataRows++
			return true
		}
	}
	return false
}

func (s *Sheet) repeatsHeader(cells []string) bool {
	return cells[len(cells)-1] == s.Header[len(s.Header)-1] && slices.Equal(cells, s.Header)
}

// HoldsNoData reports whether the row reads like a total or a remark.
func (s *Sheet) HoldsNoData() bool { return holdsNoData(withoutBlankTail(s.Cells)) }

func holdsNoData(cells []string) bool {
	label := firstFilled(cells)
	if label[0] >= '0' && label[0] <= '9' {
		return false
	}
	// A spreadsheet's error, such as #REF! or ####, is a damaged cell of a real row.
	alone := firstFilled(cells[:len(cells)-1]) == ""
	return IsTotal(label) || strings.HasPrefix(label, "# ") || alone && (label[0] == '#' || remark.MatchString(label))
}

func firstFilled(cells []string) string {
	for _, cell := range cells {
		if cell != "" {
			return cell
		}
	}
	return ""
}

// IsTotal reports whether a label heads a row or a column of totals.
func IsTotal(label string) bool { return totalLabel.MatchString(label) }

func (s *Sheet) describeReadError(err error) message.Text {
	switch {
	case errors.Is(err, io.EOF):
		return message.Text{}
	case errors.Is(err, errMixed) || errors.Is(err, errBinary): // found a block at a time
		return message.New("%s or below: %s", s.Place(), err)
	}
	return s.at(message.Of(err))
}

// Raw returns a cell as it stands. It shares memory with a whole block of the file.
func (s *Sheet) Raw(c Col) string { return c.In(s.Cells) }

// CutShort reports whether a text row ends before column c, as the last row of a broken download does.
func (s *Sheet) CutShort(c Col) bool { return s.container == delimitedText && int(c) >= len(s.Cells) }

// Text returns a cell on one line, without control characters or a spreadsheet's marks for text.
func (s *Sheet) Text(c Col) string {
	text := s.Raw(c)
	if inner, ok := strings.CutPrefix(text, `="`); ok && strings.Count(inner, `"`) == 1 && strings.HasSuffix(inner, `"`) {
		text = strings.TrimSuffix(inner, `"`)
	}
	if len(text) > 1 && text[0] == '\'' && strings.ContainsRune("0123456789+", rune(text[1])) {
		text = text[1:]
	}
	if utf8.RuneCountInString(text) > maxTextRunes {
		s.Failf(c, "a cell holds at most %d characters; shorten it", maxTextRunes)
		text = string([]rune(text)[:maxTextRunes])
	}
	return strings.Clone(strings.Join(strings.FieldsFunc(strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) {
			return -1
		}
		return r
	}, norm.NFC.String(text)), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }), " "))
}

// Required returns the Text of a cell that must not be empty.
func (s *Sheet) Required(c Col) string {
	text := s.Text(c)
	if text == "" {
		s.Failf(c, "fill it in")
	}
	return text
}

// Parse reads a cell's Text with a parser.
func Parse[T any](s *Sheet, c Col, parser func(string) (T, error)) T {
	value, err := parser(s.Text(c))
	if err != nil {
		s.Failf(c, "%s", err)
	}
	return value
}

// RowOK reports whether the row has had no fault so far.
func (s *Sheet) RowOK() bool { return s.faults == s.rowFaults }

// Failf records a fault in a cell, with its place and value.
func (s *Sheet) Failf(c Col, format string, args ...any) {
	value := message.New("is empty")
	if text := s.Raw(c); text != "" {
		value = message.New("is %q", shorten(text))
	}
	cell := message.New("%s, column %s %s", s.Place(), s.heading(c), value)
	s.fail(message.At(cell, s.heading(c), message.New(format, args...)))
}

// Doubtf is Failf for a figure that is possible but unlikely. In a confirmed file it only warns.
func (s *Sheet) Doubtf(c Col, format string, args ...any) {
	doubt := message.New(format, args...)
	if s.reader.file.Confirmed {
		s.Warnf("%s %s was accepted as confirmed: %s", message.Term(s.heading(c)), message.Number(shorten(s.Raw(c))), doubt)
		return
	}
	s.Failf(c, "%s. Correct it, or if it is right, run `rakhunok import` with --confirm", doubt)
}

// FailRowf records a fault in the row as a whole.
func (s *Sheet) FailRowf(format string, args ...any) {
	s.fail(s.at(message.New(format, args...)))
}

// WithoutFaults runs read with its faults and warnings dropped.
func (s *Sheet) WithoutFaults(read func()) {
	s.lenient = true
	read()
	s.lenient = false
}

func (s *Sheet) fail(fault message.Text) {
	if s.lenient {
		return
	}
	s.faults++
	s.reader.refusal.Tell(fault)
}

// Warnf reports something in the row that deserves a look.
func (s *Sheet) Warnf(format string, args ...any) {
	if !s.lenient {
		s.reader.file.Warnf("%s", message.At(s.RowName(), "", message.New(format, args...)))
	}
}

// Place names the file and the row.
func (s *Sheet) Place() message.Text {
	return message.At(message.Plain(s.reader.file.Name), "", s.RowName())
}

func (s *Sheet) at(fault message.Text) message.Text { return message.At(s.Place(), "", fault) }

// RowName is Place without the file.
func (s *Sheet) RowName() message.Text {
	switch {
	case s.container == workbook:
		return message.New("sheet %q, row %d", s.Name, s.Row)
	case s.container == records:
		return message.New("line %d", s.Row)
	case s.container == database && s.Row == 0:
		return message.New("the list of fields")
	case s.container == database:
		return message.New("record %d", s.Row)
	}
	return message.New("row %d", s.Row)
}

func (s *Sheet) heading(c Col) string {
	if s.Named && c >= 0 && int(c) < len(s.Header) && s.Header[c] != "" {
		return shorten(s.Header[c])
	}
	letter, _ := excelize.ColumnNumberToName(int(c) + 1)
	return letter
}

func shorten(text string) string {
	const most = 60
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
