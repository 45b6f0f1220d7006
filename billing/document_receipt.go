package billing

import "time"

// Receipt is the day on which a consumer got a document whose term runs from that day.
type Receipt struct {
	Number   Number     `json:"number"`
	Contract ContractID `json:"contract"`
	Date     Date       `json:"received"`
	Due      Date       `json:"due"` // never before the printed one
}

// RunsFromReceipt reports whether the document's term does. LatestDue says whether that can move its date.
func (d Document) RunsFromReceipt() bool {
	_, terms := d.receiptTerms(Calendar{})
	return terms.runFromReceipt()
}

// LatestDue returns how far a late delivery can move the due date: the printed one where not at all, and zero where without end.
func (d Document) LatestDue(cal Calendar) Date {
	const beyondAnyFixedDay = 400
	switch late, moves := d.ReceivedOn(d.Issued+beyondAnyFixedDay, cal); {
	case !moves:
		return d.Due
	case late.Due < late.Date:
		return late.Due
	}
	return 0
}

// ReceivedOn returns the document's receipt on a day, or false where its term does not run from one.
func (d Document) ReceivedOn(day Date, cal Calendar) (Receipt, bool) {
	payment, terms := d.receiptTerms(cal)
	if !terms.runFromReceipt() {
		return Receipt{}, false
	}
	due, _ := payment.dueIfReceived(terms, d.Month, d.Issued, day, cal)
	return Receipt{Number: d.Number, Contract: d.Contract, Date: day, Due: max(due, d.Due)}, true
}

// SentAt is ReceivedOn for mail that was sent at a moment. A sanctions invoice is received when sent.
func (d Document) SentAt(moment time.Time, cal Calendar) (Receipt, bool) {
	if d.Kind == Sanctions {
		return d.ReceivedOn(DateOf(moment), cal)
	}
	payment, _ := d.receiptTerms(cal)
	return d.ReceivedOn(payment.receipt(moment, cal), cal)
}

// SharedAt is SentAt for a document that went through a service for signatures.
func (d Document) SharedAt(moment time.Time, cal Calendar) (Receipt, bool) {
	if payment, _ := d.receiptTerms(cal); payment.eDocumentsNextDay {
		return d.ReceivedOn(cal.AddWorkingDays(DateOf(moment), 1), cal)
	}
	return d.SentAt(moment, cal)
}

func (d Document) receiptTerms(cal Calendar) (paymentTerms, dueTerms) {
	if d.Claim != nil || d.Kind == Service || d.Account == PurchaseAccount || d.Basis.Order != nil && d.Basis.Order.Due != 0 {
		return paymentTerms{}, dueTerms{workingDaysFromReceipt: d.Basis.DaysFromReceipt}
	}
	offer, err := d.KeptOffer()
	if err != nil { // Verify reports it
		return paymentTerms{}, dueTerms{}
	}
	var own dueTerms
	final := d.Basis.PayTerm.or(offer.final.due)
	if d.Kind == Final || d.Expectation != nil {
		own = final
	} else if d.Kind == Planned && !d.Extra() {
		own = offer.planned.instalments[d.Part-1].due
	}
	if own.giveNoDate(d.Month, d.Issued, cal) && final.runFromReceipt() { // then so does the offer's general term
		own = dueTerms{workingDaysFromReceipt: offer.payment.generalWorkingDays}
	}
	return offer.payment, own
}
