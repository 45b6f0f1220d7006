package matching

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

var automatic = []billing.PaymentState{billing.Matched, billing.Waiting}

// Match gives use each payment's placement in turn, so that it can store one before the next is weighed.
func Match(env *work.Env, tx *sql.Tx, payments []billing.Payment, use func(i int, placement billing.Placement) error) error {
	if len(payments) == 0 {
		return nil
	}
	contracts, contractsErr := tx.AllContracts()
	named, namedErr := documentsNamed(tx, payments)
	openings, openingsErr := LoadOpenings(tx)
	cases, casesErr := tx.Entries(sql.EntryFilter{InCourt: true})
	if err := cmp.Or(contractsErr, namedErr, openingsErr, casesErr); err != nil {
		return err
	}
	var ledgerErr error
	matcher := billing.NewMatcher(env.Settings.Supplier, contracts).WithOpenings(openings.invoices()).WithCases(cases).WithLedgers(func(id billing.ContractID, day billing.Date) billing.Ledger {
		ledger, err := ledgerBefore(tx, id, day)
		ledgerErr = cmp.Or(ledgerErr, err)
		return ledger
	})
	for i, payment := range payments {
		// Only the operator can tell a repeat from a second payment.
		if payment.Repeats != 0 || isKept(payment, contracts) {
			continue
		}
		placement, err := openings.checked(tx, payment, matcher.Match(payment, named[i]))
		if err := cmp.Or(ledgerErr, err); err != nil {
			return err
		}
		if err := use(i, placement); err != nil {
			return err
		}
	}
	return nil
}

// isKept reports whether earlier rules placed a payment, on contracts that are still there. contracts are by number.
func isKept(p billing.Payment, contracts []billing.Contract) bool {
	return p.Pooled && p.State == billing.Matched && !slices.ContainsFunc(p.Allocations, func(a billing.Allocation) bool {
		_, found := slices.BinarySearchFunc(contracts, a.Contract, func(c billing.Contract, id billing.ContractID) int { return c.ID.Compare(id) })
		return !found
	})
}

// ledgerBefore returns a contract's ledger on a day, before that day's payments.
func ledgerBefore(tx *sql.Tx, id billing.ContractID, day billing.Date) (billing.Ledger, error) {
	movements, movementsErr := tx.Movements([]billing.ContractID{id}, 0)
	histories, historiesErr := companies.OfAll(tx, []billing.ContractID{id})
	before := slices.DeleteFunc(movements[id], func(m billing.Movement) bool { return m.Kind == billing.Paid && m.Date == day })
	return billing.Ledger{}.Advanced(histories[id].Labelled(before), day, day), cmp.Or(movementsErr, historiesErr)
}

// documentsNamed returns, for each payment, the documents of any year whose serial it names.
func documentsNamed(tx *sql.Tx, payments []billing.Payment) ([][]billing.Summary, error) {
	serials := make([][]int, len(payments))
	for i, p := range payments {
		for _, number := range billing.InvoicesNamed(p.Purpose) {
			serials[i] = append(serials[i], number.Serial)
		}
	}
	docs, err := tx.SummariesBySerial(slices.Concat(serials...))
	if err != nil {
		return nil, err
	}
	bySerial := lists.GroupBy(docs, func(d billing.Summary) int { return d.Number.Serial })
	named := make([][]billing.Summary, len(payments))
	for i := range payments {
		for _, serial := range serials[i] {
			named[i] = append(named[i], bySerial[serial]...)
		}
	}
	return named, nil
}

// Move is a payment that matching has put elsewhere.
type Move struct {
	Payment billing.Payment // as it was
	to      billing.Placement
}

// Message tells the move.
func (m Move) Message() message.Text {
	p := m.Payment
	return message.New("payment %s of %s UAH on %s was %s, now %s: %s", p.ID, p.Amount, p.Date, DescribePlacement(p.Placement), DescribePlacement(m.to), m.to.Reason())
}

// placeAgain matches payments by date, and stores what has changed.
func placeAgain(env *work.Env, tx *sql.Tx, payments []billing.Payment) ([]Move, error) {
	slices.SortStableFunc(payments, func(a, b billing.Payment) int { return cmp.Compare(a.Date, b.Date) })
	var moves []Move
	err := Match(env, tx, payments, func(i int, placement billing.Placement) error {
		payment := payments[i]
		if placement.Equal(payment.Placement) {
			return nil
		}
		if !DescribePlacement(placement).Equal(DescribePlacement(payment.Placement)) {
			moves = append(moves, Move{payment, placement})
			if err := auditMove(env, tx, message.New("rematch"), payment, placement); err != nil {
				return err
			}
		}
		return tx.Place(payment, placement)
	})
	return moves, err
}

// Rematch is placeAgain, and goes on to the later payments whose sums were weighed against what has now moved.
func Rematch(env *work.Env, tx *sql.Tx, payments []billing.Payment) ([]Move, error) {
	moves, err := placeAgain(env, tx, payments)
	if err != nil || len(moves) == 0 {
		return nil, err
	}
	later, err := RematchWeighed(env, tx, moves[0].Payment.Date+1)
	return append(moves, later...), err
}

// RematchWeighed follows a change of what was owed from a day on.
func RematchWeighed(env *work.Env, tx *sql.Tx, from billing.Date) ([]Move, error) {
	weighed, err := tx.Payments(sql.PaymentFilter{Days: billing.Period{From: from}, Weighed: true})
	if err != nil {
		return nil, err
	}
	return placeAgain(env, tx, weighed)
}

// RematchWaiting gives waiting payments another try, since settings may have changed.
func RematchWaiting(env *work.Env, tx *sql.Tx) error {
	waiting, err := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
	if err == nil {
		_, err = Rematch(env, tx, waiting)
	}
	return err
}

// RematchForContracts follows new contracts, and new companies or dates of stored ones.
func RematchForContracts(env *work.Env, tx *sql.Tx, before billing.ContractIndex, changed []billing.Contract) ([]Move, error) {
	var was, is []billing.Contract
	for _, contract := range changed {
		old, existed := before[billing.Fold(string(contract.ID))]
		if existed && old.Consumer.Code == contract.Consumer.Code && old.Supplied() == contract.Supplied() && slices.Equal(old.Payers, contract.Payers) {
			continue
		}
		is = append(is, contract)
		if existed {
			was = append(was, old)
		}
	}
	if len(is) == 0 {
		return nil, RematchWaiting(env, tx)
	}
	payments, err := tx.Payments(sql.PaymentFilter{States: automatic})
	if err != nil {
		return nil, err
	}
	affected := billing.NewMatcher(env.Settings.Supplier, slices.Concat(was, is))
	return Rematch(env, tx, slices.DeleteFunc(payments, func(p billing.Payment) bool { return p.State != billing.Waiting && !affected.Concerns(p) }))
}

// RematchForDocuments follows documents that are dated on or before payments already imported.
func RematchForDocuments(r *work.Run, tx *sql.Tx, docs []billing.Document) error {
	ids, err := r.Cache.PaymentsNaming(tx, docs)
	if err != nil {
		return err
	}
	var payments []billing.Payment
	for some := range slices.Chunk(ids, work.BatchSize) {
		found, err := tx.Payments(sql.PaymentFilter{IDs: some, States: automatic})
		if err != nil {
			return err
		}
		payments = append(payments, found...)
	}
	if _, err := placeAgain(r.Env, tx, payments); err != nil {
		return err
	}
	_, err = RematchWeighed(r.Env, tx, docs[0].Issued)
	return err
}
