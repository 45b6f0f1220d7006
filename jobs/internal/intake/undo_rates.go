package intake

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/sql"
)

type rateSeries struct {
	name     billing.RateName
	contract billing.ContractID
}

// undoRates withdraws the import's rows. Later imports of the same rates left out what was stored already,
// so they are withdrawn too and then applied again as they were written.
func undoRates(u *undoing) error {
	stored, err := u.tx.NumberedRates()
	if err != nil {
		return err
	}
	var owners []billing.ContractID
	for _, part := range u.own() {
		for _, rate := range part.Rates {
			owners = append(owners, rate.Contract)
		}
	}
	if err := u.needContracts(slices.DeleteFunc(owners, func(id billing.ContractID) bool { return id == "" })); err != nil {
		return err
	}
	own, series := rowsOf(u.own(), stored), map[rateSeries]bool{}
	for _, row := range own {
		series[rateSeries{row.Name, row.Contract}] = true
	}
	isOther := func(rate billing.Rate) bool { return !series[rateSeries{rate.Name, rate.Contract}] }
	later := slices.DeleteFunc(rowsOf(u.later(), stored), func(row sql.NumberedRate) bool { return isOther(row.Rate) })
	before, err := u.tx.RateRows()
	if err != nil {
		return err
	}
	if err := u.tx.WithdrawRates(slices.Concat(own, later)); err != nil {
		return err
	}
	for _, part := range u.later() {
		if err := applyAgain(u.tx, part.Import, slices.DeleteFunc(part.Rates, isOther)); err != nil {
			return err
		}
	}
	u.takenBack += len(own)
	return tellOfRates(u, before)
}

func rowsOf(parts []journal.Part, stored []sql.NumberedRate) []sql.NumberedRate {
	added := map[int]bool{}
	for _, part := range parts {
		for _, id := range part.RateRows {
			added[id] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(stored), func(row sql.NumberedRate) bool { return !added[row.ID] })
}

func applyAgain(tx *sql.Tx, id journal.ID, written []billing.Rate) error {
	if len(written) == 0 {
		return nil
	}
	stored, err := tx.RateRows()
	if err != nil {
		return err
	}
	_, added, err := tx.ReviseRates(revision.RatesOfFile(written, stored))
	if err != nil {
		return err
	}
	return tx.AddImportParts(id, journal.Part{RateRows: added})
}

// tellOfRates tells the operator what has changed, and consumers too where it lies ahead.
func tellOfRates(u *undoing, before []billing.Rate) error {
	after, err := u.tx.RateRows()
	if err != nil {
		return err
	}
	changes := revision.RatesBetween(before, after)
	for _, change := range changes {
		u.replaced(change.Message())
	}
	if len(changes) == 0 {
		u.takenBack, u.kept = 0, u.takenBack
		return nil
	}
	contracts, err := u.tx.AllContracts()
	if err != nil {
		return err
	}
	return delivery.QueueChanges(u.env, u.tx, contracts, u.env.Today())
}
