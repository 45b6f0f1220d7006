package jobs_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// school is contract 1, signed on 14 July 2025 at 5,500 + 686.23 UAH/MWh for August to December. Its day is 11 August.
func (w *world) school(priceCap string) {
	w.onExample("tender", 1)
	w.load("contracts", "contract,contract_date,start,end,limit_uah,limit_kwh,price_cap\n1,2025-07-14,2025-08-01,2025-12-31,890817.12,120000,"+priceCap+"\n")
	w.at("2025-08-11 10:00")
	w.flatMarket("2025-07-01..2025-07-10", "5203.68")
}

func (w *world) flatMarket(days, price string) {
	text, period := "date,hour,price_uah_mwh,volume_mwh\n", Must(billing.ParsePeriod(days))(w.t)
	for day := period.From; day <= period.To; day++ {
		for hour := range day.Hours() {
			text += fmt.Sprintf("%s,%d,%s,3000\n", day, hour+1, price)
		}
	}
	w.confirm("prices", text)
}

// change asks for an addendum. An empty price asks for the most that is allowed.
func change(ground addenda.Ground, from, price string) addenda.Request {
	request := addenda.Request{Ground: ground, From: Date(from), Reason: "лист № 5"}
	if price != "" {
		request.Parameters = map[string]*decimal.Decimal{"fixed_price": new(decimal.RequireFromString(price))}
	}
	return request
}

func (w *world) tryDraft(request addenda.Request) (addenda.Addendum, error) {
	all, err := w.DraftAddenda(w.t.Context(), jobs.Drafting{Request: request, Contracts: []billing.ContractID{"1"}}, false)
	if err != nil {
		return addenda.Addendum{}, err
	}
	return *all[0].Addendum, nil
}

func (w *world) draft(request addenda.Request) addenda.Addendum {
	w.t.Helper()
	return Must(w.tryDraft(request))(w.t)
}

func (w *world) refusesDraft(request addenda.Request, parts ...string) {
	w.t.Helper()
	_, err := w.tryDraft(request)
	Contains(w.t, err, parts...)
}

func (w *world) record(a addenda.Addendum, state billing.AmendmentState) error {
	_, err := w.RecordAddenda(w.t.Context(), jobs.Recording{IDs: []addenda.ID{a.ID}, State: state, Reason: "примірник"})
	return err
}

func (w *world) signed(request addenda.Request) addenda.Addendum {
	w.t.Helper()
	a := w.draft(request)
	NoError(w.t, w.record(a, billing.AmendmentSigned))
	return a
}

func TestARiseInMidMonthIsBilledOnceItIsSigned(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		server := w.withMail("http: {public_url: \"https://example.com\"}\n")
		w.school("cumulative")
		w.load("contracts", "contract,billed_before_uah,tender\n1,467678.99,UA-2025-01-13-002503-a\n")
		w.flatMarket("2025-08-01..2025-08-10", "5409.87")
		w.refusesDraft(change(addenda.Market, "2025-08-16", "5717.94"), "at most 5717.93")
		w.refusesDraft(change(addenda.Market, "2025-08-16", "6200"), "at most 5717.93", "allows a price of 6804.85")
		a := w.draft(change(addenda.Market, "2025-08-16", ""))
		Equal(t, "the draft", a.Message(), "fixed_price from 5500 to 5717.93, the price from 6186.23 to 6404.16 UAH/MWh (3.52%)")
		w.refusesDraft(change(addenda.Lower, "2025-08-20", "5000"), "D1 is still open")

		NoError(t, w.record(a, billing.AmendmentSent))
		w.run(jobs.Notify, "2025-08-11")
		Equal(t, "letters", subjects(server.Received()), "[c1@example.com: Додаткова угода № 1 до договору № 1]")
		Contains(t, PDFText(t, server.Received()[0].Files["1_addendum-1.pdf"]), "підпункт 2 пункту 19", "UA-2025-01-13-002503-a", "5 203,68", "5 409,87", "6,18623 6,40416", "+3,52%")

		w.at("2025-09-05 10:00")
		w.meter("2025-08", 9300)
		Contains(t, w.wouldBill("2025-08"), "held: addendum D1, from 2025-08-16, is sent")
		NoError(t, w.record(a, billing.AmendmentRefused))
		Equal(t, "once refused", w.wouldBill("2025-08"), "57531.94")
		NoError(t, w.record(a, billing.AmendmentSigned))
		Equal(t, "once signed", issued(w.run(jobs.Settle, "2025-09-12").Issued), "1 final 1 70293.61")
		Contains(t, w.paper("2025-000001-act"), "4 500,000 6,18623 27 838,04", "4 800,000 6,40416 30 739,97", "UA-2025-01-13-002503-a")
		Contains(t, w.page("1"), "Разом, 16.08.2025")
		Equal(t, "limits", w.limits(), "1 contract 890817.12 537972.60 352844.52 45913.000")

		w.run(jobs.Notify, "2025-09-12")
		NoError(t, w.record(a, billing.AmendmentWithdrawn))
		Contains(t, w.record(a, billing.AmendmentSigned), "is withdrawn")
		w.run(jobs.Settle, "2025-09-13")
		w.approve("1", "2025-08")
		Equal(t, "once withdrawn", issued(w.run(jobs.Settle, "2025-09-13").Issued), "2 correction 1 -1255.28")
		w.verify()
	})
}

func TestACapBoundsAllRisesOrEach(t *testing.T) {
	t.Parallel()
	for priceCap, want := range map[string][2]string{
		"cumulative": {"6118.62", "leaves no room"}, "each": {"6118.62", "to 6799.1,"}, "": {"6658.74", "to 7927.07,"},
	} {
		w := newWorld(t, "", "")
		w.school(priceCap)
		w.flatMarket("2025-08-01..2025-08-10", "6300")
		first := w.signed(change(addenda.Market, "2025-08-16", ""))
		Equal(t, priceCap+": the first rise", first.Parameters["fixed_price"], want[0])
		w.refusesDraft(change(addenda.Market, "2025-08-20", ""), "do not come after the base days")
		again := change(addenda.Market, "2025-08-20", "")
		again.Base = Month("2025-07").Days()
		w.refusesDraft(again, "has counted the market's movement")

		w.at("2025-09-11 10:00")
		w.flatMarket("2025-09-01..2025-09-10", "7500")
		second, err := w.tryDraft(change(addenda.Market, "2025-09-16", ""))
		Contains(t, fmt.Sprint(second.Message(), err), want[1])
		if err == nil {
			Contains(t, w.record(first, billing.AmendmentWithdrawn), "D2 was drafted over D1")
		}
	}
}

func TestADraftIsRefusedWhereItsGroundDoesNotAllowIt(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.school("cumulative")
	sum := func(text string) addenda.Request {
		return addenda.Request{Ground: addenda.Volume, Budget: billing.Budget{Sum: Money(text)}, Reason: "лист"}
	}
	w.refusesDraft(change(addenda.Market, "2025-08-16", ""), "the evidence cannot be gathered")
	w.flatMarket("2025-08-01..2025-08-10", "5100")
	w.refusesDraft(change(addenda.Market, "2025-08-16", ""), "allows no rise")
	w.refusesDraft(change(addenda.Agreed, "2025-08-16", "5600"), "a rise needs the ground market")
	w.refusesDraft(change(addenda.Lower, "2025-08-16", "5600"), "the price would rise")
	w.refusesDraft(change(addenda.Lower, "2025-08-16", "5.4"), "check that values are in UAH/MWh")
	w.refusesDraft(change(addenda.Lower, "2025-08-16", "5500"), "already has those values")
	w.refusesDraft(change(addenda.Lower, "2026-01-01", "5400"), "leaves out 2026-01-01")
	w.refusesDraft(change(addenda.Tariff, "2025-08-16", ""), "no tariff in the contract's price changes")
	w.refusesDraft(change(addenda.Volume, "2025-08-16", ""), "would change nothing")
	w.refusesDraft(sum("890817.13"), "may not rise above its 890817.12")

	lower := w.draft(change(addenda.Lower, "2025-08-16", "5400"))
	w.load("contracts", "contract,fixed_price\n1,5450\n")
	Contains(t, w.record(lower, billing.AmendmentSigned), "the contract now has 5450")
	NoError(t, w.record(lower, billing.AmendmentWithdrawn))
	w.meter("2025-08", 1000)
	w.run(jobs.Settle, "2025-09-12")
	w.refusesDraft(sum("7000"), "acts have already taken 7363.48 UAH")
	Must(w.DraftAddenda(t.Context(), jobs.Drafting{Request: sum("8000"), All: true}, true))(t)
	Equal(t, "open after a dry run", Must(w.Addenda(t.Context(), "", true))(t), "[]")
}

func TestUnderACapAnImportRaisesThePriceOnlyWhenConfirmed(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.school("cumulative")
	for _, rise := range []string{"contract,fixed_price\n1,5600\n", "contract,from,fixed_price\n1,2025-10,5600\n", "contract,fixed_price,price_cap\n1,5600,\n"} {
		Contains(t, w.refusal("contracts", rise), "has a price_cap, and the file raises its price")
	}
	w.load("contracts", "contract,fixed_price\n1,5400\n")
	Contains(t, w.confirm("contracts", "contract,fixed_price\n1,5600\n").Warnings, "accepted as confirmed")
}

func TestATariffsChangeIsPassedOnOutsideTheCap(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.school("cumulative")
		w.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,tender\n2,tender,ТОВ 2,%s,2026-01-01,UA-2025-01-13-002503-a\n3,tender,ТОВ 3,%s,2026-01-01,\n", sample.TaxCode(2), sample.TaxCode(3)))
		w.confirm("rates", ratesHeader+"transmission,2025-08-21,2025-12-31,1386.23\n")
		all := Must(w.DraftAddenda(t.Context(), jobs.Drafting{Request: change(addenda.Tariff, "2025-08-21", ""), All: true}, false))(t)
		Equal(t, "drafts for the tendered contracts that run", len(all), "1")
		a := *all[0].Addendum
		Equal(t, "the draft", a.Message(), "the price from 6186.23 to 6886.23 UAH/MWh (11.32%)")
		w.meter("2025-08", 3100)
		NoError(t, w.record(a, billing.AmendmentRefused))
		Contains(t, w.wouldBill("2025-08"), "held: addendum D1 was refused")
		own := w.load("rates", "name,from,to,value,contract\ntransmission,2025-08-21,2025-12-31,686.23,1\n")
		Equal(t, "with its own rate", w.wouldBill("2025-08"), "19177.31")
		w.undoImport(own)
		NoError(t, w.record(a, billing.AmendmentSigned))
		Equal(t, "2,000 kWh and 1,100", w.wouldBill("2025-08"), "19947.31")
		w.flatMarket("2025-08-01..2025-08-10", "6300")
		Equal(t, "the rise that is still allowed", w.draft(change(addenda.Market, "2025-08-25", "")).Parameters["fixed_price"], "6118.62")
	})
}

func TestPrepaymentsBillNoPriceThatIsNotSigned(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.fixed(1)
	w.load("forecasts", "contract,month,kwh\n1,2025-05,3100\n")
	w.at("2025-04-20 10:00")
	w.signed(change(addenda.Lower, "2025-04-10", "3313.77"))
	Equal(t, "an extra invoice", Must(w.InvoiceExtra(t.Context(), order(1000, "2025-04")))(t).Total, "4800.00")
	w.load("rates", ratesHeader+"transmission,2025-05-01,2025-12-31,900\n")
	NoError(t, w.record(w.draft(change(addenda.Tariff, "2025-05-01", "")), billing.AmendmentRefused))
	Contains(t, w.runWith(jobs.Invoice, jobs.RunOptions{Month: Month("2025-05")}).Holds[0].Reason, "addendum D2 was refused")
	w.verify()
}

func TestAFormulasPriceIsStatedForOneMonth(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.onExample("budget", 1)
	w.at("2025-06-05 10:00")
	w.flatMarket("2025-03-01..2025-03-31", "5000")
	w.flatMarket("2025-04-01..2025-05-31", "5500")
	w.meter("2025-04", 1000)
	w.meter("2025-05", 1000)
	w.refusesDraft(change(addenda.Market, "2025-04-01", ""), "follows the market by itself")
	a := w.draft(change(addenda.Average, "2025-04-01", ""))
	Equal(t, "the draft", a.Message(), "the price from 6686.23 to 7186.23 UAH/MWh (7.48%)")
	NoError(t, w.record(a, billing.AmendmentRefused))
	Contains(t, w.wouldBill("2025-04"), "held: addendum D1 was refused")
	NoError(t, w.record(a, billing.AmendmentSigned))
	w.run(jobs.Settle, "2025-06-12")
	Contains(t, w.paper("2025-000001-invoice"), "додаткової угоди № 1")
	Lacks(t, w.paper("2025-000002-invoice"), "додаткової угоди")
}

func TestAMonthIsSplitByHoursOrPartsWhereItHasThem(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.school("")
	w.signed(change(addenda.Lower, "2025-08-16", "4313.77"))
	w.at("2025-09-05 10:00")
	w.load("meters", withEIC("eic,month,from,kwh\nE1,2025-08,2025-08-01,1000\nE1,2025-08,2025-08-16,3000\n"))
	Equal(t, "by parts", issued(w.run(jobs.Settle, "2025-09-12").Issued), "1 final 1 25423.48")
	w.verify()
	NoError(t, w.cancel("2025-1"))

	hours := slices.Repeat(billing.Hours{0}, Month("2025-08").Hours())
	hours[15*24-1], hours[15*24] = 2_000_000, 1_000_000
	w.load("points", withEIC("eic,contract,group\nE1,1,A\n"))
	w.confirm("meters", withEIC("eic,month,kwh\nE1,2025-08,3000\n"))
	w.confirm("meters", string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(1)), Month("2025-08"), hours)))
	Equal(t, "by hours", issued(w.run(jobs.Settle, "2025-09-12").Issued), "2 final 1 20846.95")
	w.verify()
}

func TestLaterImportedTermsTakeOverFromAnAddendum(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.school("")
	w.signed(change(addenda.Agreed, "2025-08-01", "4313.77"))
	Contains(t, w.load("contracts", "contract,from,fixed_price\n1,2025-10,3313.77\n").Warnings, "addendum D1")
	w.at("2025-11-05 10:00")
	for month, want := range map[string]string{"2025-08": "5000.00", "2025-09": "5000.00", "2025-10": "4000.00"} {
		w.meter(month, 1000)
		Equal(t, month, w.wouldBill(month), want)
	}
}
