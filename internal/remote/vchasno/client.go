// Package vchasno speaks to the e-document service Вчасно. It uploads and reads; it never signs, sends or deletes.
package vchasno

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"time"

	"golang.org/x/time/rate"
)

const mostAnswerBytes = 64 << 20

// Client keeps a pause between its requests, since a company's programs share one allowance.
type Client struct {
	url, token string
	http       *http.Client
	pace       *rate.Limiter
}

// NewClient makes no request yet.
func NewClient(url, token string, timeout, pause time.Duration) *Client {
	noRedirects := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Client{url, token, &http.Client{Timeout: timeout, CheckRedirect: noRedirects}, rate.NewLimiter(rate.Every(pause), 1)}
}

// Refusal is an answer which says that nothing was done. After any other error an upload may or may not have happened.
type Refusal struct {
	HTTP   int    `json:"-"`
	Code   string `json:"code"`
	Reason string `json:"reason"`
}

var cures = map[string]string{
	"login_required":        "check RAKHUNOK_VCHASNO_TOKEN",
	"access_denied":         "the company needs the plan «Інтеграція»",
	"rate_upload_overlimit": "the plan's quota of documents is spent",
	"too_many_requests":     "raise vchasno.pause_ms if this goes on",
}

func (r *Refusal) Error() string {
	text := fmt.Sprintf("Vchasno answers %d %.60s %.300q", r.HTTP, r.Code, r.Reason)
	if cure, known := cures[r.Code]; known {
		text += "; " + cure
	}
	return text
}

// ConcernsAccount reports whether every other request would be refused too.
func (r *Refusal) ConcernsAccount() bool {
	return cures[r.Code] != "" || slices.Contains([]int{http.StatusUnauthorized, http.StatusPaymentRequired, http.StatusForbidden, http.StatusTooManyRequests}, r.HTTP)
}

// ErrNoAnswer means that the service could not be reached, or did not answer in time.
var ErrNoAnswer = errors.New("no answer from Vchasno")

// IsGone reports whether an error says that there is no such document.
func IsGone(err error) bool {
	refusal, refused := errors.AsType[*Refusal](err)
	return refused && refusal.HTTP == http.StatusNotFound
}

// call returns the body of a successful answer.
func (c *Client) call(ctx context.Context, method, path, contentType string, body []byte) ([]byte, error) {
	if err := c.pace.Wait(ctx); err != nil {
		return nil, err
	}
	request, err := http.NewRequestWithContext(ctx, method, c.url+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header.Set("Authorization", c.token)
	if body != nil {
		request.GetBody = nil // so that the transport cannot repeat an upload
		request.Header.Set("Content-Type", contentType)
	}
	response, err := c.http.Do(request)
	if failure, isURL := errors.AsType[*url.Error](err); isURL {
		return nil, fmt.Errorf("%w: %w", ErrNoAnswer, failure.Err) // without the address, which is long
	}
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(http.MaxBytesReader(nil, response.Body, mostAnswerBytes))
	switch status := response.StatusCode; {
	case status/100 == 4 && status != http.StatusRequestTimeout:
		refusal := &Refusal{HTTP: status}
		_ = json.Unmarshal(answer, refusal) // a proxy's page leaves the status alone
		return nil, refusal
	case status/100 != 2 || err != nil:
		return nil, fmt.Errorf("no whole answer from Vchasno: %w", cmp.Or(err, errors.New(response.Status)))
	}
	return answer, nil
}

func (c *Client) get(ctx context.Context, path string) ([]byte, error) {
	return c.call(ctx, http.MethodGet, path, "", nil)
}

// Check tries the token on a call that changes nothing.
func (c *Client) Check(ctx context.Context) error {
	answer, err := c.get(ctx, "/document-categories")
	if err == nil && !json.Valid(answer) {
		return errUnexpected
	}
	return err
}

var errUnexpected = errors.New("the answer from Vchasno is not the expected JSON; check vchasno.url")
