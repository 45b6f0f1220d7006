package billing_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

// evidenceScene has these contracts, and an open invoice of each sum that is not zero, issued on 2025-04-12.
var evidenceScene = []struct {
	id       billing.ContractID
	payer    billing.TaxCode
	from, to string
	owes     int64
}{
	{"1502", "11", "2025-01-01", "", 1000}, // invoice 1
	{"1502/2024-Е", "22", "2024-03-01", "", 2000},
	{"77/2024-Е", "22", "2024-06-01", "", 3000},
	{"5", "33", "2020-01-01", "2023-12-31", 0},
	{"6", "33", "2024-01-01", "", 4000}, // invoice 5
	{"8", "33", "2025-08-01", "", 0},
	{"9", "44", "2020-01-01", "2023-12-31", 5000},
	{"10", "44", "2024-01-01", "", 6000},
	{"3/1", "55", "2025-01-01", "", 0},
	{"3-1", "66", "2025-01-01", "", 0},
}

func matchOnEvidence(p billing.Payment) billing.Placement {
	var contracts []billing.Contract
	var docs []billing.Summary
	ledgers := map[billing.ContractID]billing.Ledger{}
	for i, c := range evidenceScene {
		contracts = append(contracts, billing.Contract{ID: c.id, Consumer: billing.Party{Code: c.payer}, Term: billing.Period{From: Date(c.from), To: Date(c.to)}})
		contracts[i].Concluded = Date(c.from) - 10
		if c.owes > 0 {
			doc := billing.Summary{
				Number: billing.Number{Year: 2025, Serial: i + 1}, Kind: billing.Final, Contract: c.id, Account: billing.EnergyAccount,
				Month: Month("2025-03"), Issued: Date("2025-04-12"), Charge: billing.Kopecks(c.owes * 100),
			}
			docs = append(docs, doc)
			ledgers[c.id] = billing.Ledger{}.Advanced([]billing.Movement{doc.Movement(billing.Accrued{})}, p.Date, p.Date)
		}
	}
	supplier := billing.Supplier{EnergyAccount: billing.BankAccount{IBAN: "energy"}, GeneralAccount: billing.BankAccount{IBAN: "general"}}
	return billing.NewMatcher(supplier, contracts).WithLedgers(func(id billing.ContractID, _ billing.Date) billing.Ledger { return ledgers[id] }).Match(p, docs)
}

func TestMatchingUsesAllTheEvidence(t *testing.T) {
	for _, c := range []struct {
		payer                 billing.TaxCode
		amount, purpose, want string
	}{
		{"22", "1", "за договором 1502 2024-Е від 15.02.2024", "1502/2024-Е"},
		{"22", "1", "дог. №1502-2024/E за квітень", "1502/2024-Е"},
		{"22", "1", "договір 77 2024Е", "77/2024-Е"},
		{"22", "1", "договір № 1502", "1502/2024-Е"}, // a part of its own number, though the whole of another's
		{"22", "1000", "договір 1502 2023-Е", "waiting"},
		{"11", "1", "договір 1502 1000,00 грн", "1502"},
		{"99", "1000", "договір 1502/7", "waiting"},
		{"", "1", "договір 1502 7", "waiting"},
		{"55", "1", "договір 3 1", "3/1"},
		{"66", "1", "договір 3/1", "3-1"},

		{"99", "1", "договір 1502", "waiting"},
		{"99", "1000", "договір 1502 за електроенергію", "1502"},
		{"99", "1000", "договір 1502 від 01.01.2019", "waiting"},
		{"33", "1", "договір 1502", "waiting"},
		{"99", "1", "рах. 1", "waiting"},
		{"99", "1000", "рах. 1", "1502"},
		{"99", "1000", "рах. 1 від 12 квітня 2025", "1502"},
		{"99", "1000", "рах. 1 від 03.02.2024", "waiting"},
		{"99", "1", "рах. 2025-000001", "1502"},
		{"33", "1000", "рах. 1", "1502"},
		{"33", "1", "рах. 1 від 03.02.2024", "6"},
		{"33", "5000", "рах. 5 та 1", "6 1502"},

		{"22", "1", "за світло", "waiting"},
		{"22", "3000", "за світло", "77/2024-Е"},
		{"22", "1", "за договором від 01.06.2024", "77/2024-Е"},
		{"22", "1", "за договором від 22.05.2024", "77/2024-Е"}, // its own date
		{"22", "1", "рах. 3 від 03.02.2024", "waiting"},
		{"33", "1", "за світло", "6"},       // one contract ended long ago, and one has not begun
		{"44", "1", "за світло", "waiting"}, // the ended one still owes
	} {
		placement := matchOnEvidence(billing.Payment{Date: Date("2025-05-01"), Amount: Money(c.amount), Payer: c.payer, Purpose: c.purpose, IBAN: "energy"})
		got := "waiting"
		for i, a := range placement.Allocations {
			if got += " " + string(a.Contract); i == 0 {
				got = string(a.Contract)
			}
		}
		Equal(t, fmt.Sprintf("%s pays %s, %q", c.payer, c.amount, c.purpose), got, c.want)
	}
}

func TestEnergyMoneyOnTheGeneralAccountWaits(t *testing.T) {
	for _, c := range []struct{ amount, purpose, want string }{
		{"1000", "рах. 2025-000001", "waiting"},
		{"400", "рах. 1", "waiting"},
		{"400", "Оплата за ел.енергію за договором 1502", "waiting"},
		{"1000", "згідно з договором", "waiting"},
		{"1012", "за електроенергію та пеня, рах. 1", "waiting"},
		{"12", "пеня за несвоєчасну оплату електроенергії, рах. 1", "matched"},
		{"12", "згідно з договором", "matched"},
	} {
		placement := matchOnEvidence(billing.Payment{Date: Date("2025-05-01"), Amount: Money(c.amount), Payer: "11", Purpose: c.purpose, IBAN: "general"})
		Equal(t, c.purpose, placement.State, c.want)
	}
}
