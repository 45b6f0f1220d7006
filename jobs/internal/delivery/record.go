package delivery

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// consequences are all that some attempts leave in the database.
type consequences struct {
	notices    []sql.Notice
	deliveries []sql.Delivery
	tracked    []sql.TrackedMessage
	receipts   []billing.Receipt
	acts       map[billing.Number]billing.ActEvent
}

func (job *notifyRun) record(tx *sql.Tx, attempts []attempt) error {
	c := consequences{acts: map[billing.Number]billing.ActEvent{}}
	for _, a := range attempts {
		c.add(job, a)
	}
	return cmp.Or(tx.UpdateNotices(c.notices), tx.LogDeliveries(c.deliveries), tx.Track(c.tracked...), tx.KeepFirstReceipts(c.receipts), tx.AddActEvents(c.acts))
}

func (c *consequences) add(job *notifyRun, a attempt) {
	for _, n := range a.notices {
		n = a.outcome(n)
		n.Tried = job.run.Day
		c.notices = append(c.notices, n)
	}
	first := c.notices[len(c.notices)-len(a.notices)]
	switch c.deliveries = append(c.deliveries, a.entry(first)); {
	case a.err != nil:
	case a.receipt.Tracking != "":
		c.tracked = append(c.tracked, sql.TrackedMessage{Message: first.Message, Contract: first.Contract, Tracking: a.receipt.Tracking, At: a.at})
	case a.attachments() != nil && !job.redirects():
		c.addDocuments(job.run, a.letter)
	}
}

func (c *consequences) addDocuments(r *work.Run, l letter) {
	for _, invoice := range l.facts.Invoices {
		if receipt, starts := l.receipts[invoice.Number]; starts && l.channel() == sql.Email {
			c.receipts = append(c.receipts, receipt)
		}
		// An act that goes out for electronic signature is sent when the service says so.
		if invoice.HasAct() && l.facts.Contract.Consumer.EDocuments == "" {
			c.acts[invoice.Number] = actSent(r, l.facts.Contract, invoice.Summary)
		}
	}
}

// actSent starts the term for the consumer's answer from the day of receipt, as the offer counts it.
func actSent(r *work.Run, contract billing.Contract, doc billing.Summary) billing.ActEvent {
	received := r.Day
	if offer := r.Offers[contract.TermsIn(doc.Month).Offer]; offer != nil {
		received = offer.Receipt(r.At, r.Settings.Calendar)
	}
	return billing.ActEvent{State: billing.ActSent, Date: received}
}
