// Package desk serves the clerk's pages. It signs people in, and joins the subjects that the packages under it give.
// None holds a rule of billing or a query: each form calls the use case that its command calls.
package desk

import (
	"errors"
	"log/slog"
	"net/http"

	"golang.org/x/sync/semaphore"

	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/desk/books"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/debtors"
	"rakhunok/jobs/internal/desk/files"
	"rakhunok/jobs/internal/desk/found"
	"rakhunok/jobs/internal/desk/invoices"
	"rakhunok/jobs/internal/desk/journal"
	"rakhunok/jobs/internal/desk/money"
	"rakhunok/jobs/internal/desk/runs"
	"rakhunok/jobs/internal/desk/today"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/web"
)

// Path is where the desk is on the operator's listener.
const Path = ui.Path

// Installation is what the desk works on.
type Installation = ui.Installation

const uploadsAtOnce = 2

type server struct {
	installation func() Installation
	site         ui.Site
	log          *slog.Logger
	attempts     attempts
	reading      *semaphore.Weighted // the uploads that are being read
}

func allParts() ui.Part {
	return ui.Join(ui.FormPages(), today.Part(), runs.Part(), files.Part(), contracts.Part(), invoices.Part(), found.Part(), debtors.Part(), money.Part(), books.Part(), journal.Part())
}

func menu() []ui.Link {
	return []ui.Link{
		{Text: "Today"}, {Text: "Month", Href: "month"}, {Text: "Files", Href: "files"}, {Text: "Contracts", Href: "contracts"},
		{Text: "Documents", Href: "documents"}, {Text: "Payments", Href: "payments"}, {Text: "Debtors", Href: "debtors"}, {Text: "Tariffs", Href: "rates"},
		{Text: "Books", Href: "books"}, {Text: "Journal", Href: "journal"},
	}
}

// Handler serves Path and what is under it. installation is asked anew for each request.
func Handler(installation func() Installation, log *slog.Logger) http.Handler {
	all := allParts()
	s := &server{installation: installation, site: ui.Site{Forms: all.Forms, Menu: menu()}, log: log, attempts: newAttempts(), reading: semaphore.NewWeighted(uploadsAtOnce)}
	routes := http.NewServeMux()
	for pattern, show := range all.Pages {
		routes.Handle("GET "+Path+pattern, s.serve(signedIn(show)))
	}
	routes.Handle("POST "+Path+"forms/{form}", s.serve(signedIn(asClerk(func(v *ui.Visit) error { return ui.Submit(v, s.reading) }))))
	routes.Handle("GET "+Path+"login", s.serve(showLogin))
	routes.Handle("POST "+Path+"login", s.serve(s.signIn))
	routes.Handle("POST "+Path+"logout", s.serve(signOut))
	routes.Handle("GET "+Path, s.serve(func(*ui.Visit) error { return ui.ErrNoPage }))

	origins := http.NewCrossOriginProtection()
	origins.SetDenyHandler(s.serve(func(*ui.Visit) error { return errOtherOrigin }))
	guarded := origins.Handler(routes)
	return web.Protect(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Under no-referrer a browser on plain HTTP names no origin, and its own forms would be refused.
		w.Header().Set("Referrer-Policy", "same-origin")
		guarded.ServeHTTP(w, r)
	}))
}

var (
	errNoAccounts  = &ui.Refusal{Status: http.StatusNotFound, Reason: message.Errorf("The desk has no accounts yet. The administrator makes one with `rakhunok accounts add`.")}
	errNoDatabase  = &ui.Refusal{Status: http.StatusServiceUnavailable, Reason: message.Errorf("The database does not answer, or has lost its data. Nothing was changed; tell the administrator.")}
	errOtherOrigin = &ui.Refusal{Status: http.StatusForbidden, Reason: message.Errorf("This form came from another site, so nothing was changed.")}
)

func (s *server) serve(handle func(*ui.Visit) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		v := ui.NewVisit(s.site, s.installation(), w, r)
		err := admit(v)
		if err == nil {
			err = handle(v)
		}
		if err != nil && r.Context().Err() == nil {
			s.fail(v, err)
		}
	})
}

func (s *server) fail(v *ui.Visit, err error) {
	if choice, ok := errors.AsType[*ui.Ambiguity](err); ok {
		if err = v.Show(http.StatusOK, choice.Page); err == nil {
			return
		}
	}
	status := http.StatusInternalServerError
	if refused, ok := errors.AsType[*ui.Refusal](err); ok {
		status = refused.Status
	} else if _, wrong := errors.AsType[*work.WrongCallError](err); wrong {
		status = http.StatusNotFound
	} else {
		s.log.Error("a page of the desk failed", "route", v.Request.Pattern, "error", err)
	}
	text := v.Tell(message.Of(err))
	if v.Person.Name == "" && status == http.StatusInternalServerError { // it may name the database
		text = v.Say("Try again in a few minutes.")
	}
	if v.Show(status, ui.Page{Title: v.Say("That did not work"), Sections: []ui.Section{{Faults: []string{text}}}}) != nil {
		http.Error(v.Response, http.StatusText(status), status)
	}
}
