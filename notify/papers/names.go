package papers

import (
	"strings"
	"unicode"
)

// SafeName turns any text, such as a contract's number, into part of a file name.
func SafeName(text string) string {
	return strings.Trim(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, text), "-")
}

// MediaType returns the type of our files by their extension.
func MediaType(extension string) string {
	if extension == ".xlsx" {
		return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	}
	return "application/pdf"
}
