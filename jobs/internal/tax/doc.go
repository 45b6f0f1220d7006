// Package tax keeps the drafts of VAT tax invoices in step with the facts, and freezes them at export.
package tax
