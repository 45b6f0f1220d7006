package sample

import (
	"fmt"
	"strconv"

	"rakhunok/billing"
)

// AppendHours adds rows of owner,date,hour,kwh.
func AppendHours(text []byte, owner string, month billing.Month, hours billing.Hours) []byte {
	for day, i := month.First(), 0; day <= month.Last(); day++ {
		start := owner + "," + day.String() + ","
		for hour := range day.Hours() {
			if hours[i] != billing.Missing {
				text = append(strconv.AppendInt(append(text, start...), int64(hour+1), 10), ',')
				text = append(AppendKWh(text, hours[i], '.'), '\n')
			}
			i++
		}
	}
	return text
}

// AppendKWh adds watt-hours as kWh with three decimals.
func AppendKWh(text []byte, wattHours int64, mark byte) []byte {
	return append(strconv.AppendInt(text, wattHours/1000, 10), mark, byte('0'+wattHours/100%10), byte('0'+wattHours/10%10), byte('0'+wattHours%10))
}

func eachHour(days billing.Period, header string, row func(day billing.Date, hour int, price int64) string) []byte {
	text := []byte(header)
	for month := days.From.Month(); month <= days.To.Month(); month++ {
		for i, price := range Prices(month) {
			if day, hour := month.Hour(i); days.Contains(day) {
				text = append(text, row(day, hour, price)...)
			}
		}
	}
	return text
}

// TradedMWh is the market's volume in an hour of any day.
func TradedMWh(hour int) int64 { return 2200 + 9*loadShape[min(hour-1, 23)] }

// PricesCSV returns a prices file for days.
func PricesCSV(days billing.Period) []byte {
	return eachHour(days, "date,hour,price_uah_mwh,volume_mwh\n", func(day billing.Date, hour int, price int64) string {
		return fmt.Sprintf("%s,%d,%s,%d\n", day, hour, billing.Kopecks(price), TradedMWh(hour))
	})
}

// ImbalanceCSV returns an imbalance file for days.
func ImbalanceCSV(days billing.Period) []byte {
	return eachHour(days, "date,hour,imbalance,surplus_price,shortage_price\n", func(day billing.Date, hour int, price int64) string {
		settled := price * (70 + (int64(day)*7+int64(hour)*13)%60) / 100
		return fmt.Sprintf("%s,%d,%s,%s,%s\n", day, hour, billing.Kopecks(settled), billing.Kopecks(min(price, settled)*95/100), billing.Kopecks(max(price, settled)*105/100))
	})
}

// RatesCSV returns the rates that the five offers need from a day on, for points of the operator "zrazok".
func RatesCSV(from billing.Date) []byte {
	return fmt.Appendf(nil, "name,from,to,value\nregulatory_factor,%[1]s,,1.001\noperator_tariff,%[1]s,,8\noperator_fee,%[1]s,,4000\n"+
		"distribution:zrazok:1,%[1]s,,450\ndistribution:zrazok:2,%[1]s,,2300\n", from)
}
