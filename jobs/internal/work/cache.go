package work

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Cache is what every batch of a run needs. Reading it for each would make a run's time grow with the square of its size.
// Rates and payments are only ever added or marked as withdrawn, so a count tells whether another process has changed them meanwhile.
type Cache struct {
	rates      billing.Rates
	newestRate int

	naming        map[int][]billing.PaymentID // by the serial that they name
	newestPayment billing.PaymentID
}

// Rates returns all rates, and reads them again only when one has been added or withdrawn.
func (c *Cache) Rates(tx *sql.Tx) (billing.Rates, error) {
	newest, err := tx.NewestRate()
	if err != nil || newest == c.newestRate {
		return c.rates, err
	}
	rates, err := tx.Rates()
	if err == nil {
		c.rates, c.newestRate = rates, newest
	}
	return rates, err
}

// PaymentsNaming returns the payments, from the documents' day on, whose purpose has the serial of one of them.
// All of a run's documents are of one day.
func (c *Cache) PaymentsNaming(tx *sql.Tx, docs []billing.Document) ([]billing.PaymentID, error) {
	added, err := tx.Payments(sql.PaymentFilter{Days: billing.Period{From: docs[0].Issued}, After: c.newestPayment})
	for _, payment := range added {
		for _, number := range billing.InvoicesNamed(payment.Purpose) {
			c.naming[number.Serial] = append(c.naming[number.Serial], payment.ID)
		}
		c.newestPayment = max(c.newestPayment, payment.ID)
	}
	var ids []billing.PaymentID
	for _, doc := range docs {
		ids = append(ids, c.naming[doc.Number.Serial]...)
	}
	slices.Sort(ids)
	return slices.Compact(ids), err
}
