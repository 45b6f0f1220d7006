package work

import (
	"context"
	"errors"

	"rakhunok/sql"
)

// Try makes one attempt of a check, and reports what it says or how it fails.
type Try func(what string, attempt func() (string, error))

// The names under which contacts with sources are recorded.
const (
	MarketOperator = "Market Operator"
	NationalBank   = "National Bank"
	MailboxSource  = "mailbox"
)

// SFTPSource is the name under which contacts with a distribution operator's SFTP folder are recorded.
func SFTPSource(dso string) string { return "SFTP of " + dso }

// RecordContact notes how reaching a source went, and passes its failure on.
func (r *Run) RecordContact(ctx context.Context, source string, failure error) error {
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	return errors.Join(failure, r.Store.Write(context.WithoutCancel(ctx), func(tx *sql.Tx) error { return tx.RecordContact(source, r.Now(), failure) }))
}
