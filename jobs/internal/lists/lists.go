// Package lists has the few helpers for slices that the standard library lacks.
package lists

// GroupBy keeps the order of items within each group.
func GroupBy[T any, Key comparable](all []T, key func(T) Key) map[Key][]T {
	groups := make(map[Key][]T, len(all))
	for _, item := range all {
		groups[key(item)] = append(groups[key(item)], item)
	}
	return groups
}

// Distinct returns the items' keys, each once, in order.
func Distinct[T any, Key comparable](items []T, key func(T) Key) []Key {
	var keys []Key
	seen := map[Key]bool{}
	for _, item := range items {
		if k := key(item); !seen[k] {
			seen[k], keys = true, append(keys, k)
		}
	}
	return keys
}

// OrEmpty returns a copy that is never nil, so that JSON shows [] and not null.
func OrEmpty[T any](items []T) []T { return append([]T{}, items...) }
