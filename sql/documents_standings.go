package sql

import (
	"cmp"
	"crypto/rand"

	"rakhunok/billing"
)

// Standing says which of a month's documents a contract has.
type Standing struct {
	Planned   bool // at least one of the offer's planned invoices stands
	Cancelled bool // one of those was cancelled
	Extra     bool // an extra prepayment invoice stands
	Final     bool
	// Expected is set in place of Final from an expected act until its correction.
	Expected bool
	Review   bool // its inputs have changed since
}

// Standings returns the contracts that have planned or final invoices for a month. It reads indexes only.
func (tx DocumentsTx) Standings(month billing.Month) (map[billing.ContractID]Standing, error) {
	type tally struct{ planned, final, cancelled, review, extra int }
	type counted struct {
		contract billing.ContractID
		tally
	}
	tallies := map[billing.ContractID]tally{}
	err := each(tx.conn, func(c *counted) row { return row{&c.contract, &c.planned, &c.final, &c.cancelled, &c.review, &c.extra} }, func(c counted) {
		t := tallies[c.contract]
		tallies[c.contract] = tally{t.planned + c.planned, t.final + c.final, t.cancelled + c.cancelled, t.review + c.review, t.extra + c.extra}
	}, `SELECT contract, 1, 0, 0, 0, 0 FROM documents WHERE month = ? AND kind = 'planned'
		UNION ALL SELECT contract, -1, 0, 0, 0, 1 FROM documents WHERE month = ? AND part > 1000
		UNION ALL SELECT contract, 0, 1, 0, 0, 0 FROM documents WHERE month = ? AND kind = 'final'
		UNION ALL SELECT contract, -1, 0, 1, 0, 0 FROM cancellations c CROSS JOIN documents d WHERE d.number = c.number AND month = ? AND `+unindexedKind+` = 'planned' AND part <= 1000
		UNION ALL SELECT contract, 0, 0, 0, 0, -1 FROM cancellations c CROSS JOIN documents d WHERE d.number = c.number AND month = ? AND part > 1000
		UNION ALL SELECT contract, 0, -1, 0, 0, 0 FROM cancellations c CROSS JOIN documents d WHERE d.number = c.number AND month = ? AND `+unindexedKind+` = 'final'
		UNION ALL SELECT contract, 0, 0, 0, 1, 0 FROM reviews WHERE month = ?`, month, month, month, month, month, month, month)
	standings := make(map[billing.ContractID]Standing, len(tallies))
	for id, t := range tallies {
		standings[id] = Standing{Planned: t.planned > 0, Cancelled: t.cancelled > 0, Final: t.final > 0, Review: t.review > 0, Extra: t.extra > 0}
	}
	return standings, cmp.Or(err, each(tx.conn, itself[billing.ContractID], func(id billing.ContractID) {
		s := standings[id]
		s.Final, s.Expected = false, true
		standings[id] = s
	}, `SELECT contract FROM documents d WHERE month = ? AND `+isExpected+` AND NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = d.number)
		AND NOT EXISTS (SELECT 1 FROM documents n WHERE n.kind = 'correction' AND n.month = d.month AND n.contract = d.contract AND n.account = 'energy'
			AND NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = n.number))`, month))
}

// Edition names the state of the list of contracts and of cancellations. It changes with either.
type Edition string

const editionMark = "edition"

// Edition returns the current edition.
func (tx DocumentsTx) Edition() (Edition, error) {
	mark, err := tx.upkeep().Mark(editionMark)
	return Edition("edition " + mark), err
}

func (tx DocumentsTx) newEdition() error { return tx.upkeep().SetMark(editionMark, rand.Text()) }

// Close records that every contract of an edition has its final invoice for a month.
func (tx DocumentsTx) Close(month billing.Month, edition Edition) error {
	return tx.upkeep().SetMark("closed "+month.String(), string(edition))
}

// Closed reports whether a month was closed in this edition and has no review since. Settling can then skip it unread.
func (tx DocumentsTx) Closed(month billing.Month, edition Edition) (bool, error) {
	mark, err := tx.upkeep().Mark("closed " + month.String())
	if err != nil || Edition(mark) != edition {
		return false, err
	}
	reviewed, err := scalar[int](tx.conn, `SELECT 1 FROM reviews WHERE month = ? LIMIT 1`, month)
	return reviewed == 0, err
}
