package collecting

import (
	"cmp"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// warnDays is how long before the end of a limitation a person is told.
const warnDays = 90

// Lapsing is a company's debt or penalty whose limitation is about to end.
type Lapsing struct {
	Contract billing.ContractID `json:"contract"`
	Company  billing.TaxCode    `json:"company"`
	collection.Lapse
}

// Message tells the matter.
func (l Lapsing) Message() message.Text {
	if l.Part == collection.Principal {
		return message.New("contract %s: the last day to sue for %s is %s", l.Contract, l.Ref, l.LastDay)
	}
	return message.New("contract %s: the unpaid penalty on %s lapses day by day after %s", l.Contract, l.Ref, l.LastDay)
}

// TellCure names the ways out.
func (l Lapsing) TellCure() message.Text {
	return message.New("sue before then, or write the debt off; `rakhunok claim --contract %s` gives the calculation", work.ShellWord(l.Contract))
}

// FindLapsing looks at all contracts that may have an old debt, or else only at their first batch.
func FindLapsing(r *work.Run, tx *sql.Tx, wantsAll bool) (all []Lapsing, err error) {
	limitation := r.Settings.Collection.Limitation
	const slack = 3 // for the lengths of months
	oldEnough := r.Day + warnDays + slack - billing.Date(365*min(limitation.Years, limitation.PenaltyYears))
	ids, err := tx.MaybeOwingFrom(oldEnough)
	if !wantsAll {
		ids = ids[:min(len(ids), work.BatchSize)]
	}
	for batch := range slices.Chunk(ids, work.BatchSize) {
		var some []Lapsing
		if err == nil {
			some, err = lapsingOf(r, tx, batch, oldEnough)
		}
		all = append(all, some...)
	}
	slices.SortStableFunc(all, func(a, b Lapsing) int {
		return cmp.Or(cmp.Compare(a.LastDay, b.LastDay), a.Contract.Compare(b.Contract))
	})
	return all, err
}

// lapsingOf replays whole only those contracts whose open items or unpaid sanctions leave room for an old debt.
func lapsingOf(r *work.Run, tx *sql.Tx, ids []billing.ContractID, oldEnough billing.Date) (all []Lapsing, err error) {
	contracts, err := tx.Contracts(ids...)
	var suspects []billing.Contract
	suspectsErr := receivables.Each(r.Env, tx, contracts, r.Day, receivables.Sanctioned, func(p receivables.Position) {
		mayBeOld := func(i billing.Item) bool { return i.Deadline <= oldEnough || i.Account == billing.GeneralAccount }
		if slices.ContainsFunc(p.Items(), mayBeOld) || p.Unbilled().Cmp(r.Settings.Sanctions.Minimum) >= 0 {
			suspects = append(suspects, p.Contract)
		}
	})
	steps, stepsErr := tx.Steps(work.IDsOf(suspects)...)
	replayErr := receivables.Each(r.Env, tx, suspects, r.Day, receivables.WholeHistory, func(p receivables.Position) {
		for _, own := range p.Companies() {
			c, _ := collection.NewClaim(own.Share, collection.Choice{}, steps[p.Contract.ID].Of(own.Contract.Consumer.Code), r.Settings.Collection.Limitation) // only a named debt is refused
			if next := c.NextLapse(); next.LastDay != 0 && next.LastDay <= r.Day+warnDays && c.Price.Cmp(r.Settings.Sanctions.Minimum) >= 0 {
				all = append(all, Lapsing{p.Contract.ID, own.Contract.Consumer.Code, next})
			}
		}
	})
	if _, lacksOffer := errors.AsType[*billing.Hold](cmp.Or(suspectsErr, replayErr)); lacksOffer { // the daily job holds that contract
		return all, err
	}
	return all, cmp.Or(err, stepsErr, suspectsErr, replayErr)
}
