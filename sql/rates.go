package sql

import (
	"slices"

	"rakhunok/billing"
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
	current := map[billing.RateSlot]billing.Rate{}
	for _, rate := range stored {
		current[rate.Slot()] = rate
	}
	for _, rate := range rates {
		switch old, exists := current[rate.Slot()]; {
		case !exists:
			saved.New++
		case old.Days == rate.Days && old.Value.Equal(rate.Value):
			saved.Same++
			continue
		default:
			saved.Changed++
		}
		fresh = append(fresh, rate)
	}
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
	since := map[billing.ContractID]billing.Month{}
	for i, r := range fresh {
		rows[i] = row{len(stored) + i + 1, r.Name, r.Contract, r.Days.From, r.Days.To, r.Value, r.Origin}
		if first, ok := since[r.Contract]; r.Name != billing.NBURate && r.Name != billing.CPI && (!ok || r.Days.From.Month() < first) {
			since[r.Contract] = r.Days.From.Month()
		}
	}
	if err := tx.insert("rates", "id, name, contract, first_day, last_day, value, origin", rows); err != nil {
		return Saved{}, err
	}
	for contract, month := range since {
		if contract == "" {
			err = tx.reviewMonths(month, 0)
		} else {
			err = tx.reviewContracts([]billing.ContractID{contract}, month)
		}
		if err != nil {
			return Saved{}, err
		}
	}
	if billing.NewRates(stored).SanctionRates().RevisedBy(billing.NewRates(slices.Concat(stored, fresh)).SanctionRates()) {
		return saved, tx.exec(`UPDATE accruals SET resting = FALSE, through = ''`)
	}
	return saved, nil
}
