package accounting

import (
	"cmp"
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Reconciling asks for a reconciliation act.
type Reconciling struct {
	Contract billing.ContractID
	// Days run by default from the month of the first act, payment or entry through the last month that is settled.
	Days billing.Period
	// Company is by default the one that had the contract at the end of the days.
	Company billing.TaxCode
}

// Reconcile returns what a reconciliation act says. One for a closed period bears the day of closing.
func Reconcile(ctx context.Context, env *work.Env, asked Reconciling) (books.Reconciliation, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (none books.Reconciliation, err error) {
		contract, err := work.FindContract(tx, asked.Contract)
		if err != nil {
			return none, err
		}
		r, err := newReader(env, tx)
		if err != nil {
			return none, err
		}
		return r.reconcile(contract, asked)
	})
}

// ReconcileEach returns one contract's act, or for "" that of each contract with a movement or a balance in it.
func ReconcileEach(ctx context.Context, env *work.Env, id billing.ContractID, days billing.Period) ([]books.Reconciliation, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (acts []books.Reconciliation, err error) {
		contracts, contractsErr := work.ChosenContracts(tx, id)
		r, readerErr := newReader(env, tx)
		err = cmp.Or(contractsErr, readerErr)
		for i := 0; err == nil && i < len(contracts); i++ {
			var act books.Reconciliation
			if act, err = r.reconcile(contracts[i], Reconciling{Days: days}); id != "" || !act.IsIdle() {
				acts = append(acts, act)
			}
		}
		return acts, err
	})
}

func (r reader) reconcile(contract billing.Contract, asked Reconciling) (none books.Reconciliation, err error) {
	days := asked.Days
	if days.To == 0 {
		if days.To, err = usualEnd(r.env, r.tx, contract, days.From); err != nil {
			return none, err
		}
	}
	if days.Empty() {
		return none, work.WrongCallf("the period ends on %s, before it starts", days.To)
	}
	loaded, err := r.load([]billing.Contract{contract}, days)
	if err != nil {
		return none, err
	}
	book := loaded[0]
	if len(book.Companies) == 0 { // the contract came after the period was closed
		book.Heading = books.Heading{Companies: []billing.Party{contract.Consumer}, ContractDate: contract.Concluded}
	}
	consumer, known := book.Company(cmp.Or(asked.Company, book.CompanyOn(days.To).Code))
	if !known {
		return none, work.WrongCallf("by %s contract %s had no company with the code %s; `rakhunok contracts --contract %s` shows its companies",
			days.To, contract.ID, asked.Company, work.ShellWord(contract.ID))
	}
	if days.From == 0 {
		days.From = min(cmp.Or(book.FirstDay(consumer.Code), days.To), days.To).Month().First()
	}
	act, closing := book.Reconcile(consumer, days), r.closingOn(days.To)
	act.Supplier, act.Place, act.Date = closing.Supplier, closing.Place, closing.Day
	return act, nil
}

// usualEnd is the end of last month, or of the last one before those whose acts are still to come: the two sides would differ by them.
// It is today where no whole month has anything to show.
func usualEnd(env *work.Env, tx *sql.Tx, contract billing.Contract, from billing.Date) (billing.Date, error) {
	month := env.Today().Month() - 1
	docs, err := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{contract.ID}, LastMonth: month})
	next := max(env.Settings.FirstMonth, contract.Term.From.Month())
	for _, doc := range docs {
		if doc.Settles() {
			next = max(next, doc.Month+1)
		}
	}
	if next <= month && contract.Supplied().Overlaps(next.Days()) {
		month = next - 1
	}
	if month.Last() < max(from, contract.Term.From) {
		return env.Today(), err
	}
	return month.Last(), err
}
