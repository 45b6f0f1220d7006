package imbalance_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/imbalance"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
)

func TestUkrenergosWorkbook(t *testing.T) {
	file := fetch.FileOf("f", ReadData(t, "data/ukrenergo/Faktychni-tsiny-nebalansiv-01-31.03.2025ukr_eng.xlsx"))
	file.Warn = func(warning string) { t.Errorf("a warning: %s", warning) }
	want := map[billing.SeriesName]string{billing.Imbalance: "659995 1", billing.SurplusPrice: "532000 1", billing.ShortagePrice: "692995 304500"}
	all := Must(imbalance.Read(file))(t)
	Equal(t, "series", len(all), "3")
	for _, series := range all {
		Equal(t, "gaps", series.Hours.Gaps(series.Month.Days()), "")
		Equal(t, "the first hour, and the one after the spring gap", fmt.Sprint(series.Hours[0], series.Hours[Date("2025-03-30").FirstHour()+3]), want[series.Name])
	}
}

// day lays a day out as the workbook does, with its date in the first row only.
func day(date string, rows int) string {
	text := ";;IMSP;DAM;Positive;Negative\n;;ОЕС України\n" + date
	for i := range rows {
		text += fmt.Sprintf(";03:00 - 04:00;%d;0;1;2\n", i+1)
	}
	return text
}

func TestHoursAreNumberedByOrder(t *testing.T) {
	hours, whole := Must(imbalance.Read(fetch.FileOf("f", []byte(day("26.10.2025", 25)))))(t)[0].Hours.Day(Date("2025-10-26"))
	Equal(t, "autumn", fmt.Sprint(whole, hours[24]), "true 2500")
	for text, want := range map[string]string{day("26.10.2025", 24): "a day needs all its 25 hours", day("27.10.2025", 25): "has hours 1 to 24",
		strings.Replace(day("27.10.2025", 24), ";7;", ";;", 1): "row 9, column C is empty"} {
		_, err := imbalance.Read(fetch.FileOf("f", []byte(text)))
		Contains(t, err, want)
	}
}

func TestColumnsThatLookSwappedAreNamed(t *testing.T) {
	alerts := func(header, prices string) []string {
		text := ";;" + header + "\n02.04.2025" + strings.Repeat(";00:00 - 01:00;"+prices+"\n", 24)
		file := fetch.FileOf("f", []byte(text))
		file.Trace = &journal.Trace{}
		Must(imbalance.Read(file))(t)
		return message.English(file.Trace.Alerts)
	}
	const header = "Оперативна ціна небалансу;Ціна РДН;Ціна позитивного небалансу;Ціна негативного небалансу"
	Equal(t, "in order", alerts(header, "5000;4000;3800;5250"), "[]")
	Equal(t, "moved with their headings", alerts("Ціна РДН;IMSP;Negative;Positive", "4000;5000;5250;3800"), "[]")
	for _, prices := range []string{"5000;4000;5250;3800", "5000;3800;4000;5250", "5250;4000;3800;5000"} {
		Contains(t, alerts(header, prices), "the columns look swapped: in 24 of 24 hours")
	}
	Contains(t, alerts("IMSP;Positive;Negative", "5000;5250;3800"), "look swapped")
}

func FuzzRead(f *testing.F) {
	f.Add(day("30.03.2025", 23))
	f.Add("date,hour,imbalance,surplus_price,shortage_price\n2025-10-26,03:00-04:00,1,2,3\n")
	f.Fuzz(func(t *testing.T, text string) {
		all, err := imbalance.Read(fetch.FileOf("f", []byte(text)))
		for _, series := range all {
			if gaps := series.Hours.InnerGaps(series.Month); err == nil && strings.HasPrefix(gaps, "1 hour") {
				t.Errorf("a day was taken without %s", gaps)
			}
		}
	})
}
