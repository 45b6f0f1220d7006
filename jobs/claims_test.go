package jobs_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/sample"
	. "rakhunok/internal/testenv"
	"rakhunok/jobs"
)

func TestSanctionsInvoicesFromACheckpointEqualAFullReplay(t *testing.T) {
	t.Parallel()
	claims := func(replay bool) (all []string) {
		w := newWorld(t, "", "guard: {factor: 0}\n")
		w.fixed(3)
		for month := Month("2025-04"); month <= Month("2025-10"); month++ {
			// 1 pays late every month and 2 never pays. 3 owes so little that some months get no invoice.
			w.meter(month.String(), 10_000, 10_000, 60)
			day := (month + 1).Day(12)
			w.run(jobs.Settle, day.String())
			if replay { // any edit of an offer voids the checkpoints
				w.editOffer("all-in", "\nfinal:", fmt.Sprintf("\n# %s\nfinal:", month))
			}
			w.run(jobs.Penalties, day.String())
			w.at((day + 15).String() + " 10:00")
			w.pay((day + 15).String(), "60000", 1, "за електроенергію", sample.EnergyIBAN)
			w.pay((day + 15).String(), "360", 3, "за електроенергію", sample.EnergyIBAN)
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
	Equal(t, "invoices", len(resumed), "14")
	Equal(t, "claims", resumed, fmt.Sprint(claims(true)))
}
