package documents

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// loadStandings returns one for each document.
func loadStandings(env *work.Env, tx *sql.Tx, contracts []billing.Contract, docs []billing.Document) ([]papers.Standing, error) {
	warnings, warningsErr := loadWarnings(env, tx, work.IDsOf(contracts))
	points, pointsErr := unlistedPoints(tx, docs)
	offers, _ := env.LoadOffers() // a broken offer stops no letter: the document has its own text
	byID := lists.GroupBy(contracts, func(c billing.Contract) billing.ContractID { return c.ID })
	standings := make([]papers.Standing, len(docs))
	for i, doc := range docs {
		contract := byID[doc.Contract][0] // one with documents is never removed
		standings[i] = papers.Standing{Contract: contract, Warnings: warnings[doc.Contract]}
		for _, point := range points[doc.Contract] {
			if !listsPoints(doc) && !point.Days.Empty() {
				standings[i].Operators = append(standings[i].Operators, point.DSO)
			}
		}
		offer := offers[contract.TermsIn(max(doc.Month, doc.Issued.Month())).Offer]
		if offer == nil {
			offer, _ = doc.KeptOffer()
		}
		standings[i].Notice = cmp.Or(offer, &billing.Offer{}).Notice()
	}
	return standings, cmp.Or(warningsErr, pointsErr)
}

// loadWarnings returns those that are emailed, about to be, or received on paper, oldest first.
func loadWarnings(env *work.Env, tx *sql.Tx, ids []billing.ContractID) (map[billing.ContractID][]papers.Warning, error) {
	notices, noticesErr := tx.DisconnectionWarnings(ids)
	steps, stepsErr := tx.Steps(ids...)
	warnings, emailed := map[billing.ContractID][]papers.Warning{}, map[string]papers.Warning{}
	for _, n := range notices {
		given := env.Today() // at the earliest
		if n.State == sql.Sent {
			given = n.Tried
		}
		w := papers.Warning{Given: given, From: max(n.Details.Date, env.Settings.Calendar.EarliestDisconnection(given))}
		if n.Ref == "" { // it was queued before warnings had papers
			warnings[n.Contract] = append(warnings[n.Contract], w)
		} else if _, isCopy := emailed[n.Ref]; !isCopy {
			emailed[n.Ref] = w
		}
	}
	for id, own := range steps {
		for _, step := range own.Standing(collection.Warning) {
			if w := warningOnBill(env, step, own, emailed[step.ID.String()]); w.Given != 0 {
				warnings[id] = append(warnings[id], w)
			}
		}
	}
	return warnings, cmp.Or(noticesErr, stepsErr)
}

func warningOnBill(env *work.Env, step collection.Step, all collection.Steps, emailed papers.Warning) papers.Warning {
	w := emailed
	w.Number, w.Dated = step.ID.String(), step.Date
	receipt := all.Answers(step.ID).Last()
	if receipt.ID == 0 {
		return w
	}
	w.Given, w.From = min(cmp.Or(w.Given, receipt.Date), receipt.Date), all.Earliest(step, env.Settings.Calendar)
	w.Requests, w.IsSpent = all.Answers(receipt.ID).Where(all.IsInForce), all.IsSpent(step)
	return w
}

func listsPoints(doc billing.Document) bool {
	return len(doc.Lines) > 0 && len(doc.Lines[0].Points) > 0
}

// unlistedPoints returns the points of the contracts that have a document which lists none.
func unlistedPoints(tx *sql.Tx, docs []billing.Document) (map[billing.ContractID][]billing.Point, error) {
	ids := lists.Distinct(slices.DeleteFunc(slices.Clone(docs), listsPoints), func(d billing.Document) billing.ContractID { return d.Contract })
	if len(ids) == 0 {
		return nil, nil
	}
	points, err := tx.SuppliedPoints(ids)
	return lists.GroupBy(points, func(p billing.Point) billing.ContractID { return p.Contract }), err
}
