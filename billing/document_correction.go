package billing

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"rakhunok/internal/text/message"
)

// Correct settles a month again and returns a correction for the difference from last, the
// month's newest final invoice or correction. It returns false when the total is the same.
// Unless automatic, the correction is a *Hold until the operator approves its figure.
func Correct(in Inputs, last Document, automatic bool) (Document, bool, error) {
	docs, err := CorrectMonth(in, last, automatic)
	if len(docs) == 0 || docs[0].Side() != SaleSide {
		return Document{}, false, err
	}
	return docs[0], true, err
}

// CorrectMonth is Correct for the month's sale, fine and purchase. It returns a document for each that differs, and one approval covers them all.
func CorrectMonth(in Inputs, last Document, automatic bool) ([]Document, error) {
	if last.Expected {
		return correctExpected(in, last)
	}
	in.Approved = slices.Concat(in.Approved, last.Basis.Approved)
	if last.Basis.Terms.Offer == in.Contract.TermsIn(in.Month).Offer { // so that one month's correction does not set off the next one's
		in.Previous = last.Basis.Previous
	}
	c, err := newCalculation(in)
	if err != nil {
		return nil, err
	}
	sale, beside, err := c.settle(Correction, dueTerms{})
	docs := thatCharge(append([]Document{sale}, beside...))
	if err != nil || len(docs) == 0 {
		return nil, err
	}
	changes := changesBetween(last, sale)
	for i, change := range changes {
		if changes[i] = in.Offer.labelled(change); change.Subject == "offer" {
			changes[i].Label = in.Offer.title
		}
	}
	for i := range docs {
		if docs[i].Kind == Correction {
			docs[i].Notes = slices.Concat(changes, docs[i].Notes)
		}
	}
	if err := c.checkBudget(sale.Charge, sale.Summary); err != nil {
		return docs, err
	}
	if automatic {
		if c.Declared.Volume == 0 {
			c.Declared = last.asDeclared()
		}
		return docs, cmp.Or(c.guardVolume(sale), c.guardExport(sale.Volume))
	}
	return docs, c.approval(describeCorrections(docs, changes))
}

// describeCorrections returns the figure that an approval must name, and why it is asked for.
func describeCorrections(docs []Document, changes []Note) (figure string, reason message.Text) {
	var figures []string
	var moves []message.Text
	for _, doc := range docs {
		what, was := message.New("the total"), doc.Total.Sub(doc.Charge)
		figure := "correction to " + doc.Total.String()
		if doc.BesideSale() {
			what, figure = message.New("the %s", doc.Side()), fmt.Sprintf("%s to %s", doc.Side(), doc.Total)
		}
		if doc.Side() == PurchaseSide {
			was = doc.Total.Add(doc.Charge)
		}
		figures = append(figures, figure)
		moves = append(moves, message.New("a correction of %s UAH is ready (%s goes from %s to %s)", doc.Charge, what, was, doc.Total))
	}
	return strings.Join(figures, ", "), message.New("%s: %s", message.Join(moves, ", and "), message.Join(changes, "; "))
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
	if len(notes) == 0 && fresh.Basis.WeighsParts && !old.Basis.WeighsParts {
		notes = append(notes, Note{Kind: WeighingChanged})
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
	for _, a := range d.Basis.Amendments {
		for name, value := range a.Parameters {
			terms[name] = strings.TrimPrefix(fmt.Sprintf("%s / %s (%s)", terms[name], value, a.From), " / ")
		}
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
		if rate.Name.kind() == (rateKind{}) { // an offer's own, whose row for one class may take the general one's place
			name = familyOf(name)
		}
		if values[name] != "" {
			values[name] += fmt.Sprintf(" / %s (%s)", rate.Value, rate.Days.From)
		} else {
			values[name] = rate.Value.String()
		}
	}
	return values
}

// Corrects returns the document that a correction of a month follows, or the zero Number.
func (d Document) Corrects() Number {
	if d.Kind != Correction || len(d.Offsets) == 0 {
		return Number{}
	}
	return d.Offsets[len(d.Offsets)-1].Number
}
