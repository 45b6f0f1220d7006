// Package console serves the operator's page. It only reads.
package console

import (
	"crypto/subtle"
	"embed"
	"errors"
	"html/template"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/jobs"
	"rakhunok/notify/web"
	"rakhunok/sql"
)

// mostRows bounds each list. The commands have no such bound.
const mostRows = 50

// Options are what the page is made from.
type Options struct {
	Service func() *jobs.Service // asked anew for each request
	Explain func(io.Writer, jobs.Explanation)
	Log     *slog.Logger
}

//go:embed *.html
var files embed.FS

var pages = template.Must(template.New("").Funcs(template.FuncMap{
	"style": web.Style, "figure": grouped, "query": url.QueryEscape,
	"clock": func(t time.Time) string {
		if t.IsZero() {
			return "—"
		}
		return t.In(billing.Kyiv()).Format("2006-01-02 15:04")
	},
}).ParseFS(files, "*.html"))

// grouped puts spaces between a figure's thousands.
func grouped(figure interface{ String() string }) string {
	text := figure.String()
	for i := strings.IndexByte(text, '.') - 3; i > 0 && text[i-1] != '-'; i -= 3 {
		text = text[:i] + "\u00a0" + text[i:]
	}
	return text
}

// Guard lets a request through when it has the token, as a bearer token or a Basic password.
// Without a token to ask for, it lets through only requests from this machine.
func Guard(token string, next http.Handler) http.Handler {
	attempts := web.NewLimiter(120, 250*time.Millisecond)
	return web.Protect(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		_, given, basic := r.BasicAuth()
		if !basic {
			given = strings.TrimPrefix(r.Header.Get("Authorization"), "Bearer ")
		}
		switch {
		case !attempts.Allow(web.Visitor(r)):
			http.Error(w, "Too many requests; wait a minute.", http.StatusTooManyRequests)
		case token == "" && !web.Local(r):
			http.Error(w, "This page is open to its own machine only. To reach it from elsewhere, set RAKHUNOK_OPERATOR_TOKEN.", http.StatusForbidden)
		case token != "" && subtle.ConstantTimeCompare([]byte(given), []byte(token)) != 1:
			w.Header().Set("WWW-Authenticate", `Basic realm="rakhunok"`)
			http.Error(w, "Give the operator's token as the password.", http.StatusUnauthorized)
		default:
			next.ServeHTTP(w, r)
		}
	}))
}

// Handler serves the pages. Put it behind Guard.
func Handler(options Options) http.Handler {
	routes := http.NewServeMux()
	for pattern, handle := range map[string]func(http.ResponseWriter, *http.Request) error{
		"GET /{$}": options.month, "GET /operator": options.month, "GET /search": options.search, "GET /contract": options.contract, "GET /documents/{number}": options.document,
	} {
		routes.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) {
			err := handle(w, r)
			if _, wrong := errors.AsType[*jobs.WrongCallError](err); wrong {
				http.Error(w, err.Error(), http.StatusNotFound)
			} else if err != nil && r.Context().Err() == nil {
				options.Log.Error("the operator's page failed", "route", pattern, "error", err)
				http.Error(w, err.Error(), http.StatusInternalServerError)
			}
		})
	}
	return routes
}

// some is the start of a list, and how many it leaves out.
type some[T any] struct {
	Items []T
	More  int
}

func someOf[T any](all []T) some[T] {
	return some[T]{all[:min(len(all), mostRows)], max(0, len(all)-mostRows)}
}

func (o Options) month(w http.ResponseWriter, r *http.Request) error {
	var month billing.Month
	if err := month.UnmarshalText([]byte(r.FormValue("month"))); err != nil {
		return &jobs.WrongCallError{Message: err.Error()}
	}
	s := o.Service()
	glance, glanceErr := s.Glance(r.Context(), month)
	status, statusErr := s.QuickStatus(r.Context())
	runs, runsErr := s.Runs(r.Context(), "", false, mostRows/2)
	if err := errors.Join(glanceErr, statusErr, runsErr); err != nil {
		return err
	}
	unsent := slices.Concat(status.Notices, status.Unaddressed)
	hasOwnSection := map[jobs.ConcernKind]bool{jobs.WaitingPayments: true, jobs.TroubledNotices: true, jobs.UnaddressedDocuments: true}
	var findings []some[jobs.Concern]
	for _, list := range status.Concerns() {
		if len(list.Items) > 0 && !hasOwnSection[list.Kind] {
			findings = append(findings, someOf(list.Items))
		}
	}
	return web.Render(w, http.StatusOK, pages, "month.html", struct {
		jobs.Glance
		Status        jobs.Status
		Before, After billing.Month
		Holds         some[jobs.Hold]
		Notices       some[sql.Notice]
		Payments      some[billing.Payment]
		Findings      []some[jobs.Concern]
		Runs          []sql.Run
		Troubles      []string
	}{glance, status, glance.Month - 1, glance.Month + 1, someOf(status.Holds), someOf(unsent), someOf(status.Payments), findings, runs, troublesOf(status, glance.HasLeader)})
}

// search leads straight to a contract that is named by its number, or to the only contract or document that is found.
func (o Options) search(w http.ResponseWriter, r *http.Request) error {
	text := strings.TrimSpace(r.FormValue("q"))
	found, err := o.Service().Search(r.Context(), text)
	if err != nil {
		return err
	}
	var contracts []billing.ContractID
	for _, c := range found.Contracts.First {
		contracts = append(contracts, c.ID)
	}
	for _, p := range found.Points.First {
		contracts = append(contracts, p.Contract)
	}
	switch docs := found.Documents.First; {
	case len(contracts) > 0 && string(contracts[0]) == text, len(contracts) == 1 && len(docs) == 0:
		http.Redirect(w, r, "/contract?id="+url.QueryEscape(string(contracts[0])), http.StatusSeeOther)
	case len(contracts) == 0 && len(docs) == 1:
		http.Redirect(w, r, "/documents/"+docs[0].Number.String(), http.StatusSeeOther)
	default:
		return web.Render(w, http.StatusOK, pages, "search.html", found)
	}
	return nil
}

func (o Options) contract(w http.ResponseWriter, r *http.Request) error {
	s, id := o.Service(), billing.ContractID(r.FormValue("id"))
	if id == "" {
		return &jobs.WrongCallError{Message: "name a contract"}
	}
	views, err := s.Contracts(r.Context(), id)
	if err != nil {
		return err
	}
	balances, balanceErr := s.Balances(r.Context(), id, 0)
	statements, statementsErr := s.Statements(r.Context(), id, billing.Period{})
	deliveries, deliveriesErr := s.Deliveries(r.Context(), id)
	if err := errors.Join(balanceErr, statementsErr, deliveriesErr); err != nil {
		return err
	}
	slices.Reverse(deliveries)
	return web.Render(w, http.StatusOK, pages, "contract.html", struct {
		jobs.ContractView
		Balance    billing.Balance
		Statements []billing.Statement
		Deliveries some[sql.Delivery]
	}{views[0], balances[0], statements, someOf(deliveries)})
}

func (o Options) document(w http.ResponseWriter, r *http.Request) error {
	var number billing.Number
	if err := number.UnmarshalText([]byte(r.PathValue("number"))); err != nil {
		return &jobs.WrongCallError{Message: err.Error()}
	}
	explanation, err := o.Service().Explain(r.Context(), number)
	if err != nil {
		return err
	}
	var text strings.Builder
	o.Explain(&text, explanation)
	return web.Render(w, http.StatusOK, pages, "document.html", struct {
		billing.Summary
		Text string
	}{explanation.Summary, text.String()})
}
