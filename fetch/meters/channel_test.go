package meters_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/meters"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

// consumptionIn returns the totals that a file gives, and its warnings. E stands for the point's code.
func consumptionIn(name, content string) (string, error) {
	file := fetch.FileOf(name, []byte(strings.ReplaceAll(content, "\nE;", "\n"+string(sample.EIC(1))+";")))
	var said []string
	file.Warn = func(warning string) { said = append(said, warning) }
	readings, err := meters.Read(file, meters.Options{Points: []billing.Point{{EIC: sample.EIC(1)}}})
	if err != nil {
		return "", err
	}
	var totals []billing.Energy
	for reading := range readings {
		totals = append(totals, reading.Totals[0])
	}
	return fmt.Sprint(totals, said), nil
}

const plainTotal = "EIC;Місяць;Обсяг, кВт·год\nE;03.2025;700\n"

func TestOtherChannelsNeverBecomeConsumption(t *testing.T) {
	for _, word := range []string{
		"Генерація", "ГЕНЕРАЦIЯ СЕС", "Експорт", "экспорт", "Export", "generation", "А−", "A-", "(А–)", "Віддача в мережу", "Відпуск у мережу",
		"Відпущено енергії в мережу", "Виробіток", "Реактивна енергія", "reactive", "R+", "кВАр·год", "feed-in",
	} {
		for where, file := range map[string][2]string{
			"heading":        {"f.csv", strings.Replace(plainTotal, "Обсяг", word, 1)},
			"title":          {"f.csv", "Звіт: " + word + " за березень\n" + plainTotal},
			"name":           {"/data/march_" + word + ".csv", plainTotal},
			"archive's name": {"/data/" + word + ".zip: 1.csv", plainTotal},
			"column":         {"f.csv", "EIC;Місяць;кВт·год;Канал\nE;03.2025;700;" + word + "\n"},
			"sheet":          {"f.xlsx", workbookOf(t, map[string]int{word: 700})},
		} {
			_, err := consumptionIn(file[0], file[1])
			Contains(t, fmt.Sprint(word, " in the ", where, ": ", err), "never taken for consumption")
		}
	}
	_, err := consumptionIn("A-.txt", "((//30817:0301:1:++\n==))")
	Contains(t, err, "rename it")
}

func TestConsumptionBesideAnotherChannelIsTaken(t *testing.T) {
	for name, c := range map[string][2]string{
		"two columns": {"Споживання та генерація\nEIC;Місяць;Генерація, кВт·год;Споживання, кВт·год\nE;03.2025;700;1000\n", `column "Генерація, кВт·год" is not used`},
		"two rows":    {"EIC;Місяць;Напрям;кВт·год\nE;03.2025;А-;700\nE;03.2025;А+;1000\n", `left out the rows whose column Напрям says "А-"`},
		"two sheets":  {workbookOf(t, map[string]int{"А+": 1000, "А-": 700}), `on sheet "А-"`},
	} {
		Contains(t, name+Must(consumptionIn("f", c[0]))(t), "[1000.000]", c[1])
	}
}

func TestHarmlessWordsRefuseNothing(t *testing.T) {
	for _, title := range []string{
		"ТОВ «Сонячна генерація»", "ПП Агроекспорт", "Корпус А-1", "Група А - березень", "І квартал", "Корисний відпуск", "Відпуск споживачу", "Відпущено (спожито)",
		"Експорт даних з АСКОЕ", "Generated on 2025-04-02", "Згенеровано 02.04.2025", "Генеральний директор", "Активна енергія А+",
	} {
		Equal(t, title, Must(consumptionIn("/srv/export/a-2025.csv", title+"\n"+plainTotal))(t), "[700.000] []")
	}
}

// workbookOf has a sheet of each name, with a total.
func workbookOf(t *testing.T, sheets map[string]int) string {
	book := excelize.NewFile()
	for name, kwh := range sheets {
		Must(book.NewSheet(name))(t)
		NoError(t, book.SetSheetRow(name, "A1", &[]string{"EIC", "Місяць", "кВт·год"}))
		NoError(t, book.SetSheetRow(name, "A2", &[]string{string(sample.EIC(1)), "03.2025", fmt.Sprint(kwh)}))
	}
	return Must(book.WriteToBuffer())(t).String()
}
