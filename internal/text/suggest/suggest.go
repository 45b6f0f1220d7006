// Package suggest finds the valid name that a mistyped one was meant to be.
package suggest

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"rakhunok/internal/text/message"
)

// Hint returns a question naming the nearest of valid, if it is a slip of the hand away. Otherwise it lists them
// all, since a far one would be followed as readily as a near one. It returns "" when valid is empty.
func Hint(word string, valid []string) message.Text {
	if len(valid) == 0 {
		return message.Text{}
	}
	distance := func(name string) int {
		return levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(name))
	}
	valid = slices.Compact(slices.Sorted(slices.Values(valid)))
	nearest := slices.MinFunc(valid, func(a, b string) int { return distance(a) - distance(b) })
	// Two letters that have changed places count as two edits.
	if length := max(len([]rune(word)), len([]rune(nearest))); distance(nearest) <= min(length/2, max(2, length/4)) {
		return message.New("did you mean %q?", nearest)
	}
	return message.New("the choices are %s", message.Terms(valid, ", "))
}
