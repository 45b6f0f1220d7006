package api

import (
	"encoding/json"
	"errors"
	"maps"
	"net/http"
	"strings"

	"github.com/danielgtaylor/huma/v2"

	"rakhunok/fetch"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/feed"
	"rakhunok/jobs/internal/work"
)

// Problem is an error as RFC 9457 has it.
type Problem struct {
	Title  string `json:"title"`
	Status int    `json:"status"`
	Fault
	Faults []Fault `json:"errors,omitempty" doc:"Each thing that is wrong with a file or with the request."`
}

// Fault is a message with its code.
type Fault struct {
	Detail string `json:"detail"`
	Code   string `json:"code" doc:"The same for one message, whatever its names and figures."`
}

func faultOf(text message.Text) Fault {
	_, said := text.WithoutPlace()
	return Fault{text.English, said.Code()}
}

func (p *Problem) Error() string { return p.Detail }

// GetStatus and ContentType are what huma asks of an error.
func (p *Problem) GetStatus() int { return p.Status }

// ContentType is that of RFC 9457.
func (*Problem) ContentType(string) string { return "application/problem+json" }

// GetHeaders says how to be let in, or when.
func (p *Problem) GetHeaders() http.Header {
	return map[int]http.Header{http.StatusUnauthorized: {"Www-Authenticate": {"Bearer"}}, http.StatusTooManyRequests: {"Retry-After": {"5"}}}[p.Status]
}

func (p *Problem) send(w http.ResponseWriter) {
	maps.Copy(w.Header(), p.GetHeaders())
	w.Header().Set("Content-Type", p.ContentType(""))
	w.WriteHeader(p.Status)
	_ = json.NewEncoder(w).Encode(p) // a caller who has left needs no answer
}

func newProblem(status int, code, detail string) *Problem {
	return &Problem{Title: http.StatusText(status), Status: status, Fault: Fault{detail, code}}
}

var (
	errNoToken    = newProblem(http.StatusUnauthorized, "no-token", "send a token as Authorization: Bearer; `rakhunok accounts token NAME` makes one")
	errViewer     = newProblem(http.StatusForbidden, "viewer", "this token's account is a viewer, and only a clerk may change anything")
	errNoRoute    = newProblem(http.StatusNotFound, "no-route", "there is no such route; "+Path+"openapi.json lists them")
	errTooLarge   = newProblem(http.StatusRequestEntityTooLarge, "too-large", "the file is larger than 512 MiB; split it, or send it as a zip")
	errTooOften   = newProblem(http.StatusTooManyRequests, "too-often", "there were too many requests; wait, and send this one again")
	errFailed     = newProblem(http.StatusInternalServerError, "failed", "the request failed, and the daemon's log says why; it is safe to send it again")
	errNoDatabase = newProblem(http.StatusServiceUnavailable, "no-database", "the database does not answer, or has lost its data")
)

// huma has one way for the whole program to make the errors that it finds itself, such as a missing parameter.
func init() {
	huma.NewError = func(status int, detail string, causes ...error) huma.StatusError {
		const code = "bad-request"
		problem := newProblem(status, code, detail)
		for _, cause := range causes {
			problem.Faults = append(problem.Faults, Fault{cause.Error(), code})
		}
		return problem
	}
}

// problemOf tells what a use case has refused in its own words, and nothing of any other failure.
func problemOf(err error) *Problem {
	if problem, is := errors.AsType[*Problem](err); is {
		return problem
	}
	refusal, isOfFile := errors.AsType[*fetch.Refusal](err)
	status := http.StatusUnprocessableEntity
	switch {
	case isOfFile:
		problem := newProblem(status, "file-refused", strings.TrimSpace("nothing from the file was stored\n"+refusal.Advice))
		for _, fault := range refusal.Told() {
			problem.Faults = append(problem.Faults, faultOf(fault))
		}
		return problem
	case errors.Is(err, feed.ErrLostMark):
		status = http.StatusGone
	case !message.IsOurs(err):
		return errFailed
	}
	return &Problem{Title: http.StatusText(status), Status: status, Fault: faultOf(message.Of(err))}
}

// orNotFound is for a use case whose only refusal is that there is no such thing.
func orNotFound(err error) error {
	if _, isRefused := errors.AsType[*work.WrongCallError](err); !isRefused {
		return err
	}
	return &Problem{Title: http.StatusText(http.StatusNotFound), Status: http.StatusNotFound, Fault: faultOf(message.Of(err))}
}
