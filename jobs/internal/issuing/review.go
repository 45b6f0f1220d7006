package issuing

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// HoldForReview holds the outcomes' documents where the settings have the job reviewed, but for those that were approved as they are.
func HoldForReview(r *work.Run, tx *sql.Tx, month billing.Month, outcomes []Outcome) error {
	job := r.Report.Job
	if !slices.Contains(r.Settings.Issuing.Reviewed, job) {
		return nil
	}
	var ready, passed []billing.ContractID
	for _, o := range outcomes {
		if o.isReady() {
			ready = append(ready, o.Contract)
		}
	}
	approved, err := tx.Approvals(month, ready)
	if err != nil {
		return err
	}
	for i, o := range outcomes {
		switch figure := o.draft(job).Figure; {
		case !o.isReady():
		case slices.Contains(approved[o.Contract], figure):
			passed = append(passed, o.Contract)
		default:
			outcomes[i].Err = billing.NewHold(billing.NeedsReview, o.reviewReason()).WithFigure(figure)
		}
	}
	return tx.SpendReviews(job, month, passed)
}

func (o Outcome) isReady() bool { return o.Err == nil && len(o.Docs)+len(o.Supersedes) > 0 }

func (o Outcome) reviewReason() message.Text {
	var charge billing.Money
	for _, doc := range o.Docs {
		charge = charge.Add(doc.Charge)
	}
	reason := message.New("ready for review: %s, charging %s UAH", message.Count(len(o.Docs), "document"), charge)
	for _, number := range o.Supersedes {
		reason = message.New("%s; %s", reason, message.New("%s would be cancelled, since the declaration has changed", number))
	}
	return reason
}

// draft counts no fine or purchase in its sums, and names every document in its figure.
func (o Outcome) draft(job joblist.Job) (draft sql.Draft) {
	if len(o.Docs)+len(o.Supersedes) == 0 {
		return draft
	}
	figure := []string{sql.ReviewFigure + string(job)}
	for _, number := range o.Supersedes {
		figure = append(figure, number.String())
	}
	for _, doc := range o.Docs {
		figure = append(figure, fmt.Sprint(doc.Kind, " ", doc.Consumer.Code, " ", doc.Volume, " ", doc.Total, " ", doc.Charge))
		if !doc.BesideSale() {
			draft.Volume, draft.Total, draft.Corrects = draft.Volume+doc.Volume, draft.Total.Add(doc.Total), doc.Kind == billing.Correction
		}
	}
	draft.Figure = strings.Join(figure, ", ")
	return draft
}
