package closing

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// estimate settles contract-months afresh, without the guard or limits, and keeps nothing. Each outcome starts with its sale.
func (calc *Calculator) estimate(tx *sql.Tx, all []contractMonth) ([]issuing.Outcome, error) {
	if err := calc.loadActuals(tx, all); err != nil {
		return nil, err
	}
	return calculation{all: all, work: func(c contractMonth) ([]billing.Document, error) {
		c.dropChecks()
		c.Contract.Amendments = slices.DeleteFunc(slices.Clone(c.Contract.Amendments), func(a billing.Amendment) bool { return a.State != billing.AmendmentSigned })
		return billing.SettleMonth(c.Inputs)
	}}.outcomes(), nil
}

// Settle issues the final invoices that are due, and corrections where a settled month's inputs have changed.
func Settle(ctx context.Context, r *work.Run) error {
	calc := NewCalculator(r)
	if err := calc.bill(ctx, settling(), r.Months(r.Settings.FirstMonth, r.Day.Month()-1), r.Settings.FirstMonth); err != nil {
		return err
	}
	if r.Settings.EarlyFinals && r.Month == 0 {
		return calc.settleEnded(ctx)
	}
	return nil
}

func settling() stage {
	return stage{job: joblist.Settle, pending: unsettled, load: (*Calculator).settleMonth, close: recordSettling, lacking: (*sql.Tx).Unmetered}
}

// unsettled returns the contracts that lack a final invoice for a month, or whose inputs have changed since.
// A contract without its offer is due at once, so that it is held and seen.
func unsettled(r *work.Run, tx *sql.Tx, month billing.Month, contracts []billing.Contract) ([]pending, error) {
	standings, standingsErr := tx.Standings(month)
	brought, err := broughtFor(tx, month, nil)
	days := month.Days()
	var all []pending
	for _, contract := range contracts {
		// Planned invoices must be returned even when the contract was ended before their month.
		switch s := standings[contract.ID]; {
		case s.Final && s.Review:
			all = append(all, pending{contract: contract.ID, corrects: true})
		case !s.Final && (s.Planned || s.Extra || s.Expected || brought[contract.ID] != nil || contract.Supplied().Overlaps(days)):
			p := pending{contract: contract.ID, corrects: s.Expected}
			if offer := r.Offers[contract.TermsIn(month).Offer]; offer != nil {
				p.day = offer.SettledOn(month, r.Settings.Calendar)
			}
			all = append(all, p)
		}
	}
	return all, cmp.Or(standingsErr, err)
}

func closeIfSettled(r *work.Run, tx *sql.Tx, month billing.Month, contracts []billing.Contract, edition sql.Edition) error {
	if left, err := unsettled(r, tx, month, contracts); err != nil || len(left) > 0 || month >= r.Day.Month() {
		return err
	}
	return tx.Close(month, edition)
}

func (calc *Calculator) settleMonth(tx *sql.Tx, month billing.Month, ids []billing.ContractID) (calculation, error) {
	all, err := loadMonth(calc.run, tx, month, ids)
	// A run for an earlier day leaves alone a month that has documents from after it.
	all = slices.DeleteFunc(all, func(c contractMonth) bool {
		isLater := func(s billing.Summary) bool { return s.Kind != billing.Planned && s.Issued > calc.run.Day }
		return slices.ContainsFunc(c.Earlier, isLater) || slices.ContainsFunc(c.Beside, isLater)
	})
	if err != nil || len(all) == 0 {
		return calculation{}, err
	}
	settled, err := loadSettled(tx, all)
	if err != nil {
		return calculation{}, err
	}
	if err := calc.loadActuals(tx, all); err != nil {
		return calculation{}, err
	}
	byUpgrade, err := tx.ReviewedByUpgrade(month, slices.Collect(maps.Keys(settled)))
	if err != nil {
		return calculation{}, err
	}
	owners, err := changedHands(tx, all)
	if err != nil {
		return calculation{}, err
	}
	return calculation{all: all, work: withApprovedCompany(func(c contractMonth) ([]billing.Document, error) {
		last, corrects := settled[c.Contract.ID]
		if !corrects {
			docs, err := billing.SettleMonth(c.Inputs)
			if history, changed := owners[c.id()]; changed && err == nil {
				err = history.HoldOnFinal(c.documents, c.Brought, c.Approved)
			}
			return docs, cmp.Or(holdOnStaleTariffs(calc.run, docs), err)
		}
		if last.Consumer.Code != c.Contract.Consumer.Code { // a month stays with the company that it was settled with
			c.Contract.Consumer = last.Consumer
		}
		docs, err := billing.CorrectMonth(c.Inputs, last, calc.run.Settings.AutomaticCorrections && !slices.Contains(byUpgrade, c.id()))
		if last.Expected {
			return docs, cmp.Or(holdOnStaleTariffs(calc.run, docs), err)
		}
		if err != nil && c.onlyReplaces(docs) { // like a final invoice's replacement, that needs no approval
			return billing.CorrectMonth(c.Inputs, last, true)
		}
		return docs, err
	})}, nil
}

// onlyReplaces reports whether each of some documents is a purchase act or a fine in place of a cancelled one.
func (c contractMonth) onlyReplaces(docs []billing.Document) bool {
	return len(docs) > 0 && !slices.ContainsFunc(docs, func(doc billing.Document) bool {
		return doc.Kind == billing.Correction || !slices.ContainsFunc(c.documents, func(old billing.Summary) bool { return old.Kind == doc.Kind })
	})
}

// changedHands returns the histories of the few contracts that have had another company.
func changedHands(tx *sql.Tx, all []contractMonth) (map[billing.ContractID]companies.History, error) {
	var ids []billing.ContractID
	for _, c := range all {
		if len(c.Contract.Former) > 0 && len(c.documents)+len(c.Brought) > 0 {
			ids = append(ids, c.id())
		}
	}
	return companies.OfAll(tx, ids)
}

// loadSettled returns the newest settlement of each contract that has one, and puts
// that contract back on the offer's text that the month was settled under.
func loadSettled(tx *sql.Tx, all []contractMonth) (map[billing.ContractID]billing.Document, error) {
	var numbers []billing.Number
	for _, c := range all {
		if last := len(c.Earlier) - 1; last >= 0 && c.Earlier[last].Settles() {
			numbers = append(numbers, c.Earlier[last].Number)
		}
	}
	if len(numbers) == 0 {
		return nil, nil
	}
	docs, err := tx.Documents(sql.DocumentFilter{Numbers: numbers})
	settled := map[billing.ContractID]billing.Document{}
	for _, doc := range docs {
		settled[doc.Contract] = doc
	}
	for i := range all {
		c := &all[i]
		if doc, ok := settled[c.Contract.ID]; ok && c.hasOfferOf(doc) && !doc.Expected {
			c.Offer, c.offerErr = doc.KeptOffer()
		}
	}
	return settled, err
}

func (calc *Calculator) loadActuals(tx *sql.Tx, all []contractMonth) error {
	month := all[0].Month
	if err := loadMarket(tx, all, max(calc.run.Day, calc.run.Today()), (*billing.Offer).SettlesOnForecast); err != nil {
		return err
	}
	if err := loadReadings(tx, all); err != nil {
		return err
	}
	if err := cmp.Or(loadExports(tx, all), loadHistory(tx, all), calc.loadGuards(tx, all)); err != nil {
		return err
	}
	if !slices.ContainsFunc(all, contractMonth.needsSupplierVolume) {
		return nil
	}
	volume, err := calc.supplierVolume(tx, month)
	for i := range all {
		all[i].SupplierVolume = volume
	}
	return err
}

// needsSupplierVolume is false for a contract that is supplied and has no meter data at all, since it is held before it is priced.
func (c contractMonth) needsSupplierVolume() bool {
	isUnmetered := len(c.Readings) == 0 && c.Contract.Supplied().Overlaps(c.Month.Days())
	return c.Offer != nil && !isUnmetered && c.Offer.NeedsSupplierVolume()
}

// recordSettling records what follows from settling: the first document that uses the supplier's volume freezes it.
func recordSettling(_ *work.Run, tx *sql.Tx, month billing.Month, outcomes []issuing.Outcome) error {
	closed := notHeld(outcomes)
	var volume billing.Energy
	for _, o := range outcomes {
		for i := 0; o.Err == nil && i < len(o.Docs); i++ {
			volume = max(volume, o.Docs[i].Basis.SupplierVolume)
		}
	}
	if volume > 0 {
		if err := tx.FreezeSupplierVolume(month, volume); err != nil {
			return err
		}
	}
	if err := tx.EndReviews(month, closed); err != nil {
		return err
	}
	return tx.SpendApprovals(month, closed)
}
