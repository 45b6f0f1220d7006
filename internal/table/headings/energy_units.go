package headings

import "regexp"

// People mix the two alphabets within a unit.
const (
	kilo      = `(?:[кk][вb][тt]|[кk]w[\s.·*/-]?[hн])`
	mega      = `(?:(?:т[иы]с\pL*[\s.]*)` + kilo + `|[мm][вb][тt]|[мm]w[\s.·*/-]?[hн])`
	anyEnergy = `(?:` + mega + `|` + kilo + `)`
	money     = `(?:(?:^|\PL)(?:грн|грив\pL+|коп|копі\pL+|копе\pL+|євро|евро|дол|uah|eur|euro|usd|kop)|[₴€$])`
	price     = `(?:^|\PL)(?:цін[аиі]|цен[аы]|вартіст|вартост|стоимост|price|cost)`
)

var (
	kiloUnit = regexp.MustCompile(`(?i)` + kilo)
	megaUnit = regexp.MustCompile(`(?i)` + mega)
	anyUnit  = regexp.MustCompile(`(?i)` + anyEnergy)

	priceWord  = regexp.MustCompile(`(?i)` + price)
	energyWord = regexp.MustCompile(`(?i)обсяг|спожи|потреб|объ[её]м|кількіст|прогноз|volume|consum|forecast`)
	aboutMoney = regexp.MustCompile(`(?i)` + money + `(?:\PL|$)|` + price + `|тариф|tariff`)
	perUnit    = regexp.MustCompile(`(?i)(?:[/\\∕]|(?:^|\PL)(?:за|на|per))[\s_(]*(?:1\s*)?` + anyEnergy)
	afterMoney = regexp.MustCompile(`(?i)` + money + `[\s._·*-]*` + anyEnergy)
	limit      = regexp.MustCompile(`(?i)(?:потужн|мощност|capacity|ліміт|лимит|limit|договірн|договорн|замовлен)\pL*[^0-9]{0,40}[0-9][0-9\s.,]*` + anyEnergy)
	quantity   = regexp.MustCompile(`(?i)([0-9]+)\s*` + anyEnergy)
	year       = regexp.MustCompile(`^20[0-9]{2}$`)
)

// withoutPriceUnits drops the kWh or MWh that a price is per, as in «грн/МВт·год» or «Ціна, МВт·год».
func withoutPriceUnits(text string) string {
	switch {
	case !anyUnit.MatchString(text) || !IsAboutMoney(text):
		return text
	case priceWord.MatchString(text) && !energyWord.MatchString(text):
		return anyUnit.ReplaceAllString(text, " ")
	}
	return afterMoney.ReplaceAllString(perUnit.ReplaceAllString(text, " "), " ")
}

// IsAboutMoney reports whether a text names a price, a tariff or a currency.
func IsAboutMoney(text string) bool { return aboutMoney.MatchString(text) }

// IsPrice reports whether a text has a price's unit, and none of energy.
func IsPrice(text string) bool {
	return anyUnit.MatchString(text) && !anyUnit.MatchString(withoutPriceUnits(text))
}

// WithoutLimits drops a site's capacity or a contract's volume from a title, as in «дозволена потужність 2 МВт».
func WithoutLimits(title string) string { return limit.ReplaceAllString(title, " ") }

// WithoutQuantities drops from a title each figure with a unit of its own, as in «торік 120 МВт·год». A year is no such figure.
func WithoutQuantities(title string) string {
	return quantity.ReplaceAllStringFunc(title, func(found string) string {
		if year.MatchString(quantity.FindStringSubmatch(found)[1]) {
			return found
		}
		return " "
	})
}

// EnergyUnitsIn reports which units of energy a text names. A thousand kWh is MWh, and a price's unit is neither.
func EnergyUnitsIn(text string) (kWh, mWh bool) {
	text = withoutPriceUnits(text)
	return kiloUnit.MatchString(megaUnit.ReplaceAllString(text, " ")), megaUnit.MatchString(text)
}
