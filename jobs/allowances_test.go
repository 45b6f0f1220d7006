package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func (w *world) limits() string {
	report := Must(w.LimitsReport(w.t.Context(), "", 0))(w.t)
	return cells(report, "limits", "contract", "allowance", "limit_uah", "billed_uah", "left_uah", "buys_kwh")
}

func extension(until, sum string) addenda.Request {
	return addenda.Request{Until: Date(until), Budget: billing.Budget{Sum: Money(sum)}, Reason: "на час закупівлі"}
}

func TestAnotherSystemsMonthsCountTowardsTheSum(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.school("")
	before := w.load("contracts", "contract,billed_before_uah,billed_before_kwh\n1,883393.65,500\n")
	w.meter("2025-08", 1000)
	Contains(t, w.wouldBill("2025-08"), "which is 0.01 beyond its limit_uah")
	w.undoImport(before)
	w.load("contracts", "contract,limit_uah\n1,20000\n")
	w.run(jobs.Settle, "2025-09-12")
	Equal(t, "at 7,423.48 a month", cells(Must(w.LimitsReport(t.Context(), "1", 0))(t), "limits", "runs_out"), "2025-10")
}

func TestAnExtensionHasAnAllowanceOfItsOwn(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.school("cumulative")
		w.load("contracts", "contract,end\n1,2025-08-31\n")
		w.signed(addenda.Request{Budget: billing.Budget{Sum: Money("500000")}, Reason: "менше коштів"})
		w.refusesDraft(extension("2025-10-31", "178163.43"), "leaves 178163.42")
		late := w.draft(extension("2025-10-31", "0"))
		Equal(t, "a fifth of the original sum", late.Budget.Sum, "178163.42")
		w.at("2025-09-01 10:00")
		Contains(t, w.record(late, billing.AmendmentSigned), "the contract ended on 2025-08-31")
		NoError(t, w.record(late, billing.AmendmentWithdrawn))

		w.at("2025-08-25 10:00")
		a := w.signed(extension("2025-10-31", "7000"))
		w.at("2025-10-05 10:00")
		w.meter("2025-08", 1000)
		w.meter("2025-09", 1000)
		Equal(t, "only the old term's month", issued(w.run(jobs.Settle, "2025-10-12").Issued), "1 final 1 7423.48")
		Contains(t, w.wouldBill("2025-09"), "423.48 beyond its limit_uah of 7000.00")
		Equal(t, "limits", w.limits(), "1 contract 500000.00 7423.48 492576.52; 1 extension 7000.00 0.00 7000.00 942.000")
		lower := w.draft(change(addenda.Lower, "2025-10-15", "5400"))
		Contains(t, PDFText(t, Must(w.AddendumPaper(t.Context(), lower.ID))(t).Bytes()), "на строк продовження договору не змінюється і становить 7 000,00")
		NoError(t, w.record(lower, billing.AmendmentWithdrawn))
		NoError(t, w.record(a, billing.AmendmentWithdrawn))
		Equal(t, "the end once it is withdrawn", Must(w.Contracts(t.Context(), "1"))(t)[0].Term.To, "2025-08-31")
		w.verify()
	})
}

func TestTheNextContractTakesThePointsAndTheLastPrice(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.school("cumulative")
		w.load("contracts", "contract,end\n1,2025-08-31\n")
		w.signed(change(addenda.Lower, "2025-08-16", "4313.77"))
		const next = "contract,follows,limit_uah\n2,1,50000\n"
		w.undoImport(w.load("contracts", next))
		Equal(t, "contracts once it is undone", len(Must(w.Contracts(t.Context(), ""))(t)), "1")
		w.load("contracts", next)
		Equal(t, "the same file again", w.load("contracts", next).Same, "1")
		c := Must(w.Contracts(t.Context(), "2"))(t)[0]
		Equal(t, "the new contract", fmt.Sprintln(c.Term, c.PriceCap, c.Budget, len(c.Points)), "2025-09-01..2025-12-31 cumulative {50000.00 0.000} 1\n")
		w.refusesDraft(extension("2025-09-30", "0"), string(sample.EIC(1)), "move its start first")

		w.at("2025-10-05 10:00")
		w.meter("2025-09", 1000)
		Equal(t, "issued", issued(w.run(jobs.Settle, "2025-10-12").Issued), "1 final 2 6000.00")
		w.verify()
	})
}
