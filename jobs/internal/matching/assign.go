package matching

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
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
		placement := billing.Placement{State: billing.NotOurs, Why: a.Reason, Allocations: []billing.Allocation{}}
		if len(a.Shares) > 0 {
			placement.State = billing.Assigned
			if placement.Allocations, err = allocate(env, tx, payment, a); err != nil {
				return billing.Payment{}, err
			}
		}
		if err := auditMove(env, tx, "assign", payment, placement); err != nil {
			return billing.Payment{}, err
		}
		if err := tx.Place(payment, placement); err != nil {
			return billing.Payment{}, err
		}
		payment.Placement = placement
		_, err = RematchWeighed(env, tx, payment.Date+1)
		return payment, err
	})
}

func allocate(env *work.Env, tx *sql.Tx, p billing.Payment, a Assignment) ([]billing.Allocation, error) {
	if a.Account == "" {
		var ours bool
		a.Account, ours = env.Settings.Supplier.AccountOf(p.IBAN)
		if !ours {
			return nil, work.WrongCallf("%s reached %s, which is neither account in config.yaml; say what it pays with --account energy or --account general", p.ID, p.IBAN)
		}
	}
	ids, rest := make([]billing.ContractID, len(a.Shares)), p.Amount
	for i, share := range a.Shares {
		contract, err := work.FindContract(tx, share.Contract)
		if err != nil {
			return nil, err
		}
		ids[i], rest = contract.ID, rest.Sub(share.Amount)
	}
	invoices, err := invoicesAssigned(tx, p, a, ids)
	if err != nil {
		return nil, err
	}
	allocations, balanced := make([]billing.Allocation, len(ids)), true
	for i, share := range a.Shares {
		if share.Amount.IsZero() {
			share.Amount, rest = rest, billing.Money{}
		}
		allocations[i], balanced = billing.Allocate(ids[i], a.Account, share.Amount, invoices), balanced && share.Amount.Sign() > 0
	}
	if !balanced || !rest.IsZero() {
		return nil, work.WrongCallf("the shares must each be above zero and add up to the payment's %s UAH; write them like --contract 101=500.00 --contract 102", p.Amount)
	}
	return allocations, nil
}

func invoicesAssigned(tx *sql.Tx, p billing.Payment, a Assignment, ids []billing.ContractID) ([]billing.Summary, error) {
	if len(a.Invoices) == 0 {
		named, err := documentsNamed(tx, []billing.Payment{p})
		if err != nil {
			return nil, err
		}
		invoices, _ := billing.InvoicesMeant(p, named[0], ids)
		return invoices, nil
	}
	var invoices []billing.Summary
	for _, number := range a.Invoices {
		doc, err := work.FindDocument(tx, number)
		if err != nil {
			return nil, err
		}
		if !slices.Contains(ids, doc.Contract) || doc.PayableOn() != a.Account || doc.Issued > p.Date && doc.Replaces == (billing.Number{}) {
			return nil, work.WrongCallf("%s is of contract %s, on its %s account, issued on %s; this payment cannot go to it", number, doc.Contract, doc.PayableOn(), doc.Issued)
		}
		invoices = append(invoices, doc.Summary)
	}
	return invoices, nil
}

// auditMove leaves a record with every contract that the payment left or reached.
func auditMove(env *work.Env, tx *sql.Tx, action string, p billing.Payment, to billing.Placement) error {
	detail := fmt.Sprintf("%s of %s UAH on %s: from %s to %s", p.ID, p.Amount, p.Date, DescribePlacement(p.Placement), DescribePlacement(to))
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
func DescribePlacement(p billing.Placement) string {
	var parts []string
	for _, a := range p.Allocations {
		part := fmt.Sprintf("%s (%s)", a.Contract, a.Account)
		if len(p.Allocations) > 1 {
			part = fmt.Sprintf("%s (%s, %s)", a.Contract, a.Account, a.Amount)
		}
		parts = append(parts, part)
	}
	if len(parts) == 0 {
		return string(p.State)
	}
	return strings.Join(parts, ", ")
}
