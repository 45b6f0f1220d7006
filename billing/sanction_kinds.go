package billing

// Sanction is a kind of sanction for late payment.
type Sanction string

// The penalty (пеня), the yearly interest, and inflation losses.
const (
	Penalty   Sanction = "penalty"
	Interest  Sanction = "interest"
	Inflation Sanction = "inflation"
)

// AllSanctions lists the kinds in the order that documents print them.
func AllSanctions() []Sanction { return []Sanction{Penalty, Interest, Inflation} }

// Accrued is a sum for each kind of sanction.
type Accrued struct {
	Penalty   Money `json:"penalty"`
	Interest  Money `json:"interest"`
	Inflation Money `json:"inflation"`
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

// Sum adds the kinds up.
func (a Accrued) Sum() Money { return a.Penalty.Add(a.Interest).Add(a.Inflation) }

// IsZero reports whether every kind is zero.
func (a Accrued) IsZero() bool {
	return a.Penalty.IsZero() && a.Interest.IsZero() && a.Inflation.IsZero()
}

// Minus returns the difference kind by kind.
func (a Accrued) Minus(b Accrued) Accrued {
	return Accrued{a.Penalty.Sub(b.Penalty), a.Interest.Sub(b.Interest), a.Inflation.Sub(b.Inflation)}
}

func (a Accrued) plus(b Accrued) Accrued {
	return Accrued{a.Penalty.Add(b.Penalty), a.Interest.Add(b.Interest), a.Inflation.Add(b.Inflation)}
}

// beyond returns by how much each kind exceeds b's, or zero.
func (a Accrued) beyond(b Accrued) Accrued {
	d := a.Minus(b)
	return Accrued{d.Penalty.atLeastZero(), d.Interest.atLeastZero(), d.Inflation.atLeastZero()}
}
