package message_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/text/message"
)

func TestAValuesTypeGivesItsKind(t *testing.T) {
	text := message.New("%s %s %s %s %d %s %s %q", "energy", billing.EnergyAccount, billing.ContractID("energy"), Date("2025-04-01"), 7, message.Count(2, "entry"), io.EOF, []byte("x"))
	Equal(t, "English", text, `energy energy energy 2025-04-01 7 2 entries EOF "x"`)
	var kinds []string
	for _, value := range text.Values {
		kinds = append(kinds, string(value.Kind)+":"+value.English)
	}
	Equal(t, "kinds", kinds, "[:energy word:energy :energy figure:2025-04-01 figure:7 sentence:2 entries :EOF :x]")
}

func TestAnErrorKeepsItsMessageThroughOthersWrappers(t *testing.T) {
	ours := message.Errorf("row %d: %w", 3, io.EOF)
	err := errors.Join(fmt.Errorf("open: %w", ours), ours)
	lines := message.Of(err).Lines()
	Equal(t, "lines", lines, "[open: row 3: EOF row 3: EOF]")
	Equal(t, "formats", lines[0].Values[1].Format+" | "+lines[1].Format, "row %d: %w | row %d: %w")
	Equal(t, "it wraps", errors.Is(err, io.EOF), "true")
}

func TestOnlyTheMessageThatWroteAStringStandsForIt(t *testing.T) {
	text := message.New("point %s", "A")
	var said message.Said
	said.Add(text)
	for english, want := range map[string]message.Kind{"point A": message.Sentence, "point B": message.Former} {
		Equal(t, "kept "+english, message.Keep(text).Of(english).Kind, string(want))
		Equal(t, "said "+english, said.Of(english)[0].Kind, string(want))
	}
	Equal(t, "of an earlier release", message.Kept("").Of("point A").Kind, string(message.Former))
}

func TestABareStringInStoredJSONIsAFormerMessage(t *testing.T) {
	var texts []message.Text
	NoError(t, json.Unmarshal([]byte(`["it pays E1", {"text": "it pays E2", "kind": "sentence"}]`), &texts))
	Equal(t, "texts", fmt.Sprint(texts, " ", texts[0].Kind, " ", texts[1].Kind), "[it pays E1 it pays E2] former sentence")
}

func TestAFormGetsAFaultWithoutItsPlace(t *testing.T) {
	fault := message.At(message.Plain("a: b.csv"), "", message.At(message.New("row %d", 2), "kwh", message.New("fill it in: now")))
	column, said := fault.WithoutPlace()
	Equal(t, "parts", fmt.Sprint(fault, " | ", column, " | ", said), "a: b.csv: row 2: fill it in: now | kwh | fill it in: now")
}
