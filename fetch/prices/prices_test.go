package prices_test

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"testing"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/prices"
	. "rakhunok/internal/dev/testenv"
)

func TestTheWeightedAverageReproducesEveryPublishedOne(t *testing.T) {
	market := billing.NewMarket(Must(prices.Read(fetch.FileOf("f", ReadData(t, "data/market-operator/dam-hourly-2022-2025.csv"))))(t))
	rows := Must(csv.NewReader(bytes.NewReader(ReadData(t, "data/market-operator/published.csv"))).ReadAll())(t)[1:]
	Equal(t, "rows", len(rows) >= 10, "true")
	for _, row := range rows {
		Equal(t, row[0]+".."+row[1], Must(market.Average(billing.Period{From: Date(row[0]), To: Date(row[1])}))(t).Price, row[2])
	}
}

func TestTheRealQuarterlyFile(t *testing.T) {
	content := ReadData(t, "data/market-operator/quarter-2025-10-25-to-27.csv")
	series := Must(prices.Read(fetch.FileOf("f", content)))(t)
	price, _ := series[0].Hours.Day(Date("2025-10-26"))
	volume, _ := series[1].Hours.Day(Date("2025-10-26"))
	Equal(t, "the 25th hour", fmt.Sprint(series[0].Name, " ", price[24], " ", series[1].Name, " ", volume[24]), "dam 399900 dam_volume 3134100")
	Equal(t, "a quarter without data", len(Must(prices.Read(fetch.FileOf("f", ReadData(t, "data/market-operator/quarter-empty.csv"))))(t)), "0")

	_, err := prices.Read(fetch.FileOf("f", content[:len(content)-25]))
	Contains(t, err, "cut short")
	lines := bytes.SplitAfter(content, []byte("\n"))
	_, err = prices.Read(fetch.FileOf("f", bytes.Join(append(lines[:49:49], lines[50:]...), nil)))
	Contains(t, err, "dam lacks 1 hour (2025-10-26 hour 25)")
}
