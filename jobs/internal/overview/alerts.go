package overview

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// warnAheadDays is how long before its contractual day a coming hold is reported.
const warnAheadDays = 2

const alertPrefix = "alert "

// alert is something to tell the operator. Its cause must stay the same for as long as the matter does.
type alert struct {
	cause, title, text string
	atOnce             bool // after any run, and not only with the day's
}

func newAlert(cause, title, text string) alert { return alert{cause: cause, title: title, text: text} }

func withCure(text, cure string) string { return text + ".\nCure: " + cure }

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
func AlertOfRefusedEdit(ctx context.Context, env *work.Env, state string, fault error) error {
	err := env.Store.Write(ctx, func(tx *sql.Tx) error { return work.NoteRefusedEdit(tx, state, fault) })
	return errors.Join(err, queueAlerts(ctx, env, []alert{newAlert(fmt.Sprintf("edit %s %.300s", env.Today(), fault), "an edit was refused",
		fmt.Sprintf("%s\nThe daemon goes on with the settings from before the edit, but will not start again until this is corrected.", fault))}))
}

// AlertOfJump tells the operator that the daemon has stopped. It is dated by the last clock that was believed, so it is due under either.
func AlertOfJump(ctx context.Context, env *work.Env, jump work.Jump) error {
	believed := *env
	believed.Now = func() time.Time { return jump.From }
	return queueAlerts(ctx, &believed, []alert{newAlert(fmt.Sprint("clock ", jump.From.Unix()), "the clock has jumped ahead", withCure(jump.String(), jump.Cure().English))})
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
				alerts = append(alerts, newAlert(fmt.Sprintf("%s %.300s", job, trouble), fmt.Sprintf("the %s job needs a look", job), trouble))
			}
		}
		if failure != nil {
			good, err := tx.LastRun(sql.RunFilter{Job: string(job), Outcomes: []sql.Outcome{sql.Done, sql.Held}})
			if err != nil {
				return nil, err
			}
			alerts = append(alerts, newAlert(fmt.Sprintf("%s failed after run %d", job, good.ID), fmt.Sprintf("the %s job failed", job),
				fmt.Sprintf("%s\nThe daemon tries again by itself, and does not write about this until it has worked once more.", failure)))
		}
		summaries, err := closeSummaries(tx, report)
		if err != nil {
			return nil, err
		}
		waiting, err := waitingAlerts(env, tx)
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
		alerts = append(alerts, newAlert(fmt.Sprintf("hold %s %s %s %s %s", h.Job, h.Contract, h.Month, h.Cause, h.Figure), title, fmt.Sprintf("%s (%s): %s.\nCure: %s", title, h.Job, h.Reason, h.Cure)))
	}
	for _, cure := range slices.Sorted(maps.Keys(reviewed)) {
		var total billing.Money
		group := reviewed[cure]
		for _, h := range group {
			total = total.Add(h.Draft.Total)
		}
		title := fmt.Sprintf("%s of %s waits for review", group[0].Job, group[0].Month)
		alerts = append(alerts, newAlert(fmt.Sprintf("review %s %s %d %s", group[0].Job, group[0].Month, len(group), total), title,
			fmt.Sprintf("%s: %s, %s UAH.\nCure: %s", title, message.Count(len(group), "contract"), total, cure)))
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
		alerts = append(alerts, newAlert(fmt.Sprintf("summary %s %s", month, finals[0].Number), title, fmt.Sprintf(
			"%s.\nSo far: %s kWh, %s UAH without VAT, %s UAH of VAT, %s UAH in all.\nThis run, in all months: %s.", title, billed.Volume, billed.Net, billed.VAT, billed.Total, report.Summary())))
	}
	return alerts, nil
}

// waitingAlerts reads only the few lists whose concerns are told at once.
func waitingAlerts(env *work.Env, tx *sql.Tx) ([]alert, error) {
	s := Status{Date: env.Today()}
	var paymentsErr, outdatedErr, pressingErr error
	s.Pressing, pressingErr = collecting.Pressing(env, tx)
	s.Payments, paymentsErr = tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
	s.Outdated, outdatedErr = delivery.ListOutdated(tx)
	notices, noticesErr := tx.Notices(sql.NoticeFilter{InTrouble: true})
	s.Notices, s.Unaddressed = splitUnaddressed(notices)
	return slices.DeleteFunc(concernAlerts(s), func(a alert) bool { return !a.atOnce }), cmp.Or(paymentsErr, outdatedErr, noticesErr, pressingErr)
}

func concernAlerts(s Status) (alerts []alert) {
	for _, list := range s.Concerns() {
		for _, c := range list.Items {
			if c.alert.cause != "" {
				alerts = append(alerts, c.alert)
			}
		}
	}
	return alerts
}

// dailyAlerts tells of the concerns, of stale sources, of tax holds near their deadline, and of what would be held on a contractual day that is near.
func dailyAlerts(status Status) []alert {
	alerts := concernAlerts(status)
	for _, h := range status.Holds {
		held := Concern{Text: message.New("Contract %s, %s", h.Contract, h.TellReason()), Cure: h.TellCure()}
		if held = held.alertedBefore(h.Deadline, status.Date, fmt.Sprint(h.Contract, " ", h.Month)); held.alert.cause != "" {
			alerts = append(alerts, held.alert)
		}
	}
	for _, source := range status.Sources {
		if source.Stale {
			alerts = append(alerts, newAlert(fmt.Sprintf("stale %s %s", source.Name, source.KnownThrough), source.Name+": the data is stale",
				fmt.Sprintf("%s: known through %s. %s\nCure: %s", source.Name, source.DescribeKnown(), source.Problem, source.Cure)))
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
