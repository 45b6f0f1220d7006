package jobs_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

// owing leaves contract 1 with invoice 1 of 219,000 UAH, due on 15 May.
// At 31% a year that costs 186 UAH a day, and at 3% it costs 18.
func (w *world) owing() {
	w.fixed(1)
	w.load("contracts", "contract,end\n1,2025-04-30\n")
	w.meter("2025-04", 36500)
	Equal(w.t, "the debt", issued(w.run(jobs.Settle, "2025-05-12").Issued), "1 final 1 219000.00")
}

func (w *world) enter(kind billing.EntryKind, account billing.Account, amount string) (jobs.Entered, error) {
	entry := billing.Entry{Kind: kind, Contract: "1", Account: account, Amount: Money(amount), Reason: "a letter"}
	if kind == billing.Waiver {
		entry.Sanction = billing.Penalty
	}
	return w.Enter(w.t.Context(), entry, jobs.Dating{})
}

func TestSanctionsAreInvoicedMonthlyAndPaidOnTheirOwnAccount(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.owing()
		Equal(t, "on the 11th", len(w.run(jobs.Penalties, "2025-06-11").Issued), "0")
		// 16 days of May: 2976 + 288, and 1.3% inflation, 2847.
		invoice := w.run(jobs.Penalties, "2025-06-12").Issued
		Equal(t, "invoice", fmt.Sprint(issued(invoice), " ", invoice[0].Month, " ", invoice[0].Due), "2 sanctions 1 6111.00 2025-05 2025-06-19")
		Equal(t, "the next day", w.run(jobs.Penalties, "2025-06-13").Summary(), "204.00 UAH accrued on 1 contract")

		w.pay("2025-06-13", "300000", 1, "рах. №2", "")
		Equal(t, "energy money never pays sanctions", fmt.Sprint(w.balance("1", "2025-06-13").Energy, w.balance("1", "2025-06-13").SanctionsDue), "-81000.00 6111.00")
		w.pay("2025-06-13", "6111", 1, "рах. №2", sample.GeneralIBAN)
		Equal(t, "paid", w.balance("1", "2025-06-13").SanctionsDue, "0.00")
		// June: 13 days of penalty, since the payment day counts, and 12 of interest.
		Equal(t, "the rest", issued(w.run(jobs.Penalties, "2025-07-12").Issued), "3 sanctions 1 2634.00")
		Equal(t, "and no more", w.run(jobs.Penalties, "2025-08-12").Summary(), "nothing to do")
		w.verify()
	})
}

func TestThePageDatesASumOfOverdueDebtsByTheOldest(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.configure(noForecastNotices + "http: {public_url: https://example.com}\n")
		w.fixed(1)
		w.meter("2025-04", 1000)
		w.meter("2025-05", 1000)
		w.run(jobs.Settle, "2025-05-12")
		w.run(jobs.Settle, "2025-06-12")
		Contains(w.t, w.page("1"), "Прострочено: строк оплати минув 15.05.2025")
		w.at("2025-06-30 10:00")
		Contains(w.t, w.page("1"), "Прострочено: найдавніший строк оплати минув 15.05.2025")
	})
}

func TestAPaymentImportedLatePutsTheAccrualRight(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.owing()
		w.run(jobs.Penalties, "2025-06-12")
		w.pay("2025-05-20", "219000", 1, "", "")
		// Rightly 5 × 186 and 4 × 18, against 6111 invoiced.
		Equal(t, "excess, before any run", w.status().Excess[0].Excess, "{2046.00 216.00 2847.00 0.00}")
		Equal(t, "accrual", w.run(jobs.Penalties, "2025-06-13").Accruals[0].Total, "{930.00 72.00 0.00 0.00}")
		credit := Must(w.CreditSanctions(t.Context(), "1", jobs.Dating{}, "a late statement"))(t)
		Equal(t, "credit", issued([]billing.Summary{*credit}), "3 correction 1 -5109.00")
		Equal(t, "due", fmt.Sprint(w.balance("1", "2025-06-13").SanctionsDue, w.status().Excess), "1002.00 []")
		_, err := w.CreditSanctions(t.Context(), "1", jobs.Dating{}, "again")
		Contains(t, err, "nothing to credit")

		// A revised rate reaches a debt that was long paid and folded away: 5 days at 62% in place of 31%.
		w.run(jobs.Penalties, "2025-07-20")
		w.load("rates", "name,from,to,value\nnbu_rate,2025-05-01,2025-05-31,31\n")
		Equal(t, "billed again", issued(w.run(jobs.Penalties, "2025-07-21").Issued), "4 sanctions 1 930.00")
		w.verify()
	})
}

func TestAnUnknownRateHoldsTheSanctionsInvoice(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(1)
		w.at("2026-10-01 10:00")
		Must(w.enter(billing.OpeningDebt, billing.EnergyAccount, "36500"))(w.t)
		report := w.run(jobs.Penalties, "2026-11-12")
		Contains(w.t, report.Holds, "not known after 2026-10-24")
		Contains(w.t, report.Notes, "catches up")
		w.load("rates", "name,from,to,value\nnbu_rate,2026-10-25,2026-11-30,16\n")
		// 30 days at 32 and at 3. October's index is not known yet.
		Equal(w.t, "caught up", issued(w.run(jobs.Penalties, "2026-11-13").Issued), "1 sanctions 1 1050.00")
		Equal(w.t, "holds", w.status().Holds, "[]")
	})
}

func TestEntriesAndTheirReversal(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.owing()
		w.run(jobs.Penalties, "2025-06-12")
		// 28 days have accrued 5208, of which 2976 is invoiced. Forgiving 3000 leaves 2208, and takes all of the invoice first.
		_, err := w.enter(billing.Waiver, billing.GeneralAccount, "5208.01")
		Contains(t, err, "has 5208.00 UAH accrued as penalty")
		waiver := Must(w.enter(billing.Waiver, billing.GeneralAccount, "3000"))(t)
		Equal(t, "waived", fmt.Sprint(w.balance("1", "2025-06-12").Penalty, waiver.Credit.Charge), "2208.00 -2976.00")

		w.pay("2025-06-12", "220000", 1, "", "")
		_, err = w.enter(billing.Refund, billing.EnergyAccount, "1000.01")
		Contains(t, err, "has 1000.00 UAH credit")
		refund := Must(w.enter(billing.Refund, billing.EnergyAccount, "1000"))(t).Entry
		Must(w.enter(billing.Advance, billing.AdvanceAccount, "500"))(t)
		Must(w.enter(billing.ManualCharge, billing.EnergyAccount, "300"))(t)
		energyAndAdvance := func(day string) string { return fmt.Sprint(w.balance("1", day).Energy, w.balance("1", day).Advance) }
		Equal(t, "the advance is kept apart", energyAndAdvance("2025-06-12"), "300.00 500.00")

		w.at("2025-06-13 10:00")
		Must(w.enter(billing.AdvanceRelease, billing.AdvanceAccount, "200"))(t)
		Must(w.Reverse(t.Context(), refund.ID, 0, "the bank returned it"))(t)
		Equal(t, "released and reversed", energyAndAdvance("2025-06-13")+" | "+energyAndAdvance("2025-06-12"), "-900.00 300.00 | 300.00 500.00")
		_, err = w.Reverse(t.Context(), refund.ID, 0, "again")
		Contains(t, err, "already reversed")
		Contains(t, Must(w.Actions(t.Context(), "1"))(t), "tester entry reversal 1 E6: 1000.00 UAH on 2025-06-13, energy account, reverses E2 the bank returned it")

		const openings = "contract,date,amount,reason\n1,2025-06-01,-100,act\n"
		Equal(t, "openings, twice", fmt.Sprint(w.load("openings", openings).New, w.load("openings", openings).New, w.balance("1", "2025-06-13").Energy), "1 0 -1000.00")
		w.verify()
	})
}

func TestAPayerWithTwoContracts(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(2)
		w.load("contracts", fmt.Sprintf("contract,edrpou\n2,%s\n", sample.TaxCode(1)))
		w.meter("2025-04", 1000, 2000)
		w.at("2025-05-20 10:00")
		w.pay("2025-05-14", "5000", 1, "за рах.№2", "") // imported before that invoice is issued
		w.pay("2025-05-14", "700", 1, "за світло", "")
		w.runWith(jobs.Settle, jobs.RunOptions{Dating: jobs.Dating{Date: Date("2025-05-12")}})
		balances := func() string {
			return fmt.Sprint(w.balance("1", "2025-05-14").Energy, w.balance("2", "2025-05-14").Energy)
		}
		Equal(t, "the named invoice", balances(), "6000.00 7000.00")
		Contains(t, w.status().Payments, "P2", "the payer has contracts 1, 2")

		assign := func(shares ...jobs.Share) error {
			_, err := w.Assign(t.Context(), jobs.Assignment{Payment: 2, Shares: shares, Reason: "a letter"})
			return err
		}
		NoError(t, assign(jobs.Share{Contract: "1"}))
		Equal(t, "assigned", balances(), "5300.00 7000.00")
		Contains(t, assign(jobs.Share{Contract: "1", Amount: Money("800")}, jobs.Share{Contract: "2"}), "add up to the payment's 700.00")
		NoError(t, assign(jobs.Share{Contract: "1", Amount: Money("200")}, jobs.Share{Contract: "2"}))
		Equal(t, "split", balances(), "5800.00 6500.00")
		NoError(t, assign())
		w.run(jobs.Penalties, "2025-05-21")
		Equal(t, "not ours", fmt.Sprint(balances(), w.status().Payments), "6000.00 7000.00[]")

		const twice = "date,amount,edrpou,purpose\n2025-05-14,1,,договір 1\n2025-05-14,1,,договір 1\n"
		Equal(t, "equal payments, then an overlap", fmt.Sprint(w.load("payments", twice).New, w.load("payments", twice+"2025-05-15,1,,договір 1\n").New), "2 1")
		Equal(t, "payments", len(Must(w.Payments(t.Context(), sql.PaymentFilter{Contract: "1"}))(t)), "3")
		w.verify()
	})
}

// Payments come in a seeded order, up to two months late, while the job runs on seeded days.
func TestDailyAccrualsAddUpWhateverTheOrderAndTimingOfImports(t *testing.T) {
	t.Parallel()
	EachMigratedDatabase(t, func(t *testing.T, url string) {
		var want string
		for seed := range uint64(4) {
			if url != "" {
				url = Postgres(t)
			}
			w, random := newWorld(t, url, ""), rand.New(rand.NewPCG(seed, 3))
			w.owing()
			arrivals := map[billing.Date][]int{}
			for i := range 6 {
				arrival := Date("2025-05-18") + billing.Date(17*i) + billing.Date(seed*uint64(random.IntN(20)))
				arrivals[arrival] = append(arrivals[arrival], i)
			}
			var sum billing.Money
			for day, last := Date("2025-05-13"), Date("2025-10-15"); day <= last; day++ {
				w.at(day.String() + " 09:00")
				for _, i := range arrivals[day] {
					w.pay((Date("2025-05-18") + billing.Date(17*i)).String(), "33333.33", 1, "", "")
				}
				if day == last || random.IntN(4) == 0 {
					for _, accrual := range w.run(jobs.Penalties, day.String()).Accruals {
						sum = sum.Add(accrual.Growth.Sum())
					}
					Equal(t, fmt.Sprint("seed ", seed, ": the days' accruals through ", day), sum, w.balance("1", day.String()).Sum().String())
				}
			}
			balance := w.balance("1", "2025-10-15")
			if got := fmt.Sprint(balance.Energy, balance.Accrued); seed == 0 {
				want = got
			} else {
				Equal(t, fmt.Sprint("seed ", seed), got, want)
			}
			w.verify()
		}
	})
}

// The last contract is in a later batch of the same transaction, and rests until the run's own invoice takes its payment away.
func TestAContractThatARunWakesIsAccruedByTheNext(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", quietDays)
	w.owing()
	contracts := "contract,offer,name,edrpou,start\n"
	for n := 2; n <= 500; n++ {
		contracts += fmt.Sprintf("%d,fixed-price,ТОВ %[1]d,%s,2025-07-01\n", n, sample.TaxCode(n))
	}
	w.load("contracts", contracts+fmt.Sprintf("501,fixed-price,ТОВ 1,%s,2025-04-01\n", sample.TaxCode(1)))
	w.at("2025-06-12 09:00")
	w.load("openings", "contract,date,amount,due\n501,2025-06-01,6111,2025-06-20\n")
	w.pay("2025-06-12", "6111", 1, "рахунок 2025-000002", "")
	w.run(jobs.Penalties, "2025-06-12")
	Equal(t, "contracts with sanctions", len(w.run(jobs.Penalties, "2025-07-01").Accruals), "2")
}
