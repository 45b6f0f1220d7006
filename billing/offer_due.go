package billing

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// dayRule names a day relative to the month billed.
type dayRule struct {
	months     int // -1 is the month before
	day        int
	workingDay int // the nth working day, in place of day
}

func (r dayRule) in(m Month, cal Calendar) Date {
	m += Month(r.months)
	if r.workingDay > 0 {
		return cal.AddWorkingDays(m.First()-1, r.workingDay)
	}
	return m.Day(r.day)
}

// dueTerms are the terms of one invoice. The earliest of those that are set applies.
type dueTerms struct {
	fixed                  *dayRule
	days                   int
	workingDays            int
	daysFromReceipt        int
	workingDaysFromReceipt int
}

func (t dueTerms) runFromReceipt() bool { return t.daysFromReceipt > 0 || t.workingDaysFromReceipt > 0 }

// giveNoDate reports whether a document that is issued on a day takes the general term instead.
func (t dueTerms) giveNoDate(m Month, issued Date, cal Calendar) bool {
	return t == dueTerms{fixed: t.fixed} && (t.fixed == nil || t.fixed.in(m, cal) <= issued)
}

// paymentTerms apply to all of an offer's energy invoices.
type paymentTerms struct {
	generalWorkingDays int
	move               dueMove
	receiptBefore      *clockTime // nil where mail is received when it is sent, on any day
	eDocumentsNextDay  bool       // one that goes through a service for signatures is received on the next working day
	creditedBy         TimeOfDay  // zero where money counts on its own day at any hour
	refundDays         int
}

// dueMove is what becomes of a due date on a day off.
type dueMove string

const (
	neverMoved   dueMove = "never"
	movedBack    dueMove = "back"
	movedForward dueMove = "forward"
)

type clockTime struct{ hour, minute int }

func (c clockTime) on(d Date) time.Time { return d.At(c.hour, c.minute) }

// due returns an invoice's due date and the reasoning behind it.
func (p paymentTerms) due(terms dueTerms, m Month, issuedAt time.Time, cal Calendar) (Date, string) {
	var receipt Date
	if terms.runFromReceipt() {
		receipt = p.receipt(issuedAt, cal)
	}
	return p.dueIfReceived(terms, m, DateOf(issuedAt), receipt, cal)
}

func (p paymentTerms) dueIfReceived(terms dueTerms, m Month, issued, receipt Date, cal Calendar) (Date, string) {
	var dates []Date
	var reasons []string
	add := func(d Date, format string, args ...any) {
		dates = append(dates, d)
		reasons = append(reasons, fmt.Sprintf(format, args...)+" is "+d.String())
	}
	if terms.fixed != nil {
		if fixed := terms.fixed.in(m, cal); fixed > issued {
			add(fixed, "the offer's day")
		} else {
			reasons = append(reasons, "the offer's day, "+fixed.String()+", is not after the issue date")
		}
	}
	if terms.days > 0 {
		add(cal.workingDayFrom(issued+Date(terms.days)), "%d days from issue, run on to a working day,", terms.days)
	}
	if terms.workingDays > 0 {
		add(cal.AddWorkingDays(issued, terms.workingDays), "%d working days from issue", terms.workingDays)
	}
	if terms.daysFromReceipt > 0 {
		add(cal.workingDayFrom(receipt+Date(terms.daysFromReceipt)), "%d days from receipt on %s, run on to a working day,", terms.daysFromReceipt, receipt)
	}
	if terms.workingDaysFromReceipt > 0 {
		add(cal.AddWorkingDays(receipt, terms.workingDaysFromReceipt), "%d working days from receipt on %s", terms.workingDaysFromReceipt, receipt)
	}
	if len(dates) == 0 {
		add(cal.AddWorkingDays(issued, p.generalWorkingDays), "the general term of %d working days", p.generalWorkingDays)
	}
	if len(dates) > 1 {
		reasons = append(reasons, "the earliest applies")
	}
	earliest := slices.Min(dates)
	due := earliest
	for p.move == movedBack && due > issued && (!cal.works(due) || due == cal.lastBankingDay(due.Month())) {
		due--
	}
	if due != earliest {
		reasons = append(reasons, "moved back from a day off or the last banking day to "+due.String())
	}
	if p.move == movedForward && !cal.works(due) {
		due = cal.workingDayFrom(due)
		reasons = append(reasons, "moved on from a day off to "+due.String())
	}
	return due, strings.Join(reasons, "; ")
}

func (p paymentTerms) receipt(issuedAt time.Time, cal Calendar) Date {
	issued := DateOf(issuedAt)
	if p.receiptBefore == nil || cal.works(issued) && issuedAt.Before(p.receiptBefore.on(issued)) {
		return issued
	}
	return cal.AddWorkingDays(issued, 1)
}
