package desk_test

import (
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/jobs"
)

func TestAFormSaysWhatItActsOn(t *testing.T) {
	clerk := onSQLite(t).settled()
	clerk.fill("entry?contract=1&kind=charge", "amount", "250,5", "reason", "пломба")
	clerk.fill("agreement?contract=1", "debt-2025-000001", "yes", "due", "2025-08-01", "due1", "2025-07-01", "sum1", "100", "reason", "угода № 7")
	clerk.fill("agreement?contract=1", "debt-E1", "yes", "due", "2025-09-01", "reason", "угода № 8")
	for form, says := range map[string]string{
		"reverse?entry=E1":                   "Договір 1, ТОВ 1 Операція E1 від 12.05.2025: нарахування, 250,50 грн. пломба",
		"cancel-agreement?agreement=A1":      "Договір 1, ТОВ 1 Угода A1 від 12.05.2025: 100,00 грн до 01.07.2025; 5 900,00 грн до 01.08.2025 угода № 7",
		"cancel-agreement?agreement=A2":      "увесь борг до 01.09.2025",
		"terms?contract=1":                   "Договір 1, ТОВ 1 Його остання пропозиція — «Фіксована ціна»",
		"terms?contract=1&offer=fixed-price": "Останнє значення в договорі — 4 313,77",
		"terms?contract=1&offer=dam-indexed": "У пропозиції — 100",
		"import":                             "Як у файлі кВт·год МВт·год",
	} {
		Contains(t, clerk.open("forms/"+form), says)
	}
	for _, form := range []string{"reverse?entry=E2", "reverse", "cancel-agreement?agreement=A3", "cancel-agreement?agreement=x"} {
		Equal(t, form+": forms", clerk.open("forms/"+form).page.Find("main form").Length(), "0")
	}
}

func TestTheBooksAreClosedForTheMonthThatIsShown(t *testing.T) {
	o := onSQLite(t)
	o.at("2025-07-10")
	clerk := o.hire(clerkName, people.Clerk)
	closing := func(shown string) filled {
		return clerk.follow(clerk.open("books?month="+shown), "Закрити період").form()
	}
	Equal(t, "for a month that is not over", closing("2025-07").values.Get("month"), "2025-06")
	Contains(t, closing("2025-04").send(clerk).form().send(clerk), "Закрито по квітень")
	Equal(t, "to reopen", clerk.follow(clerk.open("books"), "Відкрити").form().values.Get("month"), "2025-04")
}

func TestAContractsDownloadsCarryItsNumber(t *testing.T) {
	clerk := onSQLite(t).settled()
	for what, name := range map[string]string{"reconciliation?": "1_reconciliation.pdf", "blank-forecast?month=2025-06&": "1_forecast-2025-06.xlsx"} {
		Equal(t, what, clerk.open("download/"+what+"contract=1").Header.Get("Content-Disposition"), "attachment; filename="+name)
	}
}

func TestAResentDocumentIsInTheJournalByItsNumber(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.run(jobs.Notify)
	clerk.fill("resend?notice=1")
	Contains(t, clerk.open("journal"), "документ 2025-000001")
}

func TestAFormNeverPutsAnotherChoiceInPlaceOfItsLinks(t *testing.T) {
	o := onSQLite(t)
	o.contracts(2)
	o.at("2025-03-24")
	o.run(jobs.Invoice) // it holds April for its forecasts
	o.at("2025-05-02")
	clerk := o.hire(clerkName, people.Clerk)
	Contains(t, clerk.open("forms/settle?month=2020-01").form().send(clerk), "status 422", "списку")
	Lacks(t, clerk.open("month?month=2025-04"), "Затримано 2")

	Equal(t, "the month", clerk.open("forms/invoice?month=2025-04").form().values.Get("month"), "2025-04")
	Contains(t, clerk.open(""), "бракує прогнозу")
	clerk.confirm("invoice?month=2025-04")
	Lacks(t, clerk.open(""), "бракує прогнозу")
	Equal(t, "documents", Must(o.Summaries(t.Context(), jobs.Selection{}))(t), "[]")
}

func TestARowsTotalIsForItsOwnDays(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.load("points", "eic,contract,voltage_class,start\n%s,1,1,2025-04-11\n", eic(1))
	links := clerk.open("contract?contract=1").page.Find(`a[href*="forms/total"][href*="from=2025-04-11"]`)
	Contains(t, clerk.do("GET", links.AttrOr("href", "/desk/none"), nil), "11.04.2025 – 30.04.2025")
}
