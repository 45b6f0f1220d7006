package jobs_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs"
	"rakhunok/sql"
)

// aimedWorld has one company with contracts 1 and 2, each with an old invoice and a forecast for April to June.
func aimedWorld(t *testing.T, url string) *world {
	w := newWorld(t, url, sample.VATSettings("cash"))
	w.fixed(2)
	w.load("contracts", fmt.Sprintf("contract,edrpou,vat_number,end\n1,%[1]s,%[2]s,2025-06-30\n2,%[1]s,%[2]s,2025-06-30\n", sample.TaxCode(1), sample.VATNumber(sample.TaxCode(1))))
	w.load("openings", "contract,date,amount,due,number\n1,2025-03-01,5000,2025-02-20,7701\n2,2025-03-01,5000,2025-02-20,7702\n")
	for _, month := range modelMonths {
		w.load("forecasts", fmt.Sprintf("contract,month,kwh\n1,%[1]s,3000\n2,%[1]s,3000\n", month))
	}
	return w
}

// billOn runs the two issue days of each month. Every final invoice adds to its planned ones, so all that pays anything is money.
func (w *world) billOn(day billing.Date) {
	w.at(day.String() + " 10:00")
	switch month := day.Month() - 1; {
	case day.Day() == 22:
		w.runWith(jobs.Invoice, jobs.RunOptions{})
	case day.Day() == 12 && slices.Contains(modelMonths, month):
		w.meter(month.String(), 3500, 4000)
		w.runWith(jobs.Settle, jobs.RunOptions{})
	}
}

// drawPurpose returns a payment in one of the forms that payers use, for the documents so far.
func drawPurpose(random *rand.Rand, docs []billing.Summary) (hryvnias int, purpose string) {
	one, other, a, b := docs[random.IntN(len(docs))], docs[random.IntN(len(docs))], 100+random.IntN(4000), 100+random.IntN(4000)
	forms := []string{
		fmt.Sprintf("за договором № %s", one.Contract),
		fmt.Sprintf("рах. № %s", one.Number),
		fmt.Sprintf("згідно акту № %d, дог. %s", one.Number.Serial, one.Contract),
		fmt.Sprintf("за %s, договір № %s", uk.Month(one.Month), one.Contract),
		fmt.Sprintf("0611021;2273;за %s;дог.№%s;д/у №2;ПДВ 100,21", one.Month.First().Format("01.2006"), one.Contract),
		fmt.Sprintf("дог. №1 - %d грн, №2 - %d грн", a, b),
		fmt.Sprintf("рах. № %s/04/П1", one.Contract),
		fmt.Sprintf("за рахунком № 770%s", one.Contract),
	}
	if one.Number != other.Number {
		forms = append(forms, fmt.Sprintf("рах. № %s частково %d,00 грн та рах. № %s %d,00 грн", one.Number, a, other.Number, b))
	}
	return a + b, forms[random.IntN(len(forms))]
}

// toldOfPayments returns what the ledger, the sales and VAT each say was an advance of every payment.
func (w *world) toldOfPayments() (ledger, sales, tax map[string]string) {
	t := w.t
	ledger, sales, tax = map[string]string{}, map[string]string{}, map[string]string{}
	months := map[string]billing.Month{}
	for _, doc := range w.documents() {
		months[doc.Number.String()] = doc.Month
	}
	payments := Must(w.Payments(t.Context(), sql.PaymentFilter{}))(t)
	spendings, drafts := Must(w.Spendings(t.Context(), payments))(t), Must(w.TaxDocuments(t.Context(), jobs.TaxSelection{}))(t)
	for _, p := range payments {
		Equal(t, p.Purpose, p.State, "matched")
		byLedger, bySales, byVAT := p.Amount, billing.Money{}, billing.Money{}
		for _, cover := range spendings[p.ID].Paid {
			if months[cover.Ref] < p.Date.Month() { // an old invoice has no month
				byLedger = byLedger.Sub(cover.Amount)
			}
		}
		for _, receipt := range Must(w.Sales(t.Context(), p.Date.Month()))(t).Payments {
			if receipt.Ref == p.ID.String() {
				bySales = bySales.Add(receipt.Advance)
			}
		}
		for _, doc := range drafts {
			for _, line := range doc.Lines {
				if doc.Source.Ref == p.ID.String() && line.Month == 0 {
					byVAT = byVAT.Add(line.Net).Add(line.VAT)
				}
			}
		}
		key := fmt.Sprint(p.Date, " ", p.Amount, " ", p.Purpose)
		ledger[key], sales[key], tax[key] = byLedger.String(), bySales.String(), byVAT.String()
	}
	return ledger, sales, tax
}

func playAimedPayments(t *testing.T, url string, seed uint64) {
	const header, lastDay = "date,amount,edrpou,purpose\n", "2025-07-20"
	random, daily, late := rand.New(rand.NewPCG(seed, 27)), aimedWorld(t, url), aimedWorld(t, "")
	var rows []string
	for day := Date("2025-03-22"); day <= Date(lastDay); day++ {
		daily.billOn(day)
		late.billOn(day)
		for random.IntN(4) == 0 {
			hryvnias, purpose := drawPurpose(random, daily.documents())
			rows = append(rows, fmt.Sprintf("%s,%d,%s,%q\n", day, hryvnias, sample.TaxCode(1), purpose))
			daily.load("payments", header+rows[len(rows)-1])
			daily.runWith(jobs.VAT, jobs.RunOptions{})
		}
	}
	random.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
	for some := range slices.Chunk(rows, 7) {
		late.load("payments", header+strings.Join(some, ""))
	}
	var told []string
	for _, w := range []*world{daily, late} {
		w.run(jobs.VAT, lastDay)
		ledger, sales, tax := w.toldOfPayments()
		Equal(t, "the advances in the sales", sales, fmt.Sprint(ledger))
		Equal(t, "the advances in VAT", tax, fmt.Sprint(ledger))
		w.verify()
		told = append(told, fmt.Sprint(ledger, w.states()))
	}
	Equal(t, "after another order of imports", told[1], told[0])
}

func TestTheLedgerTheSalesAndVATAgreeOnEveryPayment(t *testing.T) {
	t.Parallel()
	for seed := *simulationSeed; seed < *simulationSeed+*histories; seed++ {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			EachMigratedDatabase(t, func(t *testing.T, url string) { playAimedPayments(t, url, seed) })
		})
	}
}
