package forecasts

import (
	"errors"
	"fmt"

	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
)

// Blank returns the workbook that a consumer fills in: a contract's days of a month down, and hours across.
// The contract must have days in the month.
func Blank(contract billing.Contract, month billing.Month) ([]byte, error) {
	return Filled(contract, month, nil)
}

// Filled is Blank with the hours that are known written in.
func Filled(contract billing.Contract, month billing.Month, known billing.Hours) ([]byte, error) {
	const sheet, headerRow = "Прогноз", 5
	days := contract.Supplied().Intersect(month.Days())
	book := excelize.NewFile()
	defer book.Close()
	faults := []error{book.SetSheetName("Sheet1", sheet)}
	try := func(err error) { faults = append(faults, err) }
	style := func(s excelize.Style) int {
		id, err := book.NewStyle(&s)
		try(err)
		return id
	}
	at := func(column, row int) string {
		name, err := excelize.CoordinatesToCellName(column, row)
		try(err)
		return name
	}
	fill := func(colour string) excelize.Fill {
		return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
	}
	heading, unused := style(excelize.Style{Font: &excelize.Font{Bold: true}, Fill: fill("E8EFF7")}), style(excelize.Style{Fill: fill("999999")})

	hours := max(24, 24+month.Hours()-24*month.Days().Days())
	try(book.SetCellStr(sheet, "A1", fmt.Sprintf("Прогноз споживання на %s, кВт·год", month.First().Format("01.2006"))))
	try(book.SetCellStr(sheet, "A2", fmt.Sprintf("Договір № %s", contract.ID)))
	try(book.SetCellStr(sheet, "A3", "Заповніть кожну білу клітинку; де споживання не буде, поставте 0. Години пронумеровано за порядком від півночі."))
	try(book.SetCellStr(sheet, at(1, headerRow), "Дата"))
	for hour := 1; hour <= hours; hour++ {
		try(book.SetCellInt(sheet, at(1+hour, headerRow), int64(hour)))
	}
	try(book.SetCellStr(sheet, at(hours+2, headerRow), "Разом"))
	try(book.SetCellStyle(sheet, at(1, headerRow), at(hours+2, headerRow), heading))
	for day := days.From; day <= days.To; day++ {
		row := headerRow + 1 + int(day-days.From)
		try(book.SetCellStr(sheet, at(1, row), day.Format("02.01.2006")))
		try(book.SetCellStyle(sheet, at(1, row), at(1, row), heading))
		given, _ := known.Day(day)
		for i, wattHours := range given {
			if wattHours >= 0 {
				try(book.SetCellDefault(sheet, at(2+i, row), billing.Energy(wattHours).KWh().String()))
			}
		}
		if day.Hours() < hours {
			try(book.SetCellStyle(sheet, at(day.Hours()+2, row), at(hours+1, row), unused))
		}
		try(book.SetCellFormula(sheet, at(hours+2, row), fmt.Sprintf("SUM(%s:%s)", at(2, row), at(hours+1, row))))
	}
	try(book.SetColWidth(sheet, "A", "A", 12))
	try(book.SetPanes(sheet, &excelize.Panes{Freeze: true, XSplit: 1, YSplit: headerRow, TopLeftCell: at(2, headerRow+1), ActivePane: "bottomRight"}))
	content, err := book.WriteToBuffer()
	if err := errors.Join(append(faults, err)...); err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}
