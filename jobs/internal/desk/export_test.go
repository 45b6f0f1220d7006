package desk

import (
	"maps"
	"slices"
)

// FormNames lets the tests be sure that they try every form.
func FormNames() (names []string) {
	for _, name := range slices.Sorted(maps.Keys(allParts().Forms)) {
		names = append(names, string(name))
	}
	return names
}
