package desk_test

import (
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/jobs"
)

const isCured = "Уже нічого не бракує"

// follow opens the page's first link with that text.
func (v visitor) follow(s screen, text string) screen {
	v.t.Helper()
	address, found := s.page.Find(`main a:contains("` + text + `")`).Attr("href")
	if !found {
		v.t.Fatalf("no link %q in %s", text, s)
	}
	return v.do("GET", address, nil)
}

func TestAHoldThatWasCuredNoLongerAsksForItsCure(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		clerk := o.settled()
		Contains(o.t, clerk.open(""), "не має місячного обсягу")
		o.meter(2, 500)
		for _, page := range []string{"", "holds?job=settle&month=2025-04&cause=meter-data"} {
			Contains(o.t, clerk.open(page), isCured)
			Lacks(o.t, clerk.open(page), "не має місячного обсягу", "Унести місячний обсяг")
		}
		preview := clerk.follow(clerk.open(""), "Виписати зараз").form().send(clerk)
		Contains(o.t, preview.form().send(clerk), "Виконано", "3 000,00")
		Contains(o.t, clerk.open(""), "Місяць закрито")
	})
}

func TestAHoldShowsWhatItLacksNow(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.meter(2, 500)
	o.load("contracts", "contract,offer,service_fee,from\n2,all-in,100,2025-04\n")
	today := clerk.open("")
	Contains(t, today, "Немає цін РДН", "Отримати ціни й ставки")
	Lacks(t, today, "не має місячного обсягу", isCured)

	o.load("contracts", "contract,start\n2,2025-05-01\n")
	Contains(t, clerk.open(""), isCured)
}

func TestAnApprovalIsNotAskedForTwiceNorForAnOldFigure(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.meter(2, 500)
	o.meter(1, 1100)
	o.run(jobs.Settle)
	clerk.open("").form().with(because()...).send(clerk)
	Contains(t, clerk.open(""), isCured)
	Lacks(t, clerk.open(""), "Погодити")

	o.meter(1, 2000)
	today := clerk.open("")
	Contains(t, today, "на 6 000,00 грн", "зʼявилося після останнього запуску")
	Lacks(t, today, "на 600,00 грн", "Погодити", isCured)
}

func TestAPlannedInvoicesHoldIsRecheckedOnlyWhileItCanBeIssued(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.at("2025-03-24")
	o.run(jobs.Invoice)
	clerk := o.hire(clerkName, people.Clerk)
	Contains(t, clerk.open(""), "Унести прогноз")
	clerk.confirm("forecast?contract=1", "month", "2025-04", "kwh", "720", "accept", "declaration")
	Contains(t, clerk.open(""), isCured)

	o.at("2025-05-01")
	today := o.signedIn(clerkName).open("")
	Contains(t, today, "Так було під час останнього запуску")
	Lacks(t, today, isCured)
}

func TestAWarningAboutATariffLeadsToItsForm(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.load("contracts", "contract,email\n1,\n")
	o.at("2026-07-05")
	clerk := o.hire(clerkName, people.Clerk)
	notes := clerk.open("tasks?kind=notes")
	Contains(t, notes.page.Find(`article:has(a[href*="forms/rate?"])`).Text(), "Вбудований тариф на передачу")
	others := notes.page.Find(`article:not(:has(a[href*="forms/rate?"]))`).Text()
	Contains(t, others, "пошти")
}

func TestAnOldDebtLeadsToThePenaltysLimit(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.at("2026-03-02")
	o.load("openings", "contract,date,amount,due\n1,2026-03-01,1000,2024-10-20\n")
	today := o.hire(clerkName, people.Clerk).open("")
	Contains(t, today.page.Find(`article:has(a[href*="forms/penalty-limit"])`).Text(), "20.10.2024", "пів року")
}
