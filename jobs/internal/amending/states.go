package amending

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// List returns one contract's addenda or everyone's, oldest first.
func List(ctx context.Context, env *work.Env, id billing.ContractID, onlyOpen bool) ([]addenda.Addendum, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]addenda.Addendum, error) {
		exact, err := work.ExactID(tx, id)
		if err != nil {
			return nil, err
		}
		return tx.Addenda(sql.AddendumFilter{Contract: exact, Open: onlyOpen})
	})
}

// Read refuses an ID that no addendum has.
func Read(ctx context.Context, env *work.Env, id addenda.ID) (addenda.Addendum, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (addenda.Addendum, error) { return find(tx, id) })
}

func find(tx *sql.Tx, id addenda.ID) (addenda.Addendum, error) {
	found, err := tx.Addenda(sql.AddendumFilter{ID: id})
	if id == 0 || len(found) == 0 {
		return addenda.Addendum{}, cmp.Or(err, work.WrongCallf("there is no addendum %s; `rakhunok addenda` lists them", id))
	}
	return found[0], err
}

// Recording says what has become of some addenda.
type Recording struct {
	IDs   []addenda.ID // none for all that are drafted, which only sending takes
	State billing.AmendmentState
	Date  billing.Date // zero for today
	// OnPaper keeps one that is sent from being emailed.
	OnPaper bool
	Reason  string
}

// Record moves all of them on, or none, and returns them as they then are.
func Record(ctx context.Context, env *work.Env, asked Recording) ([]addenda.Addendum, error) {
	if err := work.NeedReason(asked.Reason); err != nil && asked.State != billing.AmendmentSent {
		return nil, err
	}
	asked.Date = cmp.Or(asked.Date, env.Today())
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (all []addenda.Addendum, err error) {
		ids, err := asked.chosen(tx)
		for i := 0; err == nil && i < len(ids); i++ {
			var a addenda.Addendum
			a, err = record(env, tx, ids[i], asked)
			all = append(all, a)
		}
		return all, err
	})
}

func (asked Recording) chosen(tx *sql.Tx) ([]addenda.ID, error) {
	if len(asked.IDs) > 0 || asked.State != billing.AmendmentSent {
		return asked.IDs, nil
	}
	all, err := drafts(tx)
	return lists.Distinct(all, func(a addenda.Addendum) addenda.ID { return a.ID }), err
}

// Drafts returns the addenda that are still to be sent.
func Drafts(ctx context.Context, env *work.Env) ([]addenda.Addendum, error) {
	return work.Read(ctx, env.Store, drafts)
}

func drafts(tx *sql.Tx) ([]addenda.Addendum, error) {
	open, err := tx.Addenda(sql.AddendumFilter{Open: true})
	return slices.DeleteFunc(open, func(a addenda.Addendum) bool { return a.State != billing.AmendmentDrafted }), err
}

// comesAfter lists the states from which an addendum may come to each. A buyer may sign what it refused at first.
var comesAfter = map[billing.AmendmentState][]billing.AmendmentState{
	billing.AmendmentSent:      {billing.AmendmentDrafted},
	billing.AmendmentSigned:    {billing.AmendmentDrafted, billing.AmendmentSent, billing.AmendmentRefused},
	billing.AmendmentRefused:   {billing.AmendmentDrafted, billing.AmendmentSent},
	billing.AmendmentWithdrawn: {billing.AmendmentDrafted, billing.AmendmentSent, billing.AmendmentRefused, billing.AmendmentSigned},
}

// MayBecome reports whether an addendum in one state can come to another.
func MayBecome(from, to billing.AmendmentState) bool { return slices.Contains(comesAfter[to], from) }

func record(env *work.Env, tx *sql.Tx, id addenda.ID, asked Recording) (addenda.Addendum, error) {
	a, err := find(tx, id)
	switch {
	case err != nil:
		return a, err
	case !MayBecome(a.State, asked.State):
		return a, work.WrongCallf("addendum %s is %s since %s, so it cannot be %s", id, a.State, a.Since, asked.State)
	case asked.Date < a.Date || asked.Date > env.Today():
		return a, work.WrongCallf("the date must be from %s, when the addendum was drafted, to today", a.Date)
	}
	contract, contractErr := work.FindContract(tx, a.Contract)
	all, allErr := tx.Addenda(sql.AddendumFilter{Contract: a.Contract})
	if err := cmp.Or(contractErr, allErr); err != nil {
		return a, err
	}
	switch {
	case asked.State == billing.AmendmentSent && !asked.OnPaper:
		err = delivery.QueueAddendum(env, tx, contract, a)
	case asked.State == billing.AmendmentSigned:
		err = sign(env, tx, contract, a, all, asked.Date)
	case a.State == billing.AmendmentSigned:
		err = unsign(env, tx, contract, a, all)
	}
	a.State, a.Since = asked.State, asked.Date
	if err != nil {
		return a, err
	}
	return a, cmp.Or(tx.SaveAddendumState(a), env.Audit(tx, message.New("addendum %s", a.State), a.Contract, message.New("%s on %s", a.Ref, a.Since), asked.Reason))
}

func sign(env *work.Env, tx *sql.Tx, contract billing.Contract, a addenda.Addendum, all []addenda.Addendum, day billing.Date) error {
	offers, err := env.LoadOffers()
	if err != nil {
		return err
	}
	offer, err := offers.Find(contract.TermsIn(a.From.Month()).Offer)
	if err == nil {
		err = a.CheckSignable(contract, offer, all, day)
	}
	if err != nil {
		return work.WrongCallf("addendum %s cannot be signed: %s", a.Ref, err)
	}
	if a.Until == 0 {
		return nil
	}
	return intake.MoveEnd(env, tx, contract, a.Until)
}

func unsign(env *work.Env, tx *sql.Tx, contract billing.Contract, a addenda.Addendum, all []addenda.Addendum) error {
	if later, rests := addenda.RestingOn(a, all); rests {
		return work.WrongCallf("addendum %s was drafted over %s; withdraw it first", later.Ref, a.Ref)
	}
	if a.Until == 0 || contract.Term.To != a.Until {
		return nil
	}
	return intake.MoveEnd(env, tx, contract, a.WasUntil)
}
