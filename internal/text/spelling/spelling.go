// Package spelling compares names as people type them.
package spelling

import (
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"rakhunok/billing"
)

// marks are the quotes, the apostrophes and the number sign, which everyone types in a way of their own.
const marks = "\"«»„“”'’ʼ‘`´№"

// Key is the same for texts that differ only in case, spaces, marks, or Latin letters for their Cyrillic twins.
func Key(text string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(marks, r) {
			return -1
		}
		return r
	}, billing.Fold(norm.NFC.String(text)))
}

// Query is the keys of the words that someone looks for.
type Query []string

// Read splits a typed text into its words.
func Read(text string) (q Query) {
	for word := range strings.FieldsSeq(text) {
		if key := Key(word); key != "" {
			q = append(q, key)
		}
	}
	return q
}

// Is reports whether the query is the whole of a text.
func (q Query) Is(text string) bool { return strings.Join(q, "") == Key(text) }

// IsShortNumber reports whether the query is a few digits, which by chance are a part of most codes.
func (q Query) IsShortNumber() bool {
	const fewestOfACode = 4
	whole := strings.Join(q, "")
	return len(whole) < fewestOfACode && strings.Trim(whole, "0123456789") == ""
}

// Finds reports whether each word is in a name or a code. A short number is not looked for in the code.
func (q Query) Finds(name, code string) bool {
	if !q.IsShortNumber() {
		name += "|" + code
	}
	key := Key(name)
	return !slices.ContainsFunc(q, func(word string) bool { return !strings.Contains(key, word) })
}
