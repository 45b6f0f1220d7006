package billing

import (
	"cmp"
	"maps"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
)

// AmendmentState is how far an addendum has come.
type AmendmentState string

// An addendum is open until it is signed or refused. One that is withdrawn never was.
const (
	AmendmentDrafted   AmendmentState = "drafted"
	AmendmentSent      AmendmentState = "sent"
	AmendmentSigned    AmendmentState = "signed"
	AmendmentRefused   AmendmentState = "refused"
	AmendmentWithdrawn AmendmentState = "withdrawn"
)

// IsOpen reports whether the consumer has yet to answer.
func (s AmendmentState) IsOpen() bool { return s == AmendmentDrafted || s == AmendmentSent }

// Amendment is what an addendum changes of its contract. It lies over the imported terms, which stay as they were first signed.
type Amendment struct {
	Ref    string         `json:"id"`
	Number int            `json:"number"` // among its contract's
	State  AmendmentState `json:"state"`
	Since  Date           `json:"since"` // the day of that state
	From   Date           `json:"from"`

	Parameters map[string]decimal.Decimal `json:"parameters,omitempty"`
	// Reprices is set where the price changes, by Parameters or by what the offer reads. Tariffs are those of the latter that change.
	Reprices bool   `json:"reprices,omitempty"`
	Tariffs  []Rate `json:"tariffs,omitempty"`

	// Budget has the figures that change. Those of one that Extends are an allowance of their own, from its first day.
	Budget  Budget `json:"limit,omitzero"`
	Extends bool   `json:"extension,omitempty"`
	// Until is the contract's new last day, in place of WasUntil.
	Until    Date `json:"until,omitzero"`
	WasUntil Date `json:"was_until,omitzero"`
}

// signed returns the amendments in force, in the order in which they apply.
func (c Contract) signed() []Amendment {
	var all []Amendment
	for _, a := range c.Amendments {
		if a.State == AmendmentSigned {
			all = append(all, a)
		}
	}
	slices.SortStableFunc(all, func(a, b Amendment) int { return cmp.Compare(a.From, b.From) })
	return all
}

// TermsOn returns the terms of a day as they are billed: the imported ones under the signed addenda.
func (c Contract) TermsOn(day Date) Terms {
	terms := c.TermsIn(day.Month())
	for _, a := range c.signed() {
		for name, value := range a.Parameters {
			if a.From <= day && !c.restates(name, Period{From: a.From + 1, To: day}) {
				terms = terms.With(map[string]decimal.Decimal{name: value})
			}
		}
	}
	return terms
}

// With returns the terms with some parameters set.
func (t Terms) With(parameters map[string]decimal.Decimal) Terms {
	all := map[string]decimal.Decimal{}
	maps.Copy(all, t.Parameters)
	maps.Copy(all, parameters)
	t.Parameters = all
	return t
}

// restates reports whether imported terms that start within days give a parameter anew, or another offer.
func (c Contract) restates(name string, days Period) bool {
	for i, terms := range c.Terms[1:] {
		before := c.Terms[i]
		was, wasOwn := before.Parameters[name]
		now, isOwn := terms.Parameters[name]
		differs := before.Offer != terms.Offer || wasOwn != isOwn || !was.Equal(now)
		if days.Contains(terms.From.First()) && (differs || slices.Contains(c.Stated[terms.From], name)) {
			return true
		}
	}
	return false
}

// keepAmendments notes the addenda behind the month's prices, and keeps those that start within its days.
func (c *calculation) keepAmendments() {
	var before Amendment
	for _, a := range c.Contract.signed() {
		switch {
		case !a.Reprices || a.From > c.days.To:
		case a.From <= c.days.From && len(a.Parameters) == 0 && a.From.Month() != c.Month: // it stated that month's price, and later ones follow the formula
		case a.From <= c.days.From:
			before = a
		default:
			c.kept.Amendments = append(c.kept.Amendments, a)
		}
	}
	for name := range before.Parameters {
		if c.Contract.restates(name, Period{From: before.From + 1, To: c.days.From}) {
			before = Amendment{}
		}
	}
	c.noteIf(before.Reprices, before.note())
}

func (a Amendment) note() Note {
	return Note{Kind: PriceAmended, Subject: decimal.NewFromInt(int64(a.Number)).String(), Days: Period{From: a.From}}
}

// checkAmendments holds a month that an addendum may still change, and one that would bill what the consumer has not signed.
func (c *calculation) checkAmendments() error {
	var holds []error
	for _, a := range c.Contract.Amendments {
		switch {
		case c.days.Empty() || a.From > c.days.To:
		case a.State.IsOpen():
			holds = append(holds, holdf(NeedsAddendum, "addendum %s, from %s, is %s and not yet signed or refused", a.Ref, a.From, a.State))
		case a.State == AmendmentRefused:
			holds = append(holds, c.refusedStatement(a)...)
		}
	}
	holds = append(holds, c.refusedTariffs()...)
	for _, a := range c.kept.Amendments {
		if err := c.Offer.CheckMidMonth(a.Parameters); err != nil {
			holds = append(holds, holdFor(NeedsAddendum, err))
		}
	}
	return joinHolds(holds)
}

// refusedStatement holds a month whose price by formula was put to the consumer, and refused.
func (c *calculation) refusedStatement(refused Amendment) []error {
	isStatement := refused.Reprices && len(refused.Parameters)+len(refused.Tariffs) == 0 && refused.From.Month() == c.Month
	if !isStatement || slices.ContainsFunc(c.Contract.signed(), func(a Amendment) bool { return a.Reprices && a.From.Month() == c.Month && a.Number > refused.Number }) {
		return nil
	}
	return []error{holdf(NeedsAddendum, "addendum %s was refused, and the formula would bill its price all the same; sign another for the month, or withdraw it if the contract needs none", refused.Ref)}
}

// refusedTariffs holds a document that would bill a tariff which the consumer has refused.
func (c *calculation) refusedTariffs() (holds []error) {
	for _, a := range c.Contract.Amendments {
		if a.State == AmendmentRefused && !c.days.Empty() && a.From <= c.days.To {
			holds = append(holds, c.tariffsOf(a)...)
		}
	}
	return holds
}

func (c *calculation) tariffsOf(refused Amendment) (holds []error) {
	day := max(refused.From, c.days.From)
	for _, tariff := range refused.Tariffs {
		isSigned := slices.ContainsFunc(c.Contract.signed(), func(a Amendment) bool {
			return a.From >= refused.From && a.From <= day && len(a.Tariffs) > 0
		})
		if now, _ := c.Rates.On(tariff.Name, c.Contract.ID, day); !isSigned && now.Value.Equal(tariff.Value) {
			reason := message.New("addendum %s was refused, and the offer would bill %s at %s all the same; give the contract its own rate, or withdraw the addendum if the contract needs none",
				refused.Ref, tariff.Name, tariff.Value)
			holds = append(holds, NewHold(NeedsAddendum, reason, Remedy{Action: DecideAddendum}, Remedy{Action: EnterRate, Rate: tariff.Name, From: refused.From, IsOwn: true}))
		}
	}
	return holds
}

// CheckMidMonth refuses parameters that can change only on the 1st: a charge or a purchase has one sum for its month.
func (o *Offer) CheckMidMonth(parameters map[string]decimal.Decimal) error {
	monthly := o.settling[len(o.final.price):]
	for _, name := range slices.Sorted(maps.Keys(parameters)) {
		if monthly.use(name) {
			return message.Errorf("in offer %s, a charge or the purchase reads %s, which can therefore change only from the 1st of a month", o.name, name)
		}
	}
	return nil
}
