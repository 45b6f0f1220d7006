package meters_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/meters"
	. "rakhunok/internal/dev/testenv"
)

const eic = "62Z000000000001B"

func options(code string) meters.Options {
	channel := billing.Channel{Sender: "1", Code: code, Multiplier: decimal.NewFromInt(1)}
	return meters.Options{Points: []billing.Point{{EIC: eic, Channel: channel}}, ReceivedAt: Moment("2025-11-05 10:00")}
}

// describe writes each day that has figures as its kWh by hour, with _ for a missing one.
func describe(content []byte, o meters.Options) (string, error) {
	var parts []string
	file := fetch.FileOf("f", content)
	file.Warn = func(warning string) { parts = append(parts, "["+warning+"]") }
	readings, err := meters.Read(file, o)
	if err != nil {
		return "", err
	}
	for r := range readings {
		for from, total := range r.Totals {
			parts = append(parts, strings.TrimSpace(fmt.Sprint(r.Month, " total ", total, " ", from)))
		}
		for day := r.Month.First(); day <= r.Month.Last(); day++ {
			if hours, _ := r.Hours.Day(day); slices.Max(hours) != billing.Missing {
				parts = append(parts, day.String())
				for _, value := range hours {
					parts = append(parts, map[bool]string{true: "_", false: billing.Energy(value).KWh().String()}[value == billing.Missing])
				}
			}
		}
	}
	return strings.Join(parts, " "), nil
}

func read(text string) (string, error) { return describe([]byte(text), options("11")) }

// series joins what format makes of 1 to count.
func series(count int, separator string, format func(n int) string) string {
	parts := make([]string, count)
	for i := range parts {
		parts[i] = format(i + 1)
	}
	return strings.Join(parts, separator)
}

func numbers(count int, separator string) string {
	return series(count, separator, func(n int) string { return fmt.Sprint(n) })
}

func interval(minutes int) func(int) string {
	return func(n int) string {
		from, to := (n-1)*minutes, n*minutes%(24*60)
		return fmt.Sprintf("%02d:%02d-%02d:%02d", from/60, from%60, to/60, to%60)
	}
}

// share is part n of a day whose hour h has h kWh.
func share(perHour int) func(int) string {
	return func(n int) string {
		return decimal.NewFromInt(int64((n-1)/perHour + 1)).Div(decimal.NewFromInt(int64(perHour))).String()
	}
}

func TestEveryShapeGivesTheSameDay(t *testing.T) {
	rows := func(count int, format string, label, value func(int) string) string {
		return series(count, "\n", func(n int) string { return fmt.Sprintf(format, label(n), value(n)) })
	}
	hour, title := share(1), "Споживання за квітень 2025 р., кВт·год\nТочка "+eic+"\n"
	for name, text := range map[string]string{
		"a list":            "eic,date,hour,kwh\n" + rows(24, eic+",2025-04-02,%s,%s", hour, hour),
		"in Ukrainian, MWh": "Година;Обсяг, МВт·год;Дата;ЕІС-код\n" + rows(24, "%s година;%s;02.04.2025;62Z000000000001В", hour, func(n int) string { return fmt.Sprintf("0,%03d", n) }),
		"thousand kWh":      title + "Дата;Час;тис. кВт·год\n" + rows(24, "02.04.2025;%s;%s", interval(60), func(n int) string { return fmt.Sprintf("0.%03d", n) }),
		"half-hours":        "eic,date,hour,kwh\n" + rows(48, eic+",2025-04-02,%s,%s", interval(30), share(2)),
		"quarter-hours":     "eic,date,quarter_hour,kwh\n" + rows(96, eic+",2025-04-02,%s,%s", hour, share(4)),
		"a grid":            title + "Дата;" + numbers(25, ";") + ";Разом\n02.04.2025;" + numbers(24, ";") + ";;300\nВсього;" + numbers(24, ";"),
		"by day number":     title + "Число;" + series(24, ";", interval(60)) + "\n2;" + numbers(24, ";") + "\n31;",
		"with EIC column":   "кВт·год\nEIC;Дата;" + series(48, ";", interval(30)) + "\n" + eic + ";02.04.2025;" + series(48, ";", share(2)),
		"transposed":        title + "Година;" + numbers(30, ";") + ";Разом\n" + rows(24, "%s;;%s", hour, hour) + "\n25;\nРазом;;300",
		"transposed, dated": title + "Година;01.04.2025;02.04.2025\n" + rows(24, "%s;;%s", interval(60), hour),
		"макет 30817":       "((//30817:0402:000001:++\r\n(11):300:" + numbers(24, ":") + ":\r\n==))",
		"макет 30917":       "((//30917:250402:000001:++\n(11): 300,0 : " + strings.ReplaceAll(series(48, " : ", share(2)), ".", ",") + " : 0 : 0 :\n=))",
	} {
		Equal(t, name, Must(read(text))(t), "2025-04-02 "+numbers(24, " "))
	}
}

func TestASheetsNameCanGiveThePoint(t *testing.T) {
	book := excelize.NewFile()
	NoError(t, book.SetSheetName("Sheet1", eic))
	NoError(t, book.SetSheetRow(eic, "A1", &[]string{"Місяць", "Обсяг, кВт·год"}))
	NoError(t, book.SetSheetRow(eic, "A2", &[]any{45748, 1250.5}))
	Equal(t, "register", Must(describe(Must(book.WriteToBuffer())(t).Bytes(), options("")))(t), "2025-04 total 1250.500")
}

func TestDaysOnWhichTheClocksChange(t *testing.T) {
	grid, clock := "кВт·год "+eic+"\nДата;", series(24, ";", interval(60))
	spring, autumn := "2025-03-30 "+numbers(23, " "), "2025-10-26 "+numbers(25, " ")
	skipping := strings.Replace(numbers(23, ";"), "3;", "3;;", 1)
	for text, want := range map[string]string{
		grid + numbers(24, ";") + "\n30.03.2025;" + numbers(23, ";") + ";":                                              spring,
		grid + clock + "\n30.03.2025;" + skipping:                                                                       spring,
		grid + numbers(25, ";") + "\n26.10.2025;" + numbers(25, ";"):                                                    autumn,
		grid + strings.Replace(clock, "03:00-04:00", "03:00-04:00;03:00-04:00", 1) + "\n26.10.2025;" + numbers(25, ";"): autumn,
		"((//30817:0330:1:++\n(11):276:" + numbers(23, ":") + ":0:0:\n==))":                                             spring,
		"((//30817:1026:1:++\n(11):325:" + numbers(25, ":") + ":\n==))":                                                 autumn,
		"eic,date,hour,kwh\n" + series(25, "\n", func(n int) string {
			return fmt.Sprintf("%s,2025-10-26,%s,%d", eic, interval(60)(n-min(1, n/5)), n)
		}): autumn,
	} {
		Equal(t, text, Must(read(text))(t), want)
	}
}

func TestBadMeterDataIsRefusedWithItsPlace(t *testing.T) {
	const list, row = "eic,date,hour,kwh\n", eic + ",2025-04-02,"
	maket := func(day, figures string) string { return "((//30817:" + day + ":1:++\n(11):" + figures + ":\n==))\n" }
	for text, want := range map[string]string{
		list + row + "1,5\n" + row + "1,5":                            "row 3, column hour is \"1\": " + eic + " has this hour of 2025-04-02 twice",
		list + row + "1,-5":                                           "cannot be negative",
		list + row + "25,5":                                           "2025-04-02 has hours 1 to 24",
		list + row + "0,5":                                            "has hours 1 to 24",
		list + eic + ",2025-03-30,24,0":                               "2025-03-30 has hours 1 to 23",
		list + row + "01:00,5":                                        "starts or ends",
		list + row + "1,4000001":                                      "check the unit",
		list + row + "1":                                              "column kwh is empty",
		list + "62Z0000000000029,2025-04-02,1,5":                      "there is no such point",
		list + "62Z000000000001C,2025-04-02,1,5":                      "check character",
		"eic,date,hour,обсяг\n" + row + "1,5":                         "no heading or title gives the unit",
		"eic,date,kwh\n" + eic + ",2025-04-02,5":                      "need both a date and an hour",
		"eic,month,kwh\n" + eic + ",2025-04,5\n" + eic + ",04.2025,6": "two totals",
		"кВт·год\nДата;" + numbers(24, ";") + "\n02.04.2025;1":        "the header lacks eic",
		"кВт·год " + eic + "\nДата;" + series(24, ";", interval(60)) + "\n26.10.2025;" + numbers(24, ";"): "no place for the second 03:00",
		maket("0402", "301:"+numbers(24, ":")):                                      "line 2: the total is 301 but the values add up to 300",
		maket("0402", "276:"+numbers(23, ":")):                                      "needs 24 values",
		maket("0402", "325:"+numbers(25, ":")):                                      "has 24 hours, and there are figures for more",
		maket("1026", "300:"+numbers(24, ":")):                                      "needs 25 values",
		maket("0330", ":1:2:3:0:"+numbers(19, ":")+":0"):                            "either 03:00-04:00 or the last hour",
		maket("0402", ":-1:"+numbers(23, ":")):                                      "not negative",
		maket("0231", ":"+numbers(24, ":")):                                         `"0231" is no day`,
		maket("0402", ":"+numbers(24, ":")) + maket("0402", ":9:"+numbers(23, ":")): "twice, with different figures",
		"((//30817:0402:1:++\n(11):300:" + numbers(24, ":"):                         "cut short",
		"((//30817:0402:2:++\n(11):300:" + numbers(24, ":") + ":\n==))":             "no point has any of its channels",
	} {
		_, err := read(text)
		Contains(t, err, "f: ", want)
	}
}

func TestAnEmptyCellIsNeverZero(t *testing.T) {
	Contains(t, Must(read("eic,date,hour,kwh\n"+eic+",2025-04-02,1,\n"+eic+",2025-04-02,2,0\n"))(t), "row 2: the cell is empty", "2025-04-02 _ 0 _")
	Contains(t, Must(read("((//30917:0402:1:++\n(11)::1::"+series(46, ":", func(int) string { return "1" })+":\n==))"))(t), "2025-04-02 _ 2 2")
}

func TestAMaketTakesItsYearFromItsReceiptAndItsMultiplierFromThePoint(t *testing.T) {
	o := options("11")
	o.ReceivedAt, o.Points[0].Channel.Multiplier = Moment("2026-01-02 10:00"), decimal.NewFromInt(40)
	block := func(day string) string {
		return "((//30817:" + day + ":000001:++\n(11):300:" + numbers(24, ":") + ":\n(12)::\n==))"
	}
	Contains(t, Must(describe([]byte(block("1231")+block("0101")), o))(t), "code 12, so that channel was left out", "2025-12-31 40 80", "2026-01-01 40 80")
}

func TestMaketSamples(t *testing.T) {
	for name, want := range map[string]string{
		"30817_24h.txt": "2025-11-01 18 15 16", "30817_25_slots_last_zero.txt": "15 15 14",
		"30917_plain.txt": "2025-11-01 17.68 15.66", "30917_padded_short_terminator.txt": "14.83 14.01",
	} {
		got := Must(describe(ReadData(t, "data/meters/"+name), options(map[bool]string{true: "10001", false: "100011"}[name[2] == '8'])))(t)
		Contains(t, got, want)
		Equal(t, name+" lacks an hour", strings.Contains(got, "_"), "false")
	}
}

func FuzzRead(f *testing.F) {
	f.Add("((//30917:0330:1:++\n(11): 3,5 :" + numbers(46, ":") + ":0:0:\n==))")
	f.Add("eic,date,hour,kwh\n" + eic + ",2025-10-26,03:00-03:15,1\n")
	f.Add("жовтень 2025 кВт " + eic + "\nДата;" + series(24, ";", interval(60)) + "\n2;" + numbers(24, ";"))
	f.Add("березень 2025 МВт " + eic + "\nГодина;" + numbers(31, ";") + "\n" + numbers(24, ";1\n"))
	f.Fuzz(func(t *testing.T, text string) {
		if got, err := read(text); err == nil && strings.Contains(got[strings.LastIndex(got, "]")+1:], " -") {
			t.Errorf("negative energy was taken: %s", got)
		}
	})
}
