package jobs_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

const ratesHeader = "name,from,to,value\n"

// confirm imports a file with --confirm.
func (w *world) confirm(kind jobs.ImportKind, text string) jobs.Imported {
	w.t.Helper()
	return Must(w.ImportFile(w.t.Context(), kind, w.write("in/confirmed.csv", text), jobs.ImportOptions{Confirmed: true}))(w.t)
}

func (w *world) refusal(kind jobs.ImportKind, text string) error {
	_, err := w.try(kind, text)
	return err
}

// wouldBill returns the net sum that a dry run would settle contract 1's month at, or its hold.
func (w *world) wouldBill(month string) string {
	w.t.Helper()
	report := w.runWith(jobs.Settle, jobs.RunOptions{DryRun: true, Month: Month(month), Contract: "1", Dating: jobs.Dating{Date: (Month(month) + 1).Day(28)}})
	if len(report.Holds) > 0 {
		return "held: " + report.Holds[0].Reason
	}
	return report.Issued[0].Net.String()
}

func TestARateChangesOnlyItsOwnDays(t *testing.T) {
	t.Parallel()
	// 1 MWh a month costs 4313.77 and the tariff. The built-in tariff is 686.23.
	for name, c := range map[string]struct{ files, april, may, june string }{
		"one month of a range":              {"2025-04,2025-12,786.23|2025-04,2025-04,886.23", "5200", "5100", "5100"},
		"the middle of a range":             {"2025-04,2025-12,786.23|2025-05,2025-05,886.23", "5100", "5200", "5100"},
		"a range over an older month":       {"2025-05,2025-05,886.23|2025-04,2025-12,786.23", "5100", "5100", "5100"},
		"one month of an open row":          {"2025-02,,786.23|2025-05,2025-05,886.23", "5100", "5200", "5100"},
		"an open row mended around it":      {"2025-02,,786.23|2025-05,2025-05,886.23|2025-02,,986.23", "5300", "5200", "5300"},
		"an open row until the next":        {"2025-06,,886.23|2025-04,,786.23", "5100", "5100", "5200"},
		"an open row into a range":          {"2025-04,2025-12,786.23|2025-05,,886.23", "5100", "5200", "5200"},
		"half of a month":                   {"2025-04,2025-12,786.23|2025-04-01,2025-04-15,986.23", "5200", "5100", "5100"},
		"the old value again":               {"2025-04,2025-12,786.23|2025-04,2025-04,886.23|2025-04,2025-12,786.23", "5100", "5100", "5100"},
		"one file, in any order":            {"2025-05,2025-05,886.23\ntransmission,2025-04,2025-12,786.23", "5100", "5200", "5100"},
		"an open row ends at a file's next": {"2025-04,,786.23\ntransmission,2025-05,2025-05,886.23", "5100", "5200", "5000"},
		"withdrawn from a day":              {"2025-02,,786.23|2025-05,,none", "5100", "5000", "5000"},
		"withdrawn for a month":             {"2025-02,,786.23|2025-05,2025-05,none", "5100", "5000", "5100"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := newWorld(t, "", "")
			w.fixed(1)
			var last string
			for rows := range strings.SplitSeq(c.files, "|") {
				last = ratesHeader + "transmission," + rows
				w.load("rates", last)
			}
			repeat := w.load("rates", last)
			Equal(t, "a repeat", fmt.Sprint(repeat.New, repeat.Changed, repeat.Replaced), "0 0 []")
			for month, want := range map[string]string{"2025-04": c.april, "2025-05": c.may, "2025-06": c.june} {
				w.meter(month, 1000)
				Equal(t, month, w.wouldBill(month), want+".00")
			}
			w.run(jobs.Settle, "2025-07-12")
			w.verify()
		})
	}
}

func TestAnOpenRateThatDoesNotResumeIsNamed(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	const rows = ratesHeader + "transmission,2025-05,2025-05,886.23\ntransmission,2025-04,,786.23\n"
	Contains(t, w.load("rates", rows).Warnings, "transmission 786.23 from 2025-04-01 ends at the file's next row, so from 2025-06-01 it is 686.23")
	Equal(t, "with a row for the rest", w.load("rates", rows+"transmission,2025-06,2025-12,786.23\ntransmission,2026-01,,713.68\n").Warnings,
		"[transmission from 2026-01-01 gives way to the built-in 742.91 on 2026-04-01; give the row a `to` to keep it longer]")
}

func TestAnImportSaysWhatItReplaced(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t, day := w.t, billing.Period{From: Date("2025-04-02"), To: Date("2025-04-02")}
		w.hourly("dam-indexed")
		w.load("rates", ratesHeader+"purchase_price,2025-04,2025-12,9000\n")
		w.load("meters", withEIC("eic,date,hour,kwh\nE1,2025-04-01,1,5\nE1,2025-04-01,2,6\nE1,2025-04-02,1,7\n"))
		w.load("prices", pricesOf(day, "5000"))
		for kind, c := range map[jobs.ImportKind]struct{ text, want string }{
			"rates":     {ratesHeader + "purchase_price,2025-05,2025-06,9100\n", "purchase_price from 2025-05-01 through 2025-06-30 was 9000, now 9100"},
			"contracts": {"contract,from,margin,phone\n1,2025-06,150,0501234567\n", "contract 1: phone was +380000000001, now +380501234567 contract 1: margin from 2025-06-01 was not set, now 150"},
			"points":    {withEIC("eic,contract,voltage_class,start\nE1,1,2,2025-04-16\n"), withEIC("point E1 of contract 1, from 2025-04-16: voltage_class was 1, now 2")},
			"meters": {withEIC("eic,date,hour,kwh\nE1,2025-04-01,1,50\nE1,2025-04-01,3,1\nE1,2025-04-02,1,70\n"),
				withEIC("point E1, 2025-04: the energy of 2 hours from 2025-04-01 through 2025-04-02 was 12.000 kWh, now 120.000 kWh")},
			"forecasts": {"contract,date,hour,kwh\n1,2025-04-01,1,7\n", "contract 1, the forecast for 2025-04: the energy of hour 1 of 2025-04-01 was 55.000 kWh, now 7.000 kWh"},
			"prices":    {pricesOf(day, "5100"), "dam: 24 hours on 2025-04-02: the first of them was 5000.00 UAH/MWh, now 5100.00 UAH/MWh"},
		} {
			Equal(t, string(kind), w.load(kind, c.text).Replaced, "["+c.want+"]")
			Contains(t, Must(w.Actions(t.Context(), ""))(t), strings.Split(c.want, " contract 1")[0])
		}
	})
}

// pricesOf gives every hour of days one price.
func pricesOf(days billing.Period, price string) string {
	text := "date,hour,price_uah_mwh\n"
	for day := days.From; day <= days.To; day++ {
		for hour := range day.Hours() {
			text += fmt.Sprintf("%s,%d,%s\n", day, hour+1, price)
		}
	}
	return text
}

func TestAFigureInTheWrongUnitIsRefusedUntilConfirmed(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.hourly("dam-indexed", "imbalance-share", "all-in")
	w.load("rates", ratesHeader+"purchase_adjustment,2025-04,,0\npurchase_adjustment,2025-03,,-20\n")
	for _, c := range []struct {
		kind       jobs.ImportKind
		text, want string
	}{
		{"rates", "name;from;value\ntransmission;01.06.2025;0,78\n", `row 2, column value is "0,78": transmission is in UAH per MWh, and this looks like UAH per kWh; that would be 780`},
		{"rates", ratesHeader + "distribution:new:2,2025-04,,2.31\n", "that would be 2310"},
		{"rates", ratesHeader + "purchase_price,2025-04,,6.81099\n", "that would be 6810.99"},
		{"rates", ratesHeader + "transmission,2025-08,,68623\n", "100 times more than transmission from 2025-01-01, 686.23; the likely cause is a percentage in place of a factor or share, kopecks"},
		{"rates", ratesHeader + "operator_fee,2025-06,,4\n", "1000 times less"},
		{"rates", ratesHeader + "purchase_adjustment,2025-05,,-0.02\n", "than purchase_adjustment from 2025-03-01, -20"},
		{"rates", ratesHeader + "bilateral_price,2025-04,,4000\nbilateral_price,2025-05,,4000000\n", "row 3"},
		{"rates", "name,from,value,contract\ndistribution:zrazok:1,2025-04-01,450000,1\n", "1000 times more"},
		{"contracts", "contract,margin\n1,0.1\n", "1000 times less than the offer's default, 100; the likely cause is UAH per kWh"},
		{"contracts", "contract,imbalance_share\n2,20\n", "a percentage in place of a factor or share"},
		{"contracts", "contract,from,service_fee\n3,2025-06,0.13\n", "than its value so far, 120"},
	} {
		Contains(t, w.refusal(c.kind, c.text), c.want, "--confirm")
		Contains(t, w.confirm(c.kind, c.text).Warnings, "accepted as confirmed")
		Equal(t, "a repeat of what was confirmed", w.load(c.kind, c.text).Changed, "0")
	}
	// Neither a mended slip, a zero, nor a step from a confirmed figure is suspect.
	w.load("rates", ratesHeader+"transmission,2025-06-01,,780\noperator_tariff,2025-09-01,,0\noperator_tariff,2025-10-01,,9\n")
	w.load("contracts", "contract,margin\n1,0.2\n")
}

func TestTheBuiltInTariffEndsWithItsDecision(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.fixed(1)
		w.withSite("2025-01-01", "")
		asked := func() string {
			var finding jobs.Finding
			w.Check(t.Context(), func(f jobs.Finding) {
				if f.What == "transmission" {
					finding = f
				}
			})
			return fmt.Sprint(strings.Contains(fmt.Sprint(w.status().Warnings), "may have been revised from 2026-07-01"), !finding.OK)
		}
		Equal(t, "long before those months", asked(), "false false")
		w.at("2026-12-21 10:00")
		w.meter("2026-12", 1000)
		w.meter("2027-01", 1000)
		Equal(t, "December", w.wouldBill("2026-12"), "5056.68")
		Equal(t, "January", w.wouldBill("2027-01"), "held: no transmission rate for 2027-01-01")
		w.load("rates", ratesHeader+"transmission,2026-07,2026-11,742.91\n")
		Equal(t, "with December unconfirmed", asked(), "true true")
		w.load("rates", ratesHeader+"transmission,2026-12,2026-12,742.91\n")
		Equal(t, "confirmed", asked(), "false false")
	})
}
