package testenv

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"sync"
	"testing"
)

// Fence is a proxy on loopback that lets nothing through, and remembers what was asked for. Requests to loopback go past any proxy.
type Fence struct {
	*httptest.Server
	asked sync.Map
}

// NewFence starts one.
func NewFence() *Fence {
	f := &Fence{}
	f.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		f.asked.Store(r.Host, true)
		http.Error(w, "tests reach no outside host", http.StatusForbidden)
	}))
	return f
}

// Env returns the variables that put a program behind the fence.
func (f *Fence) Env() []string { return []string{"HTTP_PROXY=" + f.URL, "HTTPS_PROXY=" + f.URL} }

// Run runs a package's tests, and returns a failing status also where something has tried to get out.
func (f *Fence) Run(m *testing.M) int {
	defer f.Close()
	status := m.Run()
	for host := range f.asked.Range {
		fmt.Printf("FAIL: a test has tried to reach %s; give it a stand-in\n", host)
		status = 1
	}
	return status
}

// RunFenced is Run with this very process behind a fence.
func RunFenced(m *testing.M) int {
	f := NewFence()
	for _, name := range []string{"HTTP_PROXY", "HTTPS_PROXY"} {
		if err := os.Setenv(name, f.URL); err != nil {
			panic(err)
		}
	}
	return f.Run(m)
}
