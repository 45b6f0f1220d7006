package receivables

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Agreed is a stored agreement, and what it leaves as it was.
type Agreed struct {
	billing.Agreement
	// Accrued is what its debts had borne by its day, which stays owed.
	Accrued billing.Money
	// Others are the account's open debts outside it.
	Others []billing.Debt
}

// Agree stores an agreement. A zero date is today, and debts are named as people type them.
func Agree(ctx context.Context, env *work.Env, agreement billing.Agreement) (Agreed, error) {
	if err := work.NeedReason(agreement.Reason); err != nil {
		return Agreed{}, err
	}
	agreement.Date, agreement.Cancelled = cmp.Or(agreement.Date, env.Today()), 0
	if agreement.Date > env.Today() {
		return Agreed{}, work.WrongCallf("%s is in the future; give the day on which it was agreed", agreement.Date)
	}
	agreement.Debts = exactRefs(agreement.Debts)
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (Agreed, error) {
		before, err := PositionOf(env, tx, agreement.Contract, agreement.Date)
		if err != nil {
			return Agreed{}, err
		}
		agreement.Contract = before.Contract.ID
		if agreement, err = agreement.Completed(before.Ledger); err != nil {
			return Agreed{}, work.WrongCallf("%s", err)
		}
		if err := cmp.Or(checkAgainstOthers(before.Movements, agreement), checkNotWrittenOff(before, agreement)); err != nil {
			return Agreed{}, err
		}
		if agreement.ID, err = tx.AddAgreement(agreement); err != nil {
			return Agreed{}, err
		}
		if _, err := matching.RematchWeighed(env, tx, agreement.Date); err != nil {
			return Agreed{}, err
		}
		after, err := PositionOf(env, tx, agreement.Contract, agreement.Date)
		if err != nil {
			return Agreed{}, err
		}
		detail := message.New("%s of %s: %s, due %s", agreement.ID, agreement.Date, strings.Join(agreement.Debts, ", "), agreement.Schedule)
		return after.leftBy(agreement), env.Audit(tx, message.New("agreement"), agreement.Contract, detail, agreement.Reason)
	})
}

func checkNotWrittenOff(p Position, agreement billing.Agreement) error {
	for _, item := range p.Items() {
		if !item.WrittenOff.IsZero() && slices.ContainsFunc(agreement.Debts, item.AnswersTo) {
			return work.WrongCallf("%s is written off; reverse that entry before you agree on a new date", item.Ref)
		}
	}
	return nil
}

// exactRefs leaves alone what is neither a document's number nor an entry's ID, for the error to quote.
func exactRefs(typed []string) []string {
	refs := slices.Clone(typed)
	for i, text := range typed {
		var number billing.Number
		var entry billing.EntryID
		if number.UnmarshalText([]byte(text)) == nil && text != "" {
			refs[i] = number.String()
		} else if strings.HasPrefix(billing.Fold(text), "E") && entry.UnmarshalText([]byte(text)) == nil {
			refs[i] = entry.String()
		}
	}
	return refs
}

// checkAgainstOthers refuses a repeat, and an agreement that a later one on the same debt would silently override.
func checkAgainstOthers(movements []billing.Movement, a billing.Agreement) error {
	for _, m := range movements {
		other := m.Agreement
		if other == nil || other.Cancelled != 0 || !slices.ContainsFunc(other.Debts, func(ref string) bool { return slices.Contains(a.Debts, ref) }) {
			continue
		}
		if other.Date > a.Date {
			return work.WrongCallf("%s of %s is later and covers the same debt; date this one after it, or first run `rakhunok agreements cancel %[1]s --reason TEXT`", other.ID, other.Date)
		}
		if other.Date == a.Date && slices.Equal(other.Debts, a.Debts) && other.Schedule.String() == a.Schedule.String() {
			return work.WrongCallf("%s already says the same", other.ID)
		}
	}
	return nil
}

func (p Position) leftBy(a billing.Agreement) Agreed {
	agreed := Agreed{Agreement: a}
	for _, debt := range p.Accrual.Debts {
		if slices.Contains(a.Debts, debt.Ref) {
			agreed.Accrued = agreed.Accrued.Add(debt.Accrued.Sum())
		}
	}
	items := p.Items().On(a.Account).Demanded()
	covered := items.Where(func(i billing.Item) bool { return i.Agreement == a.ID })
	agreed.Others = items.Where(func(i billing.Item) bool { return i.Agreement != a.ID && i.Company == covered[0].Company }).Debts()
	return agreed
}

// CancelAgreement withdraws an agreement from today. Its debts get their earlier due dates back, and sanctions count from those.
func CancelAgreement(ctx context.Context, env *work.Env, id billing.AgreementID, reason string) error {
	if err := work.NeedReason(reason); err != nil {
		return err
	}
	return env.Store.Write(ctx, func(tx *sql.Tx) error {
		agreement, err := FindAgreement(tx, id)
		if err != nil {
			return err
		}
		if agreement.Cancelled != 0 {
			return work.WrongCallf("%s was already cancelled on %s", id, agreement.Cancelled)
		}
		if err := tx.CancelAgreement(agreement, env.Today()); err != nil {
			return err
		}
		if _, err := matching.RematchWeighed(env, tx, env.Today()); err != nil {
			return err
		}
		return env.Audit(tx, message.New("cancel agreement"), agreement.Contract, message.Value(id), reason)
	})
}

// FindAgreement refuses an ID that no agreement has.
func FindAgreement(tx *sql.Tx, id billing.AgreementID) (billing.Agreement, error) {
	all, err := tx.Agreements("")
	i := slices.IndexFunc(all, func(a billing.Agreement) bool { return a.ID == id })
	if i < 0 {
		return billing.Agreement{}, cmp.Or(err, work.WrongCallf("there is no agreement %s; `rakhunok agreements` lists them", id))
	}
	return all[i], err
}

// Agreements lists one contract's agreements, or all.
func Agreements(ctx context.Context, env *work.Env, id billing.ContractID) ([]billing.Agreement, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Agreement, error) {
		exact, err := work.ExactID(tx, id)
		if err != nil {
			return nil, err
		}
		return tx.Agreements(exact)
	})
}
