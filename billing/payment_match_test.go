package billing_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

func TestInvoicesAsPeopleTypeThem(t *testing.T) {
	for purpose, want := range map[string]string{
		"рах.№15": "[0-000015]",
		"Оплата зг. pax. N 0015 вiд 12.04.2025р.":       "[0-000015]",
		"за рахунком-фактурою №2025-15":                 "[2025-000015]",
		"Рахунок на оплату № 2025-000015 від 12 квітня": "[2025-000015]",
		"оплата 2025-000015":                            "[2025-000015]",
		"рахунки №№15,16 та 17":                         "[0-000015 0-000016 0-000017]",
		"рах. 15 від 01.04.25, №16 від 02.04.25":        "[0-000015 0-000016]",
		"рах. № 15, 20 576,13 грн":                      "[0-000015]",
		"рах.15, 20% ПДВ 1200.00":                       "[0-000015]",
		"рах. № 15; договiр № 7":                        "[0-000015]",
		"рахунок-акт № 15":                              "[0-000015]",
		"зг. рах.к №15":                                 "[0-000015]",
		"зг.рах-ку 15":                                  "[0-000015]",
		"рф 15 від 12.04.25":                            "[0-000015]",
		"РФ-0000015":                                    "[0-000015]",
		"рах. 2025 15":                                  "[2025-000015]",
		"оплата 2025 000015":                            "[2025-000015]",
		"рах. 2025 6000.00":                             "[0-002025]",
		"за 2025-03, сезон 2025-2026":                   "[]",
		"розрахунок 15, перерахування 16":               "[]",
		"рахунок від 12.04.2025":                        "[]",
		"на рахунок 26001234567890":                     "[]",
		"особовий рахунок № 101":                        "[]",
	} {
		Equal(t, purpose, billing.InvoicesNamed(purpose), want)
	}
}

func FuzzMatch(f *testing.F) {
	f.Add("Оплата за електроенергiю зг. рах. № 15,16; договiр № 7-А, у т.ч. ПДВ 20% - 20 576,13 грн")
	matcher, docs := matchingScene()
	f.Fuzz(func(t *testing.T, purpose string) {
		placement := matcher.Match(billing.Payment{Date: Date("2025-05-01"), Amount: Money("300"), IBAN: "energy", Purpose: purpose}, docs)
		var placed billing.Money
		for _, a := range placement.Allocations {
			placed = placed.Add(a.Amount)
		}
		Equal(t, "placed", placed, map[billing.PaymentState]string{billing.Matched: "300.00", billing.Waiting: "0.00"}[placement.State])
	})
}

// Payer 11 has contract 007; payer 22 has 7-A and 12/2025 E.
func matchingScene() (billing.Matcher, []billing.Summary) {
	supplier := billing.Supplier{EnergyAccount: billing.BankAccount{IBAN: "energy"}, GeneralAccount: billing.BankAccount{IBAN: "general"}}
	var contracts []billing.Contract
	var docs []billing.Summary
	for i, id := range []billing.ContractID{"007", "7-A", "12/2025 E"} {
		contracts = append(contracts, billing.Contract{ID: id, Consumer: billing.Party{Code: []billing.TaxCode{"11", "22", "22"}[i]}})
		docs = append(docs, billing.Summary{
			Number: billing.Number{Year: 2025, Serial: 14 + i}, Contract: id, Account: billing.EnergyAccount, Issued: Date("2025-04-12"), Charge: billing.Kopecks(int64(i) * 100_00),
		})
	}
	return billing.NewMatcher(supplier, contracts), docs
}

func TestMatchingNeverGuessesBetweenContracts(t *testing.T) {
	matcher, docs := matchingScene()
	for _, c := range []struct {
		payer         billing.TaxCode
		purpose, want string
	}{
		{"11", "за світло", "matched [{007 energy 300.00 []}]"},
		{"22", "за світло", "waiting []"},
		{"99", "за світло", "waiting []"},
		{"22", "дог. №7-а вiд 01.01.2025", "matched [{7-A energy 300.00 []}]"},
		{"22", "згідно з договором про постачання ел. енергії № 12/2025 Е за квітень", "matched [{12/2025 E energy 300.00 []}]"},
		{"", "договір 7.", "matched [{007 energy 300.00 []}]"},
		{"99", "договір 7.", "waiting []"},
		{"", "о/р 007", "matched [{007 energy 300.00 []}]"},
		{"22", "рах.№15", "matched [{7-A energy 300.00 [2025-000015]}]"},
		{"99", "рах.№15", "waiting []"},
		{"11", "рахунок 2025-000015", "matched [{7-A energy 300.00 [2025-000015]}]"},
		{"11", "рах.№15", "waiting []"}, // another company's, by a number that may be any system's
		{"11", "рах.№900", "matched [{007 energy 300.00 []}]"},
		{"22", "рах. 15, 16", "matched [{7-A energy 100.00 [2025-000015]} {12/2025 E energy 200.00 [2025-000016]}]"},
		{"22", "рах. 16, договір № 7-А", "waiting []"},
	} {
		placement := matcher.Match(billing.Payment{Date: Date("2025-05-01"), Amount: Money("300"), Payer: c.payer, Purpose: c.purpose, IBAN: "energy"}, docs)
		Equal(t, c.purpose, fmt.Sprint(placement.State, " ", withoutAims(placement)), c.want)
	}
	payment := billing.Payment{Date: Date("2025-05-01"), Amount: Money("299"), Payer: "22", Purpose: "рах. 15, 16", IBAN: "energy"}
	Contains(t, matcher.Match(payment, docs).Why, "not the sum of the invoices")
	payment.Purpose, payment.IBAN = "рах. 15", "general"
	Contains(t, matcher.Match(payment, docs).Why, "reached the general account", "by 2025-05-04")
	payment.Date, payment.IBAN = Date("2025-04-11"), "energy"
	Equal(t, "an invoice not issued yet", matcher.Match(payment, docs).State, "waiting")
	payment.IBAN = "other"
	Contains(t, matcher.Match(payment, docs).Why, "neither account")
}

func TestOverlappingStatements(t *testing.T) {
	payment := func(bankID string) billing.Payment {
		return billing.Payment{Date: Date("2025-05-01"), Amount: Money("5"), Purpose: "за свiтло", BankID: bankID}
	}
	plain, respelled := payment(""), payment("")
	respelled.Purpose = "За  світло"
	for name, c := range map[string]struct {
		statement, stored []billing.Payment
		want              string
	}{
		"two equal payments are two":           {[]billing.Payment{plain, plain}, nil, "2"},
		"the day's later statement":            {[]billing.Payment{plain, plain}, []billing.Payment{plain}, "1"},
		"an earlier one again":                 {[]billing.Payment{plain}, []billing.Payment{plain, plain}, "0"},
		"another export's spelling":            {[]billing.Payment{respelled}, []billing.Payment{plain}, "0"},
		"the bank's ID tells them apart":       {[]billing.Payment{payment("b")}, []billing.Payment{payment("a")}, "1"},
		"or shows a repeat within the file":    {[]billing.Payment{payment("a"), payment("a")}, nil, "1"},
		"an export with IDs after one without": {[]billing.Payment{payment("a"), payment("b")}, []billing.Payment{plain}, "1"},
	} {
		Equal(t, name, len(billing.NewPayments(c.statement, c.stored)), c.want)
	}
}

func withoutAims(p billing.Placement) (parts []string) {
	for _, a := range p.Allocations {
		parts = append(parts, fmt.Sprintf("{%s %s %s %v}", a.Contract, a.Account, a.Amount, a.Invoices))
	}
	return parts
}
