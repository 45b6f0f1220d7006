package closing

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Outlook is what a job would make of a month on its day, if nothing more arrived.
type Outlook struct {
	Job       joblist.Job   `json:"job"`
	Date      billing.Date  `json:"date"`
	Month     billing.Month `json:"month"`
	Contracts int           `json:"contracts"`
	Holds     []work.Hold   `json:"holds"`
	// Unchecked counts the pending contracts that were not worked out, and are in neither of the two above.
	Unchecked int `json:"unchecked,omitempty"`
}

// Closes is how far each past month is closed, and what the jobs would make of all that is pending and not held yet.
type Closes struct {
	Months []MonthStatus // last month, and any earlier one that is not closed
	Ahead  []Outlook
}

// Reach is about how many pending contract-months a look ahead works out.
type Reach int

// Working everything out takes as long as billing it, so a person who waits gets a sample.
const (
	NoOutlook  Reach = 0
	Sample     Reach = 3000
	Everything Reach = 1 << 40
)

// lookout is the state of one look ahead.
type lookout struct {
	*Calculator
	tx        *sql.Tx
	contracts []billing.Contract
	eachMonth int // how many contracts of a month are worked out
	ahead     []Outlook
}

// LookAhead works out what is pending as its job would, and writes nothing. contracts are in order of number.
func (calc *Calculator) LookAhead(tx *sql.Tx, contracts []billing.Contract, reach Reach) (Closes, error) {
	const monthsAhead = 2
	months, err := CountMonths(calc.run, tx, contracts)
	if err != nil {
		return Closes{}, err
	}
	l := &lookout{Calculator: calc, tx: tx, contracts: contracts, eachMonth: int(reach) / (len(months) + monthsAhead)}
	first, current := calc.run.Settings.FirstMonth, calc.run.Day.Month()
	edition, err := tx.Edition()
	if err != nil {
		return Closes{}, err
	}
	open, err := unclosed(tx, calc.run.Months(first, current-1), edition)
	due, later := map[billing.Month]int{}, map[billing.Month]int{}
	for i := 0; err == nil && i < len(open); i++ {
		due[open[i]], later[open[i]], err = l.look(settling(), open[i])
	}
	for i, m := range months {
		months[i].Due = due[m.Month]
	}
	if reach == NoOutlook {
		return Closes{Months: months}, err
	}
	for month := max(current, first); err == nil && month <= current+1; month++ {
		_, _, err = l.look(planning(), month)
	}
	if err == nil && later[current-1] == 0 && current >= first {
		_, _, err = l.look(settling(), current)
	}
	slices.SortStableFunc(l.ahead, func(a, b Outlook) int { return int(a.Date - b.Date) })
	return Closes{months, l.ahead}, err
}

// look adds a month's outlooks, and counts its contracts that are not held: those due by today, and those due later.
func (l *lookout) look(st stage, month billing.Month) (due, later int, err error) {
	all, err := st.pending(l.run, l.tx, month, l.contracts)
	if err != nil {
		return 0, 0, err
	}
	held, err := l.tx.Held(string(st.job), month)
	if err != nil {
		return 0, 0, err
	}
	byDay := map[billing.Date][]billing.ContractID{}
	for _, p := range all {
		if day := max(p.day, l.run.Day); !held[p.contract] {
			byDay[day] = append(byDay[day], p.contract)
			later++
		}
	}
	due = len(byDay[l.run.Day])
	for _, day := range slices.Sorted(maps.Keys(byDay)) {
		if err := l.addOutlook(st, month, day, byDay[day], later); err != nil {
			return 0, 0, err
		}
	}
	return due, later - due, nil
}

// addOutlook works out one day's contracts, or that day's share of a sample of the month's.
func (l *lookout) addOutlook(st stage, month billing.Month, day billing.Date, ids []billing.ContractID, inMonth int) error {
	if l.eachMonth == 0 {
		return nil
	}
	chosen := ids
	if inMonth > l.eachMonth {
		var err error
		if chosen, err = l.sample(st, month, ids, 1+l.eachMonth*len(ids)/inMonth); err != nil {
			return err
		}
	}
	outlook, err := l.preview(l.tx, st, month, day, chosen)
	outlook.Unchecked = len(ids) - len(chosen)
	if outlook.Contracts+outlook.Unchecked > 0 {
		l.ahead = append(l.ahead, outlook)
	}
	return err
}

// needsSupplierVolume knows the contracts that cannot be worked out without reading all the others' meter data.
func (l *lookout) needsSupplierVolume(id billing.ContractID, month billing.Month) bool {
	i, _ := slices.BinarySearchFunc(l.contracts, id, func(c billing.Contract, id billing.ContractID) int { return c.ID.Compare(id) })
	offer := l.run.Offers[l.contracts[i].TermsIn(month).Offer]
	return offer != nil && offer.NeedsSupplierVolume()
}

// sample takes first the contracts that lack the job's main input, as the likeliest to be held, and then others at even steps.
func (l *lookout) sample(st stage, month billing.Month, ids []billing.ContractID, size int) ([]billing.ContractID, error) {
	chosen := map[billing.ContractID]bool{}
	isOld := month < l.run.Day.Month()-1 // there may be many such months, so nothing reads the whole portfolio for each
	for batch := range slices.Chunk(ids, work.BatchSize) {
		if isOld || 2*len(chosen) >= size {
			break
		}
		lacking, err := st.lacking(l.tx, month, batch)
		if err != nil {
			return nil, err
		}
		for _, id := range lacking[:min(len(lacking), size-len(chosen))] {
			chosen[id] = true
		}
	}
	rest := size - len(chosen)
	for i := range rest {
		chosen[ids[i*len(ids)/rest]] = true
	}
	if isOld {
		maps.DeleteFunc(chosen, func(id billing.ContractID, _ bool) bool { return l.needsSupplierVolume(id, month) })
	}
	return slices.SortedFunc(maps.Keys(chosen), billing.ContractID.Compare), nil
}

// preview calculates as the job would on a day, and writes nothing.
func (calc *Calculator) preview(tx *sql.Tx, st stage, month billing.Month, day billing.Date, ids []billing.ContractID) (Outlook, error) {
	outlook := Outlook{Job: st.job, Date: day, Month: month}
	var holds []sql.Hold
	err := calc.on(day).eachCalculated(tx, st, month, ids, func(outcomes []issuing.Outcome) error {
		for _, o := range outcomes {
			if o.Err != nil {
				holds = append(holds, o.Hold(st.job, month, day))
			}
			if o.Err != nil || len(o.Docs) > 0 {
				outlook.Contracts++
			}
		}
		return nil
	})
	outlook.Holds = work.WithCures(holds)
	return outlook, err
}
