package receivables

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

func contractOf(d billing.Summary) billing.ContractID { return d.Contract }

func eachCovers(env *work.Env, tx *sql.Tx, ids []billing.ContractID, visit func(billing.ContractID, billing.Covers)) error {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return err
	}
	return Each(env, tx, contracts, env.Today(), Cleared, func(p Position) { visit(p.Contract.ID, p.Covers()) })
}

// Standings returns how far each of the documents is paid today, and by what.
func Standings(env *work.Env, tx *sql.Tx, docs []billing.Summary) (map[billing.Number]billing.Standing, error) {
	byContract, standings := lists.GroupBy(docs, contractOf), make(map[billing.Number]billing.Standing, len(docs))
	return standings, eachCovers(env, tx, lists.Distinct(docs, contractOf), func(id billing.ContractID, covers billing.Covers) {
		for _, doc := range byContract[id] {
			if standings[doc.Number] = covers.Standings[doc.Number.String()]; doc.NeverStood() {
				standings[doc.Number] = billing.Standing{State: billing.StateCancelled}
			}
		}
	})
}

// Spending is what a payment has paid by today, and the rest of it that waits as credit or as a standing advance.
type Spending struct {
	Paid   []billing.Cover `json:"paid"`
	Credit billing.Money   `json:"credit"`
}

// Spendings returns one for each of the payments.
func Spendings(env *work.Env, tx *sql.Tx, payments []billing.Payment) (map[billing.PaymentID]Spending, error) {
	spendings, reached := make(map[billing.PaymentID]Spending, len(payments)), map[billing.ContractID][]billing.PaymentID{}
	var ids []billing.ContractID
	for _, p := range payments {
		spending := Spending{Paid: []billing.Cover{}}
		for _, a := range p.Allocations {
			if reached[a.Contract] == nil {
				ids = append(ids, a.Contract)
			}
			if spending.Credit = spending.Credit.Add(a.Amount); !slices.Contains(reached[a.Contract], p.ID) {
				reached[a.Contract] = append(reached[a.Contract], p.ID)
			}
		}
		spendings[p.ID] = spending
	}
	return spendings, eachCovers(env, tx, ids, func(id billing.ContractID, covers billing.Covers) {
		for _, payment := range reached[id] {
			spending := spendings[payment]
			for _, cover := range covers.Paid[payment.String()] {
				spending.Paid, spending.Credit = append(spending.Paid, cover), spending.Credit.Sub(cover.Amount)
			}
			spendings[payment] = spending
		}
	})
}
