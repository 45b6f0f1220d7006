package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"io"

	"golang.org/x/net/html/charset"

	"rakhunok/internal/text/message"
)

// mostStretchBytes leaves 128 bytes for each cell of the widest row.
const mostStretchBytes = 2 << 20

var errDamaged = message.Errorf("it is damaged or cut short")

// scanner reads a part's XML. It takes raw tokens, for which the decoder keeps no stack of open tags.
type scanner struct {
	*xml.Decoder
	source *stretch
}

func newScanner(file *zip.File) (*scanner, error) {
	content, err := file.Open()
	if err != nil {
		return nil, err
	}
	source := &stretch{content: content, left: mostStretchBytes}
	decoder := xml.NewDecoder(source)
	decoder.CharsetReader = charset.NewReaderLabel
	return &scanner{Decoder: decoder, source: source}, nil
}

// stretch bounds the XML of one row or one string, and so the memory that it takes.
type stretch struct {
	content io.Reader
	left    int
}

func (s *stretch) Read(buffer []byte) (int, error) {
	if s.left <= 0 {
		return 0, ErrTooLarge
	}
	n, err := s.content.Read(buffer)
	s.left -= n
	return n, err
}

func (s *scanner) startStretch() { s.source.left = mostStretchBytes }

// inner returns a token within an element, where the part must not end.
func (s *scanner) inner() (xml.Token, error) {
	token, err := s.RawToken()
	if errors.Is(err, io.EOF) {
		return nil, errDamaged
	}
	return token, err
}

// finish unpacks the rest unparsed, since the zip reader verifies a part's checksum only at its end.
func (s *scanner) finish() error {
	_, err := io.Copy(io.Discard, s.source.content)
	return err
}

// appendText reads to the end of an element, and appends its value or its runs of text. It leaves out formulas and phonetic hints.
func (s *scanner) appendText(text []byte, element string) ([]byte, error) {
	inText, inHint := false, false
	for {
		token, err := s.inner()
		if err != nil {
			return nil, err
		}
		switch token := token.(type) {
		case xml.StartElement:
			name := token.Name.Local
			inHint = inHint || name == "rPh"
			inText = name == "v" || name == "t"
			if name == "is" { // it outranks a value before it
				text = text[:0]
			}
		case xml.CharData:
			if inText && !inHint {
				text = append(text, token...)
			}
		case xml.EndElement:
			if token.Name.Local == element {
				return text, nil
			}
			inHint = inHint && token.Name.Local != "rPh"
			inText = false
		}
	}
}

func attribute(tag xml.StartElement, name string) string {
	for _, attr := range tag.Attr {
		if attr.Name.Local == name {
			return attr.Value
		}
	}
	return ""
}
