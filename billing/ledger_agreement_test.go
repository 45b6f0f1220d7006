package billing_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
)

// agreement takes instalments as 2025-06-30=100, or as a date alone.
func agreement(day string, debts []string, instalments ...string) billing.Agreement {
	a := billing.Agreement{Contract: "1", Date: Date(day), Debts: debts}
	for _, text := range instalments {
		due, sum, hasSum := strings.Cut(text, "=")
		a.Schedule = append(a.Schedule, billing.Instalment{Due: Date(due)})
		if hasSum {
			a.Schedule[len(a.Schedule)-1].Amount = Money(sum)
		}
	}
	return a
}

func (b *book) agree(t Failer, a billing.Agreement) {
	t.Helper()
	ledger, _ := b.on(t, a.Date)
	a.ID = billing.AgreementID(len(b.movements) + 1)
	b.movements = append(b.movements, Must(a.Completed(ledger))(t).Movement())
}

// owed writes "serial due unpaid" for each open debt, by due date.
func (b *book) owed(t Failer, day string) string {
	ledger, _ := b.on(t, Date(day))
	open := ledger.Open()
	slices.SortStableFunc(open, func(a, b billing.Debt) int { return int(a.Due - b.Due) })
	var parts []string
	for _, debt := range open {
		parts = append(parts, fmt.Sprintf("%s %s %s", strings.TrimPrefix(debt.Ref, "2025-00000"), debt.Due.Format("01-02"), debt.Unpaid()))
	}
	return strings.Join(parts, "; ")
}

var first, firstTwo = []string{"2025-000001"}, []string{"2025-000001", "2025-000002"}

// At an NBU rate of 15.5%, 219,000 UAH bear a penalty of 186 UAH a day, and 18 UAH of interest.
func TestSanctionsStopAtAnAgreementAndResumeAfterItsDate(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-05-15", "219000")
	b.agree(t, agreement("2025-05-18", first, "2025-05-26"))
	for day, want := range map[string]string{"2025-05-17": "372.00 36.00 219000.00", "2025-05-26": "558.00 36.00 0.00", "2025-05-28": "930.00 72.00 219000.00"} {
		balance := b.balance(t, day)
		Equal(t, day, fmt.Sprint(balance.Penalty, balance.Interest, balance.Overdue.Total), want)
	}
	b.movements[1].Voided = Date("2025-05-28")
	Equal(t, "once it is cancelled", b.balance(t, "2025-05-28").Penalty, "2418.00")
}

func twoDebtsInInstalments(t *testing.T) *book {
	b := newBook("fixed-price")
	b.debt("2025-04-15", "300")
	b.debt("2025-05-15", "700")
	b.agree(t, agreement("2025-05-20", firstTwo, "2025-07-31", "2025-06-30=400"))
	return b
}

func TestInstalmentsTakeTheOldestDebtFirst(t *testing.T) {
	b := twoDebtsInInstalments(t)
	Equal(t, "agreed", b.owed(t, "2025-05-20"), "1 06-30 300.00; 2 06-30 100.00; 2 07-31 600.00")
	b.debt("2025-06-15", "50")
	b.pay("2025-06-16", "50")
	Equal(t, "a newer invoice that is due sooner is paid first", b.owed(t, "2025-06-16"), "1 06-30 300.00; 2 06-30 100.00; 2 07-31 600.00")
	b.debt("2025-06-20", "5")
	b.pay("2025-06-30", "400", Number("2025-2"))
	Equal(t, "naming any of its invoices pays the instalment", b.owed(t, "2025-06-30"), "6 06-20 5.00; 2 07-31 600.00")
}

func TestASecondAgreementTakesWhatIsLeft(t *testing.T) {
	b := twoDebtsInInstalments(t)
	b.agree(t, agreement("2025-05-20", []string{"2025-000002"}, "2025-08-29"))
	Equal(t, "owed", b.owed(t, "2025-05-20"), "1 06-30 300.00; 2 08-29 700.00")
}

func TestFactsThatComeLateFitIntoAPlan(t *testing.T) {
	b := twoDebtsInInstalments(t)
	b.pay("2025-05-19", "350")
	Equal(t, "a payment lightens the first instalment", b.owed(t, "2025-05-20"), "2 06-30 50.00; 2 07-31 600.00")
	b.movements = b.movements[:3]
	b.movements[0].Amount = Money("320")
	Equal(t, "what the plan lacks keeps its date", b.owed(t, "2025-05-20"), "1 04-15 20.00; 1 06-30 300.00; 2 06-30 100.00; 2 07-31 600.00")
}

func TestAnAgreementMakesNoMoneyOfAPrepaymentThatLapses(t *testing.T) {
	b := newBook("fixed-price")
	b.invoice(billing.Planned, "2025-06", "2025-05-22", "2025-06-10", "500")
	b.agree(t, agreement("2025-05-23", first, "2025-06-20"))
	b.movements[0].Lapsed = true
	b.debt("2025-05-25", "100")
	Equal(t, "owed", b.owed(t, "2025-05-25"), "3 05-25 100.00; 1 06-10 500.00")
}

func TestAnAgreementOnSanctionsIsPaidByDueDate(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-05-19", "300")
	b.movements[0].Account = billing.GeneralAccount
	b.agree(t, agreement("2025-05-20", first, "2025-08-29"))
	b.debt("2025-06-19", "40")
	b.pay("2025-06-19", "40")
	b.movements[2].Account, b.movements[3].Account = billing.GeneralAccount, billing.GeneralAccount
	Equal(t, "owed", b.owed(t, "2025-06-19"), "1 08-29 300.00")
}

func TestAnAgreementThatDoesNotFitIsRefused(t *testing.T) {
	b := newBook("fixed-price")
	b.debt("2025-05-15", "1000")
	b.debt("2025-05-16", "10")
	b.movements[1].Account = billing.GeneralAccount
	ledger, _ := b.on(t, Date("2025-05-20"))
	for want, a := range map[string]billing.Agreement{
		"name the debts; on 2025-05-20 contract 1 owes 2025-000001 (1000.00 UAH": agreement("2025-05-20", nil, "2025-06-01"),
		"E9 is no debt":              agreement("2025-05-20", []string{"E9"}, "2025-06-01"),
		"different bank accounts":    agreement("2025-05-20", firstTwo, "2025-06-01"),
		"give a new due date":        agreement("2025-05-20", first),
		"at most 36":                 agreement("2025-05-20", first, slices.Repeat([]string{"2025-06-01=1"}, 37)...),
		"before the agreement's own": agreement("2025-05-20", first, "2025-05-19"),
		"two instalments":            agreement("2025-05-20", first, "2025-06-01=500", "2025-06-01=500"),
		"only the last":              agreement("2025-05-20", first, "2025-06-01", "2025-07-01=500"),
		"add up to 999.99":           agreement("2025-05-20", first, "2025-06-01=500", "2025-07-01=499.99"),
		"add up to 1000.01":          agreement("2025-05-20", first, "2025-06-01=1000.01", "2025-07-01"),
	} {
		_, err := a.Completed(ledger)
		Contains(t, err, want)
	}
}

func TestAnAgreementMovesNoMoneyAndSurvivesACheckpoint(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		b, day := drawBook(t), drawDay(t)
		want := b.balance(t, day.String()).Energy
		for range rapid.IntRange(1, 3).Draw(t, "agreements") {
			a := billing.Agreement{ID: billing.AgreementID(len(b.movements)), Date: drawDay(t), Account: billing.EnergyAccount}
			for _, m := range b.movements {
				if rapid.Bool().Draw(t, "covered") {
					a.Debts = append(a.Debts, m.Ref)
				}
			}
			for i := range rapid.IntRange(1, 3).Draw(t, "instalments") {
				a.Schedule = append(a.Schedule, billing.Instalment{Due: a.Date + billing.Date(30*i), Amount: billing.Kopecks(rapid.Int64Range(1, 3_000_000).Draw(t, "sum"))})
			}
			b.movements = append(b.movements, a.Movement())
		}
		whole := b.balance(t, day.String())
		Equal(t, "owed", whole.Energy, want.String())
		earlier, accrual := b.on(t, min(day, drawDay(t)))
		resumed := earlier.Fold(accrual).Advanced(b.movements, day, day)
		Equal(t, "from a checkpoint", resumed.Balance("1", Must(resumed.Accrue(b.contract, offers(), b.rates))(t)), fmt.Sprint(whole))
	})
}

func TestAnOpeningDebtsSanctionsStartWhereTheOldSystemsEnded(t *testing.T) {
	for from, want := range map[string]string{"2025-04-01": "3720.00 360.00", "2025-05-01": "1860.00 180.00", "2025-05-11": "0.00 0.00"} {
		b := newBook("fixed-price")
		b.movements = billing.Entry{ID: 1, Kind: billing.OpeningDebt, Account: billing.EnergyAccount, Amount: Money("219000"),
			Date: Date("2025-05-01"), Due: Date("2025-04-20"), SanctionsFrom: Date(from)}.Movements()
		balance := b.balance(t, "2025-05-10")
		Equal(t, from, fmt.Sprint(balance.Penalty, balance.Interest), want)
	}
}

func TestThePenaltysLimitRunsFromTheTrueDueDate(t *testing.T) {
	b := newBook("fixed-price")
	b.contract.Limits.Months = 1
	b.movements = billing.Entry{ID: 1, Kind: billing.OpeningDebt, Account: billing.EnergyAccount, Amount: Money("219000"),
		Date: Date("2025-05-01"), Due: Date("2025-04-05"), SanctionsFrom: Date("2025-05-01")}.Movements()
	Equal(t, "through 5 May", b.balance(t, "2025-05-20").Penalty, "930.00")
}
