package meters_test

import (
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/meters"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/internal/table/layout"
)

// energyIn returns the kWh that a file gives, or the refusal.
func energyIn(text string, l *layout.Layout) string {
	file := fetch.FileOf(eic+".csv", []byte(text))
	file.Layout = l
	o := options("11")
	o.Points = append(o.Points, billing.Point{EIC: sample.EIC(2)})
	readings, err := meters.Read(file, o)
	if err != nil {
		return err.Error()
	}
	for r := range readings {
		sum, _ := r.HourlySum()
		return sum.String() + " kWh"
	}
	return "nothing"
}

const (
	inKWh, inMWh = "5.000 kWh", "5000.000 kWh"
	noUnit       = "no heading or title gives the unit"
	pricedRow    = "\n01.04.2025;1;5;4100"
)

func expectUnit(t *testing.T, text string, l *layout.Layout, want string) {
	t.Helper()
	if got := energyIn(text, l); got != want && (strings.HasSuffix(want, " kWh") || !strings.Contains(got, want)) {
		t.Errorf("%q gives %s, want %s", text, got, want)
	}
}

func TestAPricesUnitIsNeverThatOfEnergy(t *testing.T) {
	for _, price := range []string{
		"Ціна РДН, грн/МВт.г", "UAH/MWh", "price_uah_mwh", "Ціна за 1 МВт·год", "Ціна, МВт·год", "грн без ПДВ / МВт·год", "€/MWh", "коп/кВт·год", "Тариф за тис. кВт·год", "грн. МВт*год",
	} {
		expectUnit(t, "Дата;Година;Обсяг, кВт·год;"+price+pricedRow, nil, inKWh)
		expectUnit(t, "Дата;Година;"+eic+", кВт·год;"+eic+" "+price+pricedRow, nil, inKWh)
		expectUnit(t, price+"\nДата;Година;Обсяг;x"+pricedRow, nil, noUnit)
		expectUnit(t, "Споживання, кВт·год ("+strings.Replace(price, "Ціна, ", "грн/", 1)+")\nДата;Година;Обсяг;x"+pricedRow, nil, inKWh)
		expectUnit(t, price+";"+numbers(24, ";")+"\n01.04.2025;5", nil, noUnit)
	}
	expectUnit(t, "Дата;Година;Обсяг;Одиниця ціни\n01.04.2025;1;5;грн/МВт·год", nil, noUnit)
	expectUnit(t, "Дата;Година;кВт·год;Одиниця ціни\n01.04.2025;1;5;грн/МВт·год", nil, inKWh)
	expectUnit(t, "Дата;Година;Обсяг;Одиниця\n01.04.2025;2;4100;грн/МВт·год\n01.04.2025;1;5;кВт·год", nil, inKWh)
}

func TestAUnitComesFromItsOwnColumnOrATitle(t *testing.T) {
	const header = "\nДата;Година;Обсяг;x" + pricedRow
	for text, want := range map[string]string{
		"Одиниця:;МВт·год" + header:                                                 inMWh,
		"Дозволена потужність 2 МВт" + header:                                       noUnit,
		"Договірний обсяг: 120,5 МВт·год" + header:                                  noUnit,
		";;;МВт·год\nДата;Година;Обсяг;Ціна\n01.04.2025;1;5;":                       noUnit,
		";;;МВт·год\nДата;Година;Обсяг;Примітка\n01.04.2025;1;5;":                   inMWh,
		";;;Ліміт, МВт·год" + header:                                                noUnit,
		"Обсяги в кВт·год, ліміти в МВт·год" + header:                               "both kWh and MWh",
		"Дата;Година;Споживання з урахуванням втрат, кВт·год;x" + pricedRow:         inKWh,
		"Дата;" + numbers(24, ";") + ";Разом, МВт·год\n01.04.2025;5":                noUnit,
		"кВт·год\nДата;" + numbers(24, ";") + ";Разом, МВт·год\n01.04.2025;5":       inKWh,
		"Дата, кВт·год;" + numbers(24, ";") + ";Ціна, грн/МВт·год\n01.04.2025;5;;;": inKWh,
	} {
		expectUnit(t, text, nil, want)
	}
}

func TestTheRowsThatALayoutSkipsGiveEachColumnItsOwnUnit(t *testing.T) {
	for _, energy := range []string{"kwh", eic} {
		by := func(unit layout.Unit) *layout.Layout {
			l := &layout.Layout{Name: "mine", FirstRow: 2, Unit: unit}
			for i, name := range []string{"date", "hour", energy} {
				l.Columns = append(l.Columns, layout.Column{Name: name, Place: layout.Place{Number: i + 1}})
			}
			return l
		}
		expectUnit(t, ";;Споживання, кВт.г;Ціна РДН, грн/МВт.г"+pricedRow, by(""), inKWh)
		expectUnit(t, "Ліміт, кВт·год;;МВт·год;"+pricedRow, by(""), inMWh)
		expectUnit(t, ";;;МВт·год\n01.04.2025;1;5;", by(""), noUnit)
		expectUnit(t, ";;;МВт·год\n01.04.2025;1;5;", by(layout.KWh), inKWh)
		expectUnit(t, "Звіт, МВт·год;;;"+pricedRow, by(""), inMWh)
		expectUnit(t, ";;Факт;Ліміт, МВт·год\n01.04.2025;1;5;", by(""), noUnit)
		expectUnit(t, ";;Факт;Ліміт, МВт·год"+pricedRow, by(layout.KWh), inKWh)
		expectUnit(t, "Обсяги в кВт·год, ліміти в МВт·год"+pricedRow, by(layout.KWh), inKWh)
		expectUnit(t, "Торік спожито 120 МВт·год"+pricedRow, by(layout.KWh), inKWh)
		expectUnit(t, "Квітень 2025 МВт·год"+pricedRow, by(layout.KWh), "the file says that it is in MWh")
		expectUnit(t, ";;МВт·год;x"+pricedRow, by(layout.KWh), "the file says that it is in MWh")
	}
}

func TestAPointTakesTheUnitOfAnothersColumnOnlyFromAMergedCell(t *testing.T) {
	l := &layout.Layout{Name: "mine", FirstRow: 2}
	for i, name := range []string{"date", "hour", eic, string(sample.EIC(2))} {
		l.Columns = append(l.Columns, layout.Column{Name: name, Place: layout.Place{Number: i + 1}})
	}
	expectUnit(t, "Дата;Година;Цех, кВт·год;Склад\n01.04.2025;1;5;5", l, noUnit)
	expectUnit(t, "Дата;Година;Споживання, кВт·год;\n01.04.2025;1;5;5", l, inKWh)
}

func TestColumnsWithoutAnEICAreNamedAsTheCause(t *testing.T) {
	for _, areas := range [][2]string{{"Північ", "Південь"}, {"Північ, кВт·год", "Південь, кВт·год"}} {
		refusal := energyIn("Дата;Година;"+areas[0]+";"+areas[1]+";Разом\n01.04.2025;1;5;6;11", nil)
		Contains(t, refusal, `columns such as "`+areas[0]+`" and "`+areas[1]+`" have no EIC`, "unit: <kwh or mwh>", `<the EIC of column 4>: "`+areas[1])
		Lacks(t, refusal, "kwh: ", "column 5")
	}
	Contains(t, energyIn("№;Дата;Година;Значення;Примітка\n1;01.04.2025;1;5;", nil), "the header lacks kwh")
}

func TestAGridWithDaysAcrossKeepsOnlyADaysRows(t *testing.T) {
	Contains(t, energyIn("кВт·год, квітень 2025\nГодина;"+numbers(30, ";")+strings.Repeat("\n1;5", 101), nil), "row 103", "more rows than a day has quarter-hours")
}
