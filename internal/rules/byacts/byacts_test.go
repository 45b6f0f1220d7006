package byacts_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/byacts"
)

func day(text string) billing.Date { return Date("2025-" + text) }

// document is number 2025-00000N for a month of 2025, due three days after its issue.
func document(n int, kind billing.Kind, month, issued, total, charge string) billing.Movement {
	of := Month("2025-" + month)
	return billing.Summary{
		Number: billing.Number{Year: 2025, Serial: n}, Kind: kind, Account: billing.EnergyAccount, Month: of, Days: of.Days(),
		Issued: day(issued), Due: day(issued) + 3, Total: Money(total), Charge: Money(charge),
	}.Movement(billing.Accrued{})
}

func payment(id billing.PaymentID, date, amount string, names ...billing.Number) billing.Movement {
	return billing.Payment{ID: id, Date: day(date)}.Movement(billing.Allocation{Account: billing.EnergyAccount, Amount: Money(amount), Invoices: names})
}

func entry(kind billing.EntryKind, date, amount string) billing.Movement {
	return billing.Entry{ID: 1, Kind: kind, Account: billing.EnergyAccount, Date: day(date), Due: day(date), Amount: Money(amount), Confirmed: kind == billing.Refund}.Movements()[0]
}

// moves tells each as its day, fund, kind, whole hryvnias and target.
func moves(events []*byacts.Event) string {
	kinds := map[byacts.MoveKind]string{byacts.Pays: "pays", byacts.Waits: "waits", byacts.Returns: "returns", byacts.Lacks: "lacks"}
	var told []string
	for _, e := range events {
		for _, m := range e.Moves {
			target := m.Ref
			if m.Month != 0 {
				target = m.Month.String()
			}
			told = append(told, strings.Join(strings.Fields(fmt.Sprintln(e.Day, m.Fund, kinds[m.Kind], m.Kopecks/100, target)), " "))
		}
	}
	return strings.ReplaceAll(strings.Join(told, "; "), "2025-", "")
}

func TestMoneyIsAnAdvanceUntilItsMonthIsDelivered(t *testing.T) {
	type all = []billing.Movement
	april := document(1, billing.Final, "04", "05-12", "600", "600")
	cancelled := april
	cancelled.Voided = day("05-20")
	for name, c := range map[string]struct {
		movements   all
		moves, owed string
	}{
		"an overpayment":              {all{april, payment(1, "05-13", "700")}, "05-13 P1 pays 600 04; 05-13 P1 waits 100", "-100.00"},
		"paid before the invoice":     {all{payment(1, "05-05", "200"), april}, "05-05 P1 pays 200 04", "400.00"},
		"a cancelled act":             {all{cancelled, payment(1, "05-13", "200")}, "05-13 P1 waits 200", "-200.00"},
		"an entered debt comes first": {all{entry(billing.OpeningDebt, "03-31", "100"), april, payment(1, "05-13", "300")}, "05-13 P1 pays 100 E1; 05-13 P1 pays 200 04", "400.00"},
		"a prepayment": {all{document(1, billing.Planned, "04", "03-24", "500", "500"), payment(1, "03-25", "500"), document(2, billing.Final, "04", "05-12", "600", "100")},
			"03-25 P1 waits 500 04; 04-30 P1 pays 500 04", "100.00"},
		"next month's invoice is named": {all{april, document(2, billing.Planned, "06", "05-22", "500", "500"), payment(1, "05-23", "500", Number("2025-000002"))},
			"05-23 P1 waits 500 06", "100.00"},
		"a reduction frees money for the next month": {
			all{april, payment(1, "05-13", "600"), document(2, billing.Correction, "04", "05-20", "450", "-150"), document(3, billing.Final, "05", "06-12", "400", "400")},
			"05-13 P1 pays 600 04; 05-20 P1 pays 450 04; 05-31 P1 pays 150 05", "250.00"},
		"a refund takes the newest advance": {all{payment(1, "05-13", "100"), payment(2, "05-14", "100"), entry(billing.Refund, "05-20", "150")},
			"05-13 P1 waits 100; 05-14 P2 waits 100; 05-20 P2 returns 100; 05-20 P1 returns 50", "-50.00"},
		"a refund of more than was paid": {all{april, payment(1, "05-13", "200"), entry(billing.Refund, "05-20", "250")},
			"05-13 P1 pays 200 04; 05-20 P1 returns 200 04; 05-20 lacks 50 E1", "650.00"},
	} {
		footing, events := byacts.Footing{}.Advanced(c.movements, day("06-30"), day("06-30"))
		Equal(t, name, moves(events), c.moves)
		Equal(t, name+", owed", footing.Owed(), c.owed)
	}
}

func TestACheckpointGoesOnUnlessAFactReachesBack(t *testing.T) {
	past := []billing.Movement{document(1, billing.Final, "04", "05-12", "600", "600"), payment(1, "05-13", "700")}
	footing, _ := byacts.Footing{}.Advanced(past, day("05-15"), day("05-15"))
	checkpoint, may := footing.Trimmed(), document(2, billing.Final, "05", "06-12", "400", "400")
	for name, c := range map[string]struct {
		later billing.Movement
		takes string
	}{
		"a payment":      {payment(2, "05-16", "10"), "true"},
		"the next month": {may, "true"},
		"a correction":   {document(2, billing.Correction, "04", "05-20", "450", "-150"), "false"},
		"a refund":       {entry(billing.Refund, "05-20", "50"), "false"},
	} {
		Equal(t, name, checkpoint.Takes([]billing.Movement{c.later}), c.takes)
	}
	footing, events := checkpoint.Advanced([]billing.Movement{may}, day("06-30"), day("06-30"))
	Equal(t, "the advance is kept", fmt.Sprint(moves(events), ", ", footing.Owed()), "05-31 P1 pays 100 05, 300.00")
}
