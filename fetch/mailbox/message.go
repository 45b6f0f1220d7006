package mailbox

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime"
	netmail "net/mail"
	"path"
	"slices"
	"strings"

	"github.com/emersion/go-message"
	"github.com/emersion/go-message/mail"
	"golang.org/x/text/encoding/htmlindex"

	"rakhunok/fetch"
)

const mostParts = 1000

// Signatures, logos and letters come along with data, and are none.
var notData = []string{".png", ".jpg", ".jpeg", ".gif", ".pdf", ".doc", ".docx", ".p7s", ".sig", ".asc", ".vcf", ".ics", ".htm", ".html"}

// Message is what an email brings.
type Message struct {
	From string // in small letters
	// Forged is set when the receiving server found that the sender's domain disowns the message.
	Forged bool
	Files  []fetch.File // attachments, and a макет that stands in the text itself
}

// Parse reads an email. Files keep their bytes: the table reader finds their encoding.
func Parse(raw []byte) (Message, error) {
	reader, err := mail.CreateReader(bytes.NewReader(raw))
	if err != nil && !message.IsUnknownCharset(err) {
		return Message{}, fmt.Errorf("it is not an email: %w", err)
	}
	var m Message
	from, err := (&netmail.AddressParser{WordDecoder: wordDecoder}).ParseList(reader.Header.Get("From"))
	if err != nil || len(from) != 1 || len(reader.Header.Values("From")) != 1 {
		return m, errors.New("it does not name exactly one sender")
	}
	m.From = strings.ToLower(from[0].Address)
	m.Forged = strings.Contains(strings.ToLower(strings.Join(reader.Header.Values("Authentication-Results"), " ")), "dmarc=fail")
	for range mostParts {
		part, err := reader.NextPart()
		if errors.Is(err, io.EOF) {
			return m, nil
		}
		var content []byte
		if part != nil && (err == nil || message.IsUnknownCharset(err)) {
			content, err = io.ReadAll(part.Body)
		}
		if err != nil {
			return m, fmt.Errorf("it is damaged or cut short: %w", err)
		}
		switch name := nameOf(part.Header); {
		case name != "" && !slices.Contains(notData, strings.ToLower(path.Ext(name))):
			m.Files = append(m.Files, fetch.FileOf(name, content))
		case name == "" && bytes.HasPrefix(bytes.TrimSpace(content), []byte("((//")):
			if end := bytes.LastIndex(content, []byte("=))")); end >= 0 { // a signature may follow
				content = content[:end+3]
			}
			m.Files = append(m.Files, fetch.FileOf("text.txt", content))
		}
	}
	return m, fmt.Errorf("it has more than %d parts", mostParts)
}

var wordDecoder = &mime.WordDecoder{CharsetReader: func(charset string, input io.Reader) (io.Reader, error) {
	if encoding, err := htmlindex.Get(charset); err == nil {
		return encoding.NewDecoder().Reader(input), nil
	}
	return input, nil // only a name is at stake
}}

func nameOf(header mail.PartHeader) string {
	disposition, parameters, _ := mime.ParseMediaType(header.Get("Content-Disposition"))
	_, typeParameters, _ := mime.ParseMediaType(header.Get("Content-Type"))
	name := cmp.Or(parameters["filename"], typeParameters["name"])
	if decoded, err := wordDecoder.DecodeHeader(name); err == nil {
		name = decoded
	}
	if name == "" && disposition == "attachment" {
		return "attachment"
	}
	return strings.ToValidUTF8(name, "?")
}
