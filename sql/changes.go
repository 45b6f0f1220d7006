package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
)

// A change of inputs has three effects, and this file decides whom they reach. A settled month is looked
// at again (reviews.go), a held one is retried once all is quiet (holds.go), and a document that has not
// gone out is doubted (doubts.go).

// reach is the contract-months that a change bears on.
type reach struct {
	whose       string // a condition on the column contract, which takes the keys; empty for all contracts
	keys        []string
	first, last billing.Month // a zero last is an open end
}

func everyone(first, last billing.Month) reach { return reach{first: first, last: last} }

func ofContracts(ids []billing.ContractID, first billing.Month) reach {
	r := reach{whose: ` IN (?)`, keys: make([]string, len(ids)), first: first}
	for i, id := range ids {
		r.keys[i] = string(id)
	}
	return r
}

func ofPoints(eics []billing.EIC, first, last billing.Month) reach {
	r := reach{whose: ` IN (SELECT contract FROM points WHERE eic IN (?))`, keys: make([]string, len(eics)), first: first, last: last}
	for i, eic := range eics {
		r.keys[i] = string(eic.Point())
	}
	return r
}

// orLater makes a zero month the open end of a range.
func orLater(last billing.Month) string {
	if last == 0 {
		return "9999-12"
	}
	return last.String()
}

// execWithin narrows a statement that ends in a condition. column is its contract's, and ending follows the conditions.
func (tx *conn) execWithin(r reach, statement, column, ending string, args ...any) error {
	statement += ` AND month BETWEEN ? AND ?`
	args = append(args, r.first, orLater(r.last))
	if r.whose == "" {
		return tx.exec(statement+ending, args...)
	}
	return execFor(tx, statement+` AND `+column+r.whose+ending, r.keys, args...)
}

// pricingChanged is for an input of both planning and settling.
func (tx *conn) pricingChanged(r reach) error {
	return cmp.Or(tx.holds().review(r), tx.holds().stir(r, joblist.Invoice, joblist.Settle), tx.documents().doubt(r, `NOT `+isSanctionsSide))
}

// meteringChanged is for meter data. Some prices use all contracts' volume, and so are reached by anyone's.
func (tx *conn) meteringChanged(eics []billing.EIC, month billing.Month) error {
	if len(eics) == 0 {
		return nil
	}
	r := ofPoints(eics, month, month+1) // a meter fault takes its means from the month before
	held, heldErr := scalar[int](tx, `SELECT 1 FROM holds LIMIT 1`)
	settled, settledErr := scalar[int](tx, `SELECT 1 FROM documents WHERE kind = 'final' AND month BETWEEN ? AND ? LIMIT 1`, r.first, r.last)
	err := cmp.Or(heldErr, settledErr)
	if err == nil && held != 0 {
		err = cmp.Or(tx.holds().stir(r, joblist.Settle), tx.once("stir all meters "+month.String(), func() error {
			return tx.exec(`UPDATE holds SET changed = ? WHERE on_all_meters AND month = ?`, tx.now(), month)
		}))
	}
	if err != nil || settled == 0 {
		return err
	}
	frozen, err := tx.inputs().SupplierVolume(month)
	if err == nil && frozen > 0 {
		err = tx.once("doubt all meters "+month.String(), func() error {
			return tx.documents().doubt(everyone(month, month), `d.kind <> 'planned' AND NOT `+isSanctionsSide)
		})
	}
	later := r
	later.last = 0 // any later month may go by this one's price
	return cmp.Or(err, tx.holds().review(r), tx.documents().doubt(later, `NOT `+isSanctionsSide))
}

// once spares the later batches of a write a statement that reaches all contracts.
func (tx *conn) once(name string, do func() error) error {
	if slices.Contains(tx.done, name) {
		return nil
	}
	tx.done = append(tx.done, name)
	return do()
}

// moneyChanged is for whatever sanctions and tax invoices are worked out from.
func (tx *conn) moneyChanged(r reach) error {
	return cmp.Or(tx.holds().stir(r, joblist.Penalties, joblist.VAT), tx.documents().doubt(r, `d.`+unindexedKind+` = 'sanctions'`))
}
