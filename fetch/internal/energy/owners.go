package energy

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// Owners says whose energy a file may give.
type Owners struct {
	Columns []string // the first that a sheet has names each row's owner
	Resolve func(text string) (string, error)
	// InTitles returns the words of a title, a heading or a name that claim to name an owner.
	InTitles func(title string) []string
	Default  string // for a sheet that names nobody
	// Parts are columns that may narrow a row's owner down, and Narrow resolves a cell of one. Of several, the first counts.
	Parts  []string
	Narrow func(owner, column, text string) (string, error)
	// Within returns the owner that a narrowed one is part of.
	Within func(owner string) string
	// Tell names an owner in a message. Without it, a name is users' text.
	Tell func(owner string) message.Text
}

var eicForm = regexp.MustCompile(`(?:^|[^\pL0-9-])([0-9]{2}\pL[\pL0-9-]{13})(?:$|[^\pL0-9-])`)

// EICsIn returns the words of text that have the form of an EIC code.
func EICsIn(text string) []string {
	var codes []string
	for _, match := range eicForm.FindAllStringSubmatch(strings.ReplaceAll(text, " ", "  "), -1) {
		codes = append(codes, match[1])
	}
	return codes
}

// spelling is an owner as a file writes it.
type spelling struct {
	text  string
	owner *owner    // nil when unknown
	next  *spelling // who came after it last time
}

// findOwners finds the column of owners, or else the one owner of the whole sheet.
func (r *sheet) findOwners() bool {
	r.ownerCol = r.firstOf(r.owners.Columns...)
	if c := r.firstOf(r.owners.Parts...); c != table.Absent && c != r.ownerCol {
		r.part = &partColumn{col: c, owners: map[partKey]*owner{}}
	}
	if r.ownerCol != table.Absent {
		return true
	}
	var names []string
	for _, title := range append([]string{r.Name}, r.Titles...) {
		for _, word := range r.owners.InTitles(title) {
			name, err := r.owners.Resolve(word)
			if err != nil {
				r.FailRowf("the title names %q: %s", word, err)
				return false
			}
			names = append(names, name)
		}
	}
	if name, err := r.owners.Resolve(r.Name); err == nil && len(names) == 0 {
		names = append(names, name)
	}
	if len(names) == 0 && r.owners.Default != "" {
		names = append(names, r.owners.Default)
	}
	if len(names) == 0 {
		names = r.ownersInFileName()
	}
	slices.Sort(names)
	names = slices.Compact(names)
	if len(names) == 2 && r.owners.Within != nil { // a title may name both a contract and its point
		names = slices.DeleteFunc(slices.Clone(names), func(name string) bool {
			return slices.ContainsFunc(names, func(other string) bool { return other != name && r.owners.Within(other) == name })
		})
	}
	if len(names) != 1 {
		r.FailHeaderf("the header lacks %[1]s; add that column, or name exactly one %[1]s in a title, as the sheet's name or in the file's name", message.Term(r.owners.Columns[0]))
		return false
	}
	r.last = &spelling{owner: r.set.owner(names[0])}
	return true
}

func (r *sheet) ownersInFileName() []string {
	var names []string
	for _, code := range EICsIn(strings.TrimSuffix(filepath.Base(r.fileName), filepath.Ext(r.fileName))) {
		name, err := r.owners.Resolve(code)
		if err != nil {
			return nil
		}
		names = append(names, name)
	}
	return names
}

// partColumn is a column that narrows owners down.
type partColumn struct {
	col    table.Col
	last   partKey
	owners map[partKey]*owner // nil for one that is unknown
}

type partKey struct {
	whole *owner
	text  string
}

// rowOwner returns the row's owner, or nil.
func (r *sheet) rowOwner() *owner {
	whole := r.wholeOwner()
	if r.part == nil || whole == nil {
		return whole
	}
	key := partKey{whole, r.Raw(r.part.col)}
	if mergedDown := key.text == "" && r.MergesCells() && r.part.last.whole == whole && (r.ownerCol == table.Absent || r.Raw(r.ownerCol) == ""); mergedDown {
		key = r.part.last
	}
	found, known := r.part.owners[key]
	if !known {
		key.text = strings.Clone(key.text)
		narrow := func(text string) (string, error) { return r.owners.Narrow(whole.name, r.Names()[r.part.col], text) }
		if name := table.Parse(r.Sheet, r.part.col, narrow); name != "" {
			found = r.set.owner(name)
		}
		r.part.owners[key] = found
	}
	r.part.last = key
	return found
}

// wholeOwner returns the owner that the row's own column names, or nil. An unknown owner is a fault once, not in each row.
// Files go point by point or hour by hour, so a row's owner is nearly always the last row's, or the one that followed it before.
func (r *sheet) wholeOwner() *owner {
	text := r.Raw(r.ownerCol)
	if last := r.last; last != nil {
		if text == last.text || text == "" && r.MergesCells() { // or a cell merged down
			return last.owner
		}
		if last.next != nil && text == last.next.text {
			r.last = last.next
			return r.last.owner
		}
	}
	found := r.byText[text]
	if found == nil {
		found = &spelling{text: strings.Clone(text)}
		name, err := r.owners.Resolve(r.Text(r.ownerCol))
		if err != nil {
			name = table.ParseCode(r.Sheet, r.ownerCol, r.owners.Resolve)
		}
		if name != "" {
			found.owner = r.set.owner(name)
		}
		r.byText[found.text] = found
	}
	if r.last != nil {
		r.last.next = found
	}
	r.last = found
	return found.owner
}

// ownerless returns the columns that may each be a point's, in a table of times that names no owner in its header.
func (k Kind) ownerless(header, names []string) []table.Col {
	has := func(name string) bool { return slices.Contains(names, name) }
	if !slices.ContainsFunc(timeColumns, has) || slices.ContainsFunc(k.Owners.Columns, has) || len(k.Owners.headedByOwners(header, names)) > 0 {
		return nil
	}
	wanted := ""
	if has(energyColumn) {
		wanted = energyColumn
	}
	var found []table.Col
	for i, heading := range header {
		if heading != "" && names[i] == wanted && !headings.IsPrice(heading) {
			found = append(found, table.Col(i))
		}
	}
	return found
}

// headedByOwners returns the columns of a table that has one for each owner.
func (o Owners) headedByOwners(header, names []string) []table.Col {
	if slices.ContainsFunc(o.Columns, func(name string) bool { return slices.Contains(names, name) }) {
		return nil
	}
	var found []table.Col
	for i, heading := range header {
		if (names[i] == "" || names[i] == energyColumn) && len(o.InTitles(heading)) > 0 && !headings.IsPrice(heading) {
			found = append(found, table.Col(i))
		}
	}
	return found
}
