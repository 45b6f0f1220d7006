package nbu

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	. "rakhunok/internal/dev/testenv"
)

func serving(t *testing.T, query string, answer []byte) *Client {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		Contains(t, r.URL.String(), "/NBUStatService/v1/statdirectory/", query)
		_, _ = w.Write(answer)
	}))
	t.Cleanup(server.Close)
	return NewClient(fetch.Service{URL: server.URL, Timeout: 20 * time.Second, Pause: time.Millisecond})
}

func TestTheRateIsKnownThroughItsLastRow(t *testing.T) {
	days := billing.Period{From: Date("2026-09-17"), To: Date("2026-09-30")}
	var got string
	for _, rate := range Must(serving(t, "key?start=20260910&end=20260930&json", ReadData(t, "data/nbu/key.constructed.json")).DiscountRate(t.Context(), days))(t) {
		got += fmt.Sprintf("%d:%s ", rate.Days.From.Day(), rate.Value)
	}
	Equal(t, "days, with the weekend between two rows", got, "17:15.5 18:16 19:16 20:16 21:16 ")
	for answer, want := range map[string]string{
		"<html>": "a web page", `[{"dt":"20260917","id_api":"KEY_Pol`: "cut off", `[{"id_api":"other"}]`: "no row is KEY_PolicyRate",
		`[{"dt":"20260917","id_api":"KEY_PolicyRate","value":1550}]`: "must be from 1 to 300",
	} {
		_, err := serving(t, "", []byte(answer)).DiscountRate(t.Context(), days)
		Contains(t, err, want)
	}
}

func TestTheIndexIsFiledAMonthAhead(t *testing.T) {
	answer := ReadData(t, "data/nbu/inflation-202501.excerpt.json")
	index := Must(serving(t, "inflation?period=m&date=202501&json", answer).PriceIndex(t.Context(), Month("2024-12")))(t)
	Equal(t, "December", fmt.Sprint(index.Days, " ", index.Value), "2024-12-01..2024-12-31 101.4")
	Equal(t, "not published yet", Must(serving(t, "", []byte("[]")).PriceIndex(t.Context(), Month("2024-12")))(t), "<nil>")
	_, err := serving(t, "", answer).PriceIndex(t.Context(), Month("2025-01"))
	Contains(t, err, "not under 20250201")
	_, err = serving(t, "", bytes.ReplaceAll(answer, []byte("PCCM_"), []byte("PCPM_"))).PriceIndex(t.Context(), Month("2024-12"))
	Contains(t, err, "2 rows are")
}

func FuzzAnswers(f *testing.F) {
	f.Add([]byte(`[{"dt":"20260917","id_api":"KEY_PolicyRate","value":15.5},{"dt":"20260918","id_api":"KEY_PolicyRate","value":null}]`))
	f.Add([]byte(`[{"dt":"20261001","id_api":"prices_price_cpi_","mcrd081":"Total","ku":null,"mcrk110":"NULL","tzep":"PCPM_","value":-0.2}]`))
	month := Month("2026-09")
	f.Fuzz(func(t *testing.T, answer []byte) {
		rates, _ := parseDiscountRate(answer, month.Days())
		if index, _ := parsePriceIndex(answer, month); index != nil {
			rates = append(rates, *index)
		}
		for _, rate := range rates {
			NoError(t, rate.Name.CheckValue(rate.Value))
			Equal(t, "month", rate.Days.To.Month(), "2026-09")
		}
	})
}
