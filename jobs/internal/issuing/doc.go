// Package issuing is the one place where a document gets its number or is cancelled, with all that follows from that.
package issuing
