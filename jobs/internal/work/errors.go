package work

import (
	"errors"
	"slices"
	"strings"

	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// AsWrongCall blames the caller for a date before that of the newest document, and returns other errors as they are.
func (env *Env) AsWrongCall(err error) error {
	backdated, ok := errors.AsType[*sql.BackdatedError](err)
	switch {
	case !ok:
		return err
	case backdated.Newest > env.Today():
		return WrongCallf("nothing can be issued while a document dated %s stands, which is in the future; check the clock, then `rakhunok documents cancel --future --reason TEXT`", backdated.Newest)
	}
	return WrongCallf("%s", backdated)
}

// NeedReason refuses an act without a reason for the audit record.
func NeedReason(reason string) error {
	if strings.TrimSpace(reason) == "" {
		return WrongCallf("give a reason with --reason; it goes into the audit record")
	}
	return nil
}

// FirstAndCount keeps an outage from printing the same failure for every month.
func FirstAndCount(errs []error) error {
	errs = slices.DeleteFunc(errs, func(err error) bool { return err == nil })
	if len(errs) > 1 {
		return message.Errorf("%w; and %s like it", errs[0], message.Count(len(errs)-1, "more failure"))
	}
	return errors.Join(errs...)
}

// WrongCallError refuses a request that is at fault itself, whatever the files hold.
type WrongCallError struct {
	Message string
	told    error // a pointer, since it was released as comparable
}

func (e *WrongCallError) Error() string { return e.Message }

// Unwrap gives the Message as data.
func (e *WrongCallError) Unwrap() error { return e.told }

// WrongCallf returns a *WrongCallError.
func WrongCallf(format string, args ...any) error {
	told := message.New(format, args...)
	return &WrongCallError{told.English, told.Err()}
}
