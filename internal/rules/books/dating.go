package books

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Dating says which day a final invoice's act bears.
type Dating int

// A correction's act always has its own day.
const (
	AtPeriodEnd Dating = iota
	OnIssueDay
)

// ParseDating reads the setting.
func ParseDating(text string) (Dating, error) {
	switch text {
	case "period_end":
		return AtPeriodEnd, nil
	case "issue_day":
		return OnIssueDay, nil
	}
	return AtPeriodEnd, message.Errorf("write period_end or issue_day")
}

// Of returns the date of a document's act, or zero if it has none. A date that the document keeps stands.
func (d Dating) Of(doc billing.Summary) billing.Date {
	if d == OnIssueDay && doc.ActDate == 0 && doc.ActDay() != 0 {
		return doc.Issued
	}
	return doc.ActDay()
}

// Applied is Of for movements.
func (d Dating) Applied(movements []billing.Movement) []billing.Movement {
	if d == AtPeriodEnd {
		return movements
	}
	movements = slices.Clone(movements)
	for i, m := range movements {
		if m.Sale.Date != 0 && !m.Sale.DateKept {
			movements[i].Sale.Date = m.Date
		}
	}
	return movements
}
