package formula

import (
	"errors"
	"math/big"
	"slices"

	"rakhunok/internal/text/message"
)

// ErrDivisionByZero is wrapped with the division that failed.
var ErrDivisionByZero = errors.New("divides by zero")

type divisionError string

func (e divisionError) Error() string { return e.Message().English }

func (e divisionError) Message() message.Text { return message.New("%q divides by zero", string(e)) }

func (divisionError) Unwrap() error { return ErrDivisionByZero }

// Series is a value for each hour: Counts[i] × Unit.
type Series struct {
	Counts []int64
	Unit   *big.Rat
}

// Env supplies the figures behind names. Results are never modified.
type Env interface {
	Hours() int
	Entered(name string) bool
	Scalar(name string) (*big.Rat, error)
	Series(name string) (Series, error)
	Average(Window) (*big.Rat, error)
}

// Step is an intermediate result that a reader needs to redo a formula.
type Step struct {
	Name    string   // a definition's name, or a sum as written
	Formula string   // empty for a sum
	Filled  string   // Formula with figures in place of names
	Value   *big.Rat // nil for an hourly definition
}

// Evaluation computes formulas over one Env and records how.
type Evaluation struct {
	Steps []Step

	env   Env
	known map[*node]*big.Rat
}

// NewEvaluation starts an evaluation over env.
func NewEvaluation(env Env) *Evaluation {
	return &Evaluation{env: env, known: map[*node]*big.Rat{}}
}

// Value returns the exact value of f, and f with figures in place of names.
func (e *Evaluation) Value(f *Formula) (value *big.Rat, filled string, err error) {
	if value, err = e.at(f.root, 0); err != nil {
		return nil, "", err
	}
	return value, e.fill(f.root), nil
}

// at is the plain meaning of every operation. A condition is 1 or 0.
func (e *Evaluation) at(n *node, hour int) (*big.Rat, error) {
	if value, ok := e.known[n]; ok {
		return value, nil
	}
	value, err := e.compute(n, hour)
	if err == nil && !n.hourly {
		e.known[n] = value
		e.record(n, value)
	}
	return value, err
}

func (e *Evaluation) compute(n *node, hour int) (*big.Rat, error) {
	switch n.op {
	case opNumber:
		return n.number, nil
	case opName:
		return e.named(n, hour)
	case opAverage:
		return e.env.Average(n.window)
	case opSum:
		return e.sum(n.args[0])
	case opFirst:
		return e.at(e.firstEntered(n), hour)
	case opGiven:
		return truth(e.env.Entered(n.args[0].text)), nil
	}
	left, err := e.at(n.args[0], hour)
	if err != nil {
		return nil, err
	}
	switch n.op {
	case opGroup, opDefined:
		return left, nil
	case opNegate:
		return new(big.Rat).Neg(left), nil
	case opAbs:
		return new(big.Rat).Abs(left), nil
	case opNot:
		return truth(left.Sign() == 0), nil
	case opIf:
		return e.at(n.branch(left), hour)
	case opAnd, opOr:
		if (left.Sign() != 0) == (n.op == opOr) {
			return left, nil
		}
		return e.at(n.args[1], hour)
	}
	for _, arg := range n.args[1:] {
		right, err := e.at(arg, hour)
		if err != nil {
			return nil, err
		}
		if n.op == opDivide && right.Sign() == 0 {
			return nil, divisionError(n.text)
		}
		left = combine(n.op, left, right)
	}
	return left, nil
}

func (e *Evaluation) named(n *node, hour int) (*big.Rat, error) {
	if !n.hourly {
		return e.env.Scalar(n.text)
	}
	series, err := e.env.Series(n.text)
	if err != nil {
		return nil, err
	}
	value := new(big.Rat).SetInt64(series.Counts[hour])
	return value.Mul(value, series.Unit), nil
}

func (e *Evaluation) firstEntered(n *node) *node {
	last := len(n.args) - 1
	for _, arg := range n.args[:last] {
		if e.env.Entered(arg.text) {
			return arg
		}
	}
	return n.args[last]
}

func (n *node) branch(condition *big.Rat) *node {
	if condition.Sign() != 0 {
		return n.args[1]
	}
	return n.args[2]
}

func (e *Evaluation) sum(term *node) (*big.Rat, error) {
	if total, ok := e.sumInIntegers(term); ok {
		return total, nil
	}
	return e.sumHourByHour(term)
}

func (e *Evaluation) sumHourByHour(term *node) (*big.Rat, error) {
	total := new(big.Rat)
	for hour := range e.env.Hours() {
		value, err := e.at(term, hour)
		if err != nil {
			return nil, err
		}
		total.Add(total, value)
	}
	return total, nil
}

func combine(op operation, a, b *big.Rat) *big.Rat {
	switch op {
	case opAdd:
		return new(big.Rat).Add(a, b)
	case opSubtract:
		return new(big.Rat).Sub(a, b)
	case opMultiply:
		return new(big.Rat).Mul(a, b)
	case opDivide:
		return new(big.Rat).Quo(a, b)
	case opMin:
		return slices.MinFunc([]*big.Rat{a, b}, (*big.Rat).Cmp)
	case opMax:
		return slices.MaxFunc([]*big.Rat{a, b}, (*big.Rat).Cmp)
	default:
		return truth(op.holdsFor(a.Cmp(b)))
	}
}

func (op operation) holdsFor(order int) bool {
	switch op {
	case opLess:
		return order < 0
	case opLessOrEqual:
		return order <= 0
	case opGreater:
		return order > 0
	case opGreaterOrEqual:
		return order >= 0
	case opEqual:
		return order == 0
	default:
		return order != 0
	}
}

func truth(holds bool) *big.Rat {
	if holds {
		return big.NewRat(1, 1)
	}
	return new(big.Rat)
}
