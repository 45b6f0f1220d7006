package sources

import (
	"errors"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// noteIfOutvoted tells the operator when both publications have come to agree against the ruling on a day.
func (job *pricesRun) noteIfOutvoted(ruled sql.Dispute, ruling, inTable, inFile billing.Hours) {
	if !slices.Contains(inTable, billing.Missing) && slices.Equal(inTable, inFile) && !slices.Equal(ruling, inFile) {
		job.run.Notef("%s %s: both publications now differ from the prices that you imported, which stay; import the day again to change them", ruled.Series, ruled.Date)
	}
}

// doubtOfDay returns why a day's prices cannot be taken as published, or nothing. Either publication may lack them.
func doubtOfDay(inTable, inFile billing.Hours) message.Text {
	tableHas, fileHas := !slices.Contains(inTable, billing.Missing), !slices.Contains(inFile, billing.Missing)
	for hour := range inTable {
		if tableHas && fileHas && inTable[hour] != inFile[hour] {
			return message.New("hour %d is %s in the month table and %s in the quarterly CSV", hour+1, billing.Kopecks(inTable[hour]), billing.Kopecks(inFile[hour]))
		}
	}
	if allZero(inTable) || allZero(inFile) {
		return message.New("every price is zero")
	}
	return message.Text{}
}

func settledMark(d sql.Dispute) string { return fmt.Sprintf("dispute settled %s %s", d.Series, d.Date) }

// SettleDisputes lets the operator's own import of a disputed day have the last word, and returns the disputes that it ends.
func SettleDisputes(tx *sql.Tx, imported billing.MarketSeries) ([]journal.Ruling, error) {
	disputes, err := tx.Disputes()
	var rulings []journal.Ruling
	for _, d := range disputes {
		if imported.Name != d.Series || imported.Month != d.Date.Month() {
			continue
		}
		if _, given := imported.Hours.Day(d.Date); given {
			rulings = append(rulings, journal.Ruling(d))
			err = errors.Join(err, tx.EndDispute(d), tx.SetMark(settledMark(d), "by import"))
		}
	}
	return rulings, err
}

// ReopenDispute takes a ruling back.
func ReopenDispute(tx *sql.Tx, ruling journal.Ruling) error {
	d := sql.Dispute(ruling)
	return errors.Join(tx.SaveDispute(d), tx.SetMark(settledMark(d), ""))
}
