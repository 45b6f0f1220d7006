package portal

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/rules/frozen"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/cabinet"
	"rakhunok/sql"
)

// openForecasts lists the months from this one through the first whose deadline is still ahead.
func (v view) openForecasts(tx *sql.Tx, contract billing.Contract) (all []cabinet.Forecast, err error) {
	offers, offersErr := v.env.LoadOffers()
	points, pointsErr := tx.PointsOf(contract.ID)
	err = cmp.Or(offersErr, pointsErr)
	first := max(v.env.Today().Month(), contract.Term.From.Month())
	for month := first; err == nil && month <= first+3 && contract.Supplied().Overlaps(month.Days()); month++ {
		if offer := offers[contract.TermsIn(month).Offer]; offer == nil || !offer.AsksForForecastOf(points, month) {
			continue
		}
		var f cabinet.Forecast
		f, err = v.forecastOf(tx, contract, month)
		if all = append(all, f); f.Deadline.After(v.env.Now()) {
			break
		}
	}
	return all, err
}

func (v view) forecastOf(tx *sql.Tx, contract billing.Contract, month billing.Month) (cabinet.Forecast, error) {
	offers, offersErr := v.env.LoadOffers()
	offer, offerErr := offers.Find(contract.TermsIn(month).Offer)
	declared, declaredErr := tx.Declared(month, []billing.ContractID{contract.ID})
	standing, standingErr := intake.StandingForecast(v.env, tx, contract, month)
	d, err := closing.ReadDeclaration(v.env, tx, contract.ID, month)
	if err := cmp.Or(offersErr, offerErr, declaredErr, standingErr, err); err != nil {
		return cabinet.Forecast{}, err
	}
	return cabinet.Forecast{
		Month: month, Deadline: offer.DeclarationDeadline(month, v.env.Settings.Calendar), Declared: len(declared) > 0, Volume: billing.Filing{Hours: standing}.Volume(),
		Lacks: d.Lacks.English, Said: message.Keep(d.Lacks), ByPoint: frozen.Of(d.ByPoint),
	}, nil
}

func (v view) BlankForecast(ctx context.Context, id billing.ContractID, month billing.Month) ([]byte, error) {
	content, err := intake.BlankForecast(ctx, v.env, id, month)
	if _, wrong := errors.AsType[*work.WrongCallError](err); wrong {
		err = cabinet.ErrNotFound
	}
	return content, err
}

func (v view) UploadForecast(ctx context.Context, id billing.ContractID, name string, content []byte) (cabinet.Upload, error) {
	return v.upload(ctx, id, fetch.FileOf(name, content), true)
}

var _ cabinet.Doubter = view{}

func (v view) OfferForecast(ctx context.Context, id billing.ContractID, name string, content []byte) (cabinet.Upload, error) {
	return v.upload(ctx, id, fetch.FileOf(name, content), false)
}

// turnedBack undoes an upload, and has its answer.
type turnedBack struct{ cabinet.Upload }

func (*turnedBack) Error() string { return "turned-back" }

func (v view) upload(ctx context.Context, id billing.ContractID, file fetch.File, isConfirmed bool) (cabinet.Upload, error) {
	if err := work.CheckData(ctx, v.env.Options, v.env.Store); err != nil {
		return cabinet.Upload{}, err
	}
	result, filings, err := intake.ImportUpload(ctx, v.env, id, file, func(tx *sql.Tx, filings []billing.Filing) error { return v.vet(tx, id, filings, isConfirmed) })
	if refusal, refused := errors.AsType[*fetch.Refusal](err); refused {
		return cabinet.Upload{Faults: refusal.Faults, Said: refusal.Told()}, nil // the consumer has been told, so it is not the operator's to mend
	}
	if back, isBack := errors.AsType[*turnedBack](err); isBack {
		return back.Upload, nil
	}
	if err != nil {
		return cabinet.Upload{}, err
	}
	upload := cabinet.Upload{Filings: filings, Empty: result.New+result.Changed+result.Same == 0, At: v.env.Now()}
	upload.Standing, err = work.Read(ctx, v.env.Store, func(tx *sql.Tx) ([]cabinet.Forecast, error) { return v.standingIn(tx, id, result.Months) })
	return upload, err
}

// vet turns back one figure where each point needs its own, since it would replace theirs, and an unlikely one that is not confirmed.
func (v view) vet(tx *sql.Tx, id billing.ContractID, filings []billing.Filing, isConfirmed bool) error {
	contract, err := work.FindContract(tx, id)
	if err != nil {
		return err
	}
	var back turnedBack
	for month, own := range lists.GroupBy(slices.DeleteFunc(slices.Clone(filings), billing.Filing.ChangesNothing), func(f billing.Filing) billing.Month { return f.Month }) {
		f, err := v.forecastOf(tx, contract, month)
		if err != nil {
			return err
		}
		if f.Lacks != "" && f.ByPoint != "" && slices.ContainsFunc(own, func(one billing.Filing) bool { return one.Site == nil }) {
			return &turnedBack{cabinet.Upload{NeedsPoints: true}}
		}
		isUnlikely, usual, err := closing.Unlikely(v.env, tx, contract, month, f.Volume)
		if err != nil {
			return err
		}
		if isUnlikely && f.Lacks == "" && !isConfirmed {
			back.Doubts = append(back.Doubts, cabinet.Doubt{Month: month, Volume: f.Volume, Usual: usual})
		}
	}
	if len(back.Doubts) == 0 {
		return nil
	}
	slices.SortFunc(back.Doubts, func(a, b cabinet.Doubt) int { return cmp.Compare(a.Month, b.Month) })
	return &back
}

// standingIn returns the forecasts of those months that are not over, or else the open ones.
func (v view) standingIn(tx *sql.Tx, id billing.ContractID, months []billing.Month) (all []cabinet.Forecast, err error) {
	contract, err := work.FindContract(tx, id)
	for _, month := range months {
		if err == nil && month >= v.env.Today().Month() {
			var f cabinet.Forecast
			f, err = v.forecastOf(tx, contract, month)
			all = append(all, f)
		}
	}
	if err != nil || len(all) > 0 {
		return all, err
	}
	return v.openForecasts(tx, contract)
}
