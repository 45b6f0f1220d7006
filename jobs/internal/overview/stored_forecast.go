package overview

import (
	"cmp"
	"context"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// ForecastVersion is one file's forecast for a month.
type ForecastVersion struct {
	Version    int            `json:"version"`
	ReceivedAt time.Time      `json:"received_at"`
	OnTime     bool           `json:"on_time"`
	Withdrawn  bool           `json:"withdrawn"`
	Volume     billing.Energy `json:"kwh"`
	Origin
}

// Forecast is a contract's forecast for a month: as declared, which planned invoices use, and as amended, which settling does.
type Forecast struct {
	Contract billing.ContractID `json:"contract"`
	Month    billing.Month      `json:"month"`
	// CarriedFrom is the earlier month whose declaration stands in for a missing one.
	CarriedFrom billing.Month     `json:"carried_from,omitzero"`
	Versions    []ForecastVersion `json:"versions"`
	Declared    []DayOfEnergy     `json:"declared"`
	Amended     []DayOfEnergy     `json:"amended"`
}

// ForecastOf returns what a contract's forecast for a month is now.
func ForecastOf(ctx context.Context, env *work.Env, id billing.ContractID, month billing.Month) (Forecast, error) {
	offers, err := env.LoadOffers()
	if err != nil {
		return Forecast{}, err
	}
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Forecast, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return Forecast{}, err
		}
		ids := []billing.ContractID{contract.ID}
		offer, offerErr := offers.Find(contract.TermsIn(month).Offer)
		filings, filingsErr := tx.Filings(month, ids, env.Today())
		versions, versionsErr := tx.FilingVersions(month, ids)
		originOf, parts, err := originsOf(tx, month, "forecasts")
		if err := cmp.Or(offerErr, filingsErr, versionsErr, err); err != nil {
			return Forecast{}, err
		}
		imports := map[int]journal.ID{}
		for _, part := range parts {
			for _, f := range part.Filings {
				if f.Contract == contract.ID && f.Repeat == nil {
					imports[f.Version] = part.Import
				}
			}
		}
		declared, amended, carriedFrom := offer.Forecast(filings[contract.ID], month)
		forecast := Forecast{Contract: contract.ID, Month: month, CarriedFrom: carriedFrom, Versions: []ForecastVersion{}, Declared: daysOf(month, declared), Amended: daysOf(month, amended)}
		for _, f := range versions {
			forecast.Versions = append(forecast.Versions, ForecastVersion{
				Version: f.Version, ReceivedAt: f.ReceivedAt, OnTime: f.OnTime, Withdrawn: f.Withdrawn, Volume: f.Volume(), Origin: originOf(imports[f.Version]),
			})
		}
		return forecast, nil
	})
}
