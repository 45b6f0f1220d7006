package collecting

import (
	"cmp"
	"context"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/work"
)

// UsualHour is that of a disconnection, unless a person gives another.
const UsualHour = "10:00"

// Warn makes the warning of disconnection, and queues it for each address that the consumer has. Nothing else ever makes one.
func Warn(ctx context.Context, env *work.Env, w delivery.Warning) (collection.Step, error) {
	hour, err := time.Parse("15:04", cmp.Or(w.Hour, UsualHour))
	if err != nil {
		return collection.Step{}, work.WrongCallf("%q is no hour; write it like 10:00", w.Hour)
	}
	return take(ctx, env, Taking{Contract: w.Contract, Date: w.Dating.Date, Reason: w.Reason}, func(f file) (none collection.Step, err error) {
		earliest := f.Calendar.EarliestDisconnection(f.Day)
		if w.From != 0 && w.From < earliest {
			return none, work.WrongCallf("a warning gives at least 10 working days, so the earliest date is %s", earliest)
		}
		details := collection.Details{From: max(w.From, earliest), Hour: hour.Format("15:04"), Partial: w.Partial, Special: w.Special}
		details.Debts, details.Points = collection.DebtsOf(f.Ground()), f.pointsOn(details.From)
		if err := cmp.Or(f.checkGround(details), f.checkProcedure(w), f.checkNoMoneyWaits()); err != nil {
			return none, err
		}
		if last, stands := f.Warning(); stands && last.From == details.From && last.Hour == details.Hour && last.Partial == details.Partial {
			return last, nil
		}
		step, err := f.add(collection.Warning, none, details)
		if err != nil {
			return none, err
		}
		return step, delivery.QueueWarning(env, f.tx, step)
	})
}

func (f file) checkGround(d collection.Details) error {
	inForce := append(f.Steps.Open(collection.Request), f.Steps.Open(collection.Disconnected)...)
	switch {
	case len(d.Debts) == 0:
		return work.WrongCallf("contract %s has no overdue debt for energy on %s", f.id(), f.Day)
	case len(d.Points) == 0:
		return work.WrongCallf("on %s contract %s has no point left to disconnect; `rakhunok claim` prepares a claim for its debt", d.From, f.id())
	case len(inForce) > 0:
		return work.WrongCallf("contract %s is under request %s already; withdraw that, or ask to reconnect, before a new warning", f.id(), f.Steps.Origin(inForce[0], collection.Request).ID)
	}
	return nil
}

// checkProcedure leaves the special procedure, whose terms are not ours to count, to a person.
func (f file) checkProcedure(w delivery.Warning) error {
	var why message.Text
	switch contract := f.position.Contract; {
	case contract.Protection == billing.Protected:
		why = message.New("contract %s is of a protected consumer", contract.ID)
	case contract.Protection == billing.Critical:
		why = message.New("contract %s is of critical infrastructure", contract.ID)
	case f.position.Ledger.Advance.Sign() > 0:
		why = message.New("contract %s has a standing advance, as a protected consumer does", contract.ID)
	}
	if !why.IsZero() && (!w.Special || w.From == 0) {
		return work.WrongCallf("%s, and gets no ordinary warning; once the special procedure is followed, confirm it with --special and give its day with --from", why)
	}
	return nil
}

func (f file) checkNoMoneyWaits() error {
	waiting, err := matching.LoadWaitingMoney(f.tx, f.Day)
	if reason := waiting.ReasonFor(f.position.Contract); err == nil && !reason.IsZero() {
		return work.WrongCallf("%s; place it first, with `rakhunok payments assign` or `payments not-ours`", reason)
	}
	return err
}

// Receive records how and when the newest warning reached the consumer. For a letter the day is that on which it reached the post office.
func Receive(ctx context.Context, env *work.Env, t Taking, channel collection.Channel) (receipt collection.Step, earliest billing.Date, err error) {
	if channel != collection.ByHand && channel != collection.ByPost && channel != collection.ByEmail {
		return receipt, 0, work.WrongCallf("say how it came: hand, post or email")
	}
	receipt, err = take(ctx, env, t, func(f file) (none collection.Step, err error) {
		warning := f.Steps.Standing(collection.Warning).Last()
		switch earlier := f.Steps.Answers(warning.ID).Last(); {
		case warning.ID == 0:
			return none, work.WrongCallf("contract %s has no warning; `rakhunok notices warn-disconnection` makes one", f.id())
		case earlier.ID != 0:
			return none, work.WrongCallf("%s has the receipt %s already; undo that to record another", warning.ID, earlier.ID)
		}
		step, err := f.add(collection.Received, warning, collection.Details{Channel: channel})
		earliest = append(f.Steps, step).Earliest(warning, f.Calendar)
		return step, err
	})
	return receipt, earliest, err
}
