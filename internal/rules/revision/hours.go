package revision

import (
	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// replacedHours sums up the hours that had one value and now have another.
type replacedHours struct {
	count         int
	first, last   int // places in the month
	month         billing.Month
	oldSum, sum   int64
	oldFirst, now int64 // of the first of them
}

func compareHours(old, revised billing.Hours, month billing.Month) replacedHours {
	r := replacedHours{month: month}
	for i := range min(len(old), len(revised)) {
		if old[i] == billing.Missing || revised[i] == billing.Missing || old[i] == revised[i] {
			continue
		}
		if r.count == 0 {
			r.first, r.oldFirst, r.now = i, old[i], revised[i]
		}
		r.count++
		r.last = i
		r.oldSum += old[i]
		r.sum += revised[i]
	}
	return r
}

func (r replacedHours) String() string { return r.Message().English }

func (r replacedHours) Message() message.Text {
	first, hour := r.month.Hour(r.first)
	last, _ := r.month.Hour(r.last)
	if r.count == 1 {
		return message.New("hour %d of %s", hour, first)
	}
	return message.New("%d hours %s", r.count, inWords(billing.Period{From: first, To: last}))
}

func (r replacedHours) energyChange(subject message.Text) message.Text {
	return wasAndIs(message.New("%s: the energy of %s", subject, r), kWh(billing.Energy(r.oldSum)), kWh(billing.Energy(r.sum)))
}

// ForecastChanges tells what a filing replaces of the hours that earlier ones gave.
func ForecastChanges(contract billing.ContractID, earlier []billing.Filing, filing billing.Filing) []message.Text {
	var old billing.Hours
	for _, other := range earlier {
		if !other.ReceivedAt.After(filing.ReceivedAt) {
			old = old.Overlay(openHours(other))
		}
	}
	if hours := compareHours(old, openHours(filing), filing.Month); hours.count > 0 {
		return []message.Text{hours.energyChange(message.New("contract %s, the forecast for %s", contract, filing.Month))}
	}
	return nil
}

// openHours leaves out the hours that a late filing could no longer change.
func openHours(filing billing.Filing) billing.Hours {
	hours := billing.NewHours(filing.Month)
	copy(hours[filing.OpenFrom:], filing.Hours[filing.OpenFrom:])
	return hours
}

// MarketChanges tells what given replaces of a stored series.
func MarketChanges(old, given billing.MarketSeries) []message.Text {
	hours := compareHours(old.Hours, given.Hours, given.Month)
	if hours.count == 0 {
		return nil
	}
	figure := func(count int64) message.Text { return message.New("%s UAH/MWh", billing.Kopecks(count)) }
	if given.Name.IsVolume() {
		figure = func(count int64) message.Text { return message.New("%s MWh", billing.Energy(count)) } // kWh, so the same three decimals
	}
	if given.Name.IsOwn() {
		figure = func(count int64) message.Text { return message.Value(decimal.New(count, -billing.OwnDecimals)) }
	}
	what := message.New("%s: %s", given.Name, hours)
	if hours.count > 1 {
		what = message.New("%s: the first of them", what)
	}
	return []message.Text{wasAndIs(what, figure(hours.oldFirst), figure(hours.now))}
}

// LostHours tells of the hours that had a figure and now have none.
func LostHours(subject message.Text, old, revised billing.Hours, month billing.Month) []message.Text {
	lost := replacedHours{month: month}
	for i, value := range old {
		if value == billing.Missing || i < len(revised) && revised[i] != billing.Missing {
			continue
		}
		if lost.count == 0 {
			lost.first = i
		}
		lost.count, lost.last = lost.count+1, i
	}
	if lost.count == 0 {
		return nil
	}
	return []message.Text{message.New("%s: there is no figure any more for %s", subject, lost)}
}

func kWh(volume billing.Energy) message.Text { return message.New("%s kWh", volume) }
