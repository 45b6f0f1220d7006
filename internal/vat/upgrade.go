package vat

import (
	"slices"
	"strconv"
	"strings"
)

// Rules names the way in which this release drafts. Stored drafts and checkpoints of other rules are made anew.
const Rules = "clearings"

const upgradeMark = "by earlier rules "

// heldByUpgrade keeps a change of our own rules from correcting an exported tax invoice, or from taxing its money again. It goes by the first
// drafting after an upgrade: what the earlier release had not drafted, for facts that it had, is a person's, and so is the rest of its chain.
func (d *drafting) heldByUpgrade(doc Document, s step, frozen []Document) string {
	const reason = "an earlier release has exported tax invoices for this money, and today's rules share it otherwise"
	mark := Handling{Key: upgradeMark + doc.Chain}
	if d.isHandled(mark.Key) {
		return reason
	}
	if d.UpgradedOn == 0 || !doc.Revises && s.known > d.UpgradedOn {
		return ""
	}
	wasDrafted := slices.ContainsFunc(d.Stored, func(old Document) bool {
		return old.Exported == 0 && old.Chain == doc.Chain && old.Revises == doc.Revises && old.Source.Key == doc.Source.Key && old.Total().Cmp(doc.Total()) == 0
	})
	// A new tax invoice may be of a late payment. It can tax money again only where an exported one loses some.
	if wasDrafted || len(frozen) == 0 && !d.rulesDiffer && isOfPayment(doc) || len(frozen) > 0 && d.isGone(frozen[0].Source) {
		return ""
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

func isOfPayment(doc Document) bool { return strings.Contains(doc.Chain, " "+string(ByPayment)+" ") }
