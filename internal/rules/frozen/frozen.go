// Package frozen has a list for structs that were released as comparable, and so cannot gain a slice.
package frozen

import "encoding/json"

// List holds its items as JSON, and is that array in JSON too.
type List[Item any] string

// Of freezes items.
func Of[Item any](items []Item) List[Item] {
	if len(items) == 0 {
		return ""
	}
	encoded, _ := json.Marshal(items) // only plain data is given
	return List[Item](encoded)
}

// Items returns none for a list that cannot be read.
func (l List[Item]) Items() []Item {
	var items []Item
	if l == "" || json.Unmarshal([]byte(l), &items) != nil {
		return nil
	}
	return items
}

// MarshalJSON writes the array.
func (l List[Item]) MarshalJSON() ([]byte, error) {
	if l == "" {
		return []byte("[]"), nil
	}
	return []byte(l), nil
}

// UnmarshalJSON reads an array.
func (l *List[Item]) UnmarshalJSON(text []byte) error {
	var items []Item
	err := json.Unmarshal(text, &items)
	*l = Of(items)
	return err
}
