package billing

import (
	"fmt"
	"math/big"

	"github.com/shopspring/decimal"
)

// hundredths is a decimal that is always written with two places.
type hundredths struct{ value decimal.Decimal }

// Decimal returns the exact value.
func (h hundredths) Decimal() decimal.Decimal { return h.value }

// Sign returns -1, 0 or 1.
func (h hundredths) Sign() int { return h.value.Sign() }

// IsZero reports whether the value is 0.00.
func (h hundredths) IsZero() bool { return h.value.IsZero() }

func (h hundredths) String() string { return h.value.StringFixed(2) }

// MarshalText writes the value with two decimals.
func (h hundredths) MarshalText() ([]byte, error) { return []byte(h.String()), nil }

// UnmarshalText reads a plain number with up to two decimals.
func (h *hundredths) UnmarshalText(text []byte) error {
	value, ok := parseDecimal(string(text))
	if !ok || !value.Equal(value.Round(2)) {
		return fmt.Errorf("%q is not an amount; write it like 1250.50, with at most two decimals", text)
	}
	h.value = value
	return nil
}

// parseDecimal refuses the exponents that decimal.NewFromString takes.
func parseDecimal(text string) (decimal.Decimal, bool) {
	for _, r := range text {
		if (r < '0' || r > '9') && r != '.' && r != '-' {
			return decimal.Decimal{}, false
		}
	}
	value, err := decimal.NewFromString(text)
	return value, err == nil
}

// roundToHundredths is the only rounding of money and prices. Halves go away from zero.
func roundToHundredths(exact *big.Rat) hundredths {
	return hundredths{decimal.NewFromBigRat(exact, 2)}
}

// Money is UAH with two decimals.
type Money struct{ hundredths }

// maxMoney keeps every stored sum of kopecks far inside an int64.
var maxMoney = Kopecks(1e15)

// Kopecks returns n kopecks.
func Kopecks(n int64) Money { return Money{hundredths{decimal.New(n, -2)}} }

func roundMoney(exact *big.Rat) Money { return Money{roundToHundredths(exact)} }

// Kopecks returns the amount in kopecks.
func (m Money) Kopecks() int64 { return m.value.Shift(2).IntPart() }

// Add returns m + other.
func (m Money) Add(other Money) Money { return Money{hundredths{m.value.Add(other.value)}} }

// Sub returns m − other.
func (m Money) Sub(other Money) Money { return Money{hundredths{m.value.Sub(other.value)}} }

// Neg returns −m.
func (m Money) Neg() Money { return Money{hundredths{m.value.Neg()}} }

// Cmp returns -1, 0 or 1 as m is less than, equal to or more than other.
func (m Money) Cmp(other Money) int { return m.value.Cmp(other.value) }

func (m Money) atLeastZero() Money { return Money{hundredths{decimal.Max(m.value, decimal.Zero)}} }

func (m Money) atMost(limit Money) Money { return Money{hundredths{decimal.Min(m.value, limit.value)}} }

func (m Money) storable() bool { return m.value.Abs().LessThanOrEqual(maxMoney.value) }

// Price is UAH/MWh without VAT, with two decimals.
type Price struct{ hundredths }

func roundPrice(exact *big.Rat) Price { return Price{roundToHundredths(exact)} }

// Energy is in watt-hours, so kWh with three decimals is a whole number.
type Energy int64

const (
	kilowattHour Energy = 1000
	megawattHour Energy = 1_000_000
)

// KWh returns the energy in kWh.
func (e Energy) KWh() decimal.Decimal { return decimal.New(int64(e), -3) }

func (e Energy) mwh() *big.Rat { return big.NewRat(int64(e), int64(megawattHour)) }

// String returns kWh with three decimals.
func (e Energy) String() string { return e.KWh().StringFixed(3) }

// MarshalText writes kWh with three decimals.
func (e Energy) MarshalText() ([]byte, error) { return []byte(e.String()), nil }

// UnmarshalText reads kWh.
func (e *Energy) UnmarshalText(text []byte) error {
	kwh, ok := parseDecimal(string(text))
	if !ok || !kwh.Shift(3).IsInteger() {
		return fmt.Errorf("%q is not kWh with at most three decimals", text)
	}
	*e = Energy(kwh.Shift(3).IntPart())
	return nil
}

// times returns e × factor, rounded to a watt-hour.
func (e Energy) times(factor *big.Rat) Energy {
	exact := new(big.Rat).Mul(new(big.Rat).SetInt64(int64(e)), factor)
	return Energy(decimal.NewFromBigRat(exact, 0).IntPart())
}
