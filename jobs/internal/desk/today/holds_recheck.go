package today

import (
	"rakhunok/billing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/overview"
)

// recheckedTask takes a zero hold for none. A figure can be approved only once a run has recorded it.
func recheckedTask(v *ui.Visit, stored, now overview.StoredHold) (ui.Task, error) {
	isNewFigure := now.Cause == billing.NeedsApproval && now.Figure != stored.Figure
	if now.Cause != "" && !isNewFigure {
		return holdTask(v, now)
	}
	t, err := contractTask(v, stored.Contract)
	button := v.Say("Issue it now")
	t.Text = v.Say("Nothing holds it any more. Whatever is left to issue is issued by itself once its day has come and its data has not changed for %s min.", v.QuietMinutes())
	if isNewFigure {
		button = v.Say("Try again")
		t.Text, t.Cure = v.Tell(now.TellReason()), v.Say("This figure came after the last run. Try again, and then it can be approved.")
	}
	t.Actions = []ui.Link{v.ActionAs(button, ui.FormName(stored.Job), ui.Subject{"contract": string(stored.Contract), "month": stored.Month.String()})}
	return t, err
}
