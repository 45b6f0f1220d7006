package board

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Operator counts what lacks meter data in one distribution operator's network.
type Operator struct {
	Name              string
	Contracts, Points int
}

func contractOf(p billing.Point) billing.ContractID { return p.Contract }

func operatorsOf(rows []*Row) (operators []Operator) {
	var points []billing.Point
	for _, r := range rows {
		points = append(points, r.Unmetered...)
	}
	byName := lists.GroupBy(points, func(p billing.Point) string { return p.DSO })
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		operators = append(operators, Operator{name, len(lists.Distinct(byName[name], contractOf)), len(work.EICsOf(byName[name]))})
	}
	return operators
}

// Gap is what to ask an operator for.
type Gap struct {
	billing.Point
	Consumer billing.Party
	Lacks    message.Text
}

// ReadGaps lists the points that lack meter data, by operator: all, or those of the selection's.
func ReadGaps(ctx context.Context, env *work.Env, selection Selection) ([]Gap, error) {
	return read(ctx, env, func(tx *sql.Tx, calc *closing.Calculator) (gaps []Gap, err error) {
		all, err := calc.Survey(tx, selection.Month)
		if err != nil {
			return nil, err
		}
		var points []billing.Point
		for _, r := range all {
			points = append(points, r.Unmetered...)
		}
		points = slices.DeleteFunc(points, func(p billing.Point) bool { return !selection.hasPoint(p) })
		slices.SortStableFunc(points, func(a, b billing.Point) int { return cmp.Compare(a.DSO, b.DSO) })
		for batch := range slices.Chunk(points, work.BatchSize) {
			consumers, consumersErr := consumersOf(tx, selection.Month, lists.Distinct(batch, contractOf))
			readings, err := tx.Readings(selection.Month, work.EICsOf(batch))
			if err := cmp.Or(consumersErr, err); err != nil {
				return nil, err
			}
			byPoint := map[billing.EIC]billing.Reading{}
			for _, reading := range readings {
				byPoint[reading.EIC] = reading
			}
			for _, point := range batch {
				gaps = append(gaps, Gap{point, consumers[point.Contract], tellGap(point, byPoint[point.EIC])})
			}
		}
		return gaps, nil
	})
}

// tellGap speaks to the operator, unlike a hold, which also names the clerk's other remedies and the contract's other points.
func tellGap(point billing.Point, reading billing.Reading) message.Text {
	if point.Group == billing.GroupB && len(reading.Totals) == 0 && reading.Hours == nil {
		return message.New("the total for these days")
	}
	for day := point.Days.From; day <= point.Days.To; day++ {
		if _, isWhole := reading.Hours.Day(day); !isWhole && point.Group == billing.GroupA {
			return message.New("hourly data: %s", reading.Hours.TellGaps(point.Days))
		}
	}
	return message.New("the data for these days are incomplete or do not agree; please send them again")
}
