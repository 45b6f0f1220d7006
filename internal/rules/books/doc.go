// Package books turns a contract's movements into the accountant's books. It does no I/O.
//
// The books have two footings. The register goes by invoices, as the ledger does. Sales and the
// reconciliation act go by acts: there an invoice is only a request to pay, and the sale is the act.
// A closing keeps both as they stood, and whatever differs later is shown in the first open month.
package books
