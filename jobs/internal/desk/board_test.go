package desk_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/xuri/excelize/v2"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/jobs"
)

func boardWorkbook(s screen) string {
	book := Must(excelize.OpenReader(bytes.NewReader(s.body)))(s.t)
	return fmt.Sprint(Must(book.GetRows(book.GetSheetName(0)))(s.t))
}

func boardHints(s screen) string { return s.page.Find("svg title").Text() }

func TestTheBoardShowsWhoLacksDataBeforeTheSettlementDay(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		o.contracts(103)
		o.at("2025-05-03")
		o.meter(1, 1000)
		o.load("points", "eic,contract,group,dso,voltage_class\n%s,2,B,інший,2\n", eic(2))
		clerk := o.hire(clerkName, people.Clerk)
		Contains(o.t, clerk.open(""), "Затримано розрахунків: 0. Без даних обліку: 102.", "Кому бракує даних")
		Contains(o.t, clerk.open("month"), "Чекає даних обліку 102", "Договори: 103 із 103", "ТОВ 1 Чекає розрахунку Готовий до розрахунку.", "Наступна сторінка")
		last := clerk.open("month?stage=meter-data&page=3")
		Contains(o.t, last, "Договори: 102 із 103", "ТОВ 102", "ТОВ 103", eic(103))
		Lacks(o.t, last, "ТОВ 101", "Наступна сторінка")
		Contains(o.t, clerk.open("month?stage=payment"), "Таких договорів у цьому місяці немає")
		Contains(o.t, clerk.open("month?stage=other"), "status 404")

		all := boardWorkbook(clerk.open("download/board?month=2025-04&stage=meter-data"))
		Contains(o.t, all, "[2 ТОВ 2 ", "[103 ТОВ 103 ", "Чекає даних обліку")
		Lacks(o.t, all, "[1 ТОВ 1 ")
		address := clerk.open("month").page.Find(`td a[href*="missing-data"]`).Last().AttrOr("href", "")
		own := boardWorkbook(clerk.do("GET", address, nil))
		Contains(o.t, own, eic(2), "Обсяг за ці дні")
		Lacks(o.t, own, eic(3))

		preview := clerk.fill("settle")
		Contains(o.t, preview, "Показано перші 100 із 102")
		Equal(o.t, "the way on", preview.page.Find(`main a[href="/desk/month?month=2025-04"]`).Text(), "Усі договори за квітень 2025 р.")
		Contains(o.t, clerk.open("schedule"), "Було б затримано: 102 із 103", "Ціни й ставки", "Що відбувається само")
	})
}

func TestTheBoardFollowsACancelledAndReissuedInvoice(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		o.contracts(1)
		o.load("forecasts", "contract,month,kwh\n1,2025-04,900\n")
		o.at("2025-03-24")
		clerk := o.hire(clerkName, people.Clerk)
		Contains(o.t, clerk.open("month?month=2025-04"), "Чекає передоплати Планові рахунки готові до виписки.")
		o.run(jobs.Invoice)
		o.at("2025-05-12")
		o.meter(1, 1000)
		o.run(jobs.Settle)
		o.run(jobs.Notify)
		clerk = o.signedIn(clerkName)
		Contains(o.t, clerk.open("month"), "Місяць закрито", "ТОВ 1 Чекає підпису акта", "З ПДВ, грн 6 000,00 0,00")
		Contains(o.t, boardHints(clerk.open("month")), "квітень 2025 р.\nНараховано за місяць, грн: 6\u00a0000,00")
		Contains(o.t, clerk.open("documents/2025-000004"), "Раніше виставлено: 5 400,00 грн, різниця: 600,00 грн", "2025-000003 Плановий рахунок 24.03.2025 1 800,00 300,00")
		Contains(o.t, boardHints(clerk.open("contract?contract=1")), "За обліком, кВт·год: 1\u00a0000,000\nПрогноз, кВт·год: 900,000")

		Must(o.Cancel(o.t.Context(), Number("2025-000004"), jobs.Dating{}, "помилка"))(o.t)
		cancelled := clerk.open("month?stage=settlement")
		Contains(o.t, cancelled, "Договори: 1 із 1", "ТОВ 1 Чекає передоплати Готовий до розрахунку. Прострочено 5 400,00 грн.")
		Lacks(o.t, cancelled, "6 000,00")
		o.meter(1, 1100)
		o.run(jobs.Settle)
		Contains(o.t, clerk.open("month"), "ТОВ 1 Чекає надсилання", "З ПДВ, грн 6 600,00 0,00")
	})
}
