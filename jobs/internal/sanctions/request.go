package sanctions

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Invoice bills what a contract's companies have accrued through the end of last month, on a person's word.
func Invoice(ctx context.Context, env *work.Env, id billing.ContractID, dating work.Dating, reason string) ([]billing.Summary, error) {
	if err := work.NeedReason(reason); err != nil {
		return nil, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: dating, Contract: id})
	if err != nil {
		return nil, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (issued []billing.Summary, err error) {
		docs, err := requested(r, tx)
		if err == nil {
			err = issuing.Issue(r, tx, docs)
		}
		for i := 0; err == nil && i < len(docs); i++ {
			issued = append(issued, docs[i].Summary)
			err = r.Audit(tx, message.New("invoice sanctions"), r.Contract, message.New("%s: %s UAH", docs[i].Number, docs[i].Total), reason)
		}
		return issued, cmp.Or(err, tx.Release(string(joblist.Penalties), r.Day.Month()-1, []billing.ContractID{r.Contract}))
	})
}

// TryInvoice is Invoice, and keeps nothing.
func TryInvoice(ctx context.Context, env *work.Env, id billing.ContractID, dating work.Dating, reason string) (issued []billing.Summary, err error) {
	err = env.Store.DryRun(ctx, func(store *sql.Store) error {
		issued, err = Invoice(ctx, env.WithStore(store), id, dating, reason)
		return err
	})
	for i := range issued {
		issued[i].Number = billing.Number{}
	}
	return issued, err
}

func requested(r *work.Run, tx *sql.Tx) (docs []billing.Document, err error) {
	job := penaltiesRun{run: r, month: r.Day.Month() - 1}
	p, positionErr := receivables.PositionOf(r.Env, tx, r.Contract, r.Day)
	earlier, earlierErr := tx.Documents(sql.DocumentFilter{Contracts: []billing.ContractID{r.Contract}, Kinds: []billing.Kind{billing.Sanctions}})
	job.waiting, err = matching.LoadWaitingMoney(tx, r.Day)
	if err := cmp.Or(positionErr, earlierErr, err); err != nil {
		return nil, err
	}
	for _, doc := range earlier {
		if doc.Issued > r.Day && doc.Cancelled == 0 {
			return nil, work.WrongCallf("%s was issued after %s; give a later day", doc.Number, r.Day)
		}
	}
	atClose, err := p.AccrualThrough(job.month.Last())
	if err := cmp.Or(err, job.lacksRate(atClose)); err != nil {
		return nil, err
	}
	for _, own := range p.Companies() {
		if own.Ledger.InvoicedMonth >= job.month || !job.reaches(atClose, own.Share) {
			continue
		}
		if hold := job.holdOn(p.Contract, own.Company); hold != nil {
			return nil, hold
		}
		docs = append(docs, job.invoice(account{contract: p.Contract, before: receivables.History{Owners: p.Owners}, atClose: atClose}, own.Share, earlier))
	}
	if len(docs) == 0 {
		return nil, work.WrongCallf("contract %s has no sanctions of at least %s UAH to invoice through %s; later days are invoiced once their month is over", r.Contract, r.Settings.Sanctions.Minimum, job.month.Last())
	}
	return docs, nil
}
