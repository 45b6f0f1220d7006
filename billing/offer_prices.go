package billing

import (
	"errors"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
	"rakhunok/billing/yamlnode"
)

// moment is when a formula is worked out.
type moment bool

const (
	inAdvance     moment = true
	afterTheMonth moment = false
)

// unknownInAdvance cannot be in a planned invoice.
var unknownInAdvance = append([]string{nameActual, nameHourly, nameZoned, nameSupplierVolume, nameExport, nameExportVolume}, marketPrices...)

// charge is a line that is a sum of money.
type charge struct {
	component
	perLine bool
	fine    bool
}

type charges []charge

func (all charges) formulas() components {
	formulas := make(components, len(all))
	for i, c := range all {
		formulas[i] = c.component
	}
	return formulas
}

func (names *namespace) readPrice(n yamlnode.Node, when moment) components {
	items := n.List()
	if n.Present() && len(items) == 0 {
		n.Failf("a price needs at least one component, with a label and a formula")
	}
	var price components
	for _, item := range items {
		fields := item.Fields("label", "formula")
		label, source := fields.Need("label").Text(), fields.Need("formula")
		f := names.readFormula(source, when)
		if f == nil {
			continue
		}
		if names.usesBuiltIn(f, nameEnergyCost) {
			source.Failf("%s follows from the price, so only a charge can use it", nameEnergyCost)
		}
		price = append(price, component{label: label, formula: f})
	}
	return price
}

func (names *namespace) readCharges(n yamlnode.Node, when moment) charges {
	var all charges
	for _, item := range n.List() {
		fields := item.Fields("label", "amount", "per", "fine")
		c := charge{perLine: yamlnode.OneOf(fields.Get("per"), "contract", "line") == "line", fine: fields.Get("fine").Bool(false)}
		c.label, c.formula = fields.Need("label").Text(), names.readFormula(fields.Need("amount"), when)
		if label := fields.Get("label"); label.Present() && c.label == "" {
			label.Failf("a charge needs a label, which its line prints")
		}
		if c.fine && when == inAdvance {
			item.Failf("a fine is not prepaid; move it to final")
		}
		if c.formula != nil {
			all = append(all, c)
		}
	}
	return all
}

// readFormula returns nil for one that is absent or does not parse.
func (names *namespace) readFormula(source yamlnode.Node, when moment) *formula.Formula {
	if !source.Present() {
		return nil
	}
	f, err := formula.Parse(source.Text(), names.scope)
	if err != nil {
		failFormula(source, err)
		return nil
	}
	uses := func(name string) bool { return names.usesBuiltIn(f, name) }
	if i := slices.IndexFunc(unknownInAdvance, uses); i >= 0 && when == inAdvance {
		source.Failf("%q is not known before the month; a planned price can use forecast, volume, rates, previous_price and dam_average", unknownInAdvance[i])
	} else if !names.buysExport && (uses(nameExport) || uses(nameExportVolume)) {
		source.Failf("energy fed in is read only under an offer with a purchase section; add one")
	}
	return f
}

func (names *namespace) usesBuiltIn(f *formula.Formula, name string) bool {
	return !names.own.has(name) && f.Uses(name)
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
