package jobs

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Where a payment goes by itself depends on the facts up to its day alone. So whenever such a fact
// arrives late, the payments that it can bear on are matched again, and the order of imports does not matter.

var automatic = []billing.PaymentState{billing.Matched, billing.Waiting}

// match gives use each payment's placement in turn, so that it can store one before the next is weighed.
func (s *Service) match(tx *sql.Tx, payments []billing.Payment, use func(i int, placement billing.Placement) error) error {
	if len(payments) == 0 {
		return nil
	}
	contracts, err := tx.AllContracts()
	if err != nil {
		return err
	}
	named, err := documentsNamed(tx, payments)
	if err != nil {
		return err
	}
	var noLedger error
	matcher := billing.NewMatcher(s.settings.Supplier, contracts).WithLedgers(func(id billing.ContractID, day billing.Date) billing.Ledger {
		movements, err := tx.Movements([]billing.ContractID{id}, 0)
		noLedger = cmp.Or(noLedger, err)
		before := slices.DeleteFunc(movements[id], func(m billing.Movement) bool { return m.Kind == billing.Paid && m.Date == day })
		return billing.Ledger{}.Advanced(before, day, day)
	})
	for i, payment := range payments {
		if payment.Repeats != 0 { // only the operator can tell a repeat from a second payment
			continue
		}
		placement := matcher.Match(payment, named[i])
		if noLedger != nil {
			return noLedger
		}
		if err := use(i, placement); err != nil {
			return err
		}
	}
	return nil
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
	bySerial := groupBy(docs, func(d billing.Summary) int { return d.Number.Serial })
	named := make([][]billing.Summary, len(payments))
	for i := range payments {
		for _, serial := range serials[i] {
			named[i] = append(named[i], bySerial[serial]...)
		}
	}
	return named, nil
}

// move is a payment that matching has put elsewhere.
type move struct {
	payment billing.Payment // as it was
	to      billing.Placement
}

func (m move) String() string {
	p := m.payment
	return fmt.Sprintf("payment %s of %s UAH on %s was %s, now %s: %s", p.ID, p.Amount, p.Date, DescribePlacement(p.Placement), DescribePlacement(m.to), m.to.Why)
}

// placeAgain matches payments by date, and stores what has changed.
func (s *Service) placeAgain(tx *sql.Tx, payments []billing.Payment) ([]move, error) {
	slices.SortStableFunc(payments, func(a, b billing.Payment) int { return cmp.Compare(a.Date, b.Date) })
	var moves []move
	err := s.match(tx, payments, func(i int, placement billing.Placement) error {
		payment := payments[i]
		if placement.Equal(payment.Placement) {
			return nil
		}
		if DescribePlacement(placement) != DescribePlacement(payment.Placement) {
			moves = append(moves, move{payment, placement})
			if err := s.auditMove(tx, "rematch", payment, placement); err != nil {
				return err
			}
		}
		return tx.Place(payment, placement)
	})
	return moves, err
}

// rematch is placeAgain, and goes on to the later payments whose sums were weighed against what has now moved.
func (s *Service) rematch(tx *sql.Tx, payments []billing.Payment) ([]move, error) {
	moves, err := s.placeAgain(tx, payments)
	if err != nil || len(moves) == 0 {
		return nil, err
	}
	later, err := s.rematchWeighed(tx, moves[0].payment.Date+1)
	return append(moves, later...), err
}

// rematchWeighed follows a change of what was owed from a day on.
func (s *Service) rematchWeighed(tx *sql.Tx, from billing.Date) ([]move, error) {
	weighed, err := tx.Payments(sql.PaymentFilter{Days: billing.Period{From: from}, Weighed: true})
	if err != nil {
		return nil, err
	}
	return s.placeAgain(tx, weighed)
}

// rematchWaiting gives waiting payments another try, since settings may have changed.
func (s *Service) rematchWaiting(tx *sql.Tx) error {
	waiting, err := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
	if err == nil {
		_, err = s.rematch(tx, waiting)
	}
	return err
}

// rematchForContracts follows new contracts, and new companies or dates of stored ones.
func (s *Service) rematchForContracts(tx *sql.Tx, before billing.ContractIndex, changed []billing.Contract) ([]move, error) {
	var was, is []billing.Contract
	for _, contract := range changed {
		old, existed := before[billing.Fold(string(contract.ID))]
		if existed && old.Consumer.Code == contract.Consumer.Code && old.Supplied() == contract.Supplied() {
			continue
		}
		is = append(is, contract)
		if existed {
			was = append(was, old)
		}
	}
	if len(is) == 0 {
		return nil, s.rematchWaiting(tx)
	}
	payments, err := tx.Payments(sql.PaymentFilter{States: automatic})
	if err != nil {
		return nil, err
	}
	affected := billing.NewMatcher(s.settings.Supplier, slices.Concat(was, is))
	return s.rematch(tx, slices.DeleteFunc(payments, func(p billing.Payment) bool { return p.State != billing.Waiting && !affected.Concerns(p) }))
}

// rematchForDocuments follows documents that are dated on or before payments already imported.
func (r *run) rematchForDocuments(tx *sql.Tx, docs []billing.Document) error {
	ids, err := r.memo.paymentsNaming(tx, docs)
	if err != nil {
		return err
	}
	var payments []billing.Payment
	for some := range slices.Chunk(ids, batchSize) {
		found, err := tx.Payments(sql.PaymentFilter{IDs: some, States: automatic})
		if err != nil {
			return err
		}
		payments = append(payments, found...)
	}
	if _, err := r.placeAgain(tx, payments); err != nil {
		return err
	}
	_, err = r.rematchWeighed(tx, docs[0].Issued)
	return err
}

// waitingMoney is the payments that wait, by their payers' codes.
type waitingMoney map[billing.TaxCode][]billing.Payment

func loadWaitingMoney(tx *sql.Tx, through billing.Date) (waitingMoney, error) {
	payments, err := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}, Days: billing.Period{To: through}})
	return groupBy(payments, func(p billing.Payment) billing.TaxCode { return withoutZeros(p.Payer) }), err
}

func withoutZeros(code billing.TaxCode) billing.TaxCode {
	return billing.TaxCode(strings.TrimLeft(string(code), "0"))
}

// reasonFor tells of a waiting payment by a contract's company, or returns "".
func (w waitingMoney) reasonFor(contract billing.Contract) string {
	for _, code := range contract.Codes() {
		if own := w[withoutZeros(code)]; len(own) > 0 {
			return fmt.Sprintf("the consumer's payment %s of %s UAH on %s waits to be assigned", own[0].ID, own[0].Amount, own[0].Date)
		}
	}
	return ""
}
