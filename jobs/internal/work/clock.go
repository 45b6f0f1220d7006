package work

import (
	"cmp"
	"context"
	"encoding/json"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

const (
	jumpMark      = "clock-jump"
	confirmedMark = "clock-confirmed"
	// LongestStep is how far the clock may move against the monotonic one.
	LongestStep = 24 * time.Hour
	// LongestDowntime is how far it may move since a daemon last worked.
	LongestDowntime = 90 * 24 * time.Hour
)

// Jump is a move of the clock that stops the daemon. Its zero value is none.
type Jump struct {
	From    time.Time     `json:"from"` // the last moment that was believed
	To      time.Time     `json:"to"`
	Allowed time.Duration `json:"allowed"`
}

// Stands reports whether the clock is too far ahead.
func (j Jump) Stands() bool { return j.To.Sub(j.From) > j.Allowed }

func (j Jump) String() string { return j.Message().English }

// Message tells what the jump has stopped.
func (j Jump) Message() message.Text {
	return message.New("the clock has jumped from %s to %s, so the daemon issues and sends nothing", billing.DateOf(j.From), billing.DateOf(j.To))
}

// WithCure tells the jump and what ends it.
func (j Jump) WithCure() message.Text { return message.New("%s; %s", j, j.Cure()) }

// Cure says what ends the jump.
func (Jump) Cure() message.Text {
	return message.New("set the server's clock right; if it is right, rakhunok clock confirm --reason TEXT")
}

// StoredJump returns the jump that a daemon has found, unless the clock has been set back since.
func StoredJump(tx *sql.Tx, now time.Time) (jump Jump, err error) {
	mark, err := tx.Mark(jumpMark)
	if err != nil || mark == "" {
		return Jump{}, err
	}
	err = json.Unmarshal([]byte(mark), &jump)
	if now.Before(jump.To.Add(-LongestStep)) { // nobody has measured how much time really passed meanwhile
		jump.Allowed = LongestDowntime
	}
	if now.Before(jump.To) {
		jump.To = now.Round(0)
	}
	if !jump.Stands() {
		return Jump{}, err
	}
	return jump, err
}

// StoreJump keeps a jump over a restart, and shows it to other processes.
func StoreJump(tx *sql.Tx, jump Jump) error {
	mark, err := json.Marshal(jump)
	return cmp.Or(err, tx.SetMark(jumpMark, string(mark)))
}

// ClockConfirmed returns what the clock showed when a person last confirmed it, or the zero time.
func ClockConfirmed(tx *sql.Tx) (at time.Time, err error) {
	mark, err := tx.Mark(confirmedMark)
	if err != nil || mark == "" {
		return at, err
	}
	return time.Parse(time.RFC3339Nano, mark)
}

// ConfirmClock records a person's word that the clock is right, and returns the jump that this ends, if any.
func ConfirmClock(ctx context.Context, env *Env, reason string) (Jump, error) {
	if err := NeedReason(reason); err != nil {
		return Jump{}, err
	}
	return Write(ctx, env.Store, func(tx *sql.Tx) (Jump, error) {
		now := env.Now()
		jump, err := StoredJump(tx, now)
		return jump, cmp.Or(err, StoreJump(tx, Jump{}), tx.SetMark(confirmedMark, now.Format(time.RFC3339Nano)), env.Audit(tx, message.New("confirm clock"), "", message.Value(env.Today()), reason))
	})
}

// Steady returns the installation on a clock that goes on from a reading of its own, whatever the system's is set to meanwhile.
func (env *Env) Steady(from time.Time) *Env {
	steady := *env
	steady.Now = func() time.Time { return from.Add(env.Now().Sub(from)) } // Sub goes by the monotonic clock
	steady.Store = env.Store.WithClock(steady.Now)
	return &steady
}
