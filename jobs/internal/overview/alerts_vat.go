package overview

import (
	"fmt"

	"rakhunok/billing"
)

// taxAheadDays is how long before a registration's deadline the operator is told, which leaves working days around a weekend.
const taxAheadDays = 4

// taxAlerts tells of the tax documents whose deadline is near, and that are held or not exported.
func taxAlerts(status Status) []alert {
	if status.VAT == nil {
		return nil
	}
	var alerts []alert
	add := func(deadline billing.Date, matter, text, cure string) {
		if deadline != 0 && deadline <= status.Date+taxAheadDays {
			alerts = append(alerts, alert{fmt.Sprintf("vat %s %s", deadline, matter), "tax invoices must be registered by " + deadline.String(), fmt.Sprintf("%s.\nCure: %s", text, cure)})
		}
	}
	for _, drafts := range status.VAT.Unexported {
		add(drafts.Deadline, "drafts", drafts.String(), drafts.Cure())
	}
	for _, payment := range status.VAT.Waiting {
		add(payment.Deadline, payment.ID.String(), payment.String(), payment.Cure())
	}
	for _, hold := range status.Holds {
		add(hold.Deadline, fmt.Sprint(hold.Contract, " ", hold.Month), fmt.Sprintf("Contract %s, %s", hold.Contract, hold.Reason), hold.Cure)
	}
	return alerts
}
