package fetch

import "time"

// Service says how to reach a public web service.
type Service struct {
	URL     string
	Timeout time.Duration // of one attempt
	Pause   time.Duration // between requests, and the base of the backoff
	// Keep hears of each whole answer, good or bad, as evidence. It may be nil.
	Keep func(request string, body []byte)
}
