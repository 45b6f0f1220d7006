// Package outdated finds the documents that today's inputs would not give.
package outdated

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Finding says how a document would differ now. Its zero value is no difference.
type Finding struct {
	Figures message.Text // or the details that it prints
	// Company is set where the contract names another. That matters only after an undo:
	// when a business changes hands, its documents stay with the company that they were issued to.
	Company message.Text
}

// Any returns whichever difference there is.
func (f Finding) Any() message.Text { return message.Or(f.Figures, f.Company) }

// Equal reports whether two findings say the same.
func (f Finding) Equal(other Finding) bool {
	return f.Figures.Equal(other.Figures) && f.Company.Equal(other.Company)
}

// Findings are by document.
type Findings map[billing.Number]Finding

// Find works standing documents out again, and writes nothing.
func Find(env *work.Env, tx *sql.Tx, numbers []billing.Number) (Findings, error) {
	all := Findings{}
	if len(numbers) == 0 {
		return all, nil
	}
	r := work.RunNow(env)
	var err error
	if r.Offers, err = env.LoadOffers(); err != nil {
		return nil, err
	}
	calc := closing.NewCalculator(r)
	for batch := range slices.Chunk(numbers, work.BatchSize) {
		docs, err := tx.Documents(sql.DocumentFilter{Numbers: batch})
		if err != nil {
			return nil, err
		}
		// A credit of sanctions and a one-off charge are a person's own acts, and are not worked out again.
		docs = slices.DeleteFunc(docs, func(d billing.Document) bool {
			return d.Claim != nil && d.Kind != billing.Sanctions || d.Kind == billing.Service
		})
		byKind := lists.GroupBy(docs, func(d billing.Document) bool { return d.Kind == billing.Sanctions })
		ofEnergy, energyErr := calc.Rework(tx, byKind[false])
		ofSanctions, sanctionsErr := sanctions.Rework(env, tx, byKind[true])
		contracts, contractsErr := tx.Contracts(lists.Distinct(docs, func(d billing.Document) billing.ContractID { return d.Contract })...)
		if err := cmp.Or(energyErr, sanctionsErr, contractsErr); err != nil {
			return nil, err
		}
		byID := lists.GroupBy(contracts, func(c billing.Contract) billing.ContractID { return c.ID })
		for _, doc := range docs {
			contract := byID[doc.Contract][0] // a contract with documents is never removed
			if doc.Side() != billing.SanctionsSide {
				contract.Consumer = contract.ConsumerIn(doc.Month)
			}
			finding := readdressed(doc.Consumer, contract.Consumer)
			finding.Figures = message.Or(ofEnergy[doc.Number], ofSanctions[doc.Number], finding.Figures)
			all[doc.Number] = finding
		}
	}
	return all, nil
}

func readdressed(was, now billing.Party) Finding {
	switch {
	case was.Code != now.Code:
		return Finding{Company: message.New("it is for the company %s, and the contract now names %s", was.Code, now.Code)}
	case was.Name != now.Name || was.Address != now.Address || was.VATNumber != now.VATNumber:
		return Finding{Figures: message.New("the consumer's name, address or VAT number has changed")}
	}
	return Finding{}
}
