package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"
	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

var pictures = flag.String("pictures", "", "a folder for the pictures of the clerk's guide")

// clerk works at the desk by the words on its pages, as the guide tells.
type clerk struct{ tab }

func byText(element, text string) string {
	return fmt.Sprintf(`(//%s[normalize-space() = "%s"])[1]`, element, text)
}

func (c clerk) do(actions ...chromedp.Action[chromedp.Void]) {
	c.t.Helper()
	NoError(c.t, chromedp.Do(c.ctx, actions...))
}

// press clicks a link or a button, and returns the page that it leads to. Every page must fit a phone.
func (c clerk) press(text string) string {
	c.t.Helper()
	target := byText("*[self::a or self::button][not(ancestor::details[not(@open)])]", text)
	if c.count(fmt.Sprintf("document.evaluate(%q, document).iterateNext() ? 1 : 0", target)) == 0 {
		c.t.Fatalf("there is no %q on the page:\n%s", text, Must(chromedp.Run(c.ctx, chromedp.Evaluate[string]("document.body.innerText")))(c.t))
	}
	page := c.follow(chromedp.Click(chromedp.Search(target)))
	c.do(chromedp.EmulateViewport(360, 740))
	Equal(c.t, "the width on a phone, after "+text, c.count("document.documentElement.scrollWidth"), "360")
	c.do(chromedp.EmulateViewport(1100, 480))
	return strings.ReplaceAll(page, "\u00a0", " ")
}

func (c clerk) unfold(text string) { c.do(chromedp.Click(chromedp.Search(byText("summary", text)))) }

// fill takes the labels of fields and their values in turn. A choice is made by its text.
func (c clerk) fill(pairs ...string) {
	c.t.Helper()
	for pair := range slices.Chunk(pairs, 2) {
		filled := c.count(fmt.Sprintf(`{
			const label = [...document.querySelectorAll("label")].find(l => l.checkVisibility() && l.innerText.startsWith(%q)), value = %q
			const field = label.control, option = [...field.options ?? []].find(o => o.text == value)
			field.type == "radio" ? field.click() : field.value = option ? option.value : value
			field.value ? 1 : 0
		}`, pair[0], pair[1]))
		Equal(c.t, "filled "+pair[0], filled, "1")
	}
}

func (c clerk) drop(path string) {
	c.do(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{path}))
}

func (c clerk) picture(name string) {
	if *pictures != "" {
		NoError(c.t, os.WriteFile(filepath.Join(*pictures, name+".png"), Must(chromedp.Run(c.ctx, chromedp.FullScreenshot(100)))(c.t), 0o644))
	}
}

func TestAClerkClosesTheFirstMonthInABrowser(t *testing.T) {
	t.Parallel()
	today := billing.DateOf(time.Now())
	month := today.Month() - 1
	i := install(t, "", sample.Config(month))
	password := regexp.MustCompile(`only now: (\S+)`).FindStringSubmatch(i.run("accounts", "add", "Олена", "--role", "clerk"))[1]
	s, c := i.serve("--no-jobs"), clerk{newTab(t)}
	downloads := t.TempDir()
	Must(chromedp.CallBrowser(c.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads}))(t)

	// The keyboard alone signs in.
	Contains(t, c.open(s.operator+"/"), "Обліковий запис")
	Contains(t, c.follow(chromedp.KeyEvent("\t\t\tОлена\t"+password+"\r")), "Сьогодні", "нема за що виписувати")

	c.press("Додати договір")
	c.press("Фіксована ціна")
	c.fill("Номер договору", "101", "Повна назва", "ТОВ «Пекарня Колос»", "Код ЄДРПОУ", string(sample.TaxCode(1)), "Електронна пошта", "kolos@example.com",
		"Перший день", month.First().String(), "Фіксована ціна", "4 313,77")
	c.picture("contract")
	Contains(t, c.press("Перевірити"), "ТОВ «Пекарня Колос»", "4 313,77", "Ще нічого не збережено")
	c.press("Підтвердити")
	c.press("Відкрити договір")
	c.press("Додати точку")
	c.fill("EIC-код", string(sample.EIC(1)), "Група", "Група «Б», місячний облік", "Оператор розподілу", "Київські мережі", "Клас напруги", "2")
	c.press("Перевірити")
	c.press("Підтвердити")
	c.press("Тарифи")
	c.press("Унести тариф")
	c.fill("Тариф або показник", "Тариф на передачу", "Значення", "686,23", "Перший день", month.First().String(), "Останній день", (month + 2).Last().String())
	c.press("Перевірити")
	c.press("Підтвердити")

	Contains(t, c.press("Місяць"), "Чекає даних обліку\n1")
	c.picture("month")

	// Without meter data the month is held.
	settle := func() string {
		c.press("Сьогодні")
		c.press("Розрахувати місяць")
		return c.press("Переглянути")
	}
	Contains(t, settle(), "не має місячного обсягу")
	c.press("Підтвердити")
	Contains(t, c.press("Сьогодні"), "бракує даних обліку")
	c.unfold("Унести місячний обсяг")
	c.picture("today")

	load := func(kind, name, content string) string {
		c.press("Файли")
		c.fill("Що у файлі", kind)
		c.drop(i.write(name, content))
		return c.press("Перевірити")
	}
	meters := func(kwh string) string {
		return fmt.Sprintf("EIC-код;Місяць;Обсяг, кВт·год\n%s;%s;%s\n", sample.EIC(1), month.First().Format("01.2006"), kwh)
	}
	Contains(t, load("Дані обліку", "чужий файл.csv", meters("125000")), "750 000,00")
	c.press("Підтвердити")
	c.press("Файли")
	c.picture("files")
	c.press("Скасувати завантаження")
	c.fill("Підстава", "файл іншого постачальника")
	c.press("Перевірити")
	Contains(t, c.press("Підтвердити"), "Виконано")
	load("Дані обліку", "облік.csv", meters("12500"))
	c.press("Підтвердити")
	Contains(t, settle(), "75 000,00")
	c.picture("close")
	c.press("Підтвердити")
	Contains(t, c.press("Сьогодні"), "Місяць закрито")
	Contains(t, load("Дані обліку", "облік, уточнений.csv", meters("12750")), "1 500,00")
	c.picture("dry-run")
	c.press("Вийти без збереження")

	// Another company has paid for the consumer.
	load("Платежі", "виписка.csv", fmt.Sprintf("Дата;Сума;ЄДРПОУ;Платник;Призначення платежу\n%s;75000,00;%s;ТОВ «Колос-Торг»;За електроенергію\n", today, sample.TaxCode(2)))
	c.press("Підтвердити")
	Contains(t, c.press("Сьогодні"), "Нерознесені платежі: 1")
	c.unfold("Рознести")
	c.fill("101 ТОВ «Пекарня Колос»", "", "Підстава", "лист про оплату за споживача")
	c.picture("payment")
	Contains(t, c.press("Рознести"), "Договір 101")

	c.press("Облік")
	c.picture("books")
	c.do(chromedp.Click(chromedp.Search(byText("a", "Реалізація, XLSX"))))
	var sales []byte
	s.await("the download", func() bool {
		sales, _ = os.ReadFile(filepath.Join(downloads, "sales-"+month.String()+".xlsx"))
		return len(sales) > 0
	})
	book := Must(excelize.OpenReader(bytes.NewReader(sales)))(t)
	Contains(t, Must(book.GetRows(book.GetSheetName(0), excelize.Options{RawCellValue: true}))(t), "ТОВ «Пекарня Колос»", "12500", "62500", "75000")
	c.press("Закрити період")
	c.press("Перевірити")
	Contains(t, c.press("Підтвердити"), "Закрито по")
	Contains(t, c.press("Журнал"), "Олена", "файл іншого постачальника")
	c.press("Договори")
	Contains(t, c.press("101"), "Енергія: прострочено\n0,00")
	c.picture("contract-page")
	Contains(t, c.press("Вийти"), "Пароль")
}

func TestAccountsOnTheCommandLine(t *testing.T) {
	t.Parallel()
	i := install(t, "", sample.Config(Month("2025-04")))
	s := i.serve("--no-jobs")
	asBrowser := func() string { return s.get(s.operator+"/", "Accept", "text/html") }
	Contains(t, asBrowser(), "200 OK", "Unmatched payments")

	withPassword := func(password string, args ...string) string {
		command := i.command(append(args, "--password-stdin")...)
		command.Stdin = strings.NewReader(password)
		output, _ := command.CombinedOutput() // the text tells a refusal
		return string(output)
	}
	Contains(t, withPassword("short\n", "accounts", "add", "olena", "--role", "clerk"), "at least 10 characters")
	Contains(t, withPassword(strings.Repeat("ї", 37), "accounts", "add", "olena", "--role", "clerk"), "36 Cyrillic")
	Contains(t, withPassword("", "accounts", "add", "olena", "--role", "clerk"), "has no password")
	Contains(t, withPassword("long enough\r\n", "accounts", "add", "olena", "--role", "clerk"), "olena, a clerk, signs in at "+s.operator+"/desk/")
	for refusal, args := range map[string][]string{
		`account "olena" already`: {"add", "Olena", "--role", "viewer"}, "there is no account": {"disable", "nobody"}, "is no account's name": {"add", "<b>", "--role", "clerk"},
	} {
		_, said := i.exits(exitWrongCall, append([]string{"accounts"}, args...)...)
		Contains(t, said, refusal)
	}
	i.run("accounts", "role", "olena", "viewer")
	i.run("accounts", "disable", "olena")
	sameRecords(t, i.run("accounts", "--json"), `[{"name": "olena", "role": "viewer", "disabled": true}]`)
	Lacks(t, i.run("accounts", "--json")+i.run("audit"), "$2a$", "long enough")
	Contains(t, i.run("audit"), "add account", "new role", "disable account")

	// A browser now gets the desk, and the released routes answer as before.
	Contains(t, asBrowser(), "Обліковий запис")
	for _, route := range []string{"/", "/?month=2025-04", "/operator"} {
		Contains(t, s.get(s.operator+route), "200 OK", "Unmatched payments")
	}
}
