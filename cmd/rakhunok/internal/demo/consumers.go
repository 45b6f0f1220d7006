package demo

import (
	"bytes"
	"fmt"
	"slices"
	"time"

	"golang.org/x/text/encoding/charmap"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// The contracts that the story is about.
const (
	Punctual  billing.ContractID = "101"
	Late      billing.ContractID = "201"
	Corrected billing.ContractID = "301"
	Active    billing.ContractID = "601"
)

type consumer struct {
	id             billing.ContractID
	offer, name    string
	k, serviceFee  string
	hourly, byHand int64 // mean kWh an hour of its group A point, and of a group B one
}

var consumers = []consumer{
	{id: Punctual, offer: "dam-indexed", name: "ТОВ «Зразкова пекарня»", hourly: 140, byHand: 12},
	{id: Late, offer: "fixed-price", name: "ПП «Зразковий готель „Ґрунь“»", hourly: 60},
	{id: Corrected, offer: "imbalance-share", name: "ТОВ «Зразковий мʼясокомбінат»", hourly: 210},
	{id: "401", offer: "cost-plus", name: "ПрАТ «Зразковий завод»", k: "1.05", hourly: 880},
	{id: "501", offer: "all-in", name: "КП «Зразкова лікарня»", serviceFee: "120", hourly: 45, byHand: 3},
	{id: Active, offer: "active-consumer", name: "ФГ «Зразкова сонячна ферма»", hourly: 25},
}

// Most operators send a list. These send a Windows-1251 grid, макети, and a list with energy fed in.
const (
	gridConsumer  = 3
	maketConsumer = 4
	solarConsumer = 5
)

func hourlyEIC(i int) billing.EIC { return sample.EIC(10*i + 11) }

func monthlyEIC(i int) billing.EIC { return sample.EIC(10*i + 12) }

func contractsFile(start billing.Date) []byte {
	text := []byte("contract,offer,name,edrpou,vat_number,address,email,phone,contract_date,start,end,prolong,k,service_fee\n")
	for i, c := range consumers {
		code, term := sample.TaxCode(900_101+i), fmt.Sprintf("%d-12-31,year", start.Year())
		if c.id == Punctual { // its offer has no end
			term = ","
		}
		text = fmt.Appendf(text, "%s,%s,%s,%s,%s,\"м. Київ, вул. Зразкова, %d\",c%[1]s@example.com,+380000000%[1]s,%[7]s,%s,%s,%s,%s\n",
			c.id, c.offer, c.name, code, sample.VATNumber(code), 11+i, start-45+billing.Date(i), start, term, c.k, c.serviceFee)
	}
	return text
}

func pointsFile() []byte {
	text := []byte("eic,contract,group,dso,voltage_class,name,sender,code,multiplier\n")
	for i, c := range consumers {
		text = fmt.Appendf(text, "%s,%s,A,zrazok,1,Головний корпус,000001,%[2]s1,1\n", hourlyEIC(i), c.id)
		if c.byHand > 0 {
			text = fmt.Appendf(text, "%s,%s,B,zrazok,2,Склад,,,\n", monthlyEIC(i), c.id)
		}
	}
	return text
}

func forecastsFile(month billing.Month) []byte {
	text := []byte("contract,date,hour,kwh\n")
	for _, c := range consumers[:solarConsumer] { // its offer asks for none
		text = sample.AppendHours(text, string(c.id), month, sample.Forecast(month, c.hourly+c.byHand))
	}
	return text
}

// meterFiles returns a month's data by file name, in five of the shapes that operators send.
func meterFiles(month billing.Month) map[string][]byte {
	list, register := []byte("eic,date,hour,kwh\n"), []byte("ЕІС-код;Місяць;Обсяг, кВт·год\n")
	files := map[string][]byte{}
	for i, c := range consumers {
		switch load := sample.Load(i, month, c.hourly); i {
		case gridConsumer:
			files["grid.csv"] = gridFile(hourlyEIC(i), month, load)
		case maketConsumer:
			files["30817.txt"] = maketFile(string(c.id)+"1", month, load)
		case solarConsumer:
			files["solar.csv"] = solarFile(hourlyEIC(i), month, load)
		default:
			list = sample.AppendHours(list, string(hourlyEIC(i)), month, load)
		}
		if c.byHand > 0 {
			register = fmt.Appendf(register, "%s;%s;%d\n", monthlyEIC(i), month, c.byHand*int64(month.Hours())*9/10)
		}
	}
	files["hourly.csv"], files["monthly.csv"] = list, register
	return files
}

// solarFile nets each hour's load against a plant whose output peaks at midday, and in June.
func solarFile(eic billing.EIC, month billing.Month, load billing.Hours) []byte {
	const noon, halfDay = 13, 6
	peakWh := int64(150_000 - 12_000*max(int(month.OfYear())-6, 6-int(month.OfYear())))
	text := []byte("eic,date,hour,kwh,export_kwh\n")
	for i, used := range load {
		day, hour := month.Hour(i)
		made := peakWh * int64(max(halfDay*halfDay-(hour-noon)*(hour-noon), 0)) / (halfDay * halfDay)
		text = fmt.Appendf(text, "%s,%s,%d,%s,%s\n", eic, day, hour, sample.AppendKWh(nil, max(used-made, 0), '.'), sample.AppendKWh(nil, max(made-used, 0), '.'))
	}
	return text
}

func gridFile(eic billing.EIC, month billing.Month, load billing.Hours) []byte {
	text := fmt.Appendf(nil, "Погодинне споживання, кВт·год, точка %s\r\nДата", eic)
	for hour := range 25 {
		text = fmt.Appendf(text, ";%d", hour+1)
	}
	for day := month.First(); day <= month.Last(); day++ {
		text = append(text, "\r\n"+day.Format("02.01.2006")...)
		hours, _ := load.Day(day)
		for _, value := range hours {
			text = sample.AppendKWh(append(text, ';'), value, ',')
		}
	}
	encoded, _ := charmap.Windows1251.NewEncoder().Bytes(text) // every character is in it
	return encoded
}

func maketFile(code string, month billing.Month, load billing.Hours) []byte {
	var text []byte
	for day := month.First(); day <= month.Last(); day++ {
		var values []byte
		var total int64
		hours, _ := load.Day(day)
		for _, value := range hours {
			values, total = append(sample.AppendKWh(values, value, ','), ':'), total+value
		}
		text = fmt.Appendf(text, "((//30817:%s:000001:++\r\n(%s):%s:%s\r\n==))\r\n", day.Format("0102"), code, sample.AppendKWh(nil, total, ','), values)
	}
	return text
}

// revisionFile lowers one day of a point, as an operator does after checking a meter.
func revisionFile(month billing.Month) []byte {
	const i = 2
	revised := billing.NewHours(month)
	day, _ := revised.Day(month.Day(9))
	original, _ := sample.Load(i, month, consumers[i].hourly).Day(month.Day(9))
	for hour := range day {
		day[hour] = original[hour] * 6 / 10
	}
	return sample.AppendHours([]byte("eic,date,hour,kwh\n"), string(hourlyEIC(i)), month, revised)
}

// ratesFile adds made-up figures for the days and months that the built-in series may not reach.
func ratesFile(first billing.Month, today billing.Date) []byte {
	newYear, _ := billing.NewDate(today.Year(), time.January, 1)
	_, thisYear, _ := bytes.Cut(sample.RatesCSV(newYear), []byte("\n"))
	text := fmt.Appendf(slices.Concat(sample.RatesCSV((first-12).First()), thisYear), "nbu_rate,%s,%s,15.5\n", (first - 12).First(), today+31)
	text = append(text, "transmission,2026-07-01,2199-12-31,742.91\n"...) // from where the built-in tariff is unconfirmed
	for month := first - 1; month < today.Month(); month++ {
		text = fmt.Appendf(text, "cpi,%s,,100.9\n", month)
	}
	return text
}
