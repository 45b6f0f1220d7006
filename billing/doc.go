// Package billing holds the rules that turn energy into money and dates:
// the calendar, offers, forecasts, documents, the ledger and sanctions.
// It does no I/O and never reads the clock.
package billing

import "rakhunok/billing/internal/suggest"

// DidYouMean returns a question that names the valid word nearest to a mistyped one.
func DidYouMean(word string, valid []string) string { return suggest.Hint(word, valid) }
