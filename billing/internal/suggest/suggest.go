// Package suggest finds the valid name nearest to a mistyped one.
package suggest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Hint returns a question naming the nearest of valid, or "" when valid is empty.
func Hint(word string, valid []string) string {
	if len(valid) == 0 {
		return ""
	}
	distance := func(name string) int {
		return levenshtein.ComputeDistance(strings.ToLower(word), strings.ToLower(name))
	}
	nearest := slices.MinFunc(slices.Sorted(slices.Values(valid)), func(a, b string) int {
		return distance(a) - distance(b)
	})
	return fmt.Sprintf("did you mean %q?", nearest)
}
