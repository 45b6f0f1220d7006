package desk

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// recheck keeps the page from asking for what the clerk has supplied since the last run.
func (v *visit) recheck(holds []sql.Hold) (now map[billing.ContractID]sql.Hold, checked bool, err error) {
	if v.calculator == nil {
		r, err := work.NewRun(v.ctx, v.Env, work.RunOptions{})
		if err != nil {
			return nil, false, err
		}
		v.calculator = closing.NewCalculator(r)
	}
	err = v.Env.Store.Read(v.ctx, func(tx *sql.Tx) (err error) {
		now, checked, err = v.calculator.Recheck(tx, holds)
		return err
	})
	return now, checked, err
}

// recheckedTask takes a zero hold for none. A figure can be approved only once a run has recorded it.
func (v *visit) recheckedTask(stored, now sql.Hold) (task, error) {
	isNewFigure := now.Cause == billing.NeedsApproval && now.Figure != stored.Figure
	if now.Cause != "" && !isNewFigure {
		return v.holdTask(now)
	}
	t, err := v.contractTask(stored.Contract)
	button := v.say("Issue it now")
	t.Text = v.say("Nothing holds it any more. It is issued by itself once its day has come and its data has not changed for %s min.", v.quietMinutes())
	if isNewFigure {
		button = v.say("Try again")
		t.Text, t.Cure = v.retell(now.Reason), v.say("This figure came after the last run. Try again, and then it can be approved.")
	}
	t.Actions = []link{v.actionAs(button, formName(stored.Job), subject{"contract": string(stored.Contract), "month": stored.Month.String()})}
	return t, err
}
