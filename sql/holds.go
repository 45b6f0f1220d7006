package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
)

// Hold is a contract-month that a job could not finish.
type Hold struct {
	Job      string             `json:"job"`
	Contract billing.ContractID `json:"contract"`
	Month    billing.Month      `json:"month"`
	Cause    billing.Cause      `json:"cause"`
	Reason   string             `json:"reason"`
	Figure   string             `json:"-"`
	Since    billing.Date       `json:"since"`
}

const selectHolds = `SELECT job, contract, month, cause, reason, figure, since FROM holds`

func intoHold(h *Hold) row {
	return row{&h.Job, &h.Contract, &h.Month, &h.Cause, &h.Reason, &h.Figure, &h.Since}
}

// Holds returns all holds, by month and contract.
func (tx *Tx) Holds() ([]Hold, error) { return inOrder(list(tx, intoHold, selectHolds)) }

// HoldsOn returns the holds of some jobs on one contract, or for "" on all; of one month, or for 0 of all.
func (tx *Tx) HoldsOn(jobs []string, contract billing.ContractID, month billing.Month) ([]Hold, error) {
	var c conditions
	c.add(true, `job IN (?)`, jobs)
	c.add(month != 0, `month = ?`, month)
	c.add(contract != "", `contract = ?`, contract)
	return inOrder(list(tx, intoHold, selectHolds+c.where(), c.args...))
}

// Held returns the contracts whose month a job holds.
func (tx *Tx) Held(job string, month billing.Month) (map[billing.ContractID]bool, error) {
	held := map[billing.ContractID]bool{}
	return held, each(tx, itself[billing.ContractID], func(id billing.ContractID) { held[id] = true }, `SELECT contract FROM holds WHERE job = ? AND month = ?`, job, month)
}

func inOrder(holds []Hold, err error) ([]Hold, error) {
	slices.SortFunc(holds, func(a, b Hold) int {
		return cmp.Or(cmp.Compare(a.Month, b.Month), a.Contract.Compare(b.Contract), cmp.Compare(a.Job, b.Job))
	})
	return holds, err
}

// SaveHolds records holds. One that was there already keeps its Since.
func (tx *Tx) SaveHolds(holds []Hold) error {
	rows := make([]row, len(holds))
	for i, h := range holds {
		rows[i] = row{h.Job, h.Month, h.Contract, h.Cause, h.Reason, h.Figure, h.Since}
	}
	return tx.execEach(`INSERT INTO holds (job, month, contract, cause, reason, figure, since) VALUES (?, ?, ?, ?, ?, ?, ?)
		ON CONFLICT (job, month, contract) DO UPDATE SET cause = excluded.cause, reason = excluded.reason, figure = excluded.figure`, rows)
}

// ReplaceHolds makes these a job's only holds on the contracts.
func (tx *Tx) ReplaceHolds(job string, ids []billing.ContractID, holds []Hold) error {
	stored, err := listFor(tx, func(h *ContractMonth) row { return row{&h.Contract, &h.Month} }, `SELECT contract, month FROM holds WHERE contract IN (?) AND job = ?`, ids, job)
	for _, old := range stored {
		if err == nil && !slices.ContainsFunc(holds, func(h Hold) bool { return old == ContractMonth{h.Contract, h.Month} }) {
			err = tx.Release(job, old.Month, []billing.ContractID{old.Contract})
		}
	}
	if err != nil {
		return err
	}
	return tx.SaveHolds(holds)
}

// Release removes a job's holds on the contracts' month.
func (tx *Tx) Release(job string, month billing.Month, ids []billing.ContractID) error {
	return execFor(tx, `DELETE FROM holds WHERE job = ? AND month = ? AND contract IN (?)`, ids, job, month)
}

// Approve lets a hold's figure through.
func (tx *Tx) Approve(hold Hold) error {
	return tx.exec(`INSERT INTO approvals (month, contract, figure) VALUES (?, ?, ?) ON CONFLICT DO NOTHING`, hold.Month, hold.Contract, hold.Figure)
}

// Approvals returns the figures approved for the contracts' month and not yet used.
func (tx *Tx) Approvals(month billing.Month, ids []billing.ContractID) (map[billing.ContractID][]string, error) {
	holds, err := listFor(tx, func(h *Hold) row { return row{&h.Contract, &h.Figure} },
		`SELECT contract, figure FROM approvals WHERE contract IN (?) AND month = ?`, ids, month)
	figures := map[billing.ContractID][]string{}
	for _, h := range holds {
		figures[h.Contract] = append(figures[h.Contract], h.Figure)
	}
	return figures, err
}

// SpendApprovals removes the approvals of the contracts' month, so that each serves once.
func (tx *Tx) SpendApprovals(month billing.Month, ids []billing.ContractID) error {
	return execFor(tx, `DELETE FROM approvals WHERE month = ? AND contract IN (?)`, ids, month)
}
