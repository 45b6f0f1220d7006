package jobs_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func (w *world) withSite(through, settings string) *standin.Site {
	site := standin.NewSite(w.t, Date(through))
	w.configure(site.Settings() + settings)
	return site
}

func (w *world) source(name string) jobs.SourceStatus {
	sources := w.status().Sources
	return sources[slices.IndexFunc(sources, func(s jobs.SourceStatus) bool { return s.Name == name })]
}

// failing makes a site answer 500 wherever the path holds part.
func failing(part string) func(*standin.Publications) {
	return func(p *standin.Publications) {
		p.Override = func(w http.ResponseWriter, r *http.Request) bool {
			if strings.Contains(r.URL.Path, part) {
				http.Error(w, "down", http.StatusInternalServerError)
			}
			return strings.Contains(r.URL.Path, part)
		}
	}
}

func TestPricesFetchWhatIsMissingAndARevisionLeadsToACorrection(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		site := w.withSite("2025-05-11", "")
		w.hourly("dam-indexed")
		w.load("meters", hoursFile(1, Month("2025-04"), 1))
		report := w.run(jobs.Prices, "2025-05-12")
		Equal(t, "from March on", fmt.Sprint(report.Summary(), report.Notes), "prices of 72 new days[dam 2025-05: no prices yet for 1 day]")
		Equal(t, "freshness", fmt.Sprint(w.source("day-ahead prices").KnownThrough, w.source("day-ahead prices").Stale), "2025-05-11 true")
		w.run(jobs.Settle, "2025-05-12")

		kept := len(Must(w.Responses(t.Context()))(t))
		Equal(t, "again", fmt.Sprint(w.run(jobs.Prices, "2025-05-12").Summary(), len(Must(w.Responses(t.Context()))(t))-kept), "nothing to do0")
		Contains(t, string(Must(w.Response(t.Context(), 1))(t)), "за 03.2025")

		site.Change(func(p *standin.Publications) {
			p.Requests, p.Prices = nil, func(month billing.Month) billing.Hours {
				prices := sample.Prices(month)
				prices[0] += 1000_00
				return prices
			}
		})
		Equal(t, "the last weeks", w.run(jobs.Prices, "2025-05-20").Summary(), "2 days revised")
		site.Change(func(p *standin.Publications) {
			Equal(t, "requests", p.Requests, "[view 04.2025 2 prices prices view 05.2025]")
		})
		Contains(t, w.run(jobs.Settle, "2025-05-20").Holds, "the series dam of 2025-04 was revised")
	})
}

func TestADayThatThePublicationsDisagreeOnIsNotUsed(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, disputed := w.t, Date("2025-04-07")
		site := w.withSite("2025-05-13", "")
		site.Change(func(p *standin.Publications) {
			p.InTable = func(day billing.Date, hours billing.Hours) billing.Hours {
				if day == disputed {
					hours[5] = 1_00
				}
				return hours
			}
		})
		w.hourly("dam-indexed")
		w.load("meters", hoursFile(1, Month("2025-04"), 1))
		Contains(t, w.run(jobs.Prices, "2025-05-12").Troubles, "dam 2025-04-07 is not used: hour 6 is 1.00 in the month table")
		site.Change(failing("csv"))
		w.run(jobs.Prices, "2025-05-12") // one voice does not end a dispute
		Contains(t, w.run(jobs.Settle, "2025-05-12").Holds, "no day-ahead price for 24 hours (2025-04-07")

		site.Change(failing("nothing"))
		w.load("prices", string(sample.PricesCSV(billing.Period{From: disputed, To: disputed})))
		Equal(t, "the operator has the last word", fmt.Sprint(w.run(jobs.Prices, "2025-05-12").Troubles, w.status().Disputes), "[] []")
		Equal(t, "settled", len(w.run(jobs.Settle, "2025-05-12").Issued), "1")
	})
}

func TestThePublishedAverageStandsInAndCrossChecks(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		site := w.withSite("2025-03-23", "")
		w.hourly("dam-indexed")
		site.Change(failing("csv"))
		Contains(t, w.run(jobs.Prices, "2025-03-22").Notes, "only the month table answered", "no published figure")
		Contains(t, w.run(jobs.Invoice, "2025-03-22").Holds, "no traded volume")
		site.Change(func(p *standin.Publications) { p.Average = "5 213,77" })
		w.run(jobs.Prices, "2025-03-22")
		w.run(jobs.Invoice, "2025-03-22")
		// 5213.77 + 100 + 686.23
		Equal(t, "price", Must(w.Explain(t.Context(), Number("2025-1")))(t).Lines[0].Price, "6000.00")

		site.Change(failing("data_view"))
		report := w.run(jobs.Prices, "2025-03-23")
		Contains(t, report.Notes, "only the quarterly CSV answered")
		Contains(t, report.Troubles, "but 5213.77 on the home page")

		site.Change(failing("/"))
		_, err := w.Run(t.Context(), []jobs.Job{jobs.Prices}, jobs.RunOptions{})
		Contains(t, err, "no dam prices for 2025-03", "status 500")
		Contains(t, w.source("day-ahead prices").Problem, "status 500")
	})
}

func TestIntradayPricesComeWhenAnOfferUsesThem(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.withSite("2025-05-13", "")
		w.editOffer("dam-indexed", "sum(actual * dam)", "sum(actual * idm)")
		w.hourly("dam-indexed")
		w.load("meters", hoursFile(1, Month("2025-04"), 1))
		w.run(jobs.Prices, "2025-05-12")
		Equal(w.t, "settled", len(w.run(jobs.Settle, "2025-05-12").Issued), "1")
		Equal(w.t, "known", w.source("intraday prices").KnownThrough, "2025-05-13")
	})
}

func TestRatesExtendTheBuiltInSeries(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		site := w.withSite("2026-12-04", "")
		w.fixed(1)
		w.at("2026-10-01 10:00")
		Must(w.enter(billing.OpeningDebt, billing.EnergyAccount, "36500"))(t)
		report := w.run(jobs.Rates, "2026-12-08")
		// The last row is Friday's, which holds through the weekend.
		Equal(t, "report", fmt.Sprint(report.Did, report.Notes), "[the NBU rate through 2026-12-06 the price index of 2026-10] [the price index of 2026-11 is not published yet]")
		// 66 days at 32, 68 at 3, and October's 1%.
		Equal(t, "accrual", fmt.Sprint(w.balance("1", "2026-12-08").Accrued, w.balance("1", "2026-12-08").PenaltyThrough), "{2112.00 204.00 365.00 0.00} 2026-12-06")
		Equal(t, "again", w.run(jobs.Rates, "2026-12-08").Summary(), "nothing to do")

		site.Change(failing("/"))
		var findings []string
		w.Check(t.Context(), func(f jobs.Finding) { findings = append(findings, fmt.Sprint(f.What, " ", f.OK)) })
		Contains(t, findings, "settings true", "database true", "email true", "month table false", "NBU rate false")
	})
}
