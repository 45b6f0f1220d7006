package papers

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/table/xlsx"
	"rakhunok/internal/text/uk"
)

const (
	summaryName = "Розрахунок"
	firstValue  = 2 // the column after the date and the hour
)

var reference = regexp.MustCompile(`\{[^}]+\}|\[[^\]]+\]`)

// annex is a workbook whose formulas lead from each hour to the invoice's total.
func annex(doc billing.Document, sheets []billing.Worksheet) (File, error) {
	var book xlsx.Workbook
	summary := book.AddSheet(summaryName, 0, 100, 20)
	of, date := "рахунку", doc.Issued
	if doc.Side() == billing.PurchaseSide {
		of, date = "акта", doc.ActDay()
	}
	summary.Add(xlsx.Text(fmt.Sprintf("Додаток до %s № %s від %s", of, doc.Number, uk.LongDate(date)), xlsx.Title))
	summary.Add(xlsx.Text(fmt.Sprintf("%s, %s, договір %s, %s", doc.Consumer.Name, codesOf(doc.Consumer), contractNumber(doc.Contract, doc.ContractDate), uk.Days(doc.Days)), xlsx.Plain))
	summary.Add(xlsx.Text("Ціни й суми подано без ПДВ, де не вказано інше. Обчислені значення є формулами.", xlsx.Plain))
	var amounts []string
	for i, sheet := range sheets {
		l := annexLine{Worksheet: sheet, line: doc.Lines[i], name: "Години, рядок " + strconv.Itoa(i+1), hours: sheet.Hours(), cells: map[string]string{}}
		summary.Add()
		summary.Add(xlsx.Text(fmt.Sprintf("Рядок %d. %s", i+1, lineName(doc, l.line)), xlsx.Heading), xlsx.Text("Значення", xlsx.Heading))
		amounts = append(amounts, l.summarise(summary))
		if len(l.hours) > 0 {
			l.listHours(&book)
		}
	}
	summary.Add()
	total := func(label, formula string, amount billing.Money) string {
		return addFigure(summary, label, xlsx.Formula(formula, amount.Decimal(), xlsx.BoldMoney))
	}
	net := total("Разом без ПДВ, грн", strings.Join(amounts, "+"), doc.Net)
	if doc.VATRate != billing.NoVAT {
		vat := total(uk.VAT(doc.VATRate)+", грн", fmt.Sprintf("ROUND(%s*%s/100,2)", net, doc.VATRate.Percent()), doc.VAT)
		total("Усього з ПДВ, грн", net+"+"+vat, doc.Total)
	}
	content, err := book.Bytes()
	return File{Own: content}, err
}

// addFigure adds a row and returns the address of its value.
func addFigure(sheet *xlsx.Sheet, label string, value xlsx.Cell) string {
	address := "$B$" + strconv.Itoa(sheet.NextRow())
	sheet.Add(xlsx.Text(label, xlsx.Plain), value)
	return address
}

type annexLine struct {
	billing.Worksheet
	line  billing.Line
	name  string // of its sheet of hours
	hours []billing.Hour
	cells map[string]string // of the figures, on the summary
	price string
}

// summarise adds the line's figures, price and amount, and returns the amount's address.
func (l *annexLine) summarise(summary *xlsx.Sheet) string {
	resolve := func(formula string) string {
		return reference.ReplaceAllStringFunc(formula, func(ref string) string {
			if ref[0] == '{' {
				return l.cells[ref]
			}
			return fmt.Sprintf("'%s'!%[2]s2:%[2]s%d", l.name, l.columnOf(ref), len(l.hours)+1)
		})
	}
	for _, f := range l.Figures {
		l.cells["{"+f.Name+"}"] = addFigure(summary, uk.Capital(f.Caption), xlsx.Formula(resolve(f.Formula), f.Value, xlsx.Plain))
	}
	if l.line.IsCharge() {
		return addFigure(summary, "Сума без ПДВ, грн", xlsx.Formula("ROUND("+resolve(l.Components[0].Formula)+",2)", l.line.Amount.Decimal(), xlsx.BoldMoney))
	}
	var parts []string
	for _, c := range l.Components {
		parts = append(parts, addFigure(summary, "Складова ціни: "+c.Name+", грн/МВт·год", xlsx.Formula(resolve(c.Formula), c.Value, xlsx.FiveDecimals)))
	}
	l.price = addFigure(summary, "Ціна, грн/МВт·год", xlsx.Formula("ROUND("+strings.Join(parts, "+")+",2)", l.line.Price.Decimal(), xlsx.BoldMoney))
	amount := fmt.Sprintf("ROUND(%s*%s,2)", l.cells["{"+l.Figures[0].Name+"}"], l.price)
	return addFigure(summary, "Сума без ПДВ, грн", xlsx.Formula(amount, l.line.Amount.Decimal(), xlsx.BoldMoney))
}

func (l *annexLine) columnOf(ref string) string {
	for i, c := range l.Columns {
		if "["+c.Name+"]" == ref {
			return xlsx.ColumnName(firstValue + i)
		}
	}
	return ""
}

func (l *annexLine) listHours(book *xlsx.Workbook) {
	columns := l.Columns
	if columns[len(columns)-1].Formula == "" && !l.line.IsCharge() { // one price for all hours
		columns = append(columns, l.flatPriceColumns()...)
	}
	headings, widths := []xlsx.Cell{xlsx.Text("Дата", xlsx.Heading), xlsx.Text("Година", xlsx.Heading)}, []int{12, 9}
	formulas, styles := make([]*xlsx.RowFormula, len(columns)), make([]xlsx.Style, len(columns))
	for i, c := range columns {
		headings, widths, styles[i] = append(headings, xlsx.Text(uk.Capital(c.Caption), xlsx.Heading)), append(widths, 24), columnStyles[c.Unit]
		formulas[i] = xlsx.NewRowFormula(reference.ReplaceAllStringFunc(c.Formula, func(ref string) string {
			if ref[0] == '{' {
				return "'" + summaryName + "'!" + l.cells[ref]
			}
			return l.columnOf(ref) + xlsx.OwnRow
		}))
	}
	sheet := book.AddSheet(l.name, 1, widths...)
	sheet.Add(headings...)
	cells := make([]xlsx.Cell, firstValue+len(columns))
	for hour, at := range l.hours {
		cells[0], cells[1] = xlsx.Date(at.Date), xlsx.Whole(at.Number)
		for i, c := range columns {
			cells[firstValue+i] = formulas[i].Cell(c.Values[hour], styles[i])
		}
		sheet.Add(cells...)
	}
}

func (l *annexLine) flatPriceColumns() []billing.HourlyColumn {
	l.cells["{price}"] = l.price
	price := billing.HourlyColumn{Caption: "ціна за рахунком, грн/МВт·год", Unit: "UAH/MWh", Formula: "{price}"}
	energy := l.Columns[0] // what was consumed, or else fed in
	cost := billing.HourlyColumn{Caption: "вартість без ПДВ, грн", Unit: "term", Formula: "[" + energy.Name + "]/1000*{price}"}
	perKWh := l.line.Price.Decimal().Mul(decimal.New(1, -3))
	for _, kwh := range energy.Values {
		price.Values, cost.Values = append(price.Values, l.line.Price.Decimal()), append(cost.Values, kwh.Mul(perKWh))
	}
	return []billing.HourlyColumn{price, cost}
}

var columnStyles = map[string]xlsx.Style{"kWh": xlsx.ThreeDecimals, "UAH/MWh": xlsx.Money, "term": xlsx.FiveDecimals}
