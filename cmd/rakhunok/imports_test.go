package main

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	old "rakhunok/internal/dev/oldfiles"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestEachSampleImportsAsItIsAndCanBeShownAndUndone(t *testing.T) {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-03")))
	i.run("samples")
	Contains(t, i.run("samples"), "Kept ")
	for _, kind := range jobs.ImportKinds() {
		result := decode[[]jobs.Imported](t, i.run("import", string(kind), i.path("samples/"+string(kind)+".xlsx"), "--json"))[0]
		Equal(t, string(kind), fmt.Sprint(result.New > 0, result.Warnings), `true [sheet "Інструкція" is a guide and was left out; rename it if it holds data]`)
	}
	month := decode[[]jobs.ContractView](t, i.run("contracts", "--json"))[0].Term.From.Month()
	Contains(t, i.run("readings", string(sample.EIC(1)), "--month", month.String()), "import 7, ", month.String()+"-01    300.000")
	Contains(t, i.run("rates", "--date", month.Last().String()), "distribution:зразок:2", "2000  UAH/MWh", "import 3, ")
	Contains(t, i.run("forecast", "--contract", "зразок-1", "--month", (month+3).String()), "a declaration  9000.000  import 8, ", "Total")

	_, refusal := i.exits(exitFailed, "imports", "undo", "1", "--reason", "a trial")
	Contains(t, refusal, "import 1 cannot be undone")
	i.exits(exitWrongCall, "imports", "undo", "0", "--reason", "a trial")
	for id := len(jobs.ImportKinds()); id > 0; id-- {
		Contains(t, i.run("imports", "undo", fmt.Sprint(id), "--reason", "a trial"), "taken back")
	}
	Contains(t, i.run("contracts"), "No contracts.")
	Equal(t, "history", decode[[]journal.Import](t, i.run("imports", "--json"))[0].UndoReason, "a trial")
	Contains(t, i.run("verify"), ": 0 faults")
}

func TestTheSamplesForPublicBuyersImportAsTheyAre(t *testing.T) {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-03")))
	i.run("samples")
	for _, file := range [][2]string{{"contracts", "contracts"}, {"points", "points"}, {"meters", "readings"}, {"contracts", "tendered-contracts"}, {"contracts", "next-contracts"}} {
		result := decode[[]jobs.Imported](t, i.run("import", file[0], i.path("samples/"+file[1]+".xlsx"), "--json"))[0]
		Equal(t, file[1], fmt.Sprint(result.New > 0, len(result.Warnings), result.Alerts), "true 1 []")
	}
	i.run("import", "rates", i.write("rates.csv", "name,from,to,value\ntransmission,2025-01,2199-12,700\n"))
	Contains(t, i.run("reports", "limits"), "ЗРАЗОК-3", "890000.00", "ЗРАЗОК-4", "950000.00")
	Contains(t, i.run("documents", "expected", "--file", i.path("samples/expected-volumes.xlsx"), "--reason", "листи", "--dry-run"), "ЗРАЗОК-2", "2500.000", "nothing is kept")
}

func TestThePrintedLayoutReadsTheFileOnceItIsCompleted(t *testing.T) {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-03")))
	table := i.write("bank.dbf", string(old.DBF(charmap.CodePage866, "DT:D8;OKPOCOR:C14;DK:N1;SUMMA:N12;TXT:C40\n20250304;99000028;1;125050;Оплата\n20250304;99000028;2;100;Оренда")))
	_, refusal := i.exits(exitFailed, "import", "payments", table)
	printed := refusal[strings.Index(refusal, "layouts:"):strings.Index(refusal, "rakhunok: nothing")]
	completed := strings.NewReplacer("<its heading>", "TXT", "<hryvnias or kopecks>", "kopecks", "incoming: <its value>", "incoming: 1", "outgoing: <its value>", "outgoing: 2").Replace(printed)
	i.write("config.yaml", i.read("config.yaml")+completed)
	Contains(t, i.run("import", "payments", table, "--layout", "mine", "--dry-run"), "1 new", "1250.50 UAH in the new ones", "nothing was kept")
	Contains(t, i.run("imports"), "Nothing has been imported.")
	for flags, want := range map[string]string{"meters --layout mine": "is for payments, not meters", "payments --layout mien": `did you mean "mine"?`, "payments --unit kwh": "for meter data"} {
		_, refusal := i.exits(exitWrongCall, append(append([]string{"import"}, strings.Fields(flags)...), table)...)
		Contains(t, refusal, want)
	}
}

func TestADroppedColumnIsTheLastThingSaid(t *testing.T) {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-03")))
	out, errOut := i.exits(exitDone, "import", "rates", i.write("r.csv", "name;from;value;Знижка\ntransmission;01.03.2025;700;5"))
	Contains(t, out, `WARNING: column "Знижка" is not used`)
	Contains(t, errOut, "has 1 WARNING that may bear on money; `rakhunok imports undo 1")
}
