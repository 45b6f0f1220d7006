package matching

import (
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/sql"
)

// WaitingMoney is the payments that wait, by their payers' codes.
type WaitingMoney map[billing.TaxCode][]billing.Payment

// LoadWaitingMoney loads the waiting payments that are dated through a day.
func LoadWaitingMoney(tx *sql.Tx, through billing.Date) (WaitingMoney, error) {
	payments, err := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}, Days: billing.Period{To: through}})
	return lists.GroupBy(payments, func(p billing.Payment) billing.TaxCode { return withoutZeros(p.Payer) }), err
}

func withoutZeros(code billing.TaxCode) billing.TaxCode {
	return billing.TaxCode(strings.TrimLeft(string(code), "0"))
}

// ReasonFor tells of a waiting payment by a contract's company, or says nothing.
func (w WaitingMoney) ReasonFor(contract billing.Contract) message.Text {
	for _, code := range contract.PayerCodes() {
		if own := w[withoutZeros(code)]; len(own) > 0 {
			return message.New("the consumer's payment %s of %s UAH on %s waits to be assigned", own[0].ID, own[0].Amount, own[0].Date)
		}
	}
	return message.Text{}
}
