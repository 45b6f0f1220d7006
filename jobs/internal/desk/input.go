package desk

import (
	"encoding"
	"errors"
	"regexp"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/legible"
	"rakhunok/jobs/internal/work"
)

// input is a form as it was sent. Reading a value that makes no sense records a fault beside its field.
type input struct {
	*visit
	about  subject
	values map[string]string
	fields []field           // as they were offered
	faults map[string]string // by field
}

var errFields = errors.New("some fields need correcting")

func (in *input) fault(name, message string) {
	if in.faults[name] == "" {
		in.faults[name] = in.retell(message)
	}
}

// err must be asked after the values are read, and before anything is done with them.
func (in *input) err() error {
	if len(in.faults) > 0 {
		return errFields
	}
	return nil
}

// checkFields does for a form what the parser of flags does for a command.
func (in *input) checkFields() error {
	for _, f := range in.fields {
		switch value := in.text(f.Name); {
		case value == "" && f.Required:
			in.fault(f.Name, "fill it in")
		case value != "" && f.Kind == choiceField && !f.offers(value):
			in.fault(f.Name, "choose one from the list")
		}
	}
	return in.err()
}

// namedBySubject are the only values that a link may give in a field's place. Any other would act without being seen.
var namedBySubject = []string{"contract", "month", "number", "eic"}

// text returns a field's value, or the subject's where the form has no such field.
func (in *input) text(name string) string {
	switch {
	case hasField(in.fields, name):
		return strings.TrimSpace(legible.Text(in.values[name]))
	case slices.Contains(namedBySubject, name):
		return in.about[name]
	}
	return ""
}

func (in *input) isTicked(name string) bool { return in.text(name) != "" }

func (in *input) reason() string { return in.text("reason") }

func (in *input) contract() billing.ContractID { return billing.ContractID(in.text("contract")) }

// readable is a pointer to a value that is read from text.
type readable[T any] interface {
	*T
	encoding.TextUnmarshaler
}

// readID reads the ID or number of what a page or a form is about.
func readID[ID any, P readable[ID]](text string) (id ID, err error) {
	if err := P(&id).UnmarshalText([]byte(text)); err != nil {
		return id, work.WrongCallf("%s", err)
	}
	return id, nil
}

// parsed returns the zero value for an empty field.
func parsed[T any, P readable[T]](in *input, name, text string) (value T) {
	if text == "" {
		return value
	}
	if err := P(&value).UnmarshalText([]byte(text)); err != nil {
		in.fault(name, err.Error())
	}
	return value
}

func (in *input) day(name string) billing.Date { return parsed[billing.Date](in, name, in.text(name)) }

func (in *input) askedMonth() billing.Month {
	return parsed[billing.Month](in, "month", in.text("month"))
}

func (in *input) number() billing.Number {
	return parsed[billing.Number](in, "number", in.text("number"))
}

func (in *input) sum(name string) billing.Money {
	return parsed[billing.Money](in, name, in.plainFigure(name))
}

func (in *input) eic() billing.EIC {
	eic, err := billing.ParseEIC(in.text("eic"))
	if err != nil {
		in.fault("eic", err.Error())
	}
	return eic
}

func (in *input) time(name string) time.Time {
	if in.text(name) == "" {
		return time.Time{}
	}
	t, err := time.ParseInLocation("2006-01-02T15:04", in.text(name), billing.Kyiv())
	if err != nil {
		in.fault(name, "give a date and a time")
	}
	return t
}

var (
	figureForm     = regexp.MustCompile(`^-?(\d+|\d{1,3}([ \x{a0}\x{202f}]\d{3})+)([.,]\d+)?$`)
	mayBeThousands = regexp.MustCompile(`^-?[1-9]\d{0,2},\d{3}$`)
)

// plainFigure takes a comma or a point as the decimal mark, and spaces between thousands.
func (in *input) plainFigure(name string) string {
	text := in.text(name)
	if text != "" && (!figureForm.MatchString(text) || !in.isUkrainian() && mayBeThousands.MatchString(text)) {
		in.fault(name, "write a number, like 1250.5 or 1 250,5")
		return ""
	}
	return withPoint(text)
}

func withPoint(figure string) string {
	return strings.ReplaceAll(strings.Join(strings.Fields(figure), ""), ",", ".")
}
