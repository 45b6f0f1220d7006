//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"strconv"

	"golang.org/x/text/encoding/charmap"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// lastMonth is January 2025, which has 744 hours.
const lastMonth = billing.Month(2025 * 12)

var offers = []string{"dam-indexed", "fixed-price", "imbalance-share", "cost-plus", "all-in"}

type inputs struct {
	dir       string
	contracts int
	first     billing.Month
}

func meanKWh(n int) int64 { return int64(20 + n*37%400) }

func contractID(n int) string { return strconv.Itoa(100_000 + n) }

// inputFile is a header and then what part gives for each of count parts.
type inputFile struct {
	kind   string
	header string
	count  int
	part   func(text []byte, i int) []byte
}

func (f inputFile) write(path string) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, text := bufio.NewWriterSize(file, 1<<20), []byte(f.header)
	for i := 0; i <= f.count && err == nil; i++ {
		_, err = out.Write(text)
		if i < f.count {
			text = f.part(text[:0], i)
		}
	}
	return errors.Join(err, out.Flush(), file.Close())
}

// reference returns the files that do not change from month to month, in the order to import them.
func (in inputs) reference() []inputFile {
	days := billing.Period{From: (in.first - 1).First(), To: lastMonth.Last()}
	return []inputFile{
		{"contracts", "contract,offer,name,edrpou,address,email,phone,start,end,k,service_fee\n", in.contracts, func(text []byte, n int) []byte {
			own := []string{",", ",", ",", "1.05,", ",120"}[n%len(offers)]
			return fmt.Appendf(text, "%s,%s,ТОВ «Зразок %[1]s»,%[3]s,\"м. Київ, вул. Зразкова, %d\",c%[1]s@example.com,+380000%[1]s,%[5]s,,%s\n",
				contractID(n), offers[n%len(offers)], sample.TaxCode(n), n, in.first.First(), own)
		}},
		{"points", "eic,contract,group,dso,voltage_class\n", in.contracts, func(text []byte, n int) []byte {
			return fmt.Appendf(text, "%s,%s,A,zrazok,%d\n", sample.EIC(n), contractID(n), 1+n%2)
		}},
		{kind: "rates", header: string(sample.RatesCSV(days.From))},
		{kind: "prices", header: string(sample.PricesCSV(days))},
		{kind: "imbalance", header: string(sample.ImbalanceCSV(days))},
	}
}

func (in inputs) forecasts(month billing.Month) inputFile {
	return inputFile{"forecasts", "contract,date,hour,kwh\n", in.contracts, func(text []byte, n int) []byte {
		return sample.AppendHours(text, contractID(n), month, sample.Forecast(month, meanKWh(n)))
	}}
}

// payments settles the energy balances of all contracts, which must come in their order.
func payments(balances []billing.Balance, day billing.Date) inputFile {
	return inputFile{"payments", "date,amount,edrpou,purpose\n", len(balances), func(text []byte, n int) []byte {
		if balances[n].Energy.Sign() <= 0 {
			return text
		}
		return fmt.Appendf(text, "%s,%s,%s,за електроенергію\n", day, balances[n].Energy, sample.TaxCode(n))
	}}
}

type form string

const (
	byPoint     form = "by-point"
	byHour      form = "by-hour"
	windows1251 form = "windows-1251"
)

const metersHeader = "eic,date,hour,kwh\n"

func (in inputs) meterFile(month billing.Month, f form) inputFile {
	switch f {
	case byHour:
		return in.metersByHour(month)
	case windows1251:
		header, _ := charmap.Windows1251.NewEncoder().String("ЕІС-код;Дата;Година;Обсяг, кВт·год\r\n")
		labels := hourLabels(month, ";02.01.2006;", ";")
		return inputFile{"meters", header, in.contracts, func(text []byte, n int) []byte {
			eic := sample.EIC(n)
			for i, value := range sample.Load(n, month, meanKWh(n)) {
				text = append(sample.AppendKWh(append(append(text, eic...), labels[i]...), value, ','), "\r\n"...)
			}
			return text
		}}
	}
	return inputFile{"meters", metersHeader, in.contracts, func(text []byte, n int) []byte {
		return sample.AppendHours(text, string(sample.EIC(n)), month, sample.Load(n, month, meanKWh(n)))
	}}
}

func (in inputs) metersByHour(month billing.Month) inputFile {
	eics, values := make([]billing.EIC, in.contracts), make([]uint32, in.contracts*month.Hours())
	for n := range eics {
		eics[n] = sample.EIC(n)
		for hour, value := range sample.Load(n, month, meanKWh(n)) {
			values[hour*in.contracts+n] = uint32(value)
		}
	}
	labels := hourLabels(month, ",2006-01-02,", ",")
	return inputFile{"meters", metersHeader, len(labels), func(text []byte, hour int) []byte {
		for n, eic := range eics {
			text = append(sample.AppendKWh(append(append(text, eic...), labels[hour]...), int64(values[hour*in.contracts+n]), '.'), '\n')
		}
		return text
	}}
}

func hourLabels(month billing.Month, layout, after string) []string {
	labels := make([]string, month.Hours())
	for i := range labels {
		day, hour := month.Hour(i)
		labels[i] = layout[:1] + day.Format(layout[1:len(layout)-1]) + after + strconv.Itoa(hour) + after
	}
	return labels
}
