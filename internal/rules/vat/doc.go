// Package vat drafts tax invoices (ПН) and their corrections (РК) from a contract's facts. It does no I/O.
//
// Drafting has two passes. The replay goes through the energy account by date, and notes what each tax invoice
// should say after each event. The second pass turns every change into a document. It starts from the documents
// that are exported, which never change, so whatever the replay now sees otherwise becomes one more correction.
package vat
