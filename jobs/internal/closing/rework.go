package closing

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/sql"
)

// Rework works a batch of planned invoices and settlements out again from today's inputs, under the offers
// and at the moments that they were issued. It says how each would differ, and leaves out those that would not.
func (calc *Calculator) Rework(tx *sql.Tx, docs []billing.Document) (map[billing.Number]message.Text, error) {
	previous, err := calc.previousPrices(tx, docs)
	if err != nil {
		return nil, err
	}
	outcomes, err := calc.reworked(tx, docs, previous)
	findings := map[billing.Number]message.Text{}
	for i := 0; err == nil && i < len(docs); i++ {
		var drift message.Text
		drift, err = calc.supplierVolumeDrift(tx, docs[i])
		if finding := message.Or(difference(docs[i], outcomes[docs[i].Number]), drift); !finding.IsZero() {
			findings[docs[i].Number] = finding
		}
	}
	return findings, err
}

// source is what has become of the settlement that a document took its previous_price from.
type source struct {
	isCancelled bool
	price       *billing.PreviousPrice // as today's inputs give it; nil where they give none
}

// previousPrices leaves out the sources of corrections, which keep their final invoice's figure.
func (calc *Calculator) previousPrices(tx *sql.Tx, docs []billing.Document) (map[billing.Number]source, error) {
	var numbers []billing.Number
	for _, doc := range docs {
		if doc.Basis.Previous != nil && doc.Kind != billing.Correction {
			numbers = append(numbers, doc.Basis.Previous.Number)
		}
	}
	if len(numbers) == 0 {
		return nil, nil
	}
	earlier, err := tx.Documents(sql.DocumentFilter{Numbers: numbers})
	if err != nil {
		return nil, err
	}
	outcomes, err := calc.reworked(tx, earlier, nil)
	sources := map[billing.Number]source{}
	for _, doc := range earlier {
		s := source{isCancelled: doc.Cancelled != 0}
		if o := outcomes[doc.Number]; o.Err == nil && len(o.Docs) > 0 && o.Docs[0].Volume > 0 {
			s.price = o.Docs[0].AsPrevious()
		}
		sources[doc.Number] = s
	}
	return sources, err
}

func (calc *Calculator) reworked(tx *sql.Tx, docs []billing.Document, sources map[billing.Number]source) (map[billing.Number]issuing.Outcome, error) {
	type alike struct {
		month   billing.Month
		planned billing.Date // the day of issue, by which its forecast was received
	}
	outcomes := map[billing.Number]issuing.Outcome{}
	for key, group := range lists.GroupBy(docs, func(d billing.Document) alike {
		if d.Kind == billing.Planned {
			return alike{d.Month, d.Issued}
		}
		return alike{month: d.Month}
	}) {
		slices.SortStableFunc(group, func(a, b billing.Document) int { return a.Contract.Compare(b.Contract) })
		all, err := calc.loadAsIssued(tx, group, key.planned)
		if err != nil {
			return nil, err
		}
		for i := range all {
			all[i].asIssued(&group[i], sources)
		}
		for i, o := range (calculation{all: all, work: rework}).outcomes() {
			outcomes[group[i].Number] = o
		}
	}
	return outcomes, nil
}

// loadAsIssued returns the inputs of each of one month's documents. planned is zero for settlements.
func (calc *Calculator) loadAsIssued(tx *sql.Tx, docs []billing.Document, planned billing.Date) ([]contractMonth, error) {
	loaded, err := loadMonth(calc.run, tx, docs[0].Month, lists.Distinct(docs, func(d billing.Document) billing.ContractID { return d.Contract }))
	if err != nil {
		return nil, err
	}
	byID := lists.GroupBy(loaded, contractMonth.id)
	all := make([]contractMonth, len(docs))
	for i, doc := range docs {
		all[i] = byID[doc.Contract][0] // a contract with documents is never removed
		if all[i].hasOfferOf(doc) {
			all[i].Offer, all[i].offerErr = doc.KeptOffer()
		}
	}
	if planned == 0 {
		err := calc.loadActuals(tx, all)
		for i := 0; err == nil && i < len(docs); i++ {
			if docs[i].Expected {
				err = loadQuoted(tx, &all[i])
			}
		}
		return all, err
	}
	return all, cmp.Or(loadMarket(tx, all, planned, func(*billing.Offer) bool { return true }), loadHistory(tx, all))
}

// asIssued puts back what a document was issued under, and takes off the checks that it passed then.
func (c *contractMonth) asIssued(doc *billing.Document, sources map[billing.Number]source) {
	c.reworked, c.IssuedAt, c.Approved = doc, doc.Basis.IssuedAt, doc.Basis.Approved
	c.dropChecks()
	if !c.hasOfferOf(*doc) {
		return
	}
	kept := doc.Basis.Previous
	switch s, isReworked := sources[cmp.Or(kept, &billing.PreviousPrice{}).Number]; {
	case !isReworked || doc.Kind == billing.Correction:
		c.Previous = kept
	case !s.isCancelled:
		c.Previous = s.price
	}
}

// rework returns the document that is the reworked one's like, if there is one.
func rework(c contractMonth) (docs []billing.Document, err error) {
	old := c.reworked
	switch {
	case old.Expected:
		doc, err := billing.Expect(c.Inputs, *old.Basis.Order)
		return []billing.Document{doc}, err
	case old.Basis.Order != nil:
		doc, err := billing.PlanExtra(c.Inputs, *old.Basis.Order)
		return []billing.Document{doc}, err
	case old.Kind == billing.Planned:
		docs, err = billing.Plan(c.Inputs)
		return slices.DeleteFunc(docs, func(d billing.Document) bool { return d.Part != old.Part }), err
	}
	docs, err = billing.SettleMonth(c.Inputs)
	return slices.DeleteFunc(docs, func(d billing.Document) bool { return d.Side() != old.Side() }), err
}

func difference(old billing.Document, o issuing.Outcome) message.Text {
	switch now := o.Docs; {
	case o.Err != nil:
		return message.New("it could not be issued now: %s", o.Err)
	case len(now) == 0 && old.Total.IsZero():
		return message.Text{}
	case len(now) == 0:
		return message.New("it would not be issued now")
	case now[0].Volume != old.Volume || now[0].Total.Cmp(old.Total) != 0:
		return message.New("it is for %s kWh and %s UAH, and would now be for %s kWh and %s UAH", old.Volume, old.Total, now[0].Volume, now[0].Total)
	case now[0].Basis.Terms.Offer != old.Basis.Terms.Offer && old.Kind != billing.Correction:
		return message.New("it is under offer %s, and the contract now has %s", old.Basis.Terms.Offer, now[0].Basis.Terms.Offer)
	}
	return message.Text{}
}

// supplierVolumeDrift sees what working a document out again cannot, since the volume is frozen.
func (calc *Calculator) supplierVolumeDrift(tx *sql.Tx, doc billing.Document) (message.Text, error) {
	used := doc.Basis.SupplierVolume
	if used == 0 || doc.Kind == billing.Planned {
		return message.Text{}, nil
	}
	metered, err := calc.countedOnce(tx, doc.Month, calc.countSettledSupplierVolume)
	if err != nil || !isFarOff(used, metered) {
		return message.Text{}, err
	}
	return message.New("its price uses a supplier_volume of %s kWh, and the meters now show %s", used, metered), nil
}
