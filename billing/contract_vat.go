package billing

import "slices"

// VATStatus is whether a consumer paid VAT, and under which number, until a month began.
type VATStatus struct {
	Before   Month  `json:"before"`
	Number   string `json:"vat_number,omitempty"`
	NotPayer bool   `json:"not_vat_payer,omitempty"`
}

// ConsumerIn returns the consumer with the VAT status that it had in a month.
func (c Contract) ConsumerIn(month Month) Party {
	party := c.Consumer
	if i := slices.IndexFunc(c.FormerVAT, func(s VATStatus) bool { return month < s.Before }); i >= 0 {
		party.VATNumber, party.NotVATPayer = c.FormerVAT[i].Number, c.FormerVAT[i].NotPayer
	}
	return party
}

// SetVATStatus gives the consumer a status from a month until its next change. Without a month it puts the present status right,
// and a first status holds for all earlier time.
func (c *Contract) SetVATStatus(from Month, number string, notPayer bool) {
	const always = Month(1 << 30)
	all := append(slices.Clone(c.FormerVAT), VATStatus{always, c.Consumer.VATNumber, c.Consumer.NotVATPayer})
	i := len(all) - 1
	if from != 0 {
		i = slices.IndexFunc(all, func(s VATStatus) bool { return from < s.Before })
	}
	was := all[i]
	all[i].Number, all[i].NotPayer = number, notPayer
	if startsThen := i > 0 && all[i-1].Before == from; from != 0 && !startsThen && (was.Number != "" || was.NotPayer) {
		all = slices.Insert(all, i, VATStatus{from, was.Number, was.NotPayer})
	}
	c.FormerVAT = nil
	for i, s := range all[:len(all)-1] {
		if next := all[i+1]; s.Number != next.Number || s.NotPayer != next.NotPayer {
			c.FormerVAT = append(c.FormerVAT, s)
		}
	}
	c.Consumer.VATNumber, c.Consumer.NotVATPayer = all[len(all)-1].Number, all[len(all)-1].NotPayer
}
