package collecting

import (
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Awarding records a judgment.
type Awarding struct {
	Taking
	Case string // empty where only one suit waits for its judgment
	// Awards need each part that was claimed, unless the others are awarded AsClaimed.
	Awards    map[collection.Part]billing.Money
	AsClaimed bool
	Fee       billing.Money
}

// Judged is a stored judgment with what it has changed.
type Judged struct {
	collection.Step
	// Corrections credit the invoices that had billed what is waived.
	Corrections []billing.Summary `json:"corrections,omitempty"`
	// Unawarded is what it did not award of the debt itself. That stays owed until a person corrects it or writes it off.
	Unawarded billing.Money `json:"debt_not_awarded"`
}

// Award makes the ledger follow a judgment: it waives the sanctions that were not awarded, and charges the fee.
// Those entries bear today's date, since a judgment is often learnt of later.
func Award(ctx context.Context, env *work.Env, a Awarding) (Judged, error) {
	r, err := work.NewRun(ctx, env, work.RunOptions{Contract: a.Contract})
	if err != nil {
		return Judged{}, err
	}
	return take(ctx, env, a.Taking, func(f file) (j Judged, err error) {
		suit, err := f.openSuit(a.Case)
		if err != nil {
			return j, err
		}
		unpaid, err := f.stillClaimed(suit)
		if err != nil {
			return j, err
		}
		details := collection.Details{Case: suit.Case, Through: suit.Through, Parts: suit.Parts}
		if details.Sums, err = a.sums(suit, unpaid); err != nil {
			return j, err
		}
		j.Unawarded = beyond(unpaid.Debt, details.Sums.Debt)
		details.Waived = unpaid.Beyond(details.Sums.Accrued)
		if details.Entries, j.Corrections, err = f.enterJudgment(r, suit.Case, details.Waived, a.Fee); err != nil {
			return j, err
		}
		details.Credits = work.NumbersOf(j.Corrections)
		j.Step, err = f.add(collection.Judgment, suit, details)
		return j, err
	})
}

// TryAward is Award, and keeps nothing.
func TryAward(ctx context.Context, env *work.Env, a Awarding) (judged Judged, err error) {
	err = env.Store.DryRun(ctx, func(store *sql.Store) error {
		judged, err = Award(ctx, env.WithStore(store), a)
		return err
	})
	judged.ID = 0
	return judged, err
}

// Consequences tells what the judgment has changed, and what it leaves to a person.
func (j Judged) Consequences() (told []message.Text) {
	tell := func(sum billing.Money, text message.Text) {
		if !sum.IsZero() {
			told = append(told, text)
		}
	}
	tell(j.Waived.Sum(), message.New("%s UAH of sanctions were not awarded, and are waived", j.Waived.Sum()))
	var credited billing.Money
	for _, correction := range j.Corrections {
		credited = credited.Sub(correction.Total)
	}
	tell(credited, message.New("a correction credits the %s UAH of them that were invoiced", credited))
	tell(j.Sums.Fee, message.New("the fee of %s UAH is charged on the general account", j.Sums.Fee))
	tell(j.Unawarded, message.New("%s UAH of the debt itself were not awarded and stay owed; correct their month, or write them off", j.Unawarded))
	tell(j.Sums.Sum(), message.New("sanctions that are not invoiced yet become payable with `rakhunok sanctions invoice`"))
	return told
}

func beyond(a, b billing.Money) billing.Money { return billing.Kopecks(max(0, a.Sub(b).Kopecks())) }

func (f file) openSuit(text string) (collection.Step, error) {
	open := f.Steps.Open(collection.Suit).Where(func(s collection.Step) bool { return text == "" || s.ID == suitIn(f.Steps, text).ID })
	if len(open) != 1 {
		return collection.Step{}, work.WrongCallf("name one case of contract %s that has no judgment yet; `rakhunok collection steps` lists them, and `collection suit` records one", f.id())
	}
	return open[0], nil
}

// stillClaimed returns what is unpaid of a suit's sums. A court does not award what was paid meanwhile, and that is no reduction.
func (f file) stillClaimed(suit collection.Step) (unpaid collection.Sums, err error) {
	share, err := f.position.ShareThrough(suit.Through)
	if err != nil {
		return unpaid, err
	}
	for _, judgment := range f.Steps.Standing(collection.Judgment) {
		if judgment.Follows > suit.ID { // its waivers are of days that this suit does not claim
			share.Ledger.Waived = share.Ledger.Waived.Minus(judgment.Waived)
		}
	}
	c, err := collection.NewClaim(share, suit.Choice(), before(suit, f.Steps), f.env.Settings.Collection.Limitation)
	if slices.Contains(suit.Parts, collection.Principal) {
		c.Debt = f.Items.Where(func(i billing.Item) bool {
			return i.Kind != billing.MovementKind(billing.Sanctions) && slices.ContainsFunc(suit.Unpaid(), i.AnswersTo)
		}).Sum()
	}
	unpaid.Debt = c.Debt.Sub(beyond(c.Debt, suit.Sums.Debt))
	unpaid.Accrued = c.Beyond(c.Gross.Beyond(suit.Gross)) // a later index or rate may have added what the suit never claimed
	return unpaid, err
}

func (a Awarding) sums(suit collection.Step, unpaid collection.Sums) (awarded collection.Sums, err error) {
	awarded.Fee = a.Fee
	for _, part := range collection.Parts() {
		claimed := suit.Sums.Of(part)
		sum, isGiven := a.Awards[part]
		switch {
		case !isGiven && a.AsClaimed:
			sum = unpaid.Of(part)
		case !isGiven && !claimed.IsZero():
			return awarded, work.WrongCallf("the suit claimed %s UAH as %s; give what was awarded of it, also 0, or say that the rest was awarded as claimed", claimed, part)
		case sum.Sign() < 0 || a.Fee.Sign() < 0:
			return awarded, work.WrongCallf("an award is not below zero")
		case sum.Cmp(claimed) > 0:
			return awarded, work.WrongCallf("the suit claimed %s UAH as %s, which is less than %s; if the claim was raised, undo %s and record the suit through the later day", claimed, part, sum, suit.ID)
		}
		awarded = awarded.With(part, sum)
	}
	return awarded, nil
}

func (f file) enterJudgment(r *work.Run, number string, waived billing.Accrued, fee billing.Money) (ids []billing.EntryID, credits []billing.Summary, err error) {
	var entries []billing.Entry
	for _, kind := range billing.AllSanctions() {
		waiver := f.entry(billing.Waiver, billing.GeneralAccount, waived.Of(kind), number)
		waiver.Sanction, waiver.Reason = kind, "за рішенням суду у справі № "+number
		entries = append(entries, waiver)
	}
	charge := f.entry(billing.ManualCharge, billing.GeneralAccount, fee, number)
	charge.Reason = "судовий збір у справі № " + number
	for _, entry := range slices.DeleteFunc(append(entries, charge), func(e billing.Entry) bool { return e.Amount.IsZero() }) {
		var entered receivables.Entered
		if err == nil {
			entered, err = receivables.EnterIn(r, f.tx, entry, sanctions.CreditExcess)
		}
		if ids = append(ids, entered.Entry.ID); entered.Credit != nil {
			credits = append(credits, *entered.Credit)
		}
	}
	return ids, credits, err
}
