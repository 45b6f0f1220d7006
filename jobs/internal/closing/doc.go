// Package closing bills energy: planned invoices, final invoices and corrections.
// It also works months out without issuing, to look ahead, to compare, and to find unbilled energy.
package closing
