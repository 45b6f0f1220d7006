package contracts_test

import (
	"fmt"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/fetch/openings"
	"rakhunok/fetch/points"
	"rakhunok/fetch/rates"
	. "rakhunok/internal/dev/testenv"
)

// clerks is a new contract under a clerk's headings, with one more column.
func clerks(heading, cell string) string {
	return "№ п/п;Номер договору;Назва споживача;ЄДРПОУ;Комерційна пропозиція;Початок постачання;" + heading + "\n1;101.0;ТОВ;99000011.0;DAM-indexed;01.03.2025;" + cell
}

func TestAClerksWordsForParameters(t *testing.T) {
	for _, heading := range []string{"Маржа", "надбавка", "Надбавка постачальника, грн/МВт·год без ПДВ", "Націнка (грн/МВт*год)"} {
		c := Must(read(t, clerks(heading, "150,5")))(t)[0]
		Equal(t, heading, fmt.Sprintf("%s %s %v", c.ID, c.Consumer.Code, c.Terms), "101 99000011 [{ dam-indexed map[margin:150.5]}]")
	}
	for heading, want := range map[string]string{
		"Маржа, %": "margin is in UAH/MWh without VAT", "Маржа, коп/кВт·год": "convert its figures", "Маржа, грн/кВт·год": "convert its figures",
		"Маржа з ПДВ": "convert its figures", "Частка небалансу, %": "a plain number", "Надбвка": `did you mean "Надбавка"?`,
		"Ціна": "no offer has this parameter (the choices are export_factor, fixed_price, ", "Винагорода": "--layout mine",
	} {
		_, err := read(t, clerks(heading, "15"))
		Contains(t, err, want)
		if heading != "Надбвка" && strings.Contains(err.Error(), "did you mean") {
			t.Errorf("%s is near no name: %v", heading, err)
		}
	}
	_, err := read(t, strings.Replace(clerks("Маржа", ""), "101.0", "1.01E+02", 1))
	Contains(t, err, "a number with an exponent")
}

func TestPhonesAndVAT(t *testing.T) {
	for cell, want := range map[string]string{
		"(099) 000-00-01, 099 000 00 02": "+380990000001[+380990000002]", "тел. 044 000 00 01 / моб. 0670000002": "+380670000002[+380440000001]",
		"099 000 00 01 +38 099 000 00 02": "+380990000001[+380990000002]", "380990000001.0": "+380990000001[]", "+48 600 000 001": "+48600000001[]",
		"0990000001, +380990000001": "+380990000001[]", "": "[]",
	} {
		party := Must(read(t, clerks("Телефон", cell)))(t)[0].Consumer
		Equal(t, cell, party.Phone+fmt.Sprint(party.OtherPhones), want)
	}
	for _, cell := range []string{"0990000001, 12-34", "3.8099E+11", "099 000 00 01 02"} {
		_, err := read(t, clerks("Телефон", cell))
		Contains(t, err, "column Телефон")
	}
	for cell, want := range map[string]string{"не платник": "true", "Неплатник ПДВ": "true", "none": "true", "": "false", "990000126554.0": "990000126554false"} {
		party := Must(read(t, clerks("ІПН", cell)))(t)[0].Consumer
		Equal(t, cell, fmt.Sprint(party.VATNumber, party.NotVATPayer), want)
	}
}

func TestAClerksWordsForPointsRatesAndBalances(t *testing.T) {
	index := billing.IndexContracts([]billing.Contract{{ID: "1"}, {ID: "5.0"}})
	const point = "Код ЕІС;Договір;Група обліку;Обленерго;Клас напруги\n62Z000000000001B;1.0;група «Б»;D;ІІ клас"
	class := func(stored ...billing.Point) string {
		changed, _, err := points.Read(file(point), stored, index)
		NoError(t, err)
		return changed["62Z000000000001B"][0].VoltageClass
	}
	Equal(t, "class", class(), "2")
	Equal(t, "a spelling that stored points have", class(billing.Point{EIC: "other", VoltageClass: "іі клас"}), "іі клас")

	names := func(text string, stored ...billing.Rate) (all []string) {
		for _, rate := range Must(rates.ReadAgainst(file(text), index, stored, billing.RateRules{}))(t) {
			all = append(all, fmt.Sprint(rate.Name, " ", rate.Days.From, " ", rate.Value, " ", string(rate.Contract)))
		}
		return all
	}
	Equal(t, "rates", names("Назва;ОСР;Клас;Місяць;Тариф;Договір\nТариф на розподіл;D;1 клас;03.2025;400;\nрозподіл: d: 2 клас;;;березень 2025;2000;5.0\nПередача, грн/МВт·год;;;01.03.2025;700;"),
		"[distribution:d:1 2025-03-01 400  distribution:d:2 2025-03-01 2000 5.0 transmission 2025-03-01 700 ]")
	Equal(t, "a spelling that stored rates have", names("name,from,value\ndistribution:d:2 клас,2025-03-01,2000", billing.Rate{Name: "distribution:d:2 клас"}), "[distribution:d:2 клас 2025-03-01 2000 ]")
	for text, want := range map[string]string{
		"Назва;Діє з;Значення;Одиниця\nПередача;01.03.2025;68,62;коп/кВт·год": "are in UAH/MWh without VAT",
		"Назва;Діє з;Значення\nПередача з ПДВ;01.03.2025;823":                 "are in UAH/MWh without VAT",
		"Назва;Діє з;Значення\nТариф на передачю;01.03.2025;700":              `did you mean "Тариф на передачу"?`,
		"Назва;Діє з;Значення\nТариф на диспетчеризацію;01.03.2025;700":       "the choices are",
	} {
		_, err := rates.Read(file(text), index)
		Contains(t, err, want)
	}

	entries := Must(openings.Read(file("№ договору;Станом на;Борг;Переплата\n1;01.03.2025;12 500,40;\n5.0;01.03.2025;-;30"), index, Date("2025-03-01")))(t)
	Equal(t, "balances", fmt.Sprint(entries[0].Kind, " ", entries[0].Amount, " ", entries[1].Kind, " ", entries[1].Amount), "opening-debt 12500.40 opening-credit 30.00")
}
