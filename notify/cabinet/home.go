package cabinet

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/uk"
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
	Payouts  []debt // that the supplier owes
}

// due is what is unpaid on one account.
type due struct {
	Title    string
	Transfer payqr.Transfer
	Link     string
	Bank     string
	QR       *qrPicture
	Debts    []debt
	Due      billing.Date
	Overdue  bool
}

type debt struct {
	Name    string
	Due     string
	Overdue bool
	Unpaid  billing.Money
}

type listed struct {
	billing.Summary
	Files []link
}

type link struct{ Name, Text string }

type payment struct {
	Date   billing.Date
	Text   string
	Amount billing.Money
}

var fileTitles = map[papers.Part]string{papers.Act: "Акт", papers.Reconciliation: "Акт звірки", papers.Annex: "Години, XLSX"}

func newHome(a Account, day billing.Date) (home, error) {
	h := home{Account: a, Credit: a.Ledger.Energy.Credit, Usage: newUsage(a, a.Actual, day), FedIn: newUsage(a, a.Export, day)}
	for _, o := range a.Ledger.SupplierDebts() {
		h.Payouts = append(h.Payouts, debt{Name: uk.Movement(billing.Movement{Kind: o.Kind, Ref: o.Ref, Month: o.Month}), Due: uk.Date(o.Due), Unpaid: o.Unpaid()})
	}
	for _, account := range []billing.Account{billing.EnergyAccount, billing.GeneralAccount} {
		d, err := h.dueOn(account)
		if err != nil {
			return h, err
		}
		if len(d.Debts) > 0 {
			h.Dues = append(h.Dues, d)
		}
	}
	for i, doc := range slices.Backward(a.Documents) {
		if doc.Account == billing.EnergyAccount && doc.Cancelled == 0 && doc.Volume > 0 && (h.Priced == nil || doc.Month > h.Priced.Month) {
			h.Priced = &a.Documents[i]
		}
		row := listed{Summary: doc.Summary}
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
			h.Payments = append(h.Payments, payment{m.Date, uk.Movement(m), m.Amount.Neg()})
		}
	}
	slices.SortStableFunc(h.Payments, func(a, b payment) int { return int(b.Date - a.Date) })
	return h, nil
}

// dueOn names the invoice in the purpose when there is just one. Without a number, money pays the earliest due.
func (h home) dueOn(account billing.Account) (due, error) {
	d := due{Title: "До сплати за електричну енергію", Bank: h.Supplier.BankAccount(account).Bank}
	if account == billing.GeneralAccount {
		d.Title = "До сплати: санкції та інші нарахування"
	}
	paid, today := billing.Summary{Contract: h.Contract.ID, Account: account}, billing.DateOf(h.Now)
	for _, doc := range h.Documents { // the newest has today's rate
		if doc.Account == account && doc.Cancelled == 0 {
			paid.VATRate = doc.VATRate
		}
	}
	open := slices.DeleteFunc(h.Ledger.Open(), func(debt billing.Debt) bool {
		return debt.Account != account || debt.Void()
	})
	slices.SortStableFunc(open, func(a, b billing.Debt) int { return int(a.Deadline() - b.Deadline()) })
	for _, o := range open {
		name := uk.Movement(billing.Movement{Kind: o.Kind, Ref: o.Ref, Month: o.Month})
		d.Debts = append(d.Debts, debt{name, uk.Due(o.Deadline(), o.Agreement), o.Deadline() < today, o.Unpaid()})
	}
	if len(open) == 0 {
		return d, nil
	}
	sums := uk.SumsOf(open, today)
	d.Due, d.Overdue, d.Transfer = sums[0].Due, sums[0].Late, payqr.ForSums(h.Supplier, paid, sums)
	var err error
	d.Link = d.Transfer.Link()
	if d.Link != "" {
		d.QR, err = newQRPicture(d.Link)
	}
	return d, err
}
