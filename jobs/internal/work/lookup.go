package work

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// NewestSettlements picks each contract-month's last final invoice or correction from documents in order of number.
func NewestSettlements(docs []billing.Summary) map[sql.ContractMonth]billing.Summary {
	newest := map[sql.ContractMonth]billing.Summary{}
	for _, doc := range docs {
		if doc.Settles() {
			newest[sql.ContractMonth{Contract: doc.Contract, Month: doc.Month}] = doc
		}
	}
	return newest
}

// RestsOn reports whether a later document of the same contract was worked out from an earlier one, or with it.
func RestsOn(later, earlier billing.Summary) bool {
	if earlier.Side() == billing.ServiceSide || later.Side() == billing.ServiceSide {
		return false
	}
	if earlier.Side() == billing.SanctionsSide || later.Side() == billing.SanctionsSide {
		return later.Side() == earlier.Side()
	}
	return later.Month == earlier.Month && later.Kind != billing.Planned && (later.Side() == earlier.Side() || earlier.Settles())
}

// NumbersOf returns the documents' numbers.
func NumbersOf(docs []billing.Summary) []billing.Number {
	numbers := make([]billing.Number, len(docs))
	for i, doc := range docs {
		numbers[i] = doc.Number
	}
	return numbers
}

// FindDocument refuses a number that no document has.
func FindDocument(tx *sql.Tx, number billing.Number) (billing.Document, error) {
	docs, err := tx.Documents(sql.DocumentFilter{Numbers: []billing.Number{number}})
	if err != nil {
		return billing.Document{}, err
	}
	if len(docs) == 0 {
		return billing.Document{}, WrongCallf("there is no document %s; `rakhunok documents` lists them", number)
	}
	return docs[0], nil
}

// EICsOf returns the distinct codes of points that are in order of EIC.
func EICsOf(points []billing.Point) []billing.EIC {
	eics := make([]billing.EIC, len(points))
	for i, point := range points {
		eics[i] = point.EIC
	}
	return slices.Compact(eics)
}

// FindContract takes a contract's number as people type it.
func FindContract(tx *sql.Tx, id billing.ContractID) (billing.Contract, error) {
	contracts, err := tx.Contracts(id)
	if err == nil && len(contracts) == 0 {
		contracts, err = tx.AllContracts()
	}
	if err != nil {
		return billing.Contract{}, err
	}
	contract, err := billing.IndexContracts(contracts).Find(string(id))
	if err != nil {
		return billing.Contract{}, WrongCallf("there is no contract %q; `rakhunok contracts` lists them", id)
	}
	return contract, nil
}

// ChosenContracts returns the one contract named, or all of them.
func ChosenContracts(tx *sql.Tx, id billing.ContractID) ([]billing.Contract, error) {
	if id == "" {
		return tx.AllContracts()
	}
	contract, err := FindContract(tx, id)
	return []billing.Contract{contract}, err
}

// ExactID returns a contract's number as it is stored, or "" for "".
func ExactID(tx *sql.Tx, id billing.ContractID) (billing.ContractID, error) {
	if id == "" {
		return "", nil
	}
	contract, err := FindContract(tx, id)
	return contract.ID, err
}

// IDsOf returns the contracts' numbers.
func IDsOf(contracts []billing.Contract) []billing.ContractID {
	ids := make([]billing.ContractID, len(contracts))
	for i, contract := range contracts {
		ids[i] = contract.ID
	}
	return ids
}

// OnlyContract returns a filter's list for one contract, or nil for "".
func OnlyContract(tx *sql.Tx, id billing.ContractID) ([]billing.ContractID, error) {
	exact, err := ExactID(tx, id)
	if exact == "" {
		return nil, err
	}
	return []billing.ContractID{exact}, err
}
