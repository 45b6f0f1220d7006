package payments

import (
	"regexp"
	"slices"
	"strings"

	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

var flagForm = regexp.MustCompile(`^-?[012](\.0)?$`)

// findDirection settles which column says whether money came or went, and by which values.
// It looks at every column that is not read, since one that is overlooked turns payments out into income.
func (c *columns) findDirection() {
	s := c.sheet
	c.incoming = slices.Concat(headings.Incoming.Words, []string{"+", "incoming"})
	c.outgoing = slices.Concat(headings.Outgoing.Words, []string{"-", "−", "outgoing"})
	described := s.Layout()
	switch {
	case described.Incoming != nil && c.direction == table.Absent:
		s.FailHeaderf("layout %s gives the values of direction, and no column is that; name it under columns", described.Name)
	case described.Incoming != nil:
		c.incoming, c.outgoing = described.Incoming, described.Outgoing
	case headings.IsOneOf(c.heading(c.amount), "SUM_PD_NOM") && headings.IsOneOf(c.heading(c.direction), "DK"): // Ukrgasbank
		c.incoming, c.outgoing = []string{"1"}, []string{"2"}
	default:
		c.surveyDirection()
	}
	if described.FirstRow > 0 && described.Unit == "" && c.hasOnlyWholeSums() {
		s.Alertf("layout %s states no unit and the sums have no decimals, so they may be kopecks; they were read as hryvnias, so check one and state the unit", described.Name)
	}
	isBareSum := s.IsDatabase() || headings.IsOneOf(c.heading(c.amount), "SUMMA")
	switch {
	case !isBareSum || !s.RowOK():
	case described.Unit == "":
		s.FailHeaderf("banks write such tables in hryvnias or in kopecks, and this one does not say which; state its unit in a layout")
	case c.direction == table.Absent && c.credit == table.Absent && !c.signed && !s.IsDescribed(c.amount):
		s.FailHeaderf("no column says which payments are incoming, so this may be a list of payment orders; if all are, name the column amount in the layout")
	}
}

func (c *columns) hasOnlyWholeSums() bool {
	sums := slices.Concat(c.sheet.FirstValues(c.amount), c.sheet.FirstValues(c.credit))
	return len(sums) > 0 && !strings.ContainsAny(strings.Join(sums, ""), ".,")
}

// tally is what a column's cells look like.
type tally struct {
	cells, incoming, outgoing, flags int
	dashes                           int
	// sums and nothings count the cells that repeat the row's amount, and those that are empty or zero.
	sums, nothings int
	values         []string // the first few that differ
}

func (c *columns) surveyDirection() {
	s := c.sheet
	candidates := s.Unknown()
	for i, heading := range s.Header {
		if heading == "" && s.Names()[i] == "" {
			candidates = append(candidates, table.Col(i))
		}
	}
	if c.direction != table.Absent {
		candidates = slices.Insert(candidates, 0, c.direction)
	}
	tallies := c.tallyColumns(candidates)
	if i := slices.IndexFunc(tallies, tally.givesDirection); i >= 0 && !s.IsDescribed(c.direction) {
		c.direction = candidates[i]
		s.Claim(c.direction)
		return
	}
	if c.signed || c.credit != table.Absent || c.debit != table.Absent || c.recipient != table.Absent || c.recipientAccount != table.Absent {
		return
	}
	for i, t := range tallies {
		switch heading := c.heading(candidates[i]); {
		case candidates[i] == c.direction && t.cells > 0 && t.incoming+t.outgoing == 0:
			s.FailHeaderf("the column %q says whether money came in or went out, and nothing says which of its values (%s) means what; state them in a layout, or ignore the column there",
				heading, message.Join(t.values, ", "))
		case t.sums > 0 && t.nothings > 0:
			s.FailHeaderf("the column %q repeats the sum in some rows only, as a debit or a credit would; name it one of those in a layout, or ignore it there", heading)
		case t.flags == t.cells && len(t.values) == 2 && t.cells > 2 && !table.IsRowNumber(heading):
			s.FailHeaderf("the column %q has only the values %s, and may say whether money came in or went out; name it direction in a layout, or ignore it there",
				heading, message.Join(t.values, " and "))
		}
	}
}

// tallyColumns also finds whether the sums have signs.
func (c *columns) tallyColumns(candidates []table.Col) []tally {
	const mostValues = 4
	tallies := make([]tally, len(candidates))
	ways := map[string]int{}
	c.sheet.Survey(func(cells []string) bool {
		if !strings.ContainsAny(c.date.In(cells), "0123456789") {
			return true
		}
		sum := c.amount.In(cells)
		c.signed = c.signed || !isNothing(sum) && strings.IndexAny(sum, "-−–") == 0
		for i, col := range candidates {
			const longestWord = 40
			t, text := &tallies[i], col.In(cells)
			t.compare(text, sum)
			if text == "" {
				continue
			}
			way, known := ways[text]
			if !known && len(text) <= longestWord && len(ways) < 10_000 {
				way = c.wayOf(text)
				ways[strings.Clone(text)] = way
			}
			t.add(text, way)
			if len(t.values) < mostValues && !slices.Contains(t.values, text) {
				t.values = append(t.values, strings.Clone(text))
			}
		}
		return true
	})
	return tallies
}

func (t *tally) compare(text, sum string) {
	switch {
	case isNothing(sum):
	case isNothing(text):
		t.nothings++
	case text == sum:
		t.sums++
	}
}

func (t *tally) add(text string, way int) {
	t.cells++
	switch {
	case text == "-":
		t.dashes++
	case way > 0:
		t.incoming++
	case way < 0:
		t.outgoing++
	case flagForm.MatchString(text):
		t.flags++
	}
}

// givesDirection does not take dashes alone for minuses, since they also stand for nothing.
func (t tally) givesDirection() bool {
	known := t.incoming + t.outgoing
	return known > 0 && 2*(known+t.dashes) >= t.cells
}

// wayOf returns 1 for a value that means incoming, -1 for outgoing, and 0 for any other.
func (c *columns) wayOf(text string) int {
	isAmong := func(values []string) bool {
		return slices.Contains(values, text) || !flagForm.MatchString(text) && headings.IsOneOf(text, values...)
	}
	switch {
	case isAmong(c.incoming):
		return 1
	case isAmong(c.outgoing):
		return -1
	}
	return 0
}
