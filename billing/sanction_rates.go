package billing

import (
	"slices"

	"github.com/shopspring/decimal"
)

// SanctionRates are the NBU rate and the price indices, prepared for accruing.
type SanctionRates struct {
	nbu     []nbuSpan // by date; neighbours differ in value or have unknown days between them
	indices map[Month]decimal.Decimal
}

type nbuSpan struct {
	days    Period
	percent decimal.Decimal
}

// SanctionRates prepares the two series. The NBU rate is known only through the last end that a row states.
func (r Rates) SanctionRates() SanctionRates {
	s := SanctionRates{indices: map[Month]decimal.Decimal{}}
	for _, row := range r.series[rateSeries{name: CPI}] {
		inForce, _ := r.On(CPI, "", row.Days.From)
		s.indices[row.Days.From.Month()] = inForce.Value
	}
	known := r.nbuStated
	edges := []Date{known + 1}
	for _, row := range r.series[rateSeries{name: NBURate}] {
		edges = append(edges, row.Days.From, row.Days.To+1)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	for i, from := range edges {
		row, ok := r.On(NBURate, "", from)
		if !ok || from > known {
			continue
		}
		days := Period{From: from, To: edges[i+1] - 1}
		if last := len(s.nbu) - 1; last >= 0 && s.nbu[last].days.To+1 == from && s.nbu[last].percent.Equal(row.Value) {
			s.nbu[last].days.To = days.To
		} else {
			s.nbu = append(s.nbu, nbuSpan{days: days, percent: row.Value})
		}
	}
	return s
}

func (s SanctionRates) nbuOn(day Date) (nbuSpan, bool) {
	i, _ := slices.BinarySearchFunc(s.nbu, day, func(span nbuSpan, day Date) int { return int(span.days.To - day) })
	if i == len(s.nbu) || !s.nbu[i].days.Contains(day) {
		return nbuSpan{}, false
	}
	return s.nbu[i], true
}

// NBUKnownThrough returns the last day before the first gap in the NBU rate.
func (s SanctionRates) NBUKnownThrough() Date {
	var through Date
	for i, span := range s.nbu {
		if i > 0 && span.days.From != through+1 {
			break
		}
		through = span.days.To
	}
	return through
}

// HasIndex reports whether a month's price index is known.
func (s SanctionRates) HasIndex(m Month) bool {
	_, known := s.indices[m]
	return known
}

// LastIndex returns the newest month that has a price index.
func (s SanctionRates) LastIndex() Month {
	var last Month
	for month := range s.indices {
		last = max(last, month)
	}
	return last
}

// RevisedBy reports whether newer changes a figure that s already had, rather than only adding to them.
func (s SanctionRates) RevisedBy(newer SanctionRates) bool {
	for month, index := range s.indices {
		if !newer.indices[month].Equal(index) {
			return true
		}
	}
	return slices.ContainsFunc(s.nbu, func(span nbuSpan) bool {
		now, ok := newer.nbuOn(span.days.From)
		return !ok || now.days.To < span.days.To || !now.percent.Equal(span.percent)
	})
}
