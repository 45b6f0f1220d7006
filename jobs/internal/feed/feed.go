// Package feed gives other programs lists a page at a time, whole or only what has changed.
//
// Most of what they ask for is worked out, not stored, and some of it changes with the date alone. So changes are found by
// comparing each item with a digest of it as that token last saw it, and nothing that bills has to record them.
package feed

import (
	"cmp"
	"context"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Start asks for a whole list, and for a mark to ask for its changes by.
const Start = "start"

// Query asks for a page.
type Query struct {
	Contract billing.ContractID
	Month    billing.Month
	// Cursor is the Next of the page before. Since is empty for a plain list, and else Start or a Mark.
	Cursor, Since string
	// Limit counts places: documents, payments, or in any other list contracts.
	Limit int
	Token int
}

// Page is a part of a list.
type Page[Item any] struct {
	Items   []Item   `json:"items" nullable:"false"`
	Removed []string `json:"removed,omitempty" doc:"With since, the keys of the items that have left the list."`
	Next    string   `json:"next,omitempty" doc:"The cursor of the next page. The last page has none, and any page may be empty."`
	Mark    string   `json:"mark,omitempty" doc:"With since, on the last page: the since of the next call."`
}

// List is one kind of item, in the order of their places.
type List[Item any] struct {
	name string
	read func(env *work.Env, tx *sql.Tx, q Query, after string) (chunk[Item], error)
}

// chunk has all the items after a place and through another, which is "" at the list's end.
type chunk[Item any] struct {
	entries []entry[Item]
	through string
}

type entry[Item any] struct {
	place, key, digest string
	item               Item
}

func (c *chunk[Item]) add(place, key string, item Item) {
	c.entries = append(c.entries, entry[Item]{place, key, work.Digest(item), item})
}

// ErrLostMark refuses a mark that says nothing of what the token has seen.
var ErrLostMark = work.WrongCallf("this mark is too old, or is of another token or list, or the database was restored since; ask with since=start")

var errCursor = work.WrongCallf("that is no cursor of this list; give the next of the page before")

// walk is how far a client has come through a list.
type walk struct {
	Query
	name  string
	after string
	since int64
	// told is the version through which the walk misses nothing. It stops once another request of the same token has seen a change first.
	told int64
}

// Page returns what a query asks for.
func (l List[Item]) Page(ctx context.Context, env *work.Env, q Query) (Page[Item], error) {
	const mostChunks = 50 // of which nothing has changed
	page := Page[Item]{Items: []Item{}}
	w, err := work.Read(ctx, env.Store, func(tx *sql.Tx) (walk, error) { return l.resume(tx, q) })
	for i := 0; err == nil && i < mostChunks; i++ {
		var c chunk[Item]
		if c, err = work.Read(ctx, env.Store, func(tx *sql.Tx) (chunk[Item], error) { return l.read(env, tx, w.Query, w.after) }); err == nil && q.Since != "" {
			c.entries, page.Removed, err = changes(ctx, env, &w, c)
		}
		for _, e := range c.entries {
			page.Items = append(page.Items, e.item)
		}
		if w.after = c.through; w.after == "" || len(page.Items)+len(page.Removed) > 0 {
			break
		}
	}
	if w.after != "" {
		page.Next = base64.RawURLEncoding.EncodeToString(fmt.Appendf(nil, "%d %s", w.told, w.after))
	} else if q.Since != "" {
		page.Mark = strconv.FormatInt(w.told, 10)
	}
	return page, err
}

// resume reads the cursor and the mark, and gives the query its contract's exact number.
func (l List[Item]) resume(tx *sql.Tx, q Query) (w walk, err error) {
	if q.Contract, err = work.ExactID(tx, q.Contract); err != nil {
		return w, err
	}
	w = walk{Query: q, name: fmt.Sprintf("%s %s %s", l.name, q.Month, q.Contract)}
	if q.Since != "" && q.Since != Start {
		since, unread := strconv.ParseInt(q.Since, 10, 64)
		if w.since, err = tx.SeenVersion(q.Token, w.name, since); err != nil || unread != nil || since != 0 && w.since != since {
			return w, cmp.Or(err, ErrLostMark)
		}
		w.since = since
	}
	if q.Cursor == "" {
		w.told, err = tx.SeenVersion(q.Token, w.name, 0)
		return w, err
	}
	cursor, unread := base64.RawURLEncoding.DecodeString(q.Cursor)
	told, after, _ := strings.Cut(string(cursor), " ")
	if w.told, err = strconv.ParseInt(told, 10, 64); err != nil || unread != nil || after == "" {
		return w, errCursor
	}
	w.after = after
	return w, nil
}

// changes notes how a chunk differs from what the token last saw. It returns all that it has been told after a version,
// so an answer that was lost comes again.
func changes[Item any](ctx context.Context, env *work.Env, w *walk, c chunk[Item]) (changed []entry[Item], removed []string, err error) {
	stored, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.Seen, error) { return tx.SeenItems(w.Token, w.name, w.after, c.through) })
	unmatched := map[string]sql.Seen{}
	for _, seen := range stored {
		unmatched[seen.Item] = seen
	}
	var fresh []sql.Seen
	for _, e := range c.entries {
		seen := unmatched[e.key]
		if delete(unmatched, e.key); seen.Digest != e.digest {
			fresh = append(fresh, sql.Seen{Place: e.place, Item: e.key, Digest: e.digest})
		}
		if seen.Digest != e.digest || seen.Version > w.since {
			changed = append(changed, e)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(unmatched)) {
		gone := unmatched[key]
		if gone.Digest != "" {
			fresh = append(fresh, sql.Seen{Place: gone.Place, Item: key})
		}
		if w.Since != Start && (gone.Digest != "" || gone.Version > w.since) {
			removed = append(removed, key)
		}
	}
	if err != nil || len(fresh) == 0 {
		return changed, removed, err
	}
	return changed, removed, env.Store.Write(ctx, func(tx *sql.Tx) error {
		before, version, err := tx.SaveSeen(w.Token, w.name, fresh)
		if before == w.told {
			w.told = version
		}
		return err
	})
}
