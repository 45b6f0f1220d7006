// Package web asks a public service politely and patiently.
package web

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/sethvargo/go-retry"

	"rakhunok/fetch"
)

const (
	mostBytes      = 16 << 20
	retries        = 3
	jitterPercent  = 25
	longestBackoff = 10 * time.Second
	// longestAskedWait is the most of a Retry-After that a run sits out. A longer one ends the run.
	longestAskedWait = time.Minute
	// failuresToGiveUp is how many requests in a row may fail before an endpoint is left alone for this run.
	failuresToGiveUp = 2
)

// Request is a GET, or a POST when it has a Form.
type Request struct {
	Endpoint string // requests that stand or fall together
	Path     string
	Form     url.Values
	Once     bool // not worth a retry
}

func (r Request) String() string {
	if r.Form == nil {
		return "GET " + r.Path
	}
	return "POST " + r.Path + " " + r.Form.Encode()
}

// Client is one run's conversation with a service. It is not safe for concurrent use.
type Client struct {
	service  fetch.Service
	http     *http.Client
	next     time.Time // no request before this
	failures map[string][]error
}

// NewClient returns a client that follows redirects within the service's own host only.
func NewClient(service fetch.Service) *Client {
	return &Client{service: service, failures: map[string][]error{}, http: &http.Client{
		Timeout: service.Timeout,
		CheckRedirect: func(next *http.Request, past []*http.Request) error {
			if next.URL.Host != past[0].URL.Host || len(past) > 3 {
				return http.ErrUseLastResponse
			}
			return nil
		},
	}}
}

// Ask gives parse the answer. One that parse refuses is asked for again, since a stray page may come in place of data.
func (c *Client) Ask(ctx context.Context, request Request, parse func(body []byte) error) error {
	if failed := c.failures[request.Endpoint]; len(failed) >= failuresToGiveUp {
		return failed[len(failed)-1]
	}
	backoff := retry.WithJitterPercent(jitterPercent, retry.WithCappedDuration(longestBackoff, retry.NewExponential(c.service.Pause)))
	backoff = retry.WithMaxRetries(retries, backoff)
	if request.Once {
		backoff = retry.WithMaxRetries(0, backoff)
	}
	err := retry.Do(ctx, backoff, func(ctx context.Context) error {
		body, err := c.attempt(ctx, request)
		if err != nil {
			return err
		}
		if c.service.Keep != nil {
			c.service.Keep(request.String(), body)
		}
		return retry.RetryableError(parse(body))
	})
	if err == nil {
		delete(c.failures, request.Endpoint)
		return nil
	}
	err = fmt.Errorf("%s: %w", request, err)
	c.failures[request.Endpoint] = append(c.failures[request.Endpoint], err)
	return err
}

func (c *Client) attempt(ctx context.Context, r Request) ([]byte, error) {
	if wait := time.Until(c.next); wait > longestAskedWait {
		return nil, fmt.Errorf("the service asked to be left alone for %s", wait.Round(time.Second))
	}
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case <-time.After(time.Until(c.next)):
	}
	request, err := c.build(ctx, r)
	if err != nil {
		return nil, err
	}
	response, err := c.http.Do(request)
	c.next = time.Now().Add(c.service.Pause)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return nil, retry.RetryableError(failure.Err)
	}
	defer response.Body.Close()
	if status := response.StatusCode; status != http.StatusOK {
		c.next = c.next.Add(askedWait(response.Header.Get("Retry-After")))
		err := fmt.Errorf("status %s", response.Status)
		if status >= 500 || status == http.StatusTooManyRequests || status == http.StatusRequestTimeout {
			return nil, retry.RetryableError(err)
		}
		return nil, err
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, mostBytes+1))
	if err != nil {
		return nil, retry.RetryableError(fmt.Errorf("the answer was cut off: %w", err))
	}
	if len(body) > mostBytes {
		return nil, fmt.Errorf("the answer is larger than %d bytes", mostBytes)
	}
	return body, nil
}

func (c *Client) build(ctx context.Context, r Request) (*http.Request, error) {
	method := http.MethodGet
	if r.Form != nil {
		method = http.MethodPost
	}
	request, err := http.NewRequestWithContext(ctx, method, c.service.URL+r.Path, strings.NewReader(r.Form.Encode()))
	if err != nil {
		return nil, err
	}
	request.Header.Set("User-Agent", "rakhunok")
	if r.Form != nil {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
		request.Header.Set("X-Requested-With", "XMLHttpRequest")
	}
	return request, nil
}

func askedWait(header string) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 31); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if until, err := http.ParseTime(header); err == nil {
		return max(0, time.Until(until))
	}
	return 0
}
