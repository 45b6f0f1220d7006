package desk_test

import (
	"net/url"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestOneSearchFindsEveryKind(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		t := o.t
		o.contracts(25)
		o.load("contracts", "contract,name\n2,ТОВ «Мʼясокомбінат Поділля»\n3,ТОВ «Мʼясна лавка»\n")
		o.load("points", "eic,contract,name\n%s,4,Котельня\n", eic(4))
		o.at("2025-05-12")
		o.meter(1, 1000)
		o.run(jobs.Settle)
		o.load("payments", "date,amount,edrpou,payer,purpose\n2025-05-12,75000.5,%s,ФОП Дерев’янко,за оренду\n", sample.TaxCode(90))
		viewer := o.hire("Марʼяна", people.Viewer)
		find := func(page, text string) screen { return viewer.open(page + "=" + url.QueryEscape(text)) }
		for text, says := range map[string]string{
			"М'ясокомбінат": "Договори: 1", `поділля "м’ясокомбінат"`: "Договори: 1", string(sample.TaxCode(2)): "Поділля",
			"котельня": eic(4), eic(4)[8:]: "Котельня", "2025/1": "2025-000001", "№ 1": "2025-000001", "15": "Договори: 1 Договір Споживач 15 ТОВ 15",
			"деревʼянко": "за оренду", "75 000,50": "за оренду", "ОРЕНД": "P1", "p1": "за оренду",
			"ТОВ": "Показати всі", "немає такого": "За запитом «немає такого» нічого не знайдено", "": "Уведіть частину", "%_\x00": "нічого не знайдено",
		} {
			Contains(t, find("search?q", text), "status 200", says)
		}
		Contains(t, find("search?q", "2"), "Споживач 2 ТОВ «Мʼясокомбінат")
		Contains(t, find("contracts?q", "котельня"), "ТОВ 4")
		Contains(t, find("contracts?q", "пекарня"), "«пекарня» нічого не знайдено")
		Contains(t, find("payments?q", "дерев'янко"), "за оренду")
		Lacks(t, find("payments?contract=1&q", "оренд"), "за оренду")
		Contains(t, find("documents?number", "1"), "status 200", "Документ, PDF")
		Contains(t, find("documents?number", "15"), "status 404", "«15» нічого не знайдено")
		Contains(t, find("documents?contract", eic(1)), "2025-000001")
		which := find("journal?contract", "м'яс")
		Contains(t, which, "Який саме договір?", "Поділля", "лавка")
		Equal(t, "the first choice", which.page.Find("td a").AttrOr("href", ""), "?contract=2")

		o.signedIn("мар'яна")
		_, err := o.ChangeAccount(t.Context(), jobs.AccountChange{Name: "Мар’яна", IsNew: true, Role: people.Clerk, Password: password})
		Contains(t, err, "already")
	})
}
