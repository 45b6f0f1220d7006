package formula

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
)

// sumInIntegers adds up a term a whole month at a time, in overflow-checked integers.
// It gives up on anything it cannot do exactly; the hour-by-hour sum then decides, errors included.
func (e *Evaluation) sumInIntegers(term *node) (*big.Rat, bool) {
	v := vectors{Evaluation: e}
	series := v.of(term)
	var total int64
	for _, count := range series.Counts {
		total = v.add(total, count)
	}
	if v.gaveUp {
		return nil, false
	}
	sum := new(big.Rat).SetInt64(total)
	return sum.Mul(sum, series.Unit), true
}

// vectors keeps every Unit positive, so that comparing counts compares values.
type vectors struct {
	*Evaluation
	gaveUp bool
}

func (v *vectors) giveUp() Series {
	v.gaveUp = true
	return Series{Counts: make([]int64, v.env.Hours()), Unit: big.NewRat(1, 1)}
}

func (v *vectors) of(n *node) Series {
	if !n.hourly {
		value, err := v.at(n, 0)
		if err != nil {
			return v.giveUp()
		}
		return v.constant(value)
	}
	switch n.op {
	case opName:
		series, err := v.env.Series(n.text)
		if err != nil {
			return v.giveUp()
		}
		return series
	case opGroup, opDefined:
		return v.of(n.args[0])
	case opFirst:
		return v.of(v.firstEntered(n))
	case opNegate:
		return each(v.of(n.args[0]), func(a int64) int64 { return v.multiply(a, -1) })
	case opAbs:
		return each(v.of(n.args[0]), func(a int64) int64 { return max(a, v.multiply(a, -1)) })
	case opNot:
		return each(v.of(n.args[0]), func(a int64) int64 { return 1 - a })
	case opIf:
		return v.choose(n)
	case opDivide:
		return v.divide(n)
	}
	result := v.of(n.args[0])
	for _, arg := range n.args[1:] {
		result = v.combine(n.op, result, v.of(arg))
	}
	return result
}

func (v *vectors) constant(value *big.Rat) Series {
	series := Series{Counts: make([]int64, v.env.Hours()), Unit: big.NewRat(1, 1)}
	if sign := int64(value.Sign()); sign != 0 {
		series.Unit.Abs(value)
		for i := range series.Counts {
			series.Counts[i] = sign
		}
	}
	return series
}

func (v *vectors) choose(n *node) Series {
	condition := v.of(n.args[0])
	yes, no := v.align(v.of(n.args[1]), v.of(n.args[2]))
	counts := make([]int64, len(yes.Counts))
	for i, holds := range condition.Counts {
		counts[i] = no.Counts[i]
		if holds != 0 {
			counts[i] = yes.Counts[i]
		}
	}
	return Series{Counts: counts, Unit: yes.Unit}
}

func (v *vectors) divide(n *node) Series {
	if n.args[1].hourly {
		return v.giveUp()
	}
	divisor, err := v.at(n.args[1], 0)
	if err != nil || divisor.Sign() == 0 {
		return v.giveUp()
	}
	return v.combine(opMultiply, v.of(n.args[0]), v.constant(new(big.Rat).Inv(divisor)))
}

func (v *vectors) combine(op operation, a, b Series) Series {
	if op == opMultiply {
		return pairs(a, b, new(big.Rat).Mul(a.Unit, b.Unit), v.multiply)
	}
	a, b = v.align(a, b)
	switch op {
	case opAdd:
		return pairs(a, b, a.Unit, v.add)
	case opSubtract:
		return pairs(a, b, a.Unit, func(x, y int64) int64 { return v.add(x, v.multiply(y, -1)) })
	case opMin, opAnd:
		return pairs(a, b, a.Unit, func(x, y int64) int64 { return min(x, y) })
	case opMax, opOr:
		return pairs(a, b, a.Unit, func(x, y int64) int64 { return max(x, y) })
	}
	return pairs(a, b, big.NewRat(1, 1), func(x, y int64) int64 {
		if op.holdsFor(cmp.Compare(x, y)) {
			return 1
		}
		return 0
	})
}

// align restates two series in the largest unit that measures both.
func (v *vectors) align(a, b Series) (Series, Series) {
	ratio := new(big.Rat).Quo(a.Unit, b.Unit)
	if !ratio.Num().IsInt64() || !ratio.Denom().IsInt64() {
		return v.giveUp(), v.giveUp()
	}
	unit := new(big.Rat).Quo(b.Unit, new(big.Rat).SetInt(ratio.Denom()))
	restate := func(s Series, factor int64) Series {
		if factor != 1 {
			s = each(s, func(count int64) int64 { return v.multiply(count, factor) })
		}
		return Series{Counts: s.Counts, Unit: unit}
	}
	return restate(a, ratio.Num().Int64()), restate(b, ratio.Denom().Int64())
}

func each(s Series, change func(int64) int64) Series {
	counts := make([]int64, len(s.Counts))
	for i, count := range s.Counts {
		counts[i] = change(count)
	}
	return Series{Counts: counts, Unit: s.Unit}
}

func pairs(a, b Series, unit *big.Rat, join func(x, y int64) int64) Series {
	counts := make([]int64, len(a.Counts))
	for i := range counts {
		counts[i] = join(a.Counts[i], b.Counts[i])
	}
	return Series{Counts: counts, Unit: unit}
}

func (v *vectors) add(a, b int64) int64 {
	sum := a + b
	if (sum > a) != (b > 0) {
		v.gaveUp = true
	}
	return sum
}

func (v *vectors) multiply(a, b int64) int64 {
	if high, low := bits.Mul64(magnitude(a), magnitude(b)); high != 0 || low > math.MaxInt64 {
		v.gaveUp = true
	}
	return a * b
}

func magnitude(a int64) uint64 {
	if a < 0 {
		return -uint64(a)
	}
	return uint64(a)
}
