// Package feed gives other programs lists a page at a time, whole or only what has changed.
//
// Most of what they ask for is worked out, not stored, and some of it changes with the date alone. So changes are found by
// comparing each item with a digest of it as that token last saw it, and nothing that bills has to record them.
package feed

import (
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
var ErrLostMark = work.WrongCallf("this mark is another token's, or the database was restored since; ask with since=start")

// Page returns what a query asks for.
func (l List[Item]) Page(ctx context.Context, env *work.Env, q Query) (Page[Item], error) {
	const mostChunks = 50 // of which nothing has changed
	page := Page[Item]{Items: []Item{}}
	after, since, err := l.resolve(ctx, env, &q)
	for i := 0; err == nil && i < mostChunks; i++ {
		var c chunk[Item]
		if c, err = work.Read(ctx, env.Store, func(tx *sql.Tx) (chunk[Item], error) { return l.read(env, tx, q, after) }); err == nil && q.Since != "" {
			c.entries, page.Removed, err = l.changes(ctx, env, q, since, after, c)
		}
		for _, e := range c.entries {
			page.Items = append(page.Items, e.item)
		}
		if after = c.through; after == "" || len(page.Items)+len(page.Removed) > 0 {
			break
		}
	}
	if page.Next = base64.RawURLEncoding.EncodeToString([]byte(after)); err != nil || after != "" || q.Since == "" {
		return page, err
	}
	version, err := work.Read(ctx, env.Store, func(tx *sql.Tx) (int, error) { return tx.SeenVersion(q.Token) })
	page.Mark = fmt.Sprintf("%d.%d", q.Token, version)
	return page, err
}

var errCursor = work.WrongCallf("that is no cursor of this list; give the next of the page before")

// resolve reads the cursor and the mark, and gives the query its contract's exact number.
func (l List[Item]) resolve(ctx context.Context, env *work.Env, q *Query) (after string, since int, err error) {
	place, err := base64.RawURLEncoding.DecodeString(q.Cursor)
	if err != nil {
		return "", 0, errCursor
	}
	err = env.Store.Read(ctx, func(tx *sql.Tx) (err error) {
		if q.Contract, err = work.ExactID(tx, q.Contract); err != nil || q.Since == "" || q.Since == Start {
			return err
		}
		newest, err := tx.SeenVersion(q.Token)
		version, isOwn := strings.CutPrefix(q.Since, strconv.Itoa(q.Token)+".")
		var unread error
		if since, unread = strconv.Atoi(version); err == nil && (!isOwn || unread != nil || since < 0 || since > newest) {
			return ErrLostMark
		}
		return err
	})
	return string(place), since, err
}

// changes notes how a chunk differs from what the token last saw. It returns all that it has been told after a version,
// so an answer that was lost comes again.
func (l List[Item]) changes(ctx context.Context, env *work.Env, q Query, since int, after string, c chunk[Item]) (changed []entry[Item], removed []string, err error) {
	name := fmt.Sprintf("%s %s %s", l.name, q.Month, q.Contract)
	stored, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.Seen, error) { return tx.SeenItems(q.Token, name, after, c.through) })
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
		if seen.Digest != e.digest || seen.Version > since {
			changed = append(changed, e)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(unmatched)) {
		gone := unmatched[key]
		if gone.Digest != "" {
			fresh = append(fresh, sql.Seen{Place: gone.Place, Item: key})
		}
		if q.Since != Start && (gone.Digest != "" || gone.Version > since) {
			removed = append(removed, key)
		}
	}
	if err != nil || len(fresh) == 0 {
		return changed, removed, err
	}
	return changed, removed, env.Store.Write(ctx, func(tx *sql.Tx) error { return tx.SaveSeen(q.Token, name, fresh) })
}
