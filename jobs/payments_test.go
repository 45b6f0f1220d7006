package jobs_test

import (
	"fmt"
	"log/slog"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/notify/cabinet"
	"rakhunok/sql"
)

// withCodes writes the sample companies' codes in place of C1, C2 and C9.
var withCodes = strings.NewReplacer("C1", string(sample.TaxCode(1)), "C2", string(sample.TaxCode(2)), "C9", string(sample.TaxCode(9))).Replace

// places returns where each payment went, by date.
func (w *world) places() string {
	var all []string
	for _, p := range Must(w.Payments(w.t.Context(), sql.PaymentFilter{}))(w.t) {
		all = append(all, strings.TrimSuffix(jobs.DescribePlacement(p.Placement), " (energy)"))
	}
	return strings.Join(all, " ")
}

func (w *world) assign(payment billing.PaymentID, contracts ...billing.ContractID) {
	w.t.Helper()
	assignment := jobs.Assignment{Payment: payment, Reason: "a letter"}
	for _, id := range contracts {
		assignment.Shares = append(assignment.Shares, jobs.Share{Contract: id})
	}
	Must(w.Assign(w.t.Context(), assignment))(w.t)
}

func TestOnePaymentInSeveralExportsIsBookedOnce(t *testing.T) {
	t.Parallel()
	// A row is day,sum,purpose,reference,bank_id, all of company 1. Files have | between them.
	for files, want := range map[string]string{
		"15,60,a,,|15,60,a,7,|15,60,b,7,":            "1 waiting waiting",
		"15,60,a,7,|15,60,b,,":                       "1 waiting",
		"15,60,a,7,|15,60,a,8,":                      "1 1",
		"15,60,a,, 15,60,a,,":                        "1 1",
		"15,60,a,, 15,60,a,,|15,60,b,7, 15,60,b,8,":  "1 1 waiting waiting",
		"15,60,a,,|15,60,b,7, 15,60,b,8,":            "1 waiting 1",
		"15,60,a,,|15,60,b,7,|15,60,b,7, 15,60,b,8,": "1 waiting 1",
		"15,60,a,,|16,60,a,,":                        "1 1",
		"15,60,a,7,|16,60,a,7,":                      "1 waiting",
		"15,60,a,7,X|15,60,b,8,X":                    "1",
		"15,60,a,,X 15,60,b,,X":                      "1",
		"15,60,a,,X|15,60,a,,Y":                      "1 1",
		"01,60,a,,X|19,61,a,,X":                      "1 waiting",
		"15,60,a,,|15,60,a,,X|15,60,c,,X":            "1 waiting",
	} {
		t.Run(files, func(t *testing.T) {
			inEachDatabase(t, func(w *world) {
				w.fixed(1)
				w.at("2025-04-20 10:00")
				for range 2 { // all of it again changes nothing
					for file := range strings.SplitSeq(files, "|") {
						w.load("payments", withCodes("edrpou,date,amount,purpose,reference,bank_id\nC1,2025-04-"+strings.ReplaceAll(file, " ", "\nC1,2025-04-")))
					}
					w.run(jobs.Penalties, "2025-04-20")
					Equal(w.t, "payments", w.places(), want)
				}
			})
		})
	}
}

func TestTheOrderOfImportsDoesNotChangeWhereAPaymentGoes(t *testing.T) {
	t.Parallel()
	const contracts = "contract,offer,name,edrpou,start,fixed_price\n"
	pay := func(day, amount, purpose string) func(*world) {
		return func(w *world) { w.pay(day, amount, 1, purpose, "") }
	}
	steps := []func(*world){
		func(w *world) {
			w.load("contracts", withCodes(contracts+"2/25,fixed-price,ТОВ 1,C1,2025-04-01,4313.77\n"))
			w.load("openings", "contract,date,amount,reason\n2/25,2025-04-01,3000,act\n")
		},
		func(w *world) {
			w.runWith(jobs.Settle, jobs.RunOptions{Dating: jobs.Dating{Date: Date("2025-05-12")}, Contract: "1"})
		},
		pay("2025-04-10", "500", "договір 2 25"),
		pay("2025-04-11", "77", "за світло"),
		pay("2025-05-13", "2500", "за світло"), // the rest of the opening debt
		pay("2025-05-14", "6000", "за світло"), // the invoice
		func(w *world) { w.pay("2025-05-12", "6000", 9, "договір 1 від 01.01.2019", "") },
	}
	for seed := range uint64(12) {
		w := newWorld(t, "", "")
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.at("2025-05-20 10:00")
		order := rand.New(rand.NewPCG(seed, 4)).Perm(len(steps))
		for _, i := range order {
			steps[i](w)
		}
		Equal(t, fmt.Sprint("in the order ", order), w.places(), "2/25 waiting waiting 2/25 1")
	}
}

func TestEveryRowOfAStatementIsAccountedFor(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.at("2025-04-20 10:00")
		statement := "Наш IBAN;Операція;Код контрагента;Найменування контрагента;Призначення платежу;Дата проведення;Номер документа;Сума;Валюта\n"
		for _, row := range []string{
			"Кредит;C1;;за світло;01.04.2025;1;900;UAH", "Дебет;C1;;повернення переплати;02.04.2025;2;300;UAH", "Дебет;C9;;оренда;02.04.2025;3;50;UAH",
			"Кредит;C1;;fee;02.04.2025;4;5;EUR", "Кредит;C2;;помилково;02.04.2025;5;70;UAH", "Дебет;C2;;повернення;03.04.2025;6;70;UAH", "Дебет;C2;;за папір;03.04.2025;7;11;UAH",
		} {
			statement += sample.EnergyIBAN + ";" + withCodes(row) + "\n"
		}
		imported := w.load("payments", statement+"Всього;;;;;;;1406;\n")
		Equal(t, "booked and left out", fmt.Sprint(imported.New, len(imported.LeftOut)), "2 6")
		Contains(t, imported.Details(), withCodes("row 4: outgoing, 50.00 UAH to C9 on 2025-04-02: оренда"), "row 5: not in hryvnias", "row 9: a total or a caption: Всього 1406",
			"300.00 UAH went to the consumer of contract 1 on 2025-04-02")
		w.load("payments", statement)
		Equal(t, "kept once", len(Must(w.LeftOut(t.Context()))(t)), "6")
		Equal(t, "possible refunds", len(w.status().Refunds), "3")

		Must(w.enter(billing.Refund, billing.EnergyAccount, "300"))(t)
		w.assign(2)
		Contains(t, w.status().Refunds, "[11.00 UAH went to the consumer of contract 2")
		NoError(t, w.DismissLeftOut(t.Context(), w.status().Refunds[0].ID, "we bought paper"))
		Equal(t, "all accounted for", w.status().Refunds, "[]")

		Equal(t, "a purpose that reads like a total", w.load("payments", withCodes("purpose,date,amount,edrpou\nСума за світло,2025-04-09,5,C1\n")).New, "1")
	})
}

// mailed counts the emails of a kind in the outbox.
func (w *world) mailed(kind billing.NoticeKind) int {
	return len(slices.DeleteFunc(Must(w.Deliveries(w.t.Context(), ""))(w.t), func(d sql.Delivery) bool { return d.Kind != kind || d.Channel != sql.Email }))
}

func TestNobodyIsDunnedWhileTheirMoneyWaits(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.owing()
		w.run(jobs.Notify, "2025-05-12")
		w.pay("2025-05-12", "100000", 1, "за електроенергію, рах. 1", sample.GeneralIBAN)
		const waits = "the consumer's payment P1 of 100000.00 UAH on 2025-05-12 waits"
		Contains(t, w.run(jobs.Notify, "2025-05-14").Troubles, "reminder", waits)
		Contains(t, w.run(jobs.Notify, "2025-05-20").Troubles, "overdue", waits)
		Equal(t, "told once", w.run(jobs.Notify, "2025-05-21").Troubles, "[]")
		Contains(t, w.status().Notices, waits)
		w.stillSupplied()
		_, err := w.WarnOfDisconnection(t.Context(), jobs.Warning{Contract: "1", Reason: "order 41"})
		Contains(t, err, waits)
		Contains(t, w.run(jobs.Penalties, "2025-06-12").Holds, waits, "rakhunok payments")
		Equal(t, "demands and documents", fmt.Sprint(w.mailed(billing.ReminderNotice), w.mailed(billing.OverdueNotice), len(w.documents())), "0 0 1")

		w.assign(1) // it was returned
		Equal(t, "then", issued(w.run(jobs.Penalties, "2025-06-13").Issued), "2 sanctions 1 6111.00")
		w.run(jobs.Notify, "2025-06-13")
		Equal(t, "and the demand", fmt.Sprint(w.mailed(billing.OverdueNotice), w.status().Notices, w.status().Holds), "1 [] []")
	})
}

func TestPrepaymentsForDaysAfterTheEndAreNotDemanded(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure(noForecastNotices + "http: {public_url: https://example.com}\n")
		w.fixed(1)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n1,2025-05,3100\n")
		w.run(jobs.Invoice, "2025-03-22")
		w.run(jobs.Invoice, "2025-04-22")
		// April's 18,000 and May's first 6,000 in good time, and 600 towards May's second.
		w.pay("2025-04-01", "24600", 1, "", "")
		w.run(jobs.Penalties, "2025-04-23")
		w.load("contracts", "contract,end\n1,2025-05-10\n")
		w.meter("2025-04", 3100) // the final invoice takes those 600
		w.meter("2025-05", 1000)
		for _, day := range []string{"2025-05-08", "2025-05-12", "2025-05-18", "2025-05-25", "2025-06-05"} {
			w.at(day + " 10:00")
			Must(w.Run(t.Context(), []jobs.Job{jobs.Settle, jobs.Penalties, jobs.Notify}, jobs.RunOptions{}))(t)
		}
		Contains(t, w.status().Lapsed, "2025-000005 asks for days of 2025-05 outside the contract, so its unpaid 6000.00", "2025-000006")
		Equal(t, "overdue", w.balance("1", "2025-06-05").Overdue.Total, "0.00")
		Equal(t, "the page asks for money", strings.Contains(w.page("1"), "строк оплати"), "false")
		w.run(jobs.Settle, "2025-06-12")
		w.run(jobs.Penalties, "2025-07-12")
		w.run(jobs.Notify, "2025-07-12")
		balance := w.balance("1", "2025-07-12")
		Equal(t, "demands, debt and sanctions", fmt.Sprint(w.mailed(billing.ReminderNotice), w.mailed(billing.OverdueNotice), balance.Energy, balance.Sum()), "0 0 0.00 0.00")
		w.checkCaches("2025-07-12")
	})
}

func TestOpeningBalancesAreRevised(t *testing.T) {
	t.Parallel()
	// A row is day,amount,due,reason in March. Files have | between them.
	for files, want := range map[string]string{
		"01,15000,,a|01,1500,,a":                                    "1500.00",
		"01,15000,,a|01,1500,,b":                                    "1500.00",
		"01,15000,,a|01,-200,,a":                                    "-200.00",
		"01,15000,,a|01,0,,a":                                       "0.00",
		"01,15000,,a|01,1500,,a|01,15000,,a":                        "15000.00",
		"02,100,,a|01,100,,a":                                       "100.00",
		"01,100,,a|02,50,,b":                                        "150.00",
		"01,100,,a 01,100,,a":                                       "200.00",
		"01,100,,a 01,20,,b|01,30,,b":                               "130.00",
		"01,100,,a 01,20,,b|01,7,,c":                                "7.00",
		"01,100,2025-01-15,a 01,20,2025-02-15,a|01,30,2025-02-15,a": "130.00",
		"01,100,2025-01-15,a|01,100,2025-02-15,a":                   "100.00",
		"01,100,2025-01-15,a|01,20,2025-02-15,b":                    "120.00",
	} {
		t.Run(files, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t, "", "")
			w.fixed(1)
			w.at("2025-03-20 10:00")
			var text string
			for file := range strings.SplitSeq(files, "|") {
				text = "contract,date,amount,due,reason\n1,2025-03-" + strings.ReplaceAll(file, " ", "\n1,2025-03-")
				w.load("openings", text)
			}
			repeat := w.load("openings", text)
			Equal(t, "a repeat, and the balance", fmt.Sprint(repeat.New, repeat.Changed, w.balance("1", "2025-03-02").Energy), "0 0 "+want)
			w.verify()
		})
	}
}

func TestAMendedOpeningKeepsItsDueDateAndOneReversedByHandStaysSo(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		const mended = "contract,date,amount,reason\n1,2025-03-01,1500,act\n"
		w.fixed(1)
		w.load("openings", "contract,date,amount,due,reason\n1,2025-03-01,15000,2025-02-15,act\n")
		Contains(w.t, w.load("openings", mended).Replaced, "was a debt of 15000.00 UAH on 2025-03-01, due 2025-02-15, now a debt of 1500.00 UAH on 2025-03-01, due 2025-02-15")
		Must(w.Reverse(w.t.Context(), 3, 0, "paid to the old system"))(w.t)
		Contains(w.t, w.load("openings", mended).Warnings, "reversed by hand")
		Equal(w.t, "balance", w.balance("1", "2025-03-01").Energy, "0.00")
	})
}

func TestSanctionsFollowTheTermsKeptWithTheDebt(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.owing()
		w.load("openings", "contract,date,amount,due,reason\n1,2025-05-12,36500,2025-05-15,act\n")
		w.run(jobs.Penalties, "2025-06-12")
		// 10 days at 186 and at 31.
		penalty := func() billing.Money { return w.balance("1", "2025-05-25").Penalty }
		Equal(t, "as issued", penalty(), "2170.00")
		w.editOffer("fixed-price", "nbu_rate_multiple: 2", "nbu_rate_multiple: 1")
		Equal(t, "after an edit", penalty(), "2170.00")
		w.editOffer("fixed-price", "nbu_rate_multiple: 1", "nbu_rate_multiple: 1\n  penalty_suspended: [2025-05-21..2025-05-25]")
		Equal(t, "a suspension is live", penalty(), "1085.00")
		w.load("contracts", "contract,offer\n1,imbalance-share\n")
		NoError(t, os.Remove(filepath.Join(w.dir, "offers", "fixed-price.yaml")))
		w.Service = w.open()
		Equal(t, "under another offer, and without the file", fmt.Sprint(penalty(), w.balance("1", "2025-05-25").Interest), "2170.00 210.00")
		Equal(t, "the daily job", w.run(jobs.Penalties, "2025-06-13").Summary(), "238.00 UAH accrued on 1 contract")
		w.verify()
	})
}

// page returns the consumer's page as a new link opens it.
func (w *world) page(id billing.ContractID) string {
	response := httptest.NewRecorder()
	request := httptest.NewRequestWithContext(w.t.Context(), http.MethodGet, Must(w.NewLink(w.t.Context(), id))(w.t), nil)
	cabinet.Handler(w.Cabinet, slog.Default()).ServeHTTP(response, request)
	Equal(w.t, "the page's status", response.Code, "200")
	return response.Body.String()
}
