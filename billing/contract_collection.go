package billing

// Protection says whether a consumer is disconnected only under a special procedure.
type Protection string

// The kinds of protection.
const (
	Unprotected Protection = ""
	Protected   Protection = "protected"
	Critical    Protection = "critical"
)

// Invoicing says when sanctions that have accrued are invoiced.
type Invoicing string

// A contract that says nothing follows the settings, and settings that say nothing invoice monthly.
const (
	InvoicedMonthly   Invoicing = "monthly"
	InvoicedOnRequest Invoicing = "on_request"
)
