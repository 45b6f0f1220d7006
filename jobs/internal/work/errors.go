package work

import (
	"errors"
	"fmt"
	"slices"
	"strings"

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
		return fmt.Errorf("%w; and %s like it", errs[0], Count(len(errs)-1, "more failure"))
	}
	return errors.Join(errs...)
}

// WrongCallError refuses a request that is at fault itself, whatever the files hold.
type WrongCallError struct{ Message string }

func (e *WrongCallError) Error() string { return e.Message }

// WrongCallf returns a *WrongCallError.
func WrongCallf(format string, args ...any) error {
	return &WrongCallError{Message: fmt.Sprintf(format, args...)}
}
