package ui

import (
	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

// ReasonField asks for the journal's reason.
func (v *Visit) ReasonField() Field {
	return TextField("reason", v.Say("Reason")).Needed().WithHint(v.Say("It goes into the journal, with your name."))
}

// NoteValue names the field of a remark that stays in the journal.
const NoteValue = "note"

// PrintedReason asks for a reason that the consumer reads, as where says, and for a note that it does not.
func (v *Visit) PrintedReason(where string) []Field {
	return []Field{
		TextField("reason", v.Say("Reason")).Needed().WithHint(where),
		TextField(NoteValue, v.Say("Note for colleagues")).WithHint(v.Say("It stays in the journal. The consumer never sees it.")),
	}
}

// DayField asks for a day, by default today.
func (v *Visit) DayField(label string) Field {
	return DateField("date", label).With(v.Env.Today().String()).Needed()
}

// ConfirmField lets unlikely figures pass.
func (v *Visit) ConfirmField() Field {
	return TickField("confirm", v.Say("The unusual figures are right")).WithHint(v.Say("Tick this only after a figure was refused as unlikely (--confirm).")).Rare()
}

// MonthField offers the months from the first one billed through some ahead, the newest first.
func (v *Visit) MonthField(ahead billing.Month) Field {
	current := v.Env.Today().Month()
	first := current - 1
	if billed := v.Env.Settings.FirstMonth; billed != 0 {
		first = min(first, billed)
	}
	f := ChoiceField("month", v.Say("Month")).Needed().With((current - 1).String())
	for month := current + ahead; month >= first; month-- {
		f.Options = append(f.Options, Option{Value: month.String(), Text: uk.Capital(v.Month(month))})
	}
	return f
}

// AnyMonthField is MonthField with none chosen, which stands for all.
func (v *Visit) AnyMonthField(ahead billing.Month) Field {
	return ChoiceField("month", v.Say("Month"), OrElse(v.Say("All months"), v.MonthField(ahead).Options...)...)
}

// PlannedMonthField offers the months that planned invoices are for: the next one and this one.
func (v *Visit) PlannedMonthField() Field {
	f := v.MonthField(1)
	f.Options = f.Options[:2]
	return f
}

// ContractField asks for a contract's number.
func (v *Visit) ContractField(hint string) Field {
	return TextField("contract", v.Say("Contract")).WithHint(hint)
}

// ContractFilter narrows a list to one contract.
func (v *Visit) ContractFilter(id billing.ContractID) Field {
	return v.ContractField("").With(string(id))
}

// EnergyField asks for kilowatt-hours.
func (v *Visit) EnergyField() Field {
	return NumberField("kwh", v.Say("Energy, kWh")).Needed()
}
