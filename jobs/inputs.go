package jobs

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// contractMonth is one contract's inputs for a month, and its documents so far.
type contractMonth struct {
	billing.Inputs
	documents []billing.Summary // of the month, the cancelled and the sanctions too
	noOffer   error
}

func (c contractMonth) id() billing.ContractID { return c.Contract.ID }

// loadMonth loads what both planning and settling need, but for prices and forecasts: those depend on the offer.
func (r *run) loadMonth(tx *sql.Tx, month billing.Month, ids []billing.ContractID) ([]contractMonth, error) {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return nil, err
	}
	rates, err := r.memo.currentRates(tx)
	if err != nil {
		return nil, err
	}
	summaries, err := tx.Summaries(sql.DocumentFilter{Contracts: ids, FirstMonth: month, LastMonth: month})
	if err != nil {
		return nil, err
	}
	points, err := tx.SuppliedPoints(ids)
	if err != nil {
		return nil, err
	}
	documents := groupBy(summaries, func(s billing.Summary) billing.ContractID { return s.Contract })
	ownPoints := groupBy(points, func(p billing.Point) billing.ContractID { return p.Contract })
	holders := groupBy(points, func(p billing.Point) billing.EIC { return p.EIC })
	all := make([]contractMonth, len(contracts))
	for i, contract := range contracts {
		c := &all[i]
		c.Inputs = billing.Inputs{
			Month: month, IssuedAt: r.at, Calendar: r.settings.Calendar, Supplier: r.settings.Supplier,
			Contract: contract, Rates: rates, Guard: r.settings.Guard,
		}
		c.Offer, c.noOffer = r.offers.Find(contract.TermsIn(month).Offer)
		for _, eic := range eicsOf(ownPoints[contract.ID]) {
			c.Points = append(c.Points, holders[eic]...)
		}
		c.addDocuments(documents[contract.ID])
	}
	return all, nil
}

func (c *contractMonth) addDocuments(docs []billing.Summary) {
	c.documents = docs
	for _, doc := range docs {
		if doc.Account == billing.EnergyAccount && doc.Cancelled == 0 {
			c.Earlier = append(c.Earlier, doc)
		}
	}
}

// loadMarket adds prices to all, and forecasts to those whose offer wants them.
func loadMarket(tx *sql.Tx, all []contractMonth, receivedBy billing.Date, wantsForecast func(*billing.Offer) bool) error {
	var forecasting []billing.ContractID
	monthsBack := map[*billing.Offer]int{}
	oldest := 0
	for _, c := range all {
		if c.Offer == nil {
			continue
		}
		if _, known := monthsBack[c.Offer]; !known {
			monthsBack[c.Offer] = c.Offer.MonthsBack()
		}
		if oldest = max(oldest, monthsBack[c.Offer]); wantsForecast(c.Offer) {
			forecasting = append(forecasting, c.Contract.ID)
		}
	}
	month := all[0].Month
	series, err := tx.Market(month-billing.Month(oldest), month)
	if err != nil {
		return err
	}
	filings, err := tx.Filings(month, slices.Compact(forecasting), receivedBy)
	market := billing.NewMarket(series)
	for i := range all {
		all[i].Market, all[i].Filings = market, filings[all[i].Contract.ID]
	}
	return err
}

// loadReadings adds meter data and faults. A faulty point also gets the month before.
func loadReadings(tx *sql.Tx, all []contractMonth) error {
	month := all[0].Month
	var eics []billing.EIC
	for _, c := range all {
		eics = append(eics, eicsOf(c.Points)...)
	}
	slices.Sort(eics)
	eics = slices.Compact(eics)
	readings, err := tx.Readings(month, eics)
	if err != nil {
		return err
	}
	faults, err := tx.Faults(month, eics)
	if err != nil {
		return err
	}
	faultsAt := groupBy(faults, func(f billing.Fault) billing.EIC { return f.EIC })
	before, err := tx.Readings(month-1, slices.DeleteFunc(eics, func(eic billing.EIC) bool { return faultsAt[eic] == nil }))
	readingsAt := groupBy(append(readings, before...), func(r billing.Reading) billing.EIC { return r.EIC })
	for i := range all {
		for _, eic := range eicsOf(all[i].Points) {
			all[i].Readings, all[i].Faults = append(all[i].Readings, readingsAt[eic]...), append(all[i].Faults, faultsAt[eic]...)
		}
	}
	return err
}

// eicsOf returns the distinct codes of points that are in order of EIC.
func eicsOf(points []billing.Point) []billing.EIC {
	eics := make([]billing.EIC, len(points))
	for i, point := range points {
		eics[i] = point.EIC
	}
	return slices.Compact(eics)
}

func groupBy[T any, Key comparable](all []T, key func(T) Key) map[Key][]T {
	groups := make(map[Key][]T, len(all))
	for _, item := range all {
		groups[key(item)] = append(groups[key(item)], item)
	}
	return groups
}
