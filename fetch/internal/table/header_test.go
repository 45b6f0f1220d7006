package table_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	old "rakhunok/internal/dev/oldfiles"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
)

func TestAHeadingMayStateItsUnitButNoOther(t *testing.T) {
	for _, heading := range []string{"Сума, грн", "Сума (грн.)", "Сума з ПДВ, грн", "сума в грн", "amount, UAH", "СУМА*"} {
		Equal(t, heading, Must(readText("Назва;Дата (дд.мм.рррр);"+heading+"\na;04.03.2025;1"))(t), "a|2025-03-04|1000")
	}
	for _, heading := range []string{"Сума, тис. грн", "Сума, коп.", "Сума без ПДВ", "Сума, %", "amount (USD)", "Сума, грн/кВт·год"} {
		_, err := readText("Назва;Дата;" + heading + "\na;04.03.2025;1")
		Contains(t, err, heading, "amount is in UAH with VAT; convert its figures")
	}
}

func TestAColumnThatIsNotReadIsLoudWhereItMayMatter(t *testing.T) {
	file := fetch.FileOf("f", []byte("№ з/п;name;date;amount;Менеджер;Знижка;Примітка;Порожньо;;Кількість\n1;a;04.03.2025;1;Олена;так;5;;7;\n2;a;04.03.2025;1;;;;;;12,5"))
	var warnings []string
	file.Trace, file.Warn = &journal.Trace{}, func(warning string) { warnings = append(warnings, warning) }
	Must(read(file))(t)
	Equal(t, "warnings", len(warnings), "6")
	Equal(t, "alerts", len(file.Trace.Alerts), "3")
	Contains(t, file.Trace.Alerts, "column I has no heading", `column "Знижка" is not used, though it has values such as "так"`, `"Кількість" is not used, though it has values such as "12,5"`)
}

func TestALayoutSaysWhichColumnIsWhich(t *testing.T) {
	column := func(name, heading string, number int) layout.Column {
		return layout.Column{Name: name, Place: layout.Place{Heading: heading, Number: number}}
	}
	by := func(l layout.Layout, content []byte) (string, error) {
		file := fetch.FileOf("f", content)
		l.Name, file.Layout, file.Trace = "mine", &l, &journal.Trace{}
		rows, err := read(file)
		return rows + strings.Join(message.English(file.Trace.Alerts), ""), err
	}
	const want = "a|2025-03-04|1500"
	named := layout.Layout{Columns: []layout.Column{column("amount", "а+", 0), column("name", "", 1)}, Ignored: []layout.Place{{Heading: "А-"}}}
	Equal(t, "over the usual words", Must(by(named, []byte(";Дата;Сума;А-;А+\na;04.03.2025;7;8;1,5")))(t), want)
	placed := layout.Layout{FirstRow: 2, Columns: []layout.Column{column("name", "", 1), column("date", "", 2), column("amount", "", 3)}}
	Equal(t, "without a header", Must(by(placed, []byte("Звіт\na;04.03.2025;1,5;x,y,z")))(t), want)
	book := old.XLS(old.Sheet{Name: "План", Records: old.Cells("name;date;amount\na;45720;9")}, old.Sheet{Name: "Факт", Records: old.Cells("name;date;amount\na;45720;1.5")})
	Equal(t, "one sheet", Must(by(layout.Layout{Sheet: "факт"}, book))(t), want)

	_, err := by(layout.Layout{Sheet: "Інший"}, book)
	Contains(t, err, `no sheet "Інший"`)
	_, err = by(named, []byte("name;Дата;Сума\na;04.03.2025;7"))
	Contains(t, err, `layout mine names the column "а+", and the header has none`)
	_, err = by(layout.Layout{Columns: []layout.Column{column("amout", "x", 0)}}, []byte("x\n"))
	Contains(t, err, `did you mean "amount"?`)
}

func TestARefusalOverHeadingsPrintsALayoutToStartFrom(t *testing.T) {
	described := schema
	described.Kind = "payments"
	refusal := func(text string) error {
		return table.Read(fetch.FileOf("f", []byte(text)), described, func(*table.Sheet) {})
	}
	Contains(t, refusal("Звіт\nХто;Дата;\"Скільки \"\"так\"\"\"\na;04.03.2025;1,5"), "row 2: the header lacks name, amount", `
layouts:
  mine:
    kind: payments
    unit: <hryvnias or kopecks>
    columns:
      date: "Дата"
      name: <its heading>
      amount: <its heading>
    # Give these a name above, or ignore them:
    # ignore: ["Хто", "Скільки \"так\""]`)
	for _, described.Kind = range []string{"payments", "openings"} {
		Contains(t, refusal("a;04.03.2025;1"), "no header row was found", "first_row: <", "name: <column 1", "unit: <hryvnias or kopecks>")
	}
}

func TestCodesAsSpreadsheetsLeaveThem(t *testing.T) {
	code := func(content []byte) (got string) {
		err := table.Read(fetch.FileOf("f", content), schema, func(s *table.Sheet) {
			s.Next()
			got = s.Code(s.Col("name"))
		})
		if err != nil {
			return "refused"
		}
		return got
	}
	for cell, want := range map[string]string{
		"99001016.0": "99001016", "99001016,00": "99001016", "101.0": "101", "5.10": "5.10", "12.00": "12.00", "2/Е-25": "2/Е-25", "12E5": "12E5",
		"1.01E+02": "refused", "1,01E+02": "refused", "1E+05": "refused", "9.9001016E7": "refused",
	} {
		Equal(t, cell, code([]byte("name;date;amount\n"+cell+";;")), want)
	}
	for cell, want := range map[string]string{"9.9001016E7": "99001016", "1.01E+02": "refused"} {
		Equal(t, cell+" in a workbook", code(old.XLS(old.Sheet{Name: "A", Records: old.Cells("name;date;amount\n'" + cell + ";1")})), want)
	}
	var classes []string
	for _, text := range []string{"2 клас", "2-й клас напруги", "клас 2", "II", "ІІ клас", "другий", "1 кл.", "I", "Перший клас", "10 кв"} {
		classes = append(classes, table.VoltageClass(text))
	}
	Equal(t, "classes", fmt.Sprint(classes), "[2 2 2 2 2 2 1 1 1 10 кв]")
}

func TestADateAHairUnderMidnightIsTheNextDay(t *testing.T) {
	for serial, want := range map[string]string{"45720.99999999994": "2025-03-05", "45720,9999999": "2025-03-05", "45720.99998843": "2025-03-04", "45720.00000001": "2025-03-04"} {
		Contains(t, Must(readText("name;date;amount\na;"+serial+";1"))(t), want)
	}
}
