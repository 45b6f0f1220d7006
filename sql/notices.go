package sql

import (
	"cmp"
	"hash/crc32"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/legible"
	"rakhunok/internal/text/message"
)

// Channel is how a notice travels.
type Channel string

// The channels.
const (
	Email   Channel = "email"
	SMS     Channel = "sms"
	Vchasno Channel = "vchasno"
)

// NoticeState is how far a notice has come.
type NoticeState string

// A dropped notice had gone stale before it was sent. A failed one was refused for good.
const (
	Queued  NoticeState = "queued"
	Sent    NoticeState = "sent"
	Dropped NoticeState = "dropped"
	Failed  NoticeState = "failed"
	// Unaddressed is a document's email that waits for its contract to get an address.
	Unaddressed NoticeState = "no-address"
)

// Shards is into how many parts the queue is cut, so that several processes can send at once.
const Shards = 4

// Notice is one thing to tell, through one channel.
type Notice struct {
	ID       int                   `json:"id"`
	Cause    string                `json:"cause"` // with Channel, it makes the notice unique
	Channel  Channel               `json:"channel"`
	Kind     billing.NoticeKind    `json:"kind"`
	Contract billing.ContractID    `json:"contract"`
	Day      billing.Date          `json:"date"`
	QueuedAt time.Time             `json:"queued_at"`
	Ref      string                `json:"ref,omitempty"`
	Details  billing.NoticeDetails `json:"details,omitzero"`
	State    NoticeState           `json:"state"`
	Message  string                `json:"message,omitempty"`
	Attempts int                   `json:"attempts"`
	Tried    billing.Date          `json:"tried,omitzero"`
	RetryAt  time.Time             `json:"retry_at,omitzero"`
	Problem  string                `json:"problem,omitempty"` // stays until it is sent to all, resent or dismissed
	// Said is the Problem as data.
	Said     message.Kept   `json:"-"`
	Progress NoticeProgress `json:"progress,omitzero"`
}

// SetProblem says why the notice has not gone out.
func (n *Notice) SetProblem(problem message.Text) {
	n.Problem, n.Said = legible.Text(problem.English), message.Keep(problem)
}

// TellProblem returns the Problem as data.
func (n Notice) TellProblem() message.Text { return n.Said.Of(n.Problem) }

// NoticeProgress is what a server has made of a notice that it did not take for all its recipients at once.
type NoticeProgress struct {
	Done          []string  `json:"done,omitempty"`    // the recipients that need no further attempt; at least one of them has it
	Refused       []string  `json:"refused,omitempty"` // those of them that never will, each with the reason
	DeferredSince time.Time `json:"deferred_since,omitzero"`
}

func (p NoticeProgress) begun() bool { return len(p.Done) > 0 || !p.DeferredSince.IsZero() }

const (
	noticeFacts   = `cause, channel, kind, contract, day, queued, ref, details, state, message, attempts, tried, retry, problem, progress, said`
	noticeColumns = `id, ` + noticeFacts
)

func intoNotice(n *Notice) row {
	return row{&n.ID, &n.Cause, &n.Channel, &n.Kind, &n.Contract, &n.Day, &n.QueuedAt, &n.Ref, asJSON{&n.Details},
		&n.State, &n.Message, &n.Attempts, &n.Tried, &n.RetryAt, &n.Problem, asJSON{&n.Progress}, &n.Said}
}

// Queue adds the notices whose cause has not been queued before for their channel, and counts them.
func (tx NoticesTx) Queue(notices []Notice) (int, error) {
	if len(notices) == 0 {
		return 0, nil
	}
	type key struct {
		cause   string
		channel Channel
	}
	causes := make([]string, len(notices))
	for i, n := range notices {
		causes[i] = legible.Text(n.Cause) // as it is stored
	}
	stored, err := listFor(tx.conn, func(k *key) row { return row{&k.cause, &k.channel} }, `SELECT cause, channel FROM notices WHERE cause IN (?)`, slices.Compact(slices.Clone(causes)))
	if err != nil {
		return 0, err
	}
	known := map[key]bool{}
	for _, k := range stored {
		known[k] = true
	}
	var fresh []Notice
	for i, n := range notices {
		if k := (key{causes[i], n.Channel}); !known[k] {
			known[k], fresh = true, append(fresh, n)
		}
	}
	return len(fresh), tx.QueueNew(fresh)
}

// QueueNew is Queue for notices whose causes have only now come to be, and so need no looking up.
func (tx NoticesTx) QueueNew(notices []Notice) error {
	rows := make([]row, len(notices))
	for i, n := range notices {
		state, problem, said := Queued, "", message.Kept("")
		if n.State == Unaddressed {
			state, problem, said = n.State, n.Problem, n.Said
		}
		rows[i] = row{n.Cause, n.Channel, n.Kind, n.Contract, n.Day, n.QueuedAt, n.Ref, asJSON{n.Details}, state, "", 0, "", "", problem, "", said, shardOf(n.Contract)}
	}
	return tx.appendTo("notices", noticeFacts+`, shard`, rows)
}

func shardOf(id billing.ContractID) int { return int(crc32.ChecksumIEEE([]byte(id)) % Shards) }

// QueueUnaddressed queues the notices that waited for the contracts to get an address, and counts them.
func (tx NoticesTx) QueueUnaddressed(ids []billing.ContractID, now time.Time) (int, error) {
	waiting, err := listFor(tx.conn, func(n *Notice) row { return row{&n.ID, &n.Contract, &n.Ref} },
		`SELECT id, contract, ref FROM notices WHERE problem <> '' AND contract IN (?) AND state = ?`, ids, Unaddressed)
	if err != nil {
		return 0, err
	}
	rows, refs := make([]row, len(waiting)), make([]string, len(waiting))
	for i, n := range waiting {
		rows[i], refs[i] = row{Queued, now, shardOf(n.Contract), n.ID}, n.Ref
	}
	return len(rows), cmp.Or(tx.execEach(`UPDATE notices SET state = ?, queued = ?, shard = ?, problem = '', retry = '' WHERE id = ?`, rows), tx.documents().DoubtAgain(refs))
}

// NoticeFilter chooses notices. Its zero value chooses all.
type NoticeFilter struct {
	IDs       []int // at most 2,000, as in the next two
	Contracts []billing.ContractID
	Refs      []string
	Queued    bool
	InTrouble bool
}

// Notices returns the chosen notices, oldest first.
func (tx NoticesTx) Notices(filter NoticeFilter) ([]Notice, error) {
	var c conditions
	c.add(len(filter.IDs) > 0, `id IN (?)`, filter.IDs)
	c.add(len(filter.Contracts) > 0, `contract IN (?)`, filter.Contracts)
	c.add(len(filter.Refs) > 0, `ref IN (?)`, filter.Refs)
	c.add(filter.Queued, `state = 'queued'`)
	c.add(filter.InTrouble, `problem <> ''`)
	notices, err := list(tx.conn, intoNotice, `SELECT `+noticeColumns+` FROM notices`+c.where(), c.args...)
	slices.SortFunc(notices, func(a, b Notice) int { return a.ID - b.ID }) // ORDER BY would talk SQLite out of its index
	return notices, err
}

// DisconnectionWarnings returns the contracts' that are sent by email or still to be, oldest first.
func (tx NoticesTx) DisconnectionWarnings(ids []billing.ContractID) ([]Notice, error) {
	notices, err := listFor(tx.conn, intoNotice, `SELECT `+noticeColumns+` FROM notices WHERE kind = 'disconnection' AND contract IN (?)`, ids)
	notices = slices.DeleteFunc(notices, func(n Notice) bool { return n.Channel != Email || n.State != Sent && n.State != Queued })
	slices.SortFunc(notices, func(a, b Notice) int { return a.ID - b.ID })
	return notices, err
}

// MailedFrom returns the emails of a kind that went from about a moment on: a notice keeps the time of its last attempt
// only in that of the next, up to an hour later. They have only their contract and Ref.
func (tx NoticesTx) MailedFrom(kind billing.NoticeKind, since time.Time) ([]Notice, error) {
	return list(tx.conn, func(n *Notice) row { return row{&n.Contract, &n.Ref} }, `SELECT DISTINCT contract, ref FROM notices
		WHERE kind = ? AND channel = ? AND state = ? AND retry >= ? ORDER BY contract, ref`, kind, Email, Sent, since)
}

// Addressees returns the contracts of a shard that have queued notices. The operator is "".
func (tx NoticesTx) Addressees(shard int) ([]billing.ContractID, error) {
	ids, err := list(tx.conn, itself[billing.ContractID], `SELECT DISTINCT contract FROM notices WHERE state = 'queued' AND shard = ?`, shard)
	slices.SortFunc(ids, billing.ContractID.Compare)
	return ids, err
}

// UpdateNotices stores how far notices have come.
func (tx NoticesTx) UpdateNotices(notices []Notice) error {
	rows := make([]row, len(notices))
	for i, n := range notices {
		rows[i] = row{n.State, n.Message, n.Attempts, n.Tried, n.RetryAt, n.Problem, asJSON{n.Details}, jsonIf(n.Progress.begun(), n.Progress), n.Said, n.ID}
	}
	return tx.execEach(`UPDATE notices SET state = ?, message = ?, attempts = ?, tried = ?, retry = ?, problem = ?, details = ?, progress = ?, said = ? WHERE id = ?`, rows)
}

// WithdrawNotices drops notices, and frees their causes to be queued again.
func (tx NoticesTx) WithdrawNotices(ids []int) error {
	return execFor(tx.conn, `UPDATE notices SET state = ?, problem = '', cause = 'withdrawn ' || id || ' ' || cause WHERE state = 'queued' AND id IN (?)`, ids, Dropped)
}

// QueueSize counts the queued notices, and returns when the oldest was queued.
func (tx NoticesTx) QueueSize() (count int, oldest time.Time, err error) {
	err = each(tx.conn, func(*struct{}) row { return row{&count, &oldest} }, func(struct{}) {}, `SELECT COUNT(*), MIN(queued) FROM notices WHERE state = 'queued'`)
	return count, oldest, err
}

// Debtors returns the contracts that have a document or an entry falling due within days, or an agreement that runs in them.
func (tx NoticesTx) Debtors(days billing.Period) ([]billing.ContractID, error) {
	// For a plain UNION, SQLite would fetch every document by the index of contracts, which takes five times as long.
	ids, err := list(tx.conn, itself[billing.ContractID], `SELECT contract FROM documents WHERE due BETWEEN ? AND ? AND (charge > 0 OR kind = 'final')
		UNION ALL SELECT contract FROM entries WHERE day BETWEEN ? AND ? OR due BETWEEN ? AND ?
		UNION ALL SELECT contract FROM receipts WHERE due BETWEEN ? AND ?
		UNION ALL SELECT contract FROM agreements WHERE last_due >= ? OR cancelled >= ?`,
		days.From, days.To, days.From, days.To, days.From, days.To, days.From, days.To, days.From, days.From)
	slices.SortFunc(ids, billing.ContractID.Compare)
	return slices.Compact(ids), err
}

// Declared returns the contracts that have a declaration for a month.
func (tx NoticesTx) Declared(month billing.Month, ids []billing.ContractID) ([]billing.ContractID, error) {
	return listFor(tx.conn, itself[billing.ContractID], `SELECT DISTINCT contract FROM filings f WHERE contract IN (?) AND month = ? AND on_time AND`+stands("f"), ids, month)
}
