package frozen_test

import (
	"encoding/json"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/frozen"
)

func TestAListIsAnArrayInJSONAndComparesByItsItems(t *testing.T) {
	type held struct {
		Points frozen.List[string] `json:"points,omitempty"`
	}
	Equal(t, "empty", string(Must(json.Marshal(held{frozen.Of([]string{})}))(t)), "{}")
	one := held{frozen.Of([]string{"a", `"b"`})}
	Equal(t, "written", string(Must(json.Marshal(one))(t)), `{"points":["a","\"b\""]}`)
	var read held
	NoError(t, json.Unmarshal([]byte(`{"points": [ "a", "\"b\"" ]}`), &read))
	Equal(t, "equal", read == one, "true")
	Equal(t, "items", read.Points.Items(), `[a "b"]`)
}
