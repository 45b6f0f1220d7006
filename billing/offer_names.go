package billing

import (
	"go/token"
	"regexp"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
	"rakhunok/billing/yamlnode"
)

// The quantities that formulas can name, beside rates and the market's series.
const (
	nameActual         = "actual"
	nameForecast       = "forecast"
	nameHour           = "hour"
	nameWeekday        = "weekday"
	nameMonth          = "month"
	nameVolume         = "volume"
	nameHourly         = "hourly"
	nameSupplierVolume = "supplier_volume"

	nameDeclared      = "declared"
	nameEnergyCost    = "energy_cost"
	nameExport        = "export"
	nameExportVolume  = "export_volume"
	namePreviousPrice = "previous_price"
	nameDays          = "days"
	nameMonthDays     = "month_days"
	nameZoned         = "zoned"
)

var (
	ownName      = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	marketPrices = []string{string(DAM), string(IDM), string(Imbalance), string(SurplusPrice), string(ShortagePrice)}

	// outrankable are the built-in names that released offer files were free to use as their own.
	outrankable = formula.Scope{
		nameDeclared: {}, nameEnergyCost: {}, nameExport: {Hourly: true}, nameExportVolume: {}, namePreviousPrice: {Optional: true},
		nameDays: {}, nameMonthDays: {}, nameZoned: {Condition: true},
	}

	// contractColumns cannot name a parameter, since each parameter is a column of the same file.
	contractColumns = []string{
		"contract", "offer", "name", "edrpou", "address", "email", "phone", "start", "end", "from",
		"prolong", "vat_number", "penalty_limit_months", "penalty_suspended", "e_documents",
	}
)

// ownNames are those that an offer makes up.
type ownNames struct {
	all         []string
	rates       map[RateName]rateKind
	series      []SeriesName
	definitions []string
}

func (own ownNames) has(name string) bool { return slices.Contains(own.all, name) }

// namespace is what an offer's formulas may name, while the offer is being read.
type namespace struct {
	scope      formula.Scope
	own        ownNames
	buysExport bool
}

func newNamespace(top yamlnode.Fields) *namespace {
	scope := formula.Scope{nameVolume: {}, nameSupplierVolume: {}, nameMonth: {}, nameHourly: {Condition: true}}
	for _, name := range append([]string{nameActual, nameForecast, nameHour, nameWeekday}, marketPrices...) {
		scope[name] = formula.Symbol{Hourly: true}
	}
	for name := range rateKinds {
		if name != DAMAverage && name != NBURate && name != CPI && name != VAT {
			scope[string(name)] = formula.Symbol{Optional: true}
		}
	}
	for name, symbol := range outrankable {
		scope[name] = symbol
	}
	if define := top.Get("define"); define.Present() { // or the definitions above one would mean the built-in name
		for _, definition := range define.Pairs() {
			if _, yields := outrankable[definition.Key]; yields {
				delete(scope, definition.Key)
			}
		}
	}
	return &namespace{scope: scope, own: ownNames{rates: map[RateName]rateKind{}}, buysExport: top.Get("purchase").Present()}
}

func (names *namespace) claim(n yamlnode.Node, name string, symbol formula.Symbol) {
	_, taken := names.scope[name]
	if _, yields := outrankable[name]; yields {
		taken = names.own.has(name)
	}
	isFunction := name != formula.GivenName && slices.Contains(formula.Functions(), name)
	switch {
	case !ownName.MatchString(name):
		n.Failf("%q cannot be a name; use small Latin letters, digits and _", name)
	case taken || isFunction || token.IsKeyword(name) || slices.Contains(contractColumns, name):
		n.Failf("the name %q is taken; choose another", name)
	}
	names.scope[name], names.own.all = symbol, append(names.own.all, name)
}

func (names *namespace) readParameters(n yamlnode.Node) map[string]*decimal.Decimal {
	parameters := map[string]*decimal.Decimal{}
	for _, parameter := range n.Pairs() {
		names.claim(parameter, parameter.Key, formula.Symbol{Optional: true})
		parameters[parameter.Key] = nil
		if parameter.Present() {
			parameters[parameter.Key] = new(readDecimal(parameter, decimal.Zero))
		}
	}
	return parameters
}

func (names *namespace) readRates(n yamlnode.Node) {
	for _, rate := range n.Pairs() {
		if _, builtIn := rateKinds[RateName(rate.Key)]; builtIn {
			rate.Failf("%s is a built-in rate; leave it out here", rate.Key)
			continue
		}
		if !rate.Present() {
			rate.Failf("say whether %s is monthly, or a tariff that lasts until its next row", rate.Key)
		}
		names.claim(rate, rate.Key, formula.Symbol{Optional: true})
		monthly := yamlnode.OneOf(rate, "monthly", "tariff") == "monthly"
		names.own.rates[RateName(rate.Key)] = rateKind{monthly: monthly, least: -maxOwnRate, most: maxOwnRate}
	}
}

func (names *namespace) readSeries(n yamlnode.Node) {
	for _, item := range n.List() {
		name := SeriesName(item.Text())
		if name.IsVolume() {
			item.Failf("the name %q is taken; choose another", name)
		}
		names.claim(item, string(name), formula.Symbol{Hourly: true, Optional: true})
		names.own.series = append(names.own.series, name)
	}
}

// readDefinitions adds each to the scope in turn, so that a definition can use only those above it.
func (names *namespace) readDefinitions(n yamlnode.Node) {
	for _, definition := range n.Pairs() {
		var symbol formula.Symbol
		if f, err := formula.ParseDefinition(definition.Text(), names.scope); err == nil {
			symbol = f.Symbol()
		} else {
			failFormula(definition, err)
		}
		names.claim(definition, definition.Key, symbol)
		names.own.definitions = append(names.own.definitions, definition.Key)
	}
}
