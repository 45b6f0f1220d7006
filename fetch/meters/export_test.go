package meters_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/meters"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/internal/table/layout"
)

var withPoints = strings.NewReplacer("E1", string(sample.EIC(1)), "E2", string(sample.EIC(2)))

// channelsIn returns each channel's kWh, and the warnings or the refusal. Point E1's offer buys energy fed in, and E2's does not.
func channelsIn(name, content string, l *layout.Layout) (read, said string) {
	file := fetch.FileOf(name, []byte(content))
	file.Warn, file.Layout = func(warning string) { said += warning + "; " }, l
	channel := billing.Channel{Sender: "1", Code: "11", ExportCode: "12", Multiplier: decimal.NewFromInt(2)}
	readings, err := meters.Read(file, meters.Options{
		Points: []billing.Point{{EIC: sample.EIC(1), Contract: "1", Channel: channel}, {EIC: sample.EIC(2), Contract: "2"}},
		Buying: func() []billing.ContractID { return []billing.ContractID{"1"} }, ReceivedAt: Moment("2025-04-05 10:00"),
	})
	if err != nil {
		return "refused", err.Error()
	}
	var parts []string
	for r := range readings {
		parts = append(parts, fmt.Sprintf("%s %s", r.EIC, (billing.Filing{Hours: r.Hours}.Volume()+r.Totals[0]).KWh()))
	}
	return strings.NewReplacer(string(sample.EIC(1)), "E1", string(sample.EIC(2)), "E2").Replace(strings.Join(parts, ", ")), said
}

func TestEnergyFedInIsASecondChannel(t *testing.T) {
	const both, fedIn, row = "E1 7, E1 (export) 3", "E1 (export) 3", "\nE1;2025-03-01;1;"
	for _, c := range [][4]string{
		{"f.csv", "eic;date;hour;kwh;export_kwh" + row + "7;3", both, ""},
		{"f.csv", "eic;date;hour;export_kwh;kwh" + row + "3;7", both, ""},
		{"with_export.csv", "eic;date;hour;kwh;export_kwh" + row + "7;3", both, ""},
		{"f.csv", "EIC;Дата;Година;А+, кВт·год;А-, МВт·год" + row + "7;0,003", both, ""},
		{"f.csv", "EIC;Дата;Година;Споживання, кВт·год;Генерація, кВт·год;Відпуск у мережу, кВт·год;R-, квар·год" + row + "7;9;3;5", both, "R-"},
		{"f.csv", "EIC;Місяць;Напрям;кВт·год\nE1;03.2025;А+;7\nE1;03.2025;А-;3\nE1;03.2025;R+;5", both, "R+"},
		{"f.csv", "Дата;Година;E1 А+, кВт·год;E1 А-, кВт·год\n2025-03-01;1;7;3", both, "took as energy fed in"},
		{"f.csv", "eic;date;hour;export_kwh" + row + "3", fedIn, "took as energy fed in"},
		{"f.csv", "Відпуск у мережу, E1, кВт·год\nДата;" + numbers(24, ";") + "\n01.03.2025;3" + strings.Repeat(";0", 23), fedIn, "took as energy fed in"},
		{"генерація.csv", "eic;date;hour;kwh" + row + "3", fedIn, "its name says"},
		{"f.txt", "((//30817:0301:1:++\n(11):3,5:3,5" + strings.Repeat(":0", 23) + ":\n(12):1,5:1,5" + strings.Repeat(":0", 23) + ":\n==))", both, ""},
		{"f.csv", "eic;date;hour;kwh;export_kwh" + row + "7;3\nE2;2025-03-01;1;5;-", both + ", E2 5", ""},
		{"f.csv", "eic;date;hour;kwh;export_kwh" + row + "7;3\nE2;2025-03-01;1;5;4", both + ", E2 5", "left out the 4.000 kWh"},

		{"f.csv", "EIC;Дата;Година;Споживання, кВт·год;Виробіток, кВт·год" + row + "7;9", "E1 7", "is not used"},
		{"f.csv", "eic;date;hour;kwh;export_kwh" + row + "7;-3", "refused", "without a sign"},
		{"f.csv", "eic;date;hour;export_kwh\nE2;2025-03-01;1;4", "refused", "an offer with a purchase"},
		{"export.csv", "EIC;Дата;Година;Споживання, кВт·год" + row + "7", "refused", "rename it"},
		{"export.csv", "eic;date;hour;kwh" + row + "7\nE2;2025-03-01;1;5", "refused", "rename it"},
		{"f.csv", "Споживання та відпуск\neic;date;hour;kwh" + row + "7", "refused", "nothing but"},
		{"f.csv", "Генерація реактивна\neic;date;hour;kwh" + row + "7", "refused", "nothing but"},
	} {
		read, said := channelsIn(c[0], withPoints.Replace(c[1]+"\n"), nil)
		Equal(t, c[0]+": "+c[1]+" ("+said+")", read, c[2])
		Contains(t, said, c[3])
		if c[3] == "" {
			Equal(t, "warnings of "+c[1], said, "")
		}
	}
}

func TestEnergyFedInOnASheetOrByALayout(t *testing.T) {
	read, _ := channelsIn("f.xlsx", workbookOf(t, map[string]int{"Споживання": 7, "Віддача": 3}), nil)
	Equal(t, "sheets", read, "E1 7, E1 (export) 3")
	l := &layout.Layout{Name: "x", Kind: "meters", Unit: layout.KWh, Columns: []layout.Column{
		{Name: "kwh", Place: layout.Place{Heading: "W1"}}, {Name: "export_kwh", Place: layout.Place{Heading: "W2"}},
	}}
	read, said := channelsIn("f.csv", withPoints.Replace("eic;month;W1;W2\nE1;2025-03;7;3\n"), l)
	Equal(t, "a layout "+said, read, "E1 7, E1 (export) 3")
	l.Columns = l.Columns[1:]
	read, said = channelsIn("f.csv", withPoints.Replace("eic;month;W2\nE1;2025-03;3\n"), l)
	Equal(t, "of that channel alone "+said, read, "E1 (export) 3")
}
