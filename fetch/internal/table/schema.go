package table

import (
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// Schema says how to know a table's header row.
type Schema struct {
	Kind    string // of import, for a layout; empty where none can be given
	Columns []headings.Column
	// Shapes lists the sets of columns that make a table. The first is the usual one.
	Shapes [][]string
	// Adjust may change the names that a row's headings were given, before they are held against Shapes.
	Adjust func(header, names []string)
	// Accepts may know a header that is not one of Shapes. Its Sheet checks no columns by itself.
	Accepts func(cells []string) bool
	// Ownerless may find the columns of a table that has one for each point, and names none of the points.
	Ownerless func(header, names []string) []Col
	// Ignored lists parts of the headings that are left unread without a warning.
	Ignored []string
	// NeedsFigures passes over a workbook's sheet that has a header and then only prose.
	NeedsFigures bool
}

// A claim's doubt is 0 for a sure word. Fallbacks follow in their order, and then these.
const (
	doubtOfRemark = 1000
	doubtOfPart   = 2000
)

// claim is a heading's right to be a column.
type claim struct {
	column *headings.Column
	doubt  int
}

// dictionary finds the columns that a heading may be.
type dictionary struct {
	columns []headings.Column
	byKey   map[string][]claim
}

func newDictionary(columns []headings.Column) dictionary {
	d := dictionary{columns: columns, byKey: map[string][]claim{}}
	add := func(word string, c claim) {
		key := headings.Key(word)
		d.byKey[key] = append(d.byKey[key], c)
	}
	for i := range columns { // first, so that an offer's own parameter outranks another column's word
		add(columns[i].Name, claim{column: &columns[i]})
	}
	for i := range columns {
		for _, word := range columns[i].Words {
			add(word, claim{column: &columns[i]})
		}
		for place, word := range columns[i].Fallbacks {
			add(word, claim{&columns[i], place + 1})
		}
	}
	delete(d.byKey, "")
	return d
}

// mayBeWord spares figures and prose the search for a column.
func mayBeWord(cell string) bool {
	const longestHeading = 400 // bytes
	return len(cell) <= longestHeading && strings.ContainsFunc(cell, func(r rune) bool { return r >= 'A' })
}

// find returns the zero claim for an unknown heading.
func (d dictionary) find(heading string) claim {
	if !mayBeWord(heading) {
		return claim{}
	}
	if words, unit := headings.CutUnit(heading); unit != "" {
		claims := d.byKey[headings.Key(words)]
		if i := slices.IndexFunc(claims, func(c claim) bool { return c.column.Unit != "" }); i >= 0 {
			return claims[i]
		}
	}
	if claims := d.byKey[headings.Key(heading)]; claims != nil {
		return claims[0]
	}
	if claims := d.byKey[headings.Key(headings.CutRemark(heading))]; claims != nil && claims[0].column.Unit == "" {
		return claim{claims[0].column, doubtOfRemark + claims[0].doubt}
	}
	for i, column := range d.columns {
		switch {
		case !column.HasPartIn(heading):
		case len(column.Fallbacks) == 0: // nothing ranks its headings, so two of them are refused
			return claim{column: &d.columns[i]}
		default:
			return claim{&d.columns[i], doubtOfPart}
		}
	}
	return claim{}
}

// names returns the column that each heading is, or "". Of two headings for one column, the more doubtful gives way.
func (d dictionary) names(header []string) []string {
	claims, least := make([]claim, len(header)), map[*headings.Column]int{}
	for i, heading := range header {
		claims[i] = d.find(heading)
		if doubt, seen := least[claims[i].column]; !seen || claims[i].doubt < doubt {
			least[claims[i].column] = claims[i].doubt
		}
	}
	names := make([]string, len(header))
	for i, c := range claims {
		if c.column != nil && c.doubt == least[c.column] {
			names[i] = c.column.Name
		}
	}
	return names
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

// mistyped returns the word of an absent column that an unknown heading is a slip of the hand away from.
func (d dictionary) mistyped(heading string, present []string) string {
	const shortestWord = 5 // among shorter ones, another word is too often one letter away
	if !mayBeWord(heading) {
		return ""
	}
	words, _ := headings.CutUnit(heading)
	key := headings.Key(words)
	if key == "" || d.find(heading).column != nil {
		return ""
	}
	for _, column := range d.columns {
		if slices.Contains(present, column.Name) {
			continue
		}
		if levenshtein.ComputeDistance(key, headings.Key(column.Name)) <= min(2, len(column.Name)/3) {
			return column.Name
		}
		for _, word := range column.Words {
			if other := headings.Key(word); len([]rune(other)) >= shortestWord && levenshtein.ComputeDistance(key, other) == 1 {
				return word
			}
		}
	}
	return ""
}

func (s Schema) describe() message.Text {
	shapes := make([]message.Text, min(2, len(s.Shapes)))
	for i := range shapes {
		shapes[i] = message.Terms(s.Shapes[i], ",")
	}
	return message.New("the columns are %s", message.Join(shapes, " or "))
}
