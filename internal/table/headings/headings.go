// Package headings is the one table of the words that people put over columns, and write for rates.
// The readers, the check of layouts and docs/reference/headings.md all come from it.
package headings

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"rakhunok/billing"
)

// Column is a column by its own name and the other headings that people give it.
type Column struct {
	Name string
	// Words mean this column for sure, so a file with two of them is refused.
	Words []string
	// Fallbacks mean it only where no word does, nor an earlier fallback.
	Fallbacks []string
	// Parts mean it wherever they stand in a heading, unless one of Unless does too.
	Parts, Unless []string
	Unit          Unit
}

// Key reduces a heading to what tells it from others: its letters and digits, in one case and one alphabet.
func Key(heading string) string {
	return strings.Map(func(r rune) rune {
		if r != 'ʼ' && (unicode.IsLetter(r) || unicode.IsDigit(r)) { // that apostrophe counts as a letter
			return r
		}
		return -1
	}, billing.Fold(norm.NFC.String(heading)))
}

// HasPart reports whether a heading contains any of parts.
func HasPart(heading string, parts ...string) bool {
	key := Key(heading)
	return slices.ContainsFunc(parts, func(part string) bool { return strings.Contains(key, Key(part)) })
}

// IsOneOf reports whether text is one of words, however it is spelled.
func IsOneOf(text string, words ...string) bool {
	key := Key(text)
	return key != "" && slices.ContainsFunc(words, func(word string) bool { return Key(word) == key })
}

// Is reports whether a heading is the column's name, or one of its words or fallbacks.
func (c Column) Is(heading string) bool {
	return IsOneOf(heading, c.Name) || IsOneOf(heading, c.Words...) || IsOneOf(heading, c.Fallbacks...)
}

// HasPartIn reports whether one of the column's Parts claims a heading.
func (c Column) HasPartIn(heading string) bool {
	return len(c.Parts) > 0 && HasPart(heading, c.Parts...) && !HasPart(heading, c.Unless...) && (c.Name != "kwh" || !IsPrice(heading))
}

// or returns the column with more fallbacks, which hold in one kind of file.
func (c Column) or(fallbacks ...string) Column {
	c.Fallbacks = slices.Concat(c.Fallbacks, fallbacks)
	return c
}

// list cuts a text at each |, which keeps the tables short enough to read.
func list(lines ...string) []string { return strings.Split(strings.Join(lines, "|"), "|") }

// Find returns the column of that name, or one with nothing but the name.
func Find(columns []Column, name string) (Column, bool) {
	if i := slices.IndexFunc(columns, func(c Column) bool { return c.Name == name }); i >= 0 {
		return columns[i], true
	}
	return Column{Name: name}, false
}

// Names lists the columns' own names.
func Names(columns []Column) []string {
	names := make([]string, len(columns))
	for i, column := range columns {
		names[i] = column.Name
	}
	return names
}
