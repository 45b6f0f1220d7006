package send

import (
	"bytes"
	"encoding/base64"
	"fmt"
	netmail "net/mail"
	"path"
	"slices"
	"strings"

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

// compose returns an envelope as the bytes of an email.
func compose(from From, e Envelope) ([]byte, error) {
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
func withFiles(email []byte, files []papers.File) []byte {
	const lineBytes, lineLength = 57, 78
	mark := []byte("\r\n\r\n" + base64.StdEncoding.EncodeToString([]byte(standIn)) + "\r\n")
	pieces, size := bytes.Split(email, mark), len(email)
	for _, file := range files {
		size += ((len(file.Shared)+len(file.Own))/lineBytes + 1) * lineLength
	}
	first := len(pieces) - len(files)
	whole := append(make([]byte, 0, size), bytes.Join(pieces[:first], mark)...)
	for i, file := range files {
		whole = append(whole, "\r\n\r\n"...)
		for line := range slices.Chunk(file.Bytes(), lineBytes) {
			whole = append(base64.StdEncoding.AppendEncode(whole, line), "\r\n"...)
		}
		whole = append(whole, pieces[first+i]...)
	}
	return whole
}
