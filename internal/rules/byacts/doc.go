// Package byacts retells the ledger's clearings on the footing of acts, for the sales and for VAT.
//
// The ledger knows invoices: a month is owed in planned parts and a final rest, and a reduction is money of its own.
// Here a month is one debt from the day of its delivery, and money is what has really come. It goes to the month that
// the ledger says it paid, and is an advance until that is delivered. What a month does not need follows that month's reductions.
package byacts
