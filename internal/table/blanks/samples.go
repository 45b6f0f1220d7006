// Package blanks makes a workbook for each kind of import, for a clerk to fill in.
// Their rows are made up, and together they make one small supplier.
package blanks

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// Sample is one kind's table.
type Sample struct {
	// Name is its file's, and Command what takes it.
	Name, Command string
	columns       []column
	rows          [][]string
}

type column struct {
	heading, meaning string
	isNumber         bool // the others are text, which keeps a spreadsheet from changing codes and dates
}

func text(heading, meaning string) column   { return column{heading: heading, meaning: meaning} }
func number(heading, meaning string) column { return column{heading, meaning, true} }

var (
	contract = text("№ договору", "Так, як він друкується в рахунках.")
	eic      = text("EIC-код", "16 символів коду точки обліку.")
	date     = text("Дата", "У вигляді 31.03.2025.")
	hour     = number("Година", "За порядком від півночі: від 1 до 24, а в дні переведення годинників до 23 або 25.")
)

// longAgo dates the made-up prices, so that importing them by mistake replaces none that are billed.
const longAgo = "01.01.2020"

// For returns the samples in the order to import them, with dates in a month.
func For(month billing.Month) []Sample {
	first := month.First().Format("02.01.2006")
	hourly, monthly := string(sample.EIC(1)), string(sample.EIC(2))
	byHour := func(row func(hour string) []string) (rows [][]string) {
		for h := range 24 {
			rows = append(rows, row(fmt.Sprint(h+1)))
		}
		return rows
	}
	return append([]Sample{
		{"contracts", "import contracts", []column{
			contract, text("Комерційна пропозиція", "Назва файлу в папці offers, без .yaml."), text("Найменування споживача", "Повна назва для документів."),
			text("Код ЄДРПОУ", "8 цифр, або 10 цифр РНОКПП для ФОП."), text("ІПН", "Номер платника ПДВ або «не платник». Необов’язково."),
			text("Адреса", "Необов’язково."), text("Електронна пошта", "Одна або кілька через кому. Без неї рахунки не надсилаються."),
			text("Телефон", "Один або кілька через кому; SMS іде на перший мобільний. Необов’язково."),
			text("Дата договору", "Друкується в документах. Необов’язково."), text("Дата початку", "Перший день постачання."), text("Дата закінчення", "Останній день постачання. Необов’язково."),
			number("Маржа, грн/МВт·год", "Без ПДВ, для пропозиції dam-indexed. Порожня клітинка означає значення з пропозиції."),
			number("Фіксована ціна, грн/МВт·год", "Без ПДВ, для пропозиції fixed-price."),
		}, [][]string{
			{"ЗРАЗОК-1", "dam-indexed", "ТОВ «Перший зразок»", string(sample.TaxCode(1)), "", "м. Київ, вул. Прикладна, 1", "first@example.com", "", first, first, "", "150", ""},
			{"ЗРАЗОК-2", "fixed-price", "ПП «Другий зразок»", string(sample.TaxCode(2)), "не платник", "м. Львів, вул. Прикладна, 2", "second@example.com", "", first, first, "", "", "5200"},
		}},
		{"points", "import points", []column{
			eic, contract, text("Група", "А — погодинний облік, Б — місячний."), text("ОСР", "Коротка назва оператора, така сама, як у тарифах."),
			text("Клас напруги", "1 або 2."), text("Назва об’єкта", "Необов’язково."),
		}, [][]string{{hourly, "ЗРАЗОК-1", "А", "зразок", "1", "Цех"}, {monthly, "ЗРАЗОК-2", "Б", "зразок", "2", "Крамниця"}}},
		{"rates", "import rates", []column{
			text("Назва", "Наприклад «Тариф на передачу», «Тариф на розподіл», «Ціна закупівлі», «Облікова ставка НБУ»."),
			text("ОСР", "Лише для тарифу на розподіл."), text("Клас напруги", "Лише для тарифу на розподіл."),
			text("Діє з", "Перший день."), text("Діє до", "Останній день. Без нього тариф діє до наступного рядка."),
			number("Значення", "Тарифи й ціни — у грн/МВт·год без ПДВ."),
		}, [][]string{{"Тариф на розподіл", "зразок", "1", first, "", "400"}, {"Тариф на розподіл", "зразок", "2", first, "", "2000"}}},
		{"prices", "import prices", []column{
			date, hour, number("Ціна РДН, грн/МВт·год", "Без ПДВ. Доба має бути повною."), number("Обсяг, МВт·год", "Обсяг продажу на РДН; потрібен для середньозваженої ціни."),
		}, byHour(func(hour string) []string { return []string{longAgo, hour, "5000", "3000"} })},
		{"imbalance", "import imbalance", []column{
			date, hour, number("Ціна небалансу, грн/МВт·год", "IMSP, без ПДВ. Доба має бути повною."),
			number("Ціна позитивного небалансу, грн/МВт·год", "За куплену й не спожиту енергію."), number("Ціна негативного небалансу, грн/МВт·год", "За спожиту понад куплену."),
		}, byHour(func(hour string) []string { return []string{longAgo, hour, "5000", "4750", "5250"} })},
		{"series", "import series", []column{
			text("Назва", "Як у розділі series комерційної пропозиції."), date, hour, number("Значення", "Ціни — у грн/МВт·год без ПДВ, частки — від 0 до 1. Доба має бути повною."),
		}, byHour(func(hour string) []string { return []string{"bilateral_hour_price", longAgo, hour, "4800"} })},
		{"meters", "import meters", []column{
			eic, date, hour, number("Спожито, кВт·год", "Порожня клітинка — це відсутні дані, а не нуль. Для групи Б замість дати й години дайте стовпець «Місяць»."),
		}, byHour(func(hour string) []string { return []string{hourly, first, hour, "12.5"} })},
		{"forecasts", "import forecasts", []column{
			contract, text("Місяць", "У вигляді 03.2025. Для погодинного прогнозу замість нього дайте стовпці «Дата» й «Година»."), number("Обсяг, кВт·год", "На весь місяць."),
		}, [][]string{{"ЗРАЗОК-1", (month + 3).First().Format("01.2006"), "9000"}}},
		{"openings", "import openings", []column{
			contract, text("Станом на", "День переходу з попередньої системи."), number("Сальдо, грн", "З ПДВ. Борг додатний, переплата від’ємна."),
			text("Строк оплати", "Для боргу. Необов’язково."), text("Підстава", "Необов’язково."),
			text("Санкції з", "Перший день, за який попередня система ще не нарахувала санкцій на цей борг. Необов’язково."),
		}, [][]string{{"ЗРАЗОК-1", first, "1200.5", "", "акт звірки", ""}, {"ЗРАЗОК-2", first, "-300", "", "акт звірки", ""}}},
		{"payments", "import payments", []column{
			text("Дата", "День зарахування."), number("Сума, грн", "З ПДВ."), text("Код ЄДРПОУ", "Код платника."),
			text("Призначення платежу", "Номер рахунку чи договору в ньому допомагає рознести платіж."), text("Номер документа", "Номер платіжної інструкції. Необов’язково."),
		}, [][]string{{first, "1200.5", string(sample.TaxCode(1)), "Оплата за договором № ЗРАЗОК-1", "17"}}},
	}, forBuyers(month)...)
}
