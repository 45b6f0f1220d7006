package collection

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Part is the debt itself, or a kind of sanction.
type Part string

// Principal is the debt itself.
const Principal Part = "debt"

// Parts lists all that can be claimed.
func Parts() []Part {
	parts := []Part{Principal}
	for _, kind := range billing.AllSanctions() {
		parts = append(parts, Part(kind))
	}
	return parts
}

// Sums are what is claimed or awarded of each part.
type Sums struct {
	Debt billing.Money `json:"debt"`
	billing.Accrued
	Fee billing.Money `json:"court_fee,omitzero"`
}

// Of returns one part's sum.
func (s Sums) Of(part Part) billing.Money {
	if part == Principal {
		return s.Debt
	}
	return s.Accrued.Of(billing.Sanction(part))
}

// With returns the sums with another for one part.
func (s Sums) With(part Part, sum billing.Money) Sums {
	if part == Principal {
		s.Debt = sum
	} else {
		s.Accrued = s.Accrued.With(billing.Sanction(part), sum)
	}
	return s
}

// IsZero reports whether no part has a sum.
func (s Sums) IsZero() bool { return s.Total().IsZero() }

// Total adds up all parts and the fee.
func (s Sums) Total() billing.Money { return s.Debt.Add(s.Sum()).Add(s.Fee) }

// Choice is what a lawyer claims. Without debts it is all that are late, and without parts it is all of them.
type Choice struct {
	Debts []string
	Parts []Part
	// mayBeGone lets Debts name one that has been cancelled, or was paid in time after all.
	mayBeGone bool
}

// Choice returns that of a suit.
func (d Details) Choice() Choice { return Choice{Debts: d.Refs(), Parts: d.Parts, mayBeGone: true} }

// Claim is the calculation that a court asks for.
type Claim struct {
	Contract billing.ContractID `json:"contract"`
	Consumer billing.Party      `json:"consumer"`
	Through  billing.Date       `json:"through"`
	Parts    []Part             `json:"parts"`
	Debts    []ClaimedDebt      `json:"debts"`
	// Sums are what is claimed: for a sanction, Accrued less Met.
	Sums
	Gross billing.Accrued `json:"accrued"`
	Met   billing.Accrued `json:"deducted"` // paid, waived or in court already
	Price billing.Money   `json:"price"`
	Fees
	// PenaltyThrough is set when the penalty stops short for want of the NBU rate.
	PenaltyThrough billing.Date `json:"penalty_through,omitzero"`
	// Due is the day that the letter gives for paying.
	Due billing.Date `json:"due,omitzero"`

	// Prepaid has come for months that have no act yet, so the reconciliation act counts it and the claim does not.
	Prepaid billing.Money `json:"prepaid,omitzero"`

	covers       []Cover
	Supplier     billing.Supplier `json:"-"`
	ContractDate billing.Date     `json:"-"`
	Limitation   Limitation       `json:"-"`
}

// ClaimedDebt is a debt, or an instalment of one, with the chosen sanctions on it.
type ClaimedDebt struct {
	billing.DebtAccrual
	Claimed  billing.Money   `json:"claimed"`  // of the debt itself
	Met      billing.Accrued `json:"deducted"` // of its sanctions
	Received billing.Date    `json:"received,omitzero"`
	// LastDay is that of its limitation, which does not run while the debt itself is InCase.
	LastDay billing.Date `json:"limitation_ends"`
	InCase  string       `json:"in_case,omitempty"`
	// HasLapsed is set where that day has passed, or that of a day of its sanctions.
	HasLapsed bool `json:"has_lapsed,omitempty"`

	isWrittenOff bool
}

// NewClaim sets out one company's share, which must be replayed from its start. It leaves out what the steps have taken to court.
func NewClaim(share billing.Share, choice Choice, steps Steps, limitation Limitation) (Claim, error) {
	c := Claim{Through: share.Ledger.Through, Parts: choice.Parts, Debts: []ClaimedDebt{}, PenaltyThrough: share.Accrual.PenaltyThrough, Limitation: limitation}
	if len(c.Parts) == 0 {
		c.Parts = Parts()
	}
	all := lateDebts(share, steps)
	c.Prepaid = prepaidOf(share.Ledger)
	for _, ref := range choice.Debts {
		if !choice.mayBeGone && !slices.ContainsFunc(all, func(d lateDebt) bool { return d.own.AnswersTo(ref) }) {
			return c, message.Errorf("%s is no debt that was late by %s", ref, c.Through)
		}
	}
	for _, debt := range all {
		isUsual := len(choice.Debts) == 0 && !debt.own.IsOfUnsettledMonth() && debt.isOwed()
		isChosen := isUsual || slices.ContainsFunc(choice.Debts, debt.own.AnswersTo)
		if isChosen {
			c.add(debt)
		}
		c.cover(debt, isChosen)
	}
	c.Price = c.Total()
	return c, nil
}

func (c *Claim) add(late lateDebt) {
	debt := late.ClaimedDebt
	debt.Stretches = slices.DeleteFunc(slices.Clone(debt.Stretches), func(s billing.Stretch) bool { return !slices.Contains(c.Parts, Part(s.Sanction)) })
	debt.LastDay = c.Limitation.OfDebt(late.own.Deadline())
	debt.isWrittenOff = !late.own.WrittenOff.IsZero() && late.own.WrittenOff.Cmp(late.own.Unpaid()) >= 0
	if !slices.Contains(c.Parts, Principal) {
		debt.Claimed = billing.Money{}
	}
	for _, kind := range billing.AllSanctions() {
		if !slices.Contains(c.Parts, Part(kind)) {
			debt.Accrued, debt.Met = debt.Accrued.With(kind, billing.Money{}), debt.Met.With(kind, billing.Money{})
		}
	}
	c.Gross, c.Met = c.Gross.Plus(debt.Accrued), c.Met.Plus(debt.Met)
	debt.HasLapsed = c.HasLapsed(debt) || slices.ContainsFunc(debt.Stretches, func(s billing.Stretch) bool { return c.Limitation.LapsedThrough(s, c.Through) != 0 })
	c.Debts, c.Debt, c.Accrued = append(c.Debts, debt), c.Debt.Add(debt.Claimed), c.Gross.Minus(c.Met)
}

// HasLapsed reports whether the limitation of a debt itself has passed.
func (c Claim) HasLapsed(debt ClaimedDebt) bool {
	return !debt.Claimed.IsZero() && debt.LastDay < c.Through
}

func (c *Claim) cover(debt lateDebt, isChosen bool) {
	sums := debt.Met
	for _, kind := range billing.AllSanctions() {
		if isChosen && slices.Contains(c.Parts, Part(kind)) {
			sums = sums.With(kind, debt.Accrued.Of(kind))
		}
	}
	if !sums.IsZero() {
		c.covers = append(c.covers, Cover{debt.Ref, sums})
	}
}

// Covers returns what a suit for the claim accounts for.
func (c Claim) Covers() []Cover { return c.covers }

// StepDebts returns the claim's debts as a step keeps them.
func (c Claim) StepDebts() (debts []Debt) {
	for _, d := range c.Debts {
		debts = append(debts, Debt{d.Ref, d.OldNumber, d.Kind, d.Month, d.Due, d.Claimed})
	}
	return debts
}

func added(sums billing.Accrued, kind billing.Sanction, more billing.Money) billing.Accrued {
	return sums.With(kind, sums.Of(kind).Add(more))
}
