package jobs_test

import (
	"crypto/sha256"
	"encoding/hex"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

// markAccrualsAsFormat14 has the stored accruals look like those of a release that knew no cap.
func (w *world) markAccrualsAsFormat14() {
	env := Must(work.Open(w.t.Context(), work.Options{Dir: w.dir, DatabaseURL: w.url, Now: w.now}))(w.t)
	_, rules, _ := strings.Cut(receivables.AccrualRules(env), "\n")
	NoError(w.t, env.Store.Close())
	digest := sha256.Sum256([]byte("with the general account's balance\n" + rules))
	Must(w.database().Exec(`UPDATE accruals SET rules = SUBSTR($1, 1, LENGTH(rules))`, hex.EncodeToString(digest[:])))(w.t)
}

func TestAPenaltyThatAReleaseInvoicedAboveTheCapIsAnExcess(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.editOffer("fixed-price", "nbu_rate_multiple: 2", "nbu_rate_multiple: 3")
		w.owing()
		// Twice 23.25% stands in for three times the real 15.5%: 279 UAH a day, where the cap allows 186.
		w.load("rates", "name,from,to,value\nnbu_rate,2025-05-01,2025-05-31,23.25\n")
		w.at("2025-05-21 10:00")
		w.pay("2025-05-20", "219000", 1, "", "")
		Equal(t, "five days, and 72 of interest", issued(w.run(jobs.Penalties, "2025-06-12").Issued), "2 sanctions 1 1467.00")
		w.run(jobs.Penalties, "2025-08-12")
		Must(w.database().Exec(`INSERT INTO withdrawn_rates (id) SELECT id FROM rates WHERE value = '23.25'`))(t)
		w.markAccrualsAsFormat14()

		excess := w.status().Excess
		Equal(t, "contracts", len(excess), "1")
		Equal(t, "excess", excess[0].Excess.Penalty, "465.00")
	})
}
