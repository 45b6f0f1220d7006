package table

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"rakhunok/fetch"
	"rakhunok/internal/text/message"
)

const (
	firstBlockBytes = 16 << 10
	blockBytes      = 256 << 10
	maxRowBytes     = 1 << 20
)

var (
	errLongRow = message.Errorf("a row is longer than %d bytes; look for a quote that is never closed", maxRowBytes)
	errBinary  = message.Errorf("this is not text; save the file as CSV or .xlsx")
	errMixed   = message.Errorf("the text changes its encoding; save the whole file as UTF-8")
)

type charset int

const (
	onlyASCIISoFar charset = iota
	utf8Text
	oneByteText
)

// blocks decodes a file into strings of whole lines. Rows are cut from these, and so cost no allocation.
type blocks struct {
	file    fetch.File
	source  io.Reader
	ends    string // the characters after which a block may end
	page    codePage
	buffer  []byte
	held    int // bytes of an unfinished line at the buffer's start
	charset charset
	started bool
	ended   bool
	ahead   chan block
}

func newBlocks(file fetch.File) *blocks {
	b := &blocks{file: file, source: file.Open(), ends: "\r\n", buffer: make([]byte, firstBlockBytes)}
	head := headOf(file)
	utf16 := func(order unicode.Endianness) {
		b.source, b.charset = transform.NewReader(b.source, unicode.UTF16(order, unicode.UseBOM).NewDecoder()), utf8Text
	}
	switch {
	case bytes.HasPrefix(head, []byte("\xef\xbb\xbf")):
		b.source, b.charset = io.NewSectionReader(file.Content, 3, file.Size-3), utf8Text
	case bytes.HasPrefix(head, []byte("\xff\xfe")) || highBytes(head, 1):
		utf16(unicode.LittleEndian)
	case bytes.HasPrefix(head, []byte("\xfe\xff")) || highBytes(head, 0):
		utf16(unicode.BigEndian)
	}
	return b
}

// newMarkupBlocks also takes a page that is all on one line.
func newMarkupBlocks(file fetch.File) *blocks {
	b := newBlocks(file)
	b.ends += ">"
	return b
}

func headOf(file fetch.File) []byte {
	head := make([]byte, 512)
	n, _ := file.Content.ReadAt(head, 0) // a failure comes back on the first real read
	return head[:n]
}

// highBytes reports whether most of every other byte is what Latin and Cyrillic have in UTF-16.
func highBytes(head []byte, first int) bool {
	count := 0
	for i := first; i < len(head); i += 2 {
		if head[i] == 0 || head[i] == 4 {
			count++
		}
	}
	return count > len(head)/3
}

type block struct {
	text  string
	plain bool // it has no quote, and no line that ends in a CR alone
	err   error
}

func isPlain(text string) bool {
	if strings.Contains(text, `"`) {
		return false
	}
	returns := strings.Count(text, "\r")
	return returns == 0 || returns == strings.Count(text, "\r\n")
}

// next returns more whole lines, or io.EOF.
func (b *blocks) next() (string, error) {
	now := b.nextBlock()
	return now.text, now.err
}

// nextBlock has another core decode the block after, once it is well into a large file.
func (b *blocks) nextBlock() block {
	var now block
	if b.ahead != nil {
		now = <-b.ahead
	} else {
		now = b.readBlock()
	}
	b.ahead = nil
	if now.err == nil && len(b.buffer) >= blockBytes {
		ahead := make(chan block, 1) // with room, so that nothing is left waiting if the reader stops here
		b.ahead = ahead
		go func() { ahead <- b.readBlock() }()
	}
	return now
}

func (b *blocks) readBlock() block {
	text, err := b.read()
	return block{text: text, plain: isPlain(text), err: err}
}

func (b *blocks) read() (string, error) {
	for !b.ended {
		if b.started && len(b.buffer) < blockBytes || b.held == len(b.buffer) {
			if b.held >= maxRowBytes {
				return "", errLongRow
			}
			b.buffer = append(b.buffer, make([]byte, len(b.buffer))...)
		}
		b.started = true
		n, err := io.ReadFull(b.source, b.buffer[b.held:])
		filled := b.buffer[:b.held+n]
		end := len(filled)
		b.ended = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
		if !b.ended {
			if err != nil {
				return "", err
			}
			// A final CR waits for the LF that may follow it.
			end = bytes.LastIndexAny(bytes.TrimSuffix(filled, []byte("\r")), b.ends) + 1
		}
		text, err := b.decode(filled[:end])
		b.held = copy(b.buffer, filled[end:])
		if text != "" || err != nil {
			return text, err
		}
	}
	return "", io.EOF
}

func (b *blocks) decode(raw []byte) (string, error) {
	if b.ended {
		raw = bytes.TrimRight(raw, "\x00\x1a") // padding, and the end mark of DOS
	}
	if bytes.IndexByte(raw, 0) >= 0 {
		return "", errBinary
	}
	switch {
	case ascii(raw):
		return string(raw), nil
	case b.charset != oneByteText && utf8.Valid(raw):
		b.charset = utf8Text
		return string(raw), nil
	case b.charset == utf8Text || hasUTF8Word(raw):
		return "", errMixed
	}
	if b.charset != oneByteText {
		b.charset, b.page = oneByteText, codePageOf(b.file, raw)
	}
	return b.page.decode(raw), nil
}

func ascii(raw []byte) bool {
	var all uint64
	for ; len(raw) >= 8; raw = raw[8:] {
		all |= binary.LittleEndian.Uint64(raw)
	}
	for _, c := range raw {
		all |= uint64(c)
	}
	return all&0x8080808080808080 == 0
}

// hasUTF8Word looks for three Cyrillic letters in a row, which Windows-1251 text never spells by chance.
func hasUTF8Word(raw []byte) bool {
	run := 0
	for i := 0; i+1 < len(raw) && run < 3; i++ {
		if raw[i]&0xfe == 0xd0 && raw[i+1]&0xc0 == 0x80 {
			run, i = run+1, i+1
		} else {
			run = 0
		}
	}
	return run == 3
}

// Text returns a file of at most limit bytes as UTF-8.
func Text(file fetch.File, limit int64) (string, error) {
	if file.Size > limit {
		return "", file.Refusef("the file has %d bytes and the limit for its kind is %d; split it", file.Size, limit)
	}
	const leastLineBytes = 8 // of a line with data, and each line takes its reader time
	var text bytes.Buffer
	for b, count := newBlocks(file), 0; ; {
		lines, err := b.next()
		if errors.Is(err, io.EOF) {
			return text.String(), nil
		}
		count += max(strings.Count(lines, "\n"), strings.Count(lines, "\r"))
		if count > maxIdleRows+(text.Len()+len(lines))/leastLineBytes {
			err = errIdleRows
		}
		if err != nil {
			return "", file.Refusef("%s", err)
		}
		text.WriteString(lines)
	}
}

// Beginning returns the start of a file as UTF-8, or "" when it is not text.
func Beginning(file fetch.File) string {
	text, _ := newBlocks(file).next()
	return text
}
