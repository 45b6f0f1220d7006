package table

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

var (
	errNotDate   = message.Errorf("write a date like 2025-03-31 or 31.03.2025")
	errNotMonth  = message.Errorf("write a month like 2025-03 or 03.2025")
	errDateOrder = message.Errorf("the day or the month could come first; import with --dates dmy or --dates mdy")

	timeOfDay   = regexp.MustCompile(`(?i)[ T]+[0-9]{1,2}:[0-9]{2}(:[0-9]{2}(\.[0-9]+)?)?( ?[AP]M)?(Z|[-+][0-9]{2}:?[0-9]{2})?$`)
	yearSuffix  = regexp.MustCompile(`(?i) ?(р\.?|року|рік|г\.?)$`)
	dateParts   = regexp.MustCompile(`[0-9]+|\pL+`)
	dateForm    = regexp.MustCompile(`^[0-9\pL]+([-./, ]+[0-9\pL]+){1,2}\.?$`)
	serialForm  = regexp.MustCompile(`^([3-7][0-9]{4})([.,][0-9]+)?$`)
	rangeForm   = regexp.MustCompile(`^(?:з )?([0-9.]{8,10}) ?(?:[-–—]|по) ?([0-9.]{8,10})$`)
	slashedDate = regexp.MustCompile(`^([0-9]{1,2})/([0-9]{1,2})/[0-9]{2,4}\b`)
	titleMonth  = regexp.MustCompile(`(?:^|[^0-9.\pL-])((?:[0-9]{1,2} +)?\pL{3,} +20[0-9]{2}|20[0-9]{2}-[01][0-9]|[01][0-9][./]20[0-9]{2})(?:$|[^0-9-])`)

	monthNames = [12][]string{
		{"january", "січень", "січня"}, {"february", "лютий", "лютого"}, {"march", "березень", "березня"},
		{"april", "квітень", "квітня"}, {"may", "травень", "травня"}, {"june", "червень", "червня"},
		{"july", "липень", "липня"}, {"august", "серпень", "серпня"}, {"september", "вересень", "вересня"},
		{"october", "жовтень", "жовтня"}, {"november", "листопад", "листопада"}, {"december", "грудень", "грудня"},
	}
)

// Date reads a date in any usual spelling, or a spreadsheet's day count. A time after it is dropped.
func (s *Sheet) Date(c Col) (billing.Date, bool) {
	date, err := s.ParseDate(s.Text(c))
	if err != nil {
		s.Failf(c, "%s", err)
	}
	return date, err == nil
}

// OptionalDate is Date, with an empty cell as no date.
func (s *Sheet) OptionalDate(c Col) billing.Date {
	if s.Raw(c) == "" {
		return 0
	}
	date, _ := s.Date(c)
	return date
}

// Month reads a month, the range of all its days, or the date of its first day, which is what a spreadsheet makes of one.
func (s *Sheet) Month(c Col) (billing.Month, bool) {
	text := s.Text(c)
	if month, ok := ParseMonth(text); ok {
		return month, true
	}
	if ends := rangeForm.FindStringSubmatch(text); ends != nil {
		first, _ := s.ParseDate(ends[1])
		if last, _ := s.ParseDate(ends[2]); first != 0 && first.Month().Days() == (billing.Period{From: first, To: last}) {
			return first.Month(), true
		}
	}
	date, err := s.ParseDate(text)
	if err != nil && !errors.Is(err, errDateOrder) || err == nil && date.Day() != 1 {
		err = errNotMonth
	}
	if err != nil {
		s.Failf(c, "%s", err)
		return 0, false
	}
	return date.Month(), true
}

// TitleMonth returns the month that the rows above the header or the sheet's name give, if just one.
func (s *Sheet) TitleMonth() (billing.Month, bool) {
	var found billing.Month
	for _, title := range append([]string{s.Name}, s.Titles...) {
		for _, match := range titleMonth.FindAllStringSubmatch(title, -1) {
			if month, ok := ParseMonth(match[1]); ok {
				if found != 0 && found != month {
					return 0, false
				}
				found = month
			}
		}
	}
	return found, found != 0
}

// LooksLikeDate reports whether text is a date under either order of day and month.
func LooksLikeDate(text string) bool {
	for _, order := range []fetch.DateOrder{fetch.DayFirst, fetch.MonthFirst} {
		if _, err := (&Sheet{order: &order}).ParseDate(text); err == nil {
			return true
		}
	}
	return false
}

// ParseDate reads text as Date reads a cell.
func (s *Sheet) ParseDate(text string) (billing.Date, error) {
	if serial := serialForm.FindStringSubmatch(text); serial != nil {
		const from1900, from1904 = 25569, 24107 // each system's count on 1970-01-01
		days, _ := strconv.Atoi(serial[1])
		days += secondsOf(serial[2]) / secondsInDay // hours added one by one come to a hair under midnight
		if s.since1904 {
			return billing.Date(days - from1904), nil
		}
		return billing.Date(days - from1900), nil
	}
	if t, err := time.Parse(time.RFC3339, text); err == nil {
		return billing.DateOf(t), nil
	}
	text = yearSuffix.ReplaceAllString(timeOfDay.ReplaceAllString(text, ""), "")
	if len(text) == 8 && strings.Trim(text, "0123456789") == "" {
		return dateOf(text[:4], text[4:6], text[6:])
	}
	parts := dateParts.FindAllString(text, -1)
	if !dateForm.MatchString(text) || len(parts) != 3 {
		return 0, errNotDate
	}
	day, month, year := parts[0], parts[1], parts[2]
	switch {
	case len(day) == 4:
		day, year = year, day
	case monthByName(day) != 0:
		day, month = month, day
	case slashedDate.MatchString(text):
		order := s.dateOrder()
		if order == "" && strings.TrimLeft(day, "0") != strings.TrimLeft(month, "0") {
			return 0, errDateOrder
		}
		if order == fetch.MonthFirst {
			day, month = month, day
		}
	}
	return dateOf(year, month, day)
}

func dateOf(yearText, monthText, dayText string) (billing.Date, error) {
	year, _ := strconv.Atoi(yearText)
	if len(yearText) == 2 {
		year += 2000
	}
	month, err := strconv.Atoi(monthText)
	if err != nil {
		month = monthByName(monthText)
	}
	day, _ := strconv.Atoi(dayText)
	date, ok := billing.NewDate(year, time.Month(month), day)
	if !ok {
		return 0, errNotDate
	}
	return date, nil
}

// ParseMonth reads a month such as 2025-03, 03.2025 or «березень 2025».
func ParseMonth(text string) (billing.Month, bool) {
	text = yearSuffix.ReplaceAllString(text, "")
	if t, err := time.Parse("200601", text); err == nil && len(text) == 6 {
		text = t.Format("2006-01")
	}
	parts := dateParts.FindAllString(text, -1)
	if !dateForm.MatchString(text) || len(parts) != 2 {
		return 0, false
	}
	month, year := parts[0], parts[1]
	if monthByName(month) == 0 && len(year) != 4 || monthByName(year) != 0 {
		month, year = year, month
	}
	first, err := dateOf(year, month, "1")
	return first.Month(), err == nil && (len(year) == 4 || monthByName(month) != 0)
}

// monthByName knows a month by its name or by three or more of its first letters.
func monthByName(word string) int {
	key := headings.Key(word)
	for i, names := range monthNames {
		for _, name := range names {
			if len([]rune(key)) >= 3 && strings.HasPrefix(headings.Key(name), key) {
				return i + 1
			}
		}
	}
	return 0
}

// dateOrder finds a date with slashes that only one order can read, and takes all of them that way.
func (s *Sheet) dateOrder() fetch.DateOrder {
	if s.order != nil {
		return *s.order
	}
	s.order = new(s.reader.file.Dates)
	if *s.order != "" {
		return *s.order
	}
	s.surveyStart(func(cells []string) bool {
		for _, cell := range cells {
			if parts := slashedDate.FindStringSubmatch(cell); parts != nil {
				if first, _ := strconv.Atoi(parts[1]); first > 12 {
					*s.order = fetch.DayFirst
				} else if second, _ := strconv.Atoi(parts[2]); second > 12 {
					*s.order = fetch.MonthFirst
				}
			}
		}
		return *s.order == ""
	})
	return *s.order
}
