package delivery

import (
	"context"
	"errors"
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Warning is the operator's approval of a warning of disconnection or of termination.
type Warning struct {
	Contract billing.ContractID
	From     billing.Date // zero for the earliest that the rules allow
	Dating   work.Dating
	Reason   string
	// These are for a disconnection. Special confirms the procedure for a protected consumer, and needs From.
	Hour             string // such as 10:00
	Partial, Special bool
}

// QueueWarning queues a warning of disconnection for each address that its consumer has.
func QueueWarning(env *work.Env, tx *sql.Tx, warning collection.Step) error {
	ref := warning.ID.String()
	_, err := tx.Queue(NoticesFor(env, warning.Consumer, sql.Notice{
		Kind: billing.DisconnectionNotice, Cause: ref, Contract: warning.Contract, Day: warning.Date, Ref: ref, Details: billing.NoticeDetails{Date: warning.From},
	}))
	return err
}

// warningOf returns the step that a notice carries. It is zero for one that was queued before warnings had papers.
func (b letterBasis) warningOf(n sql.Notice) collection.Step {
	return b.steps[n.Contract].Where(func(s collection.Step) bool { return s.ID.String() == n.Ref }).Last()
}

// isSuperseded reports whether a notice's warning is undone, or a newer one stands.
func (b letterBasis) isSuperseded(n sql.Notice) bool {
	own := b.warningOf(n)
	return own.ID != 0 && own.ID != b.steps[n.Contract].Standing(collection.Warning).Last().ID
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
