package forecasts_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/forecasts"
	. "rakhunok/internal/dev/testenv"
)

func TestTheBlankWorkbookImportsBack(t *testing.T) {
	for _, month := range []billing.Month{Month("2025-03"), Month("2025-04"), Month("2025-10")} {
		contract := billing.Contract{ID: "12/2024 Е", Term: billing.Period{From: month.Day(20)}}
		options := forecasts.Options{Contracts: billing.IndexContracts([]billing.Contract{contract, {ID: "12/2024"}})}
		blank := Must(forecasts.Blank(contract, month))(t)
		Equal(t, "forecasts in the blank", len(slices.Collect(Must(forecasts.Read(fetch.FileOf("f", blank), options))(t))), "0")

		book, want := Must(excelize.OpenReader(bytes.NewReader(blank)))(t), billing.NewHours(month)
		for day := month.Day(20); day <= month.Last(); day++ {
			for hour := range day.Hours() {
				want[day.FirstHour()+hour] = int64(day.Day()*100+hour) * 1000
				NoError(t, book.SetCellInt("Прогноз", Must(excelize.CoordinatesToCellName(2+hour, day.Day()-14))(t), int64(day.Day()*100+hour)))
			}
		}
		got := slices.Collect(Must(forecasts.Read(fetch.FileOf("f", Must(book.WriteToBuffer())(t).Bytes()), options))(t))
		Equal(t, month.String(), got, fmt.Sprint([]forecasts.Forecast{{Contract: contract.ID, Month: month, Hours: want}}))
	}
}

func TestAConsumersFileGivesItsOwnForecastOnly(t *testing.T) {
	options := forecasts.Options{Contracts: billing.IndexContracts([]billing.Contract{{ID: "1"}, {ID: "2"}}), Only: []billing.ContractID{"1"}}
	read := func(text string) (string, error) {
		all, err := forecasts.Read(fetch.FileOf("f", []byte(text)), options)
		if err != nil {
			return "", err
		}
		return fmt.Sprint(slices.Collect(all)), nil
	}
	Equal(t, "it need not name itself", Must(read("month,kwh\n2025-04,5\n"))(t), "[{1 2025-04 [] 5.000 <nil> ..}]")
	// Another's contract and one that does not exist get the same answer.
	for _, text := range []string{"contract,month,kwh\n2,2025-04,5\n", "contract,month,kwh\n3,2025-04,5\n", "Договір № 2\nmonth,kwh\n2025-04,5\n"} {
		_, err := read(text)
		Contains(t, err, "may give the forecast of [1] only")
	}
}
