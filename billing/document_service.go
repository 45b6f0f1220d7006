package billing

// OneOff is a charge beside energy, such as for a reconnection.
type OneOff struct {
	Title      string
	Net        Money
	WithoutVAT bool
	Due        Date // zero for the offer's general term
	Reason     string
}

// InvoiceOneOff returns its invoice, which has an act and is paid to the general account. It has no number yet.
func InvoiceOneOff(in Inputs, charge OneOff) (Document, error) {
	day := DateOf(in.IssuedAt)
	c := &calculation{Inputs: in, days: Period{From: day, To: day}, kept: Basis{IssuedAt: in.IssuedAt}}
	c.notes = []Note{{Kind: OneOffCharged, Subject: charge.Reason}}
	vat := NoVAT
	if !charge.WithoutVAT {
		vat = c.vatRate("")
	}
	line := Line{Label: charge.Title, Volume: new(Energy), Price: new(Price), Amount: charge.Net}
	doc, err := c.documentAt(vat, Service, c.days, dueTerms{}, []Line{line}, []Working{{Inputs: []Step{}, Components: []Step{{Formula: "as the operator gave it", Value: charge.Net.String()}}, Exact: charge.Net.String()}})
	doc.Account, doc.OfferTitle, doc.Act = GeneralAccount, "", ActTerms{Title: "Акт наданих послуг", AnswerWorkingDays: c.Offer.act.AnswerWorkingDays}
	doc.dueAsGiven(charge.Due)
	return doc, err
}

func (d Document) recomputeOneOff() (Document, error) {
	again := Document{Content: d.Content}
	again.VATRate = d.VATRate
	return again, again.total()
}
