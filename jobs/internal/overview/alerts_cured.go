package overview

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/legible"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ofEvent knows the causes of alerts about an event, which start with its kind or its job. The others are about a state, which can end.
// A tax deadline's starts as the vat job's do, but with a date.
var ofEvent, ofDeadline = regexp.MustCompile(`^` + alertPrefix + `(edit|clock|summary|review|` + strings.Join(joblist.Names(), "|") + `) `), regexp.MustCompile(`^` + alertPrefix + `vat \d{4}-`)

// DropCuredAlerts withdraws the unsent alerts whose matter is over. Should it come back, it is told anew.
func DropCuredAlerts(ctx context.Context, r *work.Run) error {
	cured, err := work.Read(ctx, r.Store, func(tx *sql.Tx) ([]sql.Notice, error) {
		queued, err := tx.Notices(sql.NoticeFilter{Contracts: []billing.ContractID{""}, Queued: true})
		queued = slices.DeleteFunc(queued, func(n sql.Notice) bool {
			return !strings.HasPrefix(n.Cause, alertPrefix) || ofEvent.MatchString(n.Cause) && !ofDeadline.MatchString(n.Cause)
		})
		if err != nil || len(queued) == 0 {
			return nil, err
		}
		holds, err := tx.Holds()
		if err != nil {
			return nil, err
		}
		waiting, err := waitingAlerts(r.Env, tx)
		return without(queued, slices.Concat(waiting, holdAlerts(work.WithCures(holds), "is held"))), err
	})
	if err != nil || len(cured) == 0 {
		return err
	}
	status, err := ReadStatus(ctx, r.Env) // the costly part, which most runs do without
	if cured = without(cured, dailyAlerts(status)); err != nil || len(cured) == 0 {
		return err
	}
	r.Didf("%s dropped as cured", message.Count(len(cured), "alert"))
	return r.Store.Write(ctx, func(tx *sql.Tx) error {
		return tx.WithdrawNotices(lists.Distinct(cured, func(n sql.Notice) int { return n.ID }))
	})
}

// without leaves out the notices of alerts that still stand.
func without(notices []sql.Notice, standing []alert) []sql.Notice {
	causes := lists.GroupBy(standing, func(a alert) string { return legible.Text(alertPrefix + a.cause) })
	return slices.DeleteFunc(notices, func(n sql.Notice) bool {
		original, _, _ := strings.Cut(n.Cause, delivery.CopyMark)
		return causes[n.Cause] != nil || causes[original] != nil
	})
}
