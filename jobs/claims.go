package jobs

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// invoices makes the month's sanctions invoices. A contract goes on from its checkpoint when its last invoice
// accounted for every debt folded into that; otherwise its whole history is replayed, to set those debts out.
func (a *accruer) invoices(tx *sql.Tx, accounts []account, rates billing.SanctionRates) (map[billing.ContractID][]billing.Document, error) {
	earlier, err := earlierInvoices(tx, accounts)
	if err != nil {
		return nil, err
	}
	var replayed []account
	for i := range accounts {
		if acc := &accounts[i]; acc.before.Checkpoint.Through != 0 && !a.invoicedAtCheckpoint(*acc, earlier[acc.contract.ID], rates) {
			acc.before.Checkpoint = billing.Ledger{}
			replayed = append(replayed, *acc)
		}
	}
	histories, err := tx.Movements(distinct(replayed, account.id), 0)
	if err != nil {
		return nil, err
	}
	all, err := earlierInvoices(tx, replayed)
	if err != nil {
		return nil, err
	}
	maps.Copy(earlier, all)

	invoices := map[billing.ContractID][]billing.Document{}
	for _, acc := range accounts {
		if history, ok := histories[acc.id()]; ok {
			acc.movements = history
		}
		doc, err := a.invoice(acc, earlier[acc.id()], rates)
		if err != nil {
			return nil, err
		}
		invoices[acc.id()] = []billing.Document{doc}
	}
	return invoices, nil
}

func (acc account) id() billing.ContractID { return acc.contract.ID }

// earlierInvoices returns the sanctions invoices that may have set out a debt that an account's checkpoint still holds.
func earlierInvoices(tx *sql.Tx, accounts []account) (map[billing.ContractID][]billing.Document, error) {
	firstMonth := func(acc account) billing.Month {
		first := acc.before.Checkpoint.Through
		for _, debt := range acc.before.Checkpoint.Energy.Debts {
			first = min(first, debt.Issued)
		}
		if first == 0 {
			return 0
		}
		return first.Month()
	}
	earlier := map[billing.ContractID][]billing.Document{}
	for first, group := range groupBy(accounts, firstMonth) {
		docs, err := tx.Documents(sql.DocumentFilter{Contracts: distinct(group, account.id), Kind: billing.Sanctions, FirstMonth: first})
		if err != nil {
			return nil, err
		}
		maps.Copy(earlier, groupBy(docs, func(d billing.Document) billing.ContractID { return d.Contract }))
	}
	return earlier, nil
}

func (a *accruer) invoicedAtCheckpoint(acc account, earlier []billing.Document, rates billing.SanctionRates) bool {
	accrual, err := acc.before.Checkpoint.Accrue(acc.contract, a.offers, rates)
	return err == nil && slices.ContainsFunc(earlier, func(doc billing.Document) bool {
		return doc.Cancelled == 0 && doc.Claim.Through == acc.before.Checkpoint.Through && doc.Claim.Accrued.Minus(accrual.Total).IsZero()
	})
}

func (a *accruer) invoice(acc account, earlier []billing.Document, rates billing.SanctionRates) (billing.Document, error) {
	closed := acc.before.Checkpoint.Advanced(acc.movements, a.month.Last(), a.day)
	accrual, err := closed.Accrue(acc.contract, a.offers, rates)
	if err != nil {
		return billing.Document{}, err
	}
	var claims []billing.Claim
	var sameMonth []billing.Summary
	for _, doc := range earlier {
		if doc.Cancelled == 0 {
			claims = append(claims, *doc.Claim)
		}
		if doc.Month == a.month {
			sameMonth = append(sameMonth, doc.Summary)
		}
	}
	now := closed.Advanced(acc.movements, a.day, a.day)
	doc := a.issuer(acc.contract).Invoice(billing.NewClaim(accrual, a.month.Last(), now, claims...))
	place(&doc, sameMonth)
	return doc, nil
}
