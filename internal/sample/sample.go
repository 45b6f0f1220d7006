// Package sample makes up identifiers, loads and prices for the demo, the tests and the benchmarks.
// The same arguments always give the same figures. None of them is real.
package sample

import (
	"fmt"
	"math/rand/v2"
	"time"

	"rakhunok/billing"
)

// Supplier is the supplier section of a complete config.yaml.
const Supplier = `supplier:
  name: ТОВ «Зразок Енерго»
  edrpou: "99000011"
  vat_number: "990000126554"
  address: 01001, м. Київ, вул. Зразкова, 1
  phone: "+380440000000"
  email: billing@example.com
  website: https://example.com
  signatory: Директор
  energy_account: {iban: ` + EnergyIBAN + `, bank: АТ «Зразок Банк»}
  general_account: {iban: ` + GeneralIBAN + `, bank: АТ «Зразок Банк»}
`

// The sample supplier's accounts.
const (
	EnergyIBAN  = "UA023004650000026034000000001"
	GeneralIBAN = "UA263004650000026007000000002"
)

// Config returns a complete config.yaml.
func Config(first billing.Month) string { return fmt.Sprintf("first_month: %q\n%s", first, Supplier) }

// DocumentSettings returns the section of config.yaml with what the law asks invoices to say, for those issued in some years.
func DocumentSettings(firstYear, lastYear int) string {
	text := "documents:\n  emergency: 0 800 000 000\n  energy_mix:\n"
	for year := firstYear - 1; year < lastYear; year++ {
		text += fmt.Sprintf("    - {year: %d, shares: {nuclear: 54.2, coal: 17.5, gas: 9.1, hydro: 7.4, renewables: 10.6, other: 1.2}, environment_url: \"https://example.com/environment\"}\n", year)
	}
	return text
}

// VATSettings returns the section of config.yaml that turns tax invoices on.
func VATSettings(method string) string {
	return fmt.Sprintf("vat:\n  method: %s\n  tax_office: \"2655\"\n  author: {name: Головний бухгалтер, tax_number: \"1234567899\"}\n"+
		"  service_codes: {Послуги з розподілу: \"35.13\"}\n", method)
}

// EIC returns the nth valid point code.
func EIC(n int) billing.EIC {
	for _, filler := range "01" { // one stem in 37 has no check character
		for _, check := range "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ" {
			if eic, err := billing.ParseEIC(fmt.Sprintf("62Z%c%011d%c", filler, n, check)); err == nil {
				return eic
			}
		}
	}
	panic("unreachable: one of two neighbouring stems has a check character")
}

// TaxCode returns the nth valid ЄДРПОУ code, for n below a million.
func TaxCode(n int) billing.TaxCode {
	for check := 0; ; check++ {
		if code, err := billing.ParseTaxCode(fmt.Sprintf("9%06d%d", n, check)); err == nil {
			return code
		}
	}
}

// VATNumber returns a VAT payer's number for a company's code.
func VATNumber(code billing.TaxCode) string { return string(code[:7]) + "26551" }

// Percentages of the mean, by the hour on the clock.
var (
	loadShape  = [24]int64{55, 52, 50, 50, 53, 62, 85, 115, 140, 150, 152, 148, 138, 145, 148, 142, 130, 110, 92, 82, 74, 67, 62, 58}
	priceShape = [24]int64{88, 78, 70, 68, 72, 84, 104, 118, 112, 92, 70, 58, 54, 56, 66, 88, 118, 146, 160, 164, 152, 132, 112, 96}
)

// shaped returns mean × shape, less by weekend percent on days off, with noise on each day and each hour.
func shaped(month billing.Month, seed uint64, mean int64, shape [24]int64, weekend, noise int64) billing.Hours {
	random := rand.New(rand.NewPCG(seed, uint64(month)))
	jitter := func() int64 { return 1000 - noise*10 + random.Int64N(noise*20+1) }
	hours := make(billing.Hours, 0, month.Hours())
	for day := month.First(); day <= month.Last(); day++ {
		level := mean * jitter() / 1000
		if weekday := day.At(12, 0).Weekday(); weekday == time.Saturday || weekday == time.Sunday {
			level = level * (100 - weekend) / 100
		}
		for hour := range day.Hours() {
			hours = append(hours, level*shape[min(hour, 23)]/100*jitter()/1000)
		}
	}
	return hours
}

// Load returns the nth point's watt-hours around a mean of meanKWh an hour.
func Load(n int, month billing.Month, meanKWh int64) billing.Hours {
	return shaped(month, uint64(n)+100, meanKWh*1000, loadShape, 35, 9)
}

// Forecast returns what a consumer with that Load would declare, in whole kWh.
func Forecast(month billing.Month, meanKWh int64) billing.Hours {
	hours := shaped(month, 0, meanKWh, loadShape, 35, 0)
	for i := range hours {
		hours[i] *= 1000
	}
	return hours
}

// Prices returns day-ahead prices in kopecks per MWh.
func Prices(month billing.Month) billing.Hours { return shaped(month, 1, 5400_00, priceShape, 14, 14) }
