// Package collecting takes a debt from the warning to the court. A person approves each step; it prepares the step and keeps its dates.
package collecting

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Taking is what every step is asked with.
type Taking struct {
	Contract billing.ContractID
	// Company is by default the contract's present one.
	Company billing.TaxCode
	Date    billing.Date // zero for today
	Reason  string
}

// file is one company's debt on a day, within a transaction.
type file struct {
	collection.Debtor
	position receivables.Position
	points   []billing.Point // the contract's rows
	env      *work.Env
	tx       *sql.Tx
	reason   string
}

func newFile(env *work.Env, tx *sql.Tx, own receivables.Position, steps collection.Steps, points []billing.Point) file {
	f := file{position: own, env: env, tx: tx}
	f.Debtor = collection.Debtor{Steps: steps.Of(own.Contract.Consumer.Code), Items: own.Items(), Day: own.Ledger.Through, Calendar: env.Settings.Calendar}
	if own.Contract.Consumer.Code == own.Owners.Contract.Consumer.Code { // an earlier company has no point left
		f.points = slices.DeleteFunc(slices.Clone(points), func(p billing.Point) bool { return p.Contract != own.Contract.ID })
	}
	f.IsSupplied = len(f.pointsOn(f.Calendar.EarliestDisconnection(f.Day))) > 0
	return f
}

func openFile(env *work.Env, tx *sql.Tx, t Taking) (file, error) {
	p, err := receivables.PositionOf(env, tx, t.Contract, cmp.Or(t.Date, env.Today()))
	if err != nil {
		return file{}, err
	}
	id := p.Contract.ID
	own, ownErr := p.OfNamed(cmp.Or(t.Company, p.Contract.Consumer.Code))
	steps, stepsErr := tx.Steps(id)
	points, pointsErr := tx.SuppliedPoints([]billing.ContractID{id})
	f := newFile(env, tx, own, steps[id], points)
	f.reason = t.Reason
	return f, cmp.Or(ownErr, stepsErr, pointsErr)
}

// take gives do the file of a step that is to be stored.
func take[T any](ctx context.Context, env *work.Env, t Taking, do func(file) (T, error)) (none T, err error) {
	if err := cmp.Or(work.NeedReason(t.Reason), env.Settings.Complete()); err != nil {
		return none, err
	}
	if t.Date > env.Today() {
		return none, work.WrongCallf("%s is in the future; record a step once it is taken", t.Date)
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (T, error) {
		f, err := openFile(env, tx, t)
		if err != nil {
			return none, err
		}
		return do(f)
	})
}

func (f file) id() billing.ContractID { return f.position.Contract.ID }

func (f file) pointsOn(day billing.Date) []billing.Point {
	return slices.DeleteFunc(slices.Clone(f.points), func(p billing.Point) bool { return !p.Days.Contains(day) })
}

// add stores a step that answers an earlier one, or the zero Step.
func (f file) add(kind collection.Kind, after collection.Step, details collection.Details) (collection.Step, error) {
	if f.Day < after.Date {
		return collection.Step{}, work.WrongCallf("this follows %s of %s; give that day or a later one", after.ID, after.Date)
	}
	details.Consumer, details.ContractDate = f.position.Contract.Consumer, f.position.Contract.Concluded
	if kind.HasPaper() {
		details.Supplier = f.env.Settings.Supplier
	}
	step, err := f.tx.AddStep(collection.Step{Contract: f.id(), Kind: kind, Date: f.Day, Follows: after.ID, Reason: f.reason, Details: details})
	if err != nil {
		return step, err
	}
	action := message.Term(kind)
	if kind == collection.Warning {
		action = message.New("approve disconnection warning")
	}
	return step, f.env.Audit(f.tx, action, f.id(), message.New("%s on %s", step.ID, step.Date), f.reason)
}

// Steps returns all that was done about a contract's debts, oldest first.
func Steps(ctx context.Context, env *work.Env, id billing.ContractID) (collection.Steps, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (collection.Steps, error) {
		contract, err := work.FindContract(tx, id)
		if err != nil {
			return nil, err
		}
		steps, err := tx.Steps(contract.ID)
		return steps[contract.ID], err
	})
}

// ReadStep returns a step, with all of its contract's.
func ReadStep(ctx context.Context, env *work.Env, id collection.StepID) (step collection.Step, all collection.Steps, err error) {
	all, err = work.Read(ctx, env.Store, func(tx *sql.Tx) (collection.Steps, error) { return stepsAround(tx, id) })
	return all.Find(id), all, err
}

func stepsAround(tx *sql.Tx, id collection.StepID) (collection.Steps, error) {
	contract, err := tx.ContractOfStep(id)
	if contract == "" {
		return nil, cmp.Or(err, work.WrongCallf("there is no step %s; `rakhunok collection steps` lists them", id))
	}
	steps, err := tx.Steps(contract)
	return steps[contract], err
}

// standingEntries finds a step's by their case, since a waiver is entered anew when a cancellation lowers it.
func standingEntries(tx *sql.Tx, step collection.Step) (own []billing.Entry, err error) {
	entries, err := tx.Entries(sql.EntryFilter{Contracts: []billing.ContractID{step.Contract}, InCourt: true})
	for _, e := range entries {
		if e.Case == step.Case && (e.Kind == billing.Suit) == (step.Kind == collection.Suit) {
			own = append(own, e)
		}
	}
	return own, err
}

// creditUndone is the reason that the consumer reads.
const creditUndone = "рішення суду було враховано помилково"

// Undo takes back a step that was recorded in error, with the entries and corrections that it made. A warning's letters that have not gone out no longer do.
func Undo(ctx context.Context, env *work.Env, id collection.StepID, reason string) (collection.Step, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{})
	if err := cmp.Or(work.NeedReason(reason), err); err != nil {
		return collection.Step{}, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (collection.Step, error) {
		all, err := stepsAround(tx, id)
		step := all.Find(id)
		switch later := all.Resting(step); {
		case err != nil:
			return step, err
		case step.Undone != 0:
			return step, work.WrongCallf("%s was already undone on %s", id, step.Undone)
		case later.ID != 0:
			return step, work.WrongCallf("%s rests on %s; undo that first", later.ID, id)
		}
		if err := issuing.CancelAll(r, tx, step.Credits, creditUndone); err != nil {
			return step, err
		}
		entries, err := standingEntries(tx, step)
		if err != nil {
			return step, err
		}
		step.Undone = env.Today()
		return step, cmp.Or(
			receivables.ReverseAll(env, tx, entries, reason), tx.UndoStep(id, step.Undone),
			env.Audit(tx, message.New("undo step"), step.Contract, message.New("%s: %s", id, step.Kind), reason),
		)
	})
}
