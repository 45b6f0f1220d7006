package series_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/series"
	. "rakhunok/internal/dev/testenv"
)

// read returns each series with its first hour, or the refusal. The rows are repeated for each hour, which is H in them.
func read(header, rows string, hours int) string {
	text := header + "\n"
	for hour := 1; hour <= hours; hour++ {
		text += strings.NewReplacer("H", fmt.Sprint(hour), "T", fmt.Sprintf("%02d:00", hour-1)).Replace(rows) + "\n"
	}
	all, err := series.Read(fetch.FileOf("f", []byte(text)), []billing.SeriesName{"own_price", "own_share", "profile"})
	if err != nil {
		return err.Error()
	}
	var parts []string
	for _, s := range all {
		parts = append(parts, fmt.Sprint(s.Name, " ", s.Hours[0]))
	}
	return strings.Join(parts, ", ")
}

func TestSeriesByRowsOrByColumns(t *testing.T) {
	const both = "own_price 4800500000000, profile 1234567"
	Equal(t, "rows", read("name,date,hour,value", "profile,2025-03-01,H,0.001234567\nown_price,2025-03-01,H,4800.5", 24), both)
	Equal(t, "times", read("Назва;Дата;Година;Значення", "Profile;01.03.2025;T;0,001234567\nown_price;01.03.2025;T;4 800,5", 24), both)
	Equal(t, "columns", read("date,hour,profile,own_price", "2025-03-01,H,0.001234567,4800.5", 24), both)
}

func TestSeriesThatAreRefused(t *testing.T) {
	const header = "name,date,hour,value"
	Contains(t, read(header, "profil,2025-03-01,H,1", 24), "no offer has this series", `"profile"`)
	Contains(t, read(header, "profile,2025-03-01,H,1", 23), "a day needs all its 24 hours")
	Contains(t, read(header, "profile,2025-03-01,1,1", 2), "given twice")
	Contains(t, read(header, "profile,2025-03-01,H,900000000", 24), "check the unit")
	Contains(t, read(header, "profile,2025-03-01,H,0.00134408602150538", 24), "round it to 9 decimals")
	Contains(t, read(header, "own_price,2025-03-01,H,4.8", 24), "UAH per kWh", "--confirm")
	Contains(t, read(header, "own_share,2025-03-01,H,30", 24), "a percentage")
}
