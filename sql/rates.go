package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/revision"
)

// RateRows returns every row of every rate, oldest first, with those that later ones replaced.
func (tx *Tx) RateRows() ([]billing.Rate, error) {
	return list(tx, func(r *billing.Rate) row {
		return row{&r.Name, &r.Contract, &r.Days.From, &r.Days.To, &r.Value, &r.Origin}
	},
		`SELECT name, contract, first_day, last_day, value, origin FROM rates ORDER BY id`)
}

// Rates returns the rates in force.
func (tx *Tx) Rates() (billing.Rates, error) {
	rows, err := tx.RateRows()
	return billing.NewRates(rows), err
}

// NewestRate returns a number that grows whenever a rate is added.
func (tx *Tx) NewestRate() (int, error) { return tx.nextID("rates") }

// FreshRates returns those of rates that SaveRates would add.
func FreshRates(rates, stored []billing.Rate) (fresh []billing.Rate, saved Saved) {
	taken := map[billing.RateSlot]bool{}
	for _, rate := range stored {
		taken[rate.Slot()] = true
	}
	fresh = revision.FreshRates(rates, stored)
	for _, rate := range fresh {
		if taken[rate.Slot()] || rate.Origin == billing.Withdrawn {
			saved.Changed++
		} else {
			saved.New++
		}
	}
	saved.Same = len(rates) - len(fresh)
	return fresh, saved
}

// SaveRates adds the rates that differ from what is stored. What was worked out on the old ones is looked at again.
func (tx *Tx) SaveRates(rates []billing.Rate) (Saved, error) {
	stored, err := tx.RateRows()
	if err != nil {
		return Saved{}, err
	}
	fresh, saved := FreshRates(rates, stored)
	rows := make([]row, len(fresh))
	for i, r := range fresh {
		rows[i] = row{len(stored) + i + 1, r.Name, r.Contract, r.Days.From, r.Days.To, r.Value, r.Origin}
	}
	if err := tx.insert("rates", "id, name, contract, first_day, last_day, value, origin", rows); err != nil {
		return Saved{}, err
	}
	if err := tx.reviewRates(fresh, stored); err != nil {
		return Saved{}, err
	}
	if billing.NewRates(stored).SanctionRates().RevisedBy(billing.NewRates(slices.Concat(stored, fresh)).SanctionRates()) {
		return saved, tx.exec(`UPDATE accruals SET resting = FALSE, through = ''`)
	}
	return saved, nil
}

// reviewRates has settled months looked at again from the first day whose value fresh rows change.
func (tx *Tx) reviewRates(fresh, stored []billing.Rate) error {
	priced := slices.DeleteFunc(slices.Clone(fresh), func(r billing.Rate) bool { return r.Name == billing.NBURate || r.Name == billing.CPI })
	since := map[billing.ContractID]billing.Month{}
	note := func(contract billing.ContractID, day billing.Date) {
		since[contract] = min(cmp.Or(since[contract], day.Month()), day.Month())
	}
	for _, change := range revision.RateChanges(priced, stored) {
		note(change.Contract, change.Days.From)
	}
	for _, rate := range priced {
		if rate.Name == billing.DAMAverage { // it outranks the average of stored hours even when it repeats a published one
			note(rate.Contract, rate.Days.From)
		}
	}
	for contract, month := range since {
		var err error
		if contract == "" {
			err = tx.reviewMonths(month, 0)
		} else {
			err = tx.reviewContracts([]billing.ContractID{contract}, month)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
