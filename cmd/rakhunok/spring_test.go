package main

import (
	"bytes"
	"encoding/base64"
	"encoding/csv"
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"
	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
)

const (
	springCase = "cases/spring-2025/"
	realPrices = "data/market-operator/dam-hourly-2022-2025.csv"
)

// spring installs the case with every input but the day-ahead prices.
func spring(t *testing.T, url, settings string) *installation {
	i := install(t, url, string(ReadData(t, springCase+"config.yaml"))+settings)
	for _, kind := range []string{"contracts", "points", "rates", "payments"} {
		i.run("import", kind, Data(t, springCase+kind+".csv"))
	}
	i.run(append([]string{"import", "meters"}, Must(filepath.Glob(Data(t, springCase)+"/meters*"))(t)...)...)
	i.run(append([]string{"import", "imbalance"}, Must(filepath.Glob(Data(t, "data/ukrenergo")+"/*.xlsx"))(t)...)...)
	i.run("import", "forecasts", Data(t, springCase+"forecasts-2025-03.csv"), "--received-at", "2025-02-01T10:00")
	i.run("import", "forecasts", Data(t, springCase+"forecasts-2025-04.csv"), "--received-at", "2025-03-01T10:00")
	return i
}

func (i *installation) liveThroughSpring() {
	for day := Date("2025-02-20"); day <= Date("2025-07-31"); day++ {
		i.run("run", "invoice", "settle", "penalties", "--date", day.String())
	}
	sameRecords(i.t, i.run("documents", "--json"), string(ReadData(i.t, springCase+"expected-documents.json")))
	sameRecords(i.t, i.run("balance", "--date", "2025-07-31", "--json"), string(ReadData(i.t, springCase+"expected-balances.json")))
	Contains(i.t, i.run("verify"), ": 0 faults")
}

func TestSpringCase(t *testing.T) {
	t.Parallel()
	EachDatabase(t, func(t *testing.T, url string) {
		i := spring(t, url, "")
		i.run("import", "prices", Data(t, realPrices))
		i.liveThroughSpring()
		if url == "" || Strict() {
			t.Run("papers", func(t *testing.T) { checkPapers(t, i) })
		}
		checkSpringTaxes(t, i)
	})
}

func TestSpringCaseWithTheReleasedOfferFiles(t *testing.T) {
	t.Parallel()
	i := spring(t, "", "")
	for _, path := range Must(filepath.Glob("testdata/releases/format-5/offers/*.yaml"))(t) {
		i.write("offers/"+filepath.Base(path), string(Must(os.ReadFile(path))(t)))
	}
	Lacks(t, i.read("offers/cost-plus.yaml"), "series:")
	i.run("import", "prices", Data(t, realPrices))
	i.liveThroughSpring()
}

func TestSpringCaseWithPricesFromTheScraperAlone(t *testing.T) {
	t.Parallel()
	rows := Must(csv.NewReader(strings.NewReader(string(ReadData(t, realPrices)))).ReadAll())(t)
	column := func(at int, decimals int32) func(billing.Month) billing.Hours {
		byMonth := map[string]billing.Hours{}
		for _, row := range rows[1:] {
			if month := row[0][:7]; month >= "2025" {
				byMonth[month] = append(byMonth[month], decimal.RequireFromString(row[at]).Shift(decimals).IntPart())
			}
		}
		return func(month billing.Month) billing.Hours { return byMonth[month.String()] }
	}
	site := standin.NewSite(t, Date("2025-05-31"))
	site.Change(func(p *standin.Publications) { p.Prices, p.Volumes = column(2, 2), column(3, 3) })
	i := spring(t, "", site.Settings())
	i.run("run", "prices", "--date", "2025-05-30")
	i.liveThroughSpring()
}

func checkPapers(t *testing.T, i *installation) {
	toText := Program(t, "pdftotext")
	i.run("documents", "export", "--to", "papers")
	spaces := strings.NewReplacer(" ", "", "\u00a0", "", "\u202f", "")
	for _, doc := range i.documents() {
		files := Must(filepath.Glob(i.path("papers/*_" + doc.Number.String() + "-*.pdf")))(t)
		Equal(t, "PDFs of "+doc.Number.String(), len(files), fmt.Sprint(map[bool]int{true: 3, false: 1}[doc.Kind == billing.Final]))
		for _, file := range files {
			text := spaces.Replace(string(Must(exec.Command(toText, file, "-").Output())(t)))
			Contains(t, text, doc.Number.String())
			if !strings.HasSuffix(file, "reconciliation.pdf") {
				Contains(t, text, strings.Replace(doc.Total.String(), ".", ",", 1))
			}
			if size := Must(os.Stat(file))(t).Size(); size > 60_000 {
				t.Errorf("%s takes %d bytes", file, size)
			}
		}
	}

	for _, doc := range i.documents() {
		if doc.Issued.Month() < Month("2025-03") || doc.Kind == billing.Sanctions && doc.Month == Month("2025-04") {
			checkQR(t, i, doc)
		}
	}
}

// checkQR reads the code off a picture of an invoice that nothing has yet paid a part of.
func checkQR(t *testing.T, i *installation, doc billing.Summary) {
	// A reader now and then misjudges the grid at one scale, so it gets three, as a camera gives it many.
	var code *gozxing.Result
	var err error
	for _, dpi := range []string{"150", "220", "300"} {
		picture := Must(exec.Command(Program(t, "pdftoppm"), "-png", "-gray", "-r", dpi, "-singlefile", i.path("papers/"+string(doc.Contract)+"_"+doc.Number.String()+"-invoice.pdf")).Output())(t)
		page := Must(gozxing.NewBinaryBitmapFromImage(Must(png.Decode(bytes.NewReader(picture)))(t)))(t)
		if code, err = qrcode.NewQRCodeReader().Decode(page, map[gozxing.DecodeHintType]any{gozxing.DecodeHintType_TRY_HARDER: true}); err == nil {
			break
		}
	}
	link := Must(code, err)(t).GetText()
	fields := strings.Split(string(Must(base64.RawURLEncoding.DecodeString(strings.TrimPrefix(link, "https://qr.bank.gov.ua/")))(t)), "\n")
	account := regexp.MustCompile(`(?s)` + string(doc.Account) + `_account.*?(UA\d{27})`).FindStringSubmatch(i.read("config.yaml"))[1]
	Equal(t, "the QR code's account and sum", fields[6:8], "["+account+" UAH"+doc.Total.String()+"]")
}
