package work

import (
	"context"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"time"

	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// answersKeptFor outlasts every login, so a request that comes again always finds its answer.
const answersKeptFor = 7 * 24 * time.Hour

// The refusals of a request whose sender saw something else than what stands now.
var (
	ErrStale        = message.Errorf("this has changed since the form was opened, so nothing was done; here it is as it stands now")
	ErrPreviewMoved = message.Errorf("the outcome has changed since it was shown, so nothing was done; check it again")
)

// Digest stands for plain data that someone has seen, to tell later whether it has changed.
func Digest[T any](value T) string {
	encoded, _ := json.Marshal(value) // only plain data is given
	sum := sha256.Sum256(encoded)
	return base64.RawURLEncoding.EncodeToString(sum[:16])
}

// Request asks for something to be done at most once, and only if what its sender saw still stands.
type Request[Answer any] struct {
	ID        string // the same when it is sent again
	RestsOn   string // the deed's, as the sender saw it
	Previewed string // the digest of the preview that the sender confirms
	// CallsOut keeps the deed out of a transaction, which would stop every writer during a network call. It must be safe to repeat.
	CallsOut bool
	// Prepare returns the deed as things stand. It and the deed must use only the Env given.
	Prepare func(*Env) (Deed[Answer], error)
}

// Deed is what a request would do now.
type Deed[Answer any] struct {
	RestsOn string       // a digest of the data that it depends on
	Check   func() error // where set, refuses the request's values
	// Try, where set, gives the outcome that must be confirmed. It keeps nothing.
	Try func() (Answer, error)
	Do  func() (Answer, error)
}

// Preview returns the outcome of a deed that has a Try.
func (r Request[Answer]) Preview(env *Env) (none Answer, err error) {
	deed, err := r.freshDeed(env)
	if err != nil {
		return none, err
	}
	return deed.Try()
}

// CarryOutOnce checks the request, does it and keeps its answer in one transaction. Writers take turns, so of two alike only one does anything.
func (r Request[Answer]) CarryOutOnce(ctx context.Context, env *Env) error {
	if r.CallsOut {
		return r.carryOut(ctx, env)
	}
	return env.Store.Atomically(ctx, func(store *sql.Store) error { return r.carryOut(ctx, env.WithStore(store)) })
}

func (r Request[Answer]) carryOut(ctx context.Context, env *Env) error {
	if earlier, err := storedAnswer(ctx, env, r.ID); err != nil || earlier != "" {
		return err
	}
	deed, err := r.freshDeed(env)
	if err != nil {
		return err
	}
	if deed.Try != nil {
		now, err := deed.Try()
		if err != nil {
			return err
		}
		if Digest(now) != r.Previewed {
			return ErrPreviewMoved
		}
	}
	answer, err := deed.Do()
	if err != nil {
		return err
	}
	encoded, err := json.Marshal(answer)
	if err != nil {
		return err
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
		return tx.KeepFormAnswer(r.ID, string(encoded), env.Now(), env.Now().Add(-answersKeptFor))
	})
}

func (r Request[Answer]) freshDeed(env *Env) (Deed[Answer], error) {
	deed, err := r.Prepare(env)
	switch {
	case err != nil:
		return deed, err
	case deed.RestsOn != r.RestsOn:
		return deed, ErrStale
	case deed.Check != nil:
		return deed, deed.Check()
	}
	return deed, nil
}

// Once carries out a request that rests on nothing seen before. One that comes again gets the first answer.
func Once[Answer any](ctx context.Context, env *Env, id string, do func(*Env) (Answer, error)) (answer Answer, isRepeated bool, err error) {
	isRepeated = true
	err = Request[Answer]{ID: id, Prepare: func(env *Env) (Deed[Answer], error) {
		isRepeated = false
		return Deed[Answer]{Do: func() (Answer, error) { return do(env) }}, nil
	}}.CarryOutOnce(ctx, env)
	if err == nil {
		answer, err = KeptAnswer[Answer](ctx, env, id)
	}
	return answer, isRepeated, err
}

// KeptAnswer returns what the request with an ID came to.
func KeptAnswer[Answer any](ctx context.Context, env *Env, id string) (answer Answer, err error) {
	stored, err := storedAnswer(ctx, env, id)
	if err == nil && json.Unmarshal([]byte(stored), &answer) != nil {
		err = WrongCallf("that answer is no longer kept; the journal has what was done")
	}
	return answer, err
}

func storedAnswer(ctx context.Context, env *Env, id string) (string, error) {
	return Read(ctx, env.Store, func(tx *sql.Tx) (string, error) { return tx.FormAnswer(id) })
}
