package table

import (
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"rakhunok/fetch"
	"rakhunok/internal/text/message"
)

const mostWebColumns = 1000

var (
	markupStart = regexp.MustCompile(`^\s*<[!?a-zA-Z]`)

	errOpenTable = message.Errorf("the page ends inside a table, so it is cut short; download it again")
	errWideRow   = message.Errorf("a row has more than 1,000 cells")
)

func isMarkup(file fetch.File) bool {
	text, _ := newMarkupBlocks(file).next()
	return markupStart.MatchString(text)
}

// readWebPage reads all the tables of a page as one sheet. The text between them makes rows too, such as titles.
func (r *reader) readWebPage() error {
	beginning, _ := newMarkupBlocks(r.file).next()
	if lower := strings.ToLower(beginning); strings.HasPrefix(strings.TrimSpace(lower), "<?xml") && !strings.Contains(lower, "<html") {
		return r.file.Refusef("this is XML, not a table; open it in a spreadsheet and save it as .xlsx")
	}
	r.offer(&Sheet{reader: r, container: webPage, reopen: func() rows {
		tokens := html.NewTokenizer(&blockReader{blocks: newMarkupBlocks(r.file)})
		tokens.SetMaxBuf(maxRowBytes)
		return &webRows{tokens: tokens}
	}})
	r.noTable = message.New("this is a web page without a table of this kind")
	return nil
}

// webRows cuts rows from a stream of tags, so that a large page takes no memory.
type webRows struct {
	tokens *html.Tokenizer
	number int
	tables int  // how many are open
	unseen bool // within a script, a style or the page's title

	cells  []string
	text   strings.Builder
	inCell bool
	width  int   // of the open cell
	spans  []int // for each column, how many more rows a cell above covers
	bytes  int   // of the row so far
}

func (w *webRows) next() ([]string, int, error) {
	w.number++
	w.cells, w.bytes = nil, 0
	for {
		rowEnds, err := w.take(w.tokens.Next())
		switch {
		case err != nil:
			return nil, w.number, err
		case w.bytes > maxRowBytes:
			return nil, w.number, errLongRow
		case len(w.cells) > mostWebColumns:
			return nil, w.number, errWideRow
		case !rowEnds:
			continue
		}
		w.closeCell()
		if len(w.cells) > 0 {
			for i := range w.spans {
				w.spans[i] = max(w.spans[i]-1, 0)
			}
			return w.cells, w.number, nil
		}
	}
}

// take reports whether a token ends the row. End tags may be left out, so a start tag ends one too.
func (w *webRows) take(kind html.TokenType) (rowEnds bool, err error) {
	switch kind {
	case html.ErrorToken:
		return false, w.failure()
	case html.TextToken:
		if text := w.tokens.Text(); !w.unseen {
			w.bytes += len(text)
			w.text.Write(text)
		}
		return false, nil
	case html.CommentToken, html.DoctypeToken:
		return false, nil
	}
	name, hasAttributes := w.tokens.TagName()
	opens := kind != html.EndTagToken
	switch atom.Lookup(name) {
	case atom.Table:
		w.spans = nil
		if opens {
			w.tables++
		} else {
			w.tables = max(w.tables-1, 0)
		}
		return true, nil
	case atom.Tr, atom.Caption:
		return true, nil
	case atom.Td, atom.Th:
		w.closeCell()
		if opens {
			w.openCell(hasAttributes)
		}
	case atom.Script, atom.Style, atom.Title:
		w.unseen = opens
	case atom.Br, atom.P, atom.Div, atom.H1, atom.H2, atom.H3, atom.H4:
		w.text.WriteByte(' ')
		return w.tables == 0, nil
	}
	return false, nil
}

func (w *webRows) failure() error {
	switch err := w.tokens.Err(); {
	case errors.Is(err, html.ErrBufferExceeded):
		return errLongRow
	case errors.Is(err, io.EOF) && w.tables > 0:
		return errOpenTable
	default:
		return err
	}
}

// openCell leaves empty cells under a merged one, as a workbook does.
func (w *webRows) openCell(hasAttributes bool) {
	for len(w.cells) < len(w.spans) && w.spans[len(w.cells)] > 0 {
		w.cells = append(w.cells, "")
	}
	w.inCell, w.width = true, 1
	height := 1
	for hasAttributes {
		var key, value []byte
		key, value, hasAttributes = w.tokens.TagAttr()
		count, _ := strconv.Atoi(string(value))
		switch string(key) {
		case "colspan":
			w.width = min(max(count, 1), mostWebColumns)
		case "rowspan":
			height = max(count, 1)
		}
	}
	end := len(w.cells) + w.width
	for len(w.spans) < end {
		w.spans = append(w.spans, 0)
	}
	for column := len(w.cells); column < end; column++ {
		w.spans[column] = height
	}
}

func (w *webRows) closeCell() {
	text := trim(strings.Join(strings.FieldsFunc(w.text.String(), isMarkupSpace), " "))
	w.text.Reset()
	switch {
	case w.inCell:
		w.cells = append(append(w.cells, text), make([]string, w.width-1)...)
	case text != "" && len(w.cells) == 0:
		w.cells = append(w.cells, text)
	}
	w.inCell = false
}

func isMarkupSpace(r rune) bool { return r == ' ' || r == '\t' || r == '\r' || r == '\n' }

// blockReader gives decoded blocks as a stream.
type blockReader struct {
	blocks *blocks
	rest   string
}

func (b *blockReader) Read(buffer []byte) (int, error) {
	if b.rest == "" {
		text, err := b.blocks.next()
		if err != nil {
			return 0, err
		}
		b.rest = text
	}
	n := copy(buffer, b.rest)
	b.rest = b.rest[n:]
	return n, nil
}
