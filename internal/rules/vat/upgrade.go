package vat

import (
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Rules names the way in which this release drafts. Stored drafts and checkpoints of other rules are made anew.
const Rules = "clearings"

// Upgrade is how far an earlier release had drafted a contract that it has exported documents of.
type Upgrade struct {
	Through billing.Date
	// Complete is set where it had seen all the facts that it had stored.
	Complete bool
}

const upgradeMark = "by earlier rules "

// heldByUpgrade keeps a change of our own rules from correcting an exported tax invoice, or from taxing its money again. It goes by the first
// drafting after an upgrade: what the earlier release had not drafted, for facts that it had, is a person's, and so is the rest of its chain.
func (d *drafting) heldByUpgrade(doc Document, s step, frozen []Document) message.Text {
	reason := message.New("an earlier release has exported tax invoices for this money, and today's rules share it otherwise")
	mark := Handling{Key: upgradeMark + doc.Chain}
	if d.isHandled(mark.Key) {
		return reason
	}
	if d.Upgrade.Through == 0 || !doc.Revises && s.known > d.Upgrade.Through {
		return message.Text{}
	}
	wasDrafted := slices.ContainsFunc(d.Stored, func(old Document) bool {
		return old.Exported == 0 && old.Chain == doc.Chain && old.Revises == doc.Revises && old.Source.Key == doc.Source.Key && old.Total().Cmp(doc.Total()) == 0
	})
	// A new tax invoice may be of a late payment. It can tax money again only where an exported one loses some.
	if wasDrafted || len(frozen) == 0 && !d.rulesDiffer && d.mayBeLate(doc) || len(frozen) > 0 && d.isGone(frozen[0].Source) {
		return message.Text{}
	}
	if !slices.Contains(d.marks, mark) {
		d.marks = append(d.marks, mark)
	}
	return reason
}

// isGone reports whether a tax invoice's payment has left the contract, which no rule explains.
func (d *drafting) isGone(source Source) bool {
	content, ordinal, _ := strings.Cut(source.Key, " #")
	count, _ := strconv.Atoi(ordinal)
	return source.Kind == ByPayment && d.events[content] < count
}

// mayBeLate reports whether a chain is of a payment that the earlier release may not have drafted for.
func (d *drafting) mayBeLate(doc Document) bool {
	wasSeen := (d.Upgrade.Complete || doc.Date <= d.Upgrade.Through-settleDays) && slices.ContainsFunc(d.Movements, func(m billing.Movement) bool { return m.Pooled && m.Ref == doc.Source.Ref })
	return doc.Source.Kind == ByPayment && !wasSeen || doc.IsCorrection() && strings.Contains(doc.Chain, " "+string(ByPayment)+" ")
}
