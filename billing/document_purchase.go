package billing

import (
	"regexp"
	"slices"

	"rakhunok/billing/yamlnode"
	"rakhunok/internal/text/message"
)

type purchaseTerms struct {
	price  components
	due    dueTerms
	offset bool
	act    ActTerms
}

func readPurchase(n yamlnode.Node, names *namespace) *purchaseTerms {
	if !n.Present() {
		return nil
	}
	fields := n.Fields("price", "due", "offset", "act")
	return &purchaseTerms{
		price:  names.readPrice(fields.Need("price"), afterTheMonth),
		due:    readDue(fields.Get("due"), "M+1", "M+2"),
		offset: fields.Get("offset").Bool(true),
		act:    readAct(fields.Get("act"), purchaseActTitle),
	}
}

const purchaseActTitle = "Акт купівлі-продажу відпущеної електричної енергії"

// Buys reports whether the offer pays for energy fed in.
func (o *Offer) Buys() bool { return o.purchase != nil }

// Netting is a contract's own word on setting its purchases off.
type Netting string

// A contract that says nothing follows its offer.
const (
	AsOffered Netting = ""
	Netted    Netting = "yes"
	PaidApart Netting = "no"
)

func (c *calculation) purchaseLines(usages []usage) (pricedLines, error) {
	volume := totalEnergy(c.exports)
	if volume == 0 {
		return nil, nil
	}
	if err := checkSeller(c.Contract.Consumer); err != nil {
		return nil, err
	}
	if c.Contract.Consumer.VATNumber != "" {
		c.vatRate("") // so that every document of the month keeps it
	}
	pricing := c.newPricing(totalEnergy(usages), usages...)
	line, working, err := pricing.line(c.Offer.purchase.price)
	if err != nil {
		return nil, err
	}
	line.Hourly, line.Points = anyHourly(c.exports), pricing.pointUses(c.exports)
	return pricedLines{{line.of(volume), working, pricing, c.Offer.purchase.price}}, nil
}

var soleTrader = regexp.MustCompile(`(?i)(?:^|\PL)(?:ФОП|СПД|підприємець)(?:$|\PL)`)

// checkSeller holds a purchase whose taxes are not known. A sole trader has a private person's code, and pays their own tax.
func checkSeller(seller Party) error {
	switch {
	case seller.VATNumber != "":
		return nil
	case !seller.Code.IsCompany() && !soleTrader.MatchString(seller.Name):
		reason := message.New("%s is a private person, from whose proceeds for energy fed in income tax and the military levy are withheld, which is not supported; "+
			"a sole trader's name must say ФОП", seller.Name)
		return NewHold(NeedsTaxStatus, reason, Remedy{Action: ChangeContract}, Remedy{Action: ChangeTerms})
	case !seller.NotVATPayer:
		return holdf(NeedsTaxStatus, "VAT is added to energy fed in only for a VAT payer, and the contract has no vat_number; give it, or write none")
	}
	return nil
}

// purchase returns the act with its sums above zero, and a charge below zero: it lowers what the consumer owes.
func (c *calculation) purchase(bought pricedLines, earlier []Summary, saleTotal Money) (Document, error) {
	terms := purchaseTerms{act: ActTerms{Title: purchaseActTitle}} // where a change of offer has taken the purchase away
	if c.Offer.purchase != nil {
		terms = *c.Offer.purchase
	}
	vat, kind := NoVAT, Purchase
	if c.Contract.Consumer.VATNumber != "" {
		vat = c.vatRate("")
	}
	if len(earlier) > 0 {
		kind, terms.due = Correction, dueTerms{}
	}
	lines, working := bought.split()
	doc, err := c.documentAt(vat, kind, c.billedDays(), terms.due, lines, working)
	doc.Account, doc.Act, doc.Charge = PurchaseAccount, terms.act, doc.Total.Neg()
	doc.Notes = slices.DeleteFunc(slices.Clone(doc.Notes), func(n Note) bool { return n.Kind != ContractPartOfMonth })
	doc.Netted = c.Contract.Netting == Netted || c.Contract.Netting == AsOffered && terms.offset
	if len(earlier) > 0 { // a month stays on the account that it began on
		doc.Netted = earlier[0].Netted
	} else if doc.Netted {
		doc.SetOff = doc.Total.atMost(saleTotal).atLeastZero()
	}
	doc.deduct(earlier)
	return doc, err
}
