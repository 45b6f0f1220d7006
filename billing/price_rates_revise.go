package billing

import (
	"slices"

	"rakhunok/internal/rules/timeline"
)

type (
	rateLine = timeline.Line[Date, *Rate]
	rateDays = timeline.Span[Date, *Rate]
)

// reviseSeries turns one series' rows, oldest first, into rows that do not overlap within an origin.
func reviseSeries(rows []Rate) []Rate {
	if rows[0].Name == DAMAverage { // an average is of exactly its own days, so it has no part to keep
		return newestOfEachSlot(rows)
	}
	var builtIn []Rate
	var publicStarts []Date
	for _, row := range rows {
		if row.Origin == BuiltIn {
			builtIn = append(builtIn, row)
		}
		if row.Origin == BuiltIn || row.Origin == Fetched {
			publicStarts = append(publicStarts, row.Days.From)
		}
	}
	var fetched, imported rateLine
	for i, row := range rows {
		switch row.Origin {
		case BuiltIn:
		case Fetched:
			fetched = layRate(fetched, &rows[i], nil)
		case Withdrawn:
			imported = imported.With(rateDays{First: row.Days.From, Last: row.Days.last(), Value: &rows[i]})
		default:
			imported = layRate(imported, &rows[i], publicStarts)
		}
	}
	// A release's own rows take the place of an earlier release's, so that it can give one an end.
	return slices.Concat(newestOfEachSlot(builtIn), rowsOf(fetched), rowsOf(imported))
}

func newestOfEachSlot(rows []Rate) []Rate {
	var newest []Rate
	seen := map[RateSlot]bool{}
	for _, row := range slices.Backward(rows) {
		if !seen[row.Slot()] && row.Origin != Withdrawn {
			newest = append(newest, row)
		}
		if row.Origin == Withdrawn {
			row.Origin = Imported
		}
		seen[row.Slot()] = true
	}
	return newest
}

// layRate gives a row its days. One without an end lasts until the next row of any origin. Where
// that next row is only an exception within an earlier one, the new row goes on after it.
func layRate(line rateLine, row *Rate, otherStarts []Date) rateLine {
	days := rateDays{First: row.Days.From, Last: row.Days.last(), Value: row}
	if row.Days.To != 0 {
		return line.With(days)
	}
	for _, start := range otherStarts {
		if start > days.First {
			days.Last = min(days.Last, start-1)
		}
	}
	var later rateLine
	var replacedThrough Date
	for _, span := range line.Within(days.First, days.Last) {
		if span.Value.Days.From > row.Days.From {
			later = append(later, span)
		} else {
			replacedThrough = span.Last
		}
	}
	if next := slices.IndexFunc(later, func(span rateDays) bool { return span.First > replacedThrough }); next >= 0 {
		days.Last = later[next].First - 1
	}
	return line.With(days).With(later...)
}

// rowsOf returns a row for each span. A row without an end stays so, since the next row ends it.
// Withdrawn days have no row, so the row before them gets an end.
func rowsOf(line rateLine) []Rate {
	var rows []Rate
	for i, span := range line {
		row := *span.Value
		if row.Origin == Withdrawn {
			continue
		}
		row.Days.From = span.First
		if row.Days.To != 0 || i+1 < len(line) && line[i+1].Value.Origin == Withdrawn {
			row.Days.To = span.Last
		}
		rows = append(rows, row)
	}
	return rows
}
