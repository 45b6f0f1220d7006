package documents

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// loadStandings returns one for each document.
func loadStandings(env *work.Env, tx *sql.Tx, contracts []billing.Contract, docs []billing.Document) ([]papers.Standing, error) {
	notices, err := tx.DisconnectionWarnings(work.IDsOf(contracts))
	warnings := map[billing.ContractID][]papers.Warning{}
	for _, n := range notices {
		given := n.Day
		if n.State == sql.Sent {
			given = n.Tried
		}
		warnings[n.Contract] = append(warnings[n.Contract], papers.Warning{Given: given, From: max(n.Details.Date, env.Settings.Calendar.EarliestDisconnection(given))})
	}
	offers, _ := env.LoadOffers() // a broken offer stops no letter: the document has its own text
	byID := lists.GroupBy(contracts, func(c billing.Contract) billing.ContractID { return c.ID })
	standings := make([]papers.Standing, len(docs))
	for i, doc := range docs {
		contract := byID[doc.Contract][0] // one with documents is never removed
		standings[i] = papers.Standing{Contract: contract, Warnings: warnings[doc.Contract]}
		offer := offers[contract.TermsIn(max(doc.Month, doc.Issued.Month())).Offer]
		if offer == nil {
			offer, _ = doc.KeptOffer()
		}
		standings[i].Notice = cmp.Or(offer, &billing.Offer{}).Notice()
	}
	return standings, err
}
