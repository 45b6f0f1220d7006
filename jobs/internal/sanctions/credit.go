package sanctions

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// CreditSanctions issues a correction for sanctions that were invoiced beyond their accrual. Where two of the
// contract's companies have some, it takes the earlier.
func CreditSanctions(ctx context.Context, env *work.Env, id billing.ContractID, dating work.Dating, reason string) (*billing.Summary, error) {
	if err := work.NeedReason(reason); err != nil {
		return nil, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: dating, Contract: id})
	if err != nil {
		return nil, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (*billing.Summary, error) {
		p, err := receivables.PositionOf(env, tx, id, r.Day)
		if err != nil {
			return nil, err
		}
		all := p.Companies()
		own := all[max(slices.IndexFunc(all, func(own receivables.Position) bool { return !own.Excess().IsZero() }), 0)]
		return CreditExcess(r, tx, own, own.Claim(), reason)
	})
}

// CreditExcess is an receivables.CreditFunc.
func CreditExcess(r *work.Run, tx *sql.Tx, p receivables.Position, claim billing.Claim, reason string) (*billing.Summary, error) {
	month := p.Ledger.InvoicedMonth
	doc, err := issuerFor(r, p.Contract, month).Credit(claim, month, reason)
	if err != nil {
		return nil, err
	}
	others, err := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{p.Contract.ID}, FirstMonth: month, LastMonth: month})
	if err != nil {
		return nil, err
	}
	issuing.SetPart(&doc, others)
	docs := []billing.Document{doc}
	if err := issuing.Issue(r, tx, docs); err != nil {
		return nil, err
	}
	return &docs[0].Summary, r.Audit(tx, message.New("credit sanctions"), p.Contract.ID, message.New("%s: %s UAH", docs[0].Number, doc.Total), reason)
}
