package contracts

import (
	"slices"

	"rakhunok/internal/table/headings"
	"rakhunok/jobs/internal/desk/files"
	"rakhunok/jobs/internal/desk/ui"
)

func figureForms() ui.Forms {
	return ui.Forms{
		ui.RateForm:     files.RowForm(ui.Form{Title: "Enter a tariff", Help: "A new value replaces the old one on its own days only.", Open: openRate}, "rates", files.FilledRow()),
		ui.ForecastForm: files.RowForm(ui.Form{Title: "Enter a forecast", Help: "One figure for the month, spread evenly over its hours.", Open: openForecast}, "forecasts", files.FilledRow("contract")),
	}
}

func openRate(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	offers, err := v.Env.LoadOffers()
	names := headings.Names(headings.RateNames)
	for _, own := range offers.RateRules().Own() {
		if !slices.Contains(names, string(own)) {
			names = append(names, string(own))
		}
	}
	forDistribution := v.Say("For a distribution tariff, or an offer's own that differs by them. The same as its points have.")
	return ui.Opened{Fields: []ui.Field{
		ui.ChoiceField("name", v.Say("Tariff or figure"), ui.OrElse("", ui.OptionsOf(v, names...)...)...).Needed().WithAsked(about),
		ui.NumberField("value", v.Say("Value")).Needed().WithHint(v.Say("Tariffs and prices are in UAH/MWh without VAT. Rates and indices are in per cent.")),
		ui.DateField("from", v.Say("First day")).Needed().WithAsked(about),
		ui.DateField("to", v.Say("Last day")).WithHint(v.Say("Without it a tariff holds until its next value, and a monthly figure for its month.")).WithAsked(about),
		ui.TextField("dso", v.Say("Distribution operator")).WithHint(forDistribution).WithAsked(about),
		ui.TextField("voltage_class", v.Say("Voltage class")).WithHint(forDistribution).WithAsked(about),
		v.ContractField(v.Say("Leave it empty for all contracts.")).Rare().WithAsked(about),
		v.ConfirmField(),
	}}, err
}

func openForecast(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	const monthsAhead = 3
	c, err := Find(v, about)
	month := v.MonthField(monthsAhead).With((v.Env.Today().Month() + 1).String()).WithAsked(about)
	return ui.Opened{Lines: []string{Title(v, c)}, Fields: append([]ui.Field{month, v.EnergyField()}, files.ArrivalFields(v, about)...)}, err
}
