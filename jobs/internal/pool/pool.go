// Package pool spreads calculations over the cores, and keeps each one's failure its own.
package pool

import (
	"fmt"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Each calls do for 0 to count-1 on all cores, and returns each call's error.
func Each(count int, do func(i int) error) []error { return Start(count, do)() }

// Start begins Each's work but leaves one core to the caller, who is busy with the database.
// finish gives that core to the work too, and waits for its end.
func Start(count int, do func(i int) error) (finish func() []error) {
	// A goroutine for every call would spend much of its short life growing its stack.
	const callsAtOnce = 8
	errs := make([]error, count)
	callerIsFree := make(chan struct{})
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0) + 1) // the extra one hands out the work
	group.Go(func() error {
		<-callerIsFree
		return nil
	})
	group.Go(func() error {
		for first := 0; first < count; first += callsAtOnce {
			group.Go(func() error {
				for i := first; i < min(first+callsAtOnce, count); i++ {
					errs[i] = Safely(func() error { return do(i) })
				}
				return nil
			})
		}
		return nil
	})
	return func() []error {
		close(callerIsFree)
		_ = group.Wait() // the errors are in errs
		return errs
	}
}

// Safely returns a panic of do as an error.
func Safely(do func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("internal error, please report it: %v", fault)
		}
	}()
	return do()
}
