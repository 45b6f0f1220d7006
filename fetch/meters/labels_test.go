package meters_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/meters"
	old "rakhunok/internal/dev/oldfiles"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/table/layout"
)

const otherEIC = "62Z0000000000029"

// hour is one of a day's, counted from 1, with the moments at which it starts and ends.
type hour struct {
	day        billing.Date
	number     int
	start, end time.Time
}

func hoursOf(first billing.Date, days int) (all []hour) {
	for day := first; day < first+billing.Date(days); day++ {
		for i := range day.Hours() {
			start := day.At(0, 0).Add(time.Duration(i) * time.Hour)
			all = append(all, hour{day, i + 1, start, start.Add(time.Hour)})
		}
	}
	return all
}

func (h hour) date() string { return h.day.Format("02.01.2006") }

// serial is a moment as a workbook stores it, a hair too low as after many additions.
func serial(t time.Time) string {
	return fmt.Sprintf("%.11f", float64(billing.DateOf(t))+25569+float64(t.Hour())/24-2e-10)
}

// earlyChange is the clock hour at which an hour starts where clocks change at 02:00, as in Central Europe.
func (h hour) earlyChange() int {
	if h.number > 3 || h.number == 3 && h.day.Hours() < 24 {
		return h.number - 1 + 24 - h.day.Hours()
	}
	return h.number - 1
}

var labellings = map[string]struct {
	header string
	label  func(hour) string
}{
	"ends, midnight on the same date": {"Дата;Година", func(h hour) string { return h.date() + ";" + h.end.Format("15:04") }},
	"ends, with seconds":              {"Дата;Час", func(h hour) string { return h.date() + ";" + h.end.Format("15:04:05") }},
	"ends counted on from midnight":   {"Дата;Година", func(h hour) string { return fmt.Sprintf("%s;%02d:00", h.date(), h.number) }},
	"ends, midnight on the next date": {"Дата;Час", func(h hour) string { return h.end.Format("02.01.2006;15:04") }},
	"starts":                          {"Дата;Час", func(h hour) string { return h.start.Format("02.01.2006;15:04") }},
	"ends in one cell":                {"Дата і час", func(h hour) string { return h.end.Format("02.01.2006 15:04") }},
	"by a twelve-hour clock":          {"Дата;Час", func(h hour) string { return h.end.Format("02.01.2006;03:04:05 PM") }},
	"with midnight left out":          {"Час", func(h hour) string { return strings.TrimSuffix(h.start.Format(time.DateTime), " 00:00:00") }},
	"starts in UTC":                   {"timestamp", func(h hour) string { return h.start.UTC().Format(time.RFC3339) }},
	"stored moments":                  {"Дата", func(h hour) string { return serial(h.start) }},
	"stored times":                    {"Дата;Година", func(h hour) string { return fmt.Sprint(h.date(), ";", float64(h.end.Hour())/24) }},
	"dates that carry the start":      {"Дата;Година", func(h hour) string { return fmt.Sprint(serial(h.start), ";", h.number) }},
	"dates that carry the end":        {"Дата;Година", func(h hour) string { return fmt.Sprint(serial(h.end), ";", h.number) }},
	"an interval in one cell":         {"Період", func(h hour) string { return h.start.Format("02.01.2006 15:04 - ") + h.end.Format("15:04") }},
	"two moments in one cell":         {"Час", func(h hour) string { return h.start.Format("02.01.2006 15:04 – ") + h.end.Format("02.01.2006 15:04") }},
	"intervals that change at 02:00": {"Дата;Година", func(h hour) string {
		return fmt.Sprintf("%s;%02d:00 - %02d:00", h.date(), h.earlyChange(), (h.earlyChange()+1)%24)
	}},
	"from and to, by the clock":        {"date_meter;hour_from;hour_to", func(h hour) string { return fmt.Sprint(h.day, ";", h.start.Hour(), ";", (h.end.Hour()+23)%24+1) }},
	"from and to, counted":             {"date_meter;hour_from;hour_to", func(h hour) string { return fmt.Sprint(h.day, ";", h.number-1, ";", h.number) }},
	"a start alone, as a plain number": {"Дата;hour_from", func(h hour) string { return fmt.Sprint(h.day, ";", h.start.Hour()) }},
}

func TestEveryLabellingOfHoursGivesTheSameDays(t *testing.T) {
	for _, first := range []billing.Date{Date("2025-04-29"), Date("2025-03-29"), Date("2025-10-25")} {
		clean := "eic,date,hour,kwh\n"
		for i, h := range hoursOf(first, 3) {
			clean += fmt.Sprintf("%s,%s,%d,%d\n", eic, h.day, h.number, i+1)
		}
		for name, l := range labellings {
			text := "EIC;" + l.header + ";кВт·год\n"
			for i, h := range hoursOf(first, 3) {
				text += fmt.Sprintf("%s;%s;%d\n", eic, l.label(h), i+1)
			}
			for container, content := range map[string][]byte{"CSV": []byte(text), ".xls": old.XLS(old.Sheet{Name: "1", Records: old.Cells(text)})} {
				got, err := describe(content, options(""))
				Equal(t, fmt.Sprint(name, " from ", first, " as ", container), fmt.Sprint(withoutNotes(got), err), Must(read(clean))(t)+"<nil>")
			}
		}
	}
}

func withoutNotes(described string) string {
	return strings.TrimSpace(described[strings.LastIndex(described, "]")+1:])
}

func TestTimesThatCouldMeanEitherAreRefusedUntilALayoutSays(t *testing.T) {
	rows := func(date string, hours ...int) (text string) {
		for _, h := range hours {
			text += fmt.Sprintf("%s;%s;%02d:00;%d\n", eic, date, h, h)
		}
		return "eic;date;hour;kwh\n" + text
	}
	var day []int
	for h := 1; h <= 24; h++ {
		day = append(day, h%24)
	}
	reversed := slices.Clone(day)
	slices.Reverse(reversed)
	for text, want := range map[string]string{
		rows("02.04.2025", 9, 10):         "does not say whether the hour starts or ends",
		rows("02.04.2025", day[:23]...):   "does not say whether the hour starts or ends",
		rows("02.04.2025", reversed...):   "does not say whether the hour starts or ends",
		rows("26.10.2025", day...):        "give all its 25 hours",
		rows("30.03.2025", 1, 2, 10, 24):  "give all its 23 hours",
		rows("02.04.2025", 1, 2, 2, 24):   "has this hour of 2025-04-02 twice",
		rows("26.10.2025", 1, 1, 2) + "x": "starts or ends",
	} {
		_, err := read(text)
		Contains(t, err, want)
	}
	for mark, want := range map[layout.HourMark]string{layout.HourStart: "2025-04-02 _ 1 2 _", layout.HourEnd: "2025-04-02 1 2 _"} {
		Contains(t, Must(readAs("f", &layout.Layout{Hours: mark}, []byte(rows("02.04.2025", 1, 2))))(t), want)
	}
}

func TestOddDaysInAList(t *testing.T) {
	const header = "eic;date;hour;kwh\n"
	Contains(t, Must(read(header+eic+";01.04.2025 12:00;1;5\n"+eic+";03.04.2025;24;7"))(t), "2025-04-01 5 _", "2025-04-03 _ ")
	_, err := read(header + series(24, "\n", func(n int) string { return fmt.Sprintf("%s;30.03.2025;%s;5", eic, interval(60)(n)) }))
	Contains(t, err, "row 5: 2025-03-30 has hours 1 to 23")
}

// readAs writes the start of each point's first day with figures, or its total.
func readAs(name string, l *layout.Layout, content []byte) (string, error) {
	file := fetch.FileOf(name, content)
	file.Layout = l
	readings, err := meters.Read(file, meters.Options{Points: []billing.Point{{EIC: eic}, {EIC: otherEIC}}})
	if err != nil {
		return "", err
	}
	var parts []string
	for r := range readings {
		parts = append(parts, string(r.EIC[13:]))
		if r.Hours == nil {
			parts = append(parts, r.Totals[0].String())
			continue
		}
		day, _ := r.Month.Hour(slices.IndexFunc(r.Hours, func(value int64) bool { return value != billing.Missing }))
		parts = append(parts, day.String())
		for _, value := range r.Hours[day.FirstHour():][:4] {
			parts = append(parts, map[bool]string{true: "_", false: billing.Energy(value).KWh().String()}[value == billing.Missing])
		}
	}
	return strings.Join(parts, " "), nil
}

var withCodes = strings.NewReplacer("E1", eic, "E2", otherEIC).Replace

func TestAColumnForEachPoint(t *testing.T) {
	const want = "01B 2025-04-02 5 _ _ _ 029 2025-04-02 7000 _ _ _"
	kWh := &layout.Layout{Unit: layout.KWh}
	for text, l := range map[string]*layout.Layout{
		"Дата;Година;E1;E2;Разом\n02.04.2025;1;5;7000;7005":                                                                 kWh,
		"# Exported: 2025-05-01\nСпоживання, кВт·год\nДата;Година;Цех (E1);Склад E2;Всього, кВт·год\n02.04.2025;1;5;7000;1": nil,
		"Дата;Година;E1 А+, кВт·год;E1 А-, кВт·год;E2, МВт·год\n02.04.2025;1;5;99;7":                                        nil,
		"Дата;Година;Цех;Склад\n02.04.2025;1;5;7000": {Unit: layout.KWh, Columns: []layout.Column{
			{Name: eic, Place: layout.Place{Heading: "Цех"}}, {Name: otherEIC, Place: layout.Place{Number: 4}},
		}},
	} {
		Equal(t, text, Must(readAs("f", l, []byte(withCodes(text))))(t), want)
	}
	Equal(t, "by month", Must(readAs("f", kWh, []byte(withCodes("Місяць;E1;E2\n04.2025;5;7"))))(t), "01B 5.000 029 7.000")
	for text, want := range map[string]string{
		"Дата;Година;E1;E1 v2\n02.04.2025;1;5;6":            "has more than one column",
		"Дата;Година;E1;62Z0000000000037\n02.04.2025;1;5;6": "no such point",
		"Генерація\nДата;Година;E1;E2\n02.04.2025;1;5;6":    "never taken for consumption",
	} {
		_, err := readAs("f", kWh, []byte(withCodes(text)))
		Contains(t, err, want)
	}
}

func TestAStatedUnitFillsInAMissingOneAndOverridesNone(t *testing.T) {
	mWh := &layout.Layout{Unit: layout.MWh}
	Equal(t, "stated", Must(readAs("f", mWh, []byte(withCodes("eic;Місяць;Обсяг\nE1;04.2025;1,5"))))(t), "01B 1500.000")
	Equal(t, "in a column", Must(readAs("f", nil, []byte(withCodes("eic;Місяць;Обсяг;Одиниця\nE1;04.2025;1,5;МВт·год"))))(t), "01B 1500.000")
	for text, want := range map[string]string{
		"eic;Місяць;kwh\nE1;04.2025;1":                                         "says that it is in kWh, and --unit or the layout says MWh",
		"кВт·год\neic;Місяць;Обсяг\nE1;04.2025;1":                              "says that it is in kWh",
		"eic;Місяць;Обсяг;Одиниця\nE1;04.2025;1;МВт·год\nE2;04.2025;1;кВт·год": "the other figures are in MWh",
		"((//30817:0402:1:++\n==))":                                            "a макет is in kWh",
	} {
		_, err := readAs("f", mWh, []byte(withCodes(text)))
		Contains(t, err, want)
	}
}

func TestOperatorsOwnSheets(t *testing.T) {
	const want = "01B 2025-04-02 1 2 3 4"
	rows := func(format string) string {
		return series(24, "\n", func(n int) string { return fmt.Sprintf(format, n%24, n) })
	}
	Equal(t, "purchase beside consumption, with no headings over date and hour", Must(readAs("f", nil,
		[]byte(eic+"\n;;Закупівля, кВт.г;Споживання, кВт.г\n"+rows("02.04.2025;%02d:00;99;%d"))))(t), want)

	storedTimes := series(24, ";", func(n int) string { return fmt.Sprint(float64(n) / 24) })
	grid := old.XLS(old.Sheet{Name: "Лист1", Records: old.Cells("Дата;За добу;" + storedTimes + "\n45749;300;" + numbers(24, ";"))})
	Equal(t, "a grid named by its file", Must(readAs("in/"+eic+"_А+.xls", &layout.Layout{Unit: layout.KWh}, grid))(t), want)
	_, err := readAs(eic+"_А-.xls", &layout.Layout{Unit: layout.KWh}, grid)
	Contains(t, err, "never taken for consumption")

	guide := old.Sheet{Name: "Аркуш1", Records: old.Cells("Як заповнити\nМісяць;за який подано обсяг\nEIC-код;код точки з 16 символів")}
	data := old.Sheet{Name: "Аркуш2", Records: old.Cells(withCodes("eic;month;kwh\nE1;04.2025;5"))}
	Equal(t, "after a sheet of prose", Must(readAs("f", nil, old.XLS(guide, data)))(t), "01B 5.000")

	repeated := strings.Replace(series(24, ";", interval(60)), "02:00-03:00", "02:00-03:00;02:00-03:00", 1)
	Equal(t, "a grid that repeats 02:00", Must(read("кВт·год "+eic+"\nДата;"+repeated+"\n26.10.2025;"+numbers(25, ";")+"\n27.10.2025;1;2;3;;"+numbers(24, ";")[6:]))(t),
		"2025-10-26 "+numbers(25, " ")+" 2025-10-27 "+numbers(24, " "))
}

func FuzzLabels(f *testing.F) {
	for _, l := range labellings {
		text := l.header + ";" + eic + " кВт\n"
		for _, h := range hoursOf(Date("2025-10-26"), 1) {
			text += l.label(h) + ";1\n"
		}
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := read(text); err == nil && strings.Contains(withoutNotes(got), " -") {
			t.Errorf("negative energy was taken: %s", got)
		}
	})
}
