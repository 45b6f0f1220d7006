package desk_test

import (
	"path/filepath"
	"strings"
	"sync"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// settled has April's final invoice of 6,000 UAH for contract 1. Contract 2 is held for its meter data.
func (o *office) settled() visitor {
	o.contracts(2)
	o.at("2025-05-12")
	o.meter(1, 1000)
	o.run(jobs.Settle)
	return o.hire(clerkName, people.Clerk)
}

const isStale = "Відколи форму відкрито, дані змінилися"

func TestClicksAtTheSameMomentMakeOneEntry(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		clerk := o.settled()
		f := clerk.open("forms/entry?contract=1&kind=charge").form().with(because("amount", "900")...)
		var clicks sync.WaitGroup
		for range 4 {
			clicks.Go(func() { Contains(o.t, f.send(clerk), "status 200", "Операція E1") })
		}
		clicks.Wait()
		Equal(o.t, "entries", len(Must(o.Entries(o.t.Context(), "1"))(o.t)), "1")
		Contains(o.t, f.with("amount", "901").send(clerk), "status 409", isStale, "Остання операція — E1")
	})
}

func TestAFormThatTwoWindowsHaveOpenActsOnce(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.load("payments", "date,amount,edrpou,purpose\n2025-05-12,10,%s,оплата\n", sample.TaxCode(50))
	o.run(jobs.Notify)
	for form, values := range map[string][]string{
		"entry?contract=1&kind=charge": because("amount", "900"),
		"assign?payment=P1":            because("contract", "2"),
		"act?number=2025-000001":       {"state", "signed"},
		"resend?notice=2025-000001":    nil,
		"agreement?contract=1":         because("debt-2025-000001", "yes", "due", "2025-08-01"),
	} {
		first, second := clerk.open("forms/"+form).form().with(values...), clerk.open("forms/"+form).form().with(values...)
		Contains(t, first.send(clerk), "status 200", "Виконано")
		records := len(o.journal())
		Contains(t, second.send(clerk), "status 409", isStale)
		Equal(t, form+": new records", len(o.journal())-records, "0")
	}
}

func TestAnApprovalIsOfTheFigureThatWasShown(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.meter(1, 1100)
	o.run(jobs.Settle)
	today := clerk.open("")
	Contains(t, today, "Коригування на 600,00 грн готове")
	f := today.form().with(because()...)
	o.meter(1, 2000)
	o.run(jobs.Settle)
	Contains(t, f.send(clerk), "status 409", isStale, "на 6 000,00 грн")
	o.run(jobs.Settle)
	Equal(t, "documents", len(Must(o.Summaries(t.Context(), jobs.Selection{}))(t)), "1")
}

func TestAnEditDoesNotPutBackWhatAnotherHasChanged(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	f := clerk.open("forms/contract?contract=1").form().with("phone", "+380501234567")
	o.load("contracts", "contract,email\n1,other@example.com\n")
	refused := f.send(clerk)
	Contains(t, refused, "status 409", isStale)
	Equal(t, "the email offered", refused.form().values.Get("email"), "other@example.com")
	Contains(t, refused.form().send(clerk), "status 422", "У формі нічого не змінено")
	Contains(t, clerk.fill("point?contract=1&eic="+eic(1), "start", "2025-04-15"), "status 422", "У формі нічого не змінено")
}

func TestWhatIsConfirmedIsWhatWasPreviewed(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		clerk := o.settled()
		o.meter(2, 500)
		preview := clerk.fill("settle", "month", "2025-04")
		Contains(o.t, preview, "Додано до боргу, грн 3 000,00")
		o.meter(2, 600)
		moved := preview.form().send(clerk)
		Contains(o.t, moved, "status 409", "Результат змінився", "Додано до боргу, грн 3 600,00")
		Equal(o.t, "documents", len(Must(o.Summaries(o.t.Context(), jobs.Selection{}))(o.t)), "1")
		Contains(o.t, moved.form().send(clerk), "Виконано", "2025-000002")
	})
}

func TestAFilesDryRunShowsHryvniasAndItsUndoTakesThemBack(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	preview := clerk.fill("import", "kind", "meters", "file", "eic,month,kwh\n"+eic(1)+",2025-04,1250\n")
	Contains(t, preview, "Коригування, грн 1 500,00", "було 1 000,000 кВт·год, стало 1 250,000 кВт·год")
	Contains(t, preview.form().send(clerk), "Виконано")
	Contains(t, clerk.open("files"), "квітень.csv", clerkName)
	Contains(t, clerk.confirm("undo?import=4", because()...), "Відкликано 1")
	Contains(t, clerk.fill("undo?import=4", because()...), "status 422", "уже скасовано")
	Equal(t, "via", Must(o.Imports(t.Context()))(t)[3].Via, "the desk")
	Lacks(t, clerk.open(""), "Енергія без нарахування")
}

func TestARefusedFileIsKeptForTheNextTry(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	refused := clerk.fill("import", "kind", "meters", "file", "EIC-код;Місяць;Обсяг\n"+eic(2)+";04.2025;2,5\n")
	Contains(t, refused, "status 422", "квітень.csv", "одиницю ніде не зазначено", "буде знову взято квітень.csv")
	Contains(t, refused.form().with("unit", "mwh").send(clerk).form().send(clerk), "Виконано")
	Contains(t, clerk.fill("settle", "month", "2025-04"), "15 000,00")
	Contains(t, refused.form().with("upload", "../config.yaml").send(clerk), "status 422", "лише добу")
}

func TestFaultsStandBesideTheirFields(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	records := len(o.journal())
	newContract := []string{"contract", "7", "name", "ТОВ 7", "edrpou", string(sample.TaxCode(7)), "start", "2025-06-01"}
	for _, c := range []struct {
		form, field, value, want string
		others                   []string
	}{
		{"new-contract?offer=fixed-price", "edrpou", "12345670", "Контрольна цифра", newContract},
		{"new-contract?offer=fixed-price", "contract", "1", "Договір 1 уже є", newContract},
		{"new-contract?offer=fixed-price", "fixed_price", "4,31", "грн за кВт·год замість", newContract},
		{"new-contract?offer=fixed-price", "name", "", "Заповніть", newContract},
		{"total?contract=2", "kwh", "1,234.5", "Запишіть число", nil},
		{"total?contract=2", "kwh", "12 34", "Запишіть число", nil},
		{"total?contract=2", "kwh", "-5", "відʼємним", nil},
		{"total?contract=2", "eic", eic(1), "зі списку", []string{"kwh", "5"}},
		{"entry?contract=1&kind=charge", "amount", "1,005", "не сума", because()},
		{"act?number=2025-000001", "state", "deemed-accepted", "зі списку", nil},
	} {
		refused := clerk.open("forms/"+c.form).form().with(c.others...).with(c.field, c.value).send(clerk)
		Contains(t, refused, "status 422")
		Contains(t, c.form+" "+refused.page.Find("[name="+c.field+"] ~ .bad").Text(), c.want)
	}
	Equal(t, "new records", len(o.journal())-records, "0")
	clerk.open("?lang=en")
	Contains(t, clerk.fill("total?contract=2", "kwh", "1,234"), "status 422", "read two ways")
}

func TestAWaitingPaymentIsOfferedItsLikelyContracts(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		clerk := o.settled()
		o.load("contracts", "contract,offer,name,edrpou,start\n1-Б,fixed-price,ТОВ 1,%s,2025-04-01\n", sample.TaxCode(1))
		o.load("payments", "date,amount,edrpou,purpose\n2025-05-12,6000,%s,за світло\n2025-05-12,3,%s,оплата\n2025-05-12,4,%[2]s,за договором № 2\n", sample.TaxCode(50), sample.TaxCode(1))
		offered := func(payment string) string {
			return strings.Join(strings.Fields(clerk.open("forms/assign?payment="+payment).page.Find("fieldset label").AppendHtml(" ").Text()), " ")
		}
		Equal(o.t, "by its sum", offered("P1"), "1 ТОВ 1Один із його рахунків — саме на цю суму")
		Equal(o.t, "by its payer", offered("P2"), "1 ТОВ 1Це договір платника 1-Б ТОВ 1Це договір платника")
		Contains(o.t, offered("P3"), "2 ТОВ 2Його названо в призначенні")
		Contains(o.t, clerk.fill("assign?payment=P1", because()...), "status 422", "Назвіть договір")
		Contains(o.t, clerk.fill("assign?payment=P1", because("likely", "1")...), "→ Договір 1")
		Equal(o.t, "owed", Must(o.Balances(o.t.Context(), "1", 0))(o.t)[0].Energy, "0.00")
	})
}

func TestALinkCannotFillInWhatItsFormDoesNotShow(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	Contains(t, clerk.fill("entry?contract=1&kind=advance&account=general", because("amount", "5", "account", "general")...), "Виконано")
	Equal(t, "its account", Must(o.Entries(t.Context(), "1"))(t)[0].Account, "advance")
}

func TestOnlyTheEnergyThatWasShownIsDismissed(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	o.load("points", "eic,contract,end\n%s,2,2025-04-20\n", eic(2))
	o.load("meters", "eic,date,hour,kwh\n%s,2025-04-25,1,5\n", eic(2))
	f := clerk.open("tasks?kind=unbilled").form().with(because()...)
	o.load("meters", "eic,date,hour,kwh\n%s,2025-04-25,1,5000\n", eic(2))
	Contains(t, f.send(clerk), "status 422", "Обсяг змінився")
	Equal(t, "still listed", len(Must(o.Unbilled(t.Context()))(t)), "1")
}

func TestAnUploadThatBreaksOffIsNotKept(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	body := "--x\r\nContent-Disposition: form-data; name=file; filename=a.csv\r\n\r\neic,month,kwh\n" + eic(2) + ",2025-04,12"
	Contains(t, clerk.do("POST", "/desk/forms/import", strings.NewReader(body), "Content-Type", "multipart/form-data; boundary=x"), "status 400", "не повністю")
	Equal(t, "files", Must(filepath.Glob(filepath.Join(o.dir, "desk-files", "*")))(t), "[]")
}
