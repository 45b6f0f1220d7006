package books_test

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/books"
)

func TestMain(m *testing.M) {
	Seed()
	os.Exit(m.Run())
}

var (
	company    = billing.Party{Name: "ТОВ 1", Code: "90000015"}
	firstMonth = Month("2025-01")
	theEnd     = Date("2026-06-30")
)

const months = 6

// history is one contract's facts, with the closings that were made on the way.
type history struct {
	docs     []billing.Summary
	others   []billing.Movement
	closings books.Closings
	pages    map[int]books.Page
}

func drawMoney(t *rapid.T) billing.Money {
	return billing.Kopecks(6 * rapid.Int64Range(1, 1000).Draw(t, "sum"))
}

func drawDay(t *rapid.T) billing.Date {
	return firstMonth.First() + billing.Date(rapid.IntRange(0, months*30).Draw(t, "day"))
}

// change adds a fact, or takes one away, whatever is closed.
func (h *history) change(t *rapid.T) {
	switch ref := len(h.others) + 1; rapid.IntRange(0, 7).Draw(t, "change") {
	case 0, 1, 2:
		h.issue(t, firstMonth+billing.Month(rapid.IntRange(0, months-1).Draw(t, "month")))
	case 3:
		p := billing.Payment{ID: billing.PaymentID(ref), Date: drawDay(t)}
		h.others = append(h.others, p.Movement(billing.Allocation{Account: billing.EnergyAccount, Amount: drawMoney(t)}))
	case 4:
		kind := rapid.SampledFrom([]billing.EntryKind{billing.OpeningDebt, billing.ManualCredit, billing.Refund, billing.TransferIn}).Draw(t, "entry")
		h.others = append(h.others, billing.Entry{ID: billing.EntryID(ref), Kind: kind, Date: drawDay(t), Account: billing.EnergyAccount, Amount: drawMoney(t)}.Movements()...)
	case 5:
		if last := len(h.docs) - 1; last >= 0 && h.docs[last].Cancelled == 0 {
			h.docs[last].Cancelled = h.docs[last].Issued + billing.Date(rapid.IntRange(0, 40).Draw(t, "after"))
		}
	default:
		if len(h.others) == 0 {
			return
		}
		m := &h.others[rapid.IntRange(0, len(h.others)-1).Draw(t, "which")]
		if m.Kind == billing.Paid { // as when it is split anew
			m.Amount = drawMoney(t).Neg()
		} else if m.Voided == 0 {
			m.Voided = m.Date + billing.Date(rapid.SampledFrom([]int{0, 40}).Draw(t, "after"))
		}
	}
}

func (h *history) issue(t *rapid.T, month billing.Month) {
	total := drawMoney(t)
	doc := billing.Summary{
		Number: billing.Number{Year: 2025, Serial: len(h.docs) + 1}, Kind: billing.Planned, Account: billing.EnergyAccount, Month: month, Days: month.Days(),
		Issued: (month - 1).Day(22), Total: total, Charge: total, VAT: billing.VATIn(total), Volume: billing.Energy(total.Kopecks()),
	}
	earlier := slices.DeleteFunc(slices.Clone(h.docs), func(d billing.Summary) bool { return d.Month != month || d.Cancelled != 0 })
	switch {
	case slices.ContainsFunc(earlier, billing.Summary.Settles):
		doc.Kind, doc.Issued = billing.Correction, (month + 2).Day(5)
	case rapid.Bool().Draw(t, "final"):
		doc.Kind, doc.Issued = billing.Final, (month + 1).Day(12)
	}
	for _, other := range earlier {
		if doc.Kind != billing.Planned {
			doc.Charge = doc.Charge.Sub(other.Charge)
		}
	}
	doc.Due = doc.Issued + 3
	h.docs = append(h.docs, doc)
}

func (h *history) movements() []billing.Movement {
	all := slices.Clone(h.others)
	for _, doc := range h.docs {
		all = append(all, doc.Movement(billing.Accrued{}))
	}
	return all
}

func (h *history) vat() map[string]billing.Money {
	vat := map[string]billing.Money{}
	for _, doc := range h.docs {
		vat[doc.Number.String()] = billing.VATIn(doc.Charge)
	}
	return vat
}

func (h *history) book(through billing.Date) books.Book {
	if _, closed := h.closings.Covering(through); closed {
		return h.closings.Closed("1", h.pages, through)
	}
	book := h.closings.Continued("1", h.pages, books.Page{
		Heading:  books.Heading{Companies: []billing.Party{company}},
		Postings: books.Post(h.movements(), company.Code), Prepayments: books.Prepayments(h.movements(), company.Code, through),
	})
	book.Postings = book.Postings.WithVAT(h.vat())
	return book
}

// closeThrough keeps the page as the store does, through JSON.
func (h *history) closeThrough(t *rapid.T, month billing.Month) {
	days := billing.Period{From: h.closings.FirstOpenDay(), To: month.Last()}
	var page books.Page
	NoError(t, json.Unmarshal(Must(json.Marshal(h.book(days.To).PageOf(days)))(t), &page))
	h.closings = append(h.closings, books.Closing{ID: len(h.closings) + 1, Through: month})
	h.pages[len(h.closings)] = page
}

func (h *history) sales(month billing.Month) books.Sales {
	sales := books.Sales{Month: month}
	sales.Add(h.book(month.Last()))
	return sales
}

func (h *history) reports(month billing.Month) string {
	book := h.book(month.Last())
	act := book.Reconcile(company, month.Days())
	var unpaid []string
	for _, p := range act.Unpaid {
		unpaid = append(unpaid, p.Ref+" "+p.Amount.String())
	}
	return fmt.Sprint(h.sales(month), book.Turnovers(billing.Contract{}, month), act.Sections, unpaid)
}

// drawHistory calls closed after each closing, with the reports of its months as they were just before it.
func drawHistory(t *rapid.T, closes bool, closed func(billing.Month, string)) *history {
	h := &history{pages: map[int]books.Page{}}
	for range rapid.IntRange(1, 40).Draw(t, "steps") {
		if !closes || rapid.IntRange(0, 7).Draw(t, "closes") > 0 {
			h.change(t)
			continue
		}
		first := max(h.closings.Through()+1, firstMonth-1)
		last := first + billing.Month(rapid.IntRange(0, 1).Draw(t, "more"))
		if last.Last() >= theEnd {
			continue
		}
		for month := first; month <= last; month++ {
			closed(month, h.reports(month))
		}
		h.closeThrough(t, last)
	}
	return h
}

func TestSalesLessPaymentsAreTheReconciliationBalance(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawHistory(t, rapid.Bool().Draw(t, "with closings"), func(billing.Month, string) {})
		var sum billing.Money
		for month := firstMonth - 1; month <= theEnd.Month(); month++ {
			sales := h.sales(month)
			for _, line := range slices.Concat(sales.Acts, sales.Entries) {
				sum = sum.Add(line.Amount)
			}
			for _, payment := range sales.Payments {
				sum = sum.Sub(payment.Advance).Sub(payment.Debt)
			}
			Equal(t, "the reconciliation of "+month.String(), h.book(month.Last()).Reconcile(company, month.Days()).Sections[0].Closing, sum.String())
			for _, balance := range sales.Balances {
				Equal(t, "the balance in sales", balance.Closing, sum.String())
			}
		}
		for _, doc := range h.docs {
			settles := func(d billing.Summary) bool { return d.Month == doc.Month && d.Settles() }
			if doc.Kind == billing.Planned && doc.Cancelled == 0 && !slices.ContainsFunc(h.docs, settles) {
				sum = sum.Add(doc.Total)
			}
		}
		Equal(t, "with the prepayment invoices that are not settled", sum, billing.Ledger{}.Advanced(h.movements(), theEnd, theEnd).Energy.Owed().String())
	})
}

func TestAClosedMonthsReportsNeverChange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		atClosing := map[billing.Month]string{}
		h := drawHistory(t, true, func(month billing.Month, reports string) { atClosing[month] = reports })
		for month, reports := range atClosing {
			Equal(t, month.String(), h.reports(month), reports)
		}
	})
}

func TestEachActsVolumeAndVATAreCountedOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := drawHistory(t, true, func(billing.Month, string) {})
		newest := map[billing.Month]billing.Summary{}
		for _, doc := range h.docs {
			if doc.Settles() {
				newest[doc.Month] = doc
			}
		}
		var left billing.Summary
		for _, doc := range newest {
			left.Volume, left.VAT = left.Volume+doc.Volume, left.VAT.Add(doc.VAT)
		}
		for month := firstMonth - 1; month <= theEnd.Month(); month++ {
			for _, act := range h.sales(month).Acts {
				left.Volume, left.VAT = left.Volume-act.Volume, left.VAT.Sub(act.VAT)
			}
		}
		Equal(t, "not in sales", fmt.Sprint(left.Volume, left.VAT), "0.000 0.00")
	})
}

func TestTheOpenRegisterIsTheLedgers(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h, month := drawHistory(t, false, nil), drawDay(t).Month()
		describe := func(all ...billing.Turnover) (lines []string) {
			for _, turnover := range slices.DeleteFunc(all, billing.Turnover.Idle) {
				lines = append(lines, fmt.Sprint(turnover.Energy, turnover.VAT))
				for _, row := range turnover.Rows {
					lines = append(lines, fmt.Sprint(row.Date, row.Ref, row.Amount, row.VAT, row.Undone, row.Balance))
				}
			}
			return lines
		}
		want := describe(billing.NewTurnover(billing.Contract{}, h.movements(), h.vat(), month.Days()))
		Equal(t, "the register", describe(h.book(month.Last()).Turnovers(billing.Contract{}, month)...), fmt.Sprint(want))
	})
}

func TestADocumentOfAnOlderFormatFollowsTheSetting(t *testing.T) {
	final := billing.Summary{Kind: billing.Final, Account: billing.EnergyAccount, Days: billing.Period{From: Date("2025-03-01"), To: Date("2025-03-15")}, Issued: Date("2025-04-12")}
	kept, planned := final, final
	kept.ActDate, planned.Kind = Date("2025-03-15"), billing.Planned
	for dating, want := range map[books.Dating]string{books.AtPeriodEnd: "[2025-03-15 2025-03-15 ]", books.OnIssueDay: "[2025-04-12 2025-03-15 ]"} {
		var ofDocuments, ofMovements []billing.Date
		for _, doc := range []billing.Summary{final, kept, planned} {
			ofDocuments = append(ofDocuments, dating.Of(doc))
			ofMovements = append(ofMovements, dating.Applied([]billing.Movement{doc.Movement(billing.Accrued{})})[0].Sale.Date)
		}
		Equal(t, "documents", ofDocuments, want)
		Equal(t, "movements", ofMovements, want)
	}
}
