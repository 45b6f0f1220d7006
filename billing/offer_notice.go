package billing

import (
	"time"

	"rakhunok/billing/yamlnode"
)

// NoticeTerms say how early an offer promises to tell its consumer. Zero is no promise.
type NoticeTerms struct {
	ChangeDays           int
	ObjectionWorkingDays int // from receipt of a notice of change
	TerminationDays      int
	// These are the consumer's: how early it tells of a change of supplier, or that it will not renew.
	SwitchDays, NonRenewalDays int
	// SwitchFine says in Ukrainian what leaving before the contract's end costs. It is empty where that is free.
	SwitchFine string
}

// Notice returns the offer's periods of notice.
func (o *Offer) Notice() NoticeTerms { return o.notice }

func readNotice(n yamlnode.Node) NoticeTerms {
	fields := n.Fields("change_days", "objection_working_days", "termination_days", "switch_days", "switch_fine", "non_renewal_days")
	return NoticeTerms{
		ChangeDays:           fields.Get("change_days").Int(1, longestTermDays),
		ObjectionWorkingDays: fields.Get("objection_working_days").Int(1, longestTermDays),
		TerminationDays:      fields.Get("termination_days").Int(1, longestTermDays),
		SwitchDays:           fields.Get("switch_days").Int(1, longestTermDays),
		NonRenewalDays:       fields.Get("non_renewal_days").Int(1, longestTermDays),
		SwitchFine:           fields.Get("switch_fine").Text(),
	}
}

// RefundDue returns by when an overpayment that was asked for on a day must be returned, or zero where the offer does not say.
func (o *Offer) RefundDue(asked Date, cal Calendar) Date {
	if o.payment.refundDays == 0 {
		return 0
	}
	return cal.workingDayFrom(asked + Date(o.payment.refundDays))
}

type dayOfYear struct {
	month time.Month
	day   int
}

// AnnualForecastDue returns the next deadline for a year's forecast, from day on, or zero where the offer asks for none.
func (o *Offer) AnnualForecastDue(day Date) Date {
	by := o.forecast.annual
	if by.month == 0 {
		return 0
	}
	month := dateFrom(day.Year(), by.month, 1).Month()
	if month.Day(by.day) < day {
		month += 12
	}
	return month.Day(by.day)
}
