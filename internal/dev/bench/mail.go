//go:build unix

package main

import (
	"fmt"
	"io"
	"net"

	"github.com/emersion/go-smtp"
)

// sink is a mail server on loopback that takes everything and keeps nothing.
type sink struct{}

func (sink) Mail(string, *smtp.MailOptions) error { return nil }
func (sink) Rcpt(string, *smtp.RcptOptions) error { return nil }
func (sink) Reset()                               {}
func (sink) Logout() error                        { return nil }

func (sink) Data(message io.Reader) error {
	_, err := io.Copy(io.Discard, message)
	return err
}

// startSink returns the settings that send to a new sink.
func startSink() (settings string, stop func() error, err error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", nil, err
	}
	server := smtp.NewServer(smtp.BackendFunc(func(*smtp.Conn) (smtp.Session, error) { return sink{}, nil }))
	go server.Serve(listener) //nolint:errcheck // a run that cannot send fails by itself
	_, port, err := net.SplitHostPort(listener.Addr().String())
	return fmt.Sprintf("mail: {host: 127.0.0.1, port: %s, tls: none, from: billing@example.com}\n", port), server.Close, err
}
