package jobs

import (
	"context"
	"errors"

	"rakhunok/configs"
	"rakhunok/fetch"
	"rakhunok/sql"
)

// The names under which contacts with sources are recorded.
const (
	marketOperator = "Market Operator"
	nationalBank   = "National Bank"
	mailboxSource  = "mailbox"
)

func sftpSource(dso string) string { return "SFTP of " + dso }

// evidence gathers a source's raw answers until they can be stored with what was made of them.
type evidence struct{ answers []answer }

type answer struct {
	request string
	body    []byte
}

func (e *evidence) service(source configs.Source) fetch.Service {
	return fetch.Service{URL: source.URL, Timeout: source.Timeout, Pause: source.Pause, Keep: func(request string, body []byte) {
		e.answers = append(e.answers, answer{request, body})
	}}
}

func (r *run) keepEvidence(tx *sql.Tx, e *evidence) error {
	for _, a := range e.answers {
		if err := tx.KeepResponse(a.request, r.options.Now(), a.body); err != nil {
			return err
		}
	}
	e.answers = nil
	return nil
}

// recordContact notes how reaching a source went, and passes its failure on.
func (r *run) recordContact(ctx context.Context, source string, failure error) error {
	if errors.Is(ctx.Err(), context.Canceled) {
		return ctx.Err()
	}
	return errors.Join(failure, r.store.Write(context.WithoutCancel(ctx), func(tx *sql.Tx) error { return tx.RecordContact(source, r.options.Now(), failure) }))
}

// Responses lists the sources' answers that are kept as evidence.
func (s *Service) Responses(ctx context.Context) ([]sql.Response, error) {
	return read(ctx, s.store, (*sql.Tx).Responses)
}

// Response returns one of them, byte for byte.
func (s *Service) Response(ctx context.Context, id int) ([]byte, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]byte, error) { return tx.ResponseBody(id) })
}
