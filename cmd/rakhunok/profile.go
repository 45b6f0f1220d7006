//go:build profile

package main

import (
	"os"
	"runtime/pprof"
)

// Built with -tags profile, each command leaves its CPU profile in cpu.prof.
func init() {
	if file, err := os.Create("cpu.prof"); err == nil && pprof.StartCPUProfile(file) == nil {
		beforeExit = pprof.StopCPUProfile
	}
}
