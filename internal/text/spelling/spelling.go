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

// Key is the same for texts that differ only in case, spaces, marks, Ґ for Г, or Latin letters for their Cyrillic twins.
func Key(text string) string {
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune(marks, r) {
			return -1
		}
		return r
	}, strings.ReplaceAll(billing.Fold(norm.NFC.String(text)), "Ґ", "Г"))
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

// Finds reports whether each word is in a name or a code, or the whole query in the code.
// A short number is not looked for in the code, since by chance it is a part of most.
func (q Query) Finds(name, code string) bool {
	name, code = Key(name), Key(code)
	isInCode := func(word string) bool { return !isShortNumber(word) && strings.Contains(code, word) }
	lacks := func(word string) bool { return !strings.Contains(name, word) && !isInCode(word) }
	return !slices.ContainsFunc(q, lacks) || len(q) > 1 && isInCode(strings.Join(q, ""))
}

func isShortNumber(word string) bool {
	const fewestOfACode = 4
	return len(word) < fewestOfACode && strings.Trim(word, "0123456789") == ""
}
