// Package points reads the list of metering points.
package points

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/table/headings"
)

var schema = table.Schema{
	Kind: "points", Columns: headings.Points, Ignored: []string{"єдрпоу", "лічильник"},
	Shapes: [][]string{
		{"eic", "contract", "group", "dso", "voltage_class"},
		// A file of changes may have any one of them.
		{"eic", "contract", "end"}, {"eic", "contract", "start"}, {"eic", "contract", "name"}, {"eic", "contract", "group"},
		{"eic", "contract", "dso"}, {"eic", "contract", "voltage_class"}, {"eic", "contract", "code"}, {"eic", "contract", "multiplier"}, {"eic", "contract", "address"},
	},
	Adjust: nameByAddress,
}

// nameByAddress lets «Адреса» name the points of a file that has no other name for them, as released files rely on.
func nameByAddress(header, names []string) {
	if i := slices.Index(names, "address"); i >= 0 && !slices.Contains(names, "name") && !headings.IsOneOf(header[i], "address") {
		names[i] = "name"
	}
}

// row is what a row says, with where the file gave it.
type row struct {
	revision.PointRow
	sheet  *table.Sheet
	number int
}

func (r row) failf(format string, args ...any) {
	r.sheet.Row = r.number
	r.sheet.FailRowf(format, args...)
}

// Read applies a file to the known points and returns every row of each EIC that it changes.
// A row changes only the days and the fields that it names.
func Read(file fetch.File, known []billing.Point, contracts billing.ContractIndex) (changed map[billing.EIC][]billing.Point, unchanged int, err error) {
	stored := map[billing.EIC][]billing.Point{}
	classes := classesOf(known)
	for _, point := range known {
		stored[point.EIC] = append(stored[point.EIC], point)
	}
	given := map[billing.EIC][]row{}
	changed = map[billing.EIC][]billing.Point{}
	err = table.Read(file, schema, func(s *table.Sheet) {
		var order []billing.EIC
		for s.Next() {
			read := readRow(s, contracts, classes, false)
			if !s.RowOK() {
				continue
			}
			if earlier := given[read.EIC]; len(earlier) == 0 || earlier[len(earlier)-1].sheet != s {
				order = append(order, read.EIC)
			}
			file.Trace.Named(string(read.EIC))
			given[read.EIC] = append(given[read.EIC], row{read, s, s.Row})
		}
		for _, eic := range order {
			changed[eic] = revise(file, stored[eic], given[eic], contracts)
			if revision.SamePoints(stored[eic], changed[eic]) {
				delete(changed, eic)
			}
		}
	})
	return changed, len(given) - len(changed), err
}

// revise applies a point's rows in the order of their starts, and refuses the first that leaves it unsound.
func revise(file fetch.File, stored []billing.Point, given []row, contracts billing.ContractIndex) []billing.Point {
	given = slices.SortedStableFunc(slices.Values(given), func(a, b row) int { return cmp.Compare(a.Days.From, b.Days.From) })
	rows := make([]revision.PointRow, len(given))
	for i, r := range given {
		rows[i] = r.PointRow
	}
	holders := revision.NewHolders(stored, rows, contracts)
	for i, r := range given {
		if twin := slices.IndexFunc(given[:i], func(o row) bool { return o.Contract == r.Contract && o.Days.From == r.Days.From }); twin >= 0 {
			r.failf("row %d already gives this point and contract from the same day; keep one, or give the later one its start", given[twin].number)
			break
		}
		if remark := holders.Apply(r.PointRow); !remark.IsZero() && len(given) == 1 {
			file.Warnf("%s", remark)
		}
		if outside := revision.TellOutside(r.Days, contracts[billing.Fold(string(r.Contract))]); !outside.IsZero() {
			file.Warnf("%s: %s", r.EIC, outside)
		}
		if err := check(holders.Points(), contracts); err != nil {
			r.failf("%s", err)
			break
		}
	}
	return holders.Points()
}

// Edit is Read for a form's file of one row, in which an empty cell always clears its field.
func Edit(file fetch.File, known []billing.Point, contracts billing.ContractIndex, edit revision.PointEdit) (changed map[billing.EIC][]billing.Point, unchanged int, err error) {
	ofForm := schema
	ofForm.Shapes = [][]string{{"eic", "contract"}}
	changed = map[billing.EIC][]billing.Point{}
	err = table.Read(file, ofForm, func(s *table.Sheet) {
		if !s.Next() {
			return
		}
		given := readRow(s, contracts, classesOf(known), true)
		if !s.RowOK() {
			return
		}
		file.Trace.Named(string(given.EIC))
		stored := slices.DeleteFunc(slices.Clone(known), func(p billing.Point) bool { return p.EIC != given.EIC })
		revised, err := edit.Apply(stored, given, contracts)
		switch err = cmp.Or(err, check(revised, contracts)); {
		case err != nil:
			s.FailRowf("%s", err)
		case revision.SamePoints(stored, revised):
			unchanged++
		default:
			changed[given.EIC] = revised
		}
	})
	return changed, unchanged, err
}
