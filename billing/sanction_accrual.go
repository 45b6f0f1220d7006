package billing

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"
)

// A month counts for inflation when more than this many of its days were days of delay.
const inflationMonthDays = 15

// Accrual is the sanctions on a ledger's debts through its date.
type Accrual struct {
	Debts []DebtAccrual // one for each of the ledger's energy debts
	Total Accrued       // with folded debts, before waivers
	// PenaltyThrough is set when the NBU rate is unknown for a day of delay after it.
	PenaltyThrough Date

	interestPercents []decimal.Decimal
}

// DebtAccrual is the sanctions on one debt, stretch by stretch.
type DebtAccrual struct {
	Debt
	Stretches []Stretch `json:"stretches"`
	Accrued   Accrued   `json:"accrued"`

	awaitsFigures bool // a rate or an index that is not known yet will add to it
}

// Stretch is days of constant balance, rate and year, or one slice's inflation loss. It is rounded once.
type Stretch struct {
	Sanction Sanction        `json:"sanction"`
	Days     Period          `json:"days"`
	Balance  Money           `json:"balance"`
	Percent  decimal.Decimal `json:"percent,omitzero"`       // a year, as charged; for a fine, once
	Daily    decimal.Decimal `json:"daily_percent,omitzero"` // set where the offer's own rate is charged, and no cap binds
	NBU      decimal.Decimal `json:"nbu_percent,omitzero"`   // the rate that a penalty multiplies
	YearDays int             `json:"year_days,omitempty"`
	Indices  []Index         `json:"indices,omitempty"`
	Amount   Money           `json:"amount"`
}

// amount is balance × percent × days / days in the year, or for inflation
// balance × (product of the indices − 1) but not below zero.
func (s Stretch) amount() Money {
	if s.Sanction == LateFine {
		return Money{roundQuotient(s.Balance.value.Mul(s.Percent), hundred)}
	}
	if s.Sanction != Inflation {
		days, yearDays := int64(s.Days.Days()), int64(max(s.YearDays, 1))
		return Money{roundQuotient(s.Balance.value.Mul(s.Percent).Mul(decimal.NewFromInt(days)), decimal.NewFromInt(100*yearDays))}
	}
	grown := s.Balance.value
	for _, index := range s.Indices {
		grown = grown.Mul(index.Percent.Shift(-2))
	}
	return roundMoney(grown.Sub(s.Balance.value).Rat()).atLeastZero()
}

// Index is a month's consumer prices as a percentage of the month before.
type Index struct {
	Month   Month           `json:"month"`
	Percent decimal.Decimal `json:"percent"`
}

// Accrue works out the sanctions through the ledger's date. A debt follows the offer that was kept with it,
// where offers has that under the debt's Terms, and else the contract's offer of its month.
func (l Ledger) Accrue(contract Contract, offers Offers, rates SanctionRates) (Accrual, error) {
	accrual := Accrual{Total: l.Folded, Debts: make([]DebtAccrual, len(l.Energy.Debts))}
	for i, debt := range l.Energy.Debts {
		a := accruing{DebtAccrual: DebtAccrual{Debt: debt}, rates: rates, through: l.Through}
		var err error
		if a.terms, err = debt.sanctionTerms(contract, offers); err != nil {
			return Accrual{}, err
		}
		a.Terms, a.Ties = "", Ties{Owner: debt.Owner} // these mean nothing on a document
		a.accrue()
		if percent := a.terms.interestPercent; percent.IsPositive() && !slices.ContainsFunc(accrual.interestPercents, percent.Equal) {
			accrual.interestPercents = append(accrual.interestPercents, percent)
		}
		accrual.Debts[i], accrual.Total = a.DebtAccrual, accrual.Total.Plus(a.Accrued)
		if a.penaltyThrough != 0 {
			accrual.PenaltyThrough = min(cmp.Or(accrual.PenaltyThrough, forever), a.penaltyThrough)
		}
	}
	return accrual, nil
}

type accruing struct {
	DebtAccrual
	terms          sanctionTerms
	rates          SanctionRates
	through        Date
	penaltyThrough Date
	counted        []Part // Paid, on the days from which the offer counts it
}

func (a *accruing) accrue() {
	due := a.lateAfter(a.terms)
	a.countParts(due)
	if !a.Kind.Rules().BearsSanctions || due >= a.through {
		return
	}
	delay := Period{From: max(due+1, a.SanctionsFrom), To: a.through}
	a.penalty(delay, due)
	if a.terms.interestPercent.IsPositive() {
		for _, level := range a.levels(delay, 0) {
			for _, s := range byYear(Stretch{Sanction: Interest, Days: level.Days, Balance: level.Balance, Percent: a.terms.interestPercent}) {
				a.add(s)
			}
		}
	}
	if a.terms.inflation {
		for _, part := range a.counted {
			a.inflate(part.Amount, Period{From: delay.From, To: part.Date - 1})
		}
		a.inflate(Debt{Amount: a.Amount, Paid: a.counted}.Unpaid(), delay)
	}
	a.fine(delay, due)
}

// levels cuts days into runs of constant, positive balance. A payment lowers it lag days after its own.
func (a *accruing) levels(days Period, lag Date) []Stretch {
	var levels []Stretch
	balance := a.Amount
	for _, part := range append(slices.Clone(a.counted), Part{Date: forever - lag}) {
		if level := days.Intersect(Period{To: part.Date + lag - 1}); !level.Empty() && balance.Sign() > 0 {
			levels = append(levels, Stretch{Days: level, Balance: balance})
		}
		balance, days.From = balance.Sub(part.Amount), max(days.From, part.Date+lag)
	}
	return levels
}

// without returns what is left of days outside the gaps, in order.
func without(days Period, gaps []Period) []Period {
	left := []Period{days}
	for _, gap := range gaps {
		var next []Period
		for _, p := range left {
			next = append(next, p.Intersect(Period{To: gap.From - 1}), p.Intersect(Period{From: gap.last() + 1}))
		}
		left = slices.DeleteFunc(next, Period.Empty)
	}
	return left
}

// byYear cuts a stretch at each new year.
func byYear(s Stretch) []Stretch {
	var all []Stretch
	days := s.Days
	for year := days.From.Year(); year <= days.To.Year(); year++ {
		whole := Period{From: dateFrom(year, 1, 1), To: dateFrom(year, 12, 31)}
		s.Days, s.YearDays = days.Intersect(whole), whole.Days()
		all = append(all, s)
	}
	return all
}

// inflate adds a slice's loss over the months that count: those that have ended and have an index.
func (a *accruing) inflate(slice Money, delay Period) {
	if slice.IsZero() || delay.Empty() {
		return
	}
	s := Stretch{Sanction: Inflation, Days: delay, Balance: slice}
	for month := delay.From.Month(); month <= delay.To.Month(); month++ {
		if delay.Intersect(month.Days()).Days() <= inflationMonthDays {
			continue
		}
		index, stored := a.rates.indices[month]
		if !stored || month.Last() > a.through {
			a.awaitsFigures = true
			continue
		}
		s.Indices = append(s.Indices, Index{Month: month, Percent: index})
	}
	if len(s.Indices) > 0 {
		a.add(s)
	}
}

func (a *accruing) add(s Stretch) {
	s.Amount = s.amount()
	a.Stretches, a.Accrued = append(a.Stretches, s), a.Accrued.Plus(only(s.Sanction, s.Amount))
}
