package pool_test

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"testing"

	. "rakhunok/internal/dev/testenv"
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

func TestBatchesAreUsedInOrderAndStopAtAFailure(t *testing.T) {
	for failing, want := range map[string]string{
		"":       "[load 1 load 2 use 1 [1] load 3 use 2 [2] use 3 [3]] <nil> 3",
		"load 3": "[load 1 load 2 use 1 [1] load 3] load 3 2",
		"use 1":  "[load 1 load 2 use 1 [1]] use 1 2",
	} {
		var steps []string
		var done atomic.Int64
		step := func(name, detail string) error {
			if steps = append(steps, name+detail); name == failing {
				return errors.New(name)
			}
			return nil
		}
		err := pool.Overlapped(slices.Values([]string{"1", "2", "3"}), func(key string) (pool.Batch, error) {
			do := func(int) error {
				done.Add(1)
				return errors.New(key)
			}
			use := func(errs []error) error { return step("use "+key, fmt.Sprint(" ", errs)) }
			return pool.Batch{Count: 1, Do: do, Use: use}, step("load "+key, "")
		})
		Equal(t, "steps, error and finished calls", fmt.Sprint(steps, err, done.Load()), want)
	}
}
