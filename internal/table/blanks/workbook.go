package blanks

import (
	"errors"
	"strconv"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

const (
	dataSheet  = "Дані"
	guideSheet = "Інструкція"
	textFormat = 49 // Excel's @
)

// Workbook returns the sample as .xlsx, with a second sheet that explains its columns.
func (s Sample) Workbook() ([]byte, error) {
	book := excelize.NewFile()
	defer book.Close()
	bold, boldErr := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}, Fill: excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"E8EFF7"}}})
	asText, textErr := book.NewStyle(&excelize.Style{NumFmt: textFormat})
	_, guideErr := book.NewSheet(guideSheet)
	err := errors.Join(boldErr, textErr, guideErr, book.SetSheetName("Sheet1", dataSheet))
	for i := range s.columns {
		err = errors.Join(err, s.writeColumn(book, i, bold, asText))
	}
	err = errors.Join(err, s.writeGuide(book, bold),
		book.SetPanes(dataSheet, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}))
	if err != nil {
		return nil, err
	}
	content, err := book.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return content.Bytes(), nil
}

func (s Sample) writeColumn(book *excelize.File, place, bold, asText int) error {
	const margin = 4
	c := s.columns[place]
	letter, err := excelize.ColumnNumberToName(place + 1)
	if !c.isNumber {
		err = errors.Join(err, book.SetColStyle(dataSheet, letter, asText))
	}
	err = errors.Join(err, book.SetCellStr(dataSheet, letter+"1", c.heading), book.SetCellStyle(dataSheet, letter+"1", letter+"1", bold))
	width := utf8.RuneCountInString(c.heading)
	for i, row := range s.rows {
		cell, value := letter+strconv.Itoa(i+2), row[place]
		width = max(width, utf8.RuneCountInString(value))
		switch {
		case value == "":
		case c.isNumber:
			err = errors.Join(err, book.SetCellDefault(dataSheet, cell, value))
		default:
			err = errors.Join(err, book.SetCellStr(dataSheet, cell, value))
		}
	}
	return errors.Join(err, book.SetColWidth(dataSheet, letter, letter, float64(width+margin)))
}

func (s Sample) writeGuide(book *excelize.File, bold int) error {
	rows := [][]string{
		{"Замініть вигадані рядки на аркуші «Дані» своїми. Цей аркуш під час імпорту не читається."},
		{"Перевірити, нічого не зберігаючи: rakhunok " + s.Command + " " + s.Name + ".xlsx --dry-run"},
		{}, {"Стовпець", "Що в ньому"},
	}
	for _, c := range s.columns {
		rows = append(rows, []string{c.heading, c.meaning})
	}
	err := errors.Join(book.SetColWidth(guideSheet, "A", "A", 44), book.SetColWidth(guideSheet, "B", "B", 100), book.SetCellStyle(guideSheet, "A4", "B4", bold))
	for i, row := range rows {
		err = errors.Join(err, book.SetSheetRow(guideSheet, "A"+strconv.Itoa(i+1), &row))
	}
	return err
}
