package main

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

// oneMeteredOfTwo bills a month whose settlement day has passed. Contract 1 has its meter data, and contract 2 will be held.
func oneMeteredOfTwo(t *testing.T, settings string) (*installation, billing.Month) {
	today := billing.DateOf(time.Now())
	month := today.Month() - 2
	i := install(t, "", sample.Config(month)+settings)
	i.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,end,fixed_price,email\n1,fixed-price,ТОВ «Мʼясокомбінат»,%s,%s,%s,4313.77,m@example.com\n2,fixed-price,ТОВ «Млин»,%s,%[2]s,%[3]s,4313.77,\n",
		sample.TaxCode(1), month.First(), month.Last(), sample.TaxCode(2)))
	i.load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class,name\n%s,1,B,зразок,2,Цех\n%s,2,B,зразок,2,Елеватор\n", sample.EIC(1), sample.EIC(2)))
	i.load("rates", fmt.Sprintf("name,from,to,value\ntransmission,%s,%s,686.23\n", month.First(), (today.Month()+2).Last()))
	i.load("meters", fmt.Sprintf("eic,month,kwh\n%s,%s,1000\n", sample.EIC(1), month))
	return i, month
}

func TestAClerkWorksBesideTheRunningDaemonAndItsHold(t *testing.T) {
	t.Parallel()
	i, month := oneMeteredOfTwo(t, standin.NewSite(t, billing.DateOf(time.Now())).Settings())
	password := regexp.MustCompile(`only now: (\S+)`).FindStringSubmatch(i.run("accounts", "add", "Марʼяна", "--role", "clerk"))[1]
	s, c := i.serve(), clerk{newTab(t)}
	s.await("the hold", func() bool { return strings.Contains(s.get(s.operator+"/operator"), "1 contract-month held") })
	c.open(s.operator + "/desk/")
	Contains(t, c.follow(chromedp.KeyEvent("\t\t\tмар'яна\t"+password+"\r")), "бракує даних обліку")
	Contains(t, c.open(s.operator+"/desk/month?month="+month.String()), "ТОВ «Млин»", "Чекає даних обліку")
	Lacks(t, c.press("Розклад і джерела"), "нічого не робить сама")
	search := func(text string) string {
		c.press("Сьогодні")
		return c.follow(chromedp.SendKeys(chromedp.CSS("input[type=search]"), text+"\r"))
	}
	Contains(t, search("м'ясокомбінат"), "Договори: 1")

	// A point's form acts on its own row, and its preview leads back.
	Contains(t, search("елеватор"), "Точки обліку: 1")
	c.press("2")
	c.press("Змінити точку")
	c.fill("Зміна діє з", month.Day(16).String())
	c.count(`document.querySelector("[name=name]").value = ""; 1`)
	Lacks(t, c.press("Перевірити"), "утрачає")
	c.press("Повернутися до форми")
	c.press("Перевірити")
	c.press("Підтвердити")
	c.press("Відкрити договір")
	Equal(t, "the point's rows", c.count(`document.querySelectorAll("a[href*='forms/point-days']").length`), "2")
	c.press("Вилучити точку")
	c.fill("Підстава", "помилка")
	Contains(t, c.press("Перевірити"), "утрачає частину минулих днів")

	// A figure in the wrong unit shows its sum before it is kept.
	c.press("Файли")
	c.fill("Що у файлі", "Дані обліку")
	c.drop(i.write("облік.csv", fmt.Sprintf("eic,month,kwh\n%s,%s,12500000\n", sample.EIC(2), month)))
	Contains(t, c.press("Перевірити"), "Що буде затримано й чому", "75 000 000,00")

	// The whole month is billed, in spite of the point's two rows. Its invoice has nowhere to go.
	i.load("meters", fmt.Sprintf("eic,month,kwh\n%s,%s,500\n", sample.EIC(2), month))
	i.run("run", "settle")
	Contains(t, search("2"), "3\u00a0000,00")
	c.press(i.documents()[1].Number.String())
	Contains(t, c.press("Надіслати ще раз"), "Надсилати нікуди")
}

func TestTheOperatorsPageOpensWithWhatIsNotWell(t *testing.T) {
	t.Parallel()
	headline := regexp.MustCompile(`role="status"><h2[^>]*>([^<]*)`)
	for name, c := range map[string]struct {
		flags       []string
		says, lacks []string
	}{
		"without a leader":               {[]string{"--no-jobs"}, []string{"Not all is well: no daemon runs the schedule"}, []string{"did not go out"}},
		"with mail and the sources down": {nil, []string{"did not go out", "fetching fails for day-ahead prices, NBU rate", "1 contract-month held"}, []string{"no daemon"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			nobody := freeAddress(t)
			host, port, _ := strings.Cut(nobody, ":")
			i, _ := oneMeteredOfTwo(t, fmt.Sprintf("sources: {market_operator: {url: 'http://%s', pause_ms: 1}, nbu: {url: 'http://%[1]s', pause_ms: 1}}\nmail: {host: %s, port: %s, from: a@example.com, tls: none}\n", nobody, host, port))
			s := i.serve(c.flags...)
			var line string
			s.await("the troubles", func() bool {
				line = headline.FindStringSubmatch(s.get(s.operator + "/operator"))[1]
				return strings.Contains(line, c.says[0])
			})
			Contains(t, line, c.says...)
			Lacks(t, line, c.lacks...)
		})
	}
}
