package sources

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/nbu"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const (
	rateRevisionDays = 14
	mostIndices      = 36 // in one run
)

// FetchRates fetches the NBU rate from where it is known, and the price indices that are missing.
func FetchRates(ctx context.Context, r *work.Run) error {
	rows, err := work.Read(ctx, r.Store, (*sql.Tx).RateRows)
	if err != nil {
		return err
	}
	// The operator's rows win over what is fetched, but do not replace it.
	public := billing.NewRates(slices.DeleteFunc(rows, func(rate billing.Rate) bool { return rate.Origin == billing.Imported }))
	known := public.SanctionRates()
	var e rawAnswers
	client := nbu.NewClient(e.service(r.Settings.NBU))

	days, rateErr := client.DiscountRate(ctx, billing.Period{From: min(known.NBUKnownThrough(), r.Day) - rateRevisionDays, To: r.Day})
	fresh := slices.DeleteFunc(days, func(rate billing.Rate) bool {
		old, ok := public.On(billing.NBURate, "", rate.Days.From)
		return ok && old.Value.Equal(rate.Value)
	})
	if len(fresh) > 0 {
		r.Didf("the NBU rate through %s", fresh[len(fresh)-1].Days.To)
	}
	var indexErr error
	for month, asked := min(known.LastIndex(), r.Day.Month())-mostIndices, 0; month < r.Day.Month() && asked < mostIndices && indexErr == nil; month++ {
		if known.HasIndex(month) {
			continue
		}
		var index *billing.Rate
		index, indexErr = client.PriceIndex(ctx, month)
		if index != nil {
			fresh = append(fresh, *index)
			r.Didf("the price index of %s", month)
		} else if indexErr == nil {
			r.Notef("the price index of %s is not published yet", month)
		}
		asked++
	}
	err = r.Store.Write(ctx, func(tx *sql.Tx) error { return errors.Join(saveFetched(r, tx, fresh), saveAnswers(r, tx, &e)) })
	if err != nil {
		return err
	}
	return r.RecordContact(ctx, work.NationalBank, errors.Join(rateErr, indexErr))
}

func saveFetched(r *work.Run, tx *sql.Tx, rates []billing.Rate) error {
	saved, err := tx.SaveRates(rates)
	if err != nil || saved.New+saved.Changed == 0 {
		return err
	}
	return r.Audit(tx, message.New("fetch rates"), "", message.Count(saved.New+saved.Changed, "row"), "")
}
