package work

import (
	"context"
	"sync"
)

// LeaderLock is held by the one daemon that runs the schedule.
const LeaderLock = "leader"

// probing keeps two pages from taking each other's try of the lock for a daemon.
var probing sync.Mutex

// HasLeader reports whether some daemon runs the schedule. One that starts at this very moment leads from its next round.
func HasLeader(ctx context.Context, env *Env) (bool, error) {
	probing.Lock()
	defer probing.Unlock()
	lock, err := env.Store.TryLock(ctx, LeaderLock)
	if lock != nil {
		lock.Release()
	}
	return lock == nil && err == nil, err
}
