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
	"fmt"
	"math"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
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
func inWords(days billing.Period) string {
	switch {
	case days.From == 0 && days.To == 0:
		return "on all its days"
	case days.From == 0:
		return "through " + days.To.String()
	case days.To == 0:
		return "from " + days.From.String()
	case days.From == days.To:
		return "on " + days.From.String()
	}
	return fmt.Sprintf("from %s through %s", days.From, days.To)
}

// wasAndIs tells one replaced value.
func wasAndIs(what, old, revised string) string {
	return fmt.Sprintf("%s was %s, now %s", what, cmp.Or(old, "none"), cmp.Or(revised, "none"))
}

// field is one named value of a record, as text.
type field struct{ name, value string }

// changedFields tells the fields that differ between two lists of the same fields.
func changedFields(old, revised []field) []string {
	var changes []string
	for i := range old {
		if old[i] != revised[i] {
			changes = append(changes, wasAndIs(old[i].name, old[i].value, revised[i].value))
		}
	}
	return changes
}
