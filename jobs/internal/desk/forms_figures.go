package desk

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/headings"
)

func figureForms() map[formName]form {
	return map[formName]form{
		"rate":     rowForm(form{title: "Enter a tariff", help: "A new value replaces the old one on its own days only.", open: openRate}, "rates", filledRow()),
		"total":    rowForm(form{title: "Enter a monthly total", help: "It replaces the point's earlier total for that month.", open: openTotal}, "meters", filledRow()),
		"forecast": rowForm(form{title: "Enter a forecast", help: "One figure for the month, spread evenly over its hours.", open: openForecast}, "forecasts", filledRow("contract")),
	}
}

func openRate(v *visit, about subject) (opened, error) {
	offers, err := v.Env.LoadOffers()
	names := headings.Names(headings.RateNames)
	for _, own := range offers.RateRules().Own() {
		if !slices.Contains(names, string(own)) {
			names = append(names, string(own))
		}
	}
	forDistribution := v.say("For a distribution tariff, or an offer's own that differs by them. The same as its points have.")
	return opened{fields: []field{
		choice("name", v.say("Tariff or figure"), orElse("", optionsOf(v, names...)...)...).needed(),
		newField(numberField, "value", v.say("Value")).needed().hint(v.say("Tariffs and prices are in UAH/MWh without VAT. Rates and indices are in per cent.")),
		newField(dateField, "from", v.say("First day")).needed().withAsked(about),
		newField(dateField, "to", v.say("Last day")).hint(v.say("Without it a tariff holds until its next value, and a monthly figure for its month.")),
		newField(textField, "dso", v.say("Distribution operator")).hint(forDistribution),
		newField(textField, "voltage_class", v.say("Voltage class")).hint(forDistribution),
		v.contractField(v.say("Leave it empty for all contracts.")).rare(),
		v.confirmField(),
	}}, err
}

func (v *visit) energyField() field {
	return newField(numberField, "kwh", v.say("Energy, kWh")).needed()
}

func openTotal(v *visit, about subject) (opened, error) {
	c, contractErr := v.findContract(about)
	points, err := v.pointOptions(billing.ContractID(about["contract"]))
	return opened{lines: []string{v.nameOf(c)}, fields: []field{
		choice("eic", v.say("Point"), points...).needed().withAsked(about), v.monthField(0).withAsked(about), v.energyField(),
		newField(dateField, "from", v.say("From the day")).hint(v.say("Only for a total that covers a part of the month.")).rare(),
	}}, cmp.Or(contractErr, err)
}

func openForecast(v *visit, about subject) (opened, error) {
	const monthsAhead = 3
	c, err := v.findContract(about)
	month := v.monthField(monthsAhead).with((v.Env.Today().Month() + 1).String()).withAsked(about)
	return opened{lines: []string{v.nameOf(c)}, fields: append([]field{month, v.energyField()}, v.arrivalFields()...)}, err
}
