package jobs_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestSanctionsInvoicesFromACheckpointEqualAFullReplay(t *testing.T) {
	t.Parallel()
	const contracts = 16
	claims := func(replay bool) (all []string) {
		w, random := newWorld(t, "", "guard: {factor: 0}\n"), rand.New(rand.NewPCG(2025, 7))
		w.fixed(contracts)
		for month := Month("2025-04"); month <= Month("2025-12"); month++ {
			// Some owe so little that a late payment gets no invoice of its own.
			kwh := make([]int, contracts)
			for i := range kwh {
				kwh[i] = []int{10_000, 10_000, 60}[random.IntN(3)]
			}
			w.meter(month.String(), kwh...)
			day := (month + 1).Day(12)
			w.run(jobs.Settle, day.String())
			if replay { // any edit of an offer voids the checkpoints
				w.editOffer("all-in", "\nfinal:", fmt.Sprintf("\n# %s\nfinal:", month))
			}
			w.run(jobs.Penalties, day.String())
			w.at((day + 25).String() + " 10:00")
			// 1 never pays. The others mostly pay on time, and else in the same month or in the next.
			payments := "date,amount,edrpou,purpose\n"
			for n := 2; n <= contracts; n++ {
				paid := day + []billing.Date{0, 0, 0, 15, 25}[random.IntN(5)]
				payments += fmt.Sprintf("%s,%d,%s,за електроенергію\n", paid, 6*kwh[n-1], sample.TaxCode(n))
			}
			w.load("payments", payments)
		}
		w.verify()
		for _, doc := range w.documents() {
			if doc.Kind == billing.Sanctions {
				claim := Must(w.Explain(t.Context(), doc.Number))(t).Claim
				all = append(all, string(Must(json.Marshal(claim))(t)))
			}
		}
		return all
	}
	resumed := claims(false)
	Equal(t, "invoices", len(resumed), "57")
	Equal(t, "claims", resumed, fmt.Sprint(claims(true)))
}
