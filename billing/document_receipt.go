package billing

import "time"

// Receipt is the day on which a consumer got a document whose term runs from that day.
type Receipt struct {
	Number   Number     `json:"number"`
	Contract ContractID `json:"contract"`
	Date     Date       `json:"received"`
	Due      Date       `json:"due"` // never before the printed one
}

// RunsFromReceipt reports whether the document's due date moves on when it is delivered late.
func (d Document) RunsFromReceipt() bool {
	_, terms := d.receiptTerms()
	return terms.workingDaysFromReceipt > 0
}

// ReceivedOn returns the document's receipt on a day, or false where its term does not run from one.
func (d Document) ReceivedOn(day Date, cal Calendar) (Receipt, bool) {
	payment, terms := d.receiptTerms()
	if terms.workingDaysFromReceipt == 0 {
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
	payment, _ := d.receiptTerms()
	return d.ReceivedOn(payment.receipt(moment, cal), cal)
}

func (d Document) receiptTerms() (paymentTerms, dueTerms) {
	if d.Claim != nil || d.Account == PurchaseAccount || d.Basis.Order != nil && d.Basis.Order.Due != 0 {
		return paymentTerms{}, dueTerms{workingDaysFromReceipt: d.Basis.DaysFromReceipt}
	}
	offer, err := d.KeptOffer()
	switch {
	case err != nil: // Verify reports it
		return paymentTerms{}, dueTerms{}
	case d.Kind == Final:
		return offer.payment, offer.final.due
	case d.Kind == Planned && !d.Extra():
		return offer.payment, offer.planned.instalments[d.Part-1].due
	case offer.final.due.workingDaysFromReceipt > 0: // then so does the offer's general term
		return offer.payment, dueTerms{workingDaysFromReceipt: offer.payment.generalWorkingDays}
	}
	return paymentTerms{}, dueTerms{}
}
