// Package api serves other programs over HTTP. Like the desk, it holds no rule and no query: each route asks a use case.
package api

import (
	"cmp"
	"context"
	"log/slog"
	"net/http"
	"strings"
	"time"

	"github.com/danielgtaylor/huma/v2"
	"github.com/danielgtaylor/huma/v2/adapters/humago"
	"golang.org/x/sync/semaphore"

	"rakhunok/internal/rules/people"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/staff"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/web"
)

// Path is where the interface is on the operator's listener.
const Path = "/api/v1/"

// Installation is what the interface works on.
type Installation struct {
	Env     *work.Env
	Printer *documents.Printer
}

// caller is one request's installation, whose Env acts in its account's name.
type caller struct {
	Installation
	staff.Bearer
}

type callerKey struct{}

func callerOf(ctx context.Context) caller {
	c, _ := ctx.Value(callerKey{}).(caller) // admit has put it there
	return c
}

// An account, and an address that gives no good token, may send a burst of requests and then one for each interval.
const (
	accountsBurst, accountsInterval   = 200, 50 * time.Millisecond
	strangersBurst, strangersInterval = 30, time.Second
)

// requestsAtOnce leaves the database's connections to the jobs. Any more requests wait.
const requestsAtOnce = 8

type server struct {
	installation        func() Installation
	log                 *slog.Logger
	accounts, strangers *web.Limiter
	reading             *semaphore.Weighted // the files that are being imported
	api                 huma.API
}

// Handler serves Path and what is under it. installation is asked anew for each request.
func Handler(installation func() Installation, log *slog.Logger) http.Handler {
	routes, working := http.NewServeMux(), semaphore.NewWeighted(requestsAtOnce)
	s := &server{
		installation: installation, log: log, reading: semaphore.NewWeighted(importsAtOnce), api: humago.New(routes, description()),
		accounts: web.NewLimiter(accountsBurst, accountsInterval), strangers: web.NewLimiter(strangersBurst, strangersInterval),
	}
	s.addLists()
	s.addDocuments()
	s.addStatus()
	s.addImports()
	routes.HandleFunc(Path, func(w http.ResponseWriter, _ *http.Request) { errNoRoute.send(w) })
	return web.Protect(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if working.Acquire(r.Context(), 1) != nil {
			return
		}
		defer working.Release(1)
		c, refusal := s.admit(r)
		if refusal != nil {
			refusal.send(w)
			return
		}
		if r.Method == http.MethodPost {
			web.AllowTime(w)
		}
		routes.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), callerKey{}, c)))
	}))
}

// admit asks the database at every request, so that a revoked token or a new role takes effect at once.
func (s *server) admit(r *http.Request) (caller, *Problem) {
	c := caller{Installation: s.installation()}
	scheme, secret, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	err := work.CheckData(r.Context(), c.Env.Options, c.Env.Store)
	if err == nil && strings.EqualFold(scheme, "Bearer") {
		c.Bearer, err = staff.BearerOf(r.Context(), c.Env, strings.TrimSpace(secret))
	}
	switch {
	case err != nil:
		return c, errNoDatabase
	case c.Token == 0 && s.strangers.Allow(web.Visitor(r)):
		return c, errNoToken
	case c.Token == 0 || !s.accounts.Allow(c.Name):
		return c, errTooOften
	case r.Method != http.MethodGet && r.Method != http.MethodHead && c.Role != people.Clerk:
		return c, errViewer
	}
	own := *c.Env
	own.Actor, c.Env = c.Name, &own
	return c, nil
}

// answer is a route's JSON.
type answer[Body any] struct{ Body Body }

// route adds an operation whose answer is JSON.
func route[Asked, Body any](s *server, op huma.Operation, do func(context.Context, caller, *Asked) (Body, error)) {
	register(s, op, func(ctx context.Context, c caller, asked *Asked) (*answer[Body], error) {
		body, err := do(ctx, c, asked)
		return &answer[Body]{body}, err
	})
}

func register[Asked, Answer any](s *server, op huma.Operation, do func(context.Context, caller, *Asked) (*Answer, error)) {
	op.Method, op.Path, op.RejectUnknownQueryParameters = cmp.Or(op.Method, http.MethodGet), Path+op.Path, true
	huma.Register(s.api, op, func(ctx context.Context, asked *Asked) (*Answer, error) {
		answer, err := do(ctx, callerOf(ctx), asked)
		if err == nil {
			return answer, nil
		}
		problem := problemOf(err)
		if problem == errFailed && ctx.Err() == nil {
			s.log.Error("a request to the HTTP interface failed", "route", op.OperationID, "error", err)
		}
		return nil, problem
	})
}
