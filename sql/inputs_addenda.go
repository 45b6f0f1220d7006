package sql

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/rules/joblist"
)

// AddendumFilter chooses addenda. Its zero value chooses all.
type AddendumFilter struct {
	ID       addenda.ID
	Contract billing.ContractID
	Open     bool
}

// Addenda returns the chosen ones, oldest first.
func (tx InputsTx) Addenda(filter AddendumFilter) ([]addenda.Addendum, error) {
	var c conditions
	c.add(filter.ID != 0, `id = ?`, int(filter.ID))
	c.add(filter.Contract != "", `contract = ?`, filter.Contract)
	c.add(filter.Open, `state IN (?, ?)`, billing.AmendmentDrafted, billing.AmendmentSent)
	all, err := list(tx.conn, func(a *addenda.Addendum) row {
		return row{(*int)(&a.ID), &a.Contract, asJSON{&a.Amendment}, asJSON{&a.Paper}}
	},
		`SELECT id, contract, amendment, paper FROM addenda`+c.where(), c.args...)
	slices.SortFunc(all, func(a, b addenda.Addendum) int { return int(a.ID - b.ID) })
	return all, err
}

// AddAddendum stores a draft, and returns it with its ID.
func (tx InputsTx) AddAddendum(a addenda.Addendum) (addenda.Addendum, error) {
	id, err := tx.nextID("addenda")
	if err != nil {
		return a, err
	}
	a.ID = addenda.ID(id)
	a.Ref = a.ID.String()
	return a, cmp.Or(tx.insert("addenda", "id, contract, state, amendment, paper", []row{{id, a.Contract, a.State, asJSON{a.Amendment}, asJSON{a.Paper}}}), tx.amended(a))
}

// SaveAddendumState records how far an addendum has come.
func (tx InputsTx) SaveAddendumState(a addenda.Addendum) error {
	return cmp.Or(tx.exec(`UPDATE addenda SET state = ?, amendment = ? WHERE id = ?`, a.State, asJSON{a.Amendment}, int(a.ID)), tx.amended(a))
}

// amended reaches any month of the contract that waits for a higher limit, and else those from the addendum's own on.
func (tx InputsTx) amended(a addenda.Addendum) error {
	ids := []billing.ContractID{a.Contract}
	return cmp.Or(tx.pricingChanged(ofContracts(ids, a.From.Month())), tx.holds().stir(ofContracts(ids, 0), joblist.Invoice, joblist.Settle))
}

type amendment struct {
	id       int
	contract billing.ContractID
	billing.Amendment
}

const selectAmendments = `SELECT id, contract, amendment FROM addenda WHERE state || '' <> 'withdrawn'`

func intoAmendment(a *amendment) row { return row{&a.id, &a.contract, asJSON{&a.Amendment}} }

// amendments are by contract.
type amendments map[billing.ContractID][]billing.Amendment

func byContract(all []amendment, err error) (amendments, error) {
	slices.SortFunc(all, func(a, b amendment) int { return a.id - b.id })
	found := amendments{}
	for _, a := range all {
		found[a.contract] = append(found[a.contract], a.Amendment)
	}
	return found, err
}

func (found amendments) addTo(contracts []billing.Contract) []billing.Contract {
	for i := 0; len(found) > 0 && i < len(contracts); i++ {
		contracts[i].Amendments = found[contracts[i].ID]
	}
	return contracts
}
