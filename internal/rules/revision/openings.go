package revision

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// These reasons tell the reversals that an import or its undo makes from the operator's own.
// A stored reversal is known by its reason, so these are never reworded.
const (
	replacedReason = "replaced by a later import"
	undoneReason   = "its import was undone"
)

// OpeningsRevised is what a file of opening balances does to the stored ones.
type OpeningsRevised struct {
	// Entries are the ones to add. One that is replaced is reversed as of its own day, as if it had never been.
	Entries []billing.Entry
	// Replaced are the stored entries that those reverse.
	Replaced []billing.Entry

	New, Changed, Same int
	Changes, Remarks   []message.Text
}

// Openings revises the entries that stand by a file's rows. A row names its contract's balance on one account
// and day. Where that balance is several debts, a row replaces the one that it shares the most with.
func Openings(stored, rows []billing.Entry) OpeningsRevised {
	type book struct {
		contract billing.ContractID
		account  billing.Account
	}
	standing, given := map[book][]billing.Entry{}, map[book][]billing.Entry{}
	replaced := map[billing.EntryID]bool{}
	for _, entry := range stored {
		replaced[entry.Reverses] = entry.Reason == replacedReason || entry.Reason == undoneReason
	}
	for _, entry := range stored {
		if isOpening := entry.Kind == billing.OpeningDebt || entry.Kind == billing.OpeningCredit; isOpening && !replaced[entry.ID] {
			key := book{entry.Contract, entry.Account}
			standing[key] = append(standing[key], entry)
		}
	}
	var order []book
	for _, row := range rows {
		key := book{row.Contract, row.Account}
		if given[key] == nil {
			order = append(order, key)
		}
		given[key] = append(given[key], row)
	}
	var revised OpeningsRevised
	for _, key := range order {
		slices.SortStableFunc(standing[key], func(a, b billing.Entry) int { return cmp.Compare(a.Reversed, b.Reversed) })
		revised.reviseBook(standing[key], given[key])
	}
	return revised
}

// likenesses are the ways in which a row can mean a stored entry, the surest first.
var likenesses = []func(old, row billing.Entry) bool{
	func(old, row billing.Entry) bool { return sameOpening(old, row) && old.Reason == row.Reason },
	sameOpening,
	func(old, row billing.Entry) bool { return row.OldNumber != "" && sameNumber(old, row) },
	func(old, row billing.Entry) bool {
		return old.Date == row.Date && dueFits(old, row) && old.Reason == row.Reason
	},
	func(old, row billing.Entry) bool { return old.Date == row.Date && row.Due != 0 && old.Due == row.Due },
	func(old, row billing.Entry) bool { return old.Date == row.Date && sameSum(old, row) },
	func(old, row billing.Entry) bool {
		return sameSum(old, row) && dueFits(old, row) && old.Reason == row.Reason
	},
}

// repeatLikenesses is how many of the first likenesses make a row a mere repeat.
const repeatLikenesses = 2

func sameNumber(a, b billing.Entry) bool {
	return billing.Fold(a.OldNumber) == billing.Fold(b.OldNumber)
}

func sameSum(a, b billing.Entry) bool { return a.Kind == b.Kind && a.Amount.Cmp(b.Amount) == 0 }

func sameOpening(old, row billing.Entry) bool {
	return old.Date == row.Date && sameSum(old, row) && (row.Due == 0 || old.Due == row.Due) && (row.SanctionsFrom == 0 || old.SanctionsFrom == row.SanctionsFrom) &&
		(row.OldNumber == "" || sameNumber(old, row)) && (row.Prepays == 0 || old.Prepays == row.Prepays)
}

// areApart reports whether two are different invoices, or a planned invoice and what was paid of it.
func areApart(old, row billing.Entry) bool {
	isInvoice := func(e billing.Entry) bool { return e.OldNumber != "" || e.Prepays != 0 }
	return old.OldNumber != "" && row.OldNumber != "" && !sameNumber(old, row) || old.Prepays != 0 && row.Prepays != 0 && old.Prepays != row.Prepays && old.OldNumber == "" ||
		old.Kind != row.Kind && (isInvoice(old) || isInvoice(row))
}

func dueFits(old, row billing.Entry) bool { return old.Due == row.Due || old.Due == 0 || row.Due == 0 }

func (r *OpeningsRevised) reviseBook(stored, rows []billing.Entry) {
	for i, alike := range likenesses {
		if i == repeatLikenesses { // a repeat does not bring back what the operator has reversed, but nothing replaces that either
			stored = slices.DeleteFunc(stored, func(old billing.Entry) bool { return old.Reversed != 0 })
		}
		rows = slices.DeleteFunc(rows, func(row billing.Entry) bool {
			i := slices.IndexFunc(stored, func(old billing.Entry) bool { return alike(old, row) && !areApart(old, row) })
			if i >= 0 {
				r.replace(stored[i:i+1], row)
				stored = slices.Delete(stored, i, i+1)
			}
			return i >= 0
		})
	}
	for _, row := range rows {
		ofItsDay := func(old billing.Entry) bool { return old.Date == row.Date && dueFits(old, row) && !areApart(old, row) }
		replaced := slices.DeleteFunc(slices.Clone(stored), func(old billing.Entry) bool { return !ofItsDay(old) })
		stored = slices.DeleteFunc(stored, ofItsDay)
		r.replace(replaced, row)
	}
	for _, kept := range stored {
		if slices.ContainsFunc(rows, func(row billing.Entry) bool { return !areApart(kept, row) }) {
			r.Remarks = append(r.Remarks, message.New("contract %s also keeps %s; if the file was to replace that, run `rakhunok entries reverse %s --date %s --reason TEXT`",
				kept.Contract, DescribeOpening(kept), kept.ID, kept.Date))
		}
	}
}

func (r *OpeningsRevised) replace(old []billing.Entry, row billing.Entry) {
	switch {
	case len(old) == 0 && row.Amount.IsZero():
		return
	case len(old) == 0:
		r.New++
	case sameOpening(old[0], row):
		r.Same++
		if old[0].Reversed != 0 {
			r.Remarks = append(r.Remarks, message.New("contract %s: %s was reversed by hand, and stays so; `rakhunok entries add` books it again", row.Contract, DescribeOpening(row)))
		}
		return
	default:
		r.Changed++
	}
	if len(old) == 1 && row.Kind == billing.OpeningDebt {
		row.Due, row.SanctionsFrom = cmp.Or(row.Due, old[0].Due), cmp.Or(row.SanctionsFrom, old[0].SanctionsFrom)
		row.Prepays = cmp.Or(row.Prepays, old[0].Prepays)
		row.OldNumber = cmp.Or(old[0].OldNumber, row.OldNumber) // payments are aimed at it as it was first written
	}
	for _, entry := range old {
		r.Changes = append(r.Changes, wasAndIs(message.New("contract %s: the opening balance %s", row.Contract, entry.ID), DescribeOpening(entry), DescribeOpening(row)))
		r.Replaced, r.Entries = append(r.Replaced, entry), append(r.Entries, reversalOf(entry, replacedReason))
	}
	if !row.Amount.IsZero() {
		r.Entries = append(r.Entries, row)
	}
}

func reversalOf(entry billing.Entry, reason string) billing.Entry {
	entry.Kind, entry.Reverses, entry.Due, entry.SanctionsFrom, entry.Reason = billing.Reversal, entry.ID, 0, 0, reason
	return entry
}

// UndoOpening returns the reversal of the stored entry that is an imported opening, or of the one that an undo
// has put back in its place. It returns false when none stands.
func UndoOpening(stored []billing.Entry, opening billing.Entry) (billing.Entry, bool) {
	i := slices.IndexFunc(stored, func(e billing.Entry) bool {
		return e.ID >= opening.ID && e.Reversed == 0 && e.Contract == opening.Contract && e.Account == opening.Account &&
			e.Due == opening.Due && e.Reason == opening.Reason && sameOpening(e, opening)
	})
	if i < 0 {
		return billing.Entry{}, false
	}
	stored[i].Reversed = stored[i].Date // so that an equal opening finds another
	reversal := reversalOf(stored[i], undoneReason)
	reversal.Reversed = 0
	return reversal, true
}

// DescribeOpening tells an opening balance in words.
func DescribeOpening(e billing.Entry) message.Text {
	switch {
	case e.Amount.IsZero():
		return message.Term("nothing")
	case e.Kind == billing.OpeningCredit:
		return message.New("a credit of %s UAH on %s", e.Amount, e.Date)
	}
	text := message.New("a debt of %s UAH on %s", e.Amount, e.Date)
	if e.OldNumber != "" {
		text = message.New("%s, invoice %s", text, e.OldNumber)
	}
	if e.Prepays != 0 {
		text = message.New("%s, planned for %s", text, e.Prepays)
	}
	if e.Due != 0 {
		text = message.New("%s, due %s", text, e.Due)
	}
	if e.SanctionsFrom != 0 {
		text = message.New("%s, with sanctions from %s", text, e.SanctionsFrom)
	}
	return text
}
