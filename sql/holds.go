package sql

import (
	"cmp"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/frozen"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/text/message"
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
	// OnAllMeters is set where its price uses the supplier's volume.
	OnAllMeters bool  `json:"-"`
	Draft       Draft `json:"-"`
	// Remedies are what a person can do about it, and Said is the Reason as data.
	Remedies frozen.List[billing.Remedy] `json:"remedies,omitempty"`
	Said     message.Kept                `json:"-"`
}

// Because returns the hold with the cause, reason, figure and remedies that billing has found.
func (h Hold) Because(found *billing.Hold) Hold {
	h.Cause, h.Figure, h.Remedies = found.Cause, found.Figure, frozen.Of(found.Remedies())
	h.Reason, h.Said = found.Reason, message.Keep(found.Message())
	return h
}

// TellReason returns the Reason as data.
func (h Hold) TellReason() message.Text { return h.Said.Of(h.Reason) }

// Draft is what a hold's documents would add to their month. It is zero where they cannot be worked out.
type Draft struct {
	Volume billing.Energy `json:"kwh"`
	Total  billing.Money  `json:"total"`
	// Corrects is set where those figures take the place of the month's earlier ones.
	Corrects bool `json:"corrects,omitempty"`
	// Figure is what a review's approval must name.
	Figure string `json:"figure"`
}

// ReviewFigure starts the figure of a Draft.
const ReviewFigure = "review "

const selectHolds = `SELECT job, contract, month, cause, reason, figure, since, on_all_meters, draft, remedies, said FROM holds`

func intoHold(h *Hold) row {
	return row{&h.Job, &h.Contract, &h.Month, &h.Cause, &h.Reason, &h.Figure, &h.Since, &h.OnAllMeters, asJSON{&h.Draft}, &h.Remedies, &h.Said}
}

// Holds returns all holds, by month and contract.
func (tx HoldsTx) Holds() ([]Hold, error) { return inOrder(list(tx.conn, intoHold, selectHolds)) }

// HoldsOn returns the holds of some jobs on one contract, or for "" on all; of one month, or for 0 of all.
func (tx HoldsTx) HoldsOn(jobs []string, contract billing.ContractID, month billing.Month) ([]Hold, error) {
	var c conditions
	c.add(true, `job IN (?)`, jobs)
	c.add(month != 0, `month = ?`, month)
	c.add(contract != "", `contract = ?`, contract)
	return inOrder(list(tx.conn, intoHold, selectHolds+c.where(), c.args...))
}

// Held returns the contracts whose month a job holds.
func (tx HoldsTx) Held(job string, month billing.Month) (map[billing.ContractID]bool, error) {
	held := map[billing.ContractID]bool{}
	return held, each(tx.conn, itself[billing.ContractID], func(id billing.ContractID) { held[id] = true }, `SELECT contract FROM holds WHERE job = ? AND month = ?`, job, month)
}

func inOrder(holds []Hold, err error) ([]Hold, error) {
	slices.SortFunc(holds, func(a, b Hold) int {
		return cmp.Or(cmp.Compare(a.Month, b.Month), a.Contract.Compare(b.Contract), cmp.Compare(a.Job, b.Job))
	})
	return holds, err
}

// SaveHolds records holds as found on the inputs of this moment. One that was there already keeps its earlier Since.
func (tx HoldsTx) SaveHolds(holds []Hold) error {
	rows, today := make([]row, len(holds)), tx.today()
	for i, h := range holds {
		rows[i] = row{h.Job, h.Month, h.Contract, h.Cause, h.Reason, h.Figure, h.Since, h.OnAllMeters, jsonIf(h.Draft.Figure != "", h.Draft), h.Remedies, h.Said, today}
	}
	return tx.execEach(`INSERT INTO holds (job, month, contract, cause, reason, figure, since, on_all_meters, draft, remedies, said) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
		ON CONFLICT (job, month, contract) DO UPDATE SET cause = excluded.cause, reason = excluded.reason, figure = excluded.figure, changed = '',
		on_all_meters = excluded.on_all_meters, draft = excluded.draft, remedies = excluded.remedies, said = excluded.said,
		 since = CASE WHEN holds.since > ? THEN excluded.since ELSE holds.since END`, rows)
}

// stir notes that the inputs of some jobs' holds have just changed.
func (tx HoldsTx) stir(r reach, jobs ...joblist.Job) error {
	return tx.execWithin(r, `UPDATE holds SET changed = ? WHERE job || '' IN (?)`, `contract`, ``, tx.now(), jobs)
}

// ChangedHolds returns when the inputs of a job's holds last changed, for those that no run has seen since.
func (tx HoldsTx) ChangedHolds(job joblist.Job) (map[ContractMonth]time.Time, error) {
	type changed struct {
		ContractMonth
		at time.Time
	}
	moments := map[ContractMonth]time.Time{}
	return moments, each(tx.conn, func(c *changed) row { return row{&c.Contract, &c.Month, &c.at} }, func(c changed) { moments[c.ContractMonth] = c.at },
		`SELECT contract, month, changed FROM holds WHERE job = ? AND changed <> ''`, job)
}

// MarkChangesSeen records that a job has dealt with the changes of its holds' inputs through a moment.
func (tx HoldsTx) MarkChangesSeen(job joblist.Job, through time.Time) error {
	return tx.exec(`UPDATE holds SET changed = '' WHERE job = ? AND changed <> '' AND changed <= ?`, job, through)
}

// ReplaceHolds makes these a job's only holds on the contracts.
func (tx HoldsTx) ReplaceHolds(job string, ids []billing.ContractID, holds []Hold) error {
	stored, err := listFor(tx.conn, func(h *ContractMonth) row { return row{&h.Contract, &h.Month} }, `SELECT contract, month FROM holds WHERE contract IN (?) AND job = ?`, ids, job)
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
func (tx HoldsTx) Release(job string, month billing.Month, ids []billing.ContractID) error {
	return execFor(tx.conn, `DELETE FROM holds WHERE job = ? AND month = ? AND contract IN (?)`, ids, job, month)
}

// Approve lets a hold's figure through. Whoever approves it has seen its documents, so they need no review.
func (tx HoldsTx) Approve(hold Hold) error {
	rows := []row{{hold.Month, hold.Contract, hold.Figure}}
	if hold.Draft.Figure != "" {
		rows = append(rows, row{hold.Month, hold.Contract, hold.Draft.Figure})
	}
	return cmp.Or(
		tx.execEach(`INSERT INTO approvals (month, contract, figure) VALUES (?, ?, ?) ON CONFLICT DO NOTHING`, rows),
		tx.exec(`UPDATE holds SET changed = ? WHERE contract = ? AND month = ? AND job = ?`, tx.now(), hold.Contract, hold.Month, hold.Job),
	)
}

// Approvals returns the figures approved for the contracts' month and not yet used.
func (tx HoldsTx) Approvals(month billing.Month, ids []billing.ContractID) (map[billing.ContractID][]string, error) {
	holds, err := listFor(tx.conn, func(h *Hold) row { return row{&h.Contract, &h.Figure} },
		`SELECT contract, figure FROM approvals WHERE contract IN (?) AND month = ?`, ids, month)
	figures := map[billing.ContractID][]string{}
	for _, h := range holds {
		figures[h.Contract] = append(figures[h.Contract], h.Figure)
	}
	return figures, err
}

// HoldsOf is Holds for some contracts.
func (tx HoldsTx) HoldsOf(ids []billing.ContractID) ([]Hold, error) {
	return inOrder(listFor(tx.conn, intoHold, selectHolds+` WHERE contract IN (?)`, ids))
}

// SpendApprovals removes the approvals of the contracts' month, so that each serves once. It leaves those of reviews,
// and those of a gap between readings, which is the same gap whenever the month is looked at again.
func (tx HoldsTx) SpendApprovals(month billing.Month, ids []billing.ContractID) error {
	return execFor(tx.conn, `DELETE FROM approvals WHERE month = ? AND figure NOT LIKE ? AND figure NOT LIKE 'reading %' AND contract IN (?)`, ids, month, ReviewFigure+"%")
}

// SpendReviews is SpendApprovals for those of one job's review.
func (tx HoldsTx) SpendReviews(job joblist.Job, month billing.Month, ids []billing.ContractID) error {
	return execFor(tx.conn, `DELETE FROM approvals WHERE month = ? AND figure LIKE ? AND contract IN (?)`, ids, month, ReviewFigure+string(job)+"%")
}

// HoldGroup is the holds of one job and month that have one cause.
type HoldGroup struct {
	Job   string
	Month billing.Month
	Cause billing.Cause
	Count int
}

// HoldGroups counts the holds, by month.
func (tx HoldsTx) HoldGroups() ([]HoldGroup, error) {
	return list(tx.conn, func(g *HoldGroup) row { return row{&g.Job, &g.Month, &g.Cause, &g.Count} },
		`SELECT job, month, cause, COUNT(*) FROM holds GROUP BY job, month, cause ORDER BY month, job, cause`)
}

// PageOfHolds returns a group's holds, by contract.
func (tx HoldsTx) PageOfHolds(g HoldGroup, page paging.Page) ([]Hold, error) {
	return list(tx.conn, intoHold, selectHolds+` WHERE job = ? AND month = ? AND cause = ? ORDER BY contract`+page.Clause(), g.Job, g.Month, g.Cause)
}

// SettingsAre records the state of the settings and offers. Another state than the last may cure any hold.
func (tx HoldsTx) SettingsAre(state string) error {
	const mark = "settings"
	last, err := tx.upkeep().Mark(mark)
	if err != nil || last == digestOf(state) {
		return err
	}
	return cmp.Or(tx.upkeep().SetMark(mark, digestOf(state)), tx.exec(`UPDATE holds SET changed = ?`, tx.now()))
}
