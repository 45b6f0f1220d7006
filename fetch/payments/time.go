package payments

import (
	"cmp"
	"regexp"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
)

var timeInCell = regexp.MustCompile(`(?:^|[ T,])([0-9]{1,2}:[0-9]{2})(:[0-9]{2})?(?:[.,][0-9]+)? ?([AP]M)?$`)

// timeOfDay reads the time from its own column, or from beside the date. It is zero where the row has none.
func (c *columns) timeOfDay() billing.TimeOfDay {
	s := c.sheet
	own := s.Text(c.clock)
	text := table.ShownTime(cmp.Or(own, s.Text(c.date)))
	if !timeInCell.MatchString(text) { // a workbook's stored moment, or one with a time zone
		_, text = table.CutMoment(text)
	}
	if parts := timeInCell.FindStringSubmatch(text); parts != nil {
		form := "15:04:05"
		if parts[3] != "" {
			form = "3:04:05PM"
		}
		if t, err := time.Parse(form, parts[1]+cmp.Or(parts[2], ":00")+parts[3]); err == nil {
			return billing.NewTimeOfDay(t.Clock())
		}
	}
	if strings.Trim(own, "-") != "" {
		s.Warnf("%q is no time of day, so the payment counts on its date at any hour", own)
	}
	return 0
}
