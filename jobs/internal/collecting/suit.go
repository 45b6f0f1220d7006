package collecting

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

// Suing records a suit: its case, and the calculation that it was filed with.
type Suing struct {
	Taking
	Case    string
	Through billing.Date // zero for the day of filing
	collection.Choice
}

// Sue marks the debts as in court. They get no ordinary reminders, and a payment that names the case finds them.
func Sue(ctx context.Context, env *work.Env, s Suing) (collection.Step, error) {
	number, err := billing.ParseCase(s.Case)
	if err != nil {
		return collection.Step{}, work.WrongCallf("%s", err)
	}
	return take(ctx, env, s.Taking, func(f file) (none collection.Step, err error) {
		if same := suitIn(f.Steps, number); same.ID != 0 {
			return none, work.WrongCallf("case %s is recorded already, as %s", number, same.ID)
		}
		details, err := f.claimed(s.Through, s.Choice)
		if err != nil {
			return none, err
		}
		details.Case, details.Due = number, 0
		entries := []billing.Entry{f.entry(billing.Suit, billing.EnergyAccount, details.Sums.Total(), number)}
		entries[0].Debts, entries[0].Reason = billing.Naming(f.inSuit(details)), s.Reason
		if err := cmp.Or(receivables.AddAudited(env, f.tx, entries), matching.RematchWaiting(env, f.tx)); err != nil {
			return none, err
		}
		details.Entries = []billing.EntryID{entries[0].ID}
		return f.add(collection.Suit, none, details)
	})
}

func suitIn(steps collection.Steps, text string) collection.Step {
	number, _ := billing.ParseCase(text) // what is no number fits no suit
	return steps.Standing(collection.Suit).Where(func(s collection.Step) bool { return s.Case == number }).Last()
}

// before returns the steps that were recorded earlier than one.
func before(suit collection.Step, steps collection.Steps) collection.Steps {
	return steps.Where(func(s collection.Step) bool { return s.ID < suit.ID })
}

// inSuit names a suit's debts, and the unpaid invoices of the sanctions that it claims.
func (f file) inSuit(d collection.Details) []string {
	refs := d.Unpaid()
	for _, item := range f.Items {
		if item.Kind == billing.MovementKind(billing.Sanctions) && item.Month <= d.Through.Month() && !d.Sums.Accrued.IsZero() && !slices.Contains(refs, item.Ref) {
			refs = append(refs, item.Ref)
		}
	}
	return refs
}

func (f file) entry(kind billing.EntryKind, account billing.Account, sum billing.Money, number string) billing.Entry {
	return billing.Entry{Kind: kind, Contract: f.id(), Company: f.position.Company, Date: f.Day, Account: account, Amount: sum, Case: number}
}
