package energy

import (
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

const energyColumn = "kwh"

// Kind is what tells meter data from forecasts.
type Kind struct {
	Name    string
	Columns []headings.Column
	// Rivals are parts of the headings of other energy that may stand beside the wanted one, such as a plan beside the fact.
	Rivals []string
	Owners Owners
	// Sellers returns the owners whose energy fed in is wanted. It may be nil, and is called only for a file that has some.
	Sellers func() map[string]bool
	// Meters is nil for a kind that takes no readings or zones.
	Meters *Meters
}

// timeColumns may each give a row's hour. The last two do so only with the date, in one cell.
var timeColumns = []string{"hour", "half_hour", "quarter_hour", "hour_from", "hour_to", "date", "month"}

// Read returns the energy in a table of any known shape.
func Read(file fetch.File, kind Kind) ([]*Series, error) {
	nameFault := CheckName(file)
	if nameFault != nil && (!isExport(nameOf(file)) || len(kind.sellers()) == 0) {
		return nil, nameFault
	}
	all, found, err := kind.pass(file, consumed)
	switch {
	case err != nil:
		return nil, err
	case found.hasExport() && len(kind.sellers()) > 0:
		return kind.withExport(file, all, found)
	case nameFault != nil:
		return kind.asExport(file, all, found, nameFault)
	}
	return all, found.report(file, len(all))
}

// pass reads one channel of a file.
func (k Kind) pass(file fetch.File, wanted channel) ([]*Series, findings, error) {
	set := Set{tell: k.Owners.Tell}
	var found findings
	err := table.Read(file, k.schema(wanted), func(s *table.Sheet) {
		r := &sheet{
			Sheet: s, fileName: file.Name, set: &set, owners: k.Owners, meters: k.Meters, ownerCol: table.Absent, wanted: wanted,
			byText: map[string]*spelling{}, cellChannels: map[string]channel{}, found: &found,
		}
		k.claimRivals(s)
		r.read()
	})
	all := set.All()
	for i := 0; err == nil && i < len(all); i++ {
		if fault := all[i].addUpRegisters(); fault != nil {
			err = file.Refusef("%s", fault)
		}
	}
	return all, found, err
}

func (k Kind) schema(wanted channel) table.Schema {
	first := k.Owners.Columns[0]
	schema := table.Schema{
		Kind: k.Name, Columns: k.Columns, Adjust: func(header, names []string) { k.adjust(header, names, wanted) }, NeedsFigures: true,
		Shapes:    [][]string{{first, "date", "hour", energyColumn}, {first, "month", energyColumn}},
		Accepts:   func(cells []string) bool { return findAxis(table.ShownTimes(cells)).count > 0 },
		Ownerless: k.ownerless,
		Ignored:   []string{"лічильник", "счетчик", "показ"},
	}
	for _, name := range slices.Concat(timeColumns, k.Owners.Columns) {
		schema.Shapes = append(schema.Shapes, []string{name, energyColumn})
	}
	if k.Meters != nil {
		schema.Shapes = append(schema.Shapes, []string{first, "previous", "current"})
	}
	return schema
}

// adjust leaves one column of energy, and names the date and hour of a sheet that has no headings over them.
func (k Kind) adjust(header, names []string, wanted channel) {
	nameExportColumn(header, names)
	isEnergy := func(name string) bool { return name == energyColumn }
	if own := k.Owners.headedByOwners(header, names); len(own) > 0 {
		for i := range names {
			if isEnergy(names[i]) {
				names[i] = ""
			}
		}
		names[own[0]] = energyColumn
	} else if wanted == exported {
		preferExport(header, names)
	}
	for i, heading := range header {
		hasTwin := isEnergy(names[i]) && (slices.ContainsFunc(names[:i], isEnergy) || slices.ContainsFunc(names[i+1:], isEnergy))
		if hasTwin && (otherChannelIn(heading) != "" || headings.HasPart(heading, k.Rivals...)) {
			names[i] = ""
		}
	}
	for i, name := range names { // beside kWh alone, a multiplier may mean that they lack it, so it is told of as unused
		if (name == "multiplier" || name == "digits") && !slices.Contains(names, "current") {
			names[i] = ""
		}
	}
	hasTime := slices.ContainsFunc(names, func(name string) bool { return slices.Contains(timeColumns, name) })
	if !hasTime && len(header) > 2 && header[0] == "" && header[1] == "" && header[2] != "" && names[2] != k.Owners.Columns[0] && slices.ContainsFunc(names, isEnergy) {
		names[0], names[1] = "date", "hour"
	}
}

// claimRivals tells quietly of the columns whose headings explain why they are not read.
func (k Kind) claimRivals(s *table.Sheet) {
	for _, c := range s.Unknown() {
		switch heading := s.Header[c]; {
		case !s.Named || len(k.Owners.InTitles(heading)) > 0:
		case table.IsTotal(heading):
			s.Claim(c)
		case headings.HasPart(heading, k.Rivals...):
			s.Claim(c)
			s.Warnf("column %q is not used", heading)
		}
	}
}

// sheet is the state of reading one sheet.
type sheet struct {
	*table.Sheet
	fileName string
	set      *Set
	owners   Owners
	meters   *Meters
	ownerCol table.Col
	byText   map[string]*spelling
	last     *spelling
	part     *partColumn // nil without one
	// figures are a list's or a register's columns of energy: one, or one for each owner.
	figures  []figureColumn
	decimals int // that make watt-hours of a grid's figures, or of the only column's

	wanted, whole channel // whole is that of the figures that name none themselves
	channels      []table.Col
	cellChannels  map[string]channel // of the cells seen in those columns
	found         *findings
}

type figureColumn struct {
	col      table.Col
	decimals int
	owner    *owner // nil where each row names its own
}

func (r *sheet) read() {
	own := r.ownersColumns()
	r.whole = consumed
	if word, fedIn := r.otherChannelOf(len(own) > 0); word != "" {
		r.leaveOut(word, message.New("the table whose heading, title or name"), fedIn)
		if !fedIn || r.wanted != exported {
			return
		}
		r.whole = exported
	}
	r.channels = r.channelCols()
	mayHaveWanted := r.whole == r.wanted || len(r.channels) > 0 || len(own) > 0
	if !mayHaveWanted || !r.findFigures(own) {
		return
	}
	switch {
	case !r.Named:
		r.readGrid()
	case r.isRegister():
		r.readRegister()
	default:
		r.readList()
	}
}

func (r *sheet) ownersColumns() []table.Col {
	if !r.Named {
		return nil
	}
	return r.owners.headedByOwners(r.Header, r.Names())
}

// findFigures finds the columns of energy, with their owners and units.
func (r *sheet) findFigures(own []table.Col) bool {
	if len(own) == 0 {
		c := table.Absent
		if r.Named {
			c = r.Col(energyColumn)
		}
		switch {
		case !r.findOwners():
		case r.Named && c == table.Absent:
			r.decimals = r.unitOfReadings()
		default:
			r.decimals = r.findUnit(c)
		}
		r.figures = []figureColumn{{col: c, decimals: r.decimals}}
		return r.decimals > 0
	}
	for _, c := range own {
		r.addOwnersColumn(c)
	}
	return r.RowOK() && len(r.figures) > 0
}

func (r *sheet) addOwnersColumn(c table.Col) {
	heading := r.Header[c]
	described := r.IsDescribed(c)
	r.Claim(c)
	named := r.whole
	if word := otherChannelIn(heading); word != "" && !described {
		named = channelIn(heading)
		r.leaveOut(word, message.New("the column %s, which", heading), named == exported)
	}
	if hasRowsOfAny := named == consumed && len(r.channels) > 0; named != r.wanted && !hasRowsOfAny {
		return
	}

	words := r.owners.InTitles(heading)
	name, err := r.owners.Resolve(words[0])
	switch {
	case err != nil:
		r.FailRowf("the column %q: %s", heading, err)
	case len(words) > 1 && !described:
		r.FailHeaderf("the column %q names more than one %s; keep one", heading, message.Term(r.owners.Columns[0]))
	case slices.ContainsFunc(r.figures, func(other figureColumn) bool { return other.owner.name == name }):
		r.FailHeaderf("%s has more than one column, such as %q; keep the one to be billed", r.set.owner(name).told, heading)
	case r.RowOK():
		r.decimals = r.findUnit(c)
		r.figures = append(r.figures, figureColumn{col: c, decimals: r.decimals, owner: r.set.owner(name)})
	}
}

// ownerOfRow returns nil, with no fault, in a table that has a column for each owner.
func (r *sheet) ownerOfRow() *owner {
	if r.figures[0].owner != nil {
		return nil
	}
	return r.rowOwner()
}

// value reads a cell of energy. An empty cell has none, and is never zero.
func (r *sheet) value(f figureColumn) (int64, bool) {
	if r.wanted == exported && strings.Trim(r.Raw(f.col), "-–—") == "" && !r.CutShort(f.col) { // as for the points that feed nothing in
		return 0, false
	}
	if r.Raw(f.col) != "" || r.CutShort(f.col) {
		return r.Scaled(f.col, f.decimals)
	}
	r.Warnf("the cell is empty, so the figure stays missing")
	return 0, false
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
