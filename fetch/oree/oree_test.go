package oree

import (
	"bytes"
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	. "rakhunok/internal/dev/testenv"
)

// serving returns a client of a server that gives each answer in turn, and then the last again.
func serving(t *testing.T, answers ...http.HandlerFunc) (*Client, *atomic.Int32) {
	var asked atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		answers[min(int(asked.Add(1)), len(answers))-1](w, r)
	}))
	t.Cleanup(server.Close)
	return NewClient(fetch.Service{URL: server.URL, Timeout: 20 * time.Second, Pause: time.Millisecond}), &asked
}

func body(content []byte) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=windows-1251")
		_, _ = w.Write(content)
	}
}

func status(code int, retryAfter string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Retry-After", retryAfter)
		w.WriteHeader(code)
	}
}

func realTable(t *testing.T, month string) []byte {
	return ReadData(t, "data/market-operator/data-view-"+month+".json")
}

func TestTheRealMonthTables(t *testing.T) {
	for month, hours := range map[string]string{"2026-03": "743", "2026-10": "745"} {
		client, _ := serving(t, body(realTable(t, month)))
		published := Must(client.Table(t.Context(), DayAhead(), Month(month)))(t)
		Equal(t, month, fmt.Sprint(len(published.Prices), published.Prices.Gaps(Month(month).Days()), published.Faults), hours+"[]")
	}
}

func TestWhatIsNotTheMonthsTableNeverBecomesAPrice(t *testing.T) {
	october := realTable(t, "2026-10")
	changed := func(old, replacement string) http.HandlerFunc {
		Equal(t, old+" is there", bytes.Contains(october, []byte(old)), "true")
		return body(bytes.Replace(october, []byte(old), []byte(replacement), 1))
	}
	for want, answer := range map[string]http.HandlerFunc{
		"a web page came":         body([]byte("<!DOCTYPE html><html>Технічні роботи</html>")),
		"or it was cut off":       body(october[:len(october)/2]),
		"does not name the month": body(realTable(t, "2026-03")),
		"no whole table":          changed("price_table", "prices"),
		"not with a new day":      changed("02.10.2026", "01.10.2026"),
		"larger than":             body(make([]byte, 17<<20)),
		"status 404":              status(http.StatusNotFound, ""),
		"left alone for 1h":       status(http.StatusTooManyRequests, "3610"),
		"the answer was cut off": func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Length", "9999")
			fmt.Fprint(w, "{")
		},
	} {
		client, _ := serving(t, answer)
		published, err := client.Table(t.Context(), DayAhead(), Month("2026-10"))
		Contains(t, err, want)
		Equal(t, want, len(published.Prices), "0")
	}
	client, _ := serving(t, body(october))
	_, err := client.Table(t.Context(), Intraday(), Month("2026-10"))
	Contains(t, err, "does not name the market ВДР")

	client, _ = serving(t, changed("3459.00", ""))
	published := Must(client.Table(t.Context(), DayAhead(), Month("2026-10")))(t)
	Equal(t, "only the bad day is left out", published.Prices.Gaps(Month("2026-10").Days()), "24 hours (2026-10-01 hours 1-24)")
	Contains(t, published.Faults, "2026-10-01 does not have a price for each of its 24 hours")
}

func TestNothingPublishedIsNoError(t *testing.T) {
	for _, answer := range []string{"", "{}", `{"caption":"x","content":""}`, `{"content":"<table id=\"price_table\"><tbody></tbody></table>"}`} {
		client, asked := serving(t, body([]byte(answer)))
		Equal(t, answer, fmt.Sprint(len(Must(client.Table(t.Context(), DayAhead(), Month("2026-11")))(t).Prices), asked.Load()), "0 1")
	}
}

func TestPassingTroubleIsRetriedAndLastingTroubleIsLeftAlone(t *testing.T) {
	quarter := body(ReadData(t, "data/market-operator/quarter-2025-10-25-to-27.csv"))
	client, asked := serving(t, status(http.StatusServiceUnavailable, "0"), body([]byte("<html>")), quarter)
	for _, month := range []string{"2025-10", "2025-11"} {
		Equal(t, month, Must(client.File(t.Context(), DayAhead(), Month(month)))(t).Volumes != nil, fmt.Sprint(month == "2025-10"))
	}
	Equal(t, "requests, with the quarter asked for once", asked.Load(), "3")
	_, err := client.File(t.Context(), DayAhead(), Month("2025-07"))
	Contains(t, err, "in another quarter")

	client, asked = serving(t, status(http.StatusBadGateway, ""))
	for month := range billing.Month(10) {
		_, err = client.Table(t.Context(), DayAhead(), Month("2025-01")+month)
		Contains(t, err, "status 502")
	}
	Equal(t, "requests: four attempts at each of two months", asked.Load(), "8")
}

func TestAHungSiteEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	client, _ := serving(t, func(_ http.ResponseWriter, r *http.Request) {
		cancel()
		<-r.Context().Done()
	})
	_, err := client.File(ctx, DayAhead(), Month("2025-10"))
	Contains(t, err, "context canceled")
}

func FuzzAnswers(f *testing.F) {
	var hours, cells strings.Builder
	for hour := range 24 {
		fmt.Fprintf(&hours, "<th>%d</th>", hour+1)
		cells.WriteString("<td> 10.5 </td>")
	}
	f.Add([]byte(`{"caption":"РДН за 10.2026","content":"<table id='price_table'><thead><tr><th></th>` + hours.String() + `</thead><tr><td>01.10.2026</td>` + cells.String() + `</table>"}`))
	f.Add([]byte("Дата;Година;Ціна, грн/МВт.год;Обсяг продажу, МВт.год\r\n25.10.2026;1;1000.00;2785.4\r\n"))
	f.Add([]byte(`<div class="mpage-prices-data active"><span class="mpage-prices-type-value">5 473,83</span></div>`))
	month := Month("2026-10")
	f.Fuzz(func(t *testing.T, answer []byte) {
		published, _ := parseTable(answer, DayAhead(), month)
		all, _, _ := parseQuarter(answer, DayAhead(), month)
		for _, series := range append(all, billing.MarketSeries{Month: month, Hours: published.Prices}) {
			for day := series.Month.First(); day <= series.Month.Last(); day++ {
				if hours, whole := series.Hours.Day(day); !whole && slices.Max(hours) != billing.Missing {
					t.Errorf("a part of %s was taken", day)
				}
			}
		}
		if price, err := parseAverage(answer); err == nil && price.Sign() <= 0 {
			t.Errorf("the average is %s", price)
		}
	})
}
