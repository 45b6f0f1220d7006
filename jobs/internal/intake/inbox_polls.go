package intake

import (
	"context"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"time"

	"rakhunok/fetch/archive"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	pollMark = "inbox poll"
	// leastBetweenPolls keeps a catch-up and the scheduled run right after it from counting as two polls.
	leastBetweenPolls = 10 * time.Second
)

// polls holds a file back from the daemon until two polls have seen it the same: an upload that stalls looks like a whole, shorter file.
// Each map gives the Unix time at which a file was first seen with its present size and time.
type polls struct {
	run          *work.Run
	last, latest map[string]int64
}

func loadPolls(ctx context.Context, r *work.Run) (polls, error) {
	p := polls{run: r, latest: map[string]int64{}}
	stored, err := work.Read(ctx, r.Store, func(tx *sql.Tx) (string, error) { return tx.Mark(pollMark) })
	if err == nil && stored != "" {
		err = json.Unmarshal([]byte(stored), &p.last)
	}
	return p, err
}

// isSteady reports whether a file may be taken. A run by hand takes what is there.
func (p polls) isSteady(place string, file fs.FileInfo) bool {
	if p.run.ByHand() {
		return true
	}
	now, key := p.run.Now(), fmt.Sprintf("%q %q %d %d", place, file.Name(), file.Size(), file.ModTime().UnixNano())
	since, seen := p.last[key]
	if !seen {
		since = now.Unix()
	}
	p.latest[key] = since
	if now.Sub(time.Unix(since, 0)).Abs() >= leastBetweenPolls {
		return true
	}
	p.run.Report.WaitsForFiles = true
	p.run.Notef("%s: %s is taken at the next poll, if it stays the same", place, archive.ReadableName(file.Name()))
	return false
}

func (p polls) save(ctx context.Context) error {
	if p.run.ByHand() || maps.Equal(p.last, p.latest) {
		return nil
	}
	text, err := json.Marshal(p.latest)
	if err != nil {
		return err
	}
	return p.run.Store.Write(ctx, func(tx *sql.Tx) error { return tx.SetMark(pollMark, string(text)) })
}
