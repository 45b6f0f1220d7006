package sql

import (
	"time"

	"rakhunok/billing"
)

// Delivery is one attempt to send a message. Deliveries are the proof of sending.
type Delivery struct {
	At         time.Time          `json:"at"`
	Message    string             `json:"message"`
	Channel    Channel            `json:"channel"`
	Kind       billing.NoticeKind `json:"kind"`
	Contract   billing.ContractID `json:"contract"`
	Recipients string             `json:"recipients"`
	Subject    string             `json:"subject"`
	Files      map[string]string  `json:"files,omitempty"` // SHA-256 by name
	Outcome    NoticeState        `json:"outcome"`         // queued when it will be tried again
	Detail     string             `json:"detail"`
	Status     string             `json:"status,omitempty"` // what the gateway has said of it since, such as Delivered
}

const deliveryColumns = `moment, message, channel, kind, contract, recipients, subject, files, outcome, detail`

// LogDelivery adds to the delivery log.
func (tx NoticesTx) LogDelivery(d Delivery) error { return tx.LogDeliveries([]Delivery{d}) }

// LogDeliveries is LogDelivery for several, in their order.
func (tx NoticesTx) LogDeliveries(all []Delivery) error {
	rows := make([]row, len(all))
	for i, d := range all {
		rows[i] = row{d.At, d.Message, d.Channel, d.Kind, d.Contract, d.Recipients, d.Subject, asJSON{d.Files}, d.Outcome, d.Detail}
	}
	return tx.appendTo("deliveries", deliveryColumns, rows)
}

// Deliveries returns the delivery log, oldest first: all of it, or one contract's.
func (tx NoticesTx) Deliveries(contract billing.ContractID) ([]Delivery, error) {
	var c conditions
	c.add(contract != "", `contract = ?`, contract)
	return list(tx.conn, func(d *Delivery) row {
		return row{&d.At, &d.Message, &d.Channel, &d.Kind, &d.Contract, &d.Recipients, &d.Subject, asJSON{&d.Files}, &d.Outcome, &d.Detail, &d.Status}
	}, `SELECT `+deliveryColumns+`, COALESCE((SELECT status FROM tracked_messages t WHERE t.message = d.message AND d.outcome = 'sent'), '')
		FROM deliveries d`+c.where()+`ORDER BY id`, c.args...)
}

// AttemptsSince counts the deliveries through a channel after a moment. Those that a wrong clock put days ahead do not count.
func (tx NoticesTx) AttemptsSince(channel Channel, since time.Time) (int, error) {
	return scalar[int](tx.conn, `SELECT COUNT(*) FROM deliveries WHERE channel = ? AND moment > ? AND moment < ?`, channel, since, tx.now().Add(24*time.Hour))
}

// SentSince is AttemptsSince without those that failed.
func (tx NoticesTx) SentSince(channel Channel, since time.Time) (int, error) {
	return scalar[int](tx.conn, `SELECT COUNT(*) FROM deliveries WHERE channel = ? AND moment > ? AND moment < ? AND outcome = ?`, channel, since, tx.now().Add(24*time.Hour), Sent)
}

// TrackedMessage is a message that a gateway has taken, and tells the fate of later.
type TrackedMessage struct {
	Message  string
	Contract billing.ContractID
	Tracking string // the gateway's own ID
	At       time.Time
	Status   string // in the gateway's words
	Finished bool
}

// Track stores messages, or what has become of them.
func (tx NoticesTx) Track(messages ...TrackedMessage) error {
	rows := make([]row, len(messages))
	for i, m := range messages {
		rows[i] = row{m.Message, m.Contract, m.Tracking, m.At, m.Status, m.Finished}
	}
	return tx.upsert("tracked_messages", "message", "contract, tracking, moment, status, finished", rows)
}

// MessagesUnderWay returns the tracked messages whose fate is still open.
func (tx NoticesTx) MessagesUnderWay() ([]TrackedMessage, error) {
	return list(tx.conn, func(m *TrackedMessage) row { return row{&m.Message, &m.Contract, &m.Tracking, &m.At, &m.Status} },
		`SELECT message, contract, tracking, moment, status FROM tracked_messages WHERE NOT finished`)
}
