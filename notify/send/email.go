package send

import (
	"bytes"
	"fmt"
	netmail "net/mail"
	"path"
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
		m.AttachReadSeeker(file.Name, bytes.NewReader(file.Bytes()), mail.WithFileContentType(mail.ContentType(papers.MediaType(path.Ext(file.Name)))))
	}
	var raw bytes.Buffer
	if err == nil {
		_, err = m.WriteTo(&raw)
	}
	if err != nil {
		return nil, &Failure{Permanent, fmt.Errorf("compose the email: %w", err)}
	}
	return raw.Bytes(), nil
}
