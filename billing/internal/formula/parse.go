package formula

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"maps"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"rakhunok/internal/text/suggest"
)

const (
	maxNodes   = 5000
	maxNesting = 200
)

var errTooLarge = faultf("", "the formula has more than %d terms with its definitions written out; simplify it", maxNodes)

var (
	plainNumber = regexp.MustCompile(`^[0-9]+(\.[0-9]+)?$`)
	ifKeyword   = regexp.MustCompile(`\bif\b`)

	binaryOperations = map[token.Token]operation{
		token.ADD: opAdd, token.SUB: opSubtract, token.MUL: opMultiply, token.QUO: opDivide,
		token.LSS: opLess, token.LEQ: opLessOrEqual, token.GTR: opGreater, token.GEQ: opGreaterOrEqual,
		token.EQL: opEqual, token.NEQ: opNotEqual, token.LAND: opAnd, token.LOR: opOr,
	}
)

// Error is a fault in a formula.
type Error struct {
	Part    string // the text at fault, when there is one
	Message string
}

func (e *Error) Error() string { return e.Message }

// Parse checks source as a price component: one number for the month.
func Parse(source string, scope Scope) (*Formula, error) {
	f, err := ParseDefinition(source, scope)
	if err != nil {
		return nil, err
	}
	if f.root.hourly {
		return nil, faultf(f.String(), "%q has a value for each hour; put it inside sum(), as in sum(actual * dam) / volume", f.root.hourlyName())
	}
	return f, wantNumbers(f.root)
}

// ParseDefinition checks source as a named formula, which may also be hourly or a condition.
func ParseDefinition(source string, scope Scope) (*Formula, error) {
	source = strings.Join(strings.Fields(source), " ")
	if err := checkSize(source); err != nil {
		return nil, err
	}
	if strings.Contains(source, "//") || strings.Contains(source, "/*") {
		return nil, faultf("", "%q has // or /*; divide with a single /, and start a comment with #", source)
	}
	// "if" is a keyword to go/parser. The stand-in has the same length, so offsets hold.
	files := token.NewFileSet()
	tree, err := parser.ParseExprFrom(files, "", ifKeyword.ReplaceAllString(source, "IF"), 0)
	if err != nil {
		return nil, syntaxFault(source, err)
	}
	root, err := builder{source: source, files: files, scope: scope}.build(tree)
	if err != nil {
		return nil, err
	}
	return &Formula{root: root}, nil
}

// checkSize refuses what would take long to parse. A formula has about as many signs as terms, or fewer.
func checkSize(source string) error {
	signs, depth := 0, 0
	for _, letter := range source {
		if strings.ContainsRune("+-*/<>=!&|,([", letter) {
			signs++
		}
		switch letter {
		case '(':
			depth++
		case ')':
			depth--
		}
		if depth > maxNesting {
			return faultf("", "the formula has brackets nested deeper than the limit of %d; move parts of it into definitions", maxNesting)
		}
	}
	if signs > maxNodes {
		return errTooLarge
	}
	return nil
}

func syntaxFault(source string, err error) error {
	place := "at its end"
	if list, ok := errors.AsType[scanner.ErrorList](err); ok && list[0].Pos.Offset < len(source) {
		place = fmt.Sprintf("at %q", source[list[0].Pos.Offset:])
	}
	return faultf("", "the formula %q breaks off %s; check its brackets and operators, and write decimals with a point", source, place)
}

func faultf(part, format string, args ...any) error {
	return &Error{Part: part, Message: fmt.Sprintf(format, args...)}
}

func (n *node) hourlyName() string {
	for _, arg := range n.args {
		if arg.hourly && n.op != opDefined {
			return arg.hourlyName()
		}
	}
	return n.text
}

type builder struct {
	source string
	files  *token.FileSet
	scope  Scope
}

func (b builder) blank(expr ast.Expr) *node {
	start, end := b.files.Position(expr.Pos()).Offset, b.files.Position(expr.End()).Offset
	return &node{text: b.source[start:end], start: start, size: 1}
}

func (b builder) build(expr ast.Expr) (*node, error) {
	n := b.blank(expr)
	switch expr := expr.(type) {
	case *ast.BasicLit:
		if !plainNumber.MatchString(n.text) {
			return nil, faultf(n.text, "%s is not a plain number; write it like 1.05", n.text)
		}
		n.number, _ = new(big.Rat).SetString(n.text)
		return n, nil
	case *ast.Ident:
		return n, b.name(n)
	case *ast.ParenExpr:
		if err := b.operands(n, opGroup, expr.X); err != nil {
			return nil, err
		}
		n.condition = n.args[0].condition
		return n, nil
	case *ast.UnaryExpr:
		if expr.Op == token.SUB {
			return n, b.operator(n, opNegate, expr.X)
		}
		if expr.Op == token.NOT {
			return n, b.operator(n, opNot, expr.X)
		}
	case *ast.BinaryExpr:
		if op, ok := binaryOperations[expr.Op]; ok {
			return n, b.operator(n, op, expr.X, expr.Y)
		}
	case *ast.CallExpr:
		if !expr.Ellipsis.IsValid() {
			return n, b.call(n, expr)
		}
	}
	return nil, faultf(n.text, "%q is not allowed; formulas have + - * /, comparisons, && || ! and the functions %s",
		n.text, strings.Join(Functions(), ", "))
}

func (b builder) name(n *node) error {
	if n.text == averageName {
		n.op, n.window = opAverage, Window{FirstDay: 1, LastDay: 31}
		return nil
	}
	symbol, ok := b.scope[n.text]
	if !ok {
		return faultf(n.text, "unknown name %q; %s (a figure of your own goes under parameters)",
			n.text, suggest.Hint(n.text, append(slices.Collect(maps.Keys(b.scope)), averageName)))
	}
	n.op, n.hourly, n.condition = opName, symbol.Hourly, symbol.Condition
	if symbol.Definition != nil {
		n.op, n.args, n.size = opDefined, []*node{symbol.Definition.root}, symbol.Definition.root.size
	}
	return nil
}

func (b builder) operands(n *node, op operation, exprs ...ast.Expr) error {
	n.op = op
	for _, expr := range exprs {
		arg, err := b.build(expr)
		if err != nil {
			return err
		}
		n.args = append(n.args, arg)
		n.hourly = n.hourly || arg.hourly
		n.size += arg.size
	}
	if n.size > maxNodes {
		return errTooLarge
	}
	return nil
}

func (b builder) operator(n *node, op operation, exprs ...ast.Expr) error {
	if err := b.operands(n, op, exprs...); err != nil {
		return err
	}
	if op == opNot || op == opAnd || op == opOr {
		n.condition = true
		return wantConditions(n.args...)
	}
	n.condition = op.compares()
	return wantNumbers(n.args...)
}

func (op operation) compares() bool { return op >= opLess && op <= opNotEqual }

func wantNumbers(nodes ...*node) error {
	for _, n := range nodes {
		if n.condition {
			return faultf(n.text, "%q is a condition where a number is needed; use if(condition, a, b)", n.text)
		}
	}
	return nil
}

func wantConditions(nodes ...*node) error {
	for _, n := range nodes {
		if !n.condition {
			return faultf(n.text, "%q is a number where a condition is needed; compare it, as in %s > 0", n.text, n.text)
		}
	}
	return nil
}
