package ui

import (
	"encoding"
	"regexp"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/legible"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
)

// Input is a form as it was sent. Reading a value that makes no sense records a fault beside its field.
type Input struct {
	*Visit
	About  Subject
	values map[string]string
	Lines  []string          // as in Opened
	Fields []Field           // as they were offered
	faults map[string]string // by field
}

var errFields = message.Errorf("some fields need correcting")

// Fault records what is wrong with a field, unless something is already.
func (in *Input) Fault(name string, fault message.Text) {
	if in.faults[name] == "" {
		in.faults[name] = in.Tell(fault)
	}
}

// Err must be asked after the values are read, and before anything is done with them.
func (in *Input) Err() error {
	if len(in.faults) > 0 {
		return errFields
	}
	return nil
}

// checkFields does for a form what the parser of flags does for a command.
func (in *Input) checkFields() error {
	for _, f := range in.Fields {
		switch value := in.Text(f.Name); {
		case value == "" && f.Required:
			in.Fault(f.Name, message.New("fill it in"))
		case value != "" && f.Kind == ChoiceKind && !f.Offers(value):
			in.Fault(f.Name, message.New("choose one from the list"))
		}
	}
	return in.Err()
}

// namedBySubject are the only values that a link may give in a field's place. Any other would act without being seen.
var namedBySubject = []string{"contract", "month", "number", "eic"}

// Text returns a field's value, or the subject's where the form has no such field.
func (in *Input) Text(name string) string {
	switch {
	case HasField(in.Fields, name):
		return strings.TrimSpace(legible.Text(in.values[name]))
	case slices.Contains(namedBySubject, name):
		return in.About[name]
	}
	return ""
}

// IsTicked reads a tick.
func (in *Input) IsTicked(name string) bool { return in.Text(name) != "" }

// Reason reads a ReasonField.
func (in *Input) Reason() string { return in.Text("reason") }

// Contract reads the contract's number, as it was typed.
func (in *Input) Contract() billing.ContractID { return billing.ContractID(in.Text("contract")) }

// Readable is a pointer to a value that is read from text.
type Readable[T any] interface {
	*T
	encoding.TextUnmarshaler
}

// ReadID reads the ID or number of what a page or a form is about.
func ReadID[ID any, P Readable[ID]](text string) (id ID, err error) {
	if err := P(&id).UnmarshalText([]byte(text)); err != nil {
		return id, work.WrongCallf("%s", err)
	}
	return id, nil
}

// Parsed returns the zero value for an empty field.
func Parsed[T any, P Readable[T]](in *Input, name, text string) (value T) {
	if text == "" {
		return value
	}
	if err := P(&value).UnmarshalText([]byte(text)); err != nil {
		in.Fault(name, message.Of(err))
	}
	return value
}

// Day reads a date.
func (in *Input) Day(name string) billing.Date { return Parsed[billing.Date](in, name, in.Text(name)) }

// AskedMonth reads the month.
func (in *Input) AskedMonth() billing.Month {
	return Parsed[billing.Month](in, "month", in.Text("month"))
}

// Number reads the document's number.
func (in *Input) Number() billing.Number {
	return Parsed[billing.Number](in, "number", in.Text("number"))
}

// Sum reads hryvnias.
func (in *Input) Sum(name string) billing.Money {
	return Parsed[billing.Money](in, name, in.PlainFigure(name))
}

// Volume reads kilowatt-hours.
func (in *Input) Volume() billing.Energy {
	return Parsed[billing.Energy](in, "kwh", in.PlainFigure("kwh"))
}

// EIC reads the point's code.
func (in *Input) EIC() billing.EIC {
	eic, err := billing.ParseEIC(in.Text("eic"))
	if err != nil {
		in.Fault("eic", message.Of(err))
	}
	return eic
}

// Time reads a moment on Kyiv's clock.
func (in *Input) Time(name string) time.Time {
	if in.Text(name) == "" {
		return time.Time{}
	}
	t, err := time.ParseInLocation("2006-01-02T15:04", in.Text(name), billing.Kyiv())
	if err != nil {
		in.Fault(name, message.New("give a date and a time"))
	}
	return t
}

var (
	figureForm     = regexp.MustCompile(`^-?(\d+|\d{1,3}([ \x{a0}\x{202f}]\d{3})+)([.,]\d+)?$`)
	mayBeThousands = regexp.MustCompile(`^-?[1-9]\d{0,2}[.,]\d{3}$`)
)

// PlainFigure takes a comma or a point as the decimal mark, and spaces between thousands.
func (in *Input) PlainFigure(name string) string {
	text := in.Text(name)
	hasOwnMark := strings.Contains(text, ",") == in.IsUkrainian()
	isAsOffered := slices.ContainsFunc(in.Fields, func(f Field) bool { return f.Name == name && f.Value == text })
	if mayBeThousands.MatchString(text) && !hasOwnMark && !isAsOffered {
		in.Fault(name, message.New("it can be read two ways; write thousands with a space, and a fraction with the other mark"))
		return ""
	}
	if text != "" && !figureForm.MatchString(text) {
		in.Fault(name, message.New("write a number, like 1250.5 or 1 250,5"))
		return ""
	}
	return WithPoint(text)
}

// WithPoint rewrites a typed figure with a decimal point and no spaces.
func WithPoint(figure string) string {
	return strings.ReplaceAll(strings.Join(strings.Fields(figure), ""), ",", ".")
}
