// Package notify words the notices that consumers and the operator get.
// Its subpackages render documents, send messages and serve the pages.
package notify

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/uk"
	"rakhunok/notify/internal/payqr"
)

// Facts are what one message tells. It may join several notices of one kind, contract and day.
type Facts struct {
	Kind     billing.NoticeKind
	Date     billing.Date
	Supplier billing.Supplier
	Contract billing.Contract
	Notices  []billing.NoticeDetails
	Invoices []Invoice
	Points   []billing.EIC
	Link     string
	// Asked splits what is unpaid of a document by number and deadline. Where it lacks one, that is all the document's own.
	Asked map[billing.Number][]billing.Debt
	// Payouts are what the supplier has yet to pay on the purchase acts among Invoices.
	Payouts []billing.Debt
}

// Invoice is a document, or a debt entered by hand, with what is unpaid of it now.
type Invoice struct {
	billing.Summary
	Unpaid billing.Money
}

// view is what templates see. Operators' templates rely on its names.
type view struct {
	Supplier, SupplierContacts, Consumer, Contract string
	Date, Month, Deadline, Points, Link            string
	Title, Text                                    string
	ToPay, Due                                     string // empty when nothing is unpaid; Due is the earliest deadline
	Late, NextDue                                  string // the part of ToPay that is past its deadline, and the earliest deadline of the rest
	Payout, PayoutDue                              string // for energy fed in; empty when the supplier owes nothing
	Year, ObjectionDays                            int
	Renews                                         bool
	Changes                                        []string
	Invoices                                       []invoiceView
}

type invoiceView struct {
	Number, Name, Subject, Issued, Due, Total, ToPay, IBAN, Purpose string
	Title                                                           string   // «Рахунок» or «Коригування»
	Bought                                                          string   // of a purchase act: its sum, in a sentence
	Raised, Lowered                                                 string   // by a correction
	Sums                                                            []string // empty when ToPay is one sum under the invoice's own number
}

func (f Facts) view() view {
	first := f.Notices[0]
	v := view{
		Supplier: f.Supplier.Name, SupplierContacts: uk.Contacts(f.Supplier.Party), Consumer: f.Contract.Consumer.Name, Contract: string(f.Contract.ID),
		Date: uk.Date(f.Date), Link: f.Link, Title: first.Title, Renews: f.Contract.Prolong != billing.NotProlonged, Deadline: uk.Deadline(first.Deadline),
	}
	if first.Month != 0 {
		v.Month, v.Year = uk.Month(first.Month), first.Month.Year()
	}
	if first.Date != 0 {
		v.Deadline = uk.Date(first.Date)
	}
	const mostTexts = 100 // the title counts them all
	var texts, points []string
	for _, n := range f.Notices {
		if n.Text != "" && len(texts) < mostTexts && !slices.Contains(texts, n.Text) {
			texts = append(texts, n.Text)
		}
		if n.Title != first.Title {
			v.Title = fmt.Sprintf("%s, and %d more", first.Title, len(f.Notices)-1)
		}
		for _, change := range n.Changes {
			v.ObjectionDays = max(v.ObjectionDays, n.Days)
			v.Changes = append(v.Changes, uk.Change(n.Date, change))
		}
	}
	for _, eic := range f.Points {
		points = append(points, string(eic))
	}
	v.Text, v.Points = strings.Join(texts, "\n\n"), strings.Join(points, ", ")
	f.addInvoices(&v)
	if len(f.Payouts) > 0 {
		v.Payout, v.PayoutDue = uk.Money(billing.Book{Debts: f.Payouts}.Owed()), uk.Date(f.Payouts[len(f.Payouts)-1].Due)
	}
	return v
}

func (f Facts) addInvoices(v *view) {
	var all []uk.Sum
	for _, invoice := range f.Invoices {
		sums := f.sumsOf(invoice)
		v.Invoices, all = append(v.Invoices, f.viewOf(invoice, sums)), append(all, sums...)
	}
	slices.SortStableFunc(all, func(a, b uk.Sum) int { return cmp.Compare(a.Due, b.Due) })
	var unpaid, late billing.Money
	for _, sum := range all {
		unpaid = unpaid.Add(sum.Amount)
		v.ToPay, v.Due = uk.Money(unpaid), uk.Date(all[0].Due)
		if sum.Late {
			late = late.Add(sum.Amount)
			v.Late = uk.Money(late)
		} else if v.NextDue == "" {
			v.NextDue = uk.Date(sum.Due)
		}
	}
}

func (f Facts) sumsOf(invoice Invoice) []uk.Sum {
	if debts, known := f.Asked[invoice.Number]; known || invoice.Unpaid.Sign() <= 0 {
		return uk.SumsOf(debts, f.Date)
	}
	return []uk.Sum{{Ref: invoice.Number.String(), Amount: invoice.Unpaid, Due: invoice.Due, Late: invoice.Due < f.Date}}
}

func (f Facts) viewOf(invoice Invoice, sums []uk.Sum) invoiceView {
	transfer := payqr.ForSums(f.Supplier, invoice.Summary, sums)
	row := invoiceView{
		Number: invoice.Number.String(), Name: "Заборгованість від " + uk.Date(invoice.Issued), Issued: uk.Date(invoice.Issued), Due: uk.Date(invoice.Due),
		Total: uk.Money(invoice.Total), IBAN: string(transfer.IBAN), Purpose: transfer.Purpose, Title: uk.Title(invoice.Summary),
	}
	if row.Number != "" {
		row.Name, row.Subject = row.Title+" № "+row.Number, uk.Subject(invoice.Summary)
	}
	if invoice.Side() == billing.PurchaseSide {
		row.Bought = uk.Bought(invoice.Summary)
	} else if uk.Lowers(invoice.Summary) {
		row.Lowered = uk.Money(invoice.Charge.Neg())
	} else if invoice.Kind == billing.Correction {
		row.Raised = uk.Money(invoice.Charge)
	}
	if len(sums) > 0 {
		row.ToPay, row.Due = uk.Money(transfer.Amount), uk.Date(sums[0].Due)
	}
	if !uk.OnlyOwn(invoice.Summary, sums) {
		for _, sum := range sums {
			row.Sums = append(row.Sums, sum.String())
		}
	}
	return row
}

// sample fills every field, so that a template's mistakes show when it loads.
func sample(kind billing.NoticeKind) Facts {
	const day = billing.Date(20_000)
	doc := billing.Summary{Number: billing.Number{Year: day.Year(), Serial: 1}, Month: day.Month(), Issued: day, Due: day}
	return Facts{
		Kind: kind, Date: day, Link: "https://example.com", Invoices: []Invoice{{Summary: doc, Unpaid: billing.Kopecks(1)}},
		Notices: []billing.NoticeDetails{{Title: "title", Text: "text", Month: day.Month(), Date: day, Deadline: time.Unix(0, 0), Changes: []billing.Note{{}}}},
	}
}
