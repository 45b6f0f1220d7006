package delivery

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// letterBatch is how many contracts' letters are prepared at once. Two batches' files are in memory: one is rendered while the other is sent.
const letterBatch = 80

// addressees are one batch of a shard, whose lock keeps other processes from sending it.
type addressees struct {
	ids  []billing.ContractID
	lock *sql.Lock
	// done and all tell the progress, and isLast that the shard ends here.
	done, all int
	isLast    bool
}

// sendTurn sends every shard that no other process is sending.
func (job *notifyRun) sendTurn(ctx context.Context, now turn) error {
	var fault error
	held := map[*sql.Lock]bool{}
	defer func() {
		for lock := range held {
			lock.Release()
		}
	}()
	batches := func(yield func(addressees) bool) {
		for shard := 0; shard < sql.Shards && fault == nil; shard++ {
			var all []addressees
			all, fault = job.takeShard(ctx, shard, now)
			for _, batch := range all {
				if held[batch.lock] = true; fault != nil || job.isAllClosed() || !yield(batch) {
					return
				}
			}
		}
	}
	err := pool.Overlapped(batches, func(to addressees) (batch pool.Batch, _ error) {
		batch, fault = job.load(ctx, to, now, func() {
			delete(held, to.lock)
			to.lock.Release()
		})
		if fault != nil { // the batch before is sound, and still goes
			batch = pool.Batch{Use: func([]error) error { return nil }}
		}
		return batch, nil
	})
	return cmp.Or(err, fault)
}

// load prepares a batch's letters, and returns the work of rendering and then sending them.
func (job *notifyRun) load(ctx context.Context, to addressees, now turn, endShard func()) (pool.Batch, error) {
	letters, err := job.prepare(ctx, to.ids, now)
	if err != nil {
		return pool.Batch{}, err
	}
	return job.rendering(ctx, letters, func(files documents.Rendered) error {
		err := job.deliverAll(ctx, to.lock, letters, files)
		if now == firstAttempts {
			work.ReportProgress(job.run.Progress, string(joblist.Notify), to.done, to.all)
		}
		if to.isLast {
			endShard()
		}
		return err
	})
}

func (job *notifyRun) isAllClosed() bool {
	return !slices.ContainsFunc(channels, func(ch channel) bool { return !job.closed[ch.name] })
}

// takeShard returns no batches for a shard that is empty, or that another process has.
func (job *notifyRun) takeShard(ctx context.Context, shard int, now turn) (batches []addressees, err error) {
	ids, err := work.Read(ctx, job.run.Store, func(tx *sql.Tx) ([]billing.ContractID, error) { return tx.Addressees(shard) })
	ids = slices.DeleteFunc(ids, func(id billing.ContractID) bool {
		return !job.run.Covers(id) || job.onlyAlerts && id != "" || now != firstAttempts && !job.later[now][id]
	})
	if err != nil || len(ids) == 0 {
		return nil, err
	}
	lock, err := job.run.Store.TryLock(ctx, fmt.Sprint("notify-", shard))
	if lock == nil {
		return nil, err
	}
	done := 0
	for some := range slices.Chunk(ids, letterBatch) {
		done += len(some)
		batches = append(batches, addressees{some, lock, shard*len(ids) + done, sql.Shards * len(ids), done == len(ids)})
	}
	return batches, nil
}

func (job *notifyRun) prepare(ctx context.Context, ids []billing.ContractID, now turn) ([]letter, error) {
	return work.Write(ctx, job.run.Store, func(tx *sql.Tx) ([]letter, error) {
		notices, err := tx.Notices(sql.NoticeFilter{Contracts: ids, Queued: true})
		notices = job.choose(notices, now)
		if err != nil || len(notices) == 0 {
			return nil, err
		}
		letters, dropped, err := prepareLetters(job.run, tx, notices)
		job.dropped += dropped
		if err != nil {
			return nil, err
		}
		return letters, job.addLinks(tx, letters)
	})
}

func (job *notifyRun) addLinks(tx *sql.Tx, letters []letter) (err error) {
	for i := 0; err == nil && i < len(letters); i++ {
		n := letters[i].notices[0]
		if ch := channelNamed(n.Channel); !ch.brief && !ch.forSigning && n.Contract != "" && letters[i].mayOpenPage && WhyNoLinks(job.run.Settings) == nil {
			letters[i].facts.Link, err = addLink(job.run.Env, tx, n.Contract)
		}
	}
	return err
}

// rendering returns the work of making the letters' files, which ends in use.
func (job *notifyRun) rendering(ctx context.Context, letters []letter, use func(documents.Rendered) error) (pool.Batch, error) {
	var numbers []billing.Number
	for _, l := range letters {
		numbers = append(numbers, l.attachments()...)
	}
	if job.run.DryRun || len(numbers) == 0 {
		return pool.Batch{Use: func([]error) error { return use(documents.Rendered{}) }}, nil
	}
	return job.printer.Rendering(ctx, job.run.Env, lists.Distinct(numbers, func(n billing.Number) billing.Number { return n }), use)
}

// deliverAll records each letter as soon as a server has taken it. Those in the outbox are recorded together, since one that is written again takes its own place.
func (job *notifyRun) deliverAll(ctx context.Context, lock *sql.Lock, letters []letter, files documents.Rendered) error {
	if len(letters) == 0 {
		return nil
	}
	attempts := make([]attempt, len(letters))
	for i, l := range letters {
		attempts[i] = attempt{letter: l, at: job.run.Now()}
		attempts[i].envelope, attempts[i].err = job.envelope(ctx, l, files)
		attempts[i].digests = digestsOf(attempts[i].envelope.Files)
	}
	allowances, err := work.Read(ctx, job.run.Store, job.allowances)
	if err == nil && !job.run.DryRun {
		attempts, err = job.clearAll(ctx, attempts)
	}
	var written, forServers []attempt
	err = cmp.Or(err, checkHeld(ctx, lock))
	for i := 0; err == nil && i < len(attempts); i++ {
		if a := attempts[i]; !job.writesToOutbox(a.channel()) {
			forServers = append(forServers, a)
		} else if job.goes(a, nil) {
			written, err = append(written, job.carry(ctx, a)), ctx.Err()
		}
	}
	err = cmp.Or(job.recordAll(ctx, written...), err)
	for i := 0; err == nil && i < len(forServers); i++ {
		if a := forServers[i]; job.goes(a, allowances[a.channel()]) {
			if err = checkHeld(ctx, lock); err == nil {
				err = cmp.Or(job.deliver(ctx, a), ctx.Err())
			}
		}
	}
	return err
}

// goes reports whether a letter is to be handed over. A dry run only counts it.
func (job *notifyRun) goes(a attempt, left *allowance) bool {
	isAdmitted := job.admits(a.channel(), left)
	if isAdmitted && job.run.DryRun {
		job.sent[a.channel()]++
	}
	return isAdmitted && !job.run.DryRun
}

// checkHeld keeps a process that has lost its shard from sending beside the one that has taken it.
func checkHeld(ctx context.Context, lock *sql.Lock) error {
	if lock.Held(ctx) {
		return nil
	}
	return cmp.Or(ctx.Err(), message.Errorf("the database connection was lost"))
}
