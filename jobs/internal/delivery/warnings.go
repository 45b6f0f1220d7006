package delivery

import (
	"context"
	"errors"
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Warning is the operator's approval of a warning of disconnection or of termination.
type Warning struct {
	Contract billing.ContractID
	From     billing.Date // zero for the earliest that the rules allow
	Dating   work.Dating
	Reason   string
}

// WarnOfDisconnection queues the warning, and returns the date that it names. Nothing else ever queues one.
func WarnOfDisconnection(ctx context.Context, env *work.Env, w Warning) (billing.Date, error) {
	if err := work.NeedReason(w.Reason); err != nil {
		return 0, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: w.Dating, Contract: w.Contract})
	if err != nil {
		return 0, err
	}
	earliest := env.Settings.Calendar.EarliestDisconnection(r.Day)
	if w.From != 0 && w.From < earliest {
		return 0, work.WrongCallf("a warning gives at least 10 working days, so the earliest date is %s", earliest)
	}
	from := max(w.From, earliest)
	return from, env.Store.Write(ctx, func(tx *sql.Tx) error {
		positions, err := receivables.Load(env, tx, []billing.ContractID{r.Contract}, r.Day, receivables.OpenItems)
		contract := positions[r.Contract].Contract
		switch {
		case err != nil:
			return err
		case len(positions[r.Contract].Of(contract.Consumer.Code).Items().On(billing.EnergyAccount).Overdue()) == 0:
			return work.WrongCallf("contract %s has no overdue debt for energy on %s", r.Contract, r.Day)
		case len(contract.Consumer.Emails) == 0:
			return work.WrongCallf("contract %s has no email; import one, or serve the warning on paper", r.Contract)
		}
		waiting, err := matching.LoadWaitingMoney(tx, r.Day)
		if err != nil {
			return err
		}
		if reason := waiting.ReasonFor(contract); !reason.IsZero() {
			return work.WrongCallf("%s; place it first, with `rakhunok payments assign` or `payments not-ours`", reason)
		}
		_, err = tx.Queue(NoticesFor(env, contract.Consumer, sql.Notice{
			Kind: billing.DisconnectionNotice, Cause: fmt.Sprintf("%s %s", r.Contract, from), Contract: r.Contract, Day: r.Day, Details: billing.NoticeDetails{Date: from},
		}))
		return errors.Join(err, env.Audit(tx, message.New("approve disconnection warning"), r.Contract, message.New("from %s", from), w.Reason))
	})
}

// WarnOfTermination queues the notice that the supplier ends a contract, and returns the date that it names. Nothing else ever queues one.
func WarnOfTermination(ctx context.Context, env *work.Env, w Warning) (billing.Date, error) {
	if err := work.NeedReason(w.Reason); err != nil {
		return 0, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: w.Dating, Contract: w.Contract})
	if err != nil {
		return 0, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (billing.Date, error) {
		contract, err := work.FindContract(tx, r.Contract)
		if err != nil {
			return 0, err
		}
		name := contract.TermsIn(r.Day.Month()).Offer
		offer, err := r.Offers.Find(name)
		if err != nil {
			return 0, err
		}
		days := offer.Notice().TerminationDays
		earliest := r.Day + billing.Date(days)
		from := max(w.From, earliest)
		switch {
		case days == 0:
			return 0, work.WrongCallf("offer %s sets no term for this notice; add notice: {termination_days: 20} to it, with the contract's own figure", name)
		case w.From != 0 && w.From < earliest:
			return 0, work.WrongCallf("offer %s gives %d days of notice, so the earliest date is %s", name, days, earliest)
		case !contract.Supplied().Contains(from - 1):
			return 0, work.WrongCallf("contract %s runs %s, so it cannot be terminated from %s", contract.ID, contract.Supplied(), from)
		case len(contract.Consumer.Emails) == 0:
			return 0, work.WrongCallf("contract %s has no email; import one, or serve the notice on paper", contract.ID)
		}
		_, err = tx.Queue(NoticesFor(env, contract.Consumer, sql.Notice{
			Kind: billing.TerminationNotice, Cause: fmt.Sprintf("%s %s", contract.ID, from), Contract: contract.ID, Day: r.Day,
			Details: billing.NoticeDetails{Date: from, Days: days, Text: w.Reason},
		}))
		return from, errors.Join(err, env.Audit(tx, message.New("approve termination notice"), contract.ID, message.New("from %s", from), w.Reason))
	})
}
