package formula

import (
	"go/ast"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rakhunok/internal/text/suggest"
)

// GivenName is the function that tells whether a figure was entered. Offers older than it may use the name for a figure.
const GivenName = "given"

const (
	averageName   = "dam_average"
	maxMonthsBack = 12
	manyArguments = 100
)

type function struct {
	op          operation
	least, most int
	example     string
}

var functions = map[string]function{
	"abs":       {opAbs, 1, 1, "abs(a)"},
	"min":       {opMin, 2, manyArguments, "min(a, b)"},
	"max":       {opMax, 2, manyArguments, "max(a, b)"},
	"if":        {opIf, 3, 3, "if(condition, a, b)"},
	"first":     {opFirst, 2, manyArguments, "first(purchase_price, 0)"},
	GivenName:   {opGiven, 1, 1, "if(given(profile), a, b)"},
	"sum":       {opSum, 1, 1, "sum(actual * dam)"},
	averageName: {opAverage, 1, 3, "dam_average(M), dam_average(M-1) or dam_average(M-1, 1, 20)"},
}

var averageArguments = regexp.MustCompile(`^\(M(?:-([0-9]{1,2}))?(?:,([0-9]{1,2}),([0-9]{1,2}))?\)$`)

// Functions lists the names of the functions.
func Functions() []string { return slices.Sorted(maps.Keys(functions)) }

func (b builder) call(n *node, expr *ast.CallExpr) error {
	name := b.blank(expr.Fun).text
	fn, ok := functions[name]
	if !ok {
		return faultf(name, "unknown function %q; %s", name, suggest.Hint(name, Functions()))
	}
	misuse := faultf(n.text, "%q has the wrong arguments; write it like %s", n.text, fn.example)
	if len(expr.Args) < fn.least || len(expr.Args) > fn.most {
		return misuse
	}
	if fn.op == opAverage {
		n.op = opAverage
		n.window, ok = parseWindow(strings.TrimPrefix(n.text, name))
		if !ok {
			return misuse
		}
		return nil
	}
	if err := b.operands(n, fn.op, expr.Args...); err != nil {
		return err
	}
	return b.checkArguments(n)
}

func (b builder) checkArguments(n *node) error {
	switch n.op {
	case opIf:
		if err := wantConditions(n.args[0]); err != nil {
			return err
		}
		return wantNumbers(n.args[1:]...)
	case opSum:
		if !n.hourly {
			return faultf(n.text, "%q has nothing hourly to add up; use actual, forecast or an hourly price in it", n.text)
		}
		n.hourly = false
	case opGiven:
		n.hourly, n.condition = false, true
		return b.wantOptional(GivenName, n.args)
	case opFirst:
		if err := b.wantOptional("first", n.args[:len(n.args)-1]); err != nil {
			return err
		}
	}
	return wantNumbers(n.args...)
}

func (b builder) wantOptional(function string, args []*node) error {
	for _, arg := range args {
		if !b.scope[arg.text].Optional {
			return faultf(arg.text, "%s() tests whether a parameter or a rate was entered, and %q is neither", function, arg.text)
		}
	}
	return nil
}

func parseWindow(arguments string) (Window, bool) {
	parts := averageArguments.FindStringSubmatch(strings.ReplaceAll(arguments, " ", ""))
	if parts == nil {
		return Window{}, false
	}
	number := func(digits string, absent int) int {
		if value, err := strconv.Atoi(digits); err == nil {
			return value
		}
		return absent
	}
	w := Window{MonthsBack: number(parts[1], 0), FirstDay: number(parts[2], 1), LastDay: number(parts[3], 31)}
	return w, w.MonthsBack <= maxMonthsBack && w.FirstDay >= 1 && w.FirstDay <= min(w.LastDay, 28) && w.LastDay <= 31
}
