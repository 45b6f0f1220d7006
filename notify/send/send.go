// Package send delivers messages: by SMTP, through TurboSMS, or into a folder.
package send

import (
	"context"
	"time"

	"rakhunok/notify"
	"rakhunok/notify/papers"
)

// Envelope is a message with its recipients.
type Envelope struct {
	notify.Message
	// ID is the same on every attempt. It is at most 40 letters and digits.
	ID    string
	Label string // names the file in the outbox
	To    []string
	Files []papers.File
	Date  time.Time
}

// Receipt is the proof that a message was taken.
type Receipt struct {
	Accepted []string
	Refused  []string // recipients that were turned down for good, each with the reason
	Detail   string   // what the server said
	Deferred []Deferral
	// Tracking is the server's own ID, under which it tells later whether the message arrived.
	Tracking string
}

// Deferral is a recipient that the server did not take this time, while it took others.
type Deferral struct {
	To     string
	Reason error
}

// Severity says what a failure means for later attempts.
type Severity int

// The severities.
const (
	Temporary   Severity = iota // try this message again later
	Permanent                   // this message will never go
	ChannelDown                 // no message will go for now
)

// Failure is why a message was not taken.
type Failure struct {
	Severity Severity
	Err      error
}

func (f *Failure) Error() string { return f.Err.Error() }

func (f *Failure) Unwrap() error { return f.Err }

// Sender delivers messages one at a time. Its errors are *Failure.
type Sender interface {
	Send(context.Context, Envelope) (Receipt, error)
	// Check does all that it can short of sending, and says what it found.
	Check(context.Context) (string, error)
	Close()
}
