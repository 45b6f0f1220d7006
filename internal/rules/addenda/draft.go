package addenda

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Request asks for an addendum.
type Request struct {
	Ground Ground       // empty for the one that the other fields suggest
	From   billing.Date // zero where there is an Until, or for the day of the draft
	// Parameters are the new values. A nil one asks for the most that the ground allows.
	Parameters map[string]*decimal.Decimal
	Budget     billing.Budget
	Until      billing.Date
	// Base and Recent are the days of the evidence, where the usual ones will not do.
	Base, Recent billing.Period
	Reason       string
}

// FirstDay returns the day from which the request changes a contract that is drafted for on day.
func (r Request) FirstDay(contract billing.Contract, day billing.Date) billing.Date {
	if r.Until != 0 && contract.Term.To != 0 {
		return contract.Term.To + 1
	}
	if end := contract.Supplied().To; end != 0 {
		day = min(day, end)
	}
	return cmp.Or(r.From, max(day, contract.Term.From))
}

// Facts are what a draft is made from.
type Facts struct {
	// Inputs are those of the month of the request's FirstDay, with the contract's Billed.
	billing.Inputs
	Rules Rules
	// Addenda are the contract's own, oldest first.
	Addenda []Addendum
	// Volume is a usual month's, for a price that depends on it.
	Volume billing.Energy
	// Average returns the day-ahead average of some days.
	Average func(billing.Period) (billing.Price, error)
}

type drafting struct {
	Facts
	asked Request
	Addendum
}

// Draft returns the addendum without an ID, or all the limits that it would exceed.
func Draft(f Facts, asked Request) (Addendum, error) {
	contract, day := f.Contract, billing.DateOf(f.IssuedAt)
	f.Addenda = slices.DeleteFunc(slices.Clone(f.Addenda), func(a Addendum) bool { return a.State == billing.AmendmentWithdrawn })
	d := &drafting{Facts: f, asked: asked, Addendum: Addendum{
		Contract:  contract.ID,
		Amendment: billing.Amendment{Number: 1, State: billing.AmendmentDrafted, Since: day, From: asked.FirstDay(contract, day), Budget: asked.Budget},
		Paper: Paper{
			Date: day, Ground: cmp.Or(asked.Ground, asked.usualGround()), Reason: asked.Reason,
			Supplier: f.Supplier, Consumer: contract.Consumer, ContractDate: contract.Concluded, Tender: contract.Tender,
		},
	}}
	d.Law, d.VATRate = f.Rules.law(d.Ground, contract), f.VATRateOn(d.From)
	for _, earlier := range f.Addenda {
		d.Number = max(d.Number, earlier.Number+1)
	}
	if err := d.checkRequest(); err != nil {
		return Addendum{}, err
	}
	for _, step := range []func() error{d.changeTerm, d.changePrice, d.changeLimit, d.checkEarlier} {
		if err := step(); err != nil {
			return Addendum{}, err
		}
	}
	return d.Addendum, nil
}

func (r Request) usualGround() Ground {
	switch {
	case r.Until != 0:
		return Extension
	case len(r.Parameters) == 0:
		return Volume
	}
	return Agreed
}

func (d *drafting) contract() billing.Contract { return d.Inputs.Contract }

// checkRequest refuses what the ground does not provide for.
func (d *drafting) checkRequest() error {
	asked, movesEnd := d.asked, d.Ground.MovesEnd()
	switch {
	case !slices.Contains(Grounds(), d.Ground):
		return message.Errorf("%q is no ground; choose %s", d.Ground, message.Join(Grounds(), ", "))
	case movesEnd != (asked.Until != 0):
		return message.Errorf("a new last day goes with the ground extension or term, and each of them needs one")
	case len(asked.Parameters) > 0 && (movesEnd || d.Ground == Volume):
		return message.Errorf("the ground %s changes no price; draft that apart", d.Ground)
	case asked.Base != billing.Period{} || asked.Recent != billing.Period{}:
		if !d.Ground.TakesEvidence() {
			return message.Errorf("only the grounds market and average take the days of evidence")
		}
	}
	if !movesEnd && !d.contract().Supplied().Contains(d.From) {
		return message.Errorf("the contract runs %s, which leaves out %s", d.contract().Supplied(), d.From)
	}
	return nil
}

// checkEarlier keeps two addenda from changing one thing past each other.
func (d *drafting) checkEarlier() error {
	if !d.Reprices && d.Budget.IsZero() && d.Until == 0 {
		return message.Errorf("the addendum would change nothing; give a parameter, a sum or a volume")
	}
	for _, earlier := range d.Addenda {
		switch isSigned := earlier.State == billing.AmendmentSigned; {
		case earlier.State.IsOpen() && d.overlaps(earlier):
			return message.Errorf("addendum %s is still open; sign, refuse or withdraw it first", earlier.Ref)
		case isSigned && earlier.From > d.From && d.overlaps(earlier) && !earlier.Extends:
			return message.Errorf("addendum %s already changes that from %s; start on that day or later, or withdraw it", earlier.Ref, earlier.From)
		case isSigned && earlier.From == d.From && earlier.Ground == d.Ground && d.Ground.isOutsideCap():
			return message.Errorf("addendum %s has already passed that change on", earlier.Ref)
		}
	}
	return nil
}

// overlaps reports whether two addenda both change the price, the limits or the term.
func (a Addendum) overlaps(other Addendum) bool {
	return a.Reprices && other.Reprices || a.Until != 0 && other.Until != 0 || !a.Budget.IsZero() && !other.Budget.IsZero() && a.Extends == other.Extends
}

// counts reports whether an addendum is signed, or may yet be.
func (a Addendum) counts() bool { return a.State.IsOpen() || a.State == billing.AmendmentSigned }

// RestingOn returns the last of a contract's addenda that was drafted over a signed one, if any still counts.
func RestingOn(signed Addendum, all []Addendum) (Addendum, bool) {
	for _, later := range slices.Backward(all) {
		if later.ID > signed.ID && later.counts() && (later.overlaps(signed) || signed.Until != 0 && later.From >= signed.From) {
			return later, true
		}
	}
	return Addendum{}, false
}

// CheckSignable refuses an addendum whose paper no longer starts from the contract as it stands.
func (a Addendum) CheckSignable(contract billing.Contract, offer *billing.Offer, all []Addendum, day billing.Date) error {
	for _, later := range all {
		if later.ID > a.ID && later.overlaps(a) && later.counts() {
			return message.Errorf("addendum %s has taken its place", later.Ref)
		}
	}
	for _, change := range a.Changes {
		if now := ValueOf(change.Subject, contract.TermsOn(a.From), offer).String(); now != cmp.Or(change.Was, "0") {
			return message.Errorf("it changes %s from %s, and the contract now has %s; withdraw it, and draft another", message.Term(change.Subject), message.NumberOrNone(change.Was), message.Number(now))
		}
	}
	switch {
	case a.Until == 0:
	case contract.Supplied().To != a.WasUntil:
		return message.Errorf("it extends the contract from its end on %s, which has moved since; withdraw it, and draft another", a.WasUntil)
	case day > a.WasUntil:
		return message.Errorf("the contract ended on %s, and cannot be extended after that; give the day on which it was really signed", a.WasUntil)
	}
	return nil
}
