package billing

import (
	"math/big"

	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
)

// hundredths is a decimal that is always written with two places.
type hundredths struct{ value decimal.Decimal }

// Decimal returns the exact value.
func (h hundredths) Decimal() decimal.Decimal { return h.value }

// Sign returns -1, 0 or 1.
func (h hundredths) Sign() int { return h.value.Sign() }

// IsZero reports whether the value is 0.00.
func (h hundredths) IsZero() bool { return h.value.IsZero() }

// count returns the number of hundredths without big arithmetic, where the value is held as one that fits.
func (h hundredths) count() (int64, bool) {
	switch {
	case h.value.IsZero():
		return 0, true
	case h.value.Exponent() != -2 || h.value.GreaterThan(maxMoney.value) || h.value.LessThan(minMoney.value):
		return 0, false
	}
	return h.value.CoefficientInt64(), true
}

func (h hundredths) text() []byte {
	if count, ok := h.count(); ok {
		return scaledText(count, 2)
	}
	return []byte(h.value.StringFixed(2))
}

func (h hundredths) String() string { return string(h.text()) }

// MarshalText writes the value with two decimals.
func (h hundredths) MarshalText() ([]byte, error) { return h.text(), nil }

// UnmarshalText reads a plain number with up to two decimals.
func (h *hundredths) UnmarshalText(text []byte) error {
	if count, ok := parseScaled(text, 2); ok {
		h.value = decimal.New(count, -2)
		return nil
	}
	value, ok := parseDecimal(string(text))
	if !ok || !value.Equal(value.Round(2)) {
		return message.Errorf("%q is not an amount; write it like 1250.50, with at most two decimals", text)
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

// roundQuotient is the only rounding of money and prices. Halves go away from zero.
func roundQuotient(dividend, divisor decimal.Decimal) hundredths {
	return hundredths{dividend.DivRound(divisor, 2)}
}

func roundToHundredths(exact *big.Rat) hundredths {
	return roundQuotient(decimal.NewFromBigInt(exact.Num(), 0), decimal.NewFromBigInt(exact.Denom(), 0))
}

// Money is UAH with two decimals.
type Money struct{ hundredths }

// These bounds keep every stored sum of kopecks far inside an int64.
var minMoney, maxMoney = Kopecks(-1e15), Kopecks(1e15)

// Kopecks returns n kopecks.
func Kopecks(n int64) Money { return Money{hundredths{decimal.New(n, -2)}} }

func roundMoney(exact *big.Rat) Money { return Money{roundToHundredths(exact)} }

// Kopecks returns the amount in kopecks.
func (m Money) Kopecks() int64 {
	if count, ok := m.count(); ok {
		return count
	}
	return m.value.Shift(2).IntPart()
}

// Add returns m + other.
func (m Money) Add(other Money) Money {
	switch { // most sums in a ledger have a zero, and decimal is slowest at those
	case other.IsZero():
		return m
	case m.IsZero():
		return other
	}
	return Money{hundredths{m.value.Add(other.value)}}
}

// Sub returns m − other.
func (m Money) Sub(other Money) Money {
	switch {
	case other.IsZero():
		return m
	case m.IsZero():
		return other.Neg()
	}
	return Money{hundredths{m.value.Sub(other.value)}}
}

// Neg returns −m.
func (m Money) Neg() Money { return Money{hundredths{m.value.Neg()}} }

// Cmp returns -1, 0 or 1 as m is less than, equal to or more than other.
func (m Money) Cmp(other Money) int { return m.value.Cmp(other.value) }

func (m Money) atLeastZero() Money {
	if m.Sign() < 0 {
		return Money{}
	}
	return m
}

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
func (e Energy) String() string { return string(scaledText(int64(e), 3)) }

// MarshalText writes kWh with three decimals.
func (e Energy) MarshalText() ([]byte, error) { return scaledText(int64(e), 3), nil }

// UnmarshalText reads kWh.
func (e *Energy) UnmarshalText(text []byte) error {
	if wattHours, ok := parseScaled(text, 3); ok {
		*e = Energy(wattHours)
		return nil
	}
	kwh, ok := parseDecimal(string(text))
	if !ok || !kwh.Shift(3).IsInteger() {
		return message.Errorf("%q is not kWh with at most three decimals", text)
	}
	*e = Energy(kwh.Shift(3).IntPart())
	return nil
}

// times returns e × factor, rounded to a watt-hour.
func (e Energy) times(factor *big.Rat) Energy {
	exact := new(big.Rat).Mul(new(big.Rat).SetInt64(int64(e)), factor)
	return Energy(decimal.NewFromBigRat(exact, 0).IntPart())
}
