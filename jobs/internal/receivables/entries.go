package receivables

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/frozen"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Entered is a stored entry, and the credit of invoiced sanctions that a waiver may bring.
type Entered struct {
	Entry  billing.Entry
	Credit *billing.Summary
	// Left is what the company is then asked for on the entry's account, and Unbilled its sanctions that are still to be invoiced.
	Left, Unbilled billing.Money
}

// CreditFunc issues a correction for a claim's excess to the company of a position.
type CreditFunc func(r *work.Run, tx *sql.Tx, p Position, claim billing.Claim, reason string) (*billing.Summary, error)

// Enter stores an operator's entry under dating's day, and a transfer's other side with it.
// credit returns what a waiver forgives of invoiced sanctions.
func Enter(ctx context.Context, env *work.Env, entry billing.Entry, dating work.Dating, credit CreditFunc) (Entered, error) {
	if err := work.NeedReason(entry.Reason); err != nil {
		return Entered{}, err
	}
	r, err := work.NewRun(ctx, env, work.RunOptions{Dating: dating, Contract: entry.Contract})
	if err != nil {
		return Entered{}, err
	}
	if entry.OldNumber, err = billing.ParseOldNumber(entry.OldNumber); err != nil {
		return Entered{}, work.WrongCallf("%s", err)
	}
	if entry.Kind == billing.Suit || entry.Case != "" {
		return Entered{}, work.WrongCallf("a case is recorded by `rakhunok collection`")
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (Entered, error) { return EnterIn(r, tx, entry, credit) })
}

// EnterIn is Enter for a run's contract and day.
func EnterIn(r *work.Run, tx *sql.Tx, entry billing.Entry, credit CreditFunc) (Entered, error) {
	entry.Contract, entry.Date = r.Contract, r.Day
	if entry.Kind == billing.ManualCharge && entry.Due == 0 {
		entry.Due = r.Settings.Calendar.AddWorkingDays(entry.Date, r.Settings.Sanctions.DueWorkingDays)
	}
	before, err := PositionFor(r.Env, tx, entry)
	if err == nil {
		entry, err = withWrittenOff(completed(r, entry, before), before)
	}
	if err != nil {
		return Entered{}, err
	}
	entries, err := withOtherSide(tx, entry, before.Contract)
	if err != nil {
		return Entered{}, err
	}
	if err := entry.Check(before.Balance()); err != nil {
		return Entered{}, work.WrongCallf("%s", err)
	}
	if err := cmp.Or(checkAgainstLater(r.Env, tx, entry), checkOldNumber(tx, entry)); err != nil {
		return Entered{}, err
	}
	if err := AddAudited(r.Env, tx, entries); err != nil {
		return Entered{}, err
	}
	return conclude(r, tx, entries[0], before, credit)
}

// withWrittenOff gives a write-off its sum for each debt: of those that it names, or else of the oldest.
func withWrittenOff(entry billing.Entry, p Position) (billing.Entry, error) {
	if entry.Kind != billing.WriteOff || entry.Amount.Sign() <= 0 {
		return entry, nil
	}
	named := entry.Debts.Items()
	aims, left := p.Items().On(entry.Account).Where(func(i billing.Item) bool {
		return len(named) == 0 || slices.ContainsFunc(named, func(a billing.Aim) bool { return i.AnswersTo(a.Ref) })
	}).WritingOff(entry.Amount)
	if entry.Debts = frozen.Of(aims); !left.IsZero() {
		return entry, work.WrongCallf("on %s contract %s has %s UAH of such debts on its %s account that are overdue, stand on an act and are not written off, which is less than %s",
			entry.Date, entry.Contract, entry.Amount.Sub(left), entry.Account, entry.Amount)
	}
	return entry, nil
}

// TryEntry is Enter, and keeps nothing.
func TryEntry(ctx context.Context, env *work.Env, entry billing.Entry, dating work.Dating, credit CreditFunc) (entered Entered, err error) {
	err = env.Store.DryRun(ctx, func(store *sql.Store) error {
		entered, err = Enter(ctx, env.WithStore(store), entry, dating, credit)
		return err
	})
	return entered, err
}

// conclude credits what a waiver has forgiven of invoices, and says what is left.
func conclude(r *work.Run, tx *sql.Tx, entry billing.Entry, before Position, credit CreditFunc) (Entered, error) {
	entered := Entered{Entry: entry}
	after, err := PositionFor(r.Env, tx, entry)
	if err == nil && entry.Kind == billing.Waiver {
		if claim, credits := billing.Waiving(entry, before.Share, after.Share); credits {
			if entered.Credit, err = credit(r, tx, after, claim, entry.Reason); err == nil {
				after, err = PositionFor(r.Env, tx, entry)
			}
		}
	}
	entered.Left, entered.Unbilled = after.Items().On(entry.Account).Sum(), after.Unbilled()
	return entered, err
}

// PositionFor returns that of an entry's company on its day.
func PositionFor(env *work.Env, tx *sql.Tx, entry billing.Entry) (Position, error) {
	p, err := PositionOf(env, tx, entry.Contract, entry.Date)
	if err != nil {
		return p, err
	}
	return p.OfNamed(entry.Company)
}

// completed fills in the company, the account, a waiver's sanction and a request's deadline, where the operator gave none.
func completed(r *work.Run, entry billing.Entry, p Position) billing.Entry {
	entry.Company = p.Company
	if entry.Kind == billing.Waiver {
		entry.Sanction = cmp.Or(entry.Sanction, billing.Penalty)
	}
	if entry.Kind != billing.Payout {
		entry.Account = cmp.Or(entry.Account, entry.Kind.Rules().OwnAccount(), billing.EnergyAccount)
	}
	if entry.Kind == billing.Payout && entry.Account == "" {
		entry.Account = billing.EnergyAccount
		if debts := p.Ledger.SupplierDebts(); len(debts) > 0 {
			entry.Account = debts[0].Account
		}
	}
	if offer := r.Offers[p.Contract.TermsIn(entry.Date.Month()).Offer]; entry.Kind == billing.RefundRequest && entry.Due == 0 && offer != nil {
		entry.Due = offer.RefundDue(entry.Date, r.Settings.Calendar)
	}
	return entry
}

// checkAgainstLater keeps a backdated entry from taking what a later one of its kind has taken already.
func checkAgainstLater(env *work.Env, tx *sql.Tx, entry billing.Entry) error {
	if entry.Kind == billing.RefundRequest { // it takes nothing, and may be recorded after its refund
		return nil
	}
	later, err := tx.Entries(sql.EntryFilter{Contracts: []billing.ContractID{entry.Contract}, After: entry.Date})
	for _, other := range later {
		if entry.Kind == billing.WriteOff && other.Kind == billing.WriteOff && other.Reversed == 0 {
			return work.WrongCallf("%s wrote debts off on %s; give that day or a later one", other.ID, other.Date)
		}
		if other.Reversed != 0 || other.Account != entry.Account || !other.Kind.Rules().Takes() {
			continue
		}
		entry.Date = other.Date
		then, err := PositionFor(env, tx, entry)
		if err != nil {
			return err
		}
		if entry.Check(then.Balance()) != nil {
			return work.WrongCallf("after %s, %s", other.ID, entry.Check(then.Balance()))
		}
	}
	return err
}

// AddEntries stores entries with the offers that their sanctions follow, and returns the payments that this moves.
func AddEntries(env *work.Env, tx *sql.Tx, entries []billing.Entry) ([]matching.Move, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	offers, err := env.LoadOffers()
	if err != nil {
		return nil, err
	}
	if err := CheckPrepaying(env, tx, entries); err != nil {
		return nil, err
	}
	if err := tx.AddEntries(entries); err != nil {
		return nil, err
	}
	if err := tx.KeepEntryOffers(offers); err != nil {
		return nil, err
	}
	return matching.RematchForEntries(env, tx, entries)
}

// AddAudited is AddEntries with a line in the audit record for each.
func AddAudited(env *work.Env, tx *sql.Tx, entries []billing.Entry) error {
	if _, err := AddEntries(env, tx, entries); err != nil {
		return err
	}
	for _, entry := range entries {
		detail := message.New("%s: %s UAH on %s, %s account", entry.ID, entry.Amount, entry.Date, entry.Account)
		if entry.Reverses != 0 {
			detail = message.New("%s, reverses %s", detail, entry.Reverses)
		}
		if err := env.Audit(tx, message.New("entry %s", entry.Kind), entry.Contract, detail, entry.Reason); err != nil {
			return err
		}
	}
	return nil
}

// Reverse undoes an entry by another, and a transfer on both sides. From that day, sanctions are as if the entry never was.
func Reverse(ctx context.Context, env *work.Env, id billing.EntryID, day billing.Date, reason string) (billing.Entry, error) {
	if err := work.NeedReason(reason); err != nil {
		return billing.Entry{}, err
	}
	day = cmp.Or(day, env.Today())
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (billing.Entry, error) {
		entry, err := FindEntry(tx, id)
		switch {
		case err != nil:
			return billing.Entry{}, err
		case entry.Kind == billing.Reversal:
			return billing.Entry{}, work.WrongCallf("%s is itself a reversal; make the entry again instead", id)
		case entry.Case != "":
			return billing.Entry{}, work.WrongCallf("%s belongs to case %s; undo its step with `rakhunok collection undo`", id, entry.Case)
		case entry.Reversed != 0:
			return billing.Entry{}, work.WrongCallf("%s was already reversed on %s", id, entry.Reversed)
		case day < entry.Date || day > env.Today():
			return billing.Entry{}, work.WrongCallf("a reversal of %s is dated from %s to today", id, entry.Date)
		}
		reversals, err := withStoredOtherSide(tx, entry)
		if err != nil {
			return billing.Entry{}, err
		}
		for i, e := range reversals {
			reversals[i] = reversalOf(e, day, reason)
		}
		err = AddAudited(env, tx, reversals)
		return reversals[0], err
	})
}

// ReverseAll undoes standing entries as of today.
func ReverseAll(env *work.Env, tx *sql.Tx, entries []billing.Entry, reason string) error {
	var reversals []billing.Entry
	for _, entry := range entries {
		reversals = append(reversals, reversalOf(entry, env.Today(), reason))
	}
	return AddAudited(env, tx, reversals)
}

func reversalOf(e billing.Entry, day billing.Date, reason string) billing.Entry {
	e.Kind, e.Reverses, e.Date, e.Due, e.SanctionsFrom, e.Confirmed, e.Reason = billing.Reversal, e.ID, day, 0, 0, false, reason
	return e
}

// FindEntry refuses an ID that no entry has.
func FindEntry(tx *sql.Tx, id billing.EntryID) (billing.Entry, error) {
	found, err := tx.Entries(sql.EntryFilter{ID: id})
	if len(found) == 0 {
		return billing.Entry{}, cmp.Or(err, work.WrongCallf("there is no entry %s; `rakhunok entries` lists them", id))
	}
	return found[0], err
}

// Entries lists one contract's entries, or all.
func Entries(ctx context.Context, env *work.Env, id billing.ContractID) ([]billing.Entry, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Entry, error) {
		ids, err := work.OnlyContract(tx, id)
		if err != nil {
			return nil, err
		}
		return tx.Entries(sql.EntryFilter{Contracts: ids})
	})
}
