package intake

import (
	"iter"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/sql"
)

// premature sifts out what a meter file gives for time that was not over when the file came.
// Operators pad the rest of a month with zeros, and those would be billed as a month that is complete.
type premature struct {
	receivedAt time.Time
	isRepeat   bool // receivedAt is that of an earlier copy

	leftHours, leftTotals int
	// keptHours and keptTotals count figures that are no padding. The file may be right, and its time of receipt wrong.
	keptHours, keptTotals int
}

func prematureMark(sha256 string) string { return "premature/" + sha256 }

// findPremature dates a file by its first copy that is not undone, since zeros do not become readings by waiting.
func (imp *importer) findPremature(tx *sql.Tx) (*premature, error) {
	p := &premature{receivedAt: imp.ReceivedAt}
	if err := imp.record.hashing.Wait(); err != nil {
		return nil, err
	}
	mark, err := tx.Mark(prematureMark(imp.record.SHA256)) // it spares all other files the list of imports
	if err != nil || mark == "" || imp.Confirmed {
		return p, err
	}
	imports, err := tx.Imports(0)
	for _, earlier := range imports {
		if earlier.SHA256 == imp.record.SHA256 && earlier.UndoneAt.IsZero() && earlier.ReceivedAt.Before(p.receivedAt) {
			p.receivedAt, p.isRepeat = earlier.ReceivedAt, true
		}
	}
	return p, err
}

// sift passes on the readings that still have a figure.
func (p *premature) sift(readings iter.Seq[billing.Reading]) iter.Seq[billing.Reading] {
	today := billing.DateOf(p.receivedAt)
	return func(yield func(billing.Reading) bool) {
		for r := range readings {
			if r.Month >= today.Month() {
				r.Hours = p.siftHours(r.Hours, r.Month)
				r.Totals = p.siftTotals(r.Totals, today)
				if r.Hours == nil && len(r.Totals) == 0 {
					continue
				}
			}
			if !yield(r) {
				return
			}
		}
	}
}

// runningHour returns the place in a month of the hour in which the file came. It is negative before the month.
func (p *premature) runningHour(month billing.Month) int {
	return int(p.receivedAt.Truncate(time.Hour).Sub(month.First().At(0, 0)) / time.Hour)
}

// siftHours returns nil when no hour is left.
func (p *premature) siftHours(hours billing.Hours, month billing.Month) billing.Hours {
	running := p.runningHour(month)
	goesOn := false // a later hour has energy, so the file does not stop at its receipt
	for i := len(hours) - 1; i >= max(running, 0); i-- {
		switch {
		case hours[i] == billing.Missing:
		case hours[i] == 0, i == running && !goesOn: // the running hour has only a part of its energy
			hours[i] = billing.Missing
			p.leftHours++
		default:
			goesOn = true
			p.keptHours++
		}
	}
	if !slices.ContainsFunc(hours, func(value int64) bool { return value != billing.Missing }) {
		return nil
	}
	return hours
}

// siftTotals goes by each part's end, which is the next part's start or else the month's end.
func (p *premature) siftTotals(totals map[billing.Date]billing.Energy, today billing.Date) map[billing.Date]billing.Energy {
	starts := slices.Sorted(maps.Keys(totals))
	for i, start := range starts {
		isOver := start != 0 && i+1 < len(starts) && starts[i+1] <= today
		if !isOver && totals[start] == 0 {
			delete(totals, start)
			p.leftTotals++
		}
	}
	if len(totals) > 0 {
		p.keptTotals++
	}
	return totals
}

// reportPremature names the hour of receipt and not the minute, so that the desk's confirmation still matches its preview.
func (imp *importer) reportPremature(tx *sql.Tx, p *premature) error {
	month := billing.DateOf(p.receivedAt).Month()
	day, hour := month.Hour(p.runningHour(month))
	if p.keptHours > 0 {
		imp.alertFirst(message.New("the file came in hour %d of %s, yet has energy for %s from then on; no meter can have measured that, so check its dates and its time of receipt",
			hour, day, message.Count(p.keptHours, "hour")))
	}
	if p.keptTotals > 0 {
		imp.alertFirst(message.New("the file came on %s, before the month was over, with %s; such a total is billed as the whole month's unless a later file replaces it",
			day, message.Count(p.keptTotals, "monthly total")))
	}
	if p.leftHours+p.leftTotals == 0 {
		return nil
	}
	if p.isRepeat {
		imp.warnFirst(message.New("this very file came before, so its first receipt counts; if its zeros have proved right, import it with --confirm"))
	}
	if p.leftTotals > 0 {
		imp.warnFirst(message.New("left out %s of zero: the file came on %s, before the month was over", message.Count(p.leftTotals, "monthly total"), day))
	}
	if p.leftHours > 0 {
		imp.warnFirst(message.New("left out %s from hour %d of %s on, not yet over when the file came; a later file fills them in", message.Count(p.leftHours, "hour"), hour, day))
	}
	return tx.SetMark(prematureMark(imp.record.SHA256), day.String())
}
