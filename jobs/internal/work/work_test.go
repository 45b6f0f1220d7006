package work_test

import (
	"context"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func TestADryRunHasOnlyTheStoreThatKeepsNothing(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	r := Must(work.NewRun(ctx, site.Env, work.RunOptions{DryRun: true}))(t)
	mark := func() string {
		return Must(work.Read(ctx, r.Store, func(tx *sql.Tx) (string, error) { return tx.Mark("seen") }))(t)
	}
	NoError(t, r.KeepUnlessDry(ctx, func() error {
		NoError(t, r.Store.Write(ctx, func(tx *sql.Tx) error { return tx.SetMark("seen", "yes") }))
		Equal(t, "during the run", mark(), "yes")
		return nil
	}))
	Equal(t, "after it", mark(), "")
}

func TestAJobThatPanicsIsRecordedAsBroken(t *testing.T) {
	site := worktest.New(t, "")
	_, err := work.Record(t.Context(), work.RunNow(site.Env), joblist.Settle, func(context.Context, *work.Run) error { panic("a slip") })
	Contains(t, err, "a slip")
	last := Must(work.Read(t.Context(), site.Env.Store, func(tx *sql.Tx) (sql.Run, error) { return tx.LastRun(sql.RunFilter{Job: "settle"}) }))(t)
	Equal(t, "outcome", last.Outcome, string(sql.Broke))
}

func TestOnlyADryRunMayLookAhead(t *testing.T) {
	site := worktest.New(t, "")
	options := work.RunOptions{Dating: work.Dating{Date: Date("2025-03-02")}}
	_, err := work.NewRun(t.Context(), site.Env, options)
	Contains(t, err, "2025-03-02 is in the future")
	options.DryRun = true
	Equal(t, "its day", Must(work.NewRun(t.Context(), site.Env, options))(t).Day, "2025-03-02")
}
