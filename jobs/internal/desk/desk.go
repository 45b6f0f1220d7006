// Package desk serves the clerk's pages. It holds no rule of billing: each form calls the use case that its command calls.
package desk

import (
	"context"
	"errors"
	"log/slog"
	"net/http"
	"time"

	"golang.org/x/sync/semaphore"

	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/web"
)

// Path is where the desk is on the operator's listener.
const Path = "/desk/"

// Installation is what the desk works on.
type Installation struct {
	Env     *work.Env
	Printer *documents.Printer
	Run     func(context.Context, *work.Env, []joblist.Job, work.RunOptions) ([]work.Report, error)
}

type server struct {
	installation func() Installation
	log          *slog.Logger
	attempts     attempts
	reading      *semaphore.Weighted // the uploads that are being read
}

// pages only read, and are open to every account.
var pages = map[string]func(*visit) error{
	"{$}": today, "tasks": tasksOfOneKind, "holds": holdsOfOneGroup,
	"month": monthPage, "contracts": contractList, "contract": contractPage, "documents": documentList, "documents/{number}": documentPage,
	"payments": paymentList, "files": importList, "rates": rateList, "books": booksPage, "journal": journalPage,
	"forms/{form}": showForm, "done/{id}": showAnswer, "saved/{id}": sendSaved,
	"download/{what}": download, "documents/{number}/{file}": documentFile,
}

// Handler serves Path and what is under it. installation is asked anew for each request.
func Handler(installation func() Installation, log *slog.Logger) http.Handler {
	s := &server{installation: installation, log: log, attempts: newAttempts(), reading: semaphore.NewWeighted(uploadsAtOnce)}
	routes := http.NewServeMux()
	for pattern, show := range pages {
		routes.Handle("GET "+Path+pattern, s.serve(signedIn(show)))
	}
	routes.Handle("POST "+Path+"forms/{form}", s.serve(signedIn(asClerk(func(v *visit) error { return submit(v, s.reading) }))))
	routes.Handle("GET "+Path+"login", s.serve(showLogin))
	routes.Handle("POST "+Path+"login", s.serve(s.signIn))
	routes.Handle("POST "+Path+"logout", s.serve(signOut))
	routes.Handle("GET "+Path, s.serve(func(*visit) error { return errNoPage }))

	origins := http.NewCrossOriginProtection()
	origins.SetDenyHandler(s.serve(func(*visit) error { return errOtherOrigin }))
	guarded := origins.Handler(routes)
	return web.Protect(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Under no-referrer a browser on plain HTTP names no origin, and its own forms would be refused.
		w.Header().Set("Referrer-Policy", "same-origin")
		guarded.ServeHTTP(w, r)
	}))
}

// refusal is an answer with a status of its own.
type refusal struct {
	status int
	text   string
}

func (r *refusal) Error() string { return r.text }

var (
	errNoPage      = &refusal{http.StatusNotFound, "There is no such page."}
	errNoAccounts  = &refusal{http.StatusNotFound, "The desk has no accounts yet. The administrator makes one with `rakhunok accounts add`."}
	errNoDatabase  = &refusal{http.StatusServiceUnavailable, "The database does not answer, or has lost its data. Nothing was changed; tell the administrator."}
	errOtherOrigin = &refusal{http.StatusForbidden, "This form came from another site, so nothing was changed."}
	errViewer      = &refusal{http.StatusForbidden, "Your account only reads, so nothing was changed."}
)

func (s *server) serve(handle func(*visit) error) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		v, err := newVisit(s.installation(), w, r)
		if err == nil {
			err = handle(v)
		}
		if err != nil && r.Context().Err() == nil {
			s.fail(v, err)
		}
	})
}

func (s *server) fail(v *visit, err error) {
	status := http.StatusInternalServerError
	if refused, ok := errors.AsType[*refusal](err); ok {
		status = refused.status
	} else if _, wrong := errors.AsType[*work.WrongCallError](err); wrong {
		status = http.StatusNotFound
	} else {
		s.log.Error("a page of the desk failed", "route", v.request.Pattern, "error", err)
	}
	text := v.retell(err.Error())
	if v.person.Name == "" && status == http.StatusInternalServerError { // it may name the database
		text = v.say("Try again in a few minutes.")
	}
	if v.show(status, page{Title: v.say("That did not work"), Sections: []section{{Faults: []string{text}}}}) != nil {
		http.Error(v.response, http.StatusText(status), status)
	}
}

// allowTime lifts the server's limits for a signed-in person's large file, close or export.
func (v *visit) allowTime() {
	control, deadline := http.NewResponseController(v.response), time.Now().Add(time.Hour)
	_ = control.SetReadDeadline(deadline) // a writer without deadlines has none to lift
	_ = control.SetWriteDeadline(deadline)
}
