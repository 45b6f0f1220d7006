package sql

import (
	"cmp"
	"errors"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/paging"
)

const paymentColumns = `id, day, amount, payer, payer_name, purpose, reference, bank_id, iban, state, why, repeats, weighed, clock, pooled, said`

// A payment whose import was undone keeps its row and its ID, and is in no list.
const withdrawnState billing.PaymentState = "withdrawn"

const notWithdrawn = `state <> '` + string(withdrawnState) + `'`

// PaymentFilter chooses payments. Its zero value chooses all.
type PaymentFilter struct {
	IDs      []billing.PaymentID // at most 2,000
	After    billing.PaymentID
	Contract billing.ContractID
	Days     billing.Period
	States   []billing.PaymentState
	Weighed  bool // only those whose place depends on what was owed on their day
}

// Payments returns the chosen payments with their allocations, by date.
func (tx MoneyTx) Payments(filter PaymentFilter) ([]billing.Payment, error) {
	var c conditions
	c.add(len(filter.IDs) > 0, `id IN (?)`, filter.IDs)
	c.add(filter.After != 0, `id > ?`, filter.After)
	c.add(filter.Contract != "", `id IN (SELECT payment FROM allocations WHERE contract = ?)`, filter.Contract)
	c.add(filter.Days.From != 0, `day >= ?`, filter.Days.From)
	c.add(filter.Days.To != 0, `day <= ?`, filter.Days.To)
	c.add(len(filter.States) > 0, `state IN (?)`, filter.States)
	c.add(filter.Weighed, `weighed`)
	c.add(len(filter.States) == 0, notWithdrawn)
	payments, err := list(tx.conn, intoPayment, `SELECT `+paymentColumns+` FROM payments`+c.where()+`ORDER BY day, id`, c.args...)
	if err != nil {
		return nil, err
	}
	places, ids := map[billing.PaymentID]int{}, make([]int, len(payments))
	for i, p := range payments {
		places[p.ID], ids[i], payments[i].Allocations = i, int(p.ID), []billing.Allocation{}
	}
	parts, err := listFor(tx.conn, func(p *paymentPart) row { return append(row{&p.payment.ID}, intoAllocation(&p.Allocation)...) },
		`SELECT payment, contract, account, amount, invoices, aims FROM allocations WHERE payment IN (?) ORDER BY payment, place`, ids)
	for _, part := range parts {
		p := &payments[places[part.payment.ID]]
		p.Allocations = append(p.Allocations, part.Allocation)
	}
	return payments, err
}

func intoPayment(p *billing.Payment) row {
	return row{&p.ID, &p.Date, &p.Amount, &p.Payer, &p.PayerName, &p.Purpose, &p.Reference, &p.BankID, &p.IBAN, &p.State, &p.Why, &p.Repeats, &p.Weighed, &p.Time, &p.Pooled, &p.Said}
}

// PaymentsLike returns, without their allocations, the payments that billing.NewPayments needs for a statement's rows, given by date.
func (tx MoneyTx) PaymentsLike(rows []billing.Payment) ([]billing.Payment, error) {
	const query = `SELECT ` + paymentColumns + ` FROM payments WHERE ` + notWithdrawn + ` AND `
	first, last := rows[0].Date-billing.RepeatWithinDays, rows[len(rows)-1].Date+billing.RepeatWithinDays
	var bankIDs []string
	for _, p := range rows {
		if p.BankID != "" {
			bankIDs = append(bankIDs, p.BankID)
		}
	}
	near, nearErr := list(tx.conn, intoPayment, query+`day BETWEEN ? AND ? ORDER BY day, id`, first, last)
	far, farErr := listFor(tx.conn, intoPayment, query+`bank_id IN (?) AND day NOT BETWEEN ? AND ?`, bankIDs, first, last)
	return append(near, far...), errors.Join(nearErr, farErr)
}

type paymentPart struct {
	payment billing.Payment
	billing.Allocation
}

func intoAllocation(a *billing.Allocation) row {
	return row{&a.Contract, &a.Account, &a.Amount, asJSON{&a.Invoices}, asJSON{&a.Aims}}
}

// AddPayments gives placed payments their IDs and stores them. Equal payments are numbered to keep their key
// unique, so pass as stored every payment that the database already has on the new ones' dates.
func (tx MoneyTx) AddPayments(payments, stored []billing.Payment) error {
	id, err := tx.nextID("payments")
	if err != nil {
		return err
	}
	equals := map[string]int{}
	for _, p := range stored {
		equals[p.Content()]++
	}
	if err := tx.skipFreedOrdinals(payments, equals); err != nil {
		return err
	}
	rows := make([]row, len(payments))
	for i := range payments {
		p := &payments[i]
		p.ID = billing.PaymentID(id + i)
		content := p.Content()
		equals[content]++
		rows[i] = row{p.ID, p.Date, p.Amount, p.Payer, p.PayerName, p.Purpose, p.Reference, p.BankID, p.IBAN, p.State, p.Why, p.Repeats, p.Weighed, p.Time, false, p.Said, digestOf(content), equals[content]}
	}
	if err := tx.insert("payments", paymentColumns+`, digest, ordinal`, rows); err != nil {
		return err
	}
	return tx.allocate(payments)
}

// skipFreedOrdinals counts on from the last stored ordinal of each content, since an undo may have taken out an earlier one.
func (tx MoneyTx) skipFreedOrdinals(payments []billing.Payment, equals map[string]int) error {
	if len(equals) == 0 {
		return nil
	}
	for _, p := range payments {
		content := p.Content()
		if equals[content] == 0 {
			continue
		}
		last, err := scalar[int](tx.conn, `SELECT COALESCE(MAX(ordinal), 0) FROM payments WHERE digest = ?`, digestOf(content))
		if err != nil {
			return err
		}
		equals[content] = max(equals[content], last)
	}
	return nil
}

// Place moves a stored payment to a new placement. Unless it was only matched again, it then follows today's rule for companies.
func (tx MoneyTx) Place(p billing.Payment, placement billing.Placement) error {
	for _, a := range p.Allocations {
		if err := tx.touch([]billing.ContractID{a.Contract}, p.Date); err != nil {
			return err
		}
	}
	if err := tx.exec(`DELETE FROM allocations WHERE payment = ?`, p.ID); err != nil {
		return err
	}
	if err := tx.exec(`UPDATE payments SET state = ?, why = ?, said = ?, weighed = ?, pooled = pooled AND ? WHERE id = ?`,
		placement.State, placement.Why, placement.Said, placement.Weighed, placement.State == billing.Matched && p.State == billing.Matched, p.ID); err != nil {
		return err
	}
	if p.State == billing.Waiting { // it may have kept anyone's sanctions invoice back
		if err := tx.once("stir sanctions", func() error { return tx.holds().stir(everyone(0, 0), joblist.Penalties) }); err != nil {
			return err
		}
	}
	p.Placement = placement
	return tx.allocate([]billing.Payment{p})
}

// WithdrawPayment takes a payment out of the books, and frees its content to be imported again.
func (tx MoneyTx) WithdrawPayment(p billing.Payment, why string) error {
	if err := tx.Place(p, billing.Placement{State: withdrawnState, Why: why}); err != nil {
		return err
	}
	return tx.exec(`UPDATE payments SET digest = ? WHERE id = ?`, "withdrawn "+p.ID.String(), p.ID)
}

// SetTime gives a stored payment the time that its first statement lacked.
func (tx MoneyTx) SetTime(p billing.Payment) error {
	ids, err := list(tx.conn, itself[billing.ContractID], `SELECT contract FROM allocations WHERE payment = ?`, p.ID)
	if err != nil {
		return err
	}
	return errors.Join(tx.exec(`UPDATE payments SET clock = ? WHERE id = ?`, p.Time, p.ID), tx.touch(ids, p.Date))
}

// SetRepeats changes which payment another is suspected to repeat. 0 is none.
func (tx MoneyTx) SetRepeats(id, original billing.PaymentID) error {
	return tx.exec(`UPDATE payments SET repeats = ? WHERE id = ?`, original, id)
}

func (tx MoneyTx) allocate(payments []billing.Payment) error {
	var rows []row
	byDay := map[billing.Date][]billing.ContractID{}
	for _, p := range payments {
		for place, a := range p.Allocations {
			rows = append(rows, row{p.ID, place, a.Contract, p.Date, a.Account, a.Amount, asJSON{a.Invoices}, jsonIf(len(a.Aims) > 0, a.Aims)})
			byDay[p.Date] = append(byDay[p.Date], a.Contract)
		}
	}
	for day, ids := range byDay {
		if err := tx.touch(ids, day); err != nil {
			return err
		}
	}
	return tx.insert("allocations", "payment, place, contract, day, account, amount, invoices, aims", rows)
}

// KeepPaidFor records that what a payer has paid under a contract so far was for another company.
func (tx MoneyTx) KeepPaidFor(contract billing.ContractID, payer, company billing.TaxCode) error {
	payments, err := tx.Payments(PaymentFilter{Contract: contract})
	for _, p := range payments {
		if err == nil && p.Payer.Is(payer) {
			err = tx.exec(`UPDATE payments SET paid_for = ? WHERE id = ? AND paid_for = ''`, company, p.ID)
		}
	}
	return err
}

// PageOfPayments returns one contract's payments or all, the last imported first.
func (tx MoneyTx) PageOfPayments(contract billing.ContractID, page paging.Page) ([]billing.Payment, error) {
	var c conditions
	c.add(true, notWithdrawn)
	c.add(contract != "", `id IN (SELECT payment FROM allocations WHERE contract = ?)`, contract)
	ids, err := list(tx.conn, itself[billing.PaymentID], `SELECT id FROM payments`+c.where()+`ORDER BY id DESC`+page.Clause(), c.args...)
	if err != nil {
		return nil, err
	}
	return tx.NewestPayments(ids)
}

// PaymentsAfter returns, in the order of their IDs, at most limit of a contract's or a month's payments, or of all.
func (tx MoneyTx) PaymentsAfter(last billing.PaymentID, contract billing.ContractID, month billing.Month, limit int) ([]billing.Payment, error) {
	var c conditions
	c.add(true, notWithdrawn+` AND id > ?`, int(last))
	c.add(contract != "", `id IN (SELECT payment FROM allocations WHERE contract = ?)`, contract)
	c.add(month != 0, `day BETWEEN ? AND ?`, month.First(), month.Last())
	ids, idsErr := list(tx.conn, itself[billing.PaymentID], `SELECT id FROM payments`+c.where()+`ORDER BY id LIMIT `+strconv.Itoa(limit), c.args...)
	payments, err := tx.NewestPayments(ids)
	slices.Reverse(payments)
	return payments, cmp.Or(idsErr, err)
}

// NewestPayments returns at most 2,000 payments by their IDs, the last imported first.
func (tx MoneyTx) NewestPayments(ids []billing.PaymentID) ([]billing.Payment, error) {
	if len(ids) == 0 {
		return nil, nil
	}
	payments, err := tx.Payments(PaymentFilter{IDs: ids})
	slices.SortFunc(payments, func(a, b billing.Payment) int { return int(b.ID - a.ID) })
	return payments, err
}

// EachPaymentText gives visit the ID, sum, payer and purpose of every payment, in no order. visit must not use tx.
func (tx MoneyTx) EachPaymentText(visit func(billing.Payment)) error {
	return each(tx.conn, func(p *billing.Payment) row { return row{&p.ID, &p.Amount, &p.Payer, &p.PayerName, &p.Purpose} }, visit,
		`SELECT id, amount, payer, payer_name, purpose FROM payments WHERE `+notWithdrawn)
}
