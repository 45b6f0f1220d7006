package prices_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/prices"
	old "rakhunok/internal/dev/oldfiles"
	. "rakhunok/internal/dev/testenv"
)

// wholeDays writes each series' days with their first and last figures.
func wholeDays(name string, content []byte) (string, error) {
	all, err := prices.Read(fetch.FileOf(name, content))
	var parts []string
	for _, series := range all {
		for day := series.Month.First(); day <= series.Month.Last(); day++ {
			if hours, whole := series.Hours.Day(day); whole {
				parts = append(parts, fmt.Sprintf("%s %s %d..%d", series.Name, day, hours[0], hours[len(hours)-1]))
			}
		}
	}
	return strings.Join(parts, "; "), err
}

func TestARealDailyDownload(t *testing.T) {
	const name = "DAM_15.01.2026_idx2.xls"
	series := Must(prices.Read(fetch.FileOf(name, ReadData(t, "data/market-operator-downloads/"+name))))(t)
	day := billing.Period{From: Date("2026-01-15"), To: Date("2026-01-15")}
	Equal(t, "the weighted average", Must(billing.NewMarket(series).Average(day))(t).Price, "8482.21")
}

func daily(hours int) string {
	text := "Година;Ціна, грн/МВт.год;Обсяг продажу, МВт.год;Обсяг купівлі, МВт.год"
	for h := 1; h <= hours; h++ {
		text += fmt.Sprintf("\n%02d:00;5 0%02[1]d,00;1,5;1,5", h)
	}
	return text
}

func TestADailyDownloadIsDatedByItsName(t *testing.T) {
	for name, c := range map[string]struct {
		hours int
		want  string
	}{
		"01.01.2020/DAM_02.04.2025 (1).xls": {24, "dam 2025-04-02 500100..502400; dam_volume 2025-04-02 1500..1500"},
		"all.zip: IDM_30.03.2025.xls":       {23, "idm 2025-03-30 500100..502300; idm_volume 2025-03-30 1500..1500"},
		"2025-10-26.xls":                    {25, "dam 2025-10-26 500100..502500; dam_volume 2025-10-26 1500..1500"},
	} {
		Equal(t, name, Must(wholeDays(name, old.XLS(old.Sheet{Name: "Worksheet", Records: old.Cells(daily(c.hours))})))(t), c.want)
	}
	for _, c := range [][3]string{
		{"DAM.xls", daily(24), "give a file of one day its date in its name"},
		{"DAM_01.04.2025-02.04.2025.xls", daily(24), "its date in its name"},
		{"DAM_30.03.2025.xls", daily(24), "check the date in the file's name"},
		{"DAM_26.10.2025.xls", daily(24), "a day needs all its 25 hours"},
		{"DAM_02.04.2025.xls", strings.NewReplacer("07:00", "08:00", "08:00", "07:00").Replace(daily(24)), "must go in order"},
	} {
		_, err := wholeDays(c[0], []byte(c[1]))
		Contains(t, err, c[2])
	}
}

func TestEveryLabellingOfHoursGivesTheSamePrices(t *testing.T) {
	for header, label := range map[string]func(day billing.Date, start, end time.Time) string{
		"Дата;Година": func(day billing.Date, _, end time.Time) string { return day.String() + ";" + end.Format("15:04") },
		"Дата;Час":    func(_ billing.Date, _, end time.Time) string { return end.Format("02.01.2006;15:04") },
		"Дата":        func(_ billing.Date, start, _ time.Time) string { return start.Format(time.DateTime) },
		"Час": func(_ billing.Date, start, end time.Time) string {
			return start.Format("02.01.2006 15:04 - ") + end.Format("15:04")
		},
	} {
		for first, want := range map[string]string{
			"2025-03-30": "dam 2025-03-30 100..2300; dam 2025-03-31 100..2400", "2025-10-25": "dam 2025-10-25 100..2400; dam 2025-10-26 100..2500",
		} {
			text := header + ";Ціна"
			for _, day := range []billing.Date{Date(first), Date(first) + 1} {
				for i := range day.Hours() {
					start := day.At(0, 0).Add(time.Duration(i) * time.Hour)
					text += fmt.Sprintf("\n%s;%d", label(day, start, start.Add(time.Hour)), i+1)
				}
			}
			Equal(t, header, Must(wholeDays("f", []byte(text)))(t), want)
		}
	}
}

func counted(from, count int) string {
	cells := make([]string, count)
	for i := range cells {
		cells[i] = fmt.Sprint(from + i)
	}
	return strings.Join(cells, ";")
}

func monthly(title, underHours string, hours int, rows ...string) string {
	return strings.Join(append([]string{title, "День;" + counted(1, hours), underHours}, rows...), "\n")
}

func TestAMonthlyDownloadHasASheetForEachMarket(t *testing.T) {
	book := func(dayAhead, intraday string) []byte {
		return old.XLS(old.Sheet{Name: "Ціна_РДН", Records: old.Cells(dayAhead)}, old.Sheet{Name: "Ціна_ВДР", Records: old.Cells(intraday)})
	}
	october := book(
		monthly("Ціни", ";грн/МВт.год;грн/МВт.год", 25, "25;"+counted(101, 24), "26;"+counted(201, 25), "27"),
		monthly("Ціни", counted(1, 26), 25, "25;"+counted(301, 24), "26;;"+counted(402, 24)))
	Equal(t, "October", Must(wholeDays("price_DAM_IDM_10.2025.xls", october))(t), "dam 2025-10-25 10100..12400; dam 2025-10-26 20100..22500; idm 2025-10-25 30100..32400")
	march := book(monthly("Ціни за березень 2025", "", 24, "1;"+counted(101, 24), "30;"+counted(201, 23)+";"), "")
	Equal(t, "March, by its title", Must(wholeDays("price.xls", march))(t), "dam 2025-03-01 10100..12400; dam 2025-03-30 20100..22300")
	for _, c := range []struct {
		name    string
		content []byte
		want    string
	}{
		{"price_DAM_IDM.xls", october, "put it into the file's name"},
		{"price_DAM_IDM_11.2025.xls", october, "has 24 hours, and there are figures for more"},
		{"price_DAM_IDM_04.2025.xls", march, "its title says 2025-03"},
		{"price_DAM_IDM_04.2025.csv", []byte(monthly("Ціни", "", 24, "1;"+counted(101, 24))), "which market"},
		{"DAM_04.2025.csv", []byte(monthly("Ціни", "", 24, "1;;"+counted(102, 23))), "column B is empty"},
	} {
		_, err := wholeDays(c.name, c.content)
		Contains(t, err, c.want)
	}
}

func FuzzDownloads(f *testing.F) {
	f.Add("DAM_26.10.2025.xls", daily(25))
	f.Add("DAM_03.2025.xls", monthly("Ціни", "грн", 24, "30;"+counted(201, 23)))
	f.Fuzz(func(t *testing.T, name, text string) {
		all, err := prices.Read(fetch.FileOf(name, []byte(text)))
		for _, series := range all {
			if gaps := series.Hours.InnerGaps(series.Month); err == nil && strings.HasPrefix(gaps, "1 hour") {
				t.Errorf("a day was taken without %s", gaps)
			}
		}
	})
}
