package ui

// Table is made by TableOf.
type Table struct {
	Headings []Cell
	Rows     [][]Cell
}

// Cell is one place of a table.
type Cell struct {
	Text, Href, Note string
	Kind             CellKind
	Actions          []Link
}

// CellKind is a class of the style sheet.
type CellKind string

// The kinds of cell.
const (
	FigureCell CellKind = "sum"
	WholeCell  CellKind = "whole"
	BadCell    CellKind = "bad"
)

// Row is being described. Each call adds a cell, and every row of a table makes the same calls.
type Row struct{ headings, cells []Cell }

// TableOf returns nil for no items.
func TableOf[Item any](items []Item, describe func(*Row, Item)) *Table {
	if len(items) == 0 {
		return nil
	}
	t := &Table{}
	for _, item := range items {
		var r Row
		describe(&r, item)
		t.Headings, t.Rows = r.headings, append(t.Rows, r.cells)
	}
	return t
}

// TableBy is TableOf for a function that describes a row on any visit.
func TableBy[Item any](v *Visit, items []Item, describe func(*Visit, *Row, Item)) *Table {
	return TableOf(items, func(r *Row, item Item) { describe(v, r, item) })
}

// Add adds any cell.
func (r *Row) Add(heading string, c Cell) {
	head := Cell{Text: heading}
	if c.Kind == FigureCell {
		head.Kind = FigureCell
	}
	r.headings, r.cells = append(r.headings, head), append(r.cells, c)
}

// Text adds plain text.
func (r *Row) Text(heading, text string) { r.Add(heading, Cell{Text: text}) }

// Whole adds text in which no line breaks.
func (r *Row) Whole(heading, text string) { r.Add(heading, Cell{Text: text, Kind: WholeCell}) }

// Figure adds a figure.
func (r *Row) Figure(heading, text string) { r.Add(heading, Cell{Text: text, Kind: FigureCell}) }

// Actions adds links, without a heading.
func (r *Row) Actions(links ...Link) { r.Add("", Cell{Actions: links}) }

// List is a section with a page of a table.
func (v *Visit) List(title string, t *Table, hasNext bool) Section {
	s := Section{Title: title, Table: t, Links: v.Pager(hasNext)}
	switch {
	case t != nil:
	case v.Sought() != "":
		s.Notes = v.Missed(v.Sought())
	default:
		s.Notes = []string{v.Say("There is nothing here yet.")}
	}
	return s
}

// mostShown bounds each list within an answer.
const mostShown = 100

// FirstOf returns as much of a list as an answer shows.
func FirstOf[T any](all []T) []T { return all[:min(len(all), mostShown)] }

// LeftOut says how much of a list FirstOf shows.
func (w Wording) LeftOut(length int) []string {
	if length <= mostShown {
		return nil
	}
	return []string{w.Say("These are the first %s of %s.", Count(mostShown), Count(length))}
}
