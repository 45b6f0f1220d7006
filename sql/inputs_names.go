package sql

import "rakhunok/billing"

// Company is how a contract's consumer is known.
type Company struct {
	Name string          `json:"name"`
	Code billing.TaxCode `json:"code"`
}

// EachCompany gives visit the present and former companies of every contract, in no order. visit must not use tx.
func (tx InputsTx) EachCompany(visit func(billing.ContractID, Company)) error {
	type named struct {
		id      billing.ContractID
		present Company
		former  []Company
	}
	return each(tx.conn, func(n *named) row { return row{&n.id, asJSON{&n.present}, asJSON{&n.former}} }, func(n named) {
		for _, company := range append(n.former, n.present) {
			visit(n.id, company)
		}
	}, `SELECT id, consumer, former FROM contracts WHERE NOT removed`)
}

// EachPointName gives visit the code, contract and name of every row of points, in no order. visit must not use tx.
func (tx InputsTx) EachPointName(visit func(billing.Point)) error {
	return each(tx.conn, func(p *billing.Point) row { return row{&p.EIC, &p.Contract, &p.Name} }, visit, `SELECT eic, contract, name FROM points`)
}
