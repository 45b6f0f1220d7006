package closing

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// contractMonth is one contract's inputs for a month, and its documents so far.
type contractMonth struct {
	billing.Inputs
	documents  []billing.Summary // of the month, the cancelled and the sanctions too
	offerErr   error
	reworked   *billing.Document // only for Rework
	unreplaced []billing.Number  // those that were cancelled for good, other contracts' too; only for planning
	// isRedeclared is set for planning where a declaration came in time, but after some planned invoices.
	isRedeclared bool
	invoiced     []billing.Document // the planned invoices that stand, where planning may end some
}

func (c contractMonth) id() billing.ContractID { return c.Contract.ID }

// documentsAfter returns the month's documents as they are once some are cancelled.
func (c contractMonth) documentsAfter(cancelled []billing.Number) []billing.Summary {
	docs := slices.Clone(c.documents)
	for i, doc := range docs {
		if slices.Contains(cancelled, doc.Number) {
			docs[i].Cancelled = billing.DateOf(c.IssuedAt)
		}
	}
	return docs
}

// dropChecks leaves the month to be worked out afresh, without the guard or limits.
func (c *contractMonth) dropChecks() { c.Guard, c.Unlimited, c.Beside = billing.Guard{}, true, nil }

// hasOfferOf reports whether the month is still under the offer that one of its documents was.
func (c contractMonth) hasOfferOf(doc billing.Document) bool {
	return doc.Basis.Terms.Offer == c.Contract.TermsIn(c.Month).Offer
}

// loadMonth loads what both planning and settling need, but for prices and forecasts: those depend on the offer.
func loadMonth(r *work.Run, tx *sql.Tx, month billing.Month, ids []billing.ContractID) ([]contractMonth, error) {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return nil, err
	}
	rates, err := r.Cache.Rates(tx)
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
	brought, err := broughtFor(tx, month, ids)
	if err != nil {
		return nil, err
	}
	byContract := lists.GroupBy(summaries, func(s billing.Summary) billing.ContractID { return s.Contract })
	ownPoints := lists.GroupBy(points, func(p billing.Point) billing.ContractID { return p.Contract })
	holders := lists.GroupBy(points, func(p billing.Point) billing.EIC { return p.EIC })
	all := make([]contractMonth, len(contracts))
	for i, contract := range contracts {
		c := &all[i]
		c.Inputs = billing.Inputs{
			Month: month, IssuedAt: r.At, Calendar: r.Settings.Calendar, Supplier: r.Settings.Supplier,
			Contract: contract, Rates: rates, Guard: r.Settings.Guard, Brought: brought[contract.ID],
		}
		c.Contract.Consumer = contract.ConsumerIn(month)
		c.Offer, c.offerErr = r.Offers.Find(contract.TermsIn(month).Offer)
		for _, eic := range work.EICsOf(ownPoints[contract.ID]) {
			c.Points = append(c.Points, holders[eic]...)
		}
		c.addDocuments(byContract[contract.ID])
	}
	return all, nil
}

// broughtFor returns an old system's planned invoices for a month, of some contracts or of all.
func broughtFor(tx *sql.Tx, month billing.Month, ids []billing.ContractID) (map[billing.ContractID][]billing.Entry, error) {
	openings, err := tx.Entries(sql.EntryFilter{Contracts: ids, Prepays: month})
	return lists.GroupBy(openings, func(e billing.Entry) billing.ContractID { return e.Contract }), err
}

func (c *contractMonth) addDocuments(docs []billing.Summary) {
	c.documents = docs
	for _, doc := range docs {
		switch {
		case doc.Cancelled != 0:
		case doc.Account == billing.EnergyAccount:
			c.Earlier = append(c.Earlier, doc)
		case doc.BesideSale():
			c.Beside = append(c.Beside, doc)
		}
	}
}

// loadMarket adds prices to all, and forecasts to those whose offer wants them.
func loadMarket(tx *sql.Tx, all []contractMonth, receivedBy billing.Date, wantsForecast func(*billing.Offer) bool) error {
	var forecasting []billing.ContractID
	wants := map[*billing.Offer]bool{}
	oldest := 0
	for _, c := range all {
		if c.Offer == nil {
			continue
		}
		if _, known := wants[c.Offer]; !known {
			wants[c.Offer], oldest = wantsForecast(c.Offer), max(oldest, c.Offer.MonthsBack())
		}
		if wants[c.Offer] {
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

// estimableGaps returns the hourly points that lack hours, under an offer that estimates those.
func estimableGaps(all []contractMonth, readings []billing.Reading) map[billing.EIC]bool {
	lacking := map[billing.EIC]bool{}
	for _, c := range all {
		for _, point := range c.Points {
			if point.Group == billing.GroupA && c.Offer != nil && c.Offer.EstimatesFaults() {
				lacking[point.EIC] = true
			}
		}
	}
	for _, reading := range readings {
		if lacking[reading.EIC] {
			lacking[reading.EIC] = reading.Hours == nil || slices.Contains(reading.Hours, billing.Missing)
		}
	}
	return lacking
}

// loadReadings adds meter data and faults. A point whose hours are or could be estimated, or whose meter was read, also gets the month before.
func loadReadings(tx *sql.Tx, all []contractMonth) error {
	month := all[0].Month
	var eics []billing.EIC
	for _, c := range all {
		eics = append(eics, work.EICsOf(c.Points)...)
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
	faultsAt := lists.GroupBy(faults, func(f billing.Fault) billing.EIC { return f.EIC })
	withGaps := estimableGaps(all, readings)
	read := lists.GroupBy(slices.DeleteFunc(slices.Clone(readings), func(r billing.Reading) bool { return r.Registers == nil }), func(r billing.Reading) billing.EIC { return r.EIC })
	rows, rowsErr := tx.PointRows(slices.Collect(maps.Keys(read)))
	rowsAt := lists.GroupBy(rows, func(p billing.Point) billing.EIC { return p.EIC })
	before, err := tx.Readings(month-1, slices.DeleteFunc(eics, func(eic billing.EIC) bool { return faultsAt[eic] == nil && !withGaps[eic] && read[eic] == nil }))
	readingsAt := lists.GroupBy(append(readings, before...), func(r billing.Reading) billing.EIC { return r.EIC })
	for i := range all {
		for _, eic := range work.EICsOf(all[i].Points) {
			all[i].Readings, all[i].Faults = append(all[i].Readings, readingsAt[eic]...), append(all[i].Faults, faultsAt[eic]...)
			all[i].PointRows = append(all[i].PointRows, rowsAt[eic]...)
		}
	}
	return cmp.Or(rowsErr, err)
}

// loadExports adds the energy fed in, of this month and the one before, where the offer buys it.
func loadExports(tx *sql.Tx, all []contractMonth) error {
	keysOf := func(c contractMonth) (keys []billing.EIC) {
		if c.Offer == nil || !c.Offer.Buys() {
			return nil
		}
		for _, eic := range work.EICsOf(c.Points) {
			keys = append(keys, eic.Export())
		}
		return keys
	}
	var keys []billing.EIC
	for _, c := range all {
		keys = append(keys, keysOf(c)...)
	}
	keys = slices.Compact(slices.Sorted(slices.Values(keys)))
	now, nowErr := tx.Readings(all[0].Month, keys)
	before, beforeErr := tx.Readings(all[0].Month-1, keys)
	byKey := lists.GroupBy(append(now, before...), func(r billing.Reading) billing.EIC { return r.EIC })
	for i := range all {
		for _, key := range keysOf(all[i]) {
			all[i].Readings = append(all[i].Readings, byKey[key]...)
		}
	}
	return cmp.Or(nowErr, beforeErr)
}
