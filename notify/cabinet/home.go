package cabinet

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/notify/internal/payqr"
	"rakhunok/notify/papers"
)

type home struct {
	Account
	Dues     []due
	Credit   billing.Money
	Priced   *billing.Document // the newest with a price
	Listed   []listed
	Payments []payment
	Usage    *usage
	FedIn    *usage
	ByPoint  []billing.Point // of the month that is to be declared next
	Payouts  []billing.Debt  // that the supplier owes
}

// due is what is owed on one account.
type due struct {
	Title          string
	Items          billing.Items
	Total          billing.Money // of those that are asked for
	Overdue, Later billing.Money
	ByLetter       []letterSum
	// Next are those that Transfer and its QR code pay.
	Next     billing.Items
	Transfer payqr.Transfer
	Link     string
	Bank     string
	QR       *qrPicture
}

// letterSum is what is left of the sum that heads a letter of several invoices.
type letterSum struct {
	Issued billing.Date
	Amount billing.Money
}

type listed struct {
	billing.Summary
	billing.Standing
	Sum   string
	Paid  []billing.Cover // by a reduction or a set-off
	Files []link
}

type link struct{ Name, Text string }

type payment struct {
	Date   billing.Date
	Text   string
	Amount billing.Money
	Paid   []billing.Cover
}

var fileTitles = map[papers.Part]string{papers.Act: "Акт", papers.Reconciliation: "Акт звірки", papers.Annex: "Години, XLSX"}

func newHome(a Account, day billing.Date) (home, error) {
	a.Ledger.Through = billing.DateOf(a.Now)
	if a.Items == nil {
		a.Items = a.Ledger.Items(billing.DemandRules{})
	}
	h := home{Account: a, Credit: a.Ledger.Energy.Credit, Payouts: a.Ledger.SupplierDebts(), Usage: newUsage(a, a.Actual, day, "usage"), FedIn: newUsage(a, a.Export, day, "export")}
	if len(a.Forecasts) > 0 {
		h.ByPoint = a.Forecasts[len(a.Forecasts)-1].ByPoint.Items()
	}
	covers := a.Ledger.Covers(a.Movements, a.Items)
	for _, account := range []billing.Account{billing.EnergyAccount, billing.GeneralAccount} {
		d, err := h.dueOn(account)
		if err != nil {
			return h, err
		}
		if len(d.Items) > 0 {
			h.Dues = append(h.Dues, d)
		}
	}
	for i, doc := range slices.Backward(a.Documents) {
		if doc.Account == billing.EnergyAccount && doc.Cancelled == 0 && doc.Volume > 0 && (h.Priced == nil || doc.Month > h.Priced.Month) {
			h.Priced = &a.Documents[i]
		}
		ref := doc.Number.String()
		row := listed{Summary: doc.Summary, Standing: covers.Standings[ref], Sum: listedSum(doc.Summary), Paid: covers.Paid[ref]}
		if doc.NeverStood() {
			row.State = billing.StateCancelled
		}
		for _, part := range papers.PartsOf(doc) {
			title := fileTitles[part]
			if part == papers.Invoice {
				title = uk.Title(doc.Summary)
			}
			row.Files = append(row.Files, link{papers.NameOf(doc.Number, part), title})
		}
		h.Listed = append(h.Listed, row)
	}
	for _, m := range a.Movements {
		if !m.Kind.IsDocument() && m.Voided == 0 && !m.Amount.IsZero() {
			h.Payments = append(h.Payments, payment{m.Date, uk.Movement(m), m.Amount.Neg(), covers.Paid[m.Ref]})
		}
	}
	slices.SortStableFunc(h.Payments, func(a, b payment) int { return int(b.Date - a.Date) })
	return h, nil
}

// listedSum is a correction's difference, and any other document's total. A purchase has a minus: the supplier pays it.
func listedSum(doc billing.Summary) string {
	switch {
	case doc.Kind != billing.Correction && doc.Kind != billing.Purchase:
		return uk.Money(doc.Total)
	case doc.Charge.Sign() > 0:
		return "+" + uk.Money(doc.Charge)
	}
	return uk.Money(doc.Charge)
}

func (h home) dueOn(account billing.Account) (d due, err error) {
	d = due{Title: "До сплати за електричну енергію", Bank: h.Supplier.BankAccount(account).Bank, Items: h.Items.On(account)}
	if account == billing.GeneralAccount {
		d.Title = "До сплати: санкції та інші нарахування"
	}
	d.Total, d.Overdue, d.Next = d.Items.Asked().Sum(), d.Items.Overdue().Sum(), d.Items.Next(h.Ledger.Through)
	var rate billing.VATRate
	for _, doc := range h.Documents { // the newest has today's, and a one-off charge its own
		isNext := len(d.Next) > 0 && d.Next[0].Ref == doc.Number.String()
		if doc.Account == account && doc.Cancelled == 0 && (account != billing.GeneralAccount || isNext) {
			rate = doc.VATRate
		}
	}
	d.ByLetter = slices.DeleteFunc(h.letterSums(d.Items), func(s letterSum) bool { return s.Amount.Cmp(d.Total) == 0 })
	d.Later, d.Transfer = d.Total.Sub(d.Overdue), payqr.For(h.Supplier, h.Contract.ID, rate, d.Next)
	if d.Link = d.Transfer.Link(); d.Link != "" {
		d.QR, err = newQRPicture(d.Link)
	}
	return d, err
}

func (h home) letterSums(items billing.Items) (sums []letterSum) {
	asking := map[billing.Date][]billing.Items{}
	for _, doc := range h.Documents {
		if asked := items.AskedBy(doc.Summary); doc.Cancelled == 0 && len(asked) > 0 {
			asking[doc.Issued] = append(asking[doc.Issued], asked)
		}
	}
	for _, day := range slices.Sorted(maps.Keys(asking)) {
		if all := slices.Concat(asking[day]...); len(asking[day]) > 1 {
			sums = append(sums, letterSum{day, items.Where(func(i billing.Item) bool { return slices.Contains(all, i) }).Sum()})
		}
	}
	return sums
}
