//go:build unix

package main

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"

	"golang.org/x/text/encoding/charmap"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// lastMonth is July 2025, which has 744 hours.
const lastMonth = billing.Month(2025*12 + 6)

var offers = []string{"dam-indexed", "fixed-price", "imbalance-share", "cost-plus", "all-in"}

type inputs struct {
	dir       string
	contracts int
	first     billing.Month
}

func meanKWh(n int) int64 { return int64(20 + n*37%400) }

func contractID(n int) string { return strconv.Itoa(100_000 + n) }

// write makes a file of a header and then what part gives for each of count parts.
func (in inputs) write(name, header string, count int, part func(text []byte, i int) []byte) (string, error) {
	path := filepath.Join(in.dir, name)
	file, err := os.Create(path)
	if err != nil {
		return "", err
	}
	out, text := bufio.NewWriterSize(file, 1<<20), []byte(header)
	for i := 0; i <= count && err == nil; i++ {
		if _, err = out.Write(text); i < count {
			text = part(text[:0], i)
		}
	}
	return path, errors.Join(err, out.Flush(), file.Sync(), file.Close())
}

// reference returns the files that do not change from month to month, by kind and in order.
func (in inputs) reference() (files [][2]string, err error) {
	add := func(kind, header string, count int, part func([]byte, int) []byte) {
		path, fault := in.write(kind+".csv", header, count, part)
		files, err = append(files, [2]string{kind, path}), errors.Join(err, fault)
	}
	add("contracts", "contract,offer,name,edrpou,address,email,phone,start,end,k,service_fee\n", in.contracts, func(text []byte, n int) []byte {
		own := []string{",", ",", ",", "1.05,", ",120"}[n%len(offers)]
		return fmt.Appendf(text, "%s,%s,ТОВ «Зразок %[1]s»,%[3]s,\"м. Київ, вул. Зразкова, %d\",c%[1]s@example.com,+380000%[1]s,%[5]s,,%s\n",
			contractID(n), offers[n%len(offers)], sample.TaxCode(n), n, in.first.First(), own)
	})
	add("points", "eic,contract,group,dso,voltage_class\n", in.contracts, func(text []byte, n int) []byte {
		return fmt.Appendf(text, "%s,%s,A,zrazok,%d\n", sample.EIC(n), contractID(n), 1+n%2)
	})
	days := billing.Period{From: (in.first - 1).First(), To: lastMonth.Last()}
	add("rates", string(sample.RatesCSV(days.From)), 0, nil)
	add("prices", string(sample.PricesCSV(days)), 0, nil)
	add("imbalance", string(sample.ImbalanceCSV(days)), 0, nil)
	return files, err
}

func (in inputs) forecasts(month billing.Month) (string, error) {
	return in.write("forecasts.csv", "contract,date,hour,kwh\n", in.contracts, func(text []byte, n int) []byte {
		return sample.AppendHours(text, contractID(n), month, sample.Forecast(month, meanKWh(n)))
	})
}

type form string

const (
	byPoint     form = "by-point"
	byHour      form = "by-hour"
	windows1251 form = "windows-1251"
)

func (in inputs) meters(month billing.Month, f form) (string, error) {
	name := fmt.Sprintf("meters-%s-%s.csv", month, f)
	switch f {
	case byHour:
		return in.metersByHour(name, month)
	case windows1251:
		header, _ := charmap.Windows1251.NewEncoder().String("ЕІС-код;Дата;Година;Обсяг, кВт·год\r\n")
		labels := hourLabels(month, ";02.01.2006;", ";")
		return in.write(name, header, in.contracts, func(text []byte, n int) []byte {
			eic := sample.EIC(n)
			for i, value := range sample.Load(n, month, meanKWh(n)) {
				text = append(sample.AppendKWh(append(append(text, eic...), labels[i]...), value, ','), "\r\n"...)
			}
			return text
		})
	}
	return in.write(name, "eic,date,hour,kwh\n", in.contracts, func(text []byte, n int) []byte {
		return sample.AppendHours(text, string(sample.EIC(n)), month, sample.Load(n, month, meanKWh(n)))
	})
}

func (in inputs) metersByHour(name string, month billing.Month) (string, error) {
	eics, values := make([]billing.EIC, in.contracts), make([]uint32, in.contracts*month.Hours())
	for n := range eics {
		eics[n] = sample.EIC(n)
		for hour, value := range sample.Load(n, month, meanKWh(n)) {
			values[hour*in.contracts+n] = uint32(value)
		}
	}
	labels := hourLabels(month, ",2006-01-02,", ",")
	return in.write(name, "eic,date,hour,kwh\n", len(labels), func(text []byte, hour int) []byte {
		for n, eic := range eics {
			text = append(sample.AppendKWh(append(append(text, eic...), labels[hour]...), int64(values[hour*in.contracts+n]), '.'), '\n')
		}
		return text
	})
}

func hourLabels(month billing.Month, layout, after string) []string {
	labels := make([]string, month.Hours())
	for i := range labels {
		day, hour := month.Hour(i)
		labels[i] = layout[:1] + day.Format(layout[1:len(layout)-1]) + after + strconv.Itoa(hour) + after
	}
	return labels
}
