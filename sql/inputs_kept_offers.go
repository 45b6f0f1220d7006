package sql

import (
	"maps"
	"slices"

	"rakhunok/billing"
)

// WithKeptOffers returns offers with the kept ones that debts name as their Terms.
func (tx InputsTx) WithKeptOffers(offers billing.Offers, terms []billing.OfferName) (billing.Offers, error) {
	slices.Sort(terms)
	terms = slices.DeleteFunc(slices.Compact(terms), func(name billing.OfferName) bool { return name == "" || offers[name] != nil })
	kept, err := listFor(tx.conn, func(d *billing.Document) row { return row{&d.Basis.Terms.Offer, &d.Basis.OfferText} },
		`SELECT digest, body FROM kept_texts WHERE digest IN (?)`, terms)
	if err != nil || len(kept) == 0 {
		return offers, err
	}
	all := billing.Offers{}
	maps.Copy(all, offers)
	for _, doc := range kept {
		if all[doc.Basis.Terms.Offer], err = doc.KeptOffer(); err != nil {
			return nil, err
		}
	}
	return all, nil
}

// KeepEntryOffers gives each entered energy debt that has none yet the text of its contract's offer, as it now is.
func (tx InputsTx) KeepEntryOffers(offers billing.Offers) error {
	type debt struct {
		entry    billing.Entry
		contract billing.Contract
	}
	var sanctioned []billing.MovementKind
	for _, rules := range billing.EntryKinds() {
		if rules.BearsSanctions {
			sanctioned = append(sanctioned, rules.Kind)
		}
	}
	debts, err := list(tx.conn, func(d *debt) row { return row{&d.entry.ID, &d.entry.Date, asJSON{&d.contract.Terms}} },
		`SELECT e.id, e.day, c.terms FROM entries e JOIN contracts c ON c.id = e.contract
		WHERE e.account = ? AND e.kind IN (?) AND NOT EXISTS (SELECT 1 FROM entry_offers o WHERE o.entry = e.id)`,
		billing.EnergyAccount, sanctioned)
	if err != nil {
		return err
	}
	texts := keptTexts{}
	var rows []row
	for _, d := range debts {
		if offer := offers[d.contract.TermsIn(d.entry.Date.Month()).Offer]; offer != nil {
			rows = append(rows, row{d.entry.ID, texts.keep(offer.Text())})
		}
	}
	if err := tx.documents().keepTexts(texts); err != nil {
		return err
	}
	return tx.insert("entry_offers", "entry, offer", rows)
}

func (tx InputsTx) entryOffers(entries []storedEntry) (map[billing.EntryID]billing.OfferName, error) {
	ids := make([]int, len(entries))
	for i, entry := range entries {
		ids[i] = int(entry.ID)
	}
	type kept struct {
		entry billing.EntryID
		offer billing.OfferName
	}
	all, err := listFor(tx.conn, func(k *kept) row { return row{&k.entry, &k.offer} }, `SELECT entry, offer FROM entry_offers WHERE entry IN (?)`, ids)
	offers := make(map[billing.EntryID]billing.OfferName, len(all))
	for _, k := range all {
		offers[k.entry] = k.offer
	}
	return offers, err
}

// CopyEntryOffer gives an entry the offer that is kept with another.
func (tx InputsTx) CopyEntryOffer(from, to billing.EntryID) error {
	return tx.exec(`INSERT INTO entry_offers (entry, offer) SELECT CAST(? AS INTEGER), offer FROM entry_offers WHERE entry = ?`, to, from)
}
