package outdated_test

import (
	"fmt"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/outdated"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

// waiting reconsiders the unsent documents, and returns those that wait for a person.
func waiting(t *testing.T, site *worktest.Site) string {
	Must(outdated.Reconsider(t.Context(), site.Env))(t)
	all := Must(work.Read(t.Context(), site.Env.Store, func(tx *sql.Tx) ([]delivery.Outdated, error) { return delivery.ListOutdated(tx) }))(t)
	return worktest.Rows(all, func(o delivery.Outdated) []any { return []any{o.Number} })
}

func TestAnUnsentDocumentWaitsWhileItsInputsWouldGiveAnother(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	meters := "eic,month,kwh\n" + string(sample.EIC(1)) + ",2025-04,"
	for _, c := range []struct {
		kind       intake.ImportKind
		file, want string
	}{
		{"meters", meters + "1100", "2025-000001"},
		{"meters", meters + "1000", ""},
		{"contracts", "contract,name\n1,ТОВ Бета", "2025-000001"},
		{"contracts", "contract,name\n1,ТОВ 1", ""},
		{"contracts", "contract,edrpou\n1," + string(sample.TaxCode(9)), ""}, // that counts only after an undo
		{"rates", "name,from,to,value\ntransmission,2025-04-01,2025-04-30,700", "2025-000001"},
	} {
		site.Load(c.kind, c.file+"\n")
		Equal(t, c.file, waiting(t, site), c.want)
	}
}

func TestAnApprovedCorrectionLetsItsInvoiceGo(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	site.Meter(1, 1100)
	site.Settle("2025-05-13")
	Equal(t, "before", waiting(t, site), "2025-000001")
	site.Approve("1")
	site.Settle("2025-05-13")
	Equal(t, "after", waiting(t, site), "")
}

func TestAnAutomaticCorrectionIsNoDecision(t *testing.T) {
	site := worktest.New(t, "corrections: {automatic: true}\n")
	site.SettleApril()
	site.Meter(1, 1100)
	Equal(t, "issued", worktest.Charges(site.Settle("2025-05-13")), "1 correction 600.00")
	Equal(t, "it waits", waiting(t, site), "2025-000001")
	Must(delivery.SendOutdated(t.Context(), site.Env, Number("2025-000001"), "a correction follows"))(t)
	Equal(t, "until a person sends it", waiting(t, site), "")
}

func TestALateStatementOutdatesASanctionsInvoiceAlone(t *testing.T) {
	site := worktest.New(t, "")
	site.SettleApril()
	site.Run("2025-06-12", joblist.Penalties, sanctions.Accrue)
	site.Load("payments", fmt.Sprintf("date,amount,edrpou,purpose\n2025-05-25,6000,%s,за електроенергію\n", sample.TaxCode(1)))
	Equal(t, "waiting", waiting(t, site), "2025-000002")
}

func TestATransactionOfSeveralBatchesMissesNoDocument(t *testing.T) {
	const last = 8*work.BatchSize + 50
	site := worktest.New(t, "")
	rows := func(header string, row func(n int) string) string {
		lines := []string{header}
		for n := 3; n <= last; n++ {
			lines = append(lines, row(n))
		}
		return strings.Join(lines, "\n") + "\n"
	}
	site.Load("contracts", rows("contract,offer,name,edrpou,start,fixed_price,email", func(n int) string {
		return fmt.Sprintf("%d,fixed-price,ТОВ %[1]d,%s,2025-04-01,4313.77,c@example.com", n, sample.TaxCode(n))
	}))
	site.Load("points", rows("eic,contract,group,dso,voltage_class", func(n int) string { return fmt.Sprintf("%s,%d,B,zrazok,2", sample.EIC(n), n) }))
	site.At("2025-05-05")
	site.Load("meters", rows("eic,month,kwh", func(n int) string { return fmt.Sprintf("%s,2025-04,1000", sample.EIC(n)) }))
	site.Settle("2025-05-12")
	renamed := site.Load("contracts", rows("contract,name", func(n int) string { return fmt.Sprintf("%d,ПП %[1]d", n) }))
	Equal(t, "outdated", len(renamed.Outdated), fmt.Sprint(last-2))
}
