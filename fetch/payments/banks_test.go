package payments_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/payments"
	old "rakhunok/internal/dev/oldfiles"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/internal/table/layout"
)

// Every statement here has 1,250.50 from 99000028 and 300.00 to 99000034, on the general account.
var fill = strings.NewReplacer("OURS", sample.GeneralIBAN, "THEIRS", "UA203510050000026003000000001", "IN", "99000028", "OUT", "99000034", "WE", "99000011", "DAY", "04.03.2025").Replace

const understood = "2025-03-04 1250.50 from 99000028 to " + sample.GeneralIBAN + " #7: за світло; 300.00 went to 99000034"

func readBy(l *layout.Layout, content []byte) (string, error) {
	file := fetch.FileOf("f", content)
	file.Layout = l
	statement, err := payments.Read(file, payments.Options{EnergyAccount: sample.EnergyIBAN, GeneralAccount: sample.GeneralIBAN, SupplierCode: "99000011", Today: Date("2026-01-01")})
	var parts []string
	for _, p := range statement.Payments {
		parts = append(parts, fmt.Sprintf("%s %s from %s to %s #%s: %s", p.Date, p.Amount, p.Payer, p.IBAN, p.Reference, p.Purpose))
	}
	for _, row := range statement.LeftOut {
		if !row.PaidOut.IsZero() {
			parts = append(parts, fmt.Sprintf("%s went to %s", row.PaidOut, row.Party))
		}
	}
	return strings.Join(parts, "; "), err
}

// statement fills in the rows, but not the header, whose codes have the same letters.
func statement(header string, rows ...string) string {
	return header + "\n" + fill(strings.Join(rows, "\n"))
}

var banks = map[string]string{
	"Privat24": fill("Виписка по рахунку № OURS за березень\n") + statement("№;Дата проводки;Час проводки;Сума;Валюта;Призначення платежу;ЄДРПОУ;Назва контрагента;Рахунок контрагента;МФО контрагента;Референс",
		"", "7;DAY;10:00:00;1250.5;UAH;за світло;IN;А;THEIRS;351005;R1", "8;DAY;10:00:00;-300;UAH;оренда;OUT;Б;THEIRS;351005;R2", "Вихідний залишок;;;950.5"),
	"Privat24 in Russian, by the old number": "Выписка по счету 26007000000002\n" + statement("№;Дата проводки;Сумма;Валюта;Назначение платежа;ЕГРПОУ контрагента;Наименование контрагента;Референс",
		"7;DAY;1 250,50;UAH;за світло;99,000,028;А;R1", "8;DAY;−300,00;UAH;оренда;OUT;Б;R2"),
	"Kredobank": statement("Наш счет;Наш IBAN;Операция;Счет;IBAN;МФО;Наименование контр.;Код контр.;Назначение платежа;Дата проводки;Номер документа;Сумма;Валюта;Дата документа;Ид.код",
		"1;OURS;Кредит;2;THEIRS;3;А;IN.0;за світло;DAY;7.0;1250.5;UAH;01.03.2025;WE", "1;OURS;Дебет;2;THEIRS;3;Б;OUT;оренда;DAY;8;300;UAH;01.03.2025;WE"),
	"PUMB": statement("ST_DATE;ACC_NUMB;DOC_DATE;CUR_NUMB;DB;CR;DOC_NO;KOR_NAME;KOR_OKPO;DESCRIPT;UDB;UCR;",
		"2025.03.04;OURS;2025.03.01;980;0;1250.5;7;А;IN;за світло;0;0;", "2025.03.04;OURS;2025.03.01;980;0;0;8;Б;OUT;оренда;300;0;", "2025.03.04;OURS;2025.03.01;840;0;5;9;В;IN;долари;0;200;"),
	"Ukrgasbank": statement("DATA_VYP;OKPO;ND;DK;OKPO_KOR;NAME_KOR;CUR_CODE;SUM_PD_NOM;PURPOSE;DB_SUM_NOM;CR_SUM_NOM;DB_IBAN",
		"DAY;WE;7;1;IN;А;980;1250.50;за світло;300;1250.50;OURS", "DAY;WE;8;2;OUT;Б;980;300.00;оренда;300;1250.50;OURS"),
	"monobank": fill("OURS\n") + statement("Дата операції;Вид операції (дебет/кредит);Деталі операції;Контрагент;ЕДРПОУ контрагента;IBAN контрагента;Номер платіжного доручення;Сума в валюті рахунку;Сума в валюті операції;Валюта операції",
		"DAY 10:15:00;кредит;за світло;А;IN;THEIRS;7;1250.50;1250.50;UAH", "DAY 11:00:00;дебет;оренда;Б;OUT;THEIRS;8;-300.00;-300.00;UAH"),
	"Sense Bank for sole traders": statement("Дата операции;ЕГРПОУ;Плательщик;МФО;Счет;Код операции;МФО контрагента;Название банка;Счет корреспондента;ЕГРПОУ корреспондента;Корреспондент;Номер документа;Дата документа;Дебет;Кредит;Назначение платежа;Гривневое покрытие",
		"DAY;WE;Ми;1;OURS;1;2;Банк;THEIRS;IN;А;7;01.03.2025;0;1250.50;за світло;1250.50", "DAY;WE;Ми;1;OURS;1;2;Банк;THEIRS;OUT;Б;8;01.03.2025;300;0;оренда;300"),
	"both parties named": statement("Дата;Сума;Код платника;Код отримувача;Рахунок отримувача;Призначення;№ документа",
		"DAY;1250,50;IN;WE;OURS;за світло;7", "DAY;300;WE;OUT;THEIRS;оренда;8"),
}

func TestEveryBankInEveryContainer(t *testing.T) {
	for name, text := range banks {
		page := "<html><table><tr><td>" + strings.NewReplacer(";", "<td>", "\n", "<tr><td>").Replace(text) + "</table>"
		for container, content := range map[string][]byte{"CSV": []byte(text), ".xls": old.XLS(old.Sheet{Name: "1", Records: old.Cells(text)}), "a web page": []byte(page)} {
			Equal(t, name+" as "+container, Must(readBy(nil, content))(t), understood)
		}
	}
}

// withColumns adds columns to a clerk's list, with their cells for the incoming and the outgoing row.
func withColumns(header, incoming, outgoing string) []byte {
	return []byte(statement("Дата;ЄДРПОУ;Призначення;Номер документа;Наш IBAN;"+header, "DAY;IN;за світло;7;OURS;"+incoming, "DAY;OUT;оренда;8;OURS;"+outgoing))
}

func TestAColumnThatGivesDirectionIsNeverIgnored(t *testing.T) {
	for _, c := range [][3]string{
		{"Надходження;Списання", "1250,50;", ";300"},
		{"Сума надходжень, грн;Сума витрат, грн", "1250,50;-", "-;-300"},
		{"Оборот Кт;Оборот Дт", "1250,50;0,00", "0,00;300"},
		{"Сума;Дебет", "1250,50;", "300;300"},
		{"Сума;Видаток", "1250,50;", ";300"},
		{"Сума;Прихід", "1250,50;1250,50", "300;"},
		{"Сума", "1250,50", "-300"},
		{"Сума;Д/К", "1250,50;К", "300;Д"},
		{"Сума;Щось", "1250,50;Зарахування", "300;Списання"},
		{"Сума;Знак", "1250,50;+", "300;-"},
		{"Сума;;Ще", "1250,50;C", "300;D"},
		{"Сума;Тип операції;Бік", "1250,50;Платіж;credit", "300;Платіж;debit"},
		{"Сума;Тип операції", "1250,50;Платіж", "-300;Платіж"},
	} {
		Equal(t, c[0], Must(readBy(nil, withColumns(c[0], c[1], c[2])))(t), understood)
	}
	for want, c := range map[string][3]string{
		"nothing says which of its values (1, 2) means what": {"Сума;DK", "1250,50;1", "300;2"},
		"(Платіж, Комісія)":                                  {"Сума;Операція", "1250,50;Платіж", "300;Комісія"},
		`column Операція is "Сторно"`:                        {"Сума;Операція", "1250,50;Кредит", "300;Сторно"},
		"has both a debit and a credit":                      {"Сума;Дебет;Кредит", "1250,50;311;361", "300;631;311"},
		"went out, and the sum is a credit":                  {"Кредит;Напрям", "1250,50;Кредит", "300;Дебет"},
		"repeats the sum in some rows only":                  {"Сума;Пішло", "1250,50;", "300;300"},
		"has only the values 0 and 1":                        {"Сума;X", "1250,50;0", fill("300;1\nDAY;IN;ще;9;OURS;5;0")},
		`is "UHA": write the currency's code`:                {"Сума;Валюта", "1250,50;UHA", "-300;UAH"},
		"write the currency's code":                          {"Сума;Валюта", "1250,50;", "-300;UAH"},
		"are both the column debit; keep one":                {"Кредит;Списано;Витрачено", "1250,50;;", ";300;"},
		"no row was understood as a payment":                 {"Дебет;Кредит", ";", "0;0"},
		"is in тис. грн, and credit is in UAH":               {"Дебет;Кредит, тис. грн", ";1,25", "0,3;"},
	} {
		_, err := readBy(nil, withColumns(c[0], c[1], c[2]))
		Contains(t, err, want)
	}
	Equal(t, "dashes for nothing", Must(readBy(nil, withColumns("Сума;Примітка", "1;-", "2;-")))(t), strings.ReplaceAll(
		"2025-03-04 1.00 from 99000028 to X #7: за світло; 2025-03-04 2.00 from 99000034 to X #8: оренда", "X", sample.GeneralIBAN))
}

func TestAStatementWithoutIncomeIsNoRefusalIfItIsUnderstood(t *testing.T) {
	const header = "Дата;ЄДРПОУ;Призначення;Дебет;Кредит"
	Equal(t, "only outgoing", Must(readBy(nil, []byte(statement(header, "DAY;OUT;оренда;300;"))))(t), "300.00 went to 99000034")
	Equal(t, "a day without operations", Must(readBy(nil, []byte(statement(header, "Разом;;;0;0", "Вихідний залишок;;;;5"))))(t), "")
	_, err := readBy(nil, []byte(statement(header, "Оплата від ТОВ Альфа на 5 грн")))
	Contains(t, err, "no row was understood", "row 2")
}

func TestADecimalCommaIsNeverTakenForPartOfThePurpose(t *testing.T) {
	_, err := readBy(nil, []byte(statement("Дата,Код контрагента,Сума,Призначення", "DAY,IN,1250,50,за світло")))
	Contains(t, err, "the row has 5 cells and the header 4")
}

func TestEachOfSeveralStatementsInAFileIsOfItsOwnAccount(t *testing.T) {
	const header = "Дата;Код контрагента;Призначення;Сума;IBAN"
	text := "Виписка " + sample.EnergyIBAN + "\n" + statement(header, "DAY;IN;а;1;THEIRS", "Виписка по рахунку OURS", header, "DAY;IN;б;2;THEIRS")
	Contains(t, Must(readBy(nil, []byte(text)))(t), "1.00 from 99000028 to "+sample.EnergyIBAN, "2.00 from 99000028 to "+sample.GeneralIBAN)
}

func TestOnlyABanksReferenceIsAnID(t *testing.T) {
	first := func(text string) billing.Payment {
		return Must(payments.Read(fetch.FileOf("f", []byte(text)), options))(t).Payments[0]
	}
	p := first(banks["Privat24"])
	Equal(t, "Privat24", p.Reference+" "+p.BankID, "7 R1")
	p = first(statement("№;Дата;Сума;ЄДРПОУ;Призначення;Референс", "1;DAY;5;IN;а;7"))
	Equal(t, "a list with numbered rows", p.Reference+" "+p.BankID, "7 ")
}

func TestOschadbanksTableNeedsItsUnitAndDirectionStated(t *testing.T) {
	table := old.DBF(charmap.CodePage866, statement("ndoc:C10;dt:D8;acccli:C29;okpocli:C14;okpocor:C14;namecor:C38;dk:N1;summa:N12;nazn:C160;val:N3",
		"7;20250304;OURS;WE;IN;ТОВ Альфа;0;125050;за свўтло;980", "8;20250304;OURS;WE;OUT;ТОВ Бета;1;30000;оренда;980"))
	_, err := readBy(nil, table)
	Contains(t, err, "which of its values (0, 1) means what", "unit: <hryvnias or kopecks>", "direction: {incoming: <its value>", `amount: "summa"`)
	described := &layout.Layout{Name: "oschad", Incoming: []string{"0"}, Outgoing: []string{"1"}}
	_, err = readBy(described, table)
	Contains(t, err, "in hryvnias or in kopecks")
	described.Unit = layout.Kopecks
	Equal(t, "described", Must(readBy(described, table))(t), understood)
	described.Outgoing = []string{"2"}
	_, err = readBy(described, table)
	Contains(t, err, `record 2, column dk is "1"`)

	_, err = readBy(&layout.Layout{Name: "orders", Unit: layout.Hryvnias}, []byte(statement("ndoc;dt;okpocor;summa;nazn", "7;DAY;OUT;300;оренда")))
	Contains(t, err, "may be a list of payment orders")
}

var clientBank = "1CClientBankExchange\n" + fill(`ВерсияФормата=1.01
Кодировка=Windows
СекцияРасчСчет
РасчСчет=OURS
КонецРасчСчет
СекцияДокумент=Платежное поручение
Номер=7
Дата=01.03.2025
Сумма=1250,50
ДатаПоступило=DAY
Плательщик=ТОВ Альфа
ПлательщикОКПО=IN
ПлательщикСчет=THEIRS
ПолучательСчет=OURS
НазначениеПлатежа=за
НазначениеПлатежа1=світло
КонецДокумента
СекцияДокумент=Платежное поручение
Номер=8
Сумма=300.00
ДатаСписано=DAY
ПлательщикСчет=OURS
ПолучательИНН=OUT
ПолучательСчет=THEIRS
КонецДокумента
КонецФайла
`)

func TestTheClientBankText(t *testing.T) {
	for name, content := range map[string]string{
		"UTF-8":                       clientBank,
		"Windows, CRLF":               Must(charmap.Windows1251.NewEncoder().String(strings.ReplaceAll(clientBank, "\n", "\r\n")))(t),
		"DOS":                         Must(charmap.CodePage866.NewEncoder().String(strings.ReplaceAll(clientBank, "і", "ў")))(t),
		"a purpose repeated in lines": strings.Replace(clientBank, "=за\n", "=за світло\n", 1),
		"no payer's account":          strings.Replace(clientBank, fill("ПлательщикСчет=OURS\n"), "", 1),
	} {
		Equal(t, name, Must(readBy(nil, []byte(content)))(t), understood)
	}
	var keys strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&keys, "key%d=\n", i)
	}
	for content, want := range map[string]string{
		strings.Replace(clientBank, "Номер=7\n", keys.String(), 1):                                                     "more than 1000 keys",
		clientBank[:strings.LastIndex(clientBank, "КонецДокумента")]:                                                   "line 19: the payment has no КонецДокумента",
		strings.Replace(clientBank, "ДатаПоступило", "Другое", 1):                                                      "line 7, column ДатаПоступило is empty",
		strings.Replace(clientBank, "300.00", "3OO", 1):                                                                `line 19, column Сумма is "3OO"`,
		strings.NewReplacer(fill("РасчСчет=OURS"), "", "ДатаСписано", "Дата", fill("OURS"), "UA1").Replace(clientBank): "no row was understood",
	} {
		_, err := readBy(nil, []byte(content))
		Contains(t, err, want)
	}
}

func fuzzStatements(f *testing.F) {
	f.Fuzz(func(t *testing.T, text string) {
		statement, err := payments.Read(fetch.FileOf("f", []byte(text)), payments.Options{EnergyAccount: sample.GeneralIBAN, Today: options.Today})
		for _, p := range statement.Payments {
			if err == nil && (p.Amount.Sign() <= 0 || p.Date == 0) {
				t.Errorf("not a payment: %+v", p)
			}
		}
	})
}

func FuzzClientBank(f *testing.F) {
	f.Add(clientBank)
	fuzzStatements(f)
}

func TestWholeSumsWithoutAHeaderOrAUnitMayBeKopecks(t *testing.T) {
	warnings := func(sum string, unit layout.Unit) (all []string) {
		file := fetch.FileOf("f", []byte(fill("DAY;"+sum+";IN;за світло")))
		file.Layout, file.Warn = &layout.Layout{Name: "mine", FirstRow: 1, Unit: unit}, func(warning string) { all = append(all, warning) }
		for i, name := range []string{"date", "amount", "edrpou", "purpose"} {
			file.Layout.Columns = append(file.Layout.Columns, layout.Column{Name: name, Place: layout.Place{Number: i + 1}})
		}
		Must(payments.Read(file, payments.Options{Today: Date("2026-01-01")}))(t)
		return all
	}
	Contains(t, warnings("125050", ""), "may be kopecks")
	Equal(t, "with decimals", warnings("1250,50", ""), "[]")
	Equal(t, "with a unit", warnings("125050", layout.Hryvnias), "[]")
}
