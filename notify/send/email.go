package send

import (
	"bytes"
	"encoding/base64"
	"fmt"
	netmail "net/mail"
	"path"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/wneessen/go-mail"

	"rakhunok/notify/papers"
)

// From is who email comes from.
type From struct{ Name, Address string }

// ParseFrom takes an address with or without a name of its own.
func ParseFrom(text, name string) From {
	address, err := netmail.ParseAddress(text)
	if err != nil {
		return From{Name: name, Address: text}
	}
	if address.Name != "" {
		name = address.Name
	}
	return From{Name: name, Address: address.Address}
}

func (f From) messageID(id string) string { return id + f.Address[strings.LastIndex(f.Address, "@"):] }

// piece is a run of whole lines of an email.
type piece struct {
	lines    []byte
	isBase64 bool
}

// compose returns an envelope as an email.
func compose(from From, e Envelope) ([]piece, error) {
	m := mail.NewMsg(mail.WithNoDefaultUserAgent())
	err := m.From((&netmail.Address{Name: from.Name, Address: from.Address}).String())
	if err == nil {
		err = m.To(e.To...)
	}
	m.Subject(e.Subject)
	m.SetDateWithValue(e.Date)
	m.SetMessageIDWithValue(from.messageID(e.ID))
	m.SetGenHeader("Auto-Submitted", "auto-generated")
	m.SetBodyString(mail.TypeTextPlain, e.Text)
	if e.HTML != "" {
		m.AddAlternativeString(mail.TypeTextHTML, e.HTML)
	}
	for _, file := range e.Files {
		m.AttachReadSeeker(file.Name, strings.NewReader(standIn), mail.WithFileContentType(mail.ContentType(papers.MediaType(path.Ext(file.Name)))))
	}
	var raw bytes.Buffer
	if err == nil {
		_, err = m.WriteTo(&raw)
	}
	if err != nil {
		return nil, &Failure{Permanent, fmt.Errorf("compose the email: %w", err)}
	}
	return withFiles(raw.Bytes(), e.Files), nil
}

// standIn takes each file's place while the library lays the email out, since its own encoding costs as much as rendering the invoice.
const standIn = "a file's stand-in"

// withFiles goes by the last stand-ins, since the text before them may say anything.
func withFiles(email []byte, files []papers.File) []piece {
	mark := []byte("\r\n\r\n" + base64.StdEncoding.EncodeToString([]byte(standIn)) + "\r\n")
	texts := bytes.Split(email, mark)
	first := len(texts) - len(files)
	text := bytes.Join(texts[:first], mark)
	var pieces []piece
	for i, file := range files {
		inWholeLines := len(file.Shared) - len(file.Shared)%lineBytes
		pieces = append(pieces,
			piece{lines: slices.Concat(text, []byte("\r\n\r\n"))},
			piece{encodedOpening(file.Shared[:inWholeLines]), true},
			piece{encoded(slices.Concat(file.Shared[inWholeLines:], file.Own)), true},
		)
		text = texts[first+i]
	}
	return append(pieces, piece{lines: text})
}

const lineBytes, lineLength = 57, 78

func encoded(content []byte) []byte {
	lines := make([]byte, 0, (len(content)/lineBytes+1)*lineLength)
	for line := range slices.Chunk(content, lineBytes) {
		lines = append(base64.StdEncoding.AppendEncode(lines, line), "\r\n"...)
	}
	return lines
}

type opening struct{ content, encoded []byte }

// lastOpening spares encoding the fonts, which are most of every PDF, again and again.
var lastOpening atomic.Pointer[opening]

func encodedOpening(content []byte) []byte {
	if len(content) == 0 {
		return nil
	}
	last := lastOpening.Load()
	if last == nil || !bytes.Equal(last.content, content) {
		last = &opening{bytes.Clone(content), encoded(content)}
		lastOpening.Store(last)
	}
	return last.encoded
}
