package matching

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Payments lists payments by date.
func Payments(ctx context.Context, env *work.Env, filter sql.PaymentFilter) ([]billing.Payment, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (payments []billing.Payment, err error) {
		if filter.Contract, err = work.ExactID(tx, filter.Contract); err != nil {
			return nil, err
		}
		return tx.Payments(filter)
	})
}

// Share is a contract's part of a payment. A zero Amount takes what the other shares leave.
type Share struct {
	Contract billing.ContractID
	Amount   billing.Money
}

// Assignment is the operator's decision on a payment. Without shares, the payment is not ours.
type Assignment struct {
	Payment  billing.PaymentID
	Shares   []Share
	Account  billing.Account  // empty for the account that the money reached
	Invoices []billing.Number // in place of those that the purpose names
	Reason   string
	// Aims are as Invoices, for any debt and with sums. A share without an amount is the sum of its aims, where they all have one.
	Aims []Aim
	// Remember lists the payer with the contracts, so that its next payments find them.
	Remember bool
}

// Aim is a clerk's aim. Without a Contract it is for the one share that has the debt.
type Aim struct {
	Contract billing.ContractID
	billing.Aim
}

// Assign places a waiting payment, moves a placed one, or sets one aside. It counts from its own date.
func Assign(ctx context.Context, env *work.Env, a Assignment) (billing.Payment, error) {
	if err := work.NeedReason(a.Reason); err != nil {
		return billing.Payment{}, err
	}
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (billing.Payment, error) {
		found, err := tx.Payments(sql.PaymentFilter{IDs: []billing.PaymentID{a.Payment}})
		if err != nil {
			return billing.Payment{}, err
		}
		if len(found) == 0 {
			return billing.Payment{}, work.WrongCallf("there is no payment %s; `rakhunok payments` lists them", a.Payment)
		}
		payment := found[0]
		placement := billing.Placement{State: billing.NotOurs, Allocations: []billing.Allocation{}}.Because(message.Plain(a.Reason))
		if len(a.Shares) > 0 {
			placement.State = billing.Assigned
			if placement.Allocations, err = allocate(env, tx, payment, a); err != nil {
				return billing.Payment{}, err
			}
		}
		if err := auditMove(env, tx, message.New("assign"), payment, placement); err != nil {
			return billing.Payment{}, err
		}
		if err := tx.Place(payment, placement); err != nil {
			return billing.Payment{}, err
		}
		payment.Placement = placement
		if a.Remember {
			if err := remember(env, tx, payment, a.Reason); err != nil {
				return billing.Payment{}, err
			}
		}
		_, err = RematchWeighed(env, tx, payment.Date+1)
		return payment, err
	})
}

// Strangers returns the contracts of a placed payment that do not know its payer's code.
func Strangers(tx *sql.Tx, p billing.Payment) ([]billing.Contract, error) {
	contracts, err := tx.Contracts(lists.Distinct(p.Allocations, func(a billing.Allocation) billing.ContractID { return a.Contract })...)
	return slices.DeleteFunc(contracts, func(c billing.Contract) bool {
		return withoutZeros(p.Payer) == "" || slices.ContainsFunc(c.PayerCodes(), p.Payer.Is)
	}), err
}

func remember(env *work.Env, tx *sql.Tx, p billing.Payment, reason string) error {
	code, err := billing.ParseTaxCode(string(p.Payer))
	if err != nil {
		return work.WrongCallf("%s bears no valid code of its payer, so there is none to remember", p.ID)
	}
	contracts, err := Strangers(tx, p)
	for i, c := range contracts {
		contracts[i].Payers = append(c.Payers, code)
		err = cmp.Or(err, env.Audit(tx, message.New("remember payer"), c.ID, message.Plain(code), reason))
	}
	if err := cmp.Or(err, tx.SaveContracts(contracts)); err != nil {
		return err
	}
	return RematchWaiting(env, tx)
}

// auditMove leaves a record with every contract that the payment left or reached.
func auditMove(env *work.Env, tx *sql.Tx, action message.Text, p billing.Payment, to billing.Placement) error {
	detail := message.New("%s of %s UAH on %s: from %s to %s", p.ID, p.Amount, p.Date, DescribePlacement(p.Placement), DescribePlacement(to))
	var ids []billing.ContractID
	for _, a := range slices.Concat(p.Allocations, to.Allocations) {
		if !slices.Contains(ids, a.Contract) {
			ids = append(ids, a.Contract)
		}
	}
	if len(ids) == 0 {
		ids = append(ids, "")
	}
	for _, id := range ids {
		if err := env.Audit(tx, action, id, detail, to.Why); err != nil {
			return err
		}
	}
	return nil
}

// DescribePlacement says in a few words where a payment went.
func DescribePlacement(p billing.Placement) message.Text {
	var parts []message.Text
	for _, a := range p.Allocations {
		part := message.New("%s (%s)", a.Contract, a.Account)
		if len(p.Allocations) > 1 {
			part = message.New("%s (%s, %s)", a.Contract, a.Account, a.Amount)
		}
		parts = append(parts, part)
	}
	if len(parts) == 0 {
		return message.Term(p.State)
	}
	return message.Join(parts, ", ")
}
