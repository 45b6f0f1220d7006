package vat

import (
	"slices"
	"strconv"
	"strings"
)

// Rules names the way in which this release drafts. Stored drafts and checkpoints of other rules are made anew.
const Rules = "clearings"

const upgradeMark = "by earlier rules "

// heldByUpgrade keeps a change of our own rules from correcting an exported tax invoice. It goes by the first drafting after an
// upgrade: a correction that the earlier release had not drafted, for facts that it had, is a person's, and so is the rest of its chain.
func (d *drafting) heldByUpgrade(doc Document, s step, frozen []Document) string {
	const reason = "its tax invoice was exported by an earlier release, and today's rules give it otherwise"
	if len(frozen) == 0 {
		return ""
	}
	mark := Handling{Key: upgradeMark + doc.Chain}
	if d.isHandled(mark.Key) {
		return reason
	}
	wasDrafted := slices.ContainsFunc(d.Stored, func(old Document) bool {
		return old.Exported == 0 && old.Chain == doc.Chain && old.Revises == doc.Revises && old.Source.Key == doc.Source.Key && old.Total().Cmp(doc.Total()) == 0
	})
	if d.UpgradedOn == 0 || wasDrafted || !doc.Revises && s.known > d.UpgradedOn || d.isGone(frozen[0].Source) {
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
