package sources

import (
	"context"

	"rakhunok/configs"
	"rakhunok/fetch"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// rawAnswers gathers a source's raw answers until they can be stored with what was made of them.
type rawAnswers struct{ answers []answer }

type answer struct {
	request string
	body    []byte
}

func (e *rawAnswers) service(source configs.Source) fetch.Service {
	return fetch.Service{URL: source.URL, Timeout: source.Timeout, Pause: source.Pause, Keep: func(request string, body []byte) {
		e.answers = append(e.answers, answer{request, body})
	}}
}

func saveAnswers(r *work.Run, tx *sql.Tx, e *rawAnswers) error {
	for _, a := range e.answers {
		if err := tx.KeepResponse(a.request, r.Now(), a.body); err != nil {
			return err
		}
	}
	e.answers = nil
	return nil
}

// Responses lists the sources' answers that are kept as evidence.
func Responses(ctx context.Context, env *work.Env) ([]sql.Response, error) {
	return work.Read(ctx, env.Store, (*sql.Tx).Responses)
}

// Response returns one of them, byte for byte.
func Response(ctx context.Context, env *work.Env, id int) ([]byte, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]byte, error) { return tx.ResponseBody(id) })
}
