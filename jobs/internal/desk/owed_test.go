package desk_test

import (
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestTheDeskShowsWhatIsOwedAndWhatPaidWhat(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.meter(1, 1000)
	o.at("2025-05-12")
	o.run(jobs.Settle)
	o.load("payments", "date,credit,edrpou,purpose\n2025-05-12,2500,%s,оплата\n", sample.TaxCode(1))
	o.at("2025-05-20")
	clerk := o.hire(clerkName, people.Clerk)
	Contains(t, clerk.open("contract?contract=1"), "Енергія: прострочено 3 500,00", "Енергія: строк не минув 0,00")
	Contains(t, clerk.open("documents/2025-000001"), "Прострочено", "P1", "2 500,00")
	Contains(t, clerk.open("payments?contract=1"), "2025-000001: 2 500,00")
	Contains(t, clerk.fill("aim?payment=P1", because("part-2025-000001", "100")...), "уми разом становлять 100,00 грн")
	Contains(t, clerk.open("forms/cancel?number=2025-000001"), "P1", "2 500,00")
}

func TestTheRefundTaskOffersEachContractAndSaysWhichThePurposeNames(t *testing.T) {
	o := onSQLite(t)
	o.contracts(2)
	o.load("contracts", "contract,edrpou\n2,%s\n", sample.TaxCode(1))
	o.at("2025-05-12")
	o.load("payments", "date,credit,debit,edrpou,purpose\n2025-05-12,,900,%s,повернення за договором № 2\n", sample.TaxCode(1))
	clerk := o.hire(clerkName, people.Clerk)
	Contains(t, clerk.open(""), "Повернення за договором 2, названим у призначенні", "Повернення за договором 1")
	Contains(t, clerk.fill("entry?contract=2&kind=refund", because("amount", "900")...), "вже пішла з банку")
	Contains(t, clerk.fill("entry?contract=2&kind=refund", because("amount", "900", "confirm", "yes")...), "повернення коштів, 900,00 грн")
	Lacks(t, clerk.open(""), "Повернення за договором")
}
