package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

// portfolio installs enough contracts that closing April takes several transactions.
func portfolio(t *testing.T, url string) *installation {
	const count = 4100
	contracts, points, meters := []byte("contract,offer,name,edrpou,start,email\n"), []byte("eic,contract,group,dso,voltage_class\n"), []byte("eic,month,kwh\n")
	for n := 1; n <= count; n++ {
		contracts = fmt.Appendf(contracts, "%d,fixed-price,ТОВ %[1]d,%s,2025-04-01,c%[1]d@example.com\n", n, sample.TaxCode(n))
		points = fmt.Appendf(points, "%s,%d,B,zrazok,2\n", sample.EIC(n), n)
		meters = fmt.Appendf(meters, "%s,2025-04,%d\n", sample.EIC(n), 1000+n)
	}
	i := install(t, url, sample.Config(Month("2025-04")))
	i.load("contracts", string(contracts))
	i.load("points", string(points))
	i.load("meters", string(meters))
	return i
}

// withoutNumbers lists the documents apart from their numbers, which follow whichever process won.
func withoutNumbers(docs []billing.Summary) (lines []string) {
	for _, doc := range docs {
		doc.Number = billing.Number{}
		lines = append(lines, fmt.Sprint(doc))
	}
	slices.Sort(lines)
	return lines
}

func TestACloseThatIsKilledAndRacedEndsLikeACleanOne(t *testing.T) {
	t.Parallel()
	settle := []string{"run", "settle", "--date", "2025-05-12"}
	clean := portfolio(t, "")
	started := time.Now()
	clean.run(settle...)
	length, want := time.Since(started), withoutNumbers(clean.documents())
	Equal(t, "documents of a clean run", len(want), "4100")

	EachDatabase(t, func(t *testing.T, url string) {
		i, random, killed := portfolio(t, url), rand.New(rand.NewPCG(2025, 512)), 0
		for round := range 12 {
			first, second := i.command(settle...), i.command(settle...)
			NoError(t, first.Start())
			NoError(t, second.Start())
			// Early rounds die soon, so that later ones still find work.
			for _, process := range []*struct{ kill, wait func() error }{{first.Process.Kill, first.Wait}, {second.Process.Kill, second.Wait}} {
				time.Sleep(time.Duration(random.Int64N(int64(length) * int64(round+1) / 20)))
				_ = process.kill() // it may have finished
				if err := process.wait(); err != nil {
					Equal(t, "how it ended", err, "signal: killed")
					killed++
				}
			}
		}
		if killed == 0 {
			t.Error("every process finished before it was killed")
		}
		i.run(settle...)
		if got := withoutNumbers(i.documents()); !slices.Equal(got, want) {
			t.Errorf("%d documents differ from a clean run's %d", len(got), len(want))
		}
		Contains(t, i.run("verify"), "4100 documents", ": 0 faults")
		Equal(t, "queued emails", len(decode[[]struct{}](t, i.run("notices", "--json"))), "4100")
	})
}
