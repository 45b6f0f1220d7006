package pool_test

import (
	"errors"
	"fmt"
	"runtime"
	"sync/atomic"
	"testing"

	. "rakhunok/internal/testenv"
	"rakhunok/jobs/internal/pool"
)

func TestEachCallKeepsItsOwnFailure(t *testing.T) {
	for _, cores := range []int{1, 4} {
		before := runtime.GOMAXPROCS(cores)
		var calls atomic.Int64
		errs := pool.Each(101, func(i int) error {
			calls.Add(1)
			switch i {
			case 3:
				panic("a slip")
			case 100:
				return errors.New("the last")
			}
			return nil
		})
		runtime.GOMAXPROCS(before)
		Equal(t, "calls", calls.Load(), "101")
		Contains(t, errs[3], "internal error", "a slip")
		Equal(t, "the next and the last", fmt.Sprint(errs[4], errs[100]), "<nil> the last")
	}
	Equal(t, "nothing to do", len(pool.Each(0, nil)), "0")
}

func TestWorkStartsBeforeTheCallerWaits(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	started := make(chan int)
	finish := pool.Start(1, func(i int) error {
		started <- i
		return nil
	})
	Equal(t, "the call", <-started, "0")
	Equal(t, "its result", finish(), "[<nil>]")
}
