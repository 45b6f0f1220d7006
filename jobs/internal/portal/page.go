package portal

import (
	"cmp"

	"rakhunok/billing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/sql"
)

// page decides what a contract's links show: what is one company's, and is not withheld from it.
type page struct {
	reader billing.Party
	owners companies.History
	hidden delivery.Withheld
}

func pageOf(tx *sql.Tx, contract billing.Contract) (page, error) {
	owners, ownersErr := companies.Of(tx, contract)
	hidden, hiddenErr := delivery.HiddenFromPage(tx, contract.ID)
	return page{companies.ShownOnPage(contract), owners, hidden}, cmp.Or(ownersErr, hiddenErr)
}

func (p page) shows(number string) bool {
	return !p.hidden[number] && p.owners.OfDocument(number).Code == p.reader.Code
}

// money is the reader's own position, without the documents that are withheld from it.
func (p page) money(position receivables.Position) (receivables.Position, error) {
	shown, err := position.Without(func(m billing.Movement) bool { return p.hidden[m.Ref] })
	return shown.Of(p.reader.Code), err
}
