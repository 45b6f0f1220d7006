package desk_test

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"
	"github.com/xuri/excelize/v2"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/people"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestImportedTextStaysText(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		const text, id = `=1+1'><i id=x>%s{1}</i><script>`, `7/?&#<i>`
		o.load("contracts", "contract,offer,name,edrpou,start,address\n%s,fixed-price,%s,%s,2025-04-01,%[2]s\n", id, text, sample.TaxCode(7))
		o.load("points", "eic,contract,group,dso,voltage_class,name\n%s,%s,B,%s,2,%[3]s\n", eic(7), id, text)
		o.at("2025-05-12")
		o.meter(7, 10)
		o.run(jobs.Settle)
		o.load("payments", "date,amount,edrpou,purpose,payer\n2025-05-12,60,%s,%s,%[2]s\n", sample.TaxCode(50), text)
		clerk := o.hire(clerkName, people.Clerk)
		shown := 0
		staysText := func(t *testing.T, s screen) {
			Equal(t, s.Request.URL.String()+": elements from the text", s.page.Find("i, script").Length(), "0")
			shown += strings.Count(s.String(), text)
		}
		staysText(o.t, clerk.fill("import", "kind", "meters", "file", "eic,month,kwh\n"+text+",2025-04,1\n"))
		crawl(clerk, staysText)
		staysText(o.t, clerk.fill("assign?payment=P1", "likely", id, "reason", text))
		crawl(clerk, staysText)
		Equal(o.t, "it is shown, whole, many times", shown > 30, "true")

		book := Must(excelize.OpenReader(bytes.NewReader(clerk.open("download/sales?month=2025-04").body)))(o.t)
		found := Must(book.SearchSheet(book.GetSheetName(0), text))(o.t)
		Equal(o.t, "its cell's formula", Must(book.GetCellFormula(book.GetSheetName(0), found[0]))(o.t), "")
	})
}

func TestEnglishIsAChoiceThatStays(t *testing.T) {
	o := onSQLite(t)
	clerk := o.settled()
	Contains(t, clerk.open("?lang=en"), "Today, 2025-05-12", "has no monthly total for 2025-04")
	ukrainian := regexp.MustCompile(`\p{Cyrillic}{3,}`)
	crawl(clerk, func(t *testing.T, s screen) {
		s.page.Find("h1, h2, label > span, th, button, nav").Each(func(_ int, element *goquery.Selection) {
			text := strings.NewReplacer("ТОВ", "", "ЄДРПОУ", "", "РНОКПП", "", "макет", "").Replace(element.Text())
			Equal(t, s.Request.URL.String(), ukrainian.FindString(text), "")
		})
	})
	Contains(t, clerk.open("?lang=uk"), "Сьогодні, 12.05.2025", "не має місячного обсягу за 04.2025")
}

func TestEveryListIsPaged(t *testing.T) {
	inEachDatabase(t, func(o *office) {
		const contracts = 120
		o.contracts(contracts)
		o.at("2025-05-12")
		meters, payments := "eic,month,kwh\n", "date,amount,edrpou,purpose\n"
		for n := 1; n <= 60; n++ {
			meters += fmt.Sprintf("%s,2025-04,%d\n", eic(n), n)
			payments += fmt.Sprintf("2025-05-12,%d.01,%s,оплата\n", n, sample.TaxCode(500))
		}
		o.load("meters", "%s", meters)
		o.load("payments", "%s", payments)
		o.run(jobs.Settle)
		clerk := o.hire(clerkName, people.Clerk)
		for page, want := range map[string]string{
			"contracts": "[50 50 20]", "contracts?q=тов+11": "[11]", "contracts?q=" + eic(5): "[1]", "documents": "[50 10]", "documents?month=2025-04": "[50 10]", "documents?contract=7": "[1]",
			"payments": "[50 10]", "tasks?kind=payments": "[50 10]", "tasks?kind=acts": "[50 10]", "holds?job=settle&month=2025-04&cause=meter-data": "[50 10]",
		} {
			var sizes []int
			items := map[string]bool{}
			for address := "/desk/" + page; address != ""; {
				s := clerk.do("GET", address, nil)
				rows := s.page.Find("tbody tr, article > h3")
				rows.Each(func(_ int, row *goquery.Selection) { items[row.Text()] = true })
				sizes, address = append(sizes, rows.Length()), ""
				if next := s.page.Find(`a:contains("Наступна сторінка")`); next.Length() > 0 {
					address = s.Request.URL.Path + next.AttrOr("href", "")
				}
			}
			Equal(o.t, page, sizes, want)
			Equal(o.t, page+": distinct items", len(items), fmt.Sprint(50*(len(sizes)-1)+sizes[len(sizes)-1]))
		}
		today := clerk.open("")
		Contains(o.t, today, "Затримано: 60", "Нерознесені платежі: 60", "Розраховано договорів: 60 із 120")
		Equal(o.t, "tasks on the first page", today.page.Find("article").Length() < 25, "true")
	})
}
