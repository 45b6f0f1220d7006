package feed

import (
	"cmp"
	"fmt"
	"slices"

	"rakhunok/sql"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/rules/joblist"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

// This file has the lists whose places are contracts.

// Contract is one with its points, as it stands today.
type Contract struct {
	Key string `json:"key"`
	overview.ContractView
}

// Balance is a contract's, today.
type Balance struct {
	Key string `json:"key"`
	billing.Balance
}

// OpenItem is a debt, or an instalment of one, that is not paid in full.
type OpenItem struct {
	Key      string             `json:"key"`
	Contract billing.ContractID `json:"contract"`
	billing.Item
}

// Hold is a contract-month that waits.
type Hold struct {
	Key string `json:"key"`
	work.Hold
}

// The lists by contract.
var (
	Contracts = byContract("contracts", addContracts)
	Balances  = byContract("balances", addBalances)
	OpenItems = byContract("open-items", addOpenItems)
	Holds     = byContract("holds", addHolds)
	ActLines  = byContract("act-lines", addActLines)
)

// byContract takes in the removed contracts that closed books still show.
func byContract[Item any](name string, fill func(*work.Env, *sql.Tx, Query, []billing.ContractID, *chunk[Item]) error) List[Item] {
	return List[Item]{name, func(env *work.Env, tx *sql.Tx, q Query, after string) (c chunk[Item], err error) {
		ids := []billing.ContractID{q.Contract}
		if q.Contract == "" {
			ids, err = tx.BookContractIDs()
		}
		ids = slices.DeleteFunc(ids, func(id billing.ContractID) bool { return string(id) <= after })
		if slices.Sort(ids); len(ids) > q.Limit {
			ids, c.through = ids[:q.Limit], string(ids[q.Limit-1])
		}
		if err == nil && len(ids) > 0 {
			err = fill(env, tx, q, ids, &c)
		}
		slices.SortStableFunc(c.entries, func(a, b entry[Item]) int { return cmp.Compare(a.place, b.place) })
		return c, err
	}}
}

func addContracts(env *work.Env, tx *sql.Tx, _ Query, ids []billing.ContractID, c *chunk[Contract]) error {
	contracts, contractsErr := tx.Contracts(ids...)
	points, pointsErr := tx.PointsOfEach(ids)
	for _, view := range overview.ViewsOf(contracts, points, env.Today()) {
		c.add(string(view.ID), string(view.ID), Contract{string(view.ID), view})
	}
	return cmp.Or(contractsErr, pointsErr)
}

func eachPosition(env *work.Env, tx *sql.Tx, ids []billing.ContractID, visit func(id string, p receivables.Position)) error {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return err
	}
	return receivables.Each(env, tx, contracts, env.Today(), receivables.Sanctioned, func(p receivables.Position) { visit(string(p.Contract.ID), p) })
}

func addBalances(env *work.Env, tx *sql.Tx, _ Query, ids []billing.ContractID, c *chunk[Balance]) error {
	return eachPosition(env, tx, ids, func(id string, p receivables.Position) {
		balance := p.Balance()
		undated := balance
		undated.Date = 0 // a new day is no change by itself
		c.entries = append(c.entries, entry[Balance]{id, id, work.Digest(undated), Balance{id, balance}})
	})
}

func addOpenItems(env *work.Env, tx *sql.Tx, _ Query, ids []billing.ContractID, c *chunk[OpenItem]) error {
	return eachPosition(env, tx, ids, func(id string, p receivables.Position) {
		instalments := map[string]int{}
		for _, item := range p.Items() {
			instalments[item.Ref]++
			key := fmt.Sprintf("%s/%s/%d", id, item.Ref, instalments[item.Ref])
			c.add(id, key, OpenItem{key, p.Contract.ID, item})
		}
	})
}

func addHolds(env *work.Env, tx *sql.Tx, _ Query, ids []billing.ContractID, c *chunk[Hold]) error {
	holds, err := tx.HoldsOf(ids)
	for _, hold := range work.WithCures(holds) {
		if key := fmt.Sprintf("%s/%s/%s", hold.Contract, hold.Month, hold.Job); hold.Job != string(joblist.VAT) || env.Settings.VAT != nil {
			c.add(string(hold.Contract), key, Hold{key, hold})
		}
	}
	return err
}

func addActLines(env *work.Env, tx *sql.Tx, q Query, ids []billing.ContractID, c *chunk[books.ActLine]) error {
	contracts, err := tx.BookContractsOf(ids)
	if err != nil {
		return err
	}
	lines, err := accounting.ActLines(env, tx, q.Month, contracts)
	for _, line := range lines {
		c.add(string(line.Contract), line.Key, line)
	}
	return err
}
