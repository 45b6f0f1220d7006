package intake

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// MoveEnd gives a contract another last day, as an addendum does.
func MoveEnd(env *work.Env, tx *sql.Tx, contract billing.Contract, end billing.Date) error {
	if err := CheckEnd(tx, contract, end); err != nil {
		return err
	}
	before := billing.IndexContracts([]billing.Contract{contract})
	contract.Term.To = end
	return saveContracts(env, tx, &remarks{}, before, []billing.Contract{contract})
}

// CheckEnd refuses a last day with which a point would be under two contracts.
func CheckEnd(tx *sql.Tx, contract billing.Contract, end billing.Date) error {
	all, err := contractIndex(tx)
	if err != nil {
		return err
	}
	contract.Term.To = end
	all[billing.Fold(string(contract.ID))] = contract
	if err := checkHolders(tx, message.New("contract %s", contract.ID), all); err != nil {
		return work.WrongCallf("%s; if the next contract is open already, move its start first", err)
	}
	return nil
}

// checkTreasury asks for a confirmation where tax invoices that are exported already would be taxed on other days.
func (imp *importer) checkTreasury(tx *sql.Tx, before billing.ContractIndex, changed []billing.Contract) error {
	settings := imp.env.Settings.VAT
	if imp.Confirmed || settings == nil || !slices.ContainsFunc(settings.Methods, func(m vat.DatedMethod) bool { return m.Method != vat.Cash }) {
		return nil
	}
	for _, now := range changed {
		if old, existed := before[billing.Fold(string(now.ID))]; !existed || old.ByTreasury == now.ByTreasury {
			continue
		}
		docs, err := tx.TaxDocuments(sql.TaxFilter{Contracts: []billing.ContractID{now.ID}})
		if err != nil {
			return err
		}
		if slices.ContainsFunc(docs, func(doc vat.Document) bool { return doc.Exported != 0 }) {
			return imp.file.Refusef("contract %s has exported tax invoices, and treasury holds for all its months, so some may be corrected; set it on the next contract, or run `rakhunok import` with --confirm", now.ID)
		}
	}
	return nil
}

// checkCaps asks for a confirmation of each price that an import raises under a cap. The changed contracts must be stored already.
func (imp *importer) checkCaps(tx *sql.Tx, before billing.ContractIndex, changed []billing.Contract) error {
	var refusal fetch.Refusal
	r := work.RunNow(imp.env)
	r.Offers, _ = imp.env.LoadOffers() // the import has loaded them
	for _, now := range changed {
		old, existed := before[billing.Fold(string(now.ID))]
		if !existed || cmp.Or(old.PriceCap, now.PriceCap) == billing.Uncapped {
			continue
		}
		day, err := firstRise(r, tx, old, now)
		switch {
		case err != nil:
			return err
		case day == 0:
		case imp.Confirmed:
			imp.warnf("contract %s has a price_cap, and a higher price from %s was accepted as confirmed", now.ID, day)
		case !refusal.More:
			refusal.Tell(message.At(message.Plain(imp.file.Name), "", message.New(
				"contract %s has a price_cap, and the file raises its price from %s; draft an addendum with `rakhunok addenda draft`, or if the price was entered wrong, run `rakhunok import` with --confirm", now.ID, day)))
		}
	}
	return refusal.Err()
}

// firstRise returns the first day on which a contract's new terms cost more than its old ones, or zero. Terms that cannot be compared count as that.
func firstRise(r *work.Run, tx *sql.Tx, old, now billing.Contract) (billing.Date, error) {
	for _, terms := range now.Terms {
		day := now.Term.From
		if terms.From != 0 {
			day = terms.From.First()
		}
		was, is := old.TermsOn(day), now.TermsOn(day)
		if was.From = is.From; was.Equal(is) {
			continue
		}
		in, volume, err := closing.QuoteInputs(r, tx, now.ID, min(day.Month(), max(r.Day, now.Term.From).Month()))
		if err != nil {
			return 0, err
		}
		prices := make([]billing.Price, 2)
		for i, terms := range []billing.Terms{was, is} {
			if in.Offer = r.Offers[terms.Offer]; in.Offer == nil {
				return day, nil
			}
			quote, err := in.Quote(terms, day, volume)
			if err != nil {
				return day, nil //nolint:nilerr // a person then decides
			}
			prices[i] = quote.Price
		}
		if prices[1].Decimal().GreaterThan(prices[0].Decimal()) {
			return day, nil
		}
	}
	return 0, nil
}

// warnOfAddenda tells of imported figures that a signed addendum lies over.
func warnOfAddenda(told *remarks, old, revised billing.Contract) {
	limitChanged := old.Budget.Sum.Cmp(revised.Budget.Sum) != 0 || old.Budget.Volume != revised.Budget.Volume
	termsChanged := !slices.EqualFunc(old.Terms, revised.Terms, billing.Terms.Equal)
	for _, a := range revised.Amendments {
		if a.State == billing.AmendmentSigned && (limitChanged && !a.Budget.IsZero() && !a.Extends || termsChanged && len(a.Parameters) > 0) {
			told.warnf("contract %s: addendum %s, from %s, still changes what was imported for the days before it; `rakhunok addenda` shows how", revised.ID, a.Ref, a.From)
		}
	}
}

// passPointsOn gives each new contract the points that the one it follows had on its last day.
func passPointsOn(tx *sql.Tx, successions []journal.Succession, index billing.ContractIndex) (changes []journal.PointChange, err error) {
	for _, s := range successions {
		own, err := tx.PointsOf(s.Old)
		if err != nil {
			return nil, err
		}
		end := index[billing.Fold(string(s.Old))].Term.To
		for _, point := range slices.DeleteFunc(own, func(p billing.Point) bool { return !p.Days.Contains(end) }) {
			rows, err := tx.PointRows([]billing.EIC{point.EIC})
			point.Contract, point.Days = s.New, billing.Period{}
			revised := append(slices.Clone(rows), point)
			if err := cmp.Or(err, tx.SavePoints(map[billing.EIC][]billing.Point{point.EIC: revised})); err != nil {
				return nil, err
			}
			changes = append(changes, journal.PointChange{EIC: point.EIC, Before: journal.KeepPoints(rows), After: journal.KeepPoints(revised)})
		}
	}
	return changes, nil
}

// takePointsBack undoes passPointsOn. A point that has changed since stays, and so keeps its contract from being removed.
func takePointsBack(u *undoing, changes []journal.PointChange) error {
	for _, change := range slices.Backward(changes) {
		rows, err := u.tx.PointRows([]billing.EIC{change.EIC})
		if err == nil && revision.SamePoints(rows, journal.WholePoints(change.After)) {
			err = u.tx.SavePoints(map[billing.EIC][]billing.Point{change.EIC: journal.WholePoints(change.Before)})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
