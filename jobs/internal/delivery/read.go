package delivery

import (
	"context"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Notice is a message in the queue, or one that has left it.
type Notice = sql.Notice

// Unaddressed is the state of a notice whose contract has no address for it.
const Unaddressed = sql.Unaddressed

// NoticesOfDocument returns those about a document, on every channel.
func NoticesOfDocument(ctx context.Context, env *work.Env, number billing.Number) ([]Notice, error) {
	return readNotices(ctx, env, sql.NoticeFilter{Refs: []string{number.String()}})
}

// NoticesNamed takes a name as Resend does. It returns the notice with that ID, or that document's emails, copies too.
func NoticesNamed(ctx context.Context, env *work.Env, what string) ([]Notice, error) {
	if id, err := strconv.ParseInt(what, 10, 32); err == nil {
		return readNotices(ctx, env, sql.NoticeFilter{IDs: []int{int(id)}})
	}
	notices, err := readNotices(ctx, env, sql.NoticeFilter{Refs: []string{what}})
	return slices.DeleteFunc(notices, func(n Notice) bool { return n.Kind != billing.DocumentNotice || n.Channel != sql.Email }), err
}

func readNotices(ctx context.Context, env *work.Env, filter sql.NoticeFilter) ([]Notice, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Notice, error) { return tx.Notices(filter) })
}

// ReadOutdated returns the documents that wait to be sent or cancelled: the one with a number, or for "" all.
func ReadOutdated(ctx context.Context, env *work.Env, number string) ([]Outdated, error) {
	all, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]Outdated, error) { return ListOutdated(tx) })
	return slices.DeleteFunc(all, func(o Outdated) bool { return number != "" && o.Number.String() != number }), err
}
