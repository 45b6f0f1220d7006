package contracts

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/desk/files"
	"rakhunok/jobs/internal/desk/ui"
)

func meterForms() ui.Forms {
	const help = "It replaces the point's earlier total for the same days. The parts of a month are added up."
	return ui.Forms{
		ui.TotalForm:    files.RowForm(ui.Form{Title: "Enter a monthly total", Help: help, Open: aboutMeter(totalFields)}, "meters", rowOfEachZone),
		ui.ReadingsForm: files.RowForm(ui.Form{Title: "Enter the readings", Help: help, Open: aboutMeter(readingFields)}, "meters", rowOfEachZone),
	}
}

// aboutMeter opens a form for a point's month. It asks for the figures of each zone that the contract's offer has.
func aboutMeter(fields func(*ui.Visit, ui.Subject) (figures, others []ui.Field)) ui.Opener {
	return func(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
		c, contractErr := Find(v, about)
		point, pointErr := PointField(v, about)
		if err := cmp.Or(contractErr, pointErr); err != nil {
			return ui.Opened{}, err
		}
		month := v.MonthField(0).WithAsked(about)
		figures, others := fields(v, about)
		from := ui.DateField("from", v.Say("From the day")).WithHint(v.Say("Only for a total that covers a part of the month.")).Rare().WithAsked(about)
		return ui.Opened{Lines: []string{Title(v, c)}, Fields: slices.Concat([]ui.Field{point, month}, forEachZone(v, zonesOf(v, c, month.Value), figures), others, []ui.Field{from})}, nil
	}
}

func zonesOf(v *ui.Visit, c billing.Contract, shownMonth string) []billing.Zone {
	var month billing.Month
	offers, _ := v.Env.LoadOffers() // the first page tells of broken ones
	_ = month.UnmarshalText([]byte(shownMonth))
	name := c.TermsIn(month).Offer
	if offers[name] == nil {
		return nil
	}
	return billing.Offers{name: offers[name]}.Zones()
}

func forEachZone(v *ui.Visit, zones []billing.Zone, figures []ui.Field) (fields []ui.Field) {
	if len(zones) == 0 {
		return figures
	}
	for _, zone := range zones {
		name := string(zone)
		if v.IsUkrainian() {
			name = uk.Zone(zone)
		}
		for _, f := range figures {
			f.Name, f.Label = files.FieldOfRow(f.Name, string(zone)), f.Label+": "+name
			fields = append(fields, f)
		}
	}
	return fields
}

func rowOfEachZone(in *ui.Input) (files.Row, error) {
	return files.RowOf(in, files.IsFilled).SplitBy("zone"), nil
}

func totalFields(v *ui.Visit, about ui.Subject) (figures, others []ui.Field) {
	energy := v.EnergyField()
	if part, unread := billing.ParsePeriod(about["from"] + ".." + about["through"]); unread == nil && part.To != 0 {
		energy.Label = v.Say("Energy of %s only, kWh", v.Days(part))
	}
	return []ui.Field{energy}, nil
}

func readingFields(v *ui.Visit, _ ui.Subject) (figures, others []ui.Field) {
	figures = []ui.Field{ui.NumberField("previous", v.Say("Previous reading")).Needed(), ui.NumberField("current", v.Say("Current reading")).Needed()}
	return figures, []ui.Field{
		ui.NumberField("multiplier", v.Say("Multiplier")).WithHint(v.Say("Leave it empty for the point's.")),
		ui.TextField("meter", v.Say("Number of the meter")).WithHint(v.Say("For a replaced meter, send the form for each of the two, with its first day in the month.")).Rare(),
		ui.NumberField("digits", v.Say("Digits of the meter")).WithHint(v.Say("Only for one that has rolled over.")).Rare(), v.ConfirmField(),
	}
}
