package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

// linkIn returns the path of the link to a consumer's page in a text.
func linkIn(t *testing.T, text string) string {
	t.Helper()
	link := regexp.MustCompile(`/c/\w+/`).FindString(text)
	if link == "" {
		t.Fatalf("no link in %s", text)
	}
	return link
}

// emailedLinks returns the links in a contract's emails, oldest first.
func (i *installation) emailedLinks(contract string) (links []string) {
	for _, path := range Must(filepath.Glob(i.path("outbox/????-??-??-" + contract + "-document-*.eml")))(i.t) {
		links = append(links, linkIn(i.t, Must(standin.ParseEmail(Must(os.ReadFile(path))(i.t)))(i.t).HTML))
	}
	return links
}

type tab struct {
	t   *testing.T
	ctx context.Context
}

func newTab(t *testing.T) tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(Program(t, "chromium")), chromedp.WSURLReadTimeout(2*time.Minute),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"), chromedp.Flag("no-proxy-server", true))
	ctx, giveUp := context.WithTimeout(context.Background(), 4*time.Minute)
	ctx, quit := chromedp.NewExecAllocator(ctx, options...)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(func() { closeTab(); quit(); giveUp() })
	return tab{t, ctx}
}

// follow does what leads to a new page, and returns that page's status and text.
func (b tab) follow(actions ...chromedp.Action[chromedp.Void]) string {
	b.t.Helper()
	status := Must(chromedp.RunResponse(b.ctx, actions...))(b.t).Status
	text := Must(chromedp.Run(b.ctx, chromedp.Evaluate[string]("document.body.innerText")))(b.t)
	return fmt.Sprintf("status %d\n%s", status, text)
}

func (b tab) open(address string) string { return b.follow(chromedp.Navigate(address)) }

func (b tab) count(expression string) int {
	return Must(chromedp.Run(b.ctx, chromedp.Evaluate[int](expression)))(b.t)
}

// outOfCards doubles the text, and counts the sections that something then sticks out of.
const outOfCards = `document.documentElement.style.fontSize = "200%";
[...document.querySelectorAll("section")].filter(s => s.scrollWidth > s.clientWidth).length`

func TestPagesInABrowser(t *testing.T) {
	t.Parallel()
	b := newTab(t)
	s := copyOfDemo(t).serve("--no-jobs")
	docs, links := s.documents(), s.emailedLinks("201")
	invoiceOf := func(id billing.ContractID) string {
		return docs[slices.IndexFunc(docs, func(doc billing.Summary) bool { return doc.Contract == id })].Number.String() + "-invoice.pdf"
	}
	home := s.public + links[len(links)-1]

	// A link from an email opens the contract, which fits a phone.
	NoError(t, chromedp.Do(b.ctx, chromedp.EmulateViewport(360, 740)))
	Contains(t, b.open(home), "status 200", "Договір № 201", "Призначення платежу", "Прогноз споживання")
	Equal(t, "the page's width on a phone", b.count("document.documentElement.scrollWidth"), "360")

	// Each link is large enough to tap, and large sums in large text stay within their cards.
	s.run("entries", "add", "charge", "--contract", "201", "--amount", "123456789.01", "--reason", "проба")
	b.open(home)
	Equal(t, "days to tap", b.count(`[...document.querySelectorAll(".days a")].filter(a => a.checkVisibility()).length`) >= 28, "true")
	Equal(t, "small targets", b.count(`[...document.querySelectorAll("a, button, input, select")].map(e => e.getBoundingClientRect()).filter(r => r.width && Math.min(r.width, r.height) < 44).length`), "0")
	Equal(t, "what leaves its card in large text", b.count(outOfCards), "0")
	b.open(home)

	// The invoice that downloads is the stored one.
	downloads := t.TempDir()
	Must(chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: downloads}))(t)
	NoError(t, chromedp.Do(b.ctx, chromedp.Click(chromedp.CSS(`a[href="files/`+invoiceOf("201")+`"]`))))
	var invoice []byte
	s.await("the download", func() bool {
		invoice, _ = os.ReadFile(filepath.Join(downloads, invoiceOf("201")))
		return len(invoice) > 0
	})
	Equal(t, "it equals the export", string(invoice) == s.read("documents/201_"+invoiceOf("201")), "true")

	// A consumer declares its own forecast, and nobody else's.
	upload := func(contract string) string {
		b.open(home)
		file := s.write("forecast.csv", fmt.Sprintf("contract,month,kwh\n%s,%s,4321\n", contract, billing.DateOf(time.Now()).Month()+2))
		return b.follow(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{file}), chromedp.Click(chromedp.CSS("form[action=forecast] button")))
	}
	Contains(t, upload("201"), "status 409", "Перевірте обсяг", "зазвичай у вас")
	Contains(t, b.follow(chromedp.SetUploadFiles(chromedp.CSS("input[type=file]"), []string{s.path("forecast.csv")}), chromedp.Click(chromedp.CSS("form button"))), "Прогноз прийнято", "4\u00a0321")
	b.open(home)
	Contains(t, b.follow(chromedp.SendKeys(chromedp.CSS("input[name=kwh]"), "35.000\r")), "Уточніть обсяг")
	Contains(t, b.follow(chromedp.Click(chromedp.CSS("form button"))), "Прогноз прийнято", "35\u00a0000")
	Contains(t, upload("101"), "status 422", "Файл не прийнято")

	Contains(t, b.open(home+"files/"+invoiceOf("101")), "status 404", "Такої сторінки немає")
	Contains(t, b.open(s.public+links[0]), "status 404", "Посилання не діє") // sent three months ago
	s.run("links", "revoke", "--contract", "201", "--reason", "the email was forwarded")
	Contains(t, b.open(home), "status 404", "Посилання не діє")
	Contains(t, b.follow(chromedp.Click(chromedp.CSS("form button"))), "status 200", "Посилання надіслано")

	// A name stays text on both pages.
	const name = "<script>document.body.remove()</script>"
	s.load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start\n666,fixed-price,%s,%s,%s\n", name, sample.TaxCode(666), billing.DateOf(time.Now())))
	for _, address := range []string{s.public + linkIn(t, s.run("links", "new", "--contract", "666")), s.operator + "/search?q=script"} {
		Contains(t, b.open(address), "status 200", name)
		Equal(t, "scripts", b.count("document.scripts.length"), "0")
	}

	// The operator's search leads to a document's explanation.
	Contains(t, b.open(s.operator+"/operator"), "status 200", "Unmatched payments", "Overdue today")
	Equal(t, "the operator's page on a phone", b.count("document.documentElement.scrollWidth"), "360")
	Contains(t, b.follow(chromedp.SendKeys(chromedp.CSS("input[name=q]"), docs[0].Number.String()+"\r")), "status 200", docs[0].Number.String(), docs[0].Total.String())
}
