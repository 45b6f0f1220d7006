package desk_test

import (
	"os"
	"path/filepath"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/jobs"
)

func TestAnUndoOffersToCancelWhatWasIssuedFromItsFile(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		o.contracts(2)
		o.at("2025-05-12")
		o.meter(1, 20000)
		o.meter(2, 20000)
		o.run(jobs.Settle)
		clerk := o.hire(clerkName, people.Clerk)
		preview := clerk.fill("undo?import=3", because()...)
		Contains(o.t, preview, "Документи, виписані за цим файлом", "2025-000001", "120 000,00", "Не надіслано, чекає на ваше рішення")
		isUkrainian(o.t, preview)
		Contains(o.t, preview.form().send(clerk), "Скасувати документ")
		for _, page := range []string{"", "documents/2025-000001"} {
			Contains(o.t, clerk.open(page), "2025-000001 за договором 1 не надіслано, бо завантаження його даних скасовано", "Надіслати як є")
			isUkrainian(o.t, clerk.open(page))
		}

		opened := clerk.open("forms/send").form().with(because()...)
		o.meter(1, 10000)
		Contains(o.t, opened.send(clerk), "status 409", "а тепер було б 10 000")

		Contains(o.t, clerk.confirm("undo?import=4", because("cancel", "yes")...), "2025-000002", "Скасовано.")
		Contains(o.t, clerk.open("documents/2025-000002"), "12.05.2025")
		Equal(o.t, "the debt", Must(o.Balances(o.t.Context(), "2", 0))(o.t)[0].Energy, "0.00")
	})
}

func TestAReviewIsApprovedApartFromUnusualFigures(t *testing.T) {
	t.Parallel()
	EachMigratedDatabase(t, func(t *testing.T, url string) {
		o := newOffice(t, url, "issuing: {review: [settle]}\n")
		o.contracts(4)
		o.at("2025-05-12")
		for contract, kwh := range map[int]int{1: 1000, 2: 3000, 3: 6_000_000, 4: 7_000_000} {
			o.meter(contract, kwh)
		}
		o.run(jobs.Settle)
		clerk := o.hire(clerkName, people.Clerk)
		today := clerk.open("")
		Contains(t, today, "На перегляд", "Квітень 2025 р. 2 4 000,000 24 000,00", "не враховано в підсумках: 2", "2 ТОВ 2 3 000,000 було 0,000 18 000,00")
		isUkrainian(t, today)
		Contains(t, clerk.fill("approve?month=2025-04", because()...), "Погоджено: 2")
		Contains(t, clerk.open(""), "Договорів чекає: 2")

		opened := clerk.open("forms/review?job=settle&month=2025-04").form().with(because()...)
		o.meter(1, 1100)
		Contains(t, clerk.open(""), "дані яких змінилися після цього підрахунку: 1")
		o.run(jobs.Settle)
		Contains(t, opened.send(clerk), "status 409", "24 600,00")
	})
}

func TestAPlannedInvoiceIsCancelledForGoodByATick(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.load("forecasts", "contract,month,kwh\n1,2025-04,3000\n")
	o.at("2025-03-22")
	o.run(jobs.Invoice)
	Lacks(t, o.hire(clerkName, people.Clerk).fill("cancel?number=2025-000001", because("for-good", "yes")...), "Виписати новий")
	o.run(jobs.Invoice)
	Equal(t, "the debt", Must(o.Balances(t.Context(), "1", 0))(t)[0].Energy, "12000.00")
}

func TestANewEmailOffersToEndTheOldLinks(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	Must(o.NewLink(t.Context(), "1"))(t)
	Contains(t, o.hire(clerkName, people.Clerk).confirm("contract?contract=1", "email", "new@example.com"), "Відкликати старі посилання за договором 1")
}

func TestTheDeskTakesNoWorkIntoADeletedDatabase(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	clerk := o.hire(clerkName, people.Clerk)
	opened := clerk.open("forms/revoke-links?contract=1").form().with(because()...)
	NoError(t, os.Remove(filepath.Join(o.dir, "rakhunok.db")))
	Contains(t, opened.send(clerk), "status 503", "втратила дані")
}
