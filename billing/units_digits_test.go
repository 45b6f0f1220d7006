package billing_test

import (
	"fmt"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

// amounts have any number of digits, well past an int64, and up to two decimals.
var amounts = rapid.StringMatching(`-?(0|[0-9]{1,6}|[0-9]{12,21})(\.[0-9]{1,2})?`)

func TestMoneyAgreesWithPlainDecimals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		a, b := amounts.Draw(t, "a"), amounts.Draw(t, "b")
		plainA, plainB := decimal.RequireFromString(a), decimal.RequireFromString(b)
		Equal(t, "a", Money(a), plainA.StringFixed(2))
		Equal(t, "a + b", Money(a).Add(Money(b)), plainA.Add(plainB).StringFixed(2))
		Equal(t, "a - b", Money(a).Sub(Money(b)), plainA.Sub(plainB).StringFixed(2))
		Equal(t, "0 - b", billing.Money{}.Sub(Money(b)), plainB.Neg().StringFixed(2))
		if kopecks := plainA.Shift(2).BigInt(); kopecks.IsInt64() {
			Equal(t, "kopecks", Money(a).Kopecks(), kopecks.String())
		}
	})
}

func TestEnergyAgreesWithPlainDecimals(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		energy := billing.Energy(rapid.Int64().Draw(t, "watt-hours"))
		Equal(t, "text", energy, decimal.New(int64(energy), -3).StringFixed(3))
		var read billing.Energy
		Equal(t, "error", read.UnmarshalText([]byte(energy.String())), "<nil>")
		Equal(t, "read back", int64(read), strconv.FormatInt(int64(energy), 10))
	})
}

func TestWhatOnlyLooksLikeAnAmountIsRefused(t *testing.T) {
	for _, text := range []string{"--1.00", "+1.00", "1-.00", "1.-5", "1e1.00", "1,00", "1.0.00", " 1.00", "1.005", "-.", "١.00"} {
		Contains(t, new(billing.Money).UnmarshalText([]byte(text)), "is not an amount")
	}
}

func TestEveryDateAgreesWithTheTimePackage(t *testing.T) {
	for day := Date("1990-01-01"); day <= Date("2200-12-31"); day++ {
		text, month := day.Format(time.DateOnly), day.Format("2006-01")
		if day.String() != text || Date(text) != day || day.Month().String() != month || Month(month) != day.Month() {
			t.Fatalf("%s is written %s in %s, and read as %s in %s", text, day, day.Month(), Date(text), Month(month))
		}
	}
	for _, text := range []string{"2025-02-29", "2025-13-01", "2025-00-10", "2025-04-00", "1989-12-31", "2025-4-1", "2025-+4-01", "2025.04.01", "2025-04-01 "} {
		Contains(t, new(billing.Date).UnmarshalText([]byte(text)), "is not a date")
	}
}

func TestDocumentNumbersAgreeWithTheirPattern(t *testing.T) {
	pattern := regexp.MustCompile(`^(?:№ ?)?([0-9]{4})[-/]([0-9]{1,9})$`)
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringMatching(`(№ ?)?(2[0-9]{3}|[1-9x]{3,5})[-/.][0-9]{0,10}x?`).Draw(t, "text")
		var number billing.Number
		parts, err := pattern.FindStringSubmatch(text), number.UnmarshalText([]byte(text))
		if Equal(t, "accepted", err == nil, strconv.FormatBool(parts != nil)); parts != nil {
			serial, _ := strconv.Atoi(parts[2])
			Equal(t, "number", number, fmt.Sprintf("%s-%06d", parts[1], serial))
		}
	})
}
