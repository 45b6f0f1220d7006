// Package pool spreads calculations over the cores, and keeps each one's failure its own.
package pool

import (
	"fmt"
	"iter"
	"runtime"

	"golang.org/x/sync/errgroup"
)

// Each calls do for 0 to count-1 on all cores, and returns each call's error.
func Each(count int, do func(i int) error) []error { return Start(count, do)() }

// Start begins Each's work but leaves one core to the caller, who is busy with the database.
// finish gives that core to the work too, and waits for its end.
func Start(count int, do func(i int) error) (finish func() []error) {
	errs := make([]error, count)
	waiting := make(chan int, count)
	for i := range count {
		waiting <- i
	}
	close(waiting)
	// One goroutine for each core, since one for each call would spend its short life growing its stack.
	worker := func() error {
		for i := range waiting {
			errs[i] = Safely(func() error { return do(i) })
		}
		return nil
	}
	var group errgroup.Group
	for range runtime.GOMAXPROCS(0) - 1 {
		group.Go(worker)
	}
	return func() []error {
		group.Go(worker)
		_ = group.Wait() // each call's error is in errs
		return errs
	}
}

// Batch is loaded work: Count calls of Do, which need no database, and Use, which takes their errors.
type Batch struct {
	Count int
	Do    func(i int) error
	Use   func(errs []error) error
}

// Run does a batch that has no others beside it.
func (b Batch) Run() error { return b.Use(Each(b.Count, b.Do)) }

// Overlapped loads and uses a batch for each key, in order and on the caller's goroutine. The other cores
// work on a batch while the one before is used and the next is loaded, so no load may rest on the last use.
func Overlapped[Key any](keys iter.Seq[Key], load func(Key) (Batch, error)) error {
	use, finish := func([]error) error { return nil }, func() []error { return nil }
	for key := range keys {
		next, err := load(key)
		errs := finish()
		if err != nil {
			return err
		}
		finish = Start(next.Count, next.Do)
		if err := use(errs); err != nil {
			finish()
			return err
		}
		use = next.Use
	}
	return use(finish())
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
