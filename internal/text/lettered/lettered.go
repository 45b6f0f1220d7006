// Package lettered reads the IDs that are a letter and a number, such as P12.
package lettered

import (
	"strconv"
	"strings"

	"rakhunok/internal/text/message"
)

// Parse takes an ID with or without its letter. fold puts what was typed into Latin capitals.
func Parse[ID ~int](id *ID, letter string, typed []byte, fold func(string) string) error {
	number, err := strconv.ParseInt(strings.TrimPrefix(fold(string(typed)), letter), 10, 32)
	if err != nil || number < 1 {
		return message.Errorf("%q is not an ID like %s12", typed, letter)
	}
	*id = ID(number)
	return nil
}
