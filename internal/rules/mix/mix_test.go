package mix_test

import (
	"fmt"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/mix"
)

func TestABillGivesTheNewestMixOfAnEarlierYear(t *testing.T) {
	years := mix.Years{{Year: 2023}, {Year: 2025}, {Year: 2021}}
	for year, want := range map[int]string{2021: "0", 2025: "2023", 2026: "2025", 2030: "2025"} {
		Equal(t, fmt.Sprint(year), years.Before(year).Year, want)
	}
}
