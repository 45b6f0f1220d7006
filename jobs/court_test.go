package jobs_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/sql"
)

// owingOpenings gives contract 1 old invoices, on terms by which the day of payment bears no penalty.
func (w *world) owingOpenings(rows string) {
	w.editOffer("fixed-price", "penalty_counts_payment_day: true", "penalty_counts_payment_day: false")
	w.fixed(1)
	w.at("2026-10-20 10:00")
	w.load("openings", "contract,date,amount,due,number\n"+rows)
}

func (w *world) threeUnpaidMonths() {
	w.owingOpenings("1,2026-04-10,120000,2026-04-20,71\n1,2026-05-10,90000,2026-05-20,72\n1,2026-06-10,60000,2026-06-20,73\n")
	w.pay("2026-05-05", "50000", 1, "", "")
	w.pay("2026-07-10", "40000", 1, "", "")
}

func (w *world) claim(day string, choice collection.Choice) collection.Claim {
	w.t.Helper()
	return Must(w.CourtClaim(w.t.Context(), jobs.Claiming{Contract: "1", Through: Date(day), Choice: choice}))(w.t)
}

// recalculated works a workbook's formulas out anew, and returns the last column of its summary.
func recalculated(t *testing.T, content []byte) (sums []string) {
	book := Must(excelize.OpenReader(bytes.NewReader(content)))(t)
	for row := 4; Must(book.GetCellValue("Підсумок", fmt.Sprint("A", row)))(t) != ""; row++ {
		if cell := fmt.Sprint("D", row); Must(book.GetCellFormula("Підсумок", cell))(t) != "" {
			sums = append(sums, strings.ReplaceAll(Must(book.CalcCellValue("Підсумок", cell))(t), ",", ""))
		}
	}
	return sums
}

// The total is that of the Supreme Court's ruling of 5 June 2020 in case 922/3578/18.
func TestThePenaltyIsTheSupremeCourts(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.owingOpenings("1,2018-03-01,119810.14,2018-03-21,7\n")
		c := w.claim("2018-09-22", collection.Choice{Parts: []collection.Part{collection.Part(billing.Penalty)}})
		var rows []string
		for _, s := range c.Debts[0].Stretches {
			rows = append(rows, fmt.Sprint(s.Days.Days(), " ", s.Amount))
		}
		Equal(w.t, "the stretches", rows, "[113 12611.25 56 6433.64 16 1890.70]")
		Equal(w.t, "the price", c.Price, "20935.59")
		Equal(w.t, "the fee, without that year's minimum", c.Fees.Fee, "<nil>")
	})
}

func TestAClaimHasItsPriceItsFeeAndItsEvidence(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.threeUnpaidMonths()
		c := w.claim("2026-09-30", collection.Choice{})
		var rows []string
		for _, d := range c.Debts {
			rows = append(rows, fmt.Sprint(d.Claimed, d.Accrued.Penalty, d.Accrued.Interest, d.Accrued.Inflation))
		}
		Equal(t, "the debts", strings.Join(rows, "; "), "30000.00 7286.30 722.47 1318.00; 90000.00 10023.28 983.84 2165.58; 60000.00 5153.43 503.01 1505.22")
		Equal(t, "the price and the fees", fmt.Sprint(c.Price, c.Fees.Fee, c.Electronic, c.Order), "209661.13 3328.00 2662.40 332.80")
		file := func(extension string) []byte { return Must(w.ClaimFile(t.Context(), c, extension))(t).Bytes() }
		Contains(t, PDFText(t, file(".pdf")), "209 661,13", "22 463,01", "2 662,40", "Метод індексації")
		Equal(t, "the workbook", recalculated(t, file(".xlsx")), "[180000.00 22463.01 2209.32 4988.80 209661.13 3328.00 2662.40]")
		packed := file(".zip")
		var names []string
		for _, member := range Must(zip.NewReader(bytes.NewReader(packed), int64(len(packed))))(t).File {
			names = append(names, member.Name)
		}
		Equal(t, "the evidence", names, "[calculation.xlsx claim.pdf reconciliation.pdf sending.xlsx]")

		chosen := w.claim("2026-09-30", collection.Choice{Debts: []string{c.Debts[1].Ref}, Parts: []collection.Part{collection.Principal, collection.Part(billing.Interest)}})
		Equal(t, "one debt with its interest", chosen.Price, "90983.84")
	})
}

func TestTheLedgerFollowsAJudgment(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.configure(noForecastNotices)
		w.owing()
		w.run(jobs.Penalties, "2025-06-12") // 2,976 of penalty, 288 of interest and 2,847 of inflation
		w.at("2025-07-01 10:00")
		suit := Must(w.Sue(t.Context(), jobs.Suing{Taking: byOrder, Case: "№ 910/1234/25", Through: Date("2025-05-31")}))(t)
		Equal(t, "the suit", suit.Sums.Total(), "225111.00")
		Equal(t, "sanctions invoiced meanwhile", issued(w.run(jobs.Penalties, "2025-07-12").Issued), "")
		w.run(jobs.Notify, "2025-07-14")
		Equal(t, "reminders", w.mailed(billing.OverdueNotice), "0")

		award := jobs.Awarding{Taking: byOrder, Awards: map[collection.Part]billing.Money{collection.Part(billing.Penalty): Money("1000")}, Fee: Money("3376.67")}
		_, err := w.Award(t.Context(), award)
		Contains(t, err, "give what was awarded")
		award.AsClaimed = true
		judged := Must(w.Award(t.Context(), award))(t)
		Equal(t, "waived", fmt.Sprint(judged.Waived.Sum(), " ", issued(judged.Corrections)), "1976.00 3 correction 1 -1976.00")
		Equal(t, "owed beside the energy", w.balance("1", "2025-07-14").SanctionsDue, "7511.67")

		w.pay("2025-07-14", "226511.67", 60, "усе за наказом у справі № 910/1234/25", "")
		Contains(t, Must(w.Payments(t.Context(), sql.PaymentFilter{}))(t)[0].Why, "energy are 219000.00 UAH")
		w.pay("2025-07-14", "226511.68", 60, "за наказом у справі № 910/1234/25", sample.GeneralIBAN)
		w.pay("2025-07-14", "1000", 60, "пеня у справі № 910/1234/25", "")
		Equal(t, "while those wait", fmt.Sprint(w.balance("1", "2025-07-14").Energy, w.balance("1", "2025-07-14").SanctionsDue), "219000.00 7511.67")
		w.pay("2025-07-14", "219000", 60, "стягнуто за наказом у справі №910/1234/25, ВП 7712345", "")
		Equal(t, "after the enforcement officer's payment", w.balance("1", "2025-07-14").Energy, "0.00")
		w.verify()

		Must(w.UndoStep(t.Context(), judged.ID, "another case's"))(t)
		Equal(t, "without the fee and the credit", w.balance("1", "2025-07-14").SanctionsDue, "6111.00")
		award.Awards[collection.Part(billing.Penalty)] = Money("2000")
		Equal(t, "entered anew", Must(w.Award(t.Context(), award))(t).Waived.Sum(), "976.00")
		w.verify()
	})
}

func TestNothingIsClaimedTwice(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.threeUnpaidMonths()
		w.pay("2026-10-01", "30000", 1, "", "") // the first debt keeps only its sanctions
		whole := w.claim("2026-10-20", collection.Choice{})
		sue := func(number string, parts ...collection.Part) (billing.Money, error) {
			step, err := w.Sue(t.Context(), jobs.Suing{Taking: byOrder, Case: number, Through: Date("2026-10-10"), Choice: collection.Choice{Parts: parts}})
			return step.Sums.Total(), err
		}
		debt, rest := Must(sue("910/1/26", collection.Principal))(t), Must(sue("910/2/26"))(t)
		Equal(t, "the debts alone", debt, "150000.00")
		_, err := sue("910/3/26")
		Contains(t, err, "nothing that could be claimed")
		later := w.claim("2026-10-20", collection.Choice{}).Price
		Equal(t, "ten more days", later, "1438.36")
		Equal(t, "all three", debt.Add(rest).Add(later), whole.Price.String())
		Equal(t, "a suit's own again", Must(w.CourtClaim(t.Context(), jobs.Claiming{Contract: "1", Case: "910/2/26"}))(t).Price, rest.String())

		awards := map[collection.Part]billing.Money{collection.Part(billing.Penalty): {}}
		Must(w.Award(t.Context(), jobs.Awarding{Taking: byOrder, Case: "910/2/26", Awards: awards, AsClaimed: true}))(t)
		Equal(t, "the later days, after the penalty is refused", w.claim("2026-10-20", collection.Choice{}).Price, later.String())
	})
}

func TestEachOfTwoSuitsIsJudgedOnItsOwnSums(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.threeUnpaidMonths()
		first := Must(w.Sue(t.Context(), jobs.Suing{Taking: byOrder, Case: "910/1/26", Through: Date("2026-09-30")}))(t)
		second := Must(w.Sue(t.Context(), jobs.Suing{Taking: byOrder, Case: "910/2/26"}))(t)
		_, err := w.UndoStep(t.Context(), first.ID, "a slip")
		Contains(t, err, "C2 rests on C1")
		waived := func(suit collection.Step, penalty string) billing.Money {
			awards := map[collection.Part]billing.Money{collection.Part(billing.Penalty): Money(penalty), collection.Part(billing.Inflation): suit.Sums.Inflation}
			return Must(w.Award(t.Context(), jobs.Awarding{Taking: byOrder, Case: suit.Case, Awards: awards, AsClaimed: true, Fee: Money("3328")}))(t).Waived.Sum()
		}
		Equal(t, "of the later", waived(second, "0"), second.Sums.Penalty.String())
		w.confirm("rates", "name,from,value\ncpi,2026-09,103\n")
		Equal(t, "of the earlier, whose index has grown since", waived(first, "20000"), "2463.01")

		w.at("2026-11-20 10:00")
		Equal(t, "the fees, in a later claim", w.claim("2026-11-20", collection.Choice{}).Debt, "0.00")
	})
}

func TestUndoingAJudgmentTakesBackAWaiverThatWasLowered(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.suppliedDebtor()
		w.load("openings", "contract,date,amount,due\n1,2025-04-01,1000,2025-04-10\n")
		Must(w.Sue(t.Context(), jobs.Suing{Taking: byOrder, Case: "910/1/25"}))(t)
		judged := Must(w.Award(t.Context(), jobs.Awarding{Taking: byOrder, Awards: map[collection.Part]billing.Money{collection.Part(billing.Penalty): {}}, AsClaimed: true}))(t)
		NoError(t, w.cancel("2025-000001"))
		Must(w.UndoStep(t.Context(), judged.ID, "a slip"))(t)
		Equal(t, "53 days on the opening", w.balance("1", "2025-06-02").Penalty, "45.01")
	})
}

func TestAnOfficersPaymentIsOfTheCompanyThatWasSued(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.aprilOfTheFirst()
		w.at("2025-05-20 10:00")
		sued := Must(w.Sue(t.Context(), jobs.Suing{Taking: byOrder, Case: "910/1/25"}))(t).Consumer.Code
		w.mayOfBeta(1000)
		w.at("2025-06-20 10:00")
		w.pay("2025-06-20", "1234.56", 60, "стягнення у справі 910/1/25", "")
		Contains(t, w.reconciliation(jobs.Reconciling{Contract: "1", Company: sued, Days: Month("2025-06").Days()}), "1 234,56")
	})
}

func TestADebtThatACourtHasRefusedIsNoGroundToDisconnect(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.suppliedDebtor()
		w.proceed("2025-06-02")
		w.proceed("2025-06-02")
		Must(w.Sue(t.Context(), jobs.Suing{Taking: byOrder, Case: "910/1/25"}))(t)
		Must(w.Award(t.Context(), jobs.Awarding{Taking: byOrder, Awards: map[collection.Part]billing.Money{collection.Principal: {}}, AsClaimed: true}))(t)
		Equal(t, "what is next", w.progress(), "judgment")
		_, err := w.RequestDisconnection(t.Context(), byOrder, "", 0)
		Contains(t, err, "has no warning about a debt")
	})
}

func TestAPersonIsWarnedNinetyDaysBeforeAPenaltyLapses(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.owingOpenings("1,2025-10-10,100000,2025-10-20,7\n")
		w.at("2026-07-21 10:00")
		Equal(t, "91 days before", len(w.status().Lapsing), "0")
		w.at("2026-07-22 10:00")
		Contains(t, w.status().Lapsing[0].Message(), "penalty", "2026-10-20")

		w.at("2026-10-21 10:00")
		inTime, late := w.claim("2026-10-20", collection.Choice{}), w.claim("2026-10-21", collection.Choice{})
		Equal(t, "marked", fmt.Sprint(inTime.Debts[0].HasLapsed, late.Debts[0].HasLapsed), "false true")
		Equal(t, "nothing is erased", late.Penalty.Sub(inTime.Penalty), "87.67")
		Must(w.Sue(t.Context(), jobs.Suing{Taking: byOrder, Case: "910/1/26"}))(t)
		Equal(t, "in court", len(w.status().Lapsing), "0")
	})
}
