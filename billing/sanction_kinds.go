package billing

// Sanction is a kind of sanction for late payment.
type Sanction string

// The penalty (пеня), the yearly interest, inflation losses, and the one-off fine for a long delay.
const (
	Penalty   Sanction = "penalty"
	Interest  Sanction = "interest"
	Inflation Sanction = "inflation"
	LateFine  Sanction = "fine"
)

// AllSanctions lists the kinds in the order that documents print them.
func AllSanctions() []Sanction { return []Sanction{Penalty, Interest, Inflation, LateFine} }

// Accrued is a sum for each kind of sanction.
type Accrued struct {
	Penalty   Money `json:"penalty"`
	Interest  Money `json:"interest"`
	Inflation Money `json:"inflation"`
	Fine      Money `json:"fine,omitzero"`
}

func only(kind Sanction, amount Money) Accrued {
	var a Accrued
	if field := a.field(kind); field != nil {
		*field = amount
	}
	return a
}

func (a *Accrued) field(kind Sanction) *Money {
	switch kind {
	case Penalty:
		return &a.Penalty
	case Interest:
		return &a.Interest
	case Inflation:
		return &a.Inflation
	case LateFine:
		return &a.Fine
	}
	return nil
}

// Of returns one kind's sum.
func (a Accrued) Of(kind Sanction) Money {
	if field := a.field(kind); field != nil {
		return *field
	}
	return Money{}
}

// With returns the sums with another for one kind.
func (a Accrued) With(kind Sanction, sum Money) Accrued {
	if field := a.field(kind); field != nil {
		*field = sum
	}
	return a
}

// Sum adds the kinds up.
func (a Accrued) Sum() Money { return a.Penalty.Add(a.Interest).Add(a.Inflation).Add(a.Fine) }

// IsZero reports whether every kind is zero.
func (a Accrued) IsZero() bool {
	return a.Penalty.IsZero() && a.Interest.IsZero() && a.Inflation.IsZero() && a.Fine.IsZero()
}

// Minus returns the difference kind by kind.
func (a Accrued) Minus(b Accrued) Accrued {
	return Accrued{a.Penalty.Sub(b.Penalty), a.Interest.Sub(b.Interest), a.Inflation.Sub(b.Inflation), a.Fine.Sub(b.Fine)}
}

// Plus returns the sum kind by kind.
func (a Accrued) Plus(b Accrued) Accrued {
	return Accrued{a.Penalty.Add(b.Penalty), a.Interest.Add(b.Interest), a.Inflation.Add(b.Inflation), a.Fine.Add(b.Fine)}
}

// Beyond returns by how much each kind exceeds b's, or zero.
func (a Accrued) Beyond(b Accrued) Accrued {
	d := a.Minus(b)
	return Accrued{d.Penalty.atLeastZero(), d.Interest.atLeastZero(), d.Inflation.atLeastZero(), d.Fine.atLeastZero()}
}

// atMost returns the lesser of each kind.
func (a Accrued) atMost(b Accrued) Accrued { return a.Minus(a.Beyond(b)) }
