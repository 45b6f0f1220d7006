package delivery

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/notify"
	"rakhunok/sql"
)

func (b letterBasis) facts(notices []sql.Notice) notify.Facts {
	first := notices[0]
	facts := notify.Facts{Kind: first.Kind, Date: first.Day, Supplier: b.run.Settings.Supplier, Contract: b.contracts[first.Contract]}
	facts.Contract.Consumer, facts.Asked = b.addressee(first), map[billing.Number][]billing.Debt{}
	for _, point := range b.points[first.Contract] {
		if point.Days.Contains(b.run.Day) {
			facts.Points = append(facts.Points, point.EIC)
		}
	}
	for _, n := range notices {
		facts.Notices = append(facts.Notices, n.Details)
		if doc := b.documents[n.Ref]; n.Kind == billing.DocumentNotice || n.Kind == billing.CancellationNotice {
			b.addDocument(&facts, doc)
			continue
		}
		for _, debt := range b.debts(n) {
			facts.Invoices = append(facts.Invoices, notify.Invoice{Summary: summaryOf(debt, n.Contract, b.documents), Unpaid: debt.Unpaid()})
		}
	}
	return facts
}

// addDocument leaves out the debts that the letter's earlier documents ask for.
func (b letterBasis) addDocument(facts *notify.Facts, doc billing.Summary) {
	asked := b.ledgers[doc.Contract].AskedBy(doc)
	for _, earlier := range facts.Asked {
		asked = slices.DeleteFunc(asked, func(debt billing.Debt) bool {
			return slices.ContainsFunc(earlier, func(other billing.Debt) bool { return other.Ref == debt.Ref })
		})
	}
	for i, debt := range asked {
		asked[i].Due = b.dueOnceSent(debt)
	}
	for _, debt := range b.ledgers[doc.Contract].SupplierDebts() {
		if debt.Ref == doc.Number.String() {
			facts.Payouts = append(facts.Payouts, debt)
		}
	}
	facts.Asked[doc.Number] = asked
	facts.Invoices = append(facts.Invoices, notify.Invoice{Summary: doc, Unpaid: billing.Book{Debts: asked}.Owed()})
}

// summaryOf returns a debt's document, or a stand-in without a number for a debt that was entered by hand.
func summaryOf(debt billing.Debt, contract billing.ContractID, documents map[string]billing.Summary) billing.Summary {
	if doc, ok := documents[debt.Ref]; ok {
		doc.Due = debt.Deadline()
		return doc
	}
	return billing.Summary{Contract: contract, Account: debt.Account, Issued: debt.Issued, Due: debt.Due, Total: debt.Amount}
}
