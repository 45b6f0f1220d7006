package jobs_test

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestAHeldContractAndADryRunLeaveNoGap(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(3)
		w.load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-04,1000\n%s,2025-04,3000\n", sample.EIC(1), sample.EIC(3)))
		Equal(t, "before its day", w.run(jobs.Settle, "2025-05-11").Summary(), "nothing to do")

		dry := Must(w.Run(t.Context(), []jobs.Job{jobs.Settle, jobs.Penalties}, jobs.RunOptions{DryRun: true, Dating: jobs.Dating{Date: Date("2025-05-12")}}))(t)
		Equal(t, "a dry run", issued(dry[0].Issued), "0 final 1 6000.00; 0 final 3 18000.00")
		Equal(t, "what it kept", fmt.Sprint(len(w.documents()), len(w.status().Holds), w.status().Queued), "0 0 0")

		report := w.run(jobs.Settle, "2025-05-12")
		Equal(t, "issued", issued(report.Issued), "1 final 1 6000.00; 2 final 3 18000.00")
		Contains(t, report.Holds, "2 2025-04 meter-data", "rakhunok import meters")
		Equal(t, "the month", w.status().Months, "[{2025-04 false 3 2 1 0}]")

		w.meter("2025-04", 1000, 2000)
		Equal(t, "the next run", issued(w.run(jobs.Settle, "2025-05-13").Issued), "3 final 2 12000.00")
		Equal(t, "the month", fmt.Sprint(w.status().Months, w.status().Holds), "[{2025-04 true 3 3 0 0}] []")
		Equal(t, "a rerun", w.run(jobs.Settle, "2025-05-14").Summary(), "nothing to do")

		w.load("contracts", "contract,offer,name,edrpou,start\n4,fixed-price,Пізній,99000011,2025-04-20\n")
		Contains(t, w.run(jobs.Settle, "2025-05-15").Holds, "4 2025-04 points") // a closed month opens for a late contract
	})
}

func TestADryRunOfSeveralJobsSeesItsOwnDocuments(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n")
		reports := Must(w.Run(w.t.Context(), []jobs.Job{jobs.Invoice, jobs.Notify}, jobs.RunOptions{DryRun: true, Dating: jobs.Dating{Date: Date("2025-03-22")}}))(w.t)
		Equal(w.t, "reports", reports[0].Summary()+"; "+reports[1].Summary(), "3 documents issued, charging 18000.00 UAH; 1 email to write to outbox/")
		Equal(w.t, "outbox", len(Must(os.ReadDir(filepath.Join(w.dir, "outbox")))(w.t)), "0")
	})
}

func TestRunsAtOnceIssueNothingTwice(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		const contracts = 520 // more than one batch
		w.fixed(contracts)
		w.meter("2025-04", slices.Repeat([]int{1000}, contracts)...)
		w.at("2025-05-12 10:00")
		var runs sync.WaitGroup
		for range 3 {
			service := w.open()
			runs.Go(func() {
				if _, err := service.Run(w.t.Context(), []jobs.Job{jobs.Settle}, jobs.RunOptions{}); err != nil {
					w.t.Error(err)
				}
			})
		}
		runs.Wait()
		docs := w.documents()
		Equal(w.t, "documents and the last number", fmt.Sprint(len(docs), " ", docs[len(docs)-1].Number), "520 2025-000520")
		w.verify()
	})
}

func TestDatesOfRuns(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.meter("2025-04", 1000, 1000)
		w.at("2025-05-20 10:00")
		run := func(options jobs.RunOptions) error {
			_, err := w.Run(t.Context(), []jobs.Job{jobs.Settle}, options)
			return err
		}
		on := func(day string) jobs.Dating { return jobs.Dating{Date: Date(day)} }
		Contains(t, run(jobs.RunOptions{Dating: on("2025-05-21")}), "in the future")
		Contains(t, run(jobs.RunOptions{Contract: "9"}), `no contract "9"`)
		Equal(t, "--month does not wait", issued(w.runWith(jobs.Settle, jobs.RunOptions{Dating: on("2025-05-05"), Month: Month("2025-04"), Contract: "2"}).Issued), "1 final 2 6000.00")
		Contains(t, run(jobs.RunOptions{Dating: on("2025-05-04"), Month: Month("2025-04")}), "the newest document is dated 2025-05-05")
		NoError(t, run(jobs.RunOptions{Dating: on("2025-05-04")})) // nothing is due, so nothing is refused

		w.configure("mail: {host: 127.0.0.1, from: a@example.com}\n")
		Contains(t, run(jobs.RunOptions{Dating: on("2025-05-12")}), "add --backdate")
		NoError(t, run(jobs.RunOptions{Dating: jobs.Dating{Date: Date("2025-05-12"), Backdate: true}}))

		w.load("contracts", "contract,end\n2,2025-04-30\n")
		w.meter("2025-12", 1000)
		w.at("2026-01-12 10:00")
		Equal(t, "a new year", w.runWith(jobs.Settle, jobs.RunOptions{Month: Month("2025-12")}).Issued[0].Number, "2026-000001")
	})
}

func TestTermsChangeFromAMonthAndAnEndedContractGetsItsMoneyBack(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n2,2025-04,3000\n")
		w.load("contracts", "contract,from,fixed_price\n1,2025-05,9313.77\n")
		w.run(jobs.Invoice, "2025-03-22")
		// May carries over 100 kWh a day, at twice the price for contract 1.
		Equal(t, "May", issued(w.run(jobs.Invoice, "2025-04-22").Issued[2:4]), "9 planned 1 13200.00; 10 planned 2 6000.00")
		w.load("contracts", "contract,end\n2,2025-04-30\n")
		w.meter("2025-04", 3000, 3000)
		w.meter("2025-05", 3000)
		Equal(t, "finals", issued(w.run(jobs.Settle, "2025-06-12").Issued), "13 final 1 0.00; 14 final 2 0.00; 15 final 1 -1200.00; 16 final 2 -18600.00")
		w.verify()
	})
}

func TestCorrectionsUpAndDown(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.editOffer("fixed-price", "formula: fixed_price", "formula: fixed_price * 2")
		Equal(t, "a repeat", w.meter("2025-04", 1000).Same, "1")
		Contains(t, w.meter("2025-04", 1100).Warnings, "1 settled contract-month")

		// 100 kWh × 6, under the offer as it was.
		Contains(t, w.run(jobs.Settle, "2025-05-14").Holds, "a correction of 600.00 UAH", "changed from 1000.000 to 1100.000", "rakhunok approve --contract 1 --month 2025-04")
		w.approve("1", "2025-04")
		w.meter("2025-04", 1200)
		Contains(t, w.run(jobs.Settle, "2025-05-14").Holds, "a correction of 1200.00 UAH") // the approval was of another figure
		w.approve("1", "2025-04")
		up := w.run(jobs.Settle, "2025-05-15").Issued
		Equal(t, "up, due in the general term", fmt.Sprint(issued(up), " ", up[0].Total, " ", up[0].Due), "2 correction 1 1200.00 7200.00 2025-05-22")

		w.configure("corrections: {automatic: true}\n")
		w.load("rates", "name,from,to,value\ntransmission,2025-04-01,2025-04-30,586.23\n")
		// 1.2 MWh × 100 × 1.2.
		Equal(t, "down", issued(w.run(jobs.Settle, "2025-05-16").Issued), "3 correction 1 -144.00")
		Contains(t, Must(w.Explain(t.Context(), Number("2025-3")))(t).Notes, "transmission changed from 686.23 to 586.23")
		Equal(t, "balance", w.balance("1", "2025-05-16").Energy, "7056.00")
		Equal(t, "a rerun", w.run(jobs.Settle, "2025-05-17").Summary(), "nothing to do")
		w.verify()
	})
}

// hourly adds a contract on each of the offers, with an hourly point, April's inputs, and the market.
func (w *world) hourly(offers ...string) {
	contracts, points := "contract,offer,name,edrpou,start,k,service_fee,email,phone\n", "eic,contract,group,dso,voltage_class\n"
	forecasts := []byte("contract,date,hour,kwh\n")
	for i, offer := range offers {
		own := map[string]string{"cost-plus": "1.05,", "all-in": ",120"}[offer]
		contracts += fmt.Sprintf("%d,%s,ТОВ %[1]d,%[3]s,2025-04-01,%s,c%[1]d@example.com,+38000000000%[1]d\n", i+1, offer, sample.TaxCode(i+1), cmp.Or(own, ","))
		points += fmt.Sprintf("%s,%d,A,zrazok,1\n", sample.EIC(i+1), i+1)
		forecasts = sample.AppendHours(forecasts, fmt.Sprint(i+1), Month("2025-04"), sample.Forecast(Month("2025-04"), 100))
	}
	w.load("contracts", contracts)
	w.load("points", points)
	w.load("forecasts", string(forecasts))
	w.load("rates", string(sample.RatesCSV(Date("2025-01-01"))))
}

func (w *world) market(days billing.Period) {
	w.load("prices", string(sample.PricesCSV(days)))
	w.load("imbalance", string(sample.ImbalanceCSV(days)))
}

func hoursFile(point int, month billing.Month, seed int) string {
	return string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(point)), month, sample.Load(seed, month, 100)))
}

var allOffers = []string{"dam-indexed", "fixed-price", "imbalance-share", "cost-plus", "all-in"}

func TestAFinalInvoiceWithItsCorrectionsEqualsAFreshSettlement(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		april := Month("2025-04")
		w.configure("corrections: {automatic: true}\n")
		w.hourly(allOffers...)
		w.market(billing.Period{From: Date("2025-03-01"), To: april.Last()})
		w.run(jobs.Invoice, "2025-04-05")
		for point := range allOffers {
			w.load("meters", hoursFile(point+1, april, point))
		}
		w.run(jobs.Settle, "2025-05-12")
		for seed := range 12 {
			revision := rapid.Custom(func(t *rapid.T) [2]string {
				day := april.Day(rapid.IntRange(1, 30).Draw(t, "day"))
				return rapid.SampledFrom([][2]string{
					{"meters", hoursFile(1+seed%5, april, 10+seed)},
					{"prices", strings.ReplaceAll(string(sample.PricesCSV(billing.Period{From: day, To: day})), ",1,", ",1,1")},
					{"rates", fmt.Sprintf("name,from,value\ntransmission,%s,%d\n", day, 600+seed)},
					{"rates", fmt.Sprintf("name,from,value\npurchase_adjustment,2025-04,-%d\n", seed)},
				}).Draw(t, "revision")
			}).Example(seed)
			w.load(jobs.ImportKind(revision[0]), revision[1])
			Equal(w.t, "holds", w.run(jobs.Settle, "2025-05-13").Holds, "[]")
			for i := range allOffers {
				id := billing.ContractID(fmt.Sprint(i + 1))
				costs := Must(w.Compare(w.t.Context(), jobs.Comparison{Contract: id}))(w.t)
				fresh := costs[slices.IndexFunc(costs, func(c jobs.Cost) bool { return c.Current })].Total
				Equal(w.t, fmt.Sprintf("seed %d, contract %s", seed, id), w.balance(id, "2025-05-13").Energy, fresh.String())
			}
		}
		Equal(w.t, "there were corrections", len(w.documents()) > 25, "true")
		w.verify()
	})
}

func TestOthersLateDataCorrectsNobody(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		april := Month("2025-04")
		w.hourly("cost-plus", "fixed-price")
		w.market(april.Days())
		w.load("meters", hoursFile(1, april, 1))
		Equal(w.t, "first", len(w.run(jobs.Settle, "2025-05-12").Issued), "1")
		w.load("meters", hoursFile(2, april, 2))
		w.load("rates", "name,from,value\nregulatory_factor,2025-02-01,1.5\n") // makes every settled month be looked at again
		report := w.run(jobs.Settle, "2025-05-13")
		Equal(w.t, "then", fmt.Sprint(len(report.Issued), " ", report.Issued[0].Contract, report.Holds), "1 2[]")
	})
}

func TestAMeterFaultAndTheGuardEachWaitForTheOperator(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, april, may := w.t, Month("2025-04"), Month("2025-05")
		w.hourly("all-in", "fixed-price")
		w.market(billing.Period{From: april.First(), To: may.Last()})
		w.load("meters", hoursFile(1, april, 1))
		w.load("meters", hoursFile(2, april, 2))
		w.run(jobs.Settle, "2025-05-12")
		gapped := sample.Load(1, may, 100)
		gapped[40] = billing.Missing
		Contains(t, w.load("meters", string(sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(sample.EIC(1)), may, gapped))).Warnings, "2025-05-02 hour 17")
		w.load("meters", strings.Replace(hoursFile(2, may, 2), "kwh", "mwh", 1))
		Contains(t, w.run(jobs.Settle, "2025-06-12").Holds, "rakhunok fault", "times the contract's usual")

		Contains(t, w.RecordFault(t.Context(), billing.Fault{EIC: sample.EIC(2), Month: may, Reason: "x"}), "does not estimate")
		NoError(t, w.RecordFault(t.Context(), billing.Fault{EIC: sample.EIC(1), Month: may, Reason: "act 14"}))
		w.approve("2", "2025-05")
		Equal(t, "issued", len(w.run(jobs.Settle, "2025-06-12").Issued), "2")
		w.verify()
	})
}

func TestCancellingAndReissuing(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		cancel := func(number string) error {
			_, err := w.Cancel(t.Context(), Number(number), jobs.Dating{}, "wrong price")
			return err
		}
		w.fixed(1)
		w.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n")
		w.run(jobs.Invoice, "2025-03-22")
		NoError(t, cancel("2025-2"))
		Equal(t, "just that instalment", issued(w.run(jobs.Invoice, "2025-03-23").Issued), "4 planned 1 6000.00")
		Equal(t, "and once", w.run(jobs.Invoice, "2025-03-24").Summary(), "nothing to do")

		w.meter("2025-04", 4000)
		w.run(jobs.Settle, "2025-05-12")
		Contains(t, cancel("2025-1"), "cancel 2025-000005 first")
		w.at("2025-05-20 10:00")
		NoError(t, cancel("2025-5"))
		Contains(t, cancel("2025-5"), "already cancelled")
		w.meter("2025-04", 3500)
		Equal(t, "reissued", issued(w.run(jobs.Settle, "2025-05-20").Issued), "6 final 1 3000.00")
		Equal(t, "it names the old one", Must(w.Explain(t.Context(), Number("2025-6")))(t).Replaces, "2025-000005")
		Equal(t, "both are kept", Must(w.Explain(t.Context(), Number("2025-5")))(t).CancelledFor, "wrong price")
		Equal(t, "the day before, and after", fmt.Sprint(w.balance("1", "2025-05-19").Energy, w.balance("1", "2025-05-20").Energy), "24000.00 21000.00")
		turnover := Must(w.Turnovers(t.Context(), Month("2025-05")))(t)[0]
		Equal(t, "May's books", fmt.Sprint(turnover.Energy, turnover.VAT), "{18000.00 3000.00 0.00 0.00 21000.00} 500.00")
		w.verify()
	})
}

func TestABadFileChangesNothingAndAMissingOfferHoldsItsContractsOnly(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(2)
		_, err := w.try("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-04,1000\n%s,2025-04,x\n", sample.EIC(1), sample.EIC(2)))
		Contains(w.t, err, `row 3, column kwh is "x"`)
		Equal(w.t, "new", w.meter("2025-04", 1000, 1000).New, "2")
		w.load("contracts", "contract,offer\n2,dam-indexed\n")
		NoError(w.t, os.Remove(filepath.Join(w.dir, "offers", "dam-indexed.yaml")))
		w.Service = w.open()
		report := w.run(jobs.Settle, "2025-05-12")
		Equal(w.t, "issued", issued(report.Issued), "1 final 1 6000.00")
		Contains(w.t, report.Holds, "there is no offers/dam-indexed.yaml")
	})
}

func TestStatusCountsMonthsWhileAnOfferIsBroken(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(2)
		w.meter("2025-04", 1000)
		w.run(jobs.Settle, "2025-05-12")
		whole := w.status().Months
		w.editOffer("fixed-price", "final:", "final: [")
		Equal(w.t, "months", w.status().Months, fmt.Sprint(whole))
		Contains(w.t, w.status().Warnings, "fixed-price.yaml", "nothing is issued")
	})
}
