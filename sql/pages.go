package sql

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/paging"
)

// PageOfSummaries returns the figures of one contract's documents or of all, the newest first.
func (tx *Tx) PageOfSummaries(contract billing.ContractID, month billing.Month, page paging.Page) ([]billing.Summary, error) {
	filter := DocumentFilter{FirstMonth: month, LastMonth: month}
	order := `year DESC, serial DESC`
	if contract != "" {
		filter.Contracts = []billing.ContractID{contract}
	}
	if contract != "" || month != 0 { // or a planner walks back through every document to find the few
		order = `year + 0 DESC, serial DESC`
	}
	where, args := filter.clause()
	return list(tx, intoSummary, `SELECT `+summaryColumns+fromDocuments+where+`ORDER BY `+order+page.Clause(), args...)
}

// PageOfPayments returns one contract's payments or all, the last imported first.
func (tx *Tx) PageOfPayments(contract billing.ContractID, page paging.Page) ([]billing.Payment, error) {
	var c conditions
	c.add(true, notWithdrawn)
	c.add(contract != "", `id IN (SELECT payment FROM allocations WHERE contract = ?)`, contract)
	ids, err := list(tx, itself[billing.PaymentID], `SELECT id FROM payments`+c.where()+`ORDER BY id DESC`+page.Clause(), c.args...)
	if err != nil || len(ids) == 0 {
		return nil, err
	}
	payments, err := tx.Payments(PaymentFilter{IDs: ids})
	slices.SortFunc(payments, func(a, b billing.Payment) int { return int(b.ID - a.ID) })
	return payments, err
}

// PageOfImports returns the records of imports, the newest first.
func (tx *Tx) PageOfImports(page paging.Page) ([]journal.Import, error) {
	return list(tx, intoImport, `SELECT `+importColumns+` FROM imports ORDER BY id DESC`+page.Clause())
}

// PageOfActions returns one contract's audit record or all of it, the newest first.
func (tx *Tx) PageOfActions(contract billing.ContractID, page paging.Page) ([]Action, error) {
	var c conditions
	c.add(contract != "", `contract = ?`, contract)
	return list(tx, intoAction, selectActions+c.where()+`ORDER BY id DESC`+page.Clause(), c.args...)
}

// HoldGroup is the holds of one job and month that have one cause.
type HoldGroup struct {
	Job   string
	Month billing.Month
	Cause billing.Cause
	Count int
}

// HoldGroups counts the holds, by month.
func (tx *Tx) HoldGroups() ([]HoldGroup, error) {
	return list(tx, func(g *HoldGroup) row { return row{&g.Job, &g.Month, &g.Cause, &g.Count} },
		`SELECT job, month, cause, COUNT(*) FROM holds GROUP BY job, month, cause ORDER BY month, job, cause`)
}

// PageOfHolds returns a group's holds, by contract.
func (tx *Tx) PageOfHolds(g HoldGroup, page paging.Page) ([]Hold, error) {
	return list(tx, intoHold, selectHolds+` WHERE job = ? AND month = ? AND cause = ? ORDER BY contract`+page.Clause(), g.Job, g.Month, g.Cause)
}

// UnansweredActs returns the final invoices of a month whose acts nobody has signed or disputed, by contract.
func (tx *Tx) UnansweredActs(month billing.Month, page paging.Page) ([]billing.Number, error) {
	return list(tx, itself[billing.Number], `SELECT number FROM documents d WHERE kind = 'final' AND month = ?
		AND NOT EXISTS (SELECT 1 FROM act_events e WHERE e.number = d.number AND e.state IN ('signed', 'disputed'))
		AND NOT EXISTS (SELECT 1 FROM cancellations c WHERE c.number = d.number) ORDER BY contract`+page.Clause(), month)
}
