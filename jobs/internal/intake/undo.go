package intake

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Undone is what withdrawing an import changed.
type Undone struct {
	Import journal.Import `json:"import"`
	// TakenBack counts, in the import's unit, what is now different. Kept counts what other imports give too.
	TakenBack int      `json:"taken_back"`
	Kept      int      `json:"kept"`
	Replaced  []string `json:"replaced"`
	Warnings  []string `json:"warnings"`
	// Said has those two lists as data.
	Said message.Said `json:"-"`
	// Documents were issued from it, and would differ without it.
	Documents []IssuedFrom `json:"documents"`
	// DryRun is set where nothing was kept. Only then are the Effects on settled months worked out.
	DryRun  bool             `json:"dry_run,omitempty"`
	Effects []closing.Effect `json:"settled_months,omitempty"`

	ofReviews []string // as in Imported
}

// undoing is the state of withdrawing an import.
type undoing struct {
	remarks
	env *work.Env
	tx  *sql.Tx
	id  journal.ID
	// month is the one in hand, and parts are those of all the kind's imports for it, by import.
	month billing.Month
	parts []journal.Part

	takenBack, kept int
}

// own returns the import's own parts.
func (u *undoing) own() []journal.Part {
	return slices.DeleteFunc(slices.Clone(u.parts), func(p journal.Part) bool { return p.Import != u.id })
}

// later returns the parts of the imports that came after it and stand.
func (u *undoing) later() []journal.Part {
	return slices.DeleteFunc(slices.Clone(u.parts), func(p journal.Part) bool { return p.Import <= u.id || !p.Stands })
}

// refusef stops the undo where a later fact depends on the import.
func (u *undoing) refusef(format string, args ...any) error {
	return message.Errorf("import %d cannot be undone: %s", u.id, message.New(format, args...))
}

// subjectsOfLater returns the last later import that names each subject.
func (u *undoing) subjectsOfLater() map[string]journal.ID {
	named := map[string]journal.ID{}
	for _, part := range u.later() {
		for _, subject := range part.Subjects {
			named[subject] = part.Import
		}
	}
	return named
}

// needContracts refuses the undo when one of the contracts is gone, since what the import gave it may have moved.
func (u *undoing) needContracts(ids []billing.ContractID) error {
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	contracts, err := u.tx.Contracts(ids...)
	if err != nil || len(contracts) == len(ids) {
		return err
	}
	index := billing.IndexContracts(contracts)
	gone := slices.IndexFunc(ids, func(id billing.ContractID) bool { return index[billing.Fold(string(id))].ID != id })
	return u.refusef("contract %s has been renamed or removed since; import the right figures instead", ids[gone])
}

// Undoing names an import to withdraw.
type Undoing struct {
	Import  journal.ID
	Reason  string
	Cancels bool // the documents that were issued from it
}

// Undo withdraws an import as if it had never come. History stays, and settled months are looked at again.
func Undo(ctx context.Context, env *work.Env, asked Undoing) (undone Undone, err error) {
	if err := work.NeedReason(asked.Reason); err != nil {
		return Undone{}, err
	}
	err = env.Store.Atomically(ctx, func(store *sql.Store) error {
		env := env.WithStore(store)
		if undone, err = work.Write(ctx, store, func(tx *sql.Tx) (Undone, error) { return undo(env, tx, asked.Import, asked.Reason) }); err != nil {
			return err
		}
		return undone.stopOrCancel(ctx, env, asked.Cancels)
	})
	return undone, err
}

func undo(env *work.Env, tx *sql.Tx, id journal.ID, reason string) (Undone, error) {
	found, err := tx.Imports(id)
	switch {
	case err != nil:
		return Undone{}, err
	case id <= 0 || len(found) == 0:
		return Undone{}, work.WrongCallf("there is no import %d; `rakhunok imports` lists them", id)
	case !found[0].UndoneAt.IsZero():
		return Undone{}, work.WrongCallf("import %d was already undone on %s; to have it back, import its file again", id, billing.DateOf(found[0].UndoneAt))
	}
	record, u := found[0], &undoing{env: env, tx: tx, id: id}
	suspects, err := findSuspects(env, tx, record)
	if err != nil {
		return Undone{}, err
	}
	if err := u.withdraw(ImportKind(record.Kind)); err != nil {
		return Undone{}, err
	}
	record.UndoneAt, record.UndoneBy, record.UndoReason = env.Now(), env.Actor, reason
	if err := cmp.Or(tx.MarkUndone(record), u.warnOfCopies(record), u.warnOfLetters(record, suspects.parts)); err != nil {
		return Undone{}, err
	}
	made, err := suspects.madeFromIt(env, tx)
	undone := Undone{Import: record, TakenBack: u.takenBack, Kept: u.kept, Documents: lists.OrEmpty(made)}
	undone.Replaced, undone.Warnings = u.lists(&undone.Said)
	undone.ofReviews = u.ofReviews
	detail := message.New("import %d of %s, %s: %s taken back", id, ImportKind(record.Kind), record.Tell(), message.Count(u.takenBack, record.Unit))
	return undone, cmp.Or(err, env.Audit(tx, message.New("undo import"), "", u.withChanges(detail), reason))
}

func (u *undoing) withdraw(name ImportKind) error {
	kind, err := findKind(name)
	if err != nil {
		return err
	}
	months, monthsErr := u.tx.ImportMonths(u.id)
	before, countErr := u.tx.CountReviews()
	if err := cmp.Or(monthsErr, countErr); err != nil {
		return err
	}
	for _, u.month = range months {
		if u.parts, err = u.tx.ImportParts(u.month, string(name)); err != nil {
			return err
		}
		if err := kind.undo(u); err != nil {
			return err
		}
	}
	after, err := u.tx.CountReviews()
	u.warnOfReviews(after - before)
	return err
}

// warnOfCopies names the other imports of the very same file, which keep its figures in force.
func (u *undoing) warnOfCopies(undone journal.Import) error {
	all, err := u.tx.Imports(0)
	for _, other := range all {
		if other.SHA256 == undone.SHA256 && other.Kind == undone.Kind && other.UndoneAt.IsZero() {
			u.warnf("the same file also came as import %d, which stands; undo that too if the file is wrong", other.ID)
		}
	}
	return err
}

// TryUndo is Undo with its effects on settled months, and keeps nothing.
func TryUndo(ctx context.Context, env *work.Env, asked Undoing) (undone Undone, err error) {
	err = env.Store.DryRun(ctx, func(store *sql.Store) error {
		effects, err := effectsOf(ctx, env.WithStore(store), func() (err error) {
			undone, err = Undo(ctx, env.WithStore(store), asked)
			return err
		})
		undone.DryRun, undone.Effects, undone.Warnings = true, effects, without(undone.Warnings, undone.ofReviews)
		return err
	})
	return undone, err
}
