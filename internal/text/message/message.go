// Package message keeps what the product says as data: a format and its typed values.
// The English is at hand, and package catalogue finds the Ukrainian by the format.
package message

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"reflect"
	"slices"
	"strings"
)

// Text is a message, or one of its values. It is stored as JSON, so a field's tag never changes.
type Text struct {
	English string `json:"text"`
	Kind    Kind   `json:"kind,omitempty"`
	Format  string `json:"format,omitempty"` // of a sentence; a list has its separator here, and a located text its column
	Values  []Text `json:"values,omitempty"`
}

// Kind says how a Text is put into another language.
type Kind string

// The kinds.
const (
	AsItIs     Kind = ""         // users' text, or another program's
	Figure     Kind = "figure"   // a number, date, month or period, as its type writes itself
	Word       Kind = "word"     // our own name of a kind, state, column or rate
	Offer      Kind = "offer"    // an offer's name
	Sentence   Kind = "sentence" // a format with its values
	Invocation Kind = "command"  // a sentence that is only a command to run
	Listing    Kind = "list"
	Located    Kind = "located" // a place in a file, and what is said of it
	Former     Kind = "former"  // a message of which only the English was kept
)

// Code names a message whatever its values are: it is the checksum of its format. A list has that of its first message.
func (t Text) Code() string {
	if t.Kind == Listing && len(t.Values) > 0 {
		return t.Values[0].Code()
	}
	return fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(t.Format)))
}

// Teller is a value or an error that is told in words of ours.
type Teller interface{ Message() Text }

// New formats as fmt.Sprintf does. A value's type gives its kind: a string is users' text, a string of a
// type of its own is a Word, a Teller or an error is a message within this one, and all else is a Figure.
func New(format string, values ...any) Text {
	return sentence(fmt.Sprintf(format, values...), format, values)
}

// Command is New for a cure that is only a command, which a page with a form for it leaves out.
func Command(format string, values ...any) Text {
	t := New(format, values...)
	t.Kind = Invocation
	return t
}

func sentence(english, format string, values []any) Text {
	if format == "%s" && len(values) == 1 {
		return Value(values[0])
	}
	t := Text{English: english, Kind: Sentence, Format: format}
	if len(values) > 0 {
		t.Values = make([]Text, len(values))
	}
	for i, value := range values {
		t.Values[i] = Value(value)
	}
	return t
}

// Value returns a value as New would keep it.
func Value[T any](value T) Text {
	switch value := any(value).(type) {
	case Teller:
		return value.Message()
	case error:
		return Of(value)
	case string:
		return Plain(value)
	case []byte:
		return Plain(string(value))
	}
	if reflect.ValueOf(value).Kind() == reflect.String {
		return Term(fmt.Sprint(value))
	}
	return Text{English: fmt.Sprint(value), Kind: Figure}
}

// Plain is text that no language changes.
func Plain[S ~string](text S) Text { return Text{English: string(text)} }

// Term is a Word. One that the catalogue lacks stays as it is.
func Term[S ~string](word S) Text { return Text{English: string(word), Kind: Word} }

// Number is a Figure that is at hand as text.
func Number(figure string) Text { return Text{English: figure, Kind: Figure} }

// NumberOrNone is Number, or the word for none where it is empty.
func NumberOrNone(figure string) Text { return Or(Number(figure), Term("none")) }

// Count is a number with its noun, as in "1 contract" and "2 contracts".
func Count(n int, noun string) Text {
	switch {
	case n == 1 || strings.HasSuffix(noun, "series"):
	case noun == "addendum":
		noun = "addenda"
	case strings.HasSuffix(noun, "ry"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return New("%d "+noun, n)
}

// Join lists values. The separator is punctuation, or one that the catalogue has between two values, such as " or ".
func Join[T any](values []T, separator string) Text {
	t := Text{Kind: Listing, Format: separator, Values: make([]Text, len(values))}
	for i, value := range values {
		t.Values[i] = Value(value)
	}
	if len(values) == 1 {
		return t.Values[0]
	}
	t.English = strings.Join(English(t.Values), separator)
	return t
}

// Terms lists Words.
func Terms[S ~string](words []S, separator string) Text {
	texts := make([]Text, len(words))
	for i, word := range words {
		texts[i] = Term(word)
	}
	return Join(texts, separator)
}

// Distinct leaves out each text that an earlier one has said.
func Distinct(texts []Text) []Text {
	if len(texts) < 2 {
		return texts
	}
	seen := map[string]bool{}
	return slices.DeleteFunc(texts, func(t Text) bool {
		isRepeat := seen[t.English]
		seen[t.English] = true
		return isRepeat
	})
}

// English returns the English of each text.
func English(texts []Text) []string {
	if texts == nil {
		return nil
	}
	all := make([]string, len(texts))
	for i, t := range texts {
		all[i] = t.English
	}
	return all
}

// Or returns the first text that says anything.
func Or(texts ...Text) Text {
	for _, t := range texts {
		if !t.IsZero() {
			return t
		}
	}
	return Text{}
}

func (t Text) String() string { return t.English }

// Message makes a Text a Teller.
func (t Text) Message() Text { return t }

// At says something of a place in a file. The column may be empty.
func At(place Text, column string, said Text) Text {
	return Text{English: place.English + ": " + said.English, Kind: Located, Format: column, Values: []Text{place, said}}
}

// WithoutPlace is the reverse of At, for a form, which has fields and no file.
func (t Text) WithoutPlace() (column string, said Text) {
	for t.Kind == Located {
		column, t = cmp.Or(t.Format, column), t.Values[1]
	}
	return column, t
}

// Lines undoes Join by line ends, as errors.Join and a refused file have them.
func (t Text) Lines() (lines []Text) {
	if t.Kind != Listing || t.Format != "\n" {
		return []Text{t}
	}
	for _, line := range t.Values {
		lines = append(lines, line.Lines()...)
	}
	return lines
}

// IsZero reports whether it says nothing.
func (t Text) IsZero() bool { return t.English == "" }

// Equal reports whether two texts say the same.
func (t Text) Equal(other Text) bool { return t.English == other.English }

// WithTitles returns the message with the title of each offer that it names. Its English stays.
func (t Text) WithTitles(titleOf func(name string) string) Text {
	if t.Kind == Offer {
		return Plain("«" + titleOf(t.English) + "»")
	}
	t.Values = slices.Clone(t.Values)
	for i, value := range t.Values {
		t.Values[i] = value.WithTitles(titleOf)
	}
	return t
}
