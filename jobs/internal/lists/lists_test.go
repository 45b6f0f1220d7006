package lists_test

import (
	"encoding/json"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs/internal/lists"
)

func TestGroupsAndKeysKeepTheOrderOfTheirItems(t *testing.T) {
	words, length := []string{"bb", "a", "cc", "d"}, func(word string) int { return len(word) }
	Equal(t, "groups", lists.GroupBy(words, length), "map[1:[a d] 2:[bb cc]]")
	Equal(t, "keys", lists.Distinct(words, length), "[2 1]")
	Equal(t, "no items in JSON", string(Must(json.Marshal(lists.OrEmpty[int](nil)))(t)), "[]")
}
