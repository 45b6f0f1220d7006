package closing

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Declaration is how a contract's forecast for a month stands with the invoices that will rest on it.
type Declaration struct {
	// Lacks says why what was filed for the month, or stands in for it, would hold them. It is empty where there is neither.
	Lacks message.Text
	// ByPoint are the points, where each needs a forecast of its own.
	ByPoint []billing.Point
}

// ReadDeclaration asks the calculation that planning and settling use.
func ReadDeclaration(env *work.Env, tx *sql.Tx, id billing.ContractID, month billing.Month) (d Declaration, err error) {
	r := work.RunNow(env)
	if r.Offers, err = env.LoadOffers(); err != nil {
		return d, err
	}
	all, err := loadMonth(r, tx, month, []billing.ContractID{id})
	if err != nil || len(all) == 0 || all[0].Offer == nil {
		return d, err
	}
	filings, err := tx.Filings(month, []billing.ContractID{id}, r.Day)
	c := all[0]
	c.Filings = filings[id]
	byPoint, hold := billing.CheckForecast(c.Inputs)
	d.ByPoint = byPoint
	_, _, carriedFrom := c.Offer.Forecast(c.Filings, month)
	if hold != nil && (carriedFrom != 0 || slices.ContainsFunc(c.Filings, func(f billing.Filing) bool { return f.Month == month })) {
		d.Lacks = hold.Message()
	}
	return d, err
}

// Unlikely reports whether the guard would doubt a forecast as it does a metered volume, and gives the volume that it expects.
// It goes by the last settled months, or else by the forecast before. Without either, usual is zero.
func Unlikely(env *work.Env, tx *sql.Tx, contract billing.Contract, month billing.Month, volume billing.Energy) (isUnlikely bool, usual billing.Energy, err error) {
	guard, ids := env.Settings.Guard, []billing.ContractID{contract.ID}
	newest := min(month, env.Today().Month()) // no later month has a history yet
	known, historyErr := new(baselines).of(tx, guard, newest, ids)
	earlier, earlierErr := tx.DeclaredVolumes(month-1, ids)
	guard.Months += int(month - newest)
	days, history := contract.Supplied().Intersect(month.Days()), known[contract.ID].history
	usual = guard.Expected(days, history, earlier[contract.ID])
	isNothing := volume == 0 && usual > 0 && !guard.Factor.IsZero()
	return isNothing || !guard.TellDoubt(volume, days, history, earlier[contract.ID]).IsZero(), usual, cmp.Or(historyErr, earlierErr)
}
