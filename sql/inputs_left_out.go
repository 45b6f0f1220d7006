package sql

import (
	"fmt"
	"slices"

	"rakhunok/billing"
)

// AddLeftOut keeps the rows of one statement that are not kept yet. Equal rows are told apart by counting them.
// It returns the digests of the rows that it added, and of those that were kept already.
func (tx InputsTx) AddLeftOut(all []billing.LeftOutRow) (added, known []string, err error) {
	digests, equals := make([]string, len(all)), map[string]int{}
	for i, r := range all {
		content := fmt.Sprintln(r.Why, r.Date, r.PaidOut, r.Party, billing.Fold(r.Purpose))
		equals[content]++
		digests[i] = digestOf(fmt.Sprint(content, equals[content]))
	}
	stored, err := listFor(tx.conn, itself[string], `SELECT digest FROM left_out_rows WHERE digest IN (?)`, digests)
	if err != nil {
		return nil, nil, err
	}
	id, err := tx.nextID("left_out_rows")
	if err != nil {
		return nil, nil, err
	}
	slices.Sort(stored)
	var rows []row
	for i, r := range all {
		if _, kept := slices.BinarySearch(stored, digests[i]); !kept {
			rows = append(rows, row{id + len(rows), digests[i], r.Place, r.Why, r.Date, r.PaidOut, r.Party, r.Purpose, false})
			added = append(added, digests[i])
		}
	}
	return added, stored, tx.insert("left_out_rows", "id, digest, place, why, day, paid_out, party, purpose, dismissed", rows)
}

// RemoveLeftOut forgets the rows with these digests.
func (tx InputsTx) RemoveLeftOut(digests []string) error {
	return execFor(tx.conn, `DELETE FROM left_out_rows WHERE digest IN (?)`, digests)
}

// LeftOut returns the rows that statements had beside payments, in the order of their import.
func (tx InputsTx) LeftOut() ([]billing.LeftOutRow, error) {
	return list(tx.conn, func(r *billing.LeftOutRow) row {
		return row{(*int)(&r.ID), &r.Place, &r.Why, &r.Date, &r.PaidOut, &r.Party, &r.Purpose, &r.Dismissed}
	}, `SELECT id, place, why, day, paid_out, party, purpose, dismissed FROM left_out_rows ORDER BY id`)
}

// DismissLeftOut records that a row needs no entry, and reports whether there is such a row.
func (tx InputsTx) DismissLeftOut(id billing.LeftOutID) (bool, error) {
	count, err := tx.change(`UPDATE left_out_rows SET dismissed = TRUE WHERE id = ?`, int(id))
	return count > 0, err
}
