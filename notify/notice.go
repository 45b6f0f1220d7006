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
	"rakhunok/internal/text/uk"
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
	// Demands has what each of Invoices asks for, and takes the place of Asked.
	Demands []billing.Items
	// Left is all that the consumer is asked for. A letter tells it where a document may have paid other debts.
	Left billing.Items
}

// Invoice is a document, or a debt entered by hand, with what is unpaid of it now.
type Invoice struct {
	billing.Summary
	Unpaid        billing.Money
	IsReplacement bool
}

// view is what templates see. Operators' templates rely on its names.
type view struct {
	Supplier, SupplierContacts, Consumer, Contract string
	Date, Month, Deadline, Points, Link            string
	Title, Text                                    string
	Period                                         string
	accountView                                    // the first of Accounts, and empty when nothing is unpaid
	Accounts                                       []accountView
	Left                                           []accountView // of the whole contract, where a document may have paid other debts or more is overdue
	Payout, PayoutDue                              string        // for energy fed in; empty when the supplier owes nothing
	Year, ObjectionDays                            int
	Renews                                         bool
	Changes                                        []string
	Invoices                                       []invoiceView
}

// accountView is what is to be paid to one bank account.
type accountView struct {
	For           string // «за електроенергію»
	ToPay, Due    string // Due is the earliest deadline
	Late, NextDue string // the part of ToPay that is past its deadline, and the earliest deadline of the rest
	Earlier       string // in Left: the debts that the letter does not ask for itself
}

func viewOfAccount(items billing.Items) accountView {
	v := accountView{For: uk.ForAccount(items[0].Account), ToPay: uk.Money(items.Sum()), Due: uk.Date(items[0].PayBy)}
	late := items.Overdue()
	if len(late) > 0 {
		v.Late = uk.Money(late.Sum())
	}
	if len(late) < len(items) {
		v.NextDue = uk.Date(items[len(late)].PayBy)
	}
	return v
}

type invoiceView struct {
	Number, Name, Subject, Issued, Due, Total, ToPay, IBAN, Purpose string
	Title                                                           string   // «Рахунок» or «Коригування»
	Bought                                                          string   // of a purchase act: its sum, in a sentence
	Raised, Lowered                                                 string   // by a correction
	Carried                                                         string   // a small sum that goes with the next invoice
	Sums                                                            []string // empty when ToPay is one sum under the invoice's own number
}

func (f Facts) view() view {
	first := f.Notices[0]
	v := view{
		Supplier: f.Supplier.Name, SupplierContacts: uk.Contacts(f.Supplier.Party), Consumer: f.Contract.Consumer.Name, Contract: string(f.Contract.ID),
		Date: uk.Date(f.Date), Link: f.Link, Title: first.Title, Renews: f.Contract.Prolong != billing.NotProlonged, Deadline: uk.Deadline(first.Deadline),
	}
	if first.Period.From != 0 {
		v.Period = uk.Days(first.Period)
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
	var all billing.Items
	tellsLeft := map[billing.Account]bool{}
	for i, invoice := range f.Invoices {
		items := f.demandOf(i)
		v.Invoices, all = append(v.Invoices, f.viewOf(invoice, items)), append(all, items...)
		if invoice.Kind == billing.Correction || invoice.Netted || invoice.IsReplacement || len(items) == 0 {
			tellsLeft[invoice.Movement(billing.Accrued{}).Account] = true
		}
	}
	slices.SortStableFunc(all, func(a, b billing.Item) int { return cmp.Compare(a.PayBy, b.PayBy) })
	for _, account := range []billing.Account{billing.EnergyAccount, billing.GeneralAccount} {
		asked, left := all.On(account), f.Left.Asked().On(account)
		if len(asked) > 0 {
			v.Accounts = append(v.Accounts, viewOfAccount(asked))
			v.accountView = v.Accounts[0]
		}
		isPartOfOverdue := f.Kind == billing.OverdueNotice && len(asked) > 0 && len(left.Overdue()) > len(asked)
		if isPartOfOverdue || tellsLeft[account] && len(left) > 0 {
			rest := viewOfAccount(left)
			rest.Earlier = uk.Rests(left.Where(func(i billing.Item) bool { return !slices.Contains(asked, i) }))
			v.Left = append(v.Left, rest)
		}
	}
}

// demandOf falls back on Asked, and then on the invoice's own figures.
func (f Facts) demandOf(i int) billing.Items {
	if f.Demands != nil {
		return f.Demands[i]
	}
	invoice := f.Invoices[i]
	debts, known := f.Asked[invoice.Number]
	if !known && invoice.Unpaid.Sign() > 0 {
		debts = []billing.Debt{{Ref: invoice.Number.String(), Kind: billing.MovementKind(invoice.Kind), Account: cmp.Or(invoice.Account, billing.EnergyAccount), Due: invoice.Due, Amount: invoice.Unpaid}}
	}
	return billing.Ledger{Through: f.Date, Energy: billing.Book{Debts: debts}}.Items(billing.DemandRules{})
}

func (f Facts) viewOf(invoice Invoice, items billing.Items) invoiceView {
	transfer := payqr.For(f.Supplier, f.Contract.ID, invoice.VATRate, items)
	row := invoiceView{
		Number: invoice.Number.String(), Name: "Заборгованість від " + uk.Date(invoice.Issued), Issued: uk.Date(invoice.Issued), Due: uk.Date(invoice.Due),
		Total: uk.Money(invoice.Total), IBAN: string(f.Supplier.BankAccount(invoice.Account).IBAN), Purpose: transfer.Purpose, Title: uk.Title(invoice.Summary),
	}
	if carried := f.Left.Named(row.Number); len(items) == 0 && len(carried) > 0 && carried[0].Small {
		row.Carried = uk.Money(carried.Sum())
	}
	if row.Number == "" && len(items) > 0 && items[len(items)-1].OldNumber != "" {
		row.Name = "Рахунок № " + items[len(items)-1].OldNumber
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
	if len(items) > 0 {
		row.ToPay, row.Due = uk.Money(transfer.Amount), uk.Date(items[0].PayBy)
	}
	if !uk.OnlyOwn(invoice.Summary, items) {
		for _, item := range items {
			row.Sums = append(row.Sums, uk.Ask(item))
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
