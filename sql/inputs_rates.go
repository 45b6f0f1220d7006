package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/revision"
)

const (
	rateColumns   = `name, contract, first_day, last_day, value, origin`
	rateStands    = `id NOT IN (SELECT id FROM withdrawn_rates)`
	standingRates = ` FROM rates WHERE ` + rateStands + ` ORDER BY id`
)

func intoRate(r *billing.Rate) row {
	return row{&r.Name, &r.Contract, &r.Days.From, &r.Days.To, &r.Value, &r.Origin}
}

// RateRows returns every row of every rate, oldest first, with those that later ones replaced.
func (tx InputsTx) RateRows() ([]billing.Rate, error) {
	return list(tx.conn, intoRate, `SELECT `+rateColumns+standingRates)
}

// SanctionRates returns the NBU rate and the price indices.
func (tx InputsTx) SanctionRates() (billing.SanctionRates, error) {
	rows, err := list(tx.conn, intoRate, `SELECT `+rateColumns+` FROM rates WHERE name IN (?) AND `+rateStands+` ORDER BY id`, []billing.RateName{billing.NBURate, billing.CPI})
	return billing.NewRates(rows).SanctionRates(), err
}

// NumberedRate is a row with its number, which no other row ever has.
type NumberedRate struct {
	billing.Rate
	ID int
}

// NumberedRates is RateRows with their numbers.
func (tx InputsTx) NumberedRates() ([]NumberedRate, error) {
	return list(tx.conn, func(r *NumberedRate) row { return append(intoRate(&r.Rate), &r.ID) }, `SELECT `+rateColumns+`, id`+standingRates)
}

// WithdrawRates makes rows count no more. What was worked out on them is looked at again.
func (tx InputsTx) WithdrawRates(withdrawn []NumberedRate) error {
	rows, since := make([]row, len(withdrawn)), monthsByContract{}
	bearsOnSanctions := false
	for i, rate := range withdrawn {
		rows[i] = row{rate.ID}
		if isSanctionRate(rate.Rate) {
			bearsOnSanctions = true
		} else {
			since.note(rate.Contract, rate.Days.From)
		}
	}
	if err := cmp.Or(tx.insert("withdrawn_rates", "id", rows), since.each(tx.pricingChanged)); err != nil || !bearsOnSanctions {
		return err
	}
	return tx.voidAccruals()
}

func isSanctionRate(r billing.Rate) bool { return r.Name == billing.NBURate || r.Name == billing.CPI }

func (tx InputsTx) voidAccruals() error {
	return cmp.Or(tx.exec(`UPDATE accruals SET resting = FALSE, through = ''`), tx.moneyChanged(everyone(0, 0)))
}

// Rates returns the rates in force.
func (tx InputsTx) Rates() (billing.Rates, error) {
	rows, err := tx.RateRows()
	return billing.NewRates(rows), err
}

// NewestRate returns a number that grows whenever a rate is added or withdrawn.
func (tx InputsTx) NewestRate() (int, error) {
	return scalar[int](tx.conn, `SELECT `+nextIDOf("rates")+` + (SELECT COUNT(*) FROM withdrawn_rates)`)
}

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
func (tx InputsTx) SaveRates(rates []billing.Rate) (Saved, error) {
	saved, _, err := tx.ReviseRates(rates)
	return saved, err
}

// ReviseRates is SaveRates, and returns the numbers of the rows that it added.
func (tx InputsTx) ReviseRates(rates []billing.Rate) (saved Saved, added []int, err error) {
	stored, storedErr := tx.RateRows()
	id, idErr := tx.nextID("rates")
	if err := cmp.Or(storedErr, idErr); err != nil {
		return Saved{}, nil, err
	}
	fresh, saved := FreshRates(rates, stored)
	rows := make([]row, len(fresh))
	for i, r := range fresh {
		rows[i] = row{id + i, r.Name, r.Contract, r.Days.From, r.Days.To, r.Value, r.Origin}
		added = append(added, id+i)
	}
	if err := tx.insert("rates", "id, "+rateColumns, rows); err != nil {
		return Saved{}, nil, err
	}
	if err := cmp.Or(tx.reviewRates(fresh, stored), tx.stirForRates(fresh)); err != nil {
		return Saved{}, nil, err
	}
	if billing.NewRates(stored).SanctionRates().RevisedBy(billing.NewRates(slices.Concat(stored, fresh)).SanctionRates()) {
		return saved, added, tx.voidAccruals()
	}
	return saved, added, nil
}

// reviewRates has settled months looked at again from the first day whose value fresh rows change.
func (tx InputsTx) reviewRates(fresh, stored []billing.Rate) error {
	priced := slices.DeleteFunc(slices.Clone(fresh), isSanctionRate)
	since := monthsByContract{}
	for _, change := range revision.RateChanges(priced, stored) {
		since.note(change.Contract, change.Days.From)
	}
	for _, rate := range priced {
		if rate.Name == billing.DAMAverage { // it outranks the average of stored hours even when it repeats a published one
			since.note(rate.Contract, rate.Days.From)
		}
	}
	return since.each(tx.pricingChanged)
}

// stirForRates takes in the rows that change no value: a hold may wait for just such a word.
func (tx InputsTx) stirForRates(fresh []billing.Rate) error {
	if slices.ContainsFunc(fresh, isSanctionRate) {
		if err := tx.holds().stir(everyone(0, 0), joblist.Penalties); err != nil {
			return err
		}
	}
	since := monthsByContract{}
	for _, rate := range slices.DeleteFunc(slices.Clone(fresh), isSanctionRate) {
		since.note(rate.Contract, rate.Days.From)
	}
	return since.each(func(r reach) error { return tx.holds().stir(r, joblist.Invoice, joblist.Settle) })
}

// monthsByContract keeps each contract's first changed month. "" stands for all contracts.
type monthsByContract map[billing.ContractID]billing.Month

func (since monthsByContract) note(contract billing.ContractID, day billing.Date) {
	since[contract] = min(cmp.Or(since[contract], day.Month()), day.Month())
}

func (since monthsByContract) each(do func(reach) error) error {
	for contract, month := range since {
		r := everyone(month, 0)
		if contract != "" {
			r = ofContracts([]billing.ContractID{contract}, month)
		}
		if err := do(r); err != nil {
			return err
		}
	}
	return nil
}
