package revision

import (
	"cmp"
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
	given.Registers, given.Totals = withOtherZones(old.Registers, given)
	revised := revisedTotals(old.Totals, given.Totals)
	given.Registers, given.Totals = revisedRegisters(old, given.Registers, revised), revised
	return given
}

// withOtherZones completes a file that revises only some zones or meters of a stored total.
func withOtherZones(stored []billing.Register, given billing.Reading) ([]billing.Register, totals) {
	registers, all := slices.Clone(given.Registers), maps.Clone(given.Totals)
	for _, old := range stored {
		own := slices.DeleteFunc(slices.Clone(given.Registers), func(r billing.Register) bool { return r.From != old.From })
		isRestated := func(r billing.Register) bool {
			isOtherMeter := r.Meter != old.Meter && r.Meter != "" && old.Meter != "" && hasMeter(stored, r.Meter)
			return !isOtherMeter && (r.Zone == old.Zone || r.Zone == "" || old.Zone == "")
		}
		if len(own) == 0 || slices.ContainsFunc(own, isRestated) || zonesAnew(stored, own, old.From) {
			continue
		}
		registers, all[old.From] = append(registers, old), all[old.From]+old.Volume
	}
	return registers, all
}

// hasMeter tells a revision of one of two meters from a corrected serial number.
func hasMeter(stored []billing.Register, meter string) bool {
	return slices.ContainsFunc(stored, func(r billing.Register) bool { return r.Meter == meter })
}

// zonesAnew reports whether a file gives a part several zones, and one of them is new. Those then take the place of all the stored ones.
func zonesAnew(stored, own []billing.Register, from billing.Date) bool {
	return len(own) > 1 && slices.ContainsFunc(own, func(r billing.Register) bool {
		return !slices.ContainsFunc(stored, func(old billing.Register) bool { return old.From == from && old.Zone == r.Zone })
	})
}

// revisedRegisters keeps the stored ones of each total that stays as it was and is given no others.
func revisedRegisters(old billing.Reading, given []billing.Register, revised totals) []billing.Register {
	all := slices.Clone(given)
	for _, r := range old.Registers {
		total, stands := revised[r.From]
		if stands && total == old.Totals[r.From] && !slices.ContainsFunc(given, func(other billing.Register) bool { return other.From == r.From }) {
			all = append(all, r)
		}
	}
	slices.SortFunc(all, func(a, b billing.Register) int {
		return cmp.Or(cmp.Compare(a.From, b.From), cmp.Compare(a.Meter, b.Meter), cmp.Compare(a.Zone, b.Zone))
	})
	return all
}

func sameRegisters(a, b billing.Reading) bool {
	return slices.EqualFunc(a.Registers, b.Registers, billing.Register.Equal)
}

func describeRegisters(all []billing.Register) message.Text {
	var told []message.Text
	for _, r := range all {
		told = append(told, r.Message())
	}
	return message.Or(message.Join(told, ", "), message.Term("none"))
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
	if len(old.Registers) > 0 && !sameRegisters(old, revised) {
		changes = append(changes, wasAndIs(message.New("%s: the meter", subject), describeRegisters(old.Registers), describeRegisters(revised.Registers)))
	}
	if hours := compareHours(old.Hours, revised.Hours, revised.Month); hours.count > 0 {
		changes = append(changes, hours.energyChange(subject))
	}
	return changes
}
