package papers

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/table/xlsx"
	"rakhunok/internal/text/uk"
)

var sheetNames = map[billing.Sanction]string{billing.Penalty: "Пеня", billing.Interest: "Річні", billing.Inflation: "Інфляційні", billing.LateFine: "Штраф"}

// ClaimWorkbook returns the court's calculation with formulas that lead from each stretch to the price and the fee, without a file name.
func ClaimWorkbook(c collection.Claim) (File, error) {
	var book xlsx.Workbook
	summary := book.AddSheet("Підсумок", 0, 62, 18, 18, 18)
	summary.Add(xlsx.Text("Розрахунок заборгованості станом на "+uk.Date(c.Through), xlsx.Title))
	summary.Add(plain(fmt.Sprintf("%s, %s, договір %s", c.Consumer.Name, codesOf(c.Consumer), contractNumber(c.Contract, c.ContractDate))))
	summary.Add(headingsOf("Вимога", "Нараховано, грн", "Сплачено, списано або вже в суді, грн", "Вимагається, грн")...)
	first := summary.NextRow()
	summary.Add(plain("Основний борг"), xlsx.Cell{}, xlsx.Cell{}, moneyBy(listDebts(&book, c), c.Debt))
	for _, kind := range claimedKinds(c) {
		rest := fmt.Sprintf("B%d-C%[1]d", summary.NextRow())
		summary.Add(plain(nameOfKind(c, kind)), moneyBy(listStretches(&book, c, kind), c.Gross.Of(kind)), moneyOf(c.Met.Of(kind)), moneyBy(rest, c.Accrued.Of(kind)))
	}
	add := func(label string, value xlsx.Cell) string {
		summary.Add(plain(label), xlsx.Cell{}, xlsx.Cell{}, value)
		return fmt.Sprint("D", summary.NextRow()-1)
	}
	price := add("Ціна позову", xlsx.Formula(fmt.Sprintf("SUM(D%d:D%d)", first, summary.NextRow()-1), c.Price.Decimal(), xlsx.BoldMoney))
	if c.Fees.Fee != nil {
		minimum := add("Прожитковий мінімум для працездатних осіб на 1 січня", moneyOf(*c.Minimum))
		fee := add("Судовий збір", moneyBy(fmt.Sprintf("ROUND(MIN(MAX(%s*%s,%s),%[3]s*%s),2)", price, collection.FeeShare, minimum, collection.MostFee), *c.Fees.Fee))
		add("Те саме, якщо позов подано в електронній формі", moneyBy(fmt.Sprintf("ROUND(%s*%s,2)", fee, collection.ElectronicShare), *c.Electronic))
	}
	summary.Add()
	for _, text := range slices.Concat(method, ownMethod(asSanctionsClaim(c)), courtMethod, courtRemarks(c)) {
		for sentence := range strings.SplitAfterSeq(text, ". ") {
			summary.Add(plain(sentence))
		}
	}
	content, err := book.Bytes()
	return File{Own: content}, err
}

func plain(text string) xlsx.Cell { return xlsx.Text(text, xlsx.Plain) }

func moneyOf(sum billing.Money) xlsx.Cell { return xlsx.Number(sum.Decimal(), xlsx.Money) }

func moneyBy(formula string, sum billing.Money) xlsx.Cell {
	return xlsx.Formula(formula, sum.Decimal(), xlsx.Money)
}

func headingsOf(texts ...string) (cells []xlsx.Cell) {
	for _, text := range texts {
		cells = append(cells, xlsx.Text(text, xlsx.Heading))
	}
	return cells
}

// listDebts returns the formula of their total.
func listDebts(book *xlsx.Workbook, c collection.Claim) string {
	sheet := book.AddSheet("Борг", 1, 56, 16, 12, 12, 16, 16, 14, 60)
	sheet.Add(headingsOf("Документ", "Сума, грн", "Отримано", "Строк оплати", "Сплачено, зараховано або відстрочено, грн", "Вимагається, грн", "Позовна давність по", "Оплати")...)
	for _, debt := range c.Debts {
		parts, claimed := []string{"0"}, moneyOf(debt.Claimed)
		for _, part := range debt.Paid {
			parts = append(parts, part.Amount.String())
		}
		if !debt.Claimed.IsZero() {
			claimed = moneyBy(fmt.Sprintf("B%d-E%[1]d", sheet.NextRow()), debt.Claimed)
		}
		sheet.Add(plain(marked(nameOfDebt(debt.Debt), c.HasLapsed(debt))), moneyOf(debt.Amount), dayOrNone(debt.Received), xlsx.Date(debt.Due),
			moneyBy(strings.Join(parts, "+"), debt.Amount.Sub(debt.Unpaid())), claimed, xlsx.Date(debt.LastDay), plain(paymentsOf(debt.Debt)))
	}
	return fmt.Sprintf("SUM('Борг'!F2:F%d)", sheet.NextRow()-1)
}

func dayOrNone(day billing.Date) xlsx.Cell {
	if day == 0 {
		return xlsx.Cell{}
	}
	return xlsx.Date(day)
}

// listStretches returns the formula of their total. What a sum is worked out from stands to its right.
func listStretches(book *xlsx.Workbook, c collection.Claim, kind billing.Sanction) string {
	sheet := book.AddSheet(sheetNames[kind], 1, 18, 12, 12, 8, 16, 14, 16, 14, 14, 14)
	basis := map[billing.Sanction][]string{
		billing.Penalty: {"Ставка, % річних", "Днів у році", "Облікова ставка НБУ, %"}, billing.Interest: {"Ставка, % річних", "Днів у році"},
		billing.Inflation: {"Добуток індексів", "Місяці", "Індекси, %"}, billing.LateFine: {"Ставка, %"},
	}[kind]
	sheet.Add(headingsOf(append([]string{"Документ", "З", "По", "Днів", "Борг, грн", "Сума, грн", "Давність могла спливти за дні по"}, basis...)...)...)
	for _, debt := range c.Debts {
		for _, s := range debt.Stretches {
			if row := sheet.NextRow(); s.Sanction == kind {
				formula, basis := workingOf(s, row)
				days := xlsx.Formula(fmt.Sprintf("C%d-B%[1]d+1", row), decimal.NewFromInt(int64(s.Days.Days())), xlsx.Plain)
				sheet.Add(append([]xlsx.Cell{
					plain(shortName(debt.Debt)), xlsx.Date(s.Days.From), xlsx.Date(s.Days.To), days, moneyOf(s.Balance), moneyBy(formula, s.Amount), dayOrNone(c.Limitation.LapsedThrough(s, c.Through)),
				}, basis...)...)
			}
		}
	}
	return fmt.Sprintf("SUM('%s'!F2:F%d)", sheetNames[kind], sheet.NextRow()-1)
}

// workingOf returns the formula of a stretch's sum, and the cells from column H on that it reads.
func workingOf(s billing.Stretch, row int) (formula string, basis []xlsx.Cell) {
	const firstIndex = 9 // column J
	percent := xlsx.Number(s.Percent, xlsx.Plain)
	switch s.Sanction {
	case billing.LateFine:
		return fmt.Sprintf("ROUND(E%d*H%[1]d/100,2)", row), []xlsx.Cell{percent}
	case billing.Inflation:
		product, factors, months := decimal.NewFromInt(1), []string{}, []string{}
		for i, index := range s.Indices {
			product, factors = product.Mul(index.Percent.Shift(-2)), append(factors, fmt.Sprintf("%s%d/100", xlsx.ColumnName(firstIndex+i), row))
			months, basis = append(months, index.Month.First().Format("01.2006")), append(basis, xlsx.Number(index.Percent, xlsx.Plain))
		}
		lead := []xlsx.Cell{xlsx.Formula(strings.Join(factors, "*"), product.Round(14), xlsx.FiveDecimals), plain(strings.Join(months, ", "))}
		return fmt.Sprintf("MAX(0,ROUND(E%d*H%[1]d-E%[1]d,2))", row), append(lead, basis...)
	}
	basis = []xlsx.Cell{percent, xlsx.Whole(s.YearDays)}
	if !s.NBU.IsZero() {
		basis = append(basis, xlsx.Number(s.NBU, xlsx.Plain))
	}
	return fmt.Sprintf("ROUND(E%d*H%[1]d*D%[1]d/(100*I%[1]d),2)", row), basis
}
