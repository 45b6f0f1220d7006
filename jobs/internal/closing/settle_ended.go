package closing

import (
	"context"
	"errors"

	"rakhunok/billing"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// settleEnded settles the contracts that ended in mid-month without waiting for their offer's day.
// Until that day no data is late, so only a figure that needs approval is held.
func (calc *Calculator) settleEnded(ctx context.Context) error {
	r, early := calc.run, settling()
	early.isQuiet = func(o issuing.Outcome) bool {
		hold, isHold := errors.AsType[*billing.Hold](o.Err)
		return isHold && hold.Cause != billing.NeedsApproval
	}
	for _, month := range r.Months(r.Day.Month()-1, r.Day.Month()) {
		ids, err := work.Read(ctx, r.Store, func(tx *sql.Tx) ([]billing.ContractID, error) { return endedIn(r, tx, month) })
		if err != nil {
			return err
		}
		err = r.InTransactions(ctx, ids, work.CommittedAtOnce, func(tx *sql.Tx, ids []billing.ContractID) (work.BatchResult, error) {
			return calc.billSome(tx, early, month, ids)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// endedIn leaves out offers that use the supplier's volume: an early document would freeze it before the other meters are in.
func endedIn(r *work.Run, tx *sql.Tx, month billing.Month) ([]billing.ContractID, error) {
	contracts, err := chosenOutlines(tx, r.Contract)
	if err != nil {
		return nil, err
	}
	standings, err := tx.Standings(month)
	midMonth := billing.Period{From: month.First(), To: min(month.Last(), r.Day) - 1}
	var ids []billing.ContractID
	for _, contract := range contracts {
		if !midMonth.Contains(contract.Supplied().To) || standings[contract.ID].Final {
			continue
		}
		if offer := r.Offers[contract.TermsIn(month).Offer]; offer != nil && !offer.NeedsSupplierVolume() && r.Day < offer.SettledOn(month, r.Settings.Calendar) {
			ids = append(ids, contract.ID)
		}
	}
	return ids, err
}
