package jobs

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// memo is what every batch of a run needs. Reading it for each would make a run's time grow with the square of its size.
// Rates and payments are only ever added, so the newest ID tells whether another process has changed them meanwhile.
type memo struct {
	supplierVolumes map[billing.Month]billing.Energy

	norms      map[billing.ContractID]norm
	normsMonth billing.Month

	rates      billing.Rates
	newestRate int

	naming        map[int][]billing.PaymentID // by the serial that they name
	newestPayment billing.PaymentID
}

func newMemo() *memo {
	return &memo{supplierVolumes: map[billing.Month]billing.Energy{}, naming: map[int][]billing.PaymentID{}}
}

func (m *memo) currentRates(tx *sql.Tx) (billing.Rates, error) {
	newest, err := tx.NewestRate()
	if err != nil || newest == m.newestRate {
		return m.rates, err
	}
	rates, err := tx.Rates()
	if err == nil {
		m.rates, m.newestRate = rates, newest
	}
	return rates, err
}

// paymentsNaming returns the payments, from the documents' day on, whose purpose has the serial of one of them.
// All of a run's documents are of one day.
func (m *memo) paymentsNaming(tx *sql.Tx, docs []billing.Document) ([]billing.PaymentID, error) {
	added, err := tx.Payments(sql.PaymentFilter{Days: billing.Period{From: docs[0].Issued}, After: m.newestPayment})
	for _, payment := range added {
		for _, number := range billing.InvoicesNamed(payment.Purpose) {
			m.naming[number.Serial] = append(m.naming[number.Serial], payment.ID)
		}
		m.newestPayment = max(m.newestPayment, payment.ID)
	}
	var ids []billing.PaymentID
	for _, doc := range docs {
		ids = append(ids, m.naming[doc.Number.Serial]...)
	}
	slices.Sort(ids)
	return slices.Compact(ids), err
}
