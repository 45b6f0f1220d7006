package formula_test

import (
	"fmt"
	"math"
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	. "rakhunok/billing/internal/formula"
	. "rakhunok/internal/dev/testenv"
)

func TestMain(m *testing.M) {
	Seed()
	os.Exit(m.Run())
}

// figures has the series a in thousandths and b in hundredths, and the scalar k.
type figures struct{ a, b []int64 }

var scope = Scope{"a": {Hourly: true}, "b": {Hourly: true}, "k": {Optional: true}, "absent": {Optional: true}}

func (f figures) Hours() int                     { return len(f.a) }
func (figures) Entered(name string) bool         { return name == "k" }
func (figures) Scalar(string) (*big.Rat, error)  { return big.NewRat(-21, 20), nil }
func (figures) Average(Window) (*big.Rat, error) { return big.NewRat(5000, 1), nil }

func (f figures) Series(name string) (Series, error) {
	if name == "a" {
		return Series{Counts: f.a, Unit: big.NewRat(1, 1000)}, nil
	}
	return Series{Counts: f.b, Unit: big.NewRat(1, 100)}, nil
}

func TestValuesAndTheirWorking(t *testing.T) {
	env := figures{a: []int64{1000, 0, 3000}, b: []int64{200, 500, 600}}
	for source, want := range map[string]string{
		"0.025 / 3 * 3":            "0.025 / 3 * 3 = 0.025",
		"2 / 3":                    "2 / 3 = 0.6666666667…",
		"010 - k":                  "010 - (-1.05) = 11.05",
		"sum(a * b) / sum(a)":      "20 / 4 = 5",
		"sum(if(a > 0, b / a, 0))": "4 = 4",
		"2 * if(k < 0 && !(k > 5), 1 + 2, 1 / 0)": "2 * (1 + 2) = 6",
		"first(absent, k, 9) * -1":                "(-1.05) * -1 = 1.05",
		"max(abs(k), 1, min(2, 0.5))":             "max(abs((-1.05)), 1, min(2, 0.5)) = 1.05",
	} {
		value, filled, err := NewEvaluation(env).Value(Must(Parse(source, scope))(t))
		NoError(t, err)
		Equal(t, source, filled+" = "+Show(value), want)
	}
}

// term is a formula with its meaning in plain decimals, written without the evaluator.
type term struct {
	text  string
	value func(a, b decimal.Decimal) decimal.Decimal
}

func drawTerm(t *rapid.T, depth int) term {
	type number = decimal.Decimal
	if depth == 0 {
		constant := func(text string) term {
			return term{text, func(_, _ number) number { return decimal.RequireFromString(text) }}
		}
		return rapid.SampledFrom([]term{
			{"a", func(a, _ number) number { return a }}, {"b", func(_, b number) number { return b }},
			{"k", constant("-1.05").value}, constant("0"), constant("0.125"), constant("3000000000"),
		}).Draw(t, "leaf")
	}
	x, y, z := drawTerm(t, depth-1), drawTerm(t, rapid.IntRange(0, depth-1).Draw(t, "depth")), drawTerm(t, 0)
	of := func(format string, meaning func(x, y, z number) number) term {
		return term{fmt.Sprintf(format, x.text, y.text, z.text), func(a, b number) number { return meaning(x.value(a, b), y.value(a, b), z.value(a, b)) }}
	}
	pick := func(holds bool, yes, no number) number { return map[bool]number{true: yes, false: no}[holds] }
	return rapid.SampledFrom([]term{
		of("(%s + %s - %s)", func(x, y, z number) number { return x.Add(y).Sub(z) }),
		of("(%[1]s * %[2]s)", func(x, y, _ number) number { return x.Mul(y) }),
		of("(-%[1]s / 0.8)", func(x, _, _ number) number { return x.Neg().Mul(decimal.New(125, -2)) }),
		of("abs(%[1]s)", func(x, _, _ number) number { return x.Abs() }),
		of("min(%s, max(%s, %s))", func(x, y, z number) number { return decimal.Min(x, decimal.Max(y, z)) }),
		of("if(%[1]s > %[2]s, %[3]s, %[1]s)", func(x, y, z number) number { return pick(x.GreaterThan(y), z, x) }),
		of("if(%[1]s <= %[3]s && !(%[2]s == 0) || %[3]s < 0, %[2]s, 0)", func(x, y, z number) number {
			return pick(x.LessThanOrEqual(z) && !y.IsZero() || z.IsNegative(), y, decimal.Zero)
		}),
	}).Draw(t, "operation")
}

func TestIntegerSumsEqualPlainDecimalsOverflowIncluded(t *testing.T) {
	var inIntegers, overflowed int
	rapid.Check(t, func(t *rapid.T) {
		counts := rapid.SliceOfN(rapid.OneOf(rapid.Int64Range(-9999, 9999), rapid.Int64Range(-9999, 9999), rapid.Int64Range(0, 4e9), rapid.SampledFrom([]int64{math.MaxInt64, math.MinInt64 + 1, 1 << 62})), 3, 3)
		env, drawn := figures{counts.Draw(t, "a"), counts.Draw(t, "b")}, drawTerm(t, rapid.IntRange(0, 3).Draw(t, "depth"))
		want := decimal.Zero
		for hour := range env.a {
			want = want.Add(drawn.value(decimal.New(env.a[hour], -3), decimal.New(env.b[hour], -2)))
		}
		f := Must(Parse("sum("+drawn.text+" + 0 * a)", scope))(t)
		got, _, err := NewEvaluation(env).Value(f)
		NoError(t, err)
		Equal(t, f.String(), got, want.Rat().String())
		if fast, _ := BothSums(f, env); len(fast) > 0 {
			inIntegers++
		} else {
			overflowed++
		}
	})
	if inIntegers < 10 || overflowed < 10 {
		t.Errorf("only %d cases fitted integers and %d overflowed; both paths must be tried", inIntegers, overflowed)
	}
}

func FuzzParse(f *testing.F) {
	f.Add("sum(if(a > k || !(b == 1), abs(a - b), min(a, 2) / b)) * first(absent, dam_average(M-1, 1, 20))")
	env := figures{a: []int64{1, math.MaxInt64}, b: []int64{-7, 0}}
	f.Fuzz(func(t *testing.T, source string) {
		parsed, err := Parse(source, scope)
		if err != nil {
			return
		}
		fast, plain := BothSums(parsed, env)
		Equal(t, source, fast, fmt.Sprint(plain))
		e := NewEvaluation(env)
		if _, _, err := e.Value(parsed); err == nil && e.NewSheet().Formula(parsed) == "" {
			t.Error("it has a value but no spreadsheet formula")
		}
	})
}

func TestShownFiguresAgreeWithBigRationals(t *testing.T) {
	check := func(t Failer, value *big.Rat) {
		want := value.FloatString(10) + "…"
		if new(big.Rat).Mul(value, big.NewRat(1e10, 1)).IsInt() {
			want = strings.TrimSuffix(strings.TrimRight(value.FloatString(10), "0"), ".")
		}
		Equal(t, value.String(), Show(value), want)
	}
	for _, edge := range [][2]int64{{1, 2e10}, {-1, 2e10}, {-1, 3e10}, {2e10 - 1, 2e10}, {math.MinInt64, 3}, {math.MaxInt64 - 1, math.MaxInt64}} {
		check(t, big.NewRat(edge[0], edge[1]))
	}
	rapid.Check(t, func(t *rapid.T) {
		value := big.NewRat(rapid.Int64().Draw(t, "numerator"), rapid.Int64Min(1).Draw(t, "denominator"))
		check(t, value)
		check(t, value.Mul(value, value))
	})
}
