package sanctions

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/sql"
)

// invoices makes the month's sanctions invoices. A contract goes on from its checkpoint when earlier invoices
// set out every debt folded into that; otherwise its whole history is replayed, to set those debts out.
func (job *penaltiesRun) invoices(tx *sql.Tx, batch []account, rates billing.SanctionRates) (map[billing.ContractID][]billing.Document, error) {
	earlier, err := earlierInvoices(tx, batch)
	if err != nil {
		return nil, err
	}
	var replayed []account
	for _, acc := range batch {
		if from := acc.before.Checkpoint; from.Through != 0 && !from.SetOutBy(standingClaims(earlier[acc.id()])) {
			replayed = append(replayed, account{contract: acc.contract})
		}
	}
	histories, err := receivables.Histories(tx, contractsOf(replayed), receivables.Resuming{})
	if err != nil {
		return nil, err
	}
	if job.terms, err = tx.WithKeptOffers(job.terms, receivables.KeptTerms(histories)); err != nil {
		return nil, err
	}
	historyOf := lists.GroupBy(histories, func(h receivables.History) billing.ContractID { return h.Contract })
	all, err := earlierInvoices(tx, replayed)
	if err != nil {
		return nil, err
	}
	maps.Copy(earlier, all)

	invoices := map[billing.ContractID][]billing.Document{}
	for _, acc := range batch {
		if history, ok := historyOf[acc.id()]; ok {
			if acc.atClose, err = (billing.Ledger{}).Advanced(history[0].Movements, job.month.Last(), job.run.Day).Accrue(acc.contract, job.terms, rates); err != nil {
				return nil, err
			}
		}
		for _, share := range acc.toInvoice {
			invoices[acc.id()] = append(invoices[acc.id()], job.invoice(acc, share, earlier[acc.id()]))
		}
	}
	return invoices, nil
}

func (acc account) id() billing.ContractID { return acc.contract.ID }

func contractsOf(batch []account) (contracts []billing.Contract) {
	for _, acc := range batch {
		contracts = append(contracts, acc.contract)
	}
	return contracts
}

// earlierInvoices returns each account's last sanctions invoice, and those that may have set out a debt
// that its checkpoint still holds. Without a checkpoint that is all of them.
func earlierInvoices(tx *sql.Tx, batch []account) (map[billing.ContractID][]billing.Document, error) {
	firstMonth := func(acc account) billing.Month {
		if acc.before.Checkpoint.Through == 0 {
			return 0
		}
		first := acc.before.Checkpoint.Through.Month()
		for _, debt := range acc.before.Checkpoint.Energy.Debts {
			first = min(first, debt.Issued.Month())
		}
		if last := acc.toInvoice[0].Ledger.InvoicedMonth; last != 0 {
			first = min(first, last)
		}
		return first
	}
	earlier := map[billing.ContractID][]billing.Document{}
	for first, group := range lists.GroupBy(batch, firstMonth) {
		docs, err := tx.Documents(sql.DocumentFilter{Contracts: lists.Distinct(group, account.id), Kinds: []billing.Kind{billing.Sanctions}, FirstMonth: first})
		if err != nil {
			return nil, err
		}
		maps.Copy(earlier, lists.GroupBy(docs, func(d billing.Document) billing.ContractID { return d.Contract }))
	}
	return earlier, nil
}

func standingClaims(invoices []billing.Document) (claims []billing.Claim) {
	for _, doc := range invoices {
		if doc.Cancelled == 0 {
			claims = append(claims, *doc.Claim)
		}
	}
	return claims
}

func (job *penaltiesRun) invoice(acc account, share billing.Share, earlier []billing.Document) billing.Document {
	if share.Company != "" {
		acc.contract.Consumer = acc.before.Owners.Party(share.Company)
		earlier = slices.DeleteFunc(slices.Clone(earlier), func(d billing.Document) bool { return d.Consumer.Code != share.Company })
	}
	var sameMonth []billing.Summary
	for _, doc := range earlier {
		if doc.Month == job.month {
			sameMonth = append(sameMonth, doc.Summary)
		}
	}
	doc := issuerFor(job.run, acc.contract, job.month).Invoice(billing.NewClaim(acc.atClose.Of(share.Company), job.month.Last(), share.Ledger, standingClaims(earlier)...))
	issuing.SetPart(&doc, sameMonth)
	return doc
}
