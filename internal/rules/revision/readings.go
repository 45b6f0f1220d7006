package revision

import (
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

type totals = map[billing.Date]billing.Energy

// wholeMonth is the key of a total that is not in parts.
const wholeMonth = billing.Date(0)

// Reading returns a point's stored month revised by a file's.
func Reading(old, given billing.Reading) billing.Reading {
	given.Hours = old.Hours.Overlay(given.Hours)
	given.Totals = revisedTotals(old.Totals, given.Totals)
	return given
}

// revisedTotals follows from what each total names: a whole one all the month's days, and a part those up to the next part.
func revisedTotals(old, given totals) totals {
	revised := totals{}
	maps.Copy(revised, old)
	whole, givesWhole := given[wholeMonth]
	parts := partDays(given)
	switch {
	case givesWhole && len(parts) == 0 && len(partDays(old)) > 0 && whole == sumOfParts(old):
		// It only confirms the parts, which say more.
	case givesWhole:
		clear(revised)
	case cutsAnew(old, parts):
		maps.DeleteFunc(revised, func(day billing.Date, _ billing.Energy) bool { return day > parts[0] })
	}
	maps.Copy(revised, given)
	// A whole total cannot be cut down to the days that newer parts leave it, so it goes.
	if !givesWhole && !maps.Equal(revised, old) && revised[wholeMonth] != sumOfParts(revised) {
		delete(revised, wholeMonth)
	}
	return revised
}

// cutsAnew reports whether a file restates a stored part and follows it with one from another day.
// Its parts then say where the month is cut, and a stored part among them would be counted twice.
func cutsAnew(old totals, parts []billing.Date) bool {
	isNew := func(day billing.Date) bool {
		_, stored := old[day]
		return !stored
	}
	return len(parts) > 1 && !isNew(parts[0]) && slices.ContainsFunc(parts, isNew)
}

func partDays(all totals) []billing.Date {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(all)), func(day billing.Date) bool { return day == wholeMonth })
}

func sumOfParts(all totals) (sum billing.Energy) {
	for _, day := range partDays(all) {
		sum += all[day]
	}
	return sum
}

func describeTotals(all totals) message.Text {
	var parts []message.Text
	for _, day := range partDays(all) {
		parts = append(parts, message.New("%s kWh from %s", all[day], day))
	}
	text := message.Join(parts, " + ")
	if whole, ok := all[wholeMonth]; ok && !text.IsZero() {
		return message.New("%s kWh (%s)", whole, text)
	} else if ok {
		return kWh(whole)
	}
	return text
}

// ReadingChanges tells what revised has replaced of a point's month.
func ReadingChanges(old, revised billing.Reading) []message.Text {
	var changes []message.Text
	subject := message.New("point %s, %s", revised.EIC, revised.Month)
	if len(old.Totals) > 0 && !maps.Equal(old.Totals, revised.Totals) {
		changes = append(changes, wasAndIs(message.New("%s: the total", subject), describeTotals(old.Totals), describeTotals(revised.Totals)))
	}
	if hours := compareHours(old.Hours, revised.Hours, revised.Month); hours.count > 0 {
		changes = append(changes, hours.energyChange(subject))
	}
	return changes
}
