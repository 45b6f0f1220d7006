package spelling_test

import (
	"testing"

	"rakhunok/internal/text/spelling"
)

func TestAQueryFindsANameHoweverItIsTyped(t *testing.T) {
	const name, code = "ТОВ «Мʼясокомбінат Київський» № 7", "62Z0000000001534"
	for typed, want := range map[string]bool{
		"м'ясокомбінат": true, "М’ясокомбінат": true, "мясокомбінат": true, "М`ясо": true, `тов "мʼясокомбінат київський"`: true,
		"київський тов": true, "TOB": true, "Киі\u0308вськии\u0306": true, "№7": true, "7": true, "1534": true, "62z 0000": true,
		"15 34": true, "тов 15": false, "15": false, "молокозавод": false, "тов львівський": false,
	} {
		if got := spelling.Read(typed).Finds(name, code); got != want {
			t.Errorf("%q: found is %t", typed, got)
		}
	}
}

func TestEitherGIsFound(t *testing.T) {
	if !spelling.Read("грунт").Finds("ТОВ «Ґрунт»", "") {
		t.Error("«грунт» does not find «Ґрунт»")
	}
}
