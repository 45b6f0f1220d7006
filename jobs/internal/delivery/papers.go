package delivery

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// This file has the letters that bring a paper other than a document's. It is made when the letter goes, and only an email can bring it.

func queueByEmail(env *work.Env, tx *sql.Tx, consumer billing.Party, n sql.Notice) (int, error) {
	return tx.Queue(slices.DeleteFunc(NoticesFor(env, consumer, n), func(n sql.Notice) bool { return n.Channel != sql.Email }))
}

// QueueAddendum queues the email that brings an addendum to be signed.
func QueueAddendum(env *work.Env, tx *sql.Tx, contract billing.Contract, a addenda.Addendum) error {
	if len(contract.Consumer.Emails) == 0 {
		return work.WrongCallf("contract %s has no email; import one, or send the addendum on paper", contract.ID)
	}
	_, err := queueByEmail(env, tx, contract.Consumer, sql.Notice{
		Kind: billing.AddendumNotice, Cause: a.Ref + " " + string(contract.ID), Contract: contract.ID, Day: env.Today(), Ref: a.Ref,
		Details: billing.NoticeDetails{Date: a.From, Title: fmt.Sprint(a.Number), Text: a.Reason},
	})
	return err
}

// Reconciled says what became of the reconciliation acts that were to be sent.
type Reconciled struct {
	Queued, Already int
	// Unsent says, for each of the others, why it cannot go.
	Unsent []message.Text
}

// SendReconciliations queues an email with the act of one contract, or for "" of each that has anything to show. One that has gone with the same figures does not go again.
func SendReconciliations(ctx context.Context, env *work.Env, asked accounting.Reconciling) (Reconciled, error) {
	acts, err := accounting.ReconcileEach(ctx, env, asked.Contract, asked.Days)
	if err = cmp.Or(err, env.Settings.Complete()); err != nil {
		return Reconciled{}, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (done Reconciled, err error) {
		for _, act := range acts {
			contract, contractErr := work.FindContract(tx, act.Contract)
			withheld, withheldErr := WithheldFrom(tx, act.Contract)
			switch err := cmp.Or(contractErr, withheldErr); {
			case err != nil:
				return done, err
			case act.Consumer.Code != contract.Consumer.Code:
				done.Unsent = append(done.Unsent, message.New("contract %s: the act is for its earlier company", act.Contract))
				continue
			case len(contract.Consumer.Emails) == 0:
				done.Unsent = append(done.Unsent, message.New("contract %s: it has no email", act.Contract))
				continue
			case len(withheld) > 0:
				done.Unsent = append(done.Unsent, message.New("contract %s: one of its documents waits to be sent or cancelled", act.Contract))
				continue
			}
			queued, err := queueByEmail(env, tx, contract.Consumer, sql.Notice{
				Kind: billing.ReconciliationNotice, Cause: fmt.Sprintf("%s %s %s", act.Contract, act.Days, work.Digest(act.Sections)), Contract: act.Contract, Day: env.Today(),
				Ref: "reconciliation " + act.Days.String(), Details: billing.NoticeDetails{Period: act.Days},
			})
			if err != nil {
				return done, err
			}
			done.Queued, done.Already = done.Queued+queued, done.Already+1-queued
		}
		return done, env.Audit(tx, message.New("send reconciliation acts"), "", message.Count(done.Queued, "email"), "")
	})
}

// loadAddenda returns those that the notices bring, by Ref.
func loadAddenda(tx *sql.Tx, notices []sql.Notice) (map[string]addenda.Addendum, error) {
	all := map[string]addenda.Addendum{}
	for _, n := range notices {
		if n.Kind != billing.AddendumNotice {
			continue
		}
		own, err := tx.Addenda(sql.AddendumFilter{Contract: n.Contract})
		if err != nil {
			return nil, err
		}
		for _, a := range own {
			all[a.Ref] = a
		}
	}
	return all, nil
}

// bringsPaper reports whether a notice has a paper, and so a letter, of its own.
func bringsPaper(n sql.Notice) bool {
	return n.Kind == billing.DisconnectionNotice || n.Kind == billing.AddendumNotice || n.Kind == billing.ReconciliationNotice
}

// paperOf returns the zero File for a letter that brings none.
func (job *notifyRun) paperOf(ctx context.Context, l letter) (papers.File, error) {
	switch n := l.notices[0]; {
	case channelNamed(n.Channel).brief:
	case l.warning.ID != 0:
		return job.printer.Step(l.warning, nil)
	case n.Kind == billing.AddendumNotice:
		return job.printer.Addendum(l.addendum)
	case n.Kind == billing.ReconciliationNotice:
		return job.printer.Reconciliation(ctx, job.run.Env, accounting.Reconciling{Contract: n.Contract, Days: n.Details.Period, Company: l.facts.Contract.Consumer.Code})
	}
	return papers.File{}, nil
}
