package outdated

import (
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Reconsider works out again the unsent documents whose inputs have changed, and returns those that have a new finding.
func Reconsider(ctx context.Context, env *work.Env) (found []delivery.Outdated, err error) {
	unchecked, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]sql.Doubt, error) { return uncheckedDoubts(tx) })
	all := lists.Distinct(unchecked, func(d sql.Doubt) billing.ContractID { return d.Contract })
	// Each transaction may add up the meters of all contracts, so a larger portfolio gets larger transactions, and not more.
	const mostTransactions = 8
	for ids := range slices.Chunk(all, max(work.BatchSize, len(all)/mostTransactions+1)) {
		some, err := work.Write(ctx, env.Store, func(tx *sql.Tx) ([]delivery.Outdated, error) { return reconsider(env, tx, ids) })
		if err != nil {
			return found, err
		}
		found = append(found, some...)
	}
	return found, err
}

func reconsider(env *work.Env, tx *sql.Tx, ids []billing.ContractID) (found []delivery.Outdated, err error) {
	var doubts []sql.Doubt
	judges := map[billing.Number]billing.Number{}
	for batch := range slices.Chunk(ids, work.BatchSize) {
		some, err := uncheckedDoubts(tx, batch...)
		if err != nil {
			return nil, err
		}
		if len(some) == 0 {
			continue
		}
		own, err := judgesOf(env, tx, some)
		if err != nil {
			return nil, err
		}
		doubts = append(doubts, some...)
		maps.Copy(judges, own)
	}
	findings, err := Find(env, tx, slices.Compact(slices.SortedFunc(maps.Values(judges), billing.Number.Compare)))
	if err != nil {
		return nil, err
	}
	for i, doubt := range doubts {
		judge, stands := judges[doubt.Number]
		if !stands {
			continue
		}
		now := findings[judge].Figures
		if doubt.Undone {
			now = findings[judge].Any()
		}
		doubts[i].Finding = now
		if !slices.Contains([]string{"", doubt.Finding.English, doubt.Passed}, now.English) {
			found = append(found, delivery.OutdatedBy(doubts[i]))
		}
	}
	return found, tx.SaveFindings(doubts)
}

func uncheckedDoubts(tx *sql.Tx, ids ...billing.ContractID) ([]sql.Doubt, error) {
	doubts, err := tx.Doubts(ids...)
	return slices.DeleteFunc(doubts, func(d sql.Doubt) bool { return d.Checked }), err
}

// judgesOf returns, for each doubted document that stands, the one whose figures decide. That is its newest correction where
// a person has let that through, and so has chosen to keep the document. One from a withdrawn import answers for itself.
func judgesOf(env *work.Env, tx *sql.Tx, doubts []sql.Doubt) (map[billing.Number]billing.Number, error) {
	all, err := tx.Summaries(sql.DocumentFilter{
		Contracts: lists.Distinct(doubts, func(d sql.Doubt) billing.ContractID { return d.Contract }), Kinds: []billing.Kind{billing.Correction}, After: doubts[0].Number,
	})
	corrections := lists.GroupBy(all, func(d billing.Summary) billing.ContractID { return d.Contract })
	judges := map[billing.Number]billing.Number{}
	for _, doubt := range doubts {
		if doubt.Cancelled != 0 {
			continue
		}
		judges[doubt.Number] = doubt.Number
		needsPerson := !env.Settings.AutomaticCorrections || doubt.Kind == billing.Sanctions
		for _, later := range corrections[doubt.Contract] {
			corrects := later.Cancelled == 0 && later.Month == doubt.Month && later.Side() == doubt.Side() && later.Number.Compare(doubt.Number) > 0
			if corrects && needsPerson && !doubt.Undone && doubt.Kind != billing.Planned {
				judges[doubt.Number] = later.Number
			}
		}
	}
	return judges, err
}
