package overview

import (
	"cmp"
	"encoding/json"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/byacts"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// verifyBalances holds each replayed ledger against plain sums of its facts, its own clearings, the footing by acts, and the daily job's checkpoint.
func verifyBalances(env *work.Env, tx *sql.Tx, v *Verified) error {
	contracts, err := tx.AllContracts()
	if err != nil {
		return err
	}
	v.Contracts = len(contracts)
	for batch := range slices.Chunk(contracts, work.BatchSize) {
		resumed, err := receivables.Load(env, tx, work.IDsOf(batch), env.Today(), receivables.Sanctioned)
		if err != nil {
			return err
		}
		var fault error
		err = receivables.Each(env, tx, batch, env.Today(), receivables.WholeHistory, func(p receivables.Position) {
			v.sums(p)
			v.clearings(p)
			v.byActs(p)
			v.checkpoint(p, resumed[p.Contract.ID])
			fault = cmp.Or(fault, v.months(tx, p))
		})
		if err := cmp.Or(err, fault); err != nil {
			return err
		}
	}
	return nil
}

func (v *Verified) sums(p receivables.Position) {
	balance := p.Balance()
	for _, statement := range billing.Statements(p.Movements, billing.Period{To: balance.Date}) {
		if owed := balance.Of(statement.Account); owed.Cmp(statement.Closing) != 0 {
			v.failf("contract %s: its %s movements add up to %s, but its debts less credit to %s", p.Contract.ID, statement.Account, statement.Closing, owed)
		}
	}
}

// clearings checks that a document's charge less what paid it is what is unpaid.
func (v *Verified) clearings(p receivables.Position) {
	standings := p.Covers().Standings
	for _, m := range p.Movements {
		standing, isDocument := standings[m.Ref]
		if !isDocument || m.Voided != 0 || m.Amount.Sign() <= 0 || m.Kind == billing.MovementKind(billing.Purchase) {
			continue
		}
		left := m.Amount
		for _, cover := range standing.PaidBy {
			left = left.Sub(cover.Amount)
		}
		if left.Cmp(standing.Unpaid) != 0 {
			v.failf("contract %s: its clearings leave %s of %s, and %s is unpaid", p.Contract.ID, left, m.Ref, standing.Unpaid)
		}
	}
}

// byActs checks that the two footings differ by the planned invoices of unsettled months, and by nothing else.
func (v *Verified) byActs(p receivables.Position) {
	day := p.Ledger.Through
	acts, _ := byacts.Footing{}.Advanced(p.Movements, day, day)
	if owed, want := acts.Owed(), p.Ledger.Energy.Owed().Sub(p.Ledger.Unsold()); owed.Cmp(want) != 0 {
		v.failf("contract %s: by its acts it owes %s, and by its invoices, without those for unsettled months, %s", p.Contract.ID, owed, want)
	}
}

func (v *Verified) checkpoint(replayed, resumed receivables.Position) {
	want, got := replayed.Balance(), resumed.Balance()
	describe := func(p receivables.Position) string {
		text, _ := json.Marshal(p.Items()) // items are plain data
		return string(text)
	}
	switch {
	case got.Energy.Cmp(want.Energy) != 0 || !resumed.Ledger.Invoiced.Minus(replayed.Ledger.Invoiced).IsZero():
		v.failf("contract %s: the daily job's checkpoint gives a balance of %s, and the facts %s", want.Contract, got.Energy, want.Energy)
	case got.SanctionsDue.Cmp(want.SanctionsDue) != 0:
		v.failf("contract %s: the daily job's checkpoint gives sanctions due of %s, and the facts %s", want.Contract, got.SanctionsDue, want.SanctionsDue)
	case describe(resumed) != describe(replayed):
		v.failf("contract %s: the daily job's checkpoint gives the open items %s, and the facts %s", want.Contract, describe(resumed), describe(replayed))
	}
}
