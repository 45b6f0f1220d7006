// Package formula parses and exactly evaluates the expressions of an offer.
package formula

import (
	"math/big"

	"rakhunok/internal/text/message"
)

// Symbol describes a name that formulas may use.
type Symbol struct {
	Hourly     bool     // has a value for each hour, so it belongs inside sum()
	Condition  bool     // true or false rather than a number
	Optional   bool     // may be absent, so first() can test it
	Definition *Formula // set for a named formula
}

// Scope holds the valid names.
type Scope map[string]Symbol

// Formula is a checked expression.
type Formula struct{ root *node }

// Window is a range of days in the month billed or an earlier one.
type Window struct {
	MonthsBack int
	FirstDay   int
	LastDay    int // 31 stands for any month's last day
}

type operation int

const (
	opNumber operation = iota
	opName
	opDefined
	opGroup
	opNegate
	opNot
	opAdd
	opSubtract
	opMultiply
	opDivide
	opLess
	opLessOrEqual
	opGreater
	opGreaterOrEqual
	opEqual
	opNotEqual
	opAnd
	opOr
	opAbs
	opMin
	opMax
	opIf
	opFirst
	opSum
	opAverage
	opGiven
)

type node struct {
	op        operation
	text      string // as written
	start     int    // offset of text in its formula
	args      []*node
	number    *big.Rat
	window    Window
	hourly    bool
	condition bool
	size      int // nodes below, with definitions expanded
}

// String returns the formula as written, on one line.
func (f *Formula) String() string { return f.root.text }

// Symbol returns the formula as a name for later formulas.
func (f *Formula) Symbol() Symbol {
	return Symbol{Hourly: f.root.hourly, Condition: f.root.condition, Definition: f}
}

// Uses reports whether the formula can read name, directly or through a definition.
func (f *Formula) Uses(name string) bool {
	found := false
	f.root.walk(func(n *node) { found = found || n.op == opName && n.text == name })
	return found
}

// Windows lists the averages that the formula can read.
func (f *Formula) Windows() []Window {
	var windows []Window
	f.root.walk(func(n *node) {
		if n.op == opAverage {
			windows = append(windows, n.window)
		}
	})
	return windows
}

// Lacks describes the parameters that the formula cannot do without and that have no value.
// given tells, for every parameter, whether it has one.
func (f *Formula) Lacks(given map[string]bool) []message.Text { return f.root.lacks(given) }

func (n *node) walk(visit func(*node)) {
	visit(n)
	for _, arg := range n.args {
		arg.walk(visit)
	}
}

func (n *node) lacks(given map[string]bool) []message.Text {
	if has, isParameter := given[n.text]; n.op == opName && isParameter && !has {
		return []message.Text{message.Term(n.text)}
	}
	if n.op == opFirst {
		return n.lacksEveryChoice(given)
	}
	if n.op == opGiven {
		return nil
	}
	if n.op == opIf && n.args[0].op == opGiven {
		if has, isParameter := given[n.args[0].args[0].text]; isParameter {
			return n.branch(truth(has)).lacks(given)
		}
	}
	var names []message.Text
	for _, arg := range n.args {
		names = append(names, arg.lacks(given)...)
	}
	return message.Distinct(names)
}

func (n *node) lacksEveryChoice(given map[string]bool) []message.Text {
	last := len(n.args) - 1
	var choices []message.Text
	for _, arg := range n.args[:last] {
		if given[arg.text] {
			return nil
		}
		choices = append(choices, arg.lacks(given)...)
	}
	fallback := n.args[last].lacks(given)
	if len(fallback) == 0 || len(choices) == 0 {
		return fallback
	}
	return []message.Text{message.New("%s (or else %s)", message.Join(choices, " or "), message.Join(fallback, ", "))}
}
