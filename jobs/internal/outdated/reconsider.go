// Package outdated finds the documents that today's inputs would not give.
package outdated

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Findings say how documents would differ now. One that would not has none.
type Findings map[billing.Number]string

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
		// A credit of sanctions is a person's own act, and is not worked out again.
		docs = slices.DeleteFunc(docs, func(d billing.Document) bool { return d.Claim != nil && d.Kind != billing.Sanctions })
		byKind := lists.GroupBy(docs, func(d billing.Document) bool { return d.Kind == billing.Sanctions })
		ofEnergy, energyErr := calc.Rework(tx, byKind[false])
		ofSanctions, sanctionsErr := sanctions.Rework(env, tx, byKind[true])
		if err := cmp.Or(energyErr, sanctionsErr); err != nil {
			return nil, err
		}
		maps.Copy(all, ofEnergy)
		maps.Copy(all, ofSanctions)
	}
	return all, nil
}

// Reconsider works out again the unsent documents whose inputs have changed, and returns those that must newly wait for a person.
func Reconsider(ctx context.Context, env *work.Env) ([]delivery.Outdated, error) {
	if unchecked, err := work.Read(ctx, env.Store, uncheckedDoubts); err != nil || len(unchecked) == 0 {
		return nil, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) ([]delivery.Outdated, error) {
		doubts, err := uncheckedDoubts(tx)
		if err != nil {
			return nil, err
		}
		judges, err := judgesOf(env, tx, doubts)
		if err != nil {
			return nil, err
		}
		findings, err := Find(env, tx, slices.Compact(slices.SortedFunc(maps.Values(judges), billing.Number.Compare)))
		if err != nil {
			return nil, err
		}
		var found []delivery.Outdated
		for i, doubt := range doubts {
			if judge, stands := judges[doubt.Number]; stands {
				doubts[i].Finding = findings[judge]
			}
			if doubt.Finding == "" && doubts[i].Finding != "" {
				found = append(found, delivery.OutdatedBy(doubts[i]))
			}
		}
		return found, tx.SaveFindings(doubts)
	})
}

func uncheckedDoubts(tx *sql.Tx) ([]sql.Doubt, error) {
	doubts, err := tx.Doubts()
	return slices.DeleteFunc(doubts, func(d sql.Doubt) bool { return d.Checked }), err
}

// judgesOf returns, for each doubted document that stands, the one whose figures decide. That is its newest correction where
// a person has let that through, and so has chosen to keep the document. One from a withdrawn import answers for itself.
func judgesOf(env *work.Env, tx *sql.Tx, doubts []sql.Doubt) (map[billing.Number]billing.Number, error) {
	judges := map[billing.Number]billing.Number{}
	for batch := range slices.Chunk(doubts, work.BatchSize) {
		all, err := tx.Summaries(sql.DocumentFilter{
			Contracts: lists.Distinct(batch, func(d sql.Doubt) billing.ContractID { return d.Contract }), Kinds: []billing.Kind{billing.Correction}, After: batch[0].Number,
		})
		if err != nil {
			return nil, err
		}
		corrections := lists.GroupBy(all, func(d billing.Summary) billing.ContractID { return d.Contract })
		for _, doubt := range batch {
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
	}
	return judges, nil
}
