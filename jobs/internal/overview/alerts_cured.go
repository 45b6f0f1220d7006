package overview

import (
	"context"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/legible"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// curable start the causes of alerts about a state, which can end. The others tell of an event.
var curable = []string{"hold ", "payment ", "no address ", "notice ", "stale ", "refund ", "lapsed ", "not ours ", "withheld ", "stuck ", "sign ", "vat ", "owed ", "limit ", "outdated ", "tariff ", "future "}

// DropCuredAlerts withdraws the unsent alerts whose matter is over. Should it come back, it is told anew.
func DropCuredAlerts(ctx context.Context, r *work.Run) error {
	cured, err := work.Read(ctx, r.Store, func(tx *sql.Tx) ([]sql.Notice, error) {
		queued, err := tx.Notices(sql.NoticeFilter{Contracts: []billing.ContractID{""}, Queued: true})
		queued = slices.DeleteFunc(queued, func(n sql.Notice) bool {
			return !slices.ContainsFunc(curable, func(start string) bool { return strings.HasPrefix(n.Cause, alertPrefix+start) })
		})
		if err != nil || len(queued) == 0 {
			return nil, err
		}
		holds, err := tx.Holds()
		if err != nil {
			return nil, err
		}
		waiting, err := waitingAlerts(tx)
		return without(queued, slices.Concat(waiting, holdAlerts(work.WithCures(holds), "is held"))), err
	})
	if err != nil || len(cured) == 0 {
		return err
	}
	status, err := ReadStatus(ctx, r.Env) // the costly part, which most runs do without
	if cured = without(cured, dailyAlerts(status)); err != nil || len(cured) == 0 {
		return err
	}
	r.Didf("%s dropped as cured", work.Count(len(cured), "alert"))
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
