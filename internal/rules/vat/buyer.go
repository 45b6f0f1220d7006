package vat

import (
	"cmp"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// statusOf returns a party's VAT number, NoNumber, or "" where that is not stated.
func statusOf(party billing.Party) string {
	if party.NotVATPayer {
		return NoNumber
	}
	return party.VATNumber
}

// buyerOn goes by the first change of status after day that the accountant has dated, or else by the contract's own months.
func (f Facts) buyerOn(day billing.Date) Buyer {
	then := billing.Contract{Consumer: f.Consumer, FormerVAT: f.FormerVAT}.ConsumerIn(day.Month())
	buyer := Buyer{Name: f.Consumer.Name, Code: f.Consumer.Code, VATNumber: then.VATNumber}
	var next billing.Date
	for _, h := range f.Handled {
		if h.Key == f.statusKey(h.Former) && h.ChangedOn > day && (next == 0 || h.ChangedOn < next) {
			buyer.VATNumber, next = h.Former, h.ChangedOn
		}
	}
	if buyer.VATNumber == NoNumber {
		buyer.VATNumber = ""
	}
	return buyer
}

func (f Facts) statusKey(former string) string {
	return fmt.Sprintf("status %s %s", f.Consumer.Code, former)
}

// doubtOfStatus returns the case that stops all of a company's drafts, dated by the first of them.
func (d *drafting) doubtOfStatus() (Case, bool) {
	var first billing.Date
	for _, doc := range d.drafts {
		first = min(cmp.Or(first, doc.Date), doc.Date)
	}
	now := statusOf(d.Consumer)
	for _, c := range d.cases {
		if now == "" && !d.isHandled(c.Key) {
			first = min(cmp.Or(first, c.Date), c.Date)
		}
	}
	if first == 0 || len(d.Movements) == 0 && d.From.Through() == 0 {
		return Case{}, false
	}
	if now == "" {
		return Case{Date: first, Unstated: true, Reason: message.New("it is not stated whether %s pays VAT, so none of its tax invoices is drafted", d.Consumer.Name)}, true
	}
	for _, former := range d.earlierStatuses() {
		isDated := slices.ContainsFunc(d.FormerVAT, func(s billing.VATStatus) bool {
			return statusOf(billing.Party{VATNumber: s.Number, NotVATPayer: s.NotPayer}) == former
		})
		if former != "" && former != now && !isDated && !d.isHandled(d.statusKey(former)) {
			reason := message.New("the vat_number of %s was %s and is %s, so its drafts wait for the day of that change", d.Consumer.Name, message.Term(former), message.Term(now))
			return Case{Key: d.statusKey(former), Date: first, Former: former, Reason: reason}, true
		}
	}
	return Case{}, false
}

func (f Facts) earlierStatuses() []string {
	var all []string
	for _, doc := range f.Documents {
		if doc.Consumer.Code == f.Consumer.Code && doc.Issued >= f.Settings.FirstDay && doc.Cancelled == 0 {
			all = append(all, statusOf(doc.Consumer))
		}
	}
	for _, doc := range f.Stored {
		if doc.Exported != 0 {
			all = append(all, cmp.Or(doc.Buyer.VATNumber, NoNumber))
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}
