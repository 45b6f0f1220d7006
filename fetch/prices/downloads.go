package prices

import (
	"cmp"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/energy"
	"rakhunok/fetch/internal/market"
	"rakhunok/fetch/internal/table"
)

// No cell of the Market Operator's downloads holds their date. Their names do.
var (
	dateInName  = regexp.MustCompile(`[0-9]{2}[._-][0-9]{2}[._-]20[0-9]{2}|20[0-9]{2}-[0-9]{2}-[0-9]{2}`)
	monthInName = regexp.MustCompile(`(?:^|[^0-9.])([0-9]{2}[._-]20[0-9]{2}|20[0-9]{2}-[0-9]{2})(?:$|[^0-9])`)
	dayAhead    = regexp.MustCompile(`(?i)(^|\PL)(DAM|РДН)($|\PL)`)
	intraday    = regexp.MustCompile(`(?i)(^|\PL)(IDM|ВДР)($|\PL)`)
)

// baseName leaves out folders, and the archive that a file came in.
func baseName(file fetch.File) string {
	parts := strings.Split(file.Name, ": ")
	return path.Base(strings.ReplaceAll(parts[len(parts)-1], `\`, "/"))
}

// marketIn returns the one market that a text names, or "".
func marketIn(text string) billing.SeriesName {
	switch isDayAhead, isIntraday := dayAhead.MatchString(text), intraday.MatchString(text); {
	case isDayAhead == isIntraday:
		return ""
	case isIntraday:
		return billing.IDM
	}
	return billing.DAM
}

// readDay reads the daily download.
func readDay(s *table.Sheet, name string, columns []market.Column, days *market.Days) {
	dates := slices.Compact(dateInName.FindAllString(name, -1))
	var day billing.Date
	if len(dates) == 1 {
		day, _ = s.ParseDate(strings.ReplaceAll(dates[0], "_", "."))
	}
	if day == 0 {
		s.FailHeaderf("the header lacks date; add that column, or give a file of one day its date in its name, like DAM_15.01.2026.xls")
		return
	}
	days.ReadDay(s, columns, day)
}

// readMonth reads a sheet of the monthly download: days down, hours across.
func readMonth(s *table.Sheet, name string, days *market.Days) {
	layout, start, count := energy.HoursAcross(s.Header)
	series := cmp.Or(marketIn(s.Name), marketIn(strings.Join(s.Titles, " ")), marketIn(name))
	month, known := monthOf(s, name)
	switch {
	case layout.PerHour != 1:
		s.FailRowf("prices are by the hour, and these columns are by its parts; ask for hourly prices")
	case series == "":
		s.FailRowf("nothing says which market these prices are of; put РДН or ВДР into the sheet's name or a title")
	}
	grid := monthGrid{Sheet: s, layout: layout, start: start, count: count, series: series, days: days}
	readable := known && s.RowOK()
	for isFirst := true; readable && s.Next(); isFirst = false {
		if isFirst && grid.isSubheading() {
			continue
		}
		if day, ok := grid.dayOfRow(month); ok {
			grid.readRow(day)
		}
	}
}

// monthOf returns 0 for a table that names no month, whose rows then need whole dates.
func monthOf(s *table.Sheet, name string) (billing.Month, bool) {
	var named billing.Month
	if match := monthInName.FindStringSubmatch(name); match != nil && !dateInName.MatchString(name) {
		named, _ = table.ParseMonth(strings.ReplaceAll(match[1], "_", "."))
	}
	titled, _ := s.TitleMonth()
	if named != 0 && titled != 0 && named != titled {
		s.FailRowf("the file's name says %s and its title says %s; correct the name", named, titled)
		return 0, false
	}
	return cmp.Or(named, titled), true
}

type monthGrid struct {
	*table.Sheet
	layout energy.Layout
	start  table.Col
	count  int
	series billing.SeriesName
	days   *market.Days
}

func (g monthGrid) values() []string {
	values := make([]string, g.count)
	for i := range values {
		values[i] = g.Raw(g.start + table.Col(i))
	}
	return values
}

// isSubheading reports whether the row under the hours gives units or numbers the columns.
func (g monthGrid) isSubheading() bool {
	label := g.LooseCode(g.start - 1)
	if _, err := strconv.Atoi(label); err != nil {
		return !table.LooksLikeDate(label)
	}
	first, _ := strconv.Atoi(g.LooseCode(g.start))
	for i := range 24 {
		if g.LooseCode(g.start+table.Col(i)) != strconv.Itoa(first+i) {
			return false
		}
	}
	return first <= 2
}

func (g monthGrid) dayOfRow(month billing.Month) (billing.Date, bool) {
	c := g.start - 1
	if !slices.ContainsFunc(g.values(), func(text string) bool { return text != "" }) { // not published yet, or a 31st that the month lacks
		return 0, false
	}
	number, err := strconv.Atoi(g.LooseCode(c))
	if err != nil || number > 31 {
		return g.Date(c)
	}
	day, exists := billing.NewDate(month.Year(), month.OfYear(), number)
	switch {
	case month == 0:
		g.Failf(c, "a day's number needs its month; put it into the file's name, like price_DAM_IDM_03.2025.xls")
	case !exists:
		g.Failf(c, "%s has no such day; check the month in the file's name", month)
	}
	return day, g.RowOK()
}

func (g monthGrid) readRow(day billing.Date) {
	values := g.values()
	places, err := g.layout.Fit(values, day)
	switch {
	case err != nil:
		g.FailRowf("%s", err)
		return
	case g.series == billing.IDM && slices.ContainsFunc(places, func(i int) bool { return values[i] == "" }):
		g.Warnf("%s has intraday hours without a trade, and was left out", day)
		return
	case g.days.Day(g.series, day)[0] != billing.Missing:
		g.FailRowf("%s is given twice; keep one row", day)
		return
	}
	for place, i := range places {
		g.days.ReadHour(g.Sheet, []market.Column{{Series: g.series, Col: g.start + table.Col(i)}}, day, place)
	}
}
