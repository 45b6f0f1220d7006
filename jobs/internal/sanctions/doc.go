// Package sanctions accrues the penalty, interest and inflation losses, and invoices or credits them.
package sanctions
