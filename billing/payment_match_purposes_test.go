package billing_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

// placedOnMay15 matches a payment of payer 11, who has contracts 101, 102, 3 and 21, and 55001234 with payer 77 as its treasury.
// 101 owes invoice 1 of 6,000 for March, invoice 2 of 3,000 for April, sanctions invoice 4, and the old СФ-007701.
// 102 owes invoice 3 of 2,500 for April. Contract 200 is another company's, and owes invoice 5 of 800.
func placedOnMay15(payer billing.TaxCode, amount, purpose string) string {
	var contracts []billing.Contract
	for id, code := range map[billing.ContractID]billing.TaxCode{"101": "11", "102": "11", "3": "11", "21": "11", "55001234": "11", "200": "22"} {
		contracts = append(contracts, billing.Contract{ID: id, Consumer: billing.Party{Code: code}, Term: billing.Period{From: Date("2026-01-01")}})
		if id == "55001234" {
			contracts[len(contracts)-1].Payers = []billing.TaxCode{"77"}
		}
	}
	old := billing.Entry{ID: 1, Kind: billing.OpeningDebt, Contract: "101", Account: billing.EnergyAccount, Date: Date("2026-03-01"), Amount: Money("400"), OldNumber: "СФ-007701"}
	movements := map[billing.ContractID][]billing.Movement{"101": old.Movements()}
	var docs []billing.Summary
	for i, row := range []string{"101 2026-03 6000", "101 2026-04 3000", "102 2026-04 2500", "101 2026-04 70", "200 2026-04 800"} {
		f := strings.Fields(row)
		doc := billing.Summary{
			Number: billing.Number{Year: 2026, Serial: i + 1}, Kind: billing.Final, Account: billing.EnergyAccount, Contract: billing.ContractID(f[0]),
			Month: Month(f[1]), Issued: (Month(f[1]) + 1).Day(10), Due: (Month(f[1]) + 1).Day(20), Charge: Money(f[2]),
		}
		if i == 3 {
			doc.Kind, doc.Account = billing.Sanctions, billing.GeneralAccount
		}
		docs, movements[doc.Contract] = append(docs, doc), append(movements[doc.Contract], doc.Movement(billing.Accrued{}))
	}
	supplier := billing.Supplier{EnergyAccount: billing.BankAccount{IBAN: "energy"}, GeneralAccount: billing.BankAccount{IBAN: "general"}}
	ledgerOf := func(id billing.ContractID, day billing.Date) billing.Ledger {
		return billing.Ledger{}.Advanced(movements[id], day, day)
	}
	p := billing.Payment{ID: 1, Date: Date("2026-05-15"), Amount: Money(amount), Payer: payer, Purpose: purpose, IBAN: "energy"}
	placement := billing.NewMatcher(supplier, contracts).WithOpenings([]billing.Entry{old}).WithLedgers(ledgerOf).Match(p, docs)
	var parts []string
	for _, a := range placement.Allocations {
		movements[a.Contract] = append(movements[a.Contract], p.Movement(a))
		part := string(a.Contract) + ":"
		for _, c := range ledgerOf(a.Contract, p.Date).Energy.Clearings {
			part += fmt.Sprintf(" %s=%d", strings.TrimPrefix(c.To, "2026-00000"), c.Amount.Kopecks()/100)
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, " | ")
}

func TestMoneyGoesWhereItsPurposeSays(t *testing.T) {
	const waits = ""
	for _, c := range []struct{ amount, purpose, want string }{
		{"3000", "дог. 101", "101: E1=400 1=2600"},

		{"3000", "за квітень 2026 р., договір № 101", "101: 2=3000"},
		{"3000", "дог.101 за КВІТЕНЬ", "101: 2=3000"},
		{"3000", "дог. 101 за 04.2026р.", "101: 2=3000"},
		{"3000", "дог. 101 за 4/26", "101: 2=3000"},
		{"3000", "дог. 101 за 2026-04", "101: 2=3000"},
		{"3000", "дог. 101 за апрель", "101: 2=3000"},
		{"3000", "дог. 101 за період 01.04.2026-30.04.2026", "101: 2=3000"},
		{"6500", "дог. 101 за березень та квітень", "101: 1=6000 2=500"},
		{"3100", "дог. 101 за квітень 2025", "101: E1=400 1=2700"},
		{"300", "дог. 101 від 12 квітня 2026", "101: E1=300"},
		{"300", "дог. 101 від 01.04.2026", "101: E1=300"},
		{"6500", "рах. 1 за квітень", "101: 1=6000 2=500"},

		{"7000", "рах. № 1 частково 4000,00 грн та рах. № 2 3000,00 грн", "101: 1=4000 2=3000"},
		{"3000", "рах. №1 - 1 000 грн, №2 - 2 000 грн", "101: 1=1000 2=2000"},
		{"3000", "2026-000001 (500,50 грн), 2026-000002", "101: 1=500 2=2499"},
		{"7000", "рах. 2, 1 на суму 7000 грн", "101: 2=3000 1=4000"},
		{"1000", "рах. 2 на суму 3000,00 грн", "101: 2=1000"},
		{"3000", "згідно акту №2 від 30.04.26", "101: 2=3000"},
		{"3000", "акт приймання-передачі № 2", "101: 2=3000"},

		{"11900", "за договорами №101 та №102", "101: E1=400 1=6000 2=3000 | 102: 3=2500"},
		{"5500", "дог. 101, 102 за квітень", "101: 2=3000 | 102: 3=2500"},
		{"11900", "дог. 101, 102 на суму 11900 грн", "101: E1=400 1=6000 2=3000 | 102: 3=2500"},
		{"1100", "дог. 101, 102", waits},
		{"2400", "дог. №101 - 400 грн, №102 - 2000 грн", "101: E1=400 | 102: 3=2000"},
		{"2400", "дог.101 400,00 грн; дог.102 2000,00 грн", "101: E1=400 | 102: 3=2000"},
		{"2400", "договори №101 - 400 грн, №102", "101: E1=400 | 102: 3=2000"},
		{"2500", "дог. №101 - 400 грн, №102 - 2000 грн", waits},
		{"1500", "рах. 2 - 1000 грн, рах. 3 - 500 грн", "101: 2=1000 | 102: 3=500"},
		{"900", "дог. №101 - 100 грн, №200 - 800 грн", "101: E1=100 | 200: 5=800"},
		{"900", "дог. №101 - 200 грн, №200 - 700 грн", waits},
		{"100", "за договорами №101 та №999", waits},
		{"2400", "ел.енергія: 400,00 грн по дог. №101, 2000,00 грн по дог. №102", "101: E1=400 | 102: 3=2000"},
		{"3000", "1000 грн по рах.1, 2000 грн по рах.2", "101: 1=1000 2=2000"},
		{"2400", "дог. 101 - 400,00; 102 - 2000,00", "101: E1=400 | 102: 3=2000"},
		{"2400", "дог. 101 на суму 400 грн в т.ч. ПДВ 66,67 грн, 102 на суму 2000 грн", "101: E1=400 | 102: 3=2000"},
		{"2400", "дог. 101 - 400 грн, дог. 104 - 2000 грн", waits},
		{"2400", "дог. 101/102", waits},
		{"6000", "дог. 102 рах. 1", waits},
		{"2400", "дог.101 за березень 400 грн, дог.102 за квітень 2000 грн", "101: 1=400 | 102: 3=2000"},
		{"5500", "за березень дог.3, за квітень дог.101, дог.102", "101: 2=3000 | 102: 3=2500"},
		{"3000", "дог.101 за березень 1000 грн, за квітень 2026 р. 2000 грн", "101: 1=1000 2=2000"},
		{"9000", "рах. №№ 1-2", "101: 1=6000 2=3000"},
		{"100", "дог. 101 за е/е 04/26", "101: 2=100"},
		{"100", "дог.101;3;2273", "101: E1=100"},
		{"100", "дог. 101, 21.04.2026", "101: E1=100"},
		{"100", "дог. 101, 21 грн", "101: E1=100"},

		{"3000", "0611021;2273;за ел.енергію за 04.2026р.;дог.№101 від 27.12.25;акт №2 від 30.04.26;ПДВ 500,21", "101: 2=3000"},
		{"3000", "КЕКВ 2273 ел.ен. квітень зг.дог.101 від 27.12.25 д/у №3 в т.ч.ПДВ", "101: 2=3000"},
		{"100", "дод. угода № 3 до договору № 102", "102: 3=100"},
		{"100", "дог. 102 ПДВ 16,21", "102: 3=100"},

		{"100", "рах. №55001234/11/1/П1", "55001234:"},
		{"100", "рах. № 102/04", "102: 3=100"},
		{"100", "рах. № 200/04", waits},
		{"500", "за рахунком № СФ-007701", "101: E1=400 1=100"},
		{"3400", "рах. 7701, 2026-000002", "101: E1=400 2=3000"},

		{"70", "Пеня за рах. 2026-000004, без ПДВ", waits},
		{"3070", "рах. 2 та пеня за рах. 4", waits},
	} {
		Equal(t, c.amount+", "+c.purpose, placedOnMay15("11", c.amount, c.purpose), c.want)
	}
	Equal(t, "a listed payer", placedOnMay15("77", "100", "за світло"), "55001234:")
	Equal(t, "another", placedOnMay15("78", "100", "рах. №55001234/11/1/П1"), waits)
}

func TestAConfirmedRefundReopensWhatWasPaidLastAndIsLateOnlyFromItsDay(t *testing.T) {
	for day, want := range map[string]string{"2025-05-12": "2 05-20 3000.00", "2025-05-25": "2 05-20 2000.00; 2 05-25 1000.00"} {
		b := newBook("fixed-price")
		b.debt("2025-04-20", "6000")
		b.invoice(billing.Final, "2025-04", "2025-05-10", "2025-05-20", "3000")
		b.pay("2025-04-20", "7000")
		refund := billing.Entry{ID: 1, Kind: billing.Refund, Date: Date(day), Account: billing.EnergyAccount, Amount: Money("1000"), Confirmed: true}
		b.movements = append(b.movements, refund.Movements()...)
		Equal(t, day, b.owed(t, day), want)
	}
}

func TestAVATStatusHoldsFromItsMonthUntilTheNext(t *testing.T) {
	var c billing.Contract
	statuses := func() (all []string) {
		for month := Month("2026-02"); month <= Month("2026-07"); month++ {
			all = append(all, c.ConsumerIn(month).VATNumber)
		}
		return all
	}
	c.SetVATStatus(Month("2026-04"), "a", false)
	Equal(t, "the first is for all time", statuses(), "[a a a a a a]")
	c.SetVATStatus(Month("2026-06"), "c", false)
	c.SetVATStatus(Month("2026-04"), "b", false)
	Equal(t, "in any order", statuses(), "[a a b b c c]")
	c.SetVATStatus(0, "d", false)
	Equal(t, "without a month", statuses(), "[a a b b d d]")
	c.SetVATStatus(Month("2026-04"), "a", false)
	Equal(t, "taken back", fmt.Sprint(statuses(), len(c.FormerVAT)), "[a a a a d d] 1")
}

func TestAConfirmedRefundReopensNothingThatAReductionCancelled(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-05-20", "6000")
	b.pay("2025-05-20", "6000")
	b.invoice(billing.Planned, "2025-06", "2025-05-22", "2025-06-10", "5400")
	b.invoice(billing.Final, "2025-06", "2025-07-12", "2025-07-15", "-2400")
	refund := billing.Entry{ID: 1, Kind: billing.Refund, Date: Date("2025-07-20"), Account: billing.EnergyAccount, Amount: Money("2000"), Confirmed: true}
	b.movements = append(b.movements, refund.Movements()...)
	Equal(t, "owed", b.owed(t, "2025-07-20"), "3 06-10 3000.00; 1 07-20 2000.00")
}
