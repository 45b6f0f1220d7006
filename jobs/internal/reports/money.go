package reports

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// eachOwing gives visit each company of every contract, with the items that it is to pay at the end of a day.
func eachOwing(ctx context.Context, env *work.Env, day billing.Date, visit func(receivables.Position, billing.Items)) error {
	return env.Store.Read(ctx, func(tx *sql.Tx) error {
		contracts, err := tx.AllContracts()
		if err != nil {
			return err
		}
		return receivables.Each(env, tx, contracts, day, receivables.Sanctioned, func(p receivables.Position) {
			for _, own := range p.Companies() {
				visit(own, own.Items().Receivable())
			}
		})
	})
}

type contractDebt struct {
	contract billing.Contract
	billing.Item
}

type dueDay struct {
	due             billing.Date
	energy, general billing.Money
	debts           int
}

// Expected lists the money that is invoiced and unpaid at the end of a day, by due date. A zero day is today.
func Expected(ctx context.Context, env *work.Env, day billing.Date) (tabular.Report, error) {
	day = cmp.Or(day, env.Today())
	var debts []contractDebt
	err := eachOwing(ctx, env, day, func(p receivables.Position, open billing.Items) {
		for _, debt := range open {
			debts = append(debts, contractDebt{p.Contract, debt})
		}
	})
	slices.SortStableFunc(debts, func(a, b contractDebt) int { return cmp.Compare(a.Deadline, b.Deadline) })
	describeDue := func(row *tabular.Row, due billing.Date) {
		row.Date("due", "Строк оплати", due)
		row.Count("days_overdue", "Днів прострочення", max(int(day-due), 0))
	}
	return tabular.Report{Title: "Очікувані надходження станом на " + uk.Date(day), Tables: []tabular.Table{
		tabular.Of("days", "За строками", byDueDay(debts), func(row *tabular.Row, d dueDay) {
			describeDue(row, d.due)
			row.Count("debts", "Боргів", d.debts)
			row.Money("energy", "За електроенергію, грн", d.energy)
			row.Money("sanctions", "Санкції та інше, грн", d.general)
			row.Money("total", "Разом, грн", d.energy.Add(d.general))
		}),
		tabular.Of("debts", "Борги", debts, func(row *tabular.Row, d contractDebt) {
			describeDue(row, d.Deadline)
			row.Consumer(d.contract.ID, d.contract.Consumer)
			row.Text("ref", "Номер", d.Ref)
			row.Word("kind", "Підстава", tabular.Words{English: string(d.Kind), Ukrainian: uk.Movement(d.Movement())})
			row.Money("unpaid", "Не сплачено, грн", d.Owed())
		}),
	}}, err
}

// byDueDay adds up debts that are in order of deadline.
func byDueDay(debts []contractDebt) []dueDay {
	var days []dueDay
	for _, debt := range debts {
		if len(days) == 0 || days[len(days)-1].due != debt.Deadline {
			days = append(days, dueDay{due: debt.Deadline})
		}
		day := &days[len(days)-1]
		day.debts++
		if debt.Account == billing.EnergyAccount {
			day.energy = day.energy.Add(debt.Owed())
		} else {
			day.general = day.general.Add(debt.Owed())
		}
	}
	return days
}

type debtor struct {
	consumer billing.Party
	billing.Balance
	daysLate int
	deferred billing.Money // by agreements, and not yet due
}

// Debtors lists the contracts with a debt that is overdue or deferred at the end of a day, the largest first. A zero day is today.
func Debtors(ctx context.Context, env *work.Env, day billing.Date) (tabular.Report, error) {
	day = cmp.Or(day, env.Today())
	var debtors []debtor
	err := eachOwing(ctx, env, day, func(p receivables.Position, open billing.Items) {
		d := debtor{consumer: p.Contract.Consumer, Balance: p.Balance()}
		for _, debt := range open {
			if !debt.Small {
				d.daysLate = max(d.daysLate, debt.DaysLate)
			}
			if debt.Agreement != 0 && debt.DaysLate == 0 {
				d.deferred = d.deferred.Add(debt.Owed())
			}
		}
		if d.daysLate > 0 || !d.deferred.IsZero() {
			debtors = append(debtors, d)
		}
	})
	slices.SortStableFunc(debtors, func(a, b debtor) int { return b.Overdue.Total.Cmp(a.Overdue.Total) })
	report := tabular.Report{Title: "Боржники станом на " + uk.Date(day), Tables: []tabular.Table{tabular.Of("debtors", "Боржники", debtors, describeDebtor)}}
	if i := slices.IndexFunc(debtors, func(d debtor) bool { return d.PenaltyThrough != 0 }); i >= 0 {
		known := debtors[i].PenaltyThrough
		report.Remarks = []tabular.Words{{
			English:   "the NBU rate is not known after " + known.String() + ", so penalties stop there; run `rakhunok run rates`, or import nbu_rate",
			Ukrainian: "Облікова ставка НБУ після " + uk.Date(known) + " невідома, тому пеню пораховано лише до цього дня.",
		}}
	}
	return report, err
}

func describeDebtor(row *tabular.Row, d debtor) {
	row.Consumer(d.Contract, d.consumer)
	row.Count("days_overdue", "Найдовше прострочення, днів", d.daysLate)
	row.Money("overdue", "Прострочено за електроенергію, грн", d.Overdue.Total)
	row.Money("days_1_30", "1–30 днів", d.Overdue.To30)
	row.Money("days_31_60", "31–60 днів", d.Overdue.To60)
	row.Money("days_61_90", "61–90 днів", d.Overdue.To90)
	row.Money("days_over_90", "Понад 90 днів", d.Overdue.Over90)
	row.Money("deferred", "Відстрочено, грн", d.deferred)
	row.Money("sanctions_accrued", "Нараховано санкцій за весь час, грн", d.Sum())
	row.Money("sanctions_due", "Виставлено й не сплачено санкцій, грн", d.SanctionsDue)
	row.Text("contacts", "Контакти", uk.Contacts(d.consumer))
}
