package sanctions

import (
	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Rework works a batch of sanctions invoices out again from today's facts. It says how each would differ, and leaves out those that would not.
func Rework(env *work.Env, tx *sql.Tx, docs []billing.Document) (map[billing.Number]message.Text, error) {
	byContract := lists.GroupBy(docs, func(d billing.Document) billing.ContractID { return d.Contract })
	contracts, err := tx.Contracts(lists.Distinct(docs, func(d billing.Document) billing.ContractID { return d.Contract })...)
	if err != nil || len(contracts) == 0 {
		return nil, err
	}
	findings := map[billing.Number]message.Text{}
	return findings, receivables.Each(env, tx, contracts, env.Today(), receivables.WholeHistory, func(p receivables.Position) {
		for _, doc := range byContract[p.Contract.ID] {
			if finding := difference(doc, p.Of(doc.Consumer.Code)); !finding.IsZero() {
				findings[doc.Number] = finding
			}
		}
	})
}

func difference(doc billing.Document, p receivables.Position) message.Text {
	if doc.Issued > p.Ledger.Through { // a wrong clock's
		return message.Text{}
	}
	now, err := p.ClaimThrough(doc.Claim.Through)
	if err != nil {
		return message.New("it could not be issued now: %s", err)
	}
	now.Invoiced = doc.Claim.Invoiced
	if now.Accrued.Inflation.Cmp(doc.Claim.Accrued.Inflation) > 0 { // an index that came later is the next invoice's
		now.Accrued.Inflation = doc.Claim.Accrued.Inflation
	}
	if total := now.Unbilled().Sum(); total.Cmp(doc.Total) != 0 {
		return message.New("it is for %s UAH, and would now be for %s UAH", doc.Total, total)
	}
	return message.Text{}
}
