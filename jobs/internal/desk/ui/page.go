package ui

// Page is what every page is made of. Its texts are in the visitor's language already.
type Page struct {
	Title    string
	Sections []Section
}

// Section shows those of its parts that are set, in this order.
type Section struct {
	Title   string
	Half    bool // takes half the width of a wide screen
	Folded  bool
	Faults  []string
	Lines   []string
	Notes   []string
	Tiles   []Tile
	Actions []Link
	Filter  *FormView
	Tasks   []Task
	Chart   *Chart
	Table   *Table
	Form    *FormView
	Links   []Link
}

// Tile is a figure that stands out. It may lead to what it counts.
type Tile struct{ Name, Value, Href string }

// Link is not shown where its Href is empty.
type Link struct {
	Text, Href string
	Current    bool
}

// Task is something that needs doing, with what does it.
type Task struct {
	Title      Link
	Text, Cure string
	Quote      string // users' text
	Forms      []FormView
	Actions    []Link
}
