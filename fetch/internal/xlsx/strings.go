package xlsx

import (
	"encoding/xml"
	"regexp"
	"strconv"
	"strings"
)

// escaped is how a workbook writes a character that XML cannot hold, such as _x000D_.
var escaped = regexp.MustCompile(`_x[0-9a-fA-F]{4}_`)

func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escaped.ReplaceAllStringFunc(text, func(code string) string {
		letter, _ := strconv.ParseInt(code[2:6], 16, 32) // the pattern has checked it
		return string(rune(letter))
	})
}

// sharedStrings is the table that text cells point into, kept as one string to spare memory.
type sharedStrings struct {
	text      strings.Builder
	ends      []uint32
	mostBytes int64
}

func (t *sharedStrings) readItem(s *scanner, tag xml.StartElement) error {
	const bytesPerEnd = 4
	if tag.Name.Local != "si" {
		return nil
	}
	item, err := s.appendText(nil, "si")
	if err != nil {
		return err
	}
	t.text.WriteString(unescape(string(item)))
	t.ends = append(t.ends, uint32(t.text.Len()))
	if int64(t.text.Len()+bytesPerEnd*len(t.ends)) > t.mostBytes {
		return ErrTooLarge
	}
	return nil
}

func (t *sharedStrings) at(index string) (string, error) {
	i, err := strconv.Atoi(strings.TrimSpace(index))
	switch {
	case err != nil || i < 0 || i >= len(t.ends):
		return "", errDamaged
	case i == 0:
		return t.text.String()[:t.ends[0]], nil
	}
	return t.text.String()[t.ends[i-1]:t.ends[i]], nil
}
