package jobs_test

import (
	"fmt"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

func (w *world) openItems() (all []string) {
	for _, owed := range Must(w.Owed(w.t.Context(), "1", 0))(w.t) {
		for _, item := range owed.Items {
			all = append(all, fmt.Sprint(item.Number(), "=", item.Unpaid))
		}
	}
	return all
}

const oldInvoices = `contract,date,amount,due,number,prepays,sanctions_from
1,2025-04-01,-50000.00,,,2025-04,
1,2025-04-01,10000.00,2025-03-20,7701,,2025-04-01
1,2025-04-01,120000.00,2025-04-05,7901,2025-04,
`

// It follows docs/office/switching.md, a month later.
func TestTheSwitchOverOfTheManual(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail(withLinks + sample.VATSettings("cash") + "  first_day: 2025-04-01\n")
		w.fixed(1)
		w.stateVAT(sample.VATNumber(sample.TaxCode(1)))
		w.load("forecasts", "contract,month,kwh\n1,2025-04,20000\n")
		w.at("2025-04-01 10:00")
		w.pay("2025-03-27", "100", 1, "за світло", "")
		Contains(t, w.load("openings", oldInvoices).Warnings, "payment P1 of 100.00 UAH on 2025-03-27 is older than the opening balance", "stays booked")
		Equal(t, "it stays", w.balance("1", "2025-04-01").Energy, "79900.00")
		w.assign(1)
		Equal(t, "brought", w.openItems(), "[7701=10000.00 7901=70000.00]")
		w.load("openings", oldInvoices)
		Equal(t, "imported again", w.openItems(), "[7701=10000.00 7901=70000.00]")
		Equal(t, "our planned invoices", issued(w.run(jobs.Invoice, "2025-04-01").Issued), "")

		w.pay("2025-03-28", "50000", 1, "рах. 7901", "")
		Contains(t, w.status().Payments, "older than the opening balance")
		w.assign(2)
		w.run(jobs.Notify, "2025-04-03")
		Contains(t, oneLine(server.Received()[0].Text+server.Received()[1].Text), "Рахунок № 7901: 70 000,00 грн", "за рахунком № 7701, договір № 1")
		w.pay("2025-04-03", "60000", 1, "Оплата за рахунком № 7901", "")
		Equal(t, "paid by its number", w.openItems(), "[7701=10000.00 7901=10000.00]")

		w.meter("2025-04", 23920)
		Equal(t, "April", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 23520.00")
		Contains(t, w.paper("2025-000001-invoice"), "ДО СПЛАТИ 33 520,00 грн", "10 000,00 грн за рахунком № 7901", "рахунками № 7901, 2025-000001", "Нараховано раніше за рахунком № 7901")
		Equal(t, "by acts", w.salesBalances("2025-04"), "1 0.00 143520.00 60000.00 -40000.00 43520.00")
		Equal(t, "the payment", cells(w.sales("2025-04"), "payments", "debt", "advance"), "0.00 60000.00")
		w.run(jobs.VAT, "2025-05-12")
		Equal(t, "its tax invoice", w.taxes(), "ПН 1 2025-04-03 60000.00")

		_, err := w.try("openings", "contract,date,amount,number\n1,2025-04-01,110000,7901\n")
		Contains(t, err, "has our invoice 2025-000001 for 2025-04", "cancel it first")
		w.load("openings", "contract,date,amount,number\n1,2025-04-01,9000,7701\n")
		Equal(t, "replaced by its number", w.openItems(), "[7701=9000.00 7901=10000.00 2025-000001=23520.00]")
		w.verify()
	})
}

func TestAnOldInvoiceThatComesAfterItsPaymentIsPaidByIt(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.at("2025-04-03 10:00")
	w.pay("2025-04-03", "200", 1, "рах. № 7802", "")
	w.load("openings", "contract,date,amount,due,number\n1,2025-04-01,100,2025-02-20,7701\n1,2025-04-01,200,2025-03-20,СФ-7802\n")
	Equal(t, "open", w.openItems(), "[7701=100.00]")
}

func TestAClerkAimsPartsOfAPaymentAndRemembersItsPayer(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.meter("2025-04", 1000, 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.load("openings", "contract,date,amount,number\n1,2025-04-01,700,7701\n1,2025-04-01,800,7702\n")
		w.pay("2025-05-12", "4000", 50, "за філію", "")
		aim := func(ref, sum string) jobs.Aim { return jobs.Aim{Aim: billing.Aim{Ref: ref, Amount: Money(sum)}} }
		a := jobs.Assignment{Payment: 1, Shares: []jobs.Share{{Contract: "1"}, {Contract: "2"}}, Reason: "a letter", Aims: []jobs.Aim{aim("7702", "500"), aim("2025-1", "4000")}}
		_, err := w.Assign(t.Context(), a)
		Contains(t, err, "add up to the payment's 4000.00 UAH")
		a.Aims[1] = aim("E9", "1000")
		_, err = w.Assign(t.Context(), a)
		Contains(t, err, "E9 is no debt of these contracts")
		a.Aims[1] = aim("2025-1", "1000")
		Equal(t, "shares", jobs.DescribePlacement(Must(w.Assign(t.Context(), a))(t).Placement), "1 (energy, 1500.00), 2 (energy, 2500.00)")
		Equal(t, "open", w.openItems(), "[7701=700.00 7702=300.00 2025-000001=5000.00]")
		Contains(t, Must(w.RestingOnPayment(t.Context(), 1))(t), "P1 has paid 1000.00 UAH of 2025-000001", "P1 has paid 2500.00 UAH of 2025-000002")

		w.pay("2025-05-12", "10", 51, "за світло", "")
		w.pay("2025-05-12", "20", 51, "за світло", "")
		Must(w.Assign(t.Context(), jobs.Assignment{Payment: 2, Shares: []jobs.Share{{Contract: "2"}}, Remember: true, Reason: "their treasury"}))(t)
		Equal(t, "waiting", Must(w.Payments(t.Context(), sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}}))(t), "[]")
		w.verify()
	})
}

func TestAPaymentThatEarlierRulesPlacedStaysAsItWas(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(2)
		w.at("2025-04-03 10:00")
		w.pay("2025-04-03", "200", 1, "за договорами №1 та №7", "")
		w.assign(1, "1")
		Must(w.database().Exec(`UPDATE payments SET state = 'matched', pooled = TRUE`))(w.t)
		w.load("contracts", "contract,end\n1,2025-12-31\n")
		Equal(w.t, "its contract", w.balance("1", "2025-04-03").Energy, "-200.00")
	})
}

func TestAConfirmedRefundSurvivesCheckpointsAndCorrectsItsVAT(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.taxed("cash")
		w.load("contracts", "contract,end\n1,2025-05-31\n")
		w.meter("2025-04", 1000)
		w.meter("2025-05", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.pay("2025-05-12", "12000", 1, "", "")
		w.run(jobs.Settle, "2025-06-12")
		w.run(jobs.Penalties, "2025-07-12")
		w.exportAfterRun("2025-07-12")
		refund := billing.Entry{Kind: billing.Refund, Contract: "1", Amount: Money("1000"), Reason: "order 88"}
		_, err := w.Enter(t.Context(), refund, jobs.Dating{})
		Contains(t, err, "add --confirm")
		refund.Confirmed = true
		Must(w.Enter(t.Context(), refund, jobs.Dating{}))(t)
		w.run(jobs.Penalties, "2025-07-13")
		Equal(t, "open", w.openItems(), "[2025-000002=1000.00]")
		Equal(t, "a day of penalty", w.balance("1", "2025-07-13").Penalty, "0.85")
		w.run(jobs.VAT, "2025-07-13")
		Equal(t, "VAT", w.taxes(), "ПН 1 2025-05-12 12000.00*; РК 2 2025-07-12 -1000.00")
		w.verify()
		w.checkCaches("2025-08-12")
		w.verify()
	})
}

func TestRegisteringForVATLeavesEarlierMonthsAlone(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure(sample.VATSettings("cash"))
		w.solar("")
		w.stateVAT("none")
		w.bothChannels(5, 1)
		w.run(jobs.Settle, "2025-05-10")
		w.pay("2025-05-10", "100", 1, "", "")
		w.exportAfterRun("2025-05-10")
		w.load("contracts", "contract,vat_number,from\n1,"+sample.VATNumber(sample.TaxCode(1))+",2025-06\n")
		Equal(t, "corrections", w.runWith(jobs.Settle, jobs.RunOptions{Month: Month("2025-04")}).Holds, "[]")
		w.at("2025-06-02 10:00")
		w.pay("2025-06-02", "200", 1, "", "")
		Equal(t, "cases", w.run(jobs.VAT, "2025-06-02").Holds, "[]")
		var buyers []bool
		for _, doc := range Must(w.TaxDocuments(t.Context(), jobs.TaxSelection{}))(t) {
			buyers = append(buyers, doc.Buyer.VATNumber != "")
		}
		Equal(t, "the set-off and both payments are a payer's", buyers, "[false false true]")
	})
}

func TestAnOldPlannedInvoiceIsTakenBackWhenTheContractEndsBeforeItsMonth(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		w.at("2025-04-20 10:00")
		w.load("openings", "contract,date,amount,due,number,prepays\n1,2025-04-20,50000,2025-04-25,СФ-7901,2025-05\n")
		w.load("openings", "contract,date,amount,due,number,prepays\n1,2025-04-20,50000,2025-04-25,сф-7901,2025-05\n")
		w.load("contracts", "contract,end\n1,2025-04-30\n")
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.pay("2025-05-12", "6000", 1, "", "")
		Equal(w.t, "May", issued(w.run(jobs.Settle, "2025-06-12").Issued), "2 final 1 -50000.00")
		balance := w.balance("1", "2025-07-12")
		Equal(w.t, "energy and sanctions", fmt.Sprint(balance.Energy, balance.Sum()), "0.00 0.00")
		w.verify()
	})
}
