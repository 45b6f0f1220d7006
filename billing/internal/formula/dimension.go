package formula

// Dimension is a quantity's unit, as the powers of UAH and of MWh in it.
type Dimension struct{ Money, Energy int }

// The dimensions that formulas are written in. The zero one is a plain number.
var (
	UAH    = Dimension{Money: 1}
	MWh    = Dimension{Energy: 1}
	PerMWh = Dimension{Money: 1, Energy: -1}
)

func (d Dimension) times(other Dimension, power int) Dimension {
	return Dimension{d.Money + power*other.Money, d.Energy + power*other.Energy}
}

// Dimensions holds those that are known, by name or by the text of a sum.
type Dimensions map[string]Dimension

// Learn adds what follows from a formula's having a dimension, and reports whether that was anything.
// A written number may stand for any unit, so nothing follows through a product with one.
func (known Dimensions) Learn(f *Formula, whole Dimension) bool {
	count := len(known)
	known.assign(f.root, whole)
	f.root.walk(func(n *node) {
		if n.op.compares() {
			n = &node{op: opSubtract, args: n.args}
		}
		if d, isKnown := known.of(n); isKnown {
			known.assign(n, d)
		}
	})
	return len(known) > count
}

// alike returns the operands that have the node's own dimension.
func (n *node) alike() []*node {
	switch n.op {
	case opDefined, opGroup, opNegate, opAdd, opSubtract, opAbs, opMin, opMax, opFirst, opSum:
		return n.args
	case opIf:
		return n.args[1:]
	}
	return nil
}

func (n *node) isFigure() bool {
	return n.op == opName || n.op == opDefined || n.op == opSum || n.op == opAverage
}

// rightPower is that of a product's or a quotient's second operand, and else zero.
func (n *node) rightPower() int {
	switch n.op {
	case opMultiply:
		return 1
	case opDivide:
		return -1
	}
	return 0
}

func (known Dimensions) of(n *node) (Dimension, bool) {
	if n.op == opAverage {
		return PerMWh, true
	}
	if d, isKnown := known[n.text]; isKnown && n.isFigure() {
		return d, true
	}
	if power := n.rightPower(); power != 0 {
		left, hasLeft := known.of(n.args[0])
		right, hasRight := known.of(n.args[1])
		return left.times(right, power), hasLeft && hasRight
	}
	for _, arg := range n.alike() {
		if d, isKnown := known.of(arg); isKnown {
			return d, true
		}
	}
	return Dimension{}, false
}

func (known Dimensions) assign(n *node, d Dimension) {
	if _, isKnown := known[n.text]; !isKnown && n.isFigure() {
		known[n.text] = d
	}
	for _, arg := range n.alike() {
		known.assign(arg, d)
	}
	power := n.rightPower()
	if power == 0 {
		return
	}
	if right, hasRight := known.of(n.args[1]); hasRight {
		known.assign(n.args[0], d.times(right, -power))
	} else if left, hasLeft := known.of(n.args[0]); hasLeft {
		known.assign(n.args[1], Dimension{}.times(d.times(left, -1), power))
	}
}
