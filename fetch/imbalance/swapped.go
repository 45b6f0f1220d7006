package imbalance

import (
	"slices"

	"rakhunok/fetch/internal/market"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// The market's rules price a surplus at 95% of the lower of the imbalance and day-ahead prices, and a shortage
// at 105% of the higher. That is good enough to tell swapped columns, and is never used for billing.
const (
	surplusPercent, shortagePercent = 95, 105
	toleranceKopecks                = 2
)

func dayAheadCol(s *table.Sheet) table.Col {
	for _, c := range s.Unknown() {
		if headings.HasPart(s.Header[c], "РДН", "DAM", "day-ahead", "на добу наперед") {
			return c
		}
	}
	return table.Absent
}

// doubtOfColumns returns why the columns look swapped, or "".
func doubtOfColumns(s *table.Sheet, columns []market.Column) message.Text {
	cols := []table.Col{columns[0].Col, columns[1].Col, columns[2].Col}
	if c := dayAheadCol(s); c != table.Absent {
		cols = append(cols, c)
	}
	hours, odd := 0, 0
	s.Reread(func() {
		prices := make([]int64, len(cols))
		for i, c := range cols {
			var ok bool
			if prices[i], ok = s.Scaled(c, 2); !ok || slices.Max(prices) > market.MaxPriceKopecks {
				return
			}
		}
		hours++
		if !keepsToRules(prices) {
			odd++
		}
	})
	if 2*odd <= hours {
		return message.Text{}
	}
	return message.New("the columns look swapped: in %d of %d hours the positive imbalance's price is not 95%% of the lower of the imbalance and day-ahead prices, "+
		"or the negative one's is not 105%% of the higher; compare the file with Ukrenergo's own, and undo the import if it is wrong", odd, hours)
}

// keepsToRules takes the imbalance, surplus and shortage prices, and the day-ahead one if there is any.
func keepsToRules(prices []int64) bool {
	imbalance, surplus, shortage := prices[0], prices[1], prices[2]
	if len(prices) == 3 {
		return surplus <= imbalance && imbalance <= shortage
	}
	near := func(price, base, percent int64) bool {
		difference := 100*price - percent*base
		return max(difference, -difference) <= 100*toleranceKopecks
	}
	return near(surplus, min(imbalance, prices[3]), surplusPercent) && near(shortage, max(imbalance, prices[3]), shortagePercent)
}
