package overview

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// warnAheadDays is how long before its contractual day a coming hold is reported.
const warnAheadDays = 2

// stuckAfter tells a channel that needs a person from one with a passing fault.
const stuckAfter = time.Hour

const alertPrefix = "alert "

// alert is something to tell the operator. Its cause must stay the same for as long as the matter does.
type alert struct{ cause, title, text string }

// AlertOfRun tells the operator what a job's run has left for a person.
func AlertOfRun(ctx context.Context, env *work.Env, job joblist.Job, report work.Report, failure error) error {
	alerts, err := runAlerts(ctx, env, job, report, failure)
	return errors.Join(err, queueAlerts(ctx, env, alerts))
}

// AlertOfTheDay tells the operator what no single run would.
func AlertOfTheDay(ctx context.Context, env *work.Env) error {
	status, err := ReadStatus(ctx, env)
	return errors.Join(err, queueAlerts(ctx, env, dailyAlerts(status)))
}

// AlertOfRefusedEdit tells the operator that the daemon has kept its earlier settings.
func AlertOfRefusedEdit(ctx context.Context, env *work.Env, fault error) error {
	return queueAlerts(ctx, env, []alert{{fmt.Sprintf("edit %s %.300s", env.Today(), fault), "an edit was refused",
		fmt.Sprintf("%s\nThe daemon goes on with the settings from before the edit, but will not start again until this is corrected.", fault)}})
}

// AlertOfJump tells the operator that the daemon has stopped. It is dated by the last clock that was believed, so it is due under either.
func AlertOfJump(ctx context.Context, env *work.Env, jump work.Jump) error {
	believed := *env
	believed.Now = func() time.Time { return jump.From }
	return queueAlerts(ctx, &believed, []alert{{fmt.Sprint("clock ", jump.From.Unix()), "the clock has jumped ahead", fmt.Sprintf("%s.\nCure: %s", jump, jump.Cure())}})
}

func queueAlerts(ctx context.Context, env *work.Env, alerts []alert) error {
	if hasSender := env.Settings.Complete() == nil; len(alerts) == 0 || !hasSender {
		return nil
	}
	notices := make([]sql.Notice, len(alerts))
	for i, a := range alerts {
		notices[i] = sql.Notice{
			Kind: billing.AlertNotice, Channel: sql.Email, Cause: alertPrefix + a.cause, Day: env.Today(), QueuedAt: env.Now(),
			Details: billing.NoticeDetails{Title: a.title, Text: a.text},
		}
	}
	_, err := work.Write(ctx, env.Store, func(tx *sql.Tx) (int, error) { return tx.Queue(notices) })
	return err
}

// runAlerts tells of a failure once until the job has succeeded again, and of each hold and trouble once.
func runAlerts(ctx context.Context, env *work.Env, job joblist.Job, report work.Report, failure error) ([]alert, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]alert, error) {
		alerts := holdAlerts(report.Holds, "is held")
		if job != joblist.Notify { // a mail server's trouble cannot be told by mail
			for _, trouble := range report.Troubles {
				alerts = append(alerts, alert{fmt.Sprintf("%s %.300s", job, trouble), fmt.Sprintf("the %s job needs a look", job), trouble})
			}
		}
		if failure != nil {
			good, err := tx.LastRun(sql.RunFilter{Job: string(job), Outcomes: []sql.Outcome{sql.Done, sql.Held}})
			if err != nil {
				return nil, err
			}
			alerts = append(alerts, alert{fmt.Sprintf("%s failed after run %d", job, good.ID), fmt.Sprintf("the %s job failed", job),
				fmt.Sprintf("%s\nThe daemon tries again by itself, and does not write about this until it has worked once more.", failure)})
		}
		summaries, err := closeSummaries(tx, report)
		if err != nil {
			return nil, err
		}
		waiting, err := waitingAlerts(tx)
		return slices.Concat(summaries, alerts, waiting), err
	})
}

// holdAlerts tells of a review once for all its contracts, and again when their figures have changed.
func holdAlerts(holds []work.Hold, verb string) (alerts []alert) {
	reviewed := map[string][]work.Hold{}
	for _, h := range holds {
		if h.Cause == billing.NeedsReview {
			reviewed[h.Cure] = append(reviewed[h.Cure], h)
			continue
		}
		title := fmt.Sprintf("contract %s %s for %s", h.Contract, verb, h.Month)
		alerts = append(alerts, alert{fmt.Sprintf("hold %s %s %s %s %s", h.Job, h.Contract, h.Month, h.Cause, h.Figure), title, fmt.Sprintf("%s (%s): %s.\nCure: %s", title, h.Job, h.Reason, h.Cure)})
	}
	for _, cure := range slices.Sorted(maps.Keys(reviewed)) {
		var total billing.Money
		group := reviewed[cure]
		for _, h := range group {
			total = total.Add(h.Draft.Total)
		}
		title := fmt.Sprintf("%s of %s waits for review", group[0].Job, group[0].Month)
		alerts = append(alerts, alert{fmt.Sprintf("review %s %s %d %s", group[0].Job, group[0].Month, len(group), total), title,
			fmt.Sprintf("%s: %s, %s UAH.\nCure: %s", title, work.Count(len(group), "contract"), total, cure)})
	}
	return alerts
}

// closeSummaries sums up each month in which the run issued final invoices.
func closeSummaries(tx *sql.Tx, report work.Report) ([]alert, error) {
	finals := slices.DeleteFunc(slices.Clone(report.Issued), func(d billing.Summary) bool { return d.Kind != billing.Final })
	var alerts []alert
	for _, month := range lists.Distinct(finals, func(d billing.Summary) billing.Month { return d.Month }) {
		contracts, err := tx.ContractOutlines()
		if err != nil {
			return nil, err
		}
		m, err := closing.CountMonth(tx, month, contracts, nil)
		if err != nil {
			return nil, err
		}
		billed, err := tx.SettledSum(month)
		if err != nil {
			return nil, err
		}
		title := fmt.Sprintf("%s is closed", month)
		if m.Settled < m.Contracts {
			title = fmt.Sprintf("%s: %d of %d contracts are settled", month, m.Settled, m.Contracts)
		}
		alerts = append(alerts, alert{fmt.Sprintf("summary %s %s", month, finals[0].Number), title, fmt.Sprintf(
			"%s.\nSo far: %s kWh, %s UAH without VAT, %s UAH of VAT, %s UAH in all.\nThis run: %s.", title, billed.Volume, billed.Net, billed.VAT, billed.Total, report.Summary())})
	}
	return alerts, nil
}

func waitingAlerts(tx *sql.Tx) ([]alert, error) {
	payments, err := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
	if err != nil {
		return nil, err
	}
	outdated, err := delivery.ListOutdated(tx)
	if err != nil {
		return nil, err
	}
	var alerts []alert
	for _, doc := range outdated {
		alerts = append(alerts, alert{fmt.Sprintf("outdated %s %.300s", doc.Number, doc.Finding), fmt.Sprintf("document %s waits for you", doc.Number), fmt.Sprintf("%s.\nCure: %s", doc, doc.Cure())})
	}
	for _, p := range payments {
		alerts = append(alerts, alert{"payment " + p.ID.String(), fmt.Sprintf("payment %s waits", p.ID),
			fmt.Sprintf("Payment %s of %s UAH on %s waits: %s.\nCure: rakhunok payments assign %[1]s --contract ID --reason TEXT", p.ID, p.Amount, p.Date, p.Why)})
	}
	notices, err := tx.Notices(sql.NoticeFilter{InTrouble: true})
	for _, n := range notices {
		if n.State == sql.Unaddressed {
			alerts = append(alerts, alert{"no address " + string(n.Contract), fmt.Sprintf("contract %s has documents and no email address", n.Contract),
				fmt.Sprintf("Document %s of contract %s was not sent.\nCure: import an address, and it goes by itself; or rakhunok notices dismiss %[1]s --reason TEXT", n.Ref, n.Contract)})
		} else if n.State != sql.Queued && n.Channel == sql.Vchasno {
			alerts = append(alerts, alert{fmt.Sprintf("notice %d %s", n.ID, n.Problem), fmt.Sprintf("document %s needs a look in Vchasno", n.Ref),
				fmt.Sprintf("Contract %s: %s.\nThen: rakhunok notices dismiss %d --reason TEXT; or, to upload what is not there, rakhunok notices resend %[3]d", n.Contract, n.Problem, n.ID)})
		} else if n.State != sql.Queued && n.Kind != billing.AlertNotice {
			alerts = append(alerts, alert{fmt.Sprint("notice ", n.ID), fmt.Sprintf("a notice to contract %s was refused", n.Contract),
				fmt.Sprintf("The %s %s to contract %s was refused: %s.\nCure: import the right address, then rakhunok notices resend %d", n.Kind, n.Channel, n.Contract, n.Problem, n.ID)})
		} else if n.Channel != sql.Email && n.RetryAt.Sub(n.QueuedAt) >= stuckAfter {
			alerts = append(alerts, alert{fmt.Sprintf("stuck %s %s", n.Channel, n.Tried), fmt.Sprintf("%s notices do not go out", n.Channel),
				fmt.Sprintf("The %s notice to contract %s still waits: %s.\nThey go by themselves once that is mended.", n.Channel, n.Contract, n.Problem)})
		}
	}
	return alerts, err
}

func tariffAlert(name string, year int, warning string) alert {
	return alert{fmt.Sprint("tariff ", name, " ", year), fmt.Sprintf("the tariffs of %d are needed", year), warning + ".\nCure: rakhunok import rates FILE"}
}

func futureAlert(first billing.Number, warning string) alert {
	return alert{"future " + first.String(), "documents are dated in the future", warning}
}

// dailyAlerts tells of stale sources, of money and energy that nothing accounts for, and of what would be held on a contractual day that is near.
func dailyAlerts(status Status) []alert {
	alerts := append(taxAlerts(status), status.standing...)
	for _, source := range status.Sources {
		if source.Stale {
			alerts = append(alerts, alert{fmt.Sprintf("stale %s %s", source.Name, source.KnownThrough), source.Name + ": the data is stale",
				fmt.Sprintf("%s: known through %s. %s\nCure: %s", source.Name, source.DescribeKnown(), source.Problem, source.Cure)})
		}
	}
	if status.ToSign > 0 {
		alerts = append(alerts, alert{"sign " + status.Date.String(), "documents wait for your signature",
			fmt.Sprintf("%s in Vchasno will reach consumers only once you sign and send there.", work.Count(status.ToSign, "file"))})
	}
	for _, refund := range status.Refunds {
		alerts = append(alerts, alert{"refund " + refund.ID.String(), "money went to a consumer", fmt.Sprintf("%s.\nCure: %s", refund, refund.Cure())})
	}
	for _, lapsed := range status.Lapsed {
		alerts = append(alerts, alert{"lapsed " + lapsed.Number, "a prepayment is for days outside its contract", fmt.Sprintf("%s.\nCure: %s", lapsed, lapsed.Cure())})
	}
	for _, owed := range status.Owed {
		if owed.Due != 0 && owed.Due <= status.Date+warnAheadDays {
			alerts = append(alerts, alert{"owed " + owed.Ref, "a payment to a consumer is due", fmt.Sprintf("%s.\nCure: %s", owed, owed.Cure())})
		}
	}
	for _, near := range status.NearLimit {
		cause := fmt.Sprintf("limit %s %s %s %d", near.Contract, near.Limit.Sum, near.Limit.Volume, status.Date.Year())
		alerts = append(alerts, alert{cause, "a contract is near its limit", fmt.Sprintf("%s.\nCure: %s", near, near.Cure())})
	}
	for _, u := range status.Unbilled {
		if u.Cause == closing.OutsidePoint { // a correction has a hold of its own, and the rest is usually another supplier's
			alerts = append(alerts, alert{closing.DismissalMark(u), "metered energy is not billed", fmt.Sprintf("%s.\nCure: %s", u, u.Cure())})
		}
	}
	for _, n := range status.Notices {
		if n.State == sql.Queued && n.Attempts == 0 {
			alerts = append(alerts, alert{fmt.Sprintf("withheld %s %s", n.Contract, n.Problem), "a demand for payment is held back",
				fmt.Sprintf("The %s notice to contract %s is not sent: %s.\nCure: rakhunok payments --waiting", n.Kind, n.Contract, n.Problem)})
		}
	}
	for _, outlook := range status.Ahead {
		if outlook.Date <= status.Date+warnAheadDays {
			// Prices of days that have not come yet are not missing.
			holds := slices.DeleteFunc(outlook.Holds, func(h work.Hold) bool { return h.Cause == billing.NeedsPrices })
			alerts = append(alerts, holdAlerts(holds, "would be held on "+outlook.Date.String())...)
		}
	}
	return alerts
}
