// Package legible makes text from outside fit to store and to show.
package legible

import (
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Is reports whether text is UTF-8 without a NUL, which is all that PostgreSQL takes.
func Is(text string) bool { return utf8.ValidString(text) && strings.IndexByte(text, 0) < 0 }

// Text drops NULs, and reads each byte that is not UTF-8 as Windows-1251, which it nearly always is in Ukraine.
func Text(text string) string {
	if Is(text) {
		return text
	}
	var clean strings.Builder
	for len(text) > 0 {
		letter, size := utf8.DecodeRuneInString(text)
		if letter == utf8.RuneError && size == 1 {
			letter = charmap.Windows1251.DecodeByte(text[0])
		}
		if letter != 0 {
			clean.WriteRune(letter)
		}
		text = text[size:]
	}
	return clean.String()
}
