package delivery

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/notify"
	"rakhunok/sql"
)

func (b letterBasis) facts(notices []sql.Notice) notify.Facts {
	first := notices[0]
	facts := notify.Facts{Kind: first.Kind, Date: first.Day, Supplier: b.run.Settings.Supplier, Contract: b.positions[first.Contract].Contract}
	facts.Contract.Consumer = b.addressee(first)
	facts.Left = b.itemsOf(first).Where(func(i billing.Item) bool { return !b.withheld[i.Ref] })
	for _, point := range b.points[first.Contract] {
		if point.Days.Contains(b.run.Day) {
			facts.Points = append(facts.Points, point.EIC)
		}
	}
	for _, n := range notices {
		facts.Notices = append(facts.Notices, n.Details)
		switch doc := b.documents[n.Ref]; n.Kind {
		case billing.DocumentNotice:
			b.addDocument(&facts, doc, b.itemsOf(n).AskedBy(doc))
		case billing.CancellationNotice:
			b.addDocument(&facts, doc, b.itemsOf(n).ReopenedBy(doc.Number))
		default:
			b.addDebts(&facts, n)
		}
	}
	return facts
}

func (b letterBasis) addDebts(facts *notify.Facts, n sql.Notice) {
	about := b.about(n)
	for _, item := range about.Where(func(i billing.Item) bool { return !i.Small }) {
		riders := about.Where(func(i billing.Item) bool { return i.Small && i.With == item.Ref && i.PayBy == item.PayBy })
		addDemand(facts, b.summaryOf(item, n.Contract), append(riders, item))
	}
}

// addDemand leaves out what the letter has asked for already.
func addDemand(facts *notify.Facts, doc billing.Summary, items billing.Items) {
	earlier := slices.Concat(facts.Demands...)
	items = items.Where(func(i billing.Item) bool { return !slices.Contains(earlier, i) })
	facts.Invoices, facts.Demands = append(facts.Invoices, notify.Invoice{Summary: doc, Unpaid: items.Sum()}), append(facts.Demands, items)
}

func (b letterBasis) addDocument(facts *notify.Facts, doc billing.Summary, asked billing.Items) {
	for _, debt := range b.positions[doc.Contract].Ledger.SupplierDebts() {
		if debt.Ref == doc.Number.String() {
			facts.Payouts = append(facts.Payouts, debt)
		}
	}
	if doc.Side() == billing.PurchaseSide && len(asked) > 0 { // what is left to pay has the VAT of the sale
		doc.VATRate = b.documents[asked[0].Ref].VATRate
	}
	addDemand(facts, doc, asked)
	facts.Invoices[len(facts.Invoices)-1].IsReplacement = slices.ContainsFunc(b.positions[doc.Contract].Movements, func(m billing.Movement) bool {
		return m.Replaces != billing.Number{} && m.Ref == doc.Number.String()
	})
}

// summaryOf returns an item's document, or a stand-in without a number for a debt that was entered by hand.
func (b letterBasis) summaryOf(item billing.Item, contract billing.ContractID) billing.Summary {
	if doc, ok := b.documents[item.Ref]; ok {
		doc.Due = item.PayBy
		return doc
	}
	return billing.Summary{Contract: contract, Account: item.Account, Issued: item.Issued, Due: item.PayBy, Total: item.Unpaid}
}

// addressee returns the company that a notice goes to: that of its document or debt, or else the contract's present one.
func (b letterBasis) addressee(n sql.Notice) billing.Party {
	owners := b.positions[n.Contract].Owners
	if items := b.items[n.Contract].Named(n.Ref); len(items) > 0 {
		return owners.Party(items[0].Company)
	}
	return owners.OfDocument(n.Ref)
}

// itemsOf returns the open items of a notice's addressee, as they will be when this batch has gone out.
func (b letterBasis) itemsOf(n sql.Notice) billing.Items {
	code := b.addressee(n).Code
	return b.items[n.Contract].Where(func(i billing.Item) bool { return i.Company == "" || i.Company == code })
}

// about returns the items that a reminder or a warning is about, with the small ones that go with them.
func (b letterBasis) about(n sql.Notice) billing.Items {
	asked := b.itemsOf(n).Asked()
	if n.Kind == billing.DisconnectionNotice {
		if warning := b.warningOf(n); warning.ID != 0 {
			return warning.Left(asked)
		}
		return asked.On(billing.EnergyAccount).Overdue()
	}
	own := asked.Where(func(i billing.Item) bool {
		return i.Ref == n.Ref && !i.Small && i.IsReminded() && agreedDue(i) == n.Details.Date
	})
	if len(own) == 0 {
		return nil
	}
	return append(own, asked.Where(func(i billing.Item) bool { return i.Small && i.With == n.Ref && i.PayBy == own[0].PayBy })...)
}

// agreedDue tells the pieces of one debt apart. It is zero for a debt outside any agreement.
func agreedDue(item billing.Item) billing.Date {
	if item.Agreement == 0 {
		return 0
	}
	return item.Deadline
}
