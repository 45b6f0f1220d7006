package ui

import "net/http"

// Refusal is an answer with a status of its own.
type Refusal struct {
	Status int
	Text   string
}

func (r *Refusal) Error() string { return r.Text }

// Refusals that any page or form may give.
var (
	ErrNoPage = &Refusal{http.StatusNotFound, "There is no such page."}
	ErrViewer = &Refusal{http.StatusForbidden, "Your account only reads, so nothing was changed."}
)
