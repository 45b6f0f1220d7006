package closing

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/frozen"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Prospect is what one run of the daemon will make of some contracts' month, if nothing more arrives.
type Prospect struct {
	Job         joblist.Job   `json:"job"`
	Month       billing.Month `json:"month"`
	Corrections bool          `json:"corrections,omitempty"` // of a settled month; Total is then their difference
	// At is zero where the job's schedule is off. AfterQuiet is set where it comes from issuing.quiet_seconds.
	At         time.Time `json:"at,omitzero"`
	AfterQuiet bool      `json:"after_quiet,omitempty"`
	// CatchesUp is set where the daemon has missed a run of the job, and so takes these up as soon as it starts.
	CatchesUp bool `json:"catches_up,omitempty"`
	Reviewed  bool `json:"reviewed,omitempty"` // the run only drafts them
	// These count contracts. The sums are of those that are Ready.
	Ready     int            `json:"ready"`
	ToApprove int            `json:"to_approve"`
	Held      int            `json:"held"`
	Unchecked int            `json:"unchecked,omitempty"` // too many to work out
	Volume    billing.Energy `json:"kwh"`
	Total     billing.Money  `json:"total"` // with VAT
	// TotalToApprove is Total for those ToApprove. Stopped has the first of those and of the Held.
	TotalToApprove billing.Money        `json:"total_to_approve,omitzero"`
	Stopped        frozen.List[Stopped] `json:"stopped,omitempty"`
}

// Stopped is a contract's month that a run would hold.
type Stopped struct {
	Contract billing.ContractID `json:"contract"`
	Month    billing.Month      `json:"month"`
	Total    *billing.Money     `json:"total,omitempty"` // nil where it cannot be worked out
	Reason   string             `json:"reason"`
	Said     message.Kept       `json:"said,omitempty"` // that as data
}

// mostStopped bounds each of the two kinds in a Prospect's Stopped.
const mostStopped = 20

// Scope is the contract-months that some inputs bear on.
type Scope struct {
	Contracts   []billing.ContractID // nil for all
	First, Last billing.Month        // a zero Last is an open end
	Jobs        []joblist.Job
}

// due is a Prospect whose contracts are not worked out yet.
type due struct {
	Prospect
	stage stage
	ids   []billing.ContractID

	toApprove, held []Stopped
}

// Prospects says what is pending within some scopes, and when the daemon takes it up. It works that out unless there are more contract-months than reach.
func (calc *Calculator) Prospects(tx *sql.Tx, scopes []Scope, reach Reach) ([]Prospect, error) {
	var all []due
	for _, scope := range scopes {
		some, err := calc.allDue(tx, scope)
		if err != nil {
			return nil, err
		}
		all = append(all, some...)
	}
	count := 0
	for _, d := range all {
		count += len(d.ids)
	}
	var prospects []Prospect
	for _, d := range all {
		if count > int(reach) {
			d.Unchecked = len(d.ids)
		} else if err := calc.on(max(calc.run.Day, billing.DateOf(cmp.Or(d.At, calc.run.At)))).eachCalculated(tx, d.stage, d.Month, d.ids, d.add); err != nil {
			return nil, err
		}
		d.Stopped = frozen.Of(append(d.toApprove, d.held...))
		if d.Ready+d.ToApprove+d.Held+d.Unchecked > 0 {
			prospects = append(prospects, d.Prospect)
		}
	}
	slices.SortStableFunc(prospects, func(a, b Prospect) int { return cmp.Or(a.At.Compare(b.At), cmp.Compare(a.Month, b.Month)) })
	return prospects, nil
}

func (calc *Calculator) allDue(tx *sql.Tx, scope Scope) (all []due, err error) {
	r, current := calc.run, calc.run.Day.Month()
	contracts, err := outlinesOf(tx, scope.Contracts)
	if err != nil {
		return nil, err
	}
	edition, err := tx.Edition()
	if err != nil {
		return nil, err
	}
	last := cmp.Or(scope.Last, current+1)
	for _, st := range []stage{settling(), planning()} {
		months := r.Months(scope.First, min(last, current))
		if st.job == joblist.Invoice {
			months = r.Months(max(scope.First, current), min(last, current+1))
		}
		if !slices.Contains(scope.Jobs, st.job) {
			continue
		}
		if months, err = unclosed(tx, months, edition); err != nil {
			return nil, err
		}
		for _, month := range months {
			some, err := calc.dueIn(tx, st, month, contracts)
			if err != nil {
				return nil, err
			}
			all = append(all, some...)
		}
	}
	return all, nil
}

func outlinesOf(tx *sql.Tx, ids []billing.ContractID) ([]billing.Contract, error) {
	if ids != nil && len(ids) <= work.BatchSize {
		return tx.Contracts(ids...)
	}
	all, err := tx.ContractOutlines()
	sorted := slices.Sorted(slices.Values(ids))
	return slices.DeleteFunc(all, func(c billing.Contract) bool {
		_, isNamed := slices.BinarySearch(sorted, c.ID)
		return ids != nil && !isNamed
	}), err
}

// dueIn groups a month's pending contracts by the run that will take them up.
func (calc *Calculator) dueIn(tx *sql.Tx, st stage, month billing.Month, contracts []billing.Contract) ([]due, error) {
	r := calc.run
	all, pendingErr := st.pending(r, tx, month, contracts)
	changed, changedErr := tx.ChangedHolds(st.job)
	last, lastErr := tx.LastRun(sql.RunFilter{Job: string(st.job), Triggers: work.DaemonsOwn, StartedBy: r.At})
	isBehind := work.IsBehind(r.Settings.Schedules[string(st.job)], last, r.At)
	var early []billing.ContractID
	var earlyErr error
	if st.job == joblist.Settle && r.Settings.EarlyFinals {
		early, earlyErr = endedIn(r, tx, month)
	}
	scheduled := map[billing.Date]time.Time{}
	groups, retriedAt := map[Prospect][]billing.ContractID{}, time.Time{}
	for _, p := range all {
		if p.day < r.Day || slices.Contains(early, p.contract) {
			p.day = r.Day
		}
		if _, known := scheduled[p.day]; !known {
			scheduled[p.day] = r.Settings.Schedules[string(st.job)].Next(latest(r.At, p.day.At(0, 0).Add(-time.Second)))
		}
		group := Prospect{Job: st.job, Month: month, Corrections: p.corrects, At: scheduled[p.day], Reviewed: slices.Contains(r.Settings.Issuing.Reviewed, st.job)}
		group.CatchesUp = isBehind && p.day == r.Day
		stirred, isHeld := changed[sql.ContractMonth{Contract: p.contract, Month: month}]
		if quiet := latest(r.At, stirred.Add(r.Settings.Issuing.Quiet)); isHeld && p.day == r.Day && quiet.Before(group.At) {
			group.At, group.AfterQuiet, retriedAt = time.Time{}, true, latest(retriedAt, quiet)
		}
		groups[group] = append(groups[group], p.contract)
	}
	var dues []due
	for _, group := range slices.SortedFunc(maps.Keys(groups), func(a, b Prospect) int { return groups[a][0].Compare(groups[b][0]) }) {
		d := due{Prospect: group, stage: st, ids: groups[group]}
		if d.AfterQuiet {
			d.At = retriedAt
		}
		dues = append(dues, d)
	}
	return dues, cmp.Or(pendingErr, changedErr, lastErr, earlyErr)
}

func latest(a, b time.Time) time.Time {
	if a.After(b) {
		return a
	}
	return b
}

func (d *due) add(outcomes []issuing.Outcome) error {
	for _, o := range outcomes {
		volume, total := d.sumOf(o.Docs)
		switch hold, isHold := errors.AsType[*billing.Hold](o.Err); {
		case isHold && hold.Cause == billing.NeedsApproval:
			d.ToApprove, d.TotalToApprove, d.toApprove = d.ToApprove+1, d.TotalToApprove.Add(total), d.withStopped(d.toApprove, o, total)
		case o.Err != nil:
			d.Held, d.held = d.Held+1, d.withStopped(d.held, o, total)
		case len(o.Docs) > 0:
			d.Ready, d.Volume, d.Total = d.Ready+1, d.Volume+volume, d.Total.Add(total)
		}
	}
	return nil
}

func (d *due) sumOf(docs []billing.Document) (volume billing.Energy, total billing.Money) {
	for _, doc := range docs {
		if d.Corrections {
			total = total.Add(doc.Charge)
		} else if !doc.BesideSale() {
			volume, total = volume+doc.Volume, total.Add(doc.Total)
		}
	}
	return volume, total
}

func (d *due) withStopped(listed []Stopped, o issuing.Outcome, total billing.Money) []Stopped {
	if len(listed) == mostStopped {
		return listed
	}
	stopped := Stopped{Contract: o.Contract, Month: d.Month, Reason: o.Err.Error(), Said: message.Keep(message.Of(o.Err))}
	if len(o.Docs) > 0 {
		stopped.Total = &total
	}
	return append(listed, stopped)
}
