package cabinet

import (
	"context"
	"net/http"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/notify/web"
)

// Renewer is a Backend that can help whoever holds a link that no longer works.
type Renewer interface {
	// DeadLink returns whom to ask, and whether the token once opened a contract that can be sent a new link.
	DeadLink(ctx context.Context, token string) (supplier billing.Party, renewable bool, err error)
	// RenewLink queues a new link to the contract's stored address, unless one was asked for lately.
	RenewLink(ctx context.Context, token string) (queued bool, err error)
}

// explainDeadLink names no contract and no address, since the link may be in a stranger's hands.
func (s server) explainDeadLink(w http.ResponseWriter, r *http.Request) error {
	n := deadLink
	if renewer, ok := s.backend().(Renewer); ok {
		supplier, renewable, err := renewer.DeadLink(r.Context(), r.PathValue("token"))
		if err != nil {
			return err
		}
		n.Contacts = supplier.Name + ", " + uk.Contacts(supplier)
		n.Renews = renewable && r.Pattern == homeRoute // the form's address is relative to that page
	}
	s.say(w, http.StatusNotFound, n)
	return nil
}

func (s server) renew(w http.ResponseWriter, r *http.Request) error {
	renewer, ok := s.backend().(Renewer)
	if !ok {
		return ErrNotFound
	}
	if !s.renewals.Allow(web.Visitor(r)) {
		s.say(w, http.StatusTooManyRequests, slowDown)
		return nil
	}
	queued, err := renewer.RenewLink(r.Context(), r.PathValue("token"))
	switch {
	case err != nil:
		return err
	case queued:
		s.say(w, http.StatusOK, linkSent)
	default:
		s.say(w, http.StatusTooManyRequests, linkSentLately)
	}
	return nil
}
