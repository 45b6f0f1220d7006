// Package timeline lays dated values over one another: a newer value takes the days that it names,
// and every other day keeps what it had. Package revision applies that to each kind of input.
package timeline

import (
	"cmp"
	"slices"
)

// Span is a value from its first day through its last.
type Span[Day ~int32, Value any] struct {
	First, Last Day
	Value       Value
}

// Line is spans in order of their days. No two share a day, and there may be gaps between them.
type Line[Day ~int32, Value any] []Span[Day, Value]

// Within returns the line cut down to the days from first through last.
func (l Line[Day, Value]) Within(first, last Day) Line[Day, Value] {
	var within Line[Day, Value]
	for _, span := range l {
		span.First, span.Last = max(span.First, first), min(span.Last, last)
		if span.First <= span.Last {
			within = append(within, span)
		}
	}
	return within
}

// Without returns the line less the days from first through last.
func (l Line[Day, Value]) Without(first, last Day) Line[Day, Value] {
	if len(l) == 0 || first > last || first > l[len(l)-1].Last {
		return slices.Clip(l)
	}
	return slices.Concat(l.Within(l[0].First, first-1), l.Within(last+1, l[len(l)-1].Last))
}

// With returns the line with each newer span in place of what its days had.
func (l Line[Day, Value]) With(newer ...Span[Day, Value]) Line[Day, Value] {
	for _, span := range newer {
		if span.First > span.Last {
			continue
		}
		l = l.Without(span.First, span.Last)
		place, _ := slices.BinarySearchFunc(l, span, func(a, b Span[Day, Value]) int { return cmp.Compare(a.First, b.First) })
		l = slices.Insert(slices.Clip(l), place, span)
	}
	return l
}

// Joined returns the line with neighbours of the same value made one span.
func (l Line[Day, Value]) Joined(same func(a, b Value) bool) Line[Day, Value] {
	var joined Line[Day, Value]
	for _, span := range l {
		last := len(joined) - 1
		if last >= 0 && joined[last].Last+1 == span.First && same(joined[last].Value, span.Value) {
			joined[last].Last = span.Last
		} else {
			joined = append(joined, span)
		}
	}
	return joined
}
