package desk

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/overview"
)

// recheckedTask takes a zero hold for none. A figure can be approved only once a run has recorded it.
func (v *visit) recheckedTask(stored, now overview.Hold) (task, error) {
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
