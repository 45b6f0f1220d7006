package closing

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/expected"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Expecting asks for the running month's acts on the volumes that buyers state.
type Expecting struct {
	work.Dating
	// Contract and Order are one buyer's. With a File, the Order gives its rows the reason and the due date that they lack.
	Contract billing.ContractID
	billing.Order
	File *fetch.File
	// Confirmed lets an unlikely volume or price through. Replaces cancels an expected act that stands with other figures.
	Confirmed, Replaces bool
}

// Expected is an expected act that stands.
type Expected struct {
	billing.Summary
	Stood    bool           `json:"already_issued,omitempty"`
	Replaces billing.Number `json:"replaces,omitzero"`
}

// Expect issues all of the acts, or none. An act that already stands as asked for is left alone.
func Expect(ctx context.Context, env *work.Env, e Expecting) ([]Expected, error) {
	if err := work.NeedReason(e.Reason); err != nil {
		return nil, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: e.Dating, Contract: e.Contract})
	if err != nil {
		return nil, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (acts []Expected, err error) {
		rows, err := e.rows(r, tx)
		var refusal fetch.Refusal
		for i := 0; err == nil && i < len(rows) && !refusal.More; i++ {
			var act Expected
			act, err = e.expect(r, tx, rows[i])
			if _, isRefused := errors.AsType[*work.WrongCallError](err); isRefused && e.File != nil {
				refusal.Tell(message.New("contract %s: %s", rows[i].Contract, err))
				err = nil
			}
			acts = append(acts, act)
		}
		return acts, cmp.Or(err, refusal.Err())
	})
}

// TryExpect returns the acts that Expect would, the new ones without numbers, and keeps nothing.
func TryExpect(ctx context.Context, env *work.Env, e Expecting) ([]Expected, error) {
	acts, err := work.Tried(Expect)(ctx, env, e)
	for i, act := range acts {
		if !act.Stood {
			acts[i].Number = billing.Number{}
		}
	}
	return acts, err
}

func (e Expecting) rows(r *work.Run, tx *sql.Tx) ([]expected.Row, error) {
	if (e.File == nil) == (r.Contract == "") || e.File != nil && (e.Volume != 0 || e.Price != nil) {
		return nil, work.WrongCallf("give either a contract with its volume, or a file")
	}
	if e.File == nil {
		return []expected.Row{{Contract: r.Contract, Order: e.Order}}, nil
	}
	contracts, err := tx.AllContracts()
	if err != nil {
		return nil, err
	}
	rows, err := expected.Read(*e.File, billing.IndexContracts(contracts))
	for i, row := range rows {
		rows[i].Reason, rows[i].Due = cmp.Or(row.Reason, e.Reason), cmp.Or(row.Due, e.Due)
	}
	return rows, err
}

func (e Expecting) expect(r *work.Run, tx *sql.Tx, row expected.Row) (Expected, error) {
	standing, err := standingExpected(tx, row.Contract, r.Day.Month())
	switch {
	case err != nil:
		return Expected{}, err
	case standing == nil:
	case isAsOrdered(*standing.Basis.Order, row.Order):
		return Expected{Summary: standing.Summary, Stood: true}, nil
	case !e.Replaces:
		return Expected{}, work.WrongCallf("%s already expects %s kWh for %s UAH; to put other figures in its place, add --replace", standing.Number, standing.Volume, standing.Total)
	default:
		if err := issuing.CancelAll(r, tx, []billing.Number{standing.Number}, row.Reason); err != nil {
			return Expected{}, err
		}
	}
	c, err := loadOrdered(r, tx, row.Contract, r.Day.Month())
	if err != nil {
		return Expected{}, err
	}
	o := Ordering{Order: row.Order, Month: c.Month, Confirmed: e.Confirmed}
	if err := cmp.Or(o.check(c, r.Day), loadQuoted(tx, &c), o.doubtExpected(c)); err != nil {
		return Expected{}, err
	}
	doc, err := billing.Expect(c.Inputs, row.Order)
	if err = cmp.Or(err, holdOnStaleTariffs(r, []billing.Document{doc}), companies.Hold(c.Contract)); err != nil {
		return Expected{}, refusedOrder(err)
	}
	doc, err = issueOne(r, tx, c, doc, message.New("expected act"), row.Reason)
	return Expected{Summary: doc.Summary, Replaces: doc.Replaces}, err
}

// standingExpected returns nil for a month without an expected act, and for one that is corrected already.
func standingExpected(tx *sql.Tx, id billing.ContractID, month billing.Month) (*billing.Document, error) {
	docs, err := tx.Documents(sql.DocumentFilter{Contracts: []billing.ContractID{id}, FirstMonth: month, LastMonth: month})
	docs = slices.DeleteFunc(docs, func(doc billing.Document) bool { return !doc.Settles() })
	if len(docs) != 1 || !docs[0].Expected {
		return nil, err
	}
	return &docs[0], err
}

func isAsOrdered(was, now billing.Order) bool {
	samePrice := was.Price == now.Price || was.Price != nil && now.Price != nil && was.Price.Decimal().Equal(now.Price.Decimal())
	return samePrice && was.Volume == now.Volume && was.Due == now.Due
}

// doubtExpected holds the volume against a whole month's, and a stated price against a fixed one.
func (o Ordering) doubtExpected(c contractMonth) error {
	if o.Confirmed {
		return nil
	}
	days := c.Contract.Supplied().Intersect(o.Month.Days())
	if err := cmp.Or(o.doubtPrice(), doubtVolume(c.Guard.TellDoubt(o.Volume, days, c.History, c.Declared))); err != nil || o.Price == nil {
		return err
	}
	if own, err := c.Quote(c.Contract.TermsOn(days.To), days.To, o.Volume); err == nil && own.Month == 0 && o.Price.Decimal().GreaterThan(own.Price.Decimal()) {
		return work.WrongCallf("the contract's price is %s UAH/MWh without VAT, and %s is higher; leave the price out, or add --confirm", own.Price, o.Price)
	}
	return nil
}
