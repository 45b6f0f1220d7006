// Package amending drafts contracts' addenda, and records what becomes of them.
package amending

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Drafting asks for one addendum to each of some contracts.
type Drafting struct {
	addenda.Request
	Date      billing.Date // zero for today
	Contracts []billing.ContractID
	// All takes, in their place, every tendered contract that runs on the first day. Offer takes that offer's contracts, or narrows All.
	All   bool
	Offer billing.OfferName
	// Confirmed lets through a value that looks like a slip.
	Confirmed bool
}

// Drafted is a contract's draft, or why it has none.
type Drafted struct {
	Contract billing.ContractID `json:"contract"`
	Addendum *addenda.Addendum  `json:"addendum,omitempty"`
	Refused  string             `json:"refused,omitempty"`
	Said     message.Kept       `json:"-"` // that as data
}

// Draft stores what can be drafted. Where it is asked for one contract, a refusal is its error.
func Draft(ctx context.Context, env *work.Env, asked Drafting) ([]Drafted, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: work.Dating{Date: asked.Date}})
	if err = cmp.Or(err, work.NeedReason(asked.Reason), env.Settings.Complete()); err != nil {
		return nil, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (all []Drafted, err error) {
		contracts, err := asked.chosen(r, tx)
		for i := 0; err == nil && i < len(contracts); i++ {
			var one Drafted
			if one, err = draft(r, tx, contracts[i], asked); one.Refused != "" && len(asked.Contracts) == 1 {
				err = work.WrongCallf("contract %s: %s", one.Contract, one.Said.Of(one.Refused))
			}
			all = append(all, one)
		}
		return all, err
	})
}

func (asked Drafting) chosen(r *work.Run, tx *sql.Tx) (contracts []billing.Contract, err error) {
	if (asked.All || asked.Offer != "") == (len(asked.Contracts) > 0) {
		return nil, work.WrongCallf("name the contracts, or else choose all tendered ones or an offer's")
	}
	for _, id := range asked.Contracts {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return nil, err
		}
		contracts = append(contracts, contract)
	}
	if len(contracts) > 0 {
		return contracts, nil
	}
	contracts, err = tx.AllContracts()
	contracts = slices.DeleteFunc(contracts, func(c billing.Contract) bool {
		day := cmp.Or(asked.From, r.Day)
		if asked.Until != 0 {
			day = r.Day
		}
		return !c.Supplied().Contains(day) || asked.All && !addenda.IsTendered(c) || asked.Offer != "" && c.TermsIn(day.Month()).Offer != asked.Offer
	})
	if err == nil && len(contracts) == 0 {
		err = work.WrongCallf("no such contract runs on that day; a tendered one has a price_cap or a tender")
	}
	return contracts, err
}

func draft(r *work.Run, tx *sql.Tx, contract billing.Contract, asked Drafting) (Drafted, error) {
	refused := func(why error) (Drafted, error) {
		return Drafted{Contract: contract.ID, Refused: why.Error(), Said: message.Keep(message.Of(why))}, nil
	}
	facts, err := loadFacts(r, tx, contract.ID, asked.FirstDay(contract, r.Day).Month())
	if _, isHold := errors.AsType[*billing.Hold](err); isHold {
		return refused(err)
	} else if err != nil {
		return Drafted{}, err
	}
	a, err := addenda.Draft(facts, asked.Request)
	if err == nil && a.Until != 0 {
		err = intake.CheckEnd(tx, contract, a.Until)
	}
	if err == nil && !asked.Confirmed {
		err = a.Doubt()
	}
	if err != nil {
		return refused(err)
	}
	if a, err = tx.AddAddendum(a); err != nil {
		return Drafted{}, err
	}
	return Drafted{Contract: contract.ID, Addendum: &a}, r.Audit(tx, message.New("draft addendum"), contract.ID, message.New("%s from %s: %s", a.Ref, a.From, a.Message()), asked.Reason)
}

func loadFacts(r *work.Run, tx *sql.Tx, id billing.ContractID, month billing.Month) (f addenda.Facts, err error) {
	if f.Inputs, f.Volume, err = closing.QuoteInputs(r, tx, id, month); err != nil {
		return f, err
	}
	in := f.Inputs
	f.Rules, f.Average = r.Settings.Addenda, func(days billing.Period) (billing.Price, error) {
		series, err := tx.Market(days.From.Month(), days.To.Month())
		if err != nil {
			return billing.Price{}, err
		}
		in.Market = billing.NewMarket(series)
		return in.DayAheadAverage(days)
	}
	f.Addenda, err = tx.Addenda(sql.AddendumFilter{Contract: id})
	return f, err
}
