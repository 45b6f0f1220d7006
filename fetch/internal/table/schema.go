package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
	"golang.org/x/text/unicode/norm"

	"rakhunok/billing"
)

// Column is a column by its own name and the other headings that people give it.
type Column struct {
	Name    string
	Aliases []string
	// Matches may claim a heading, given as its Key, that no column has as a name or an alias.
	Matches func(key string) bool
}

// The columns that several kinds of file have.
var (
	EIC      = Column{Name: "eic", Aliases: []string{"eic code", "eic-код", "код eic", "eic-код точки обліку", "eic-код точки", "eic точки", "eic точки обліку", "точка обліку", "eic-код точки комерційного обліку", "eic-код тко"}}
	Contract = Column{Name: "contract", Aliases: []string{"contract id", "contract number", "договір", "номер договору", "№ договору", "договір №"}}
	Date     = Column{Name: "date", Aliases: []string{"day", "дата", "день", "доба", "число"}}
	Month    = Column{Name: "month", Aliases: []string{"місяць", "розрахунковий місяць", "розрахунковий період"}}
	Hour     = Column{Name: "hour", Aliases: []string{"hours", "time", "interval", "година", "години", "год", "час", "інтервал", "номер години"}}
	From     = Column{Name: "from", Aliases: []string{"з", "від", "діє з", "дата з"}}
	Start    = Column{Name: "start", Aliases: []string{"start date", "початок", "дата початку"}}
	End      = Column{Name: "end", Aliases: []string{"end date", "кінець", "закінчення", "дата закінчення"}}
	Name     = Column{Name: "name", Aliases: []string{"назва", "найменування", "споживач"}}
	Amount   = Column{Name: "amount", Aliases: []string{"сума", "сума, грн"}}
	TaxCode  = Column{Name: "edrpou", Aliases: []string{"єдрпоу", "код єдрпоу", "код за єдрпоу", "рнокпп", "єдрпоу/рнокпп", "код платника"}}
)

// Schema says how to know a table's header row.
type Schema struct {
	Columns []Column
	// Shapes lists the sets of columns that make a table. The first is the usual one.
	Shapes [][]string
	// Accepts may know a header that is not one of Shapes. Its Sheet checks no columns by itself.
	Accepts func(cells []string) bool
	// Yields may know a heading that is left unread when another heading names the same column.
	Yields func(heading string) bool
	// Ignored may know a heading, given as its Key, that is left unread without a warning.
	Ignored func(key string) bool
}

// Key reduces a heading to what tells it from others: its letters and digits, in one case and one alphabet.
func Key(heading string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return -1
	}, billing.Fold(norm.NFC.String(heading)))
}

// HasWord reports whether the Key of a heading contains any of words.
func HasWord(key string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(key, Key(word)) })
}

// Is reports whether a heading names the column.
func (c Column) Is(heading string) bool {
	key := Key(heading)
	return key != "" && (key == Key(c.Name) || slices.ContainsFunc(c.Aliases, func(alias string) bool { return Key(alias) == key }))
}

// name returns the column that a heading names, or "".
func (s Schema) name(heading string) string {
	for _, column := range s.Columns {
		if column.Is(heading) {
			return column.Name
		}
	}
	for _, column := range s.Columns {
		if column.Matches != nil && column.Matches(Key(heading)) {
			return column.Name
		}
	}
	return ""
}

// dropYielding takes its name from each heading that yields to another of that name.
func (s Schema) dropYielding(headings, names []string) {
	for i, name := range names {
		hasTwin := name != "" && (slices.Contains(names[:i], name) || slices.Contains(names[i+1:], name))
		if hasTwin && s.Yields != nil && s.Yields(headings[i]) {
			names[i] = ""
		}
	}
}

// lacking returns the fewest columns that a row with these names needs to be a header.
func (s Schema) lacking(names []string) []string {
	var fewest []string
	for i, shape := range s.Shapes {
		lacks := slices.DeleteFunc(slices.Clone(shape), func(name string) bool { return slices.Contains(names, name) })
		if i == 0 || len(lacks) < len(fewest) {
			fewest = lacks
		}
	}
	return fewest
}

// mistyped returns the absent column that an unknown heading is a slip of the hand away from.
func (s Schema) mistyped(heading string, present []string) string {
	for _, column := range s.Columns {
		distance := levenshtein.ComputeDistance(Key(heading), Key(column.Name))
		if !slices.Contains(present, column.Name) && distance <= min(2, len(column.Name)/3) {
			return column.Name
		}
	}
	return ""
}

func (s Schema) describe() string {
	shapes := make([]string, min(2, len(s.Shapes)))
	for i := range shapes {
		shapes[i] = strings.Join(s.Shapes[i], ",")
	}
	return fmt.Sprintf("the columns are %s", strings.Join(shapes, " or "))
}
