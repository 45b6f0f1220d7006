package desk

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

// fieldKind is a type of HTML's input, or a select.
type fieldKind string

const (
	textField     fieldKind = "text"
	passwordField fieldKind = "password"
	numberField   fieldKind = "number"
	dateField     fieldKind = "date"
	momentField   fieldKind = "datetime-local"
	fileField     fieldKind = "file"
	tickField     fieldKind = "checkbox"
	choiceField   fieldKind = "select"
	offerField    fieldKind = "radio" // its options are only suggestions
)

type field struct {
	Name, Label, Hint string
	Kind              fieldKind
	Value             string
	Options           []option
	Required          bool
	Fills             string // what a browser may fill it with
	Fault             string
	isRare            bool
}

type option struct{ Value, Text, Note string }

func newField(kind fieldKind, name, label string) field {
	return field{Kind: kind, Name: name, Label: label}
}

func choice(name, label string, options ...option) field {
	return field{Kind: choiceField, Name: name, Label: label, Options: options}
}

func (f field) needed() field {
	f.Required = true
	return f
}

// rare folds the field away until it is asked for.
func (f field) rare() field {
	f.isRare = true
	return f
}

func (f field) with(value string) field {
	f.Value = value
	return f
}

func (f field) hint(text string) field {
	f.Hint = text
	return f
}

func (f field) offers(value string) bool {
	return slices.ContainsFunc(f.Options, func(o option) bool { return o.Value == value })
}

// optionsOf offers kinds or states by their names.
func optionsOf[Name ~string](v *visit, names ...Name) (options []option) {
	for _, name := range names {
		options = append(options, option{Value: string(name), Text: term(v.wording, name)})
	}
	return options
}

// orElse puts an empty choice before the others.
func orElse(text string, options ...option) []option {
	return append([]option{{Text: text}}, options...)
}

func (v *visit) reasonField() field {
	return newField(textField, "reason", v.say("Reason")).needed().hint(v.say("It goes into the journal, with your name."))
}

func (v *visit) dayField(label string) field {
	return newField(dateField, "date", label).with(v.Env.Today().String()).needed()
}

func (v *visit) confirmField() field {
	return newField(tickField, "confirm", v.say("The unusual figures are right")).hint(v.say("Tick this only after a figure was refused as unlikely (--confirm).")).rare()
}

// monthField offers the months from the first one billed through some ahead, the newest first.
func (v *visit) monthField(ahead billing.Month) field {
	current := v.Env.Today().Month()
	first := current - 1
	if billed := v.Env.Settings.FirstMonth; billed != 0 {
		first = min(first, billed)
	}
	f := choice("month", v.say("Month")).needed().with((current - 1).String())
	for month := current + ahead; month >= first; month-- {
		f.Options = append(f.Options, option{Value: month.String(), Text: uk.Capital(v.month(month))})
	}
	return f
}

// anyMonthField is monthField with none chosen, which stands for all.
func (v *visit) anyMonthField(ahead billing.Month) field {
	return choice("month", v.say("Month"), orElse(v.say("All months"), v.monthField(ahead).Options...)...)
}

// plannedMonthField offers the months that planned invoices are for: the next one and this one.
func (v *visit) plannedMonthField() field {
	f := v.monthField(1)
	f.Options = f.Options[:2]
	return f
}

// withAsked takes the field's value from the subject, if that has one.
func (f field) withAsked(about subject) field { return f.with(cmp.Or(about[f.Name], f.Value)) }

func (v *visit) contractField(hint string) field {
	return newField(textField, "contract", v.say("Contract")).hint(hint)
}

func hasField(fields []field, name string) bool {
	return slices.ContainsFunc(fields, func(f field) bool { return f.Name == name })
}

// shownValue writes a field's value as people read it.
func (v *visit) shownValue(f field, value string) string {
	var day billing.Date
	if i := slices.IndexFunc(f.Options, func(o option) bool { return o.Value == value }); i >= 0 {
		return f.Options[i].Text
	}
	if f.Kind == dateField && day.UnmarshalText([]byte(value)) == nil {
		return v.date(day)
	}
	if f.Kind == numberField {
		return v.figure(withPoint(value))
	}
	return value
}
