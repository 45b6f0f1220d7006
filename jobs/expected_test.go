package jobs_test

import (
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func expecting(kwh billing.Energy) jobs.Expecting {
	return jobs.Expecting{Contract: "1", Order: billing.Order{Volume: kwh * 1000, Reason: "лист № 12"}}
}

func (w *world) expect(asked jobs.Expecting, path string) (string, error) {
	acts, err := w.Expect(w.t.Context(), asked, path, false)
	var docs []billing.Summary
	for _, act := range acts {
		docs = append(docs, act.Summary)
	}
	return issued(docs), err
}

func (w *world) refusesToExpect(asked jobs.Expecting, path string, parts ...string) {
	w.t.Helper()
	_, err := w.expect(asked, path)
	Contains(w.t, err, parts...)
}

func TestDecembersActIsCorrectedInJanuary(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure(sample.VATSettings("first_event"))
		w.onExample("budget", 1)
		w.load("contracts", "contract,start,end,margin,limit_uah,treasury,vat_number\n1,2025-12-01,2025-12-31,350,70000,yes,"+sample.VATNumber(sample.TaxCode(1))+"\n")
		w.at("2025-12-15 10:00")
		w.refusesToExpect(expecting(8000), "", "cannot be priced")
		w.flatMarket("2025-11-01..2025-11-30", "6100")
		w.refusesToExpect(expecting(8200), "", "beyond its limit_uah")
		Equal(t, "expected", Must(w.expect(expecting(8000), ""))(t), "1 final 1 68507.81")
		Contains(t, w.paper("2025-000001-act"), "очікуван", "8 000,000 7,13623 57 089,84")
		w.run(jobs.VAT, "2025-12-16")
		Equal(t, "tax before the money comes", w.taxes(), "")
		w.at("2025-12-24 10:00")
		w.pay("2025-12-23", "68507.81", 1, "0611021;2273;за ел.енергію за 12.2025р.;дог.№1", sample.EnergyIBAN)
		Equal(t, "holds while the month runs", w.run(jobs.Settle, "2025-12-25").Holds, "[]")

		w.at("2026-01-05 10:00")
		w.flatMarket("2025-12-01..2025-12-31", "6250")
		w.meter("2025-12", 7500)
		Equal(t, "before the offer's day", issued(w.run(jobs.Settle, "2026-01-05").Issued), "")
		Equal(t, "without an approval", issued(w.run(jobs.Settle, "2026-01-12").Issued), "1 correction 1 -2931.73")
		Contains(t, w.paper("2026-000001-act"), "8 000,000 57 089,84 11 417,97 68 507,81", "7 500,000 54 646,73 10 929,35 65 576,08", "2 443,11", "488,62", "2 931,73")
		Contains(t, w.salesActs("2025-12"), "2025-000001 2025-12-15 8000.000 57089.84 11417.97 68507.81")
		Contains(t, w.salesActs("2026-01"), "2026-000001 2026-01-12 -500.000 -2443.11 -488.62 -2931.73")
		w.run(jobs.VAT, "2026-01-12")
		Contains(t, w.taxes(), "2025-12-23 68507.81")
		Equal(t, "overpaid", w.balance("1", "2026-01-12").Energy, "-2931.73")

		w.run(jobs.Notify, "2026-01-12")
		w.meter("2025-12", 7400)
		Equal(t, "a later revision", w.run(jobs.Settle, "2026-01-20").Holds[0].Cause, "approval")
		w.verify()
	})
}

func TestAnExpectedActIsIssuedOnceAndCanBeRevisedOrCancelled(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.at("2025-04-15 10:00")
		all, file := jobs.Expecting{Order: billing.Order{Reason: "листи"}}, func(rows string) string {
			return w.write("in/expected.csv", "№ договору;Обсяг, кВт·год\n"+rows)
		}
		w.refusesToExpect(all, file("1;1000\n1;900\n"), "row 2 already gives contract 1")
		w.refusesToExpect(all, file("1;1000\n2;0\n"), "above zero")
		w.refusesToExpect(all, w.write("in/mwh.csv", "contract,\"Обсяг, МВт·год\"\n1,1\n"), "must be in kWh")
		Must(w.Expect(t.Context(), all, file("1;1000\n2;2000\n"), true))(t)
		Equal(t, "documents so far", len(w.documents()), "0")
		for range 2 {
			Equal(t, "from a file", Must(w.expect(all, file("1;1000\n2;2000\n")))(t), "1 final 1 6000.00; 2 final 2 12000.00")
		}
		w.refusesToExpect(all, file("1;1100\n2;2000\n"), "contract 1: 2025-000001 already expects 1000.000 kWh")
		all.Replaces = true
		Equal(t, "revised", Must(w.expect(all, file("1;1100\n2;2000\n")))(t), "3 final 1 6600.00; 2 final 2 12000.00")
		_, err := w.InvoiceExtra(t.Context(), order(100, "2025-04"))
		Contains(t, err, "has an expected act")
		NoError(t, w.cancel("2025-2"))

		w.at("2025-05-05 10:00")
		w.meter("2025-04", 1100, 2100)
		Equal(t, "even with no difference", issued(w.run(jobs.Settle, "2025-05-12").Issued), "4 correction 1 0.00; 5 final 2 12600.00")
		Equal(t, "and only once", issued(w.run(jobs.Settle, "2025-05-13").Issued), "")
		w.verify()
	})
}

func TestTheGuardHoldsTheCorrectionOfAnExpectedAct(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.at("2025-04-15 10:00")
	dear := expecting(1000)
	dear.Price = new(billing.Price(Money("6000")))
	w.refusesToExpect(dear, "", "the contract's price is 5000.00")
	Must(w.expect(expecting(1000), ""))(t)
	Contains(t, w.run(jobs.Settle, "2025-05-12").Holds[0].Cause, "meter")
	w.meter("2025-04", 1_000_000)
	Equal(t, "in the wrong unit", w.run(jobs.Settle, "2025-05-12").Holds[0].Cause, "approval")
}

func TestDecembersShortfallMayTakeRoomFromAnExtension(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.school("")
	w.load("contracts", "contract,end,limit_uah\n1,2025-08-31,7423.48\n")
	Must(w.expect(expecting(1000), ""))(t)
	a := w.draft(extension("2025-09-30", "0"))
	w.at("2025-08-31 10:00")
	w.meter("2025-08", 1100)
	Contains(t, w.wouldBill("2025-08"), "742.34 beyond its limit_uah")
	NoError(t, w.record(a, billing.AmendmentSigned))
	Equal(t, "issued", issued(w.run(jobs.Settle, "2025-09-12").Issued), "2 correction 1 742.34")
	Contains(t, w.limits(), "1 contract 7423.48 7423.48 0.00", "1 extension 1484.69 742.34 742.35")
}

func TestASumThatWasCutToTheExpectedActCanBeGivenBack(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.school("cumulative")
	w.load("contracts", "contract,end,pay_day\n1,2025-08-31,25\n")
	Equal(t, "due", Must(w.Expect(t.Context(), expecting(1000), "", false))(t)[0].Due, "2025-09-25")
	sum := func(ground addenda.Ground, text string) addenda.Request {
		return addenda.Request{Ground: ground, Budget: billing.Budget{Sum: Money(text)}, Reason: "лист"}
	}
	w.signed(sum(addenda.Volume, "7423.48"))
	w.at("2025-09-12 10:00")
	w.meter("2025-08", 1100)
	Contains(t, w.wouldBill("2025-08"), "742.34 beyond its limit_uah")
	w.refusesDraft(sum(addenda.Agreed, "890817.13"), "may not rise above its 890817.12")
	w.signed(sum(addenda.Agreed, "8165.82"))
	Equal(t, "issued", issued(w.run(jobs.Settle, "2025-09-12").Issued), "2 correction 1 742.34")
	w.verify()
}

func TestBudgetMoneyIsNotDeclaredUnawaresAfterAnExport(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.taxed("first_event")
	w.meter("2025-04", 1000)
	w.run(jobs.Settle, "2025-05-12")
	w.exportAfterRun("2025-05-13")
	Contains(t, w.refusal("contracts", "contract,treasury\n1,yes\n"), "has exported tax invoices")
	Equal(t, "confirmed", w.confirm("contracts", "contract,treasury\n1,yes\n").Changed, "1")
}
