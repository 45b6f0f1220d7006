package jobs

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/nbu"
	"rakhunok/sql"
)

const (
	rateRevisionDays = 14
	mostIndices      = 36 // in one run
)

// rates fetches the NBU rate from where it is known, and the price indices that are missing.
func (r *run) rates(ctx context.Context) error {
	rows, err := read(ctx, r.store, (*sql.Tx).RateRows)
	if err != nil {
		return err
	}
	// The operator's rows win over what is fetched, but do not replace it.
	public := billing.NewRates(slices.DeleteFunc(rows, func(rate billing.Rate) bool { return rate.Origin == billing.Imported }))
	known := public.SanctionRates()
	var e evidence
	client := nbu.NewClient(e.service(r.settings.NBU))

	days, noRate := client.DiscountRate(ctx, billing.Period{From: min(known.NBUKnownThrough(), r.day) - rateRevisionDays, To: r.day})
	fresh := slices.DeleteFunc(days, func(rate billing.Rate) bool {
		old, ok := public.On(billing.NBURate, "", rate.Days.From)
		return ok && old.Value.Equal(rate.Value)
	})
	if len(fresh) > 0 {
		r.didf("the NBU rate through %s", fresh[len(fresh)-1].Days.To)
	}
	var noIndex error
	for month, asked := min(known.LastIndex(), r.day.Month())-mostIndices, 0; month < r.day.Month() && asked < mostIndices && noIndex == nil; month++ {
		if known.HasIndex(month) {
			continue
		}
		var index *billing.Rate
		if index, noIndex = client.PriceIndex(ctx, month); index != nil {
			fresh = append(fresh, *index)
			r.didf("the price index of %s", month)
		} else if noIndex == nil {
			r.notef("the price index of %s is not published yet", month)
		}
		asked++
	}
	err = r.store.Write(ctx, func(tx *sql.Tx) error { return errors.Join(r.saveFetched(tx, fresh), r.keepEvidence(tx, &e)) })
	if err != nil {
		return err
	}
	return r.recordContact(ctx, nationalBank, errors.Join(noRate, noIndex))
}

func (r *run) saveFetched(tx *sql.Tx, rates []billing.Rate) error {
	saved, err := tx.SaveRates(rates)
	if err != nil || saved.New+saved.Changed == 0 {
		return err
	}
	return r.audit(tx, "fetch rates", "", Count(saved.New+saved.Changed, "row"), "")
}
