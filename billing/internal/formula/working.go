package formula

import (
	"math/big"
	"math/bits"
	"slices"
	"strconv"
	"strings"
)

const (
	shownDecimals        = 10
	shownScale    uint64 = 1e10
)

// Show writes value in full, or to ten decimals and "…" when it has more.
func Show(value *big.Rat) string {
	if value.IsInt() {
		return value.Num().String()
	}
	text := tenDecimals(value)
	if denominator := value.Denom(); denominator.IsUint64() && shownScale%denominator.Uint64() == 0 {
		return strings.TrimRight(text, "0")
	}
	return text + "…"
}

// tenDecimals is FloatString, many times faster for the figures that a bill has.
func tenDecimals(value *big.Rat) string {
	if !value.Num().IsInt64() || !value.Denom().IsInt64() {
		return value.FloatString(shownDecimals)
	}
	numerator, denominator := magnitude(value.Num().Int64()), value.Denom().Uint64()
	high, low := bits.Mul64(numerator%denominator, shownScale)
	fraction, remainder := bits.Div64(high, low, denominator)
	if remainder >= denominator-remainder {
		fraction++
	}
	text := make([]byte, 0, 32)
	if value.Sign() < 0 {
		text = append(text, '-')
	}
	text = strconv.AppendUint(text, numerator/denominator+fraction/shownScale, 10)
	point := len(text)
	text = strconv.AppendUint(text, shownScale+fraction%shownScale, 10) // the leading 1 keeps the zeros, and becomes the point
	text[point] = '.'
	return string(text)
}

func (e *Evaluation) record(n *node, value *big.Rat) {
	switch n.op {
	case opDefined:
		e.addStep(Step{Name: n.text, Formula: n.args[0].text, Filled: e.fill(n.args[0]), Value: value})
	case opSum:
		n.walk(func(inner *node) {
			if inner.op == opDefined && inner.hourly {
				e.addStep(Step{Name: inner.text, Formula: inner.args[0].text})
			}
		})
		e.addStep(Step{Name: n.text, Value: value})
	}
}

func (e *Evaluation) addStep(step Step) {
	if !slices.ContainsFunc(e.Steps, func(s Step) bool { return s.Name == step.Name }) {
		e.Steps = append(e.Steps, step)
	}
}

// fill writes an evaluated node with figures for names, and only the branches that were taken.
func (e *Evaluation) fill(n *node) string {
	value, evaluated := e.known[n]
	if !evaluated {
		return n.text
	}
	switch n.op {
	case opNumber:
		return n.text
	case opName, opDefined, opSum, opAverage:
		if value.Sign() < 0 {
			return "(" + Show(value) + ")"
		}
		return Show(value)
	case opIf:
		return e.fillAlone(n.branch(e.known[n.args[0]]))
	case opFirst:
		return e.fillAlone(e.firstEntered(n))
	}
	var filled strings.Builder
	done := 0
	for _, arg := range n.args {
		filled.WriteString(n.text[done : arg.start-n.start])
		filled.WriteString(e.fill(arg))
		done = arg.start - n.start + len(arg.text)
	}
	return filled.String() + n.text[done:]
}

// fillAlone brackets a branch that takes the place of its call.
func (e *Evaluation) fillAlone(n *node) string {
	if n.op >= opAdd && n.op <= opDivide {
		return "(" + e.fill(n) + ")"
	}
	return e.fill(n)
}
