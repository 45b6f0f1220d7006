package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

// These tests drive the built binary, as an operator does.
var scratch, binary string

var fence = NewFence()

func TestMain(m *testing.M) { os.Exit(buildAndRun(m)) }

func buildAndRun(m *testing.M) int {
	var err error
	if scratch, err = os.MkdirTemp("", "rakhunok-test"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	binary = filepath.Join(scratch, "bin", "rakhunok")
	build := exec.Command("go", "build", "-trimpath", "-o", binary, ".")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		panic(string(output))
	}
	return fence.Run(m)
}

// installation is a folder, and a PostgreSQL database unless url is empty.
type installation struct {
	t        *testing.T
	dir, url string
	env      []string
}

func install(t *testing.T, url, settings string) *installation {
	i := &installation{t: t, dir: t.TempDir(), url: url}
	i.run("init")
	i.write("config.yaml", settings)
	return i
}

// demoOutput runs the demo once, in the folder that holds the binary and nothing else.
var demoOutput = sync.OnceValues(func() ([]byte, error) {
	demo := exec.Command(binary, "demo")
	demo.Dir, demo.Env = filepath.Dir(binary), []string{}
	return demo.CombinedOutput()
})

// copyOfDemo returns a demo installation that the test may change.
func copyOfDemo(t *testing.T) *installation {
	if output, err := demoOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	i := &installation{t: t, dir: t.TempDir()}
	NoError(t, os.CopyFS(i.dir, os.DirFS(filepath.Join(filepath.Dir(binary), "rakhunok-demo"))))
	return i
}

func (i *installation) path(name string) string { return filepath.Join(i.dir, name) }

func (i *installation) read(name string) string { return string(Must(os.ReadFile(i.path(name)))(i.t)) }

func (i *installation) write(name, text string) string {
	NoError(i.t, os.WriteFile(i.path(name), []byte(text), 0o600))
	return i.path(name)
}

func (i *installation) command(args ...string) *exec.Cmd {
	command := exec.CommandContext(i.t.Context(), binary, args...)
	command.Dir = i.dir
	command.Env = slices.Concat(fence.Env(), []string{"RAKHUNOK_DATABASE_URL=" + i.url, "TZ=America/Los_Angeles"}, i.env)
	return command
}

// exits runs a command that must end with a status, and returns its two outputs.
func (i *installation) exits(status int, args ...string) (out, errOut string) {
	i.t.Helper()
	var stdout, stderr bytes.Buffer
	command := i.command(args...)
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Run(); command.ProcessState.ExitCode() != status {
		i.t.Fatalf("rakhunok %s: %v, want status %d\n%s%s", strings.Join(args, " "), err, status, &stdout, &stderr)
	}
	return stdout.String(), stderr.String()
}

func (i *installation) run(args ...string) string {
	i.t.Helper()
	out, _ := i.exits(exitDone, args...)
	return out
}

func (i *installation) load(kind, text string, flags ...string) {
	i.t.Helper()
	i.run(append([]string{"import", kind, i.write(kind+".csv", text)}, flags...)...)
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	NoError(t, json.Unmarshal([]byte(text), &value))
	return value
}

func (i *installation) documents() []billing.Summary {
	return decode[[]billing.Summary](i.t, i.run("documents", "--json"))
}

// holdsAll reports whether got has every field of want, at any depth, so that output may gain fields.
func holdsAll(got, want json.RawMessage) bool {
	var gotFields, wantFields map[string]json.RawMessage
	if json.Unmarshal(want, &wantFields) == nil && json.Unmarshal(got, &gotFields) == nil {
		for name, value := range wantFields {
			if !holdsAll(gotFields[name], value) {
				return false
			}
		}
		return true
	}
	var gotItems, wantItems []json.RawMessage
	if json.Unmarshal(want, &wantItems) == nil && json.Unmarshal(got, &gotItems) == nil {
		return slices.EqualFunc(gotItems, wantItems, holdsAll)
	}
	return bytes.Equal(got, want)
}

// sameRecords checks two JSON lists against each other, in any order.
func sameRecords(t *testing.T, got, want string) {
	t.Helper()
	left := decode[[]json.RawMessage](t, got)
	for _, record := range decode[[]json.RawMessage](t, want) {
		at := slices.IndexFunc(left, func(candidate json.RawMessage) bool { return holdsAll(candidate, record) })
		if at < 0 {
			t.Errorf("missing: %s", record)
			continue
		}
		left = slices.Delete(left, at, at+1)
	}
	Equal(t, "records beyond those expected", fmt.Sprintf("%s", left), "[]")
}
