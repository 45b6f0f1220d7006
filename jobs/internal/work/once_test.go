package work_test

import (
	"errors"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

// tally is a mark in the database, which each request makes longer.
type tally struct {
	*worktest.Site
	t *testing.T
}

func (c tally) in(env *work.Env) string {
	return Must(work.Read(c.t.Context(), env.Store, func(tx *sql.Tx) (string, error) { return tx.Mark("tally") }))(c.t)
}

// request rests on the tally as it is now. change alters its deed.
func (c tally) request(id string, change func(*work.Deed[string])) work.Request[string] {
	return work.Request[string]{ID: id, RestsOn: work.Digest(c.in(c.Env)), Prepare: func(env *work.Env) (work.Deed[string], error) {
		now := c.in(env)
		deed := work.Deed[string]{RestsOn: work.Digest(now), Do: func() (string, error) {
			return now + "I", env.Store.Write(c.t.Context(), func(tx *sql.Tx) error { return tx.SetMark("tally", now+"I") })
		}}
		if change != nil {
			change(&deed)
		}
		return deed, nil
	}}
}

func TestARequestActsOnceAndOnlyOnWhatItsSenderSaw(t *testing.T) {
	c, ctx := tally{worktest.New(t, ""), t}, t.Context()
	first, rival := c.request("first", nil), c.request("rival", nil)
	NoError(t, first.CarryOutOnce(ctx, c.Env))
	NoError(t, first.CarryOutOnce(ctx, c.Env))
	Equal(t, "the rival is stale", errors.Is(rival.CarryOutOnce(ctx, c.Env), work.ErrStale), "true")
	Equal(t, "the tally", c.in(c.Env), "I")
	Equal(t, "the answer", Must(work.KeptAnswer[string](ctx, c.Env, "first"))(t), "I")

	c.At("2025-03-09")
	NoError(t, c.request("later", nil).CarryOutOnce(ctx, c.Env))
	_, err := work.KeptAnswer[string](ctx, c.Env, "first")
	Contains(t, err, "no longer kept")
}

func TestARefusedRequestLeavesNothing(t *testing.T) {
	c, ctx := tally{worktest.New(t, ""), t}, t.Context()
	refusal := errors.New("refused")
	for name, change := range map[string]func(*work.Deed[string]){
		"by its check": func(d *work.Deed[string]) { d.Check = func() error { return refusal } },
		"after it wrote": func(d *work.Deed[string]) {
			write := d.Do
			d.Do = func() (string, error) { return Must(write())(t), refusal }
		},
	} {
		Equal(t, name, c.request("same", change).CarryOutOnce(ctx, c.Env), "refused")
		Equal(t, name+": the tally", c.in(c.Env), "")
	}
	NoError(t, c.request("same", nil).CarryOutOnce(ctx, c.Env))
	Equal(t, "once it is accepted", c.in(c.Env), "I")
}

func TestOnlyTheOutcomeThatWasShownIsConfirmed(t *testing.T) {
	c, ctx := tally{worktest.New(t, ""), t}, t.Context()
	outcome := "shown"
	r := c.request("one", func(d *work.Deed[string]) { d.Try = func() (string, error) { return outcome, nil } })
	r.Previewed = work.Digest(Must(r.Preview(c.Env))(t))
	outcome = "another"
	Equal(t, "it has moved", errors.Is(r.CarryOutOnce(ctx, c.Env), work.ErrPreviewMoved), "true")
	outcome = "shown"
	NoError(t, r.CarryOutOnce(ctx, c.Env))
	Equal(t, "the tally", c.in(c.Env), "I")
}
