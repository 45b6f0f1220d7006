// Package board tells where each contract stands in a month, and how the month compares with earlier ones.
package board

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Stage is what a contract's month waits for.
type Stage string

// A contract may wait for several at once, and is at the first of them.
const (
	Forecast   Stage = "forecast"
	Prepayment Stage = "prepayment"
	MeterData  Stage = "meter-data"
	Settlement Stage = "settlement"
	Delivery   Stage = "delivery"
	Signature  Stage = "signature"
	Payment    Stage = "payment"
	// Done waits for nothing, and Held has a stored hold at any stage.
	Done Stage = "done"
	Held Stage = "held"
)

// Stages lists all, in order.
func Stages() []Stage {
	return []Stage{Forecast, Prepayment, MeterData, Settlement, Delivery, Signature, Payment, Done, Held}
}

// Row is one contract's month.
type Row struct {
	closing.Readiness
	// Settlement is zero until the month is settled.
	Settlement  sql.Settlement
	IsDelivered bool
	Act         billing.ActState
	// Unpaid is what is owed today for the month's energy, and Overdue the part of it that is late.
	Unpaid, Overdue billing.Money
}

// Is reports whether the row waits at a stage.
func (r *Row) Is(stage Stage) bool {
	switch stage {
	case Forecast:
		return r.LacksForecast
	case Prepayment:
		return r.AwaitsPlan || !r.Final && !r.Unpaid.IsZero()
	case MeterData:
		return len(r.Unmetered) > 0
	case Settlement:
		return r.IsOpen()
	case Delivery:
		return r.Final && !r.IsDelivered
	case Signature:
		return r.Final && r.Act != billing.ActSigned && r.Act != billing.ActDeemed
	case Payment:
		return r.Final && !r.Unpaid.IsZero()
	case Done:
		return !r.Is(Settlement) && !r.Is(Signature) && !r.Is(Payment)
	case Held:
		return r.HeldPlan != "" || r.HeldFinal != ""
	}
	return false
}

// Stage returns the first that the row waits at.
func (r *Row) Stage() Stage {
	stages := Stages()
	return stages[slices.IndexFunc(stages, r.Is)]
}

// Selection chooses a month's rows. Its empty fields choose all.
type Selection struct {
	Month billing.Month
	Stage Stage
	// Operator chooses those that lack meter data of a point in its network.
	Operator string
}

func (s Selection) has(r *Row) bool {
	return (s.Stage == "" || r.Is(s.Stage)) && (s.Operator == "" || slices.ContainsFunc(r.Unmetered, s.hasPoint))
}

func (s Selection) hasPoint(p billing.Point) bool { return s.Operator == "" || p.DSO == s.Operator }

// Board is a page of the chosen rows, with counts of the whole month.
type Board struct {
	Status    closing.MonthStatus
	Counts    map[Stage]int
	Operators []Operator
	Chosen    int
	Lines     []Line
	HasNext   bool
}

// Read works out the stages of all contracts, and what they lack only for those of the page.
func Read(ctx context.Context, env *work.Env, selection Selection, page paging.Page) (Board, error) {
	return read(ctx, env, func(tx *sql.Tx, calc *closing.Calculator) (b Board, err error) {
		rows, err := loadRows(env, tx, calc, selection.Month)
		if err != nil {
			return b, err
		}
		b.Counts, b.Operators, b.Status = countStages(rows), operatorsOf(rows), statusOf(selection.Month, rows)
		rows = slices.DeleteFunc(rows, func(r *Row) bool { return !selection.has(r) })
		b.Chosen = len(rows)
		rows, b.HasNext = paging.Of(page, rows)
		b.Lines, err = explain(env, tx, calc, selection.Month, rows)
		return b, err
	})
}

// ReadAll returns every chosen row with what it lacks, which can take as long as settling them.
func ReadAll(ctx context.Context, env *work.Env, selection Selection) ([]Line, error) {
	return read(ctx, env, func(tx *sql.Tx, calc *closing.Calculator) ([]Line, error) {
		rows, err := loadRows(env, tx, calc, selection.Month)
		if err != nil {
			return nil, err
		}
		return explain(env, tx, calc, selection.Month, slices.DeleteFunc(rows, func(r *Row) bool { return !selection.has(r) }))
	})
}

// CountUnmetered counts the contracts that lack meter data for a month.
func CountUnmetered(ctx context.Context, env *work.Env, month billing.Month) (int, error) {
	return read(ctx, env, func(tx *sql.Tx, calc *closing.Calculator) (int, error) { return calc.CountUnmetered(tx, month) })
}

func read[T any](ctx context.Context, env *work.Env, do func(*sql.Tx, *closing.Calculator) (T, error)) (none T, _ error) {
	run, err := work.NewRun(ctx, env, work.RunOptions{})
	if err != nil {
		return none, err
	}
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (T, error) { return do(tx, closing.NewCalculator(run)) })
}

func loadRows(env *work.Env, tx *sql.Tx, calc *closing.Calculator, month billing.Month) ([]*Row, error) {
	all, surveyErr := calc.Survey(tx, month)
	settlements, err := tx.Settlements(month)
	if err := cmp.Or(surveyErr, err); err != nil {
		return nil, err
	}
	rows := make([]*Row, len(all))
	for i, readiness := range all {
		rows[i] = &Row{Readiness: readiness, Settlement: settlements[readiness.Contract]}
	}
	return rows, cmp.Or(addActs(env, tx, rows), addDebts(env, tx, month, rows))
}

func countStages(rows []*Row) map[Stage]int {
	counts := map[Stage]int{}
	for _, stage := range Stages() {
		counts[stage] = countWhere(rows, func(r *Row) bool { return r.Is(stage) })
	}
	return counts
}

func statusOf(month billing.Month, rows []*Row) closing.MonthStatus {
	return closing.MonthStatus{
		Month: month, Contracts: len(rows), Closed: !slices.ContainsFunc(rows, (*Row).IsOpen),
		Settled: countWhere(rows, func(r *Row) bool { return r.Final }),
		Held:    countWhere(rows, func(r *Row) bool { return r.HeldFinal != "" }),
	}
}

func countWhere(rows []*Row, is func(*Row) bool) (count int) {
	for _, r := range rows {
		if is(r) {
			count++
		}
	}
	return count
}

func idsWhere(rows []*Row, is func(*Row) bool) (ids []billing.ContractID) {
	for _, r := range rows {
		if is(r) {
			ids = append(ids, r.Contract)
		}
	}
	return ids
}

// consumersOf returns the companies that had the contracts in a month.
func consumersOf(tx *sql.Tx, month billing.Month, ids []billing.ContractID) (map[billing.ContractID]billing.Party, error) {
	contracts, err := tx.Contracts(ids...)
	consumers := make(map[billing.ContractID]billing.Party, len(contracts))
	for _, c := range contracts {
		consumers[c.ID] = c.ConsumerIn(month)
	}
	return consumers, err
}
