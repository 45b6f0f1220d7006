package billing

import (
	"errors"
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
)

var (
	ownName      = regexp.MustCompile(`^[a-z][a-z0-9_]*$`)
	marketPrices = []string{string(DAM), string(IDM), string(Imbalance), string(SurplusPrice), string(ShortagePrice)}

	// unknownInAdvance cannot be in a planned price.
	unknownInAdvance = append([]string{nameActual, nameHourly, nameSupplierVolume}, marketPrices...)

	// contractColumns cannot name a parameter, since each parameter is a column of the same file.
	contractColumns = []string{
		"contract", "offer", "name", "edrpou", "address", "email", "phone", "start", "end", "from",
		"prolong", "vat_number", "penalty_limit_months", "penalty_suspended", "e_documents",
	}
)

func builtInScope() formula.Scope {
	scope := formula.Scope{nameVolume: {}, nameSupplierVolume: {}, nameMonth: {}, nameHourly: {Condition: true}}
	for _, name := range append([]string{nameActual, nameForecast, nameHour, nameWeekday}, marketPrices...) {
		scope[name] = formula.Symbol{Hourly: true}
	}
	for name := range rateKinds {
		if name != DAMAverage && name != NBURate && name != CPI {
			scope[string(name)] = formula.Symbol{Optional: true}
		}
	}
	return scope
}

func claimName(n yamlnode.Node, scope formula.Scope) {
	_, taken := scope[n.Key]
	switch {
	case !ownName.MatchString(n.Key):
		n.Failf("%q cannot be a name; use small Latin letters, digits and _", n.Key)
	case taken || token.IsKeyword(n.Key) || slices.Contains(formula.Functions(), n.Key) || slices.Contains(contractColumns, n.Key):
		n.Failf("the name %q is taken; choose another", n.Key)
	}
}

func readParameters(n yamlnode.Node, scope formula.Scope) map[string]*decimal.Decimal {
	parameters := map[string]*decimal.Decimal{}
	for _, parameter := range n.Pairs() {
		claimName(parameter, scope)
		scope[parameter.Key] = formula.Symbol{Optional: true}
		parameters[parameter.Key] = nil
		if parameter.Present() {
			parameters[parameter.Key] = new(readDecimal(parameter, decimal.Zero))
		}
	}
	return parameters
}

func readUnits(n yamlnode.Node, parameters []string) map[string]string {
	units := map[string]string{}
	for _, unit := range n.Pairs() {
		if !slices.Contains(parameters, unit.Key) {
			unit.Failf("%s is none of the offer's parameters; %s", unit.Key, DidYouMean(unit.Key, parameters))
		}
		units[unit.Key] = unit.Text()
	}
	return units
}

// readDefinitions adds each to scope in turn, so that a definition can use only those above it.
func readDefinitions(n yamlnode.Node, scope formula.Scope) {
	for _, definition := range n.Pairs() {
		claimName(definition, scope)
		f, err := formula.ParseDefinition(definition.Text(), scope)
		if err != nil {
			failFormula(definition, err)
			scope[definition.Key] = formula.Symbol{}
			continue
		}
		scope[definition.Key] = f.Symbol()
	}
}

func readPrice(n yamlnode.Node, scope formula.Scope, forbidden []string) components {
	items := n.List()
	if n.Present() && len(items) == 0 {
		n.Failf("a price needs at least one component, with a label and a formula")
	}
	var price components
	for _, item := range items {
		fields := item.Fields("label", "formula")
		label, source := fields.Need("label").Text(), fields.Need("formula")
		if !source.Present() {
			continue
		}
		f, err := formula.Parse(source.Text(), scope)
		if err != nil {
			failFormula(source, err)
			continue
		}
		if i := slices.IndexFunc(forbidden, f.Uses); i >= 0 {
			source.Failf("%q is not known before the month; a planned price can use forecast, volume, rates and dam_average", forbidden[i])
		}
		price = append(price, component{label: label, formula: f})
	}
	return price
}

func failFormula(n yamlnode.Node, err error) {
	if fault, ok := errors.AsType[*formula.Error](err); ok {
		n = n.At(fault.Part)
	}
	n.Failf("%s", err)
}

func readDecimal(n yamlnode.Node, absent decimal.Decimal) decimal.Decimal {
	if !n.Present() {
		return absent
	}
	value, ok := parseDecimal(n.Text())
	if !ok {
		n.Failf("%s is %q; write a plain number with a decimal point, like 1.05", n.Key, n.Text())
	}
	return value
}

func readAmount(n yamlnode.Node, absent int64) decimal.Decimal {
	value := readDecimal(n, decimal.NewFromInt(absent))
	if value.IsNegative() || value.GreaterThan(decimal.NewFromInt(maxRate)) {
		n.Failf("%s must be from 0 to %d", n.Key, maxRate)
	}
	return value
}
