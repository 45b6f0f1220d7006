package message

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Errorf is fmt.Errorf for an error that a clerk or a consumer may read.
func Errorf(format string, values ...any) error {
	err := fmt.Errorf(format, values...)
	return &told{err, sentence(err.Error(), format, values)}
}

// Err returns the message as an error that wraps none.
func (t Text) Err() error { return &told{errors.New(t.English), t} }

type told struct {
	error
	text Text
}

func (e *told) Message() Text { return e.text }

func (e *told) Unwrap() error { return e.error }

// IsOurs reports whether an error comes down to words of ours, and not to another package's failure.
func IsOurs(err error) bool {
	own, found := errors.AsType[*told](err)
	return found && (errors.Unwrap(own.error) == nil || IsOurs(own.error))
}

// Of returns an error's message. What another package has put around one of ours stays as it is.
func Of(err error) Text {
	if err == nil {
		return Text{}
	}
	english := err.Error()
	switch err := err.(type) { //nolint:errorlint // only the outermost error says all
	case Teller:
		return err.Message()
	case interface{ Unwrap() []error }:
		if joined := Join(err.Unwrap(), "\n"); joined.English == english {
			return joined
		}
	}
	if inner := errors.Unwrap(err); inner != nil {
		if before, wraps := strings.CutSuffix(english, inner.Error()); wraps {
			return Join(slices.DeleteFunc([]Text{Plain(before), Of(inner)}, Text.IsZero), "")
		}
	}
	return Plain(english)
}
