// Package revision holds the one rule by which a new row meets what is stored:
//
//	A row changes only the days and the fields that it names. Among rows of one origin
//	the newest wins on those days, and all else stays as it was.
//
// Each file applies it to one kind of input, and says in words what was replaced.
// Package timeline does the cutting of days. Stored rates are never changed, so billing.NewRates
// applies the rule to them whenever they are read.
package revision

import (
	"cmp"
	"math"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// forever is the last day of a period without an end.
const forever = billing.Date(math.MaxInt32 - 1)

var one = decimal.NewFromInt(1)

func lastDay(days billing.Period) billing.Date { return cmp.Or(days.To, forever) }

func periodOf(first, last billing.Date) billing.Period {
	if last == forever {
		last = 0
	}
	return billing.Period{From: first, To: last}
}

// inWords tells a period with either end open.
func inWords(days billing.Period) message.Text {
	switch {
	case days.From == 0 && days.To == 0:
		return message.New("on all its days")
	case days.From == 0:
		return message.New("through %s", days.To)
	case days.To == 0:
		return message.New("from %s", days.From)
	case days.From == days.To:
		return message.New("on %s", days.From)
	}
	return message.New("from %s through %s", days.From, days.To)
}

// wasAndIs tells one replaced value.
func wasAndIs(what, old, revised message.Text) message.Text {
	switch {
	case old.IsZero():
		return message.New("%s was none, now %s", what, message.Or(revised, message.Term("none")))
	case revised.IsZero():
		return message.New("%s was %s, now none", what, old)
	}
	return message.New("%s was %s, now %s", what, old, revised)
}

// field is one named value of a record, as text.
type field struct {
	name, value string
	kind        message.Kind
}

func text(name, value string) field { return field{name, value, message.AsItIs} }

func figure(name, value string) field { return field{name, value, message.Figure} }

func word[S ~string](name string, value S) field { return field{name, string(value), message.Word} }

func (f field) Message() message.Text { return message.Text{English: f.value, Kind: f.kind} }

// changedFields tells the fields that differ between two lists of the same fields.
func changedFields(old, revised []field) []message.Text {
	var changes []message.Text
	for i := range old {
		if old[i] != revised[i] {
			changes = append(changes, wasAndIs(message.Term(old[i].name), old[i].Message(), revised[i].Message()))
		}
	}
	return changes
}
