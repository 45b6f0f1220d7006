package main

import (
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	. "rakhunok/internal/dev/testenv"
)

// server is a running daemon.
type server struct {
	*installation
	process          *exec.Cmd
	public, operator string
}

func freeAddress(t *testing.T) string {
	listener := Must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer listener.Close()
	return listener.Addr().String()
}

func (i *installation) serve(flags ...string) *server {
	public, operator := freeAddress(i.t), freeAddress(i.t)
	i.write("config.yaml", i.read("config.yaml")+fmt.Sprintf("http: {listen: %q, operator_listen: %q}\n", public, operator))
	s := &server{installation: i, process: i.command(append([]string{"daemon"}, flags...)...), public: "http://" + public, operator: "http://" + operator}
	log := Must(os.Create(i.path("daemon.log")))(i.t)
	defer log.Close()
	s.process.Stderr = log
	NoError(i.t, s.process.Start())
	i.t.Cleanup(func() { _ = s.process.Wait() }) // the test's context kills it
	s.await("the start", func() bool { return strings.Contains(i.read("daemon.log"), "started") })
	return s
}

func (s *server) await(what string, done func() bool) {
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(50 * time.Millisecond) {
		if time.Now().After(deadline) {
			s.t.Fatalf("waited in vain for %s:\n%s", what, s.read("daemon.log"))
		}
	}
}

// get returns the status, the headers and the body as one text. headers are names and values in turn.
func (s *server) get(address string, headers ...string) string {
	request := Must(http.NewRequestWithContext(s.t.Context(), http.MethodGet, address, nil))(s.t)
	for pair := range slices.Chunk(headers, 2) {
		request.Header.Set(pair[0], pair[1])
	}
	response, err := http.DefaultClient.Do(request)
	NoError(s.t, err)
	defer response.Body.Close()
	text := bytes.NewBufferString(response.Status + "\n")
	NoError(s.t, response.Header.Write(text))
	Must(io.Copy(text, response.Body))(s.t)
	return text.String()
}

func TestTheDaemonWorksReportsAndStops(t *testing.T) {
	t.Parallel()
	s := copyOfDemo(t).serve("--log-format", "json")
	Contains(t, s.get(s.public+"/healthz"), "200 OK")
	Contains(t, s.get(s.public+"/readyz"), "200 OK")
	s.await("the catch-up", func() bool { return strings.Contains(s.run("runs", "--json"), "catch-up") })
	Contains(t, s.get(s.public+"/metrics"), `rakhunok_job_last_success_timestamp_seconds{job="settle"} 1.`, "rakhunok_holds 0", "rakhunok_notice_queue_age_seconds")
	Contains(t, s.get(s.public+"/metrics", "X-Forwarded-For", "192.0.2.1"), "403 Forbidden")
	Contains(t, s.get(s.operator+"/"), "200 OK", "Content-Security-Policy")

	link := linkIn(t, s.run("links", "new", "--contract", "101"))
	Contains(t, s.get(s.public+link), "200 OK", "Referrer-Policy: no-referrer", "X-Content-Type-Options: nosniff", "no-store", "default-src 'none'")
	s.await("the rate limit", func() bool {
		return strings.HasPrefix(s.get(s.public+link+"x")+s.get(s.public+link+"x")+s.get(s.public+link+"x"), "429")
	})

	NoError(t, s.process.Process.Signal(syscall.SIGTERM))
	NoError(t, s.process.Wait())
	log := s.read("daemon.log")
	Contains(t, log, `"msg":"stopped"`)
	Equal(t, "the token is in the log", strings.Contains(log, link), "false")
}

func TestTheOperatorsPageNeedsATokenBeyondLoopback(t *testing.T) {
	t.Parallel()
	open := copyOfDemo(t)
	open.write("config.yaml", open.read("config.yaml")+"http: {operator_listen: \"0.0.0.0:0\"}\n")
	_, refusal := open.exits(exitFailed, "daemon")
	Contains(t, refusal, "RAKHUNOK_OPERATOR_TOKEN")

	const token = "0123456789abcdef"
	guarded := copyOfDemo(t)
	guarded.env = []string{"RAKHUNOK_OPERATOR_TOKEN=" + token}
	s := guarded.serve("--no-jobs")
	Contains(t, s.get(s.operator+"/"), "401 Unauthorized")
	Contains(t, s.get(s.operator+"/", "Authorization", "Bearer wrong"), "401 Unauthorized")
	Contains(t, s.get(s.operator+"/", "Authorization", "Bearer "+token), "200 OK")
}

func TestARefusedEditShowsOnTheOperatorsPageAndInTheMetrics(t *testing.T) {
	t.Parallel()
	s := copyOfDemo(t).serve()
	count := func(n string) func() bool {
		return func() bool {
			return strings.Contains(s.get(s.public+"/metrics"), `rakhunok_findings{kind="refused-edit"} `+n)
		}
	}
	s.await("the first count", count("0"))
	NoError(t, os.WriteFile(filepath.Join(s.dir, "config.yaml"), []byte("schedule: {settle: never ever}\n"), 0o600))
	s.await("the refusal", count("1"))
	Contains(t, s.get(s.operator+"/operator"), "Needs a look", "an edit of the settings was refused", "never ever")
}
