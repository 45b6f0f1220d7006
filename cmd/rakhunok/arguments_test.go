package main

import (
	"os"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/sample"
)

func TestAPathInWindows1251IsOpenedAndShownLegibly(t *testing.T) {
	t.Parallel()
	inCodePage := func(text string) string { return Must(charmap.Windows1251.NewEncoder().String(text))(t) }
	EachDatabase(t, func(t *testing.T, url string) {
		i := install(t, url, sample.Config(Month("2025-03")))
		moved := i.dir + inCodePage("тека")
		if err := os.Rename(i.dir, moved); err != nil {
			t.Skip("this file system takes only UTF-8:", err)
		}
		i.dir = moved
		NoError(t, os.Mkdir(i.path("вхідні"), 0o750))
		path := i.write("вхідні/"+inCodePage("тарифи.csv"), "name,from,value\ntransmission,2025-03-01,700\n")
		Contains(t, i.run("import", "rates", path), "тека/вхідні/тарифи.csv: 1 rate")
		Contains(t, decode[[]journal.Import](t, i.run("imports", "--json"))[0].File, "тека/вхідні/тарифи.csv")

		for _, args := range [][]string{{"import", "rates", path + "x"}, {"import", "meters", path}, {"parallel", path}} {
			_, refusal := i.exits(exitFailed, args...)
			Contains(t, refusal, "вхідні/тарифи.csv")
			Equal(t, "legible", utf8.ValidString(refusal), "true")
		}
		out := i.path(inCodePage("реєстр.xlsx"))
		Contains(t, i.run("register", "--month", "2025-03", "--out", out), "реєстр.xlsx")
		Must(os.Stat(out))(t)
	})
}
