package portal

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/accounts"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/delivery"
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

// money covers debts as the whole ledger does, and then leaves out another company's.
func (p page) money(position accounts.Position) (billing.Ledger, []billing.Movement) {
	movements := slices.DeleteFunc(slices.Clone(position.Movements), func(m billing.Movement) bool { return p.hidden[m.Ref] })
	own := p.owners.Only(p.reader.Code, movements)
	day := position.Ledger.Through
	ledger := billing.Ledger{}.Advanced(movements, day, day)
	if len(own) == len(movements) {
		return ledger, own
	}
	isOwn := map[string]bool{}
	for _, m := range own {
		isOwn[m.Ref] = true
	}
	for _, book := range []*billing.Book{&ledger.Energy, &ledger.General, &ledger.Surplus, &ledger.Purchases} {
		book.Debts = slices.DeleteFunc(book.Debts, func(d billing.Debt) bool { return !isOwn[d.Ref] })
	}
	return ledger, own
}
