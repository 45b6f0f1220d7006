package intake

import (
	"context"

	"rakhunok/billing"
	"rakhunok/fetch/forecasts"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// BlankForecast returns the workbook in which a consumer declares a month, filled with the forecast that stands.
func BlankForecast(ctx context.Context, env *work.Env, id billing.ContractID, month billing.Month) ([]byte, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]byte, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return nil, err
		}
		if !contract.Supplied().Overlaps(month.Days()) {
			return nil, work.WrongCallf("contract %s runs %s, which leaves out %s", contract.ID, contract.Supplied(), month)
		}
		standing, err := StandingForecast(env, tx, contract, month)
		if err != nil {
			return nil, err
		}
		return forecasts.Filled(contract, month, standing)
	})
}

// StandingForecast returns a month's hours as amended, or as carried over from an earlier month, on the contract's own days.
// It is nil where the contract's offer is gone.
func StandingForecast(env *work.Env, tx *sql.Tx, contract billing.Contract, month billing.Month) (billing.Hours, error) {
	offers, err := env.LoadOffers()
	offer := offers[contract.TermsIn(month).Offer]
	if offer == nil {
		return nil, err
	}
	filings, err := tx.Filings(month, []billing.ContractID{contract.ID}, env.Today())
	_, amended, _ := offer.Forecast(filings[contract.ID], month)
	own := billing.NewHours(month)
	days := contract.Supplied().Intersect(month.Days())
	for day := days.From; day <= days.To; day++ {
		from, _ := amended.Day(day)
		to, _ := own.Day(day)
		copy(to, from)
	}
	return own, err
}
