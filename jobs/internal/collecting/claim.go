package collecting

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Claiming asks for the court's calculation.
type Claiming struct {
	Contract billing.ContractID
	// Company is by default the contract's present one.
	Company billing.TaxCode
	Through billing.Date // zero for today
	collection.Choice
	// Case asks for the calculation of a recorded suit, in place of the day and the choice.
	Case string
}

// Claim works the calculation out, and keeps nothing.
func Claim(ctx context.Context, env *work.Env, asked Claiming) (collection.Claim, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (collection.Claim, error) { return claimOf(env, tx, asked) })
}

func claimOf(env *work.Env, tx *sql.Tx, asked Claiming) (c collection.Claim, err error) {
	contract, err := work.FindContract(tx, asked.Contract)
	steps, stepsErr := tx.Steps(contract.ID)
	if err := cmp.Or(err, stepsErr); err != nil {
		return c, err
	}
	taken := steps[contract.ID]
	if asked.Case != "" {
		suit := suitIn(taken, asked.Case)
		if suit.ID == 0 {
			return c, work.WrongCallf("contract %s has no suit in case %s", contract.ID, asked.Case)
		}
		asked.Company, asked.Through, asked.Choice, taken = suit.Consumer.Code, suit.Through, suit.Choice(), before(suit, taken)
	}
	through := cmp.Or(asked.Through, env.Today())
	p, err := receivables.PositionOf(env, tx, asked.Contract, through)
	if err == nil {
		p, err = p.OfNamed(cmp.Or(asked.Company, p.Contract.Consumer.Code))
	}
	if err != nil {
		return c, err
	}
	if c, err = collection.NewClaim(p.Share, asked.Choice, taken.Of(p.Contract.Consumer.Code), env.Settings.Collection.Limitation); err != nil {
		return c, work.WrongCallf("contract %s: %s", p.Contract.ID, err)
	}
	if c.Price.IsZero() {
		return c, work.WrongCallf("on %s contract %s owes nothing that could be claimed; what is in court already does not count, and a prepayment only where it is named", through, p.Contract.ID)
	}
	rates, ratesErr := tx.Rates()
	receipts, receiptsErr := tx.Receipts([]billing.ContractID{p.Contract.ID})
	c.Contract, c.Consumer, c.ContractDate, c.Supplier = p.Contract.ID, p.Contract.Consumer, p.Contract.Concluded, env.Settings.Supplier
	c.Fees, c.Due = collection.FeesOf(c.Price, rates, through), through+billing.Date(env.Settings.Collection.ClaimDays)
	for number, receipt := range receipts {
		for i := range c.Debts {
			if c.Debts[i].Ref == number.String() {
				c.Debts[i].Received = receipt.Date
			}
		}
	}
	return c, cmp.Or(ratesErr, receiptsErr)
}

// claimed returns the details of a step that rests on the calculation through a day, by default the step's own.
func (f file) claimed(through billing.Date, choice collection.Choice) (collection.Details, error) {
	if through > f.Day {
		return collection.Details{}, work.WrongCallf("a calculation through %s is later than the step's own day, %s", through, f.Day)
	}
	c, err := claimOf(f.env, f.tx, Claiming{Contract: f.id(), Company: f.position.Contract.Consumer.Code, Through: cmp.Or(through, f.Day), Choice: choice})
	return collection.Details{Through: c.Through, Due: c.Due, Parts: c.Parts, Sums: c.Sums, Debts: c.StepDebts(), Gross: c.Gross, Covers: c.Covers()}, err
}

// RecordClaim notes that a claim's letter has gone out, so that the suit has its day.
func RecordClaim(ctx context.Context, env *work.Env, t Taking, through billing.Date, choice collection.Choice) (collection.Step, error) {
	return take(ctx, env, t, func(f file) (none collection.Step, err error) {
		details, err := f.claimed(through, choice)
		if err != nil {
			return none, err
		}
		details.Due, details.Covers = max(details.Due, f.Day), nil
		return f.add(collection.Claimed, none, details)
	})
}
