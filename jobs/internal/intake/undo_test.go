package intake_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func TestAnUndoLeavesWhatTheOtherImportsGive(t *testing.T) {
	site := worktest.New(t, "")
	site.At("2025-05-05")
	site.Load("meters", meterFile("1000"))
	second, third := site.Load("meters", meterFile("1500")), site.Load("meters", meterFile("1200"))
	for _, step := range []struct {
		id   journal.ID
		want string
	}{{second.ID, "1200.000"}, {third.ID, "1000.000"}} {
		Must(undo(t, site, step.id))(t)
		Equal(t, fmt.Sprint("without import ", step.id), read(t, site, func(tx *sql.Tx) string { return metered(t, tx) }), step.want)
	}
	_, err := undo(t, site, third.ID)
	Contains(t, err, "already undone on 2025-05-05")
}

func TestAnUndoIsRefusedWhereALaterFactRestsOnIt(t *testing.T) {
	site := worktest.New(t, "") // imports 1 to 4 are contract 1, its point, contract 2 and its point
	site.SettleApril()
	renamed := site.Load("contracts", "contract,name\n2,ТОВ Альфа\n")
	site.Load("contracts", "contract,name\n2,ТОВ Бета\n")
	opening := site.Load("openings", "contract,date,amount\n1,2025-03-31,500\n")
	site.Load("openings", "contract,date,amount\n1,2025-03-31,600\n")
	paid := site.Pay("2025-05-13", 2, "700", "за електроенергію")
	Must(receivables.Enter(t.Context(), site.Env, billing.Entry{Kind: billing.Refund, Contract: "2", Amount: Money("700"), Reason: "asked for"}, work.Dating{}, nil))(t)
	for id, why := range map[journal.ID]string{1: "document", 2: "meter data", renamed.ID: "name", opening.ID: "opening balance", paid.ID: "rests on its money"} {
		_, err := undo(t, site, id)
		Contains(t, err, fmt.Sprintf("import %d cannot be undone", id), why)
	}
	Equal(t, "the payment and its refund stand", site.Balance("2").Energy, "0.00")
}

func TestAnUndoNamesOrCancelsWhatWasIssuedFromIt(t *testing.T) {
	site := worktest.New(t, "")
	site.At("2025-05-05")
	one, two := site.Load("meters", meterFile("1000")), site.Load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-04,500\n", sample.EIC(2)))
	site.Settle("2025-05-12")
	named := Must(undo(t, site, one.ID))(t).Documents
	Equal(t, "it waits", worktest.Rows(named, func(d intake.IssuedFrom) []any { return []any{d.Number, d.Waits} }), "2025-000001 true")
	Must(intake.Undo(t.Context(), site.Env, intake.Undoing{Import: two.ID, Reason: "a wrong file", Cancels: true}))(t)
	Equal(t, "only the second is cancelled", fmt.Sprint(site.Balance("1").Energy, site.Balance("2").Energy), "6000.00 0.00")
}

func TestASuspectedRepeatTakesThePlaceOfItsUndoneOriginal(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	states := func() string {
		return worktest.Rows(Must(matching.Payments(ctx, site.Env, sql.PaymentFilter{}))(t), func(p billing.Payment) []any { return []any{p.ID, p.State, int(p.Repeats)} })
	}
	first := site.Pay("2025-05-13", 1, "700", "за електроенергію")
	second := site.Pay("2025-05-13", 1, "700", "оплата за е/е")
	site.Pay("2025-05-13", 1, "700", "за спожиту енергію")
	Equal(t, "three wordings", states(), "P1 matched 0; P2 waiting 1; P3 waiting 1")

	Must(undo(t, site, first.ID))(t)
	Equal(t, "without the first", states(), "P2 matched 0; P3 waiting 2")
	Contains(t, Must(matching.Payments(ctx, site.Env, sql.PaymentFilter{IDs: []billing.PaymentID{3}}))(t)[0].Why, "P2")

	Must(matching.Assign(ctx, site.Env, matching.Assignment{Payment: 3, Reason: "a repeat"}))(t)
	_, err := undo(t, site, second.ID)
	Contains(t, err, "P3 was set aside as a repeat of its payment P2")
	Equal(t, "the money counts once", site.Balance("1").Energy, "-700.00")
}
