package billing

// Clauses are a contract's own terms that few contracts have.
type Clauses struct {
	Budget     Budget     `json:"budget,omitzero"`
	Netting    Netting    `json:"offset,omitempty"`
	Protection Protection `json:"protection,omitempty"`
	Invoicing  Invoicing  `json:"sanctions_invoice,omitempty"`

	// BilledBefore is what another system took of the Budget.
	BilledBefore Budget   `json:"billed_before,omitzero"`
	PriceCap     PriceCap `json:"price_cap,omitempty"`
	Tender       string   `json:"tender,omitempty"` // its identifier in Prozorro
	// ByTreasury is set where it is paid with budget money, on which VAT arises only at payment.
	ByTreasury bool    `json:"treasury,omitempty"`
	PayTerm    PayTerm `json:"pay_term,omitzero"`
	ActBySite  bool    `json:"act_by_site,omitempty"`
	// Category is the supplier's own word for the kind of consumer, by which reports go.
	Category string `json:"category,omitempty"`
}

// HasClauses reports whether any is set.
func (c Clauses) HasClauses() bool {
	hasSums := !c.Budget.IsZero() || !c.BilledBefore.IsZero()
	c.Budget, c.BilledBefore = Budget{}, Budget{}
	return hasSums || c != Clauses{}
}

// PriceCap is how a tendered contract limits the rises of its price.
type PriceCap string

// A cap limits all rises together, or each by itself and then all by a higher figure.
const (
	Uncapped      PriceCap = ""
	CumulativeCap PriceCap = "cumulative"
	CapOnEach     PriceCap = "each"
)

// PayTerm is a contract's own term for its final invoices, in place of its offer's. Where both figures are set, the earlier day applies.
type PayTerm struct {
	Day         int `json:"day,omitempty"`          // of the month after the one billed
	WorkingDays int `json:"working_days,omitempty"` // from receipt
}

func (t PayTerm) or(offered dueTerms) dueTerms {
	if t == (PayTerm{}) {
		return offered
	}
	own := dueTerms{workingDaysFromReceipt: t.WorkingDays}
	if t.Day > 0 {
		own.fixed = &dayRule{months: 1, day: t.Day}
	}
	return own
}

func (c *calculation) finalDue() dueTerms {
	c.kept.PayTerm = c.Contract.PayTerm
	return c.Contract.PayTerm.or(c.Offer.final.due)
}

func (c *calculation) act() ActTerms {
	act := c.Offer.act
	act.BySite, act.Tender = c.Contract.ActBySite, c.Contract.Tender
	return act
}
