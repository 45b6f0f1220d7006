package billing

import "slices"

// Side is a run of a contract's documents that correct one another.
type Side string

// A settled month has a sale, and may have a fine and a purchase beside it.
const (
	SaleSide      Side = "sale"
	FineSide      Side = "fine"
	PurchaseSide  Side = "purchase"
	SanctionsSide Side = "sanctions"
	// ServiceSide is for one-off charges, each of which stands by itself.
	ServiceSide Side = "service"
)

// FirstFinePart is where the parts of a fine's corrections start, which tells them from credits of sanctions.
const FirstFinePart = 501

// Side returns the run that the document belongs to.
func (s Summary) Side() Side {
	switch {
	case s.Account == PurchaseAccount:
		return PurchaseSide
	case s.Account != GeneralAccount:
		return SaleSide
	case s.Kind == Service:
		return ServiceSide
	case s.Kind == Fine || s.Part >= FirstFinePart:
		return FineSide
	}
	return SanctionsSide
}

// BesideSale reports whether the document is a fine or a purchase act, or a correction of one.
func (s Summary) BesideSale() bool { return s.Side() == FineSide || s.Side() == PurchaseSide }

// HasAct reports whether the document stands, and comes with an act that both sides sign.
func (s Summary) HasAct() bool {
	return s.Settles() || (s.Account == PurchaseAccount || s.Kind == Service) && s.Cancelled == 0
}

func (c *calculation) earlierOn(side Side) []Summary {
	return slices.DeleteFunc(slices.Clone(c.Beside), func(s Summary) bool { return s.Side() != side })
}

func (c *calculation) besideSale(sale Document, month pricedMonth) ([]Document, error) {
	var docs []Document
	if earlier := c.earlierOn(FineSide); len(month.fines)+len(earlier) > 0 {
		fine, err := c.fine(month.fines, earlier)
		if err != nil {
			return nil, err
		}
		docs = append(docs, fine)
	}
	if earlier := c.earlierOn(PurchaseSide); len(month.purchase)+len(earlier) > 0 {
		purchase, err := c.purchase(month.purchase, earlier, sale.Total)
		if err != nil {
			return nil, err
		}
		docs = append(docs, purchase)
	}
	return docs, nil
}

func (c *calculation) fine(fines pricedLines, earlier []Summary) (Document, error) {
	lines, working := fines.split()
	doc, err := c.documentAt(NoVAT, Fine, c.billedDays(), dueTerms{}, lines, working)
	doc.Account = GeneralAccount
	doc.Notes = slices.DeleteFunc(slices.Clone(doc.Notes), func(n Note) bool { return n.Kind == CostsLeftOut })
	if len(earlier) > 0 {
		doc.Kind, doc.Part = Correction, FirstFinePart
	}
	doc.deduct(earlier)
	return doc, err
}

// thatCharge drops the documents that would change nothing. A first purchase act states its energy even at a price of zero.
func thatCharge(docs []Document) []Document {
	return slices.DeleteFunc(docs, func(d Document) bool { return d.Charge.IsZero() && d.Kind != Purchase })
}
