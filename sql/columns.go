package sql

import (
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/legible"
)

// asJSON marks a value, or a pointer to one, that its column holds as JSON.
type asJSON struct{ value any }

// jsonIf leaves a column empty where most rows have nothing for it, which spares readers the parsing.
func jsonIf[T any](present bool, value T) any {
	if !present {
		return ""
	}
	return asJSON{value}
}

// columnValues turns billing values into what their columns hold.
func columnValues(args row) (row, error) {
	values := make(row, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case billing.Money:
			values[i] = arg.Kopecks()
		case billing.Energy:
			values[i] = int64(arg)
		case billing.PaymentID:
			values[i] = int64(arg)
		case billing.EntryID:
			values[i] = int64(arg)
		case billing.AgreementID:
			values[i] = int64(arg)
		case billing.TimeOfDay:
			values[i] = int64(arg)
		case billing.Hours:
			values[i] = packHours(arg)
		case time.Time:
			values[i] = ""
			if !arg.IsZero() {
				values[i] = arg.UTC().Format(time.RFC3339)
			}
		case asJSON:
			text, err := json.Marshal(arg.value)
			if err != nil {
				return nil, err
			}
			values[i] = string(text)
		case encoding.TextMarshaler:
			text, err := arg.MarshalText()
			if err != nil {
				return nil, err
			}
			values[i] = legible.Text(string(text))
		default:
			values[i] = withLegibleText(arg)
		}
	}
	return values, nil
}

// withLegibleText makes a clean string of one of any type, and so of each in a list. Both databases then hold the same, and neither refuses it.
func withLegibleText(arg any) any {
	value := reflect.ValueOf(arg)
	if value.Kind() == reflect.String {
		return legible.Text(value.String())
	}
	if value.Kind() != reflect.Slice || value.Type().Elem().Kind() != reflect.String {
		return arg
	}
	texts := make([]string, value.Len())
	for i := range texts {
		texts[i] = legible.Text(value.Index(i).String())
	}
	return texts
}

func hasBytes(fields row) bool {
	return slices.ContainsFunc(fields, func(field any) bool {
		_, isHours := field.(*billing.Hours)
		_, isBytes := field.(*[]byte)
		return isHours || isBytes
	})
}

type scanFunc func(source any) error

func (f scanFunc) Scan(source any) error { return f(source) }

// columnTargets is the reverse of columnValues. NULL leaves a zero value.
func columnTargets(fields row) row {
	targets := make(row, len(fields))
	for i, field := range fields {
		switch field := field.(type) {
		case *billing.Money:
			targets[i] = scanInteger(func(n int64) { *field = billing.Kopecks(n) })
		case *billing.Energy:
			targets[i] = scanInteger(func(n int64) { *field = billing.Energy(n) })
		case *billing.PaymentID:
			targets[i] = scanInteger(func(n int64) { *field = billing.PaymentID(n) })
		case *billing.EntryID:
			targets[i] = scanInteger(func(n int64) { *field = billing.EntryID(n) })
		case *billing.AgreementID:
			targets[i] = scanInteger(func(n int64) { *field = billing.AgreementID(n) })
		case *billing.TimeOfDay:
			targets[i] = scanInteger(func(n int64) { *field = billing.TimeOfDay(n) })
		case *billing.Hours:
			targets[i] = scanBytes(func(packed []byte) (err error) {
				*field, err = unpackHours(packed)
				return err
			})
		case asJSON:
			targets[i] = scanBytes(func(text []byte) error { return json.Unmarshal(text, field.value) })
		case encoding.TextUnmarshaler:
			targets[i] = scanBytes(field.UnmarshalText)
		default:
			targets[i] = field
		}
	}
	return targets
}

func scanInteger(set func(int64)) scanFunc {
	return func(source any) error {
		n, ok := source.(int64)
		if !ok && source != nil {
			return fmt.Errorf("a whole number is stored as %T", source)
		}
		set(n)
		return nil
	}
}

func scanBytes(parse func([]byte) error) scanFunc {
	return func(source any) error {
		raw, isBytes := source.([]byte)
		text, isText := source.(string)
		switch {
		case text != "":
			return parse([]byte(text))
		case len(raw) > 0:
			return parse(raw)
		case isBytes || isText || source == nil:
			return nil
		}
		return fmt.Errorf("text is stored as %T", source)
	}
}
