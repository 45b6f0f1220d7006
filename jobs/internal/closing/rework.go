package closing

import (
	"cmp"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/sql"
)

// Rework works a batch of planned invoices and settlements out again from today's inputs, under the offers
// and at the moments that they were issued. It says how each would differ, and leaves out those that would not.
func (calc *Calculator) Rework(tx *sql.Tx, docs []billing.Document) (map[billing.Number]string, error) {
	type alike struct {
		month   billing.Month
		planned billing.Date // the day of issue, by which its forecast was received
	}
	findings := map[billing.Number]string{}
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
		for i, o := range (calculation{all, rework}).outcomes() {
			drift, err := calc.supplierVolumeDrift(tx, group[i])
			if err != nil {
				return nil, err
			}
			if finding := cmp.Or(difference(group[i], o.Docs, o.Err), readdressed(group[i], all[i].Contract.Consumer), drift); finding != "" {
				findings[group[i].Number] = finding
			}
		}
	}
	return findings, nil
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
		if doc.Basis.Terms.Offer == all[i].Contract.TermsIn(doc.Month).Offer {
			all[i].Offer, all[i].offerErr = doc.KeptOffer()
		}
	}
	if planned != 0 {
		err = cmp.Or(loadMarket(tx, all, max(planned, billing.DateOf(docs[0].Basis.IssuedAt)), func(*billing.Offer) bool { return true }), loadHistory(tx, all))
	} else {
		err = calc.loadActuals(tx, all)
	}
	for i, doc := range docs {
		c := &all[i]
		c.reworked, c.IssuedAt, c.Approved = &docs[i], doc.Basis.IssuedAt, doc.Basis.Approved
		c.Guard, c.Contract.Budget, c.Beside = billing.Guard{}, billing.Budget{}, nil
		if doc.Basis.Terms.Offer == c.Contract.TermsIn(doc.Month).Offer {
			c.Previous = doc.Basis.Previous
		}
	}
	return all, err
}

// rework returns the document that is the reworked one's like, if there is one.
func rework(c contractMonth) (docs []billing.Document, err error) {
	old := c.reworked
	switch {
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

func difference(old billing.Document, now []billing.Document, err error) string {
	switch {
	case err != nil:
		return fmt.Sprintf("it could not be issued now: %s", err)
	case len(now) == 0 && old.Total.IsZero():
		return ""
	case len(now) == 0:
		return "it would not be issued now"
	case now[0].Volume != old.Volume || now[0].Total.Cmp(old.Total) != 0:
		return fmt.Sprintf("it is for %s kWh and %s UAH, and would now be for %s kWh and %s UAH", old.Volume, old.Total, now[0].Volume, now[0].Total)
	}
	return ""
}

// readdressed disregards another company: a document stays with the one that it was issued to.
func readdressed(doc billing.Document, now billing.Party) string {
	if was := doc.Consumer; was.Code == now.Code && (was.Name != now.Name || was.Address != now.Address || was.VATNumber != now.VATNumber) {
		return "the consumer's name, address or VAT number has changed"
	}
	return ""
}

// supplierVolumeDrift sees what working a document out again cannot, since the volume is frozen.
func (calc *Calculator) supplierVolumeDrift(tx *sql.Tx, doc billing.Document) (string, error) {
	used := doc.Basis.SupplierVolume
	if used == 0 || doc.Kind == billing.Planned {
		return "", nil
	}
	metered, err := calc.countedSupplierVolume(tx, doc.Month)
	if err != nil || !isFarOff(used, metered) {
		return "", err
	}
	return fmt.Sprintf("its price uses a supplier_volume of %s kWh, and the meters now show %s", used, metered), nil
}
