package payments_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/fetch"
	"rakhunok/fetch/payments"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

var options = payments.Options{EnergyAccount: sample.EnergyIBAN, Today: Date("2026-01-01")}

func read(content []byte) (string, error) {
	statement, err := payments.Read(fetch.FileOf("f", content), options)
	text := fmt.Sprint(statement.Others, " others")
	for _, p := range statement.Payments {
		text += fmt.Sprintf("; %s %s from %s to %s #%s%s: %s", p.Date, p.Amount, p.Payer, p.IBAN, p.Reference, p.BankID, p.Purpose)
	}
	return text, err
}

func TestStatementsAreKnownByTheirContent(t *testing.T) {
	const purpose = " #118: Оплата за електроенергiю зг. рах. № 15; договiр № 7, у т.ч. ПДВ 20% - 20 576,13 грн"
	for name, want := range map[string]string{
		"constructed_ibank2_quoted": "0 others; 2025-11-03 123456.78 from 99000028 to UA203510050000026003000000001" + purpose,
		"constructed_privat24":      "1 others; 2025-11-03 123456.78 from 99000028 to UA113052990000026003000000001" + purpose,
		"procredit_ibank2_17col":    "5 others; 2000-01-04 117042.75 from 0000000002 to UA00000001 #1: Кошти від продажу",
		"sense_alfa_19col":          "6 others; 2021-03-03 39447.47 from 11111111 to UA11111111111111111111111111 #104359325: Зарахування",
	} {
		Contains(t, Must(read(ReadData(t, "data/bank/"+name+".cp1251.csv")))(t), want)
	}
}

const (
	iBank  = "a;b;c;d;e;f;g;h;i;j;k;l;m;Дебет;Кредит;p;q;ID\n;;UA1;UAH;03.11.2025 10:15;;;;;32106;ТОВ \"А\";7;;;5.00;рах. 1; рах. 2;5.00;id9\n"
	privat = "a;b;c;Валюта;e;f;g;h;i;j;k;Сума;Призначення платежу;\n;;UA1;UAH;7;03.11.2025;;;;1;;1 000.00;#ПЕРЕНЕСЕННЯ ЗАЛИШКУ;\n"
)

func TestOddRows(t *testing.T) {
	Equal(t, "a separator in the purpose", Must(read([]byte(iBank)))(t), "0 others; 2025-11-03 5.00 from 00032106 to UA1 #7id9: рах. 1; рах. 2")
	Equal(t, "a balance carried over", Must(read([]byte(privat)))(t), "1 others")
	const own = "date,amount,edrpou,purpose,reference,account\n"
	Equal(t, "our own columns", Must(read([]byte(own+"2025-11-03,5,99000011,x,7,\n")))(t), "0 others; 2025-11-03 5.00 from 99000011 to "+sample.EnergyIBAN+" #7: x")
	for text, want := range map[string]string{
		own + "2025-11-03,-5,99000011,x,7,":    "entries add refund",
		own + "2025-11-03,5.001,99000011,x,7,": "round it to 2 decimals",
		own + "2025-11-03,5,99000012,x,7,":     "check digit",
		own + "2025-11-03,5,99000011,x,7,UA1":  "27 digits",
		own + "2052-11-03,5,99000011,x,7,":     "in the future",
		iBank[:strings.Index(iBank, "5.00")+3]: "cut short",
	} {
		_, err := read([]byte(text))
		Contains(t, err, "f: row 2", want)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(iBank)
	f.Add(privat)
	for _, text := range banks {
		f.Add(text)
	}
	fuzzStatements(f)
}
