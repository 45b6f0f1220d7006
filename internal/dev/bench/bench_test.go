//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	. "rakhunok/internal/dev/testenv"
)

func TestEveryStageRunsAndDoesItsWork(t *testing.T) {
	binary := filepath.Join(t.TempDir(), "rakhunok")
	if output, err := exec.Command("go", "build", "-o", binary, "rakhunok/cmd/rakhunok").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	o := options{Binary: binary, Contracts: []int{5}, History: []int{0, 1}, Databases: []database{sqlite}, Runs: 1, Render: true, Renders: 1, Forms: true}
	var out bytes.Buffer
	NoError(t, run(o, &out, io.Discard))
	for _, s := range stages {
		Contains(t, &out, "| "+string(s)+" | ")
	}
	Contains(t, &out, "| sqlite | 5 contracts | 5 contracts, history 1 |", "3720 rows", "23 PDFs", "5 annexes", "| The board and a search against that | ")

	compared := options{Binary: binary, Release: binary + "-old", Contracts: []int{5}, History: []int{0}, Databases: []database{sqlite}, Runs: 1}
	NoError(t, errors.Join(os.Link(binary, compared.Release), run(compared, &out, io.Discard)))
	Contains(t, &out, "| sqlite | 5 contracts, the release | 5 contracts |")

	// A binary that prepares the installation, and then skips the measured import.
	o.Binary = filepath.Join(t.TempDir(), "idle")
	NoError(t, os.WriteFile(o.Binary, fmt.Appendf(nil, "#!/bin/sh\n[ \"$4\" = meters ] || exec %q \"$@\"\n", binary), 0o700))
	o.History, o.Render = []int{0}, false
	Contains(t, run(o, io.Discard, io.Discard), `did not say "5 new"`)
}

func TestTheMedianKeepsTheHighestPeak(t *testing.T) {
	all := runs{{took: 3 * time.Second, peak: 9e6}, {took: time.Second, peak: 1e6}, {took: 1500 * time.Millisecond, peak: 2e6}}
	Equal(t, "the cell", all.time()+", "+megabytes(all.median().peak), "1.50 s (1.00–3.00), 9 MB")
}
