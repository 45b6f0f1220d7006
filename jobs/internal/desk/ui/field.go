package ui

import (
	"slices"

	"rakhunok/billing"
)

// FieldKind is a type of HTML's input, or a select.
type FieldKind string

// The kinds of field.
const (
	TextKind     FieldKind = "text"
	PasswordKind FieldKind = "password"
	NumberKind   FieldKind = "number"
	DateKind     FieldKind = "date"
	MomentKind   FieldKind = "datetime-local"
	FileKind     FieldKind = "file"
	TickKind     FieldKind = "checkbox"
	ChoiceKind   FieldKind = "select"
	OfferKind    FieldKind = "radio" // its options are only suggestions
)

// Field is one value that a form asks for.
type Field struct {
	Name, Label, Hint string
	Kind              FieldKind
	Value             string
	Options           []Option
	Required          bool
	Fills             string // what a browser may fill it with
	Fault             string
	isRare            bool
}

// Option is one value that a field offers.
type Option struct{ Value, Text, Note string }

// TextField asks for a line of text.
func TextField(name, label string) Field { return Field{Kind: TextKind, Name: name, Label: label} }

// NumberField asks for a figure, with a comma or a point.
func NumberField(name, label string) Field { return Field{Kind: NumberKind, Name: name, Label: label} }

// DateField asks for a day.
func DateField(name, label string) Field { return Field{Kind: DateKind, Name: name, Label: label} }

// MomentField asks for a day and a time in Kyiv.
func MomentField(name, label string) Field { return Field{Kind: MomentKind, Name: name, Label: label} }

// FileField asks for a file. A form has at most one.
func FileField(name, label string) Field { return Field{Kind: FileKind, Name: name, Label: label} }

// TickField asks for a yes or a no.
func TickField(name, label string) Field { return Field{Kind: TickKind, Name: name, Label: label} }

// OfferField shows its options as suggestions, none of which need be chosen.
func OfferField(name, label string) Field { return Field{Kind: OfferKind, Name: name, Label: label} }

// ChoiceField asks for one of its options, and refuses anything else.
func ChoiceField(name, label string, options ...Option) Field {
	return Field{Kind: ChoiceKind, Name: name, Label: label, Options: options}
}

// Needed refuses a form in which the field is empty.
func (f Field) Needed() Field {
	f.Required = true
	return f
}

// Rare folds the field away while it is empty.
func (f Field) Rare() Field {
	f.isRare = true
	return f
}

// With fills the field in.
func (f Field) With(value string) Field {
	f.Value = value
	return f
}

// WithHint puts a text under the field.
func (f Field) WithHint(text string) Field {
	f.Hint = text
	return f
}

// Offers reports whether a value is among the options.
func (f Field) Offers(value string) bool {
	return slices.ContainsFunc(f.Options, func(o Option) bool { return o.Value == value })
}

// OptionsOf offers kinds or states by their names.
func OptionsOf[Name ~string](v *Visit, names ...Name) (options []Option) {
	for _, name := range names {
		options = append(options, Option{Value: string(name), Text: v.Term(string(name))})
	}
	return options
}

// OrElse puts an empty choice before the others.
func OrElse(text string, options ...Option) []Option {
	return append([]Option{{Text: text}}, options...)
}

// WithAsked takes the field's value from the subject, if that has one.
func (f Field) WithAsked(about Subject) Field {
	if about[f.Name] == "" {
		return f
	}
	return f.With(about[f.Name])
}

// HasField reports whether one of the fields has a name.
func HasField(fields []Field, name string) bool {
	return slices.ContainsFunc(fields, func(f Field) bool { return f.Name == name })
}

// ShownValue writes a field's value as people read it.
func (w Wording) ShownValue(f Field, value string) string {
	var day billing.Date
	if i := slices.IndexFunc(f.Options, func(o Option) bool { return o.Value == value }); i >= 0 {
		return f.Options[i].Text
	}
	if f.Kind == DateKind && day.UnmarshalText([]byte(value)) == nil {
		return w.Date(day)
	}
	if f.Kind == NumberKind {
		return w.Figure(WithPoint(value))
	}
	return value
}
