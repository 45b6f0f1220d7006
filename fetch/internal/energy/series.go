// Package energy reads kWh by hour or by month from the shapes of table that meter data and
// forecasts share: a long list, a grid either way round, and a monthly register.
package energy

import (
	"cmp"
	"math"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

const (
	// maxHourWh is 4 GW, and lets an hour fit in 32 bits, which halves the memory of a large import.
	maxHourWh  = 4_000_000_000
	maxMonthWh = 745 * maxHourWh
	noValue    = math.MaxUint32
	wholeHour  = 0b1111
)

var (
	errNegative = message.Errorf("energy cannot be negative; correct it, or if it is energy fed in, give it without a sign in a column export_kwh")
	errTooLarge = message.Errorf("that is more than 4,000,000 kWh in an hour; check the unit")
	errTwice    = message.Errorf("it is given twice; keep one")
)

// Series is what a file gives for one owner and month.
type Series struct {
	owner  *message.Text
	Owner  string
	Month  billing.Month
	Totals map[billing.Date]billing.Energy // as in billing.Reading

	Registers []billing.Register
	wattHours []uint32
	quarters  []uint8 // which quarters each hour has; nil while all came whole
}

// Hours returns the hourly values, or nil when there are none. An hour with only some of its parts is Missing.
func (s *Series) Hours() billing.Hours {
	if s.wattHours == nil {
		return nil
	}
	hours := make(billing.Hours, len(s.wattHours))
	for i, value := range s.wattHours {
		hours[i] = int64(value)
		if value == noValue || s.quarters != nil && s.quarters[i] != wholeHour {
			hours[i] = billing.Missing
		}
	}
	return hours
}

// Sum adds up the hours, or without any the totals.
func (s *Series) Sum() billing.Energy {
	sum := billing.Filing{Hours: s.Hours()}.Volume()
	for _, total := range s.Totals {
		if s.wattHours == nil {
			sum += total
		}
	}
	return sum
}

// Add takes the energy of a slot of the month, where each hour has perHour slots.
func (s *Series) Add(slot, perHour int, wattHours int64) error {
	if wattHours < 0 {
		return errNegative
	}
	if s.wattHours == nil {
		s.wattHours = slices.Repeat([]uint32{noValue}, s.Month.Hours())
	}
	hour := slot
	if perHour > 1 || s.quarters != nil {
		hour = slot / perHour
		if !s.claim(hour, slot%perHour, perHour) {
			return errTwice
		}
		if s.wattHours[hour] != noValue {
			wattHours += int64(s.wattHours[hour])
		}
	} else if s.wattHours[hour] != noValue {
		return errTwice
	}
	if wattHours > maxHourWh {
		return errTooLarge
	}
	s.wattHours[hour] = uint32(wattHours)
	return nil
}

// addWhole is the usual case of Add. It reports false, and does nothing, for any other.
func (s *Series) addWhole(hour int, wattHours int64) bool {
	if s.wattHours == nil || s.quarters != nil || s.wattHours[hour] != noValue || wattHours > maxHourWh {
		return false
	}
	s.wattHours[hour] = uint32(wattHours)
	return true
}

func (s *Series) claim(hour, part, perHour int) bool {
	if s.quarters == nil {
		s.quarters = make([]uint8, len(s.wattHours))
		for i, value := range s.wattHours {
			if value != noValue {
				s.quarters[i] = wholeHour
			}
		}
	}
	width := 4 / perHour
	mask := uint8(1<<width-1) << (part * width)
	free := s.quarters[hour]&mask == 0
	s.quarters[hour] |= mask
	return free
}

func (s *Series) addTotal(from billing.Date, wattHours int64) error {
	switch _, twice := s.Totals[from]; {
	case wattHours < 0:
		return errNegative
	case wattHours > maxMonthWh:
		return errTooLarge
	case twice:
		return message.Errorf("%s has two totals for %s; keep one", *s.owner, s.Month)
	case s.Totals == nil:
		s.Totals = map[billing.Date]billing.Energy{}
	}
	s.Totals[from] = billing.Energy(wattHours)
	return nil
}

// Set collects series.
type Set struct {
	tell   func(owner string) message.Text // nil where names are users' text
	owners map[string]*owner
	all    []*Series
}

type owner struct {
	name   string
	told   message.Text // the name, for a message
	months []*Series    // the one last used first
}

func (set *Set) owner(name string) *owner {
	if set.owners == nil {
		set.owners = map[string]*owner{}
	}
	if set.owners[name] == nil {
		set.owners[name] = &owner{name: name, told: message.Plain(name)}
		if set.tell != nil {
			set.owners[name].told = set.tell(name)
		}
	}
	return set.owners[name]
}

// Of returns an owner's series for a month, adding it when it is new.
func (set *Set) Of(name string, month billing.Month) *Series { return set.of(set.owner(name), month) }

func (set *Set) of(o *owner, month billing.Month) *Series {
	for i, series := range o.months {
		if series.Month == month {
			o.months[0], o.months[i] = series, o.months[0]
			return series
		}
	}
	series := &Series{Owner: o.name, owner: &o.told, Month: month}
	o.months, set.all = append(o.months, series), append(set.all, series)
	return series
}

// All returns the series that have a figure, by month and owner.
func (set *Set) All() []*Series {
	all := slices.DeleteFunc(set.all, func(s *Series) bool { return s.wattHours == nil && s.Totals == nil && s.Registers == nil })
	slices.SortFunc(all, byMonthAndOwner)
	return all
}

func byMonthAndOwner(a, b *Series) int {
	return cmp.Or(cmp.Compare(a.Month, b.Month), cmp.Compare(a.Owner, b.Owner))
}
