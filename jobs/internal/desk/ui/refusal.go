package ui

import (
	"net/http"

	"rakhunok/internal/text/message"
)

// Refusal is an answer with a status of its own.
type Refusal struct {
	Status int
	Reason error
}

func (r *Refusal) Error() string { return r.Reason.Error() }

func (r *Refusal) Unwrap() error { return r.Reason }

// Refusals that any page or form may give.
var (
	ErrNoPage = &Refusal{http.StatusNotFound, message.Errorf("There is no such page.")}
	ErrViewer = &Refusal{http.StatusForbidden, message.Errorf("Your account only reads, so nothing was changed.")}
)
