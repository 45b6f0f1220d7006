package desk_test

import (
	"archive/zip"
	"bytes"
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
	"rakhunok/jobs/internal/desk"
)

// step is one use of a form.
type step struct {
	on      string // a new day, where set
	prepare func(*office)
	form    string // with its subject
	values  []string
	// says is in the answer, and audit is the action that the journal gets. Without one, the form is sent again to no effect anyway.
	says, audit string
}

func eic(n int) string { return string(sample.EIC(n)) }

func because(values ...string) []string { return append(values, "reason", "лист № 5") }

// twoMonths uses every form. Contracts 1 and 2 are there at the start.
var twoMonths = []step{
	{form: "new-contract?offer=all-in", values: []string{"contract", "3", "name", "ТОВ «Три»", "edrpou", string(sample.TaxCode(3)), "start", "2025-04-01", "end", "2025-04-30", "service_fee", "100"}, says: "ТОВ «Три»", audit: "import contracts"},
	{form: "new-contract?offer=fixed-price", values: []string{"contract", "9", "name", "ТОВ 9", "edrpou", string(sample.TaxCode(9)), "start", "2025-04-01"}, says: "ТОВ 9", audit: "import contracts"},
	{form: "new-point?contract=9", values: []string{"eic", eic(9), "group", "B", "dso", "зразок", "voltage_class", "2"}, says: eic(9), audit: "import points"},
	{form: "remove-point?contract=9&eic=" + eic(9), values: because(), says: "а тепер ні", audit: "import points"},
	{form: "remove-contract?contract=9", values: because(), says: "видалено", audit: "remove contract"},
	{form: "new-point?contract=3", values: []string{"eic", eic(3), "group", "A", "dso", "зразок", "voltage_class", "1"}, says: "погодинний", audit: "import points"},
	{form: "point?contract=1&eic=" + eic(1), values: []string{"name", "Цех"}, says: "Цех", audit: "import points"},
	{form: "point-days?contract=2&eic=" + eic(2), values: []string{"end", "2025-04-20"}, says: "20.04.2025", audit: "import points"},
	{form: "contract?contract=1", values: []string{"email", "new@example.com"}, says: "пошта: було c1@example.com, стало new@example.com", audit: "import contracts"},
	{form: "terms?contract=1&offer=fixed-price", values: []string{"from", "2025-06", "fixed_price", "4 500,5"}, says: "4 500,5", audit: "import contracts"},
	{form: "rate", values: []string{"name", "distribution", "value", "1 900,25", "from", "2025-04-01", "dso", "зразок", "voltage_class", "2"}, says: "1 900,25", audit: "import rates"},
	{form: "forecast?contract=1", values: []string{"month", "2025-04", "kwh", "720"}, says: "720", audit: "import forecasts"},
	{form: "invoice?contract=1", values: []string{"month", "2025-04"}, says: "Додано до боргу, грн 4 320,00", audit: "run invoice"},
	{form: "cancel?number=2025-000003", values: because(), says: "його 1 440,00 грн знято", audit: "cancel"},
	{on: "2025-04-10", form: "extra?contract=1", values: because("month", "2025-04", "kwh", "100"), says: "600,00", audit: "extra invoice"},
	{on: "2025-05-12", form: "fetch", says: "Ціни ринку"},
	{form: "total?contract=1", values: []string{"month", "2025-04", "kwh", "1000"}, says: "1 000", audit: "import meters"},
	{form: "import", values: []string{"kind", "meters", "file", "eic,month,kwh\n" + eic(2) + ",2025-04,77\n"}, says: "квітень.csv: 1 місяць точки", audit: "import meters"},
	{form: "undo?import=15", values: because(), says: "Відкликано 1", audit: "undo import"},
	{form: "fault?contract=3", values: because("month", "2025-04"), says: "оцінить", audit: "fault"},
	{form: "settle", values: []string{"month", "2025-04"}, says: "Затримано 2", audit: "run settle"},
	{form: "recount", values: because("month", "2025-04"), says: "ще не використано"},
	{form: "act?number=2025-000005", values: []string{"state", "signed"}, says: "підписано, 12.05.2025", audit: "act signed"},
	{
		prepare: func(o *office) { o.load("contracts", "contract,address\n1,Київ\n") },
		form:    "send?number=2025-000001", values: because(), says: "за кілька хвилин: 1", audit: "send as it is",
	},
	{
		prepare: func(o *office) { o.meter(1, 1100); o.run(jobs.Settle) },
		form:    "approve?contract=1&month=2025-04", values: because(), says: "Погоджено: 1", audit: "approve",
	},
	{
		prepare: func(o *office) { o.load("meters", "eic,date,hour,kwh\n%s,2025-04-25,1,5\n", eic(2)) },
		form:    "not-our-energy?month=2025-04&kwh=5.000&eic=" + eic(2), values: because(), says: "більше немає", audit: "dismiss",
	},
	{form: "resend?notice=2025-000005", says: "в чергу"},
	{form: "dismiss-notice?notice=1", values: because(), says: "більше немає", audit: "dismiss"},
	{form: "resend-failed", says: "Знову в черзі: 0"},
	{form: "revoke-links?contract=1", values: because(), says: "посилань: 0", audit: "revoke links"},
	{on: "2025-06-12", prepare: func(o *office) { o.run(jobs.Penalties) }, form: "review?job=penalties&month=2025-05", values: because(), says: "Погоджено: 1", audit: "approve"},
	{form: "penalties", says: "Рахунок на санкції", audit: "run penalties"},
	{form: "waiver?contract=1", values: because("sanction", "penalty", "amount", "1"), says: "1,00", audit: "entry waiver"},
	{form: "received?number=2025-000006", says: "Тепер строк оплати — 19.06.2025", audit: "receipt"},
	{form: "penalty-limit?contract=1", values: []string{"penalty_limit_months", "немає"}, says: "строк нарахування пені", audit: "import contracts"},
	{form: "warn?contract=1", values: because(), says: "з відключенням 2", audit: "approve disconnection warning"},
	{form: "warning-received?contract=1", values: because("by", "post"), says: "поштою, строк рахують від 15.06.2025", audit: "warning-received"},
	{form: "disconnection-request?contract=1", values: because(), says: "Документ C3", audit: "disconnection-request"},
	{form: "request-withdrawal?contract=1", values: because(), says: "Документ C4", audit: "request-withdrawal"},
	{form: "undo-step?step=C4", values: because(), says: "C4", audit: "undo step"},
	{form: "disconnected?contract=1", values: because(), says: "Відключення C5", audit: "disconnected"},
	{form: "reconnection-request?contract=1", values: because(), says: "Документ C6", audit: "reconnection-request"},
	{form: "reconnected?contract=1", values: because(), says: "Підключення C7", audit: "reconnected"},
	{form: "claim-sent?contract=1", values: because(), says: "сплатити до 22.06.2025", audit: "claim-sent"},
	{form: "agreement?contract=1", values: because("debt-2025-000005", "yes", "due", "2025-08-01", "due1", "2025-07-01", "sum1", "100"), says: "Угоду A1", audit: "agreement"},
	{form: "cancel-agreement?agreement=A1", values: because(), says: "A1", audit: "cancel agreement"},
	{
		prepare: func(o *office) {
			o.load("payments", "date,credit,debit,edrpou,purpose\n2025-04-02,5000,,%s,оплата\n2025-04-03,7,,%[1]s,оренда\n2025-04-04,,9,%s,назад\n", sample.TaxCode(50), sample.TaxCode(1))
		},
		form: "assign?payment=P1", values: because("contract", "1", "second", "2", "second_amount", "1 000"), says: "Договір 1, енергія: 4 000,00; Договір 2, енергія: 1 000,00", audit: "assign",
	},
	{form: "aim?payment=P1", values: because("part-2025-000001", "1 000", "more", "1 = 2025-000002 = 400,50", "rest", "2"), says: "Договір 1, енергія: 1 400,50; Договір 2, енергія: 3 599,50", audit: "assign"},
	{form: "assign?payment=P1", values: because("contract", "1", "second", "2", "second_amount", "1 000", "remember", "yes"), says: "Договір 1, енергія: 4 000,00", audit: "remember payer"},
	{form: "not-ours?payment=P2", values: because(), says: "Не наш", audit: "assign"},
	{form: "dismiss-row?row=L1", values: because(), says: "більше немає", audit: "dismiss"},
	{form: "credit-sanctions?contract=1", values: because(), says: "Коригування", audit: "credit sanctions"},
	{form: "entry?contract=2&kind=refund", values: because("amount", "250,5"), says: "повернення коштів, 250,50 грн", audit: "entry refund"},
	{form: "reverse?entry=E2", values: because(), says: "сторно", audit: "entry reversal"},
	{form: "vat", says: "Складено", audit: "run vat"},
	{
		prepare: func(o *office) {
			o.load("openings", "contract,date,amount,reason\n2,2025-06-01,-40,акт\n")
			o.run(jobs.VAT)
		},
		form: "vat-done?contract=2&month=2025-06", values: because(), says: "Закрито випадків: 1", audit: "vat done",
	},
	{form: "export-tax", says: "Зберегти архів", audit: "export tax documents"},
	{form: "close-books", values: []string{"month", "2025-04"}, says: "Закрито по квітень 2025 р. включно", audit: "close books"},
	{form: "reopen-books", values: because("month", "2025-04"), says: "Відкрито квітень", audit: "reopen books"},
	{
		on: "2025-08-04", prepare: func(o *office) {
			o.load("openings", "contract,date,amount,due,number\n2,2025-06-01,90000,2025-06-10,77\n")
		},
		form: "invoice-sanctions?contract=2", values: because(), says: "Рахунок на санкції", audit: "invoice sanctions",
	},
	{form: "suit?contract=2&without-penalty=yes&without-interest=yes&without-inflation=yes", values: because("case", "910/77/25"), says: "справа 910/77/25", audit: "suit"},
	{form: "judgment?contract=2", values: because("debt", "1", "fee", "3 028"), says: "Судові витрати 3 028,00 грн", audit: "judgment"},
	{form: "charge?contract=1", values: because("title", "Підключення", "net", "1 250"), says: "1 500,00", audit: "one-off charge"},
	{form: "expected?contract=1", values: because("kwh", "1000"), says: "Рахунок на очікуваний обсяг", audit: "expected act"},
	{form: "expected", values: because("file", "contract,kwh\n1,1100\n", "replace", "yes"), says: "замінює скасований", audit: "expected act"},
	{form: "readings?contract=1", values: []string{"month", "2025-07", "previous", "1 200", "current", "1 250,5", "multiplier", "20"}, says: "1 250,5", audit: "import meters"},
	{
		prepare: func(o *office) {
			o.load("contracts", "contract,end,limit_uah,price_cap\n1,2025-12-31,900000,cumulative\n")
		},
		form: "addendum?contract=1&ground=lower-price", values: because("from", "2025-09-16", "set-fixed_price", "4 400"), says: "ціна з 5 186,73 на 5 086,23", audit: "draft addendum",
	},
	{form: "send-addendum", says: "Надіслано", audit: "addendum sent"},
	{form: "refuse-addendum?addendum=D1", values: because(), says: "Відхилено", audit: "addendum refused"},
	{form: "sign-addendum?addendum=D1", values: because(), says: "Підписано", audit: "addendum signed"},
	{form: "addendum?ground=extension", values: because("until", "2026-02-28"), says: "Сума 180 000,00 грн", audit: "draft addendum"},
	{form: "withdraw-addendum?addendum=D2", values: because(), says: "Відкликано", audit: "addendum withdrawn"},
	{form: "next-contract?follows=1", values: []string{"contract", "1/26", "limit_uah", "950 000"}, says: "950 000", audit: "import contracts"},
	{form: "send-reconciliations", says: "Актів до надсилання", audit: "send reconciliation acts"},
}

func TestTheStepsUseEveryForm(t *testing.T) {
	var used []string
	for _, s := range twoMonths {
		name, _, _ := strings.Cut(s.form, "?")
		used = append(used, name)
	}
	slices.Sort(used)
	Equal(t, "forms", slices.Compact(used), fmt.Sprint(desk.FormNames()))
}

// Each form is first sent by those who may not, then by the clerk, and then by the clerk again.
func TestEveryFormActsOnceAndOnlyForAClerk(t *testing.T) {
	t.Parallel()
	EachMigratedDatabase(t, func(t *testing.T, url string) {
		o := newOffice(t, url, "issuing: {review: [penalties]}\n")
		o.contracts(2)
		clerk, viewer, stranger := o.hire(clerkName, people.Clerk), o.hire("director", people.Viewer), o.stranger()
		colleague := o.hire("colleague", people.Clerk)
		for _, s := range twoMonths {
			if s.on != "" {
				o.at(s.on)
				clerk, viewer, colleague = o.signedIn(clerkName), o.signedIn("director"), o.signedIn("colleague")
			}
			if s.prepare != nil {
				s.prepare(o)
			}
			refuseOthers := func(f filled) {
				Contains(o.t, f.send(viewer), "status 403", "лише перегляд")
				Contains(o.t, f.send(stranger), "status 403", "Ви вийшли")
				Contains(o.t, f.send(colleague), "status 403", "до вашого останнього входу")
				Contains(o.t, f.send(clerk, "Sec-Fetch-Site", "same-site"), "status 403", "з іншого сайту")
				Contains(o.t, f.send(clerk, "Origin", "http://127.0.0.1:1"), "status 403", "з іншого сайту")
			}
			before := len(o.journal())
			opened := clerk.open("forms/" + s.form)
			f := opened.form().with(s.values...)
			refuseOthers(f)
			Equal(o.t, s.form+": records after the refusals", len(o.journal())-before, "0")
			answer := f.send(clerk)
			if strings.Contains(answer.String(), "Ще нічого не збережено") {
				Equal(o.t, s.form+": records after the preview", len(o.journal())-before, "0")
				isUkrainian(o.t, answer)
				f = answer.form()
				refuseOthers(f)
				answer = f.send(clerk)
			}
			Contains(o.t, s.form+" "+answer.String(), s.says)
			isUkrainian(o.t, opened)
			isUkrainian(o.t, answer)
			added := o.journal()[before:]
			if s.audit != "" {
				Contains(o.t, fmt.Sprintln(s.form, added), clerkName+": "+s.audit)
			}
			Equal(o.t, s.form+": the second answer", f.send(clerk), answer.String())
			Equal(o.t, s.form+": records after a second click", o.journal()[before:], fmt.Sprint(added))
			isUkrainian(o.t, clerk.open(""))
		}
		crawl(clerk, isUkrainian)
		Equal(o.t, "faults", Must(o.Verify(o.t.Context(), nil))(o.t).Faults, "[]")
	})
}

var (
	englishWord = regexp.MustCompile(`(?:^|[ («])[A-Za-z][a-z]{1,}(?:[ ,.:;)»]|$)`)
	notWords    = strings.NewReplacer("Rakhunok", "", "English", "", "tester", "", "director", "", "colleague", "", "zip", "")
)

func isUkrainian(t *testing.T, s screen) {
	t.Helper()
	text := notWords.Replace(s.String()[len("status 200"):])
	if at := englishWord.FindStringIndex(text); at != nil {
		t.Errorf("%s has English: …%s…", s.Request.URL, strings.ToValidUTF8(text[max(0, at[0]-80):min(len(text), at[1]+80)], ""))
	}
}

// crawl follows every link from the first page, and gives check each page. It counts them.
func crawl(v visitor, check func(*testing.T, screen)) int {
	seen, waiting := map[string]bool{}, []string{"/desk/"}
	for ; len(waiting) > 0; waiting = waiting[1:] {
		s := v.do("GET", waiting[0], nil)
		if s.StatusCode != http.StatusOK {
			v.t.Errorf("%s: %s", waiting[0], s)
		}
		if !strings.HasPrefix(s.Header.Get("Content-Type"), "text/html") {
			continue
		}
		check(v.t, s)
		for _, link := range s.page.Find("a[href]").EachIter() {
			address := Must(s.Request.URL.Parse(link.AttrOr("href", "")))(v.t)
			if !seen[address.RequestURI()] && !address.Query().Has("lang") {
				seen[address.RequestURI()], waiting = true, append(waiting, address.RequestURI())
			}
		}
	}
	return len(seen)
}

func TestTheExportOfTaxInvoicesComesAsAZip(t *testing.T) {
	o := onSQLite(t)
	o.contracts(1)
	o.at("2025-05-12")
	o.meter(1, 1000)
	o.run(jobs.Settle)
	o.run(jobs.VAT)
	clerk := o.hire(clerkName, people.Clerk)
	address := clerk.fill("export-tax").page.Find(`a[href*="saved/"]`).AttrOr("href", "")
	content := clerk.do("GET", address, nil).body
	var names []string
	for _, file := range Must(zip.NewReader(bytes.NewReader(content), int64(len(content))))(t).File {
		names = append(names, file.Name[strings.LastIndex(file.Name, "."):])
	}
	Equal(t, "files", names, "[.xml .xlsx]")
	Contains(t, o.stranger().do("GET", address, nil), "Пароль")
	Contains(t, clerk.open("saved/..%2Fconfig.yaml"), "status 404")
	Contains(t, clerk.open("saved/..%2Foffers"), "status 404")
}
