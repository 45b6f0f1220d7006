package energy

import (
	"regexp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
)

// Owners says whose energy a file may give.
type Owners struct {
	Columns []table.Column // the first that a sheet has names each row's owner
	Resolve func(text string) (string, error)
	// InTitles returns the words of a title or a sheet's name that claim to name an owner.
	InTitles func(title string) []string
	Default  string // for a sheet that names nobody
}

var (
	halfHour    = table.Column{Name: "half_hour", Aliases: []string{"півгодина"}}
	quarterHour = table.Column{Name: "quarter_hour", Aliases: []string{"чверть години", "15 хв"}}
	amount      = table.Column{Name: "kwh", Matches: func(key string) bool {
		return !table.HasWord(key, "грн", "uah", "показ") && (decimalsOf(key) > 0 || table.HasWord(key, "обсяг", "споживання", "volume", "consumption", "квар", "kvar"))
	}}

	eicForm = regexp.MustCompile(`(?:^|[^\pL0-9-])([0-9]{2}\pL[\pL0-9-]{13})(?:$|[^\pL0-9-])`)
)

// EICsIn returns the words of text that have the form of an EIC code.
func EICsIn(text string) []string {
	var codes []string
	for _, match := range eicForm.FindAllStringSubmatch(strings.ReplaceAll(text, " ", "  "), -1) {
		codes = append(codes, match[1])
	}
	return codes
}

// decimalsOf returns the decimals that make watt-hours of the unit in a heading's Key, or 0.
func decimalsOf(key string) int {
	switch {
	case table.HasWord(key, "тис. кВт", "МВт", "MWh"):
		return 6
	case table.HasWord(key, "кВт", "kWh"):
		return 3
	}
	return 0
}

// Read returns the energy in a table of any known shape.
func Read(file fetch.File, owners Owners) ([]*Series, error) {
	first := owners.Columns[0].Name
	schema := table.Schema{
		Columns: append([]table.Column{table.Date, table.Hour, table.Month, table.From, halfHour, quarterHour, amount}, owners.Columns...),
		Shapes: [][]string{
			{first, "date", "hour", "kwh"}, {first, "month", "kwh"},
			{"date", "hour", "kwh"}, {"date", "half_hour", "kwh"}, {"date", "quarter_hour", "kwh"}, {"month", "kwh"},
		},
		Accepts: func(cells []string) bool { return findAxis(cells).count > 0 },
		Yields:  func(heading string) bool { return otherChannelIn(heading) != "" },
	}
	for _, column := range owners.Columns {
		schema.Shapes = append(schema.Shapes, []string{column.Name, "kwh"})
	}
	if err := CheckName(file); err != nil {
		return nil, err
	}
	var set Set
	var leftOut []string
	err := table.Read(file, schema, func(s *table.Sheet) {
		r := &sheet{Sheet: s, set: &set, owners: owners, byText: map[string]*spelling{}, channelWords: map[string]string{}, leftOut: &leftOut}
		if word := r.otherChannelOf(); word != "" {
			r.leaveOut(word, "the table whose heading, title or name")
			return
		}
		r.channels = r.channelCols()
		if !r.findOwners() || !r.findUnit() {
			return
		}
		switch {
		case !s.Named:
			r.readGrid()
		case s.Col("date") != table.Absent || s.Col("hour") != table.Absent:
			r.readList()
		default:
			r.readRegister()
		}
	})
	all := set.All()
	if err == nil && len(all) == 0 && len(leftOut) > 0 {
		return nil, file.Refusef("it has nothing but %s: %s; if the figures are consumption, correct that word", leftOut[0], notConsumption)
	}
	for _, what := range leftOut {
		file.Warnf("left out %s: %s", what, notConsumption)
	}
	return all, err
}

// sheet is the state of reading one sheet.
type sheet struct {
	*table.Sheet
	set      *Set
	owners   Owners
	ownerCol table.Col
	byText   map[string]*spelling
	last     *spelling
	decimals int

	channels     []table.Col
	channelWords map[string]string // otherChannelIn of the cells seen in those columns
	leftOut      *[]string         // what the file has beside consumption
}

// spelling is an owner as a file writes it.
type spelling struct {
	text  string
	owner *owner    // nil when unknown
	next  *spelling // who came after it last time
}

// findOwners finds the column of owners, or else the one owner of the whole sheet.
func (r *sheet) findOwners() bool {
	for _, column := range r.owners.Columns {
		r.ownerCol = r.Col(column.Name)
		if r.ownerCol != table.Absent {
			return true
		}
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
	slices.Sort(names)
	names = slices.Compact(names)
	if len(names) != 1 {
		r.FailRowf("the header lacks %[1]s; add that column, or name exactly one %[1]s in a title or as the sheet's name", r.owners.Columns[0].Name)
		return false
	}
	r.last = &spelling{owner: r.set.owner(names[0])}
	return true
}

// findUnit never assumes kWh: MWh read as kWh is the costliest mistake that a file can cause.
func (r *sheet) findUnit() bool {
	places := append(slices.Clone(r.Titles), r.Name)
	if r.Named {
		r.decimals = decimalsOf(table.Key(r.Header[r.Col("kwh")]))
		if r.decimals > 0 {
			return true
		}
	} else {
		places = append(places, r.Header...)
	}
	for _, place := range places {
		decimals := decimalsOf(table.Key(place))
		if decimals > 0 && r.decimals > 0 && decimals != r.decimals {
			r.FailRowf("the headings name both kWh and MWh; keep the one that the figures are in")
			return false
		}
		r.decimals = max(r.decimals, decimals)
	}
	if r.decimals == 0 {
		r.FailRowf("no heading or title gives the unit; add кВт·год (kWh) or МВт·год (MWh) to one")
	}
	return r.decimals > 0
}

// rowOwner returns the row's owner, or nil. An unknown owner is a fault once, not in each row.
// Files go point by point or hour by hour, so a row's owner is nearly always the last row's, or the one that followed it before.
func (r *sheet) rowOwner() *owner {
	text := r.Raw(r.ownerCol)
	if last := r.last; last != nil {
		if text == last.text || text == "" && r.Workbook { // or a cell merged down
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
		if name := table.Parse(r.Sheet, r.ownerCol, r.owners.Resolve); name != "" {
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

// value reads a cell of energy. An empty cell has none, and is never zero.
func (r *sheet) value(c table.Col) (int64, bool) {
	if r.Raw(c) != "" || r.CutShort(c) {
		return r.Scaled(c, r.decimals)
	}
	r.Warnf("the cell is empty, so the figure stays missing")
	return 0, false
}

// readRegister reads a total for each owner and month.
func (r *sheet) readRegister() {
	monthCol, valueCol := r.Col("month"), r.Col("kwh")
	month, ok := r.TitleMonth()
	if monthCol == table.Absent && !ok {
		r.FailRowf("the header lacks month, or date and hour; add them, or name one month in a title")
		return
	}
	for r.Next() {
		owner := r.rowOwner()
		if monthCol != table.Absent {
			month, _ = r.Month(monthCol)
		}
		from := r.OptionalDate(r.Col("from"))
		if from != 0 && r.RowOK() && from.Month() != month {
			r.Failf(r.Col("from"), "it must be a day of %s", month)
		}
		if value, ok := r.value(valueCol); ok && owner != nil && r.RowOK() {
			if err := r.set.of(owner, month).addTotal(from, value); err != nil {
				r.Failf(valueCol, "%s", err)
			}
		}
	}
}

// day is a date with its place in its month worked out.
type day struct {
	date         billing.Date
	month        billing.Month
	first, hours int
}

func dayOf(date billing.Date) day {
	return day{date: date, month: date.Month(), first: date.FirstHour(), hours: date.Hours()}
}
