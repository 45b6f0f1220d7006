package sources_test

import (
	"slices"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/sources"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func TestPricesAreFetchedOnceWithTheirRawAnswers(t *testing.T) {
	site := worktest.New(t, standin.NewSite(t, Date("2025-03-10")).Settings())
	Equal(t, "the first run", site.Run("2025-03-10", joblist.Prices, sources.FetchPrices).Did, "[prices of 10 new days]")
	kept := len(Must(sources.Responses(t.Context(), site.Env))(t))
	Equal(t, "answers are kept", kept > 0, "true")
	Equal(t, "the second", site.Run("2025-03-10", joblist.Prices, sources.FetchPrices).Summary(), sql.NothingToDo)
	Equal(t, "repeated answers", len(Must(sources.Responses(t.Context(), site.Env))(t))-kept, "0")
}

func TestOddDaysAreThoseOfZerosOrOfPricesPerKWh(t *testing.T) {
	april := Month("2025-04")
	prices := sample.Prices(april)
	copy(prices, make(billing.Hours, 24))
	copy(prices[24:], slices.Repeat(billing.Hours{540}, 24))
	odd := sources.OddDays(billing.MarketSeries{Name: billing.DAM, Month: april, Hours: prices})
	Equal(t, "days", len(odd), "2")
	Contains(t, odd, "2025-04-01: every price is zero", "2025-04-02: every price is under 20 UAH/MWh")
}
