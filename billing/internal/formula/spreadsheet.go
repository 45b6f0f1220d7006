package formula

import (
	"math/big"
	"slices"
	"strings"
)

// Sheet restates evaluated formulas for a spreadsheet. In its formulas {name} stands for a figure's
// cell, and [name] for a column: its cell in an hour's row, or all of it inside SUM.
type Sheet struct {
	Figures []Figure // each after those that it refers to
	Columns []Column // one for each sum's term

	evaluation *Evaluation
}

// Figure is one number. It has no Formula when it is an input.
type Figure struct {
	Name    string
	Formula string
	Value   *big.Rat
}

// Column is a sum's term, hour by hour: in Series, or in Values when integers could not hold it.
type Column struct {
	Name    string
	Formula string
	Series  Series
	Values  []*big.Rat
}

// form is how an operation is written.
type form struct{ open, between, close string }

func (f form) around(args []string) string { return f.open + strings.Join(args, f.between) + f.close }

var spreadsheetForms = map[operation]form{
	opGroup: {"(", "", ")"}, opNegate: {"-", "", ""}, opNot: {"NOT(", "", ")"}, opAbs: {"ABS(", "", ")"},
	opAdd: {"", "+", ""}, opSubtract: {"", "-", ""}, opMultiply: {"", "*", ""}, opDivide: {"", "/", ""},
	opLess: {"", "<", ""}, opLessOrEqual: {"", "<=", ""}, opGreater: {"", ">", ""}, opGreaterOrEqual: {"", ">=", ""},
	opEqual: {"", "=", ""}, opNotEqual: {"", "<>", ""}, opAnd: {"AND(", ",", ")"}, opOr: {"OR(", ",", ")"},
	opMin: {"MIN(", ",", ")"}, opMax: {"MAX(", ",", ")"}, opIf: {"IF(", ",", ")"},
}

// NewSheet starts a sheet over e.
func (e *Evaluation) NewSheet() *Sheet { return &Sheet{evaluation: e} }

// Formula returns f for a spreadsheet, and adds the figures and columns that it needs.
// A choice that is made once for the month keeps only the branch that was taken.
func (s *Sheet) Formula(f *Formula) string { return s.write(f.root) }

func (s *Sheet) write(n *node) string {
	switch n.op {
	case opNumber:
		return n.text
	case opGiven:
		return truth(s.evaluation.env.Entered(n.args[0].text)).RatString()
	case opFirst:
		return s.branch(s.evaluation.firstEntered(n))
	case opName, opAverage, opDefined, opSum:
		return s.reference(n)
	case opIf:
		if !n.args[0].hourly {
			if condition, err := s.evaluation.at(n.args[0], 0); err == nil {
				return s.branch(n.branch(condition))
			}
		}
	}
	args := make([]string, len(n.args))
	for i, arg := range n.args {
		args[i] = s.write(arg)
	}
	return spreadsheetForms[n.op].around(args)
}

func (s *Sheet) branch(n *node) string {
	if spreadsheetForms[n.op].open == "" && spreadsheetForms[n.op].between != "" {
		return "(" + s.write(n) + ")"
	}
	return s.write(n)
}

func (s *Sheet) reference(n *node) string {
	if n.hourly && n.op == opName {
		if _, err := s.evaluation.env.Series(n.text); err != nil {
			return "NA()" // only in a branch that no hour took
		}
		return "[" + n.text + "]"
	}
	if n.hourly {
		return s.branch(n.args[0])
	}
	value, err := s.evaluation.at(n, 0)
	if err != nil {
		return "NA()"
	}
	if !slices.ContainsFunc(s.Figures, func(f Figure) bool { return f.Name == n.text }) {
		figure := Figure{Name: n.text, Value: value}
		switch n.op {
		case opDefined:
			figure.Formula = s.write(n.args[0])
		case opSum:
			figure.Formula = "SUM([" + n.text + "])"
			s.addColumn(n)
		}
		s.Figures = append(s.Figures, figure)
	}
	return "{" + n.text + "}"
}

func (s *Sheet) addColumn(sum *node) {
	column := Column{Name: sum.text, Formula: s.write(sum.args[0])}
	v := vectors{Evaluation: s.evaluation}
	column.Series = v.of(sum.args[0])
	if v.gaveUp {
		column.Series = Series{}
		for hour := range s.evaluation.env.Hours() {
			value, _ := s.evaluation.at(sum.args[0], hour) // the sum has a value, so each hour has
			column.Values = append(column.Values, value)
		}
	}
	s.Columns = append(s.Columns, column)
}
