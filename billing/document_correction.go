package billing

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
)

// Correct settles a month again and returns a correction for the difference from last, the
// month's newest final invoice or correction. It returns false when the total is the same.
// Unless automatic, the correction is a *Hold until the operator approves its figure.
func Correct(in Inputs, last Document, automatic bool) (Document, bool, error) {
	in.Approved = slices.Concat(in.Approved, last.Basis.Approved)
	c, err := newCalculation(in)
	if err != nil {
		return Document{}, false, err
	}
	doc, err := c.settle(Correction, dueTerms{})
	if err != nil || doc.Charge.IsZero() {
		return Document{}, false, err
	}
	changes := changesBetween(last, doc)
	for i, change := range changes {
		if change.Kind == TermsChanged {
			changes[i].Unit = in.Offer.unitOf(change.Subject)
		}
	}
	doc.Notes = append(changes, doc.Notes...)
	if automatic {
		if c.Declared.Volume == 0 { // without a history or a declaration, the month's own invoice is all that is known
			c.Declared = Declared{Volume: last.Volume, Hours: hoursBetween(last.Days.From, last.Days.To+1)}
		}
		return doc, true, c.guardVolume(doc)
	}
	reasons := make([]string, len(changes))
	for i, change := range changes {
		reasons[i] = change.String()
	}
	return doc, true, c.approval("correction to "+doc.Total.String(), fmt.Sprintf(
		"a correction of %s UAH is ready (the total goes from %s to %s): %s", doc.Charge, last.Total, doc.Total, strings.Join(reasons, "; ")))
}

// KeptOffer returns the offer as it was when the document was made. A settled month is
// corrected under it, so that editing the file for later months changes no history.
func (d Document) KeptOffer() (*Offer, error) {
	key := keptOffer{d.Basis.Terms.Offer, d.Basis.OfferText}
	if offer, ok := keptOffers.Load(key); ok {
		return offer.(*Offer), nil //nolint:forcetypeassert // nothing else is stored
	}
	offer, err := ParseOffer(key.name, fmt.Sprintf("the offer kept with %s", d.Number), key.text)
	if err == nil {
		keptOffers.Store(key, offer)
	}
	return offer, err
}

type keptOffer struct {
	name OfferName
	text string
}

// keptOffers spares thousands of documents parsing the same few texts. It grows by one with each edit of an offer.
var keptOffers sync.Map

func changesBetween(old, fresh Document) []Note {
	var notes []Note
	differences := func(kind NoteKind, describe func(Document) map[string]string) {
		was, now := describe(old), describe(fresh)
		subjects := slices.AppendSeq(slices.Collect(maps.Keys(was)), maps.Keys(now))
		slices.Sort(subjects)
		for _, subject := range slices.Compact(subjects) {
			if was[subject] != now[subject] {
				notes = append(notes, Note{Kind: kind, Subject: subject, Was: was[subject], Now: now[subject]})
			}
		}
	}
	differences(TermsChanged, Document.termsBySubject)
	differences(VolumeChanged, Document.volumesByPoint)
	differences(RateChanged, Document.ratesByName)
	for _, reading := range fresh.Basis.Readings {
		revised := slices.ContainsFunc(old.Basis.Readings, func(r Reading) bool {
			return r.EIC == reading.EIC && r.Month == reading.Month && r.Version != reading.Version
		})
		if revised && !slices.ContainsFunc(notes, func(n Note) bool { return n.Subject == string(reading.EIC) }) {
			notes = append(notes, Note{Kind: HoursRevised, Subject: string(reading.EIC)})
		}
	}
	for _, series := range fresh.Basis.Market {
		if slices.ContainsFunc(old.Basis.Market, func(s MarketSeries) bool { return s.Compare(series) == 0 && s.Version != series.Version }) {
			notes = append(notes, Note{Kind: PricesRevised, Subject: string(series.Name), Month: series.Month})
		}
	}
	if len(old.Basis.Filings) > 0 && len(fresh.Basis.Filings) > 0 && !slices.EqualFunc(old.Basis.Filings, fresh.Basis.Filings,
		func(a, b Filing) bool { return a.Month == b.Month && a.Version == b.Version }) {
		notes = append(notes, Note{Kind: ForecastRevised})
	}
	if len(notes) == 0 {
		notes = append(notes, Note{Kind: DetailsChanged})
	}
	return notes
}

func (d Document) termsBySubject() map[string]string {
	terms := map[string]string{"offer": string(d.Basis.Terms.Offer), "days": d.Days.String()}
	for name, value := range d.Basis.Terms.Parameters {
		terms[name] = value.String()
	}
	return terms
}

func (d Document) volumesByPoint() map[string]string {
	sums := map[EIC]Energy{}
	for _, line := range d.Lines {
		for _, point := range line.Points {
			sums[point.EIC] += *point.Volume
		}
	}
	volumes := map[string]string{}
	for eic, sum := range sums {
		volumes[string(eic)] = sum.String()
	}
	return volumes
}

func (d Document) ratesByName() map[string]string {
	values := map[string]string{}
	if d.Basis.SupplierVolume > 0 {
		values[nameSupplierVolume] = d.Basis.SupplierVolume.String()
	}
	for _, rate := range d.Basis.Rates {
		name := string(rate.Name)
		if values[name] != "" {
			values[name] += fmt.Sprintf(" / %s (%s)", rate.Value, rate.Days.From)
		} else {
			values[name] = rate.Value.String()
		}
	}
	return values
}
