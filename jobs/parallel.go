package jobs

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// inParallel calls work for 0 to count-1 on all cores. It returns each call's error, a panic included,
// so that one contract's trouble stays its own.
func inParallel(count int, work func(i int) error) []error { return inBackground(count, work)() }

// inBackground starts inParallel's work, but leaves one core to the caller, who is busy with the database.
// finish puts that core to the work too, and waits for its end.
func inBackground(count int, work func(i int) error) (finish func() []error) {
	errs := make([]error, count)
	try := func(i int) {
		defer func() {
			if fault := recover(); fault != nil {
				errs[i] = fmt.Errorf("internal error, please report it: %v", fault)
			}
		}()
		errs[i] = work(i)
	}
	var next atomic.Int64
	takeTurns := func() {
		for i := int(next.Add(1)) - 1; i < count; i = int(next.Add(1)) - 1 {
			try(i)
		}
	}
	var workers sync.WaitGroup
	for range min(count, runtime.GOMAXPROCS(0)) - 1 {
		workers.Go(takeTurns)
	}
	return func() []error {
		takeTurns()
		workers.Wait()
		return errs
	}
}
