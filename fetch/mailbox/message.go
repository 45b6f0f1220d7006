package mailbox

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"github.com/emersion/go-message"

	"rakhunok/fetch"
)

const (
	mostParts  = 1000
	mostLevels = 20 // of parts within parts, and of forwarding
)

// Signatures, logos and letters come along with data, and are none.
var notData = []string{".png", ".jpg", ".jpeg", ".gif", ".pdf", ".doc", ".docx", ".p7s", ".sig", ".asc", ".vcf", ".ics", ".htm", ".html"}

// dataTypes start the media types that make a part a file even when it has no name.
var dataTypes = []string{"text/csv", "application/octet-stream", "application/zip", "application/vnd.ms-excel", "application/vnd.openxmlformats-officedocument.spreadsheetml"}

// Message is what an email brings.
type Message struct {
	From string // in small letters
	// Forged is set when the receiving server found that the sender's domain disowns the message.
	Forged bool
	Files  []fetch.File // attachments, and a макет that stands in the text itself; also those of a message that it forwards
	// Digest covers the sender, the Message-ID, the date and the files. It survives a move to another server, which adds headers.
	Digest string
	// Anonymous is set without a Message-ID and a date, when the digest cannot tell a copy from the same files sent again.
	Anonymous bool
}

// Parse reads an email. Files keep their bytes: the table reader finds their encoding. Digest is set even with an error.
func Parse(raw []byte) (Message, error) {
	whole := sha256.Sum256(raw)
	m := Message{Digest: hex.EncodeToString(whole[:])}
	entity, err := message.Read(bytes.NewReader(raw))
	if err != nil && !message.IsUnknownCharset(err) {
		return m, fmt.Errorf("it is not an email: %w", err)
	}
	if m.From, err = senderOf(entity.Header); err != nil {
		return m, err
	}
	m.Forged = failsDMARC(entity.Header.Values("Authentication-Results"))
	var found contents
	if err := found.addMessage(entity, 0); err != nil {
		return m, err
	}
	id, date := entity.Header.Get("Message-Id"), entity.Header.Get("Date")
	identity := sha256.Sum256(fmt.Appendf(nil, "%q %q %q %x", m.From, id, date, found.digests))
	m.Files, m.Digest, m.Anonymous = found.files, hex.EncodeToString(identity[:]), id == "" && date == ""
	return m, nil
}

// contents gathers the files of a message and of those within it.
type contents struct {
	files   []fetch.File
	digests [][sha256.Size]byte
	parts   int
}

// body is a message's own text, in the two forms that it may come in.
type body struct{ plain, html []byte }

func (c *contents) addFile(name string, content []byte) {
	c.files = append(c.files, fetch.FileOf(name, content))
	c.digests = append(c.digests, sha256.Sum256(bytes.ReplaceAll(content, []byte("\r"), nil))) // servers store line ends differently
}

// addMessage puts the макет of its text before its attachments.
func (c *contents) addMessage(entity *message.Entity, level int) error {
	attached := contents{parts: c.parts}
	var text body
	if err := attached.addPart(entity, &text, level); err != nil {
		return err
	}
	if maket := text.maket(isReply(entity.Header)); maket != "" {
		c.addFile("text.txt", []byte(maket))
	}
	c.files, c.digests, c.parts = append(c.files, attached.files...), append(c.digests, attached.digests...), attached.parts
	return nil
}

func (c *contents) addPart(part *message.Entity, text *body, level int) error {
	if c.parts++; c.parts > mostParts || level > mostLevels {
		return fmt.Errorf("it has more than %d parts, or %d levels of them", mostParts, mostLevels)
	}
	if children := part.MultipartReader(); children != nil {
		return c.addParts(children, text, level+1)
	}
	name, media := nameOf(part.Header), firstWord(part.Header.Get("Content-Type"))
	extension := strings.ToLower(path.Ext(name))
	if media == "message/rfc822" || media == "message/global" || extension == ".eml" {
		forwarded, err := message.Read(part.Body)
		if err != nil && !message.IsUnknownCharset(err) {
			return fmt.Errorf("the message that it forwards is damaged: %w", err)
		}
		return c.addMessage(forwarded, level+1)
	}
	content, err := io.ReadAll(part.Body)
	switch {
	case err != nil:
		return cutShort(err)
	case slices.Contains(notData, extension):
	case name != "":
		c.addFile(name, content)
	case firstWord(part.Header.Get("Content-Disposition")) == "attachment" || slices.ContainsFunc(dataTypes, func(start string) bool { return strings.HasPrefix(media, start) }):
		c.addFile("attachment", content)
	case media == "text/html":
		text.html = append(text.html, content...)
	case media == "text/plain" || media == "":
		text.plain = append(append(text.plain, content...), '\n')
	}
	return nil
}

func (c *contents) addParts(parts message.MultipartReader, text *body, level int) error {
	for {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF is a message without its last boundary
			return nil
		}
		if err != nil && !message.IsUnknownCharset(err) {
			return cutShort(err)
		}
		if err := c.addPart(part, text, level); err != nil {
			return err
		}
	}
}

func cutShort(err error) error { return fmt.Errorf("it is damaged or cut short: %w", err) }
