package papers

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
)

// settled returns October's final document, whose month has a 25-hour day, for a contract with hourly points.
func settled(t testing.TB, offer billing.OfferName, name string, points int) billing.Document {
	month, always := Month("2025-10"), billing.Period{From: Date("2025-01-01")}
	text := Must(os.ReadFile("../../configs/offers/" + string(offer) + ".yaml"))(t)
	in := billing.Inputs{Month: month, IssuedAt: Moment("2025-11-12 09:00"), Offer: Must(billing.ParseOffer(offer, "offer.yaml", string(text)))(t)}
	in.Supplier.Name, in.Supplier.Code, in.Supplier.Address = "ТОВ «Зразок Енерго»", "99000011", "01001, м. Київ, вул. Зразкова, 1"
	in.Supplier.EnergyAccount = billing.BankAccount{IBAN: sample.EnergyIBAN, Bank: "АТ «Зразок Банк»"}
	in.Contract = billing.Contract{ID: "7", Term: always, Terms: []billing.Terms{{Offer: offer}}}
	in.Contract.Consumer.Name, in.Contract.Consumer.Code = name, sample.TaxCode(7)
	for n := range points {
		in.Points = append(in.Points, billing.Point{EIC: sample.EIC(n), Contract: "7", Group: billing.GroupA, DSO: "zrazok", VoltageClass: "2", Days: always})
		in.Readings = append(in.Readings, billing.Reading{EIC: sample.EIC(n), Month: month, Version: 1, Hours: sample.Load(n, month, 100)})
	}
	in.Market = billing.NewMarket([]billing.MarketSeries{{Name: billing.DAM, Month: month, Version: 1, Hours: sample.Prices(month)}})
	in.Rates = billing.NewRates([]billing.Rate{{Name: billing.Transmission, Days: always, Value: decimal.RequireFromString("686.23"), Origin: billing.Imported}})
	doc := Must(billing.Settle(in))(t)
	doc.Number = Number("2025-000015")
	return doc
}

// sanctions returns the invoice for two months' delay on a settled month.
func sanctions(t testing.TB, final billing.Document) billing.Document {
	through, offer := Date("2025-12-31"), Must(final.KeptOffer())(t)
	contract := billing.Contract{ID: final.Contract, Consumer: final.Consumer, Terms: []billing.Terms{final.Basis.Terms}}
	rates := billing.NewRates([]billing.Rate{
		{Name: billing.NBURate, Days: billing.Period{From: final.Issued, To: through}, Value: decimal.RequireFromString("15.5"), Origin: billing.Imported},
		{Name: billing.CPI, Days: through.Month().Days(), Value: decimal.RequireFromString("100.9"), Origin: billing.Imported},
	})
	ledger := billing.Ledger{}.Advanced([]billing.Movement{final.Movement(billing.Accrued{})}, through, through)
	accrual := Must(ledger.Accrue(contract, billing.Offers{final.Basis.Terms.Offer: offer}, rates.SanctionRates()))(t)
	issuer := billing.Issuer{Supplier: final.Supplier, Contract: contract, IssuedAt: Moment("2026-01-12 09:00")}
	issuer.Supplier.GeneralAccount = billing.BankAccount{IBAN: sample.GeneralIBAN, Bank: "АТ «Зразок Банк»"}
	doc := issuer.Invoice(billing.NewClaim(accrual, through, ledger))
	doc.Number = Number("2026-000003")
	return doc
}

func logo(t testing.TB) []byte {
	picture := image.NewRGBA(image.Rect(0, 0, 900, 300))
	draw.Draw(picture, picture.Bounds(), image.NewUniform(color.RGBA{R: 250, G: 200, A: 255}), image.Point{}, draw.Src)
	var encoded bytes.Buffer
	NoError(t, png.Encode(&encoded, picture))
	return encoded.Bytes()
}

func rendered(t *testing.T, doc billing.Document, options Options) []File {
	files := Must(Must(NewRenderer(options))(t).Render(doc, []billing.Movement{doc.Movement(billing.Accrued{})}))(t)
	for _, file := range files {
		NoError(t, file.Save(t.ArtifactDir()+"/"+file.Name)) // go test -artifacts keeps them, to be looked at
	}
	return files
}

// Cutting fonts costs ten times the rest of a PDF, and each cut is stored.
func TestFontsAreCutOnceForAllDocumentsWithTheSameLetters(t *testing.T) {
	cuts := func(names ...string) int {
		openings := map[*byte]bool{}
		for _, name := range names {
			final := settled(t, "dam-indexed", name, 1)
			for _, file := range slices.Concat(rendered(t, final, Options{}), rendered(t, sanctions(t, final), Options{})) {
				if strings.HasSuffix(file.Name, ".pdf") {
					openings[&file.Shared[0]] = true
					Equal(t, file.Name+" is under 60 KB", len(file.Bytes()) < 60_000, "true")
				}
			}
		}
		return len(openings)
	}
	Equal(t, "usual names", cuts("ТОВ «Зразок»", "ПП „Ґрунь“"), "1")
	Equal(t, "unusual names", cuts("Müßig GmbH", "Straßen-Müller AG"), "1")
	Equal(t, "both", cuts("ТОВ «Зразок»", "Müßig GmbH"), "2")
}

func TestLongNamesALogoAndManyPointsStayOnThePage(t *testing.T) {
	toText := Program(t, "pdftotext")
	name := "ТОВ «Ґрунь-Єдність-Їжак» № 1 ₴ мʼята " + strings.Repeat("науково-виробниче обʼєднання ", 6) + strings.Repeat("Щ", 90) + " кінець"
	doc := settled(t, "dam-indexed", name, 200)
	for _, file := range rendered(t, doc, Options{Logo: logo(t)})[:3] {
		// Only what lies inside the margins is read.
		extract := exec.Command(toText, "-raw", "-x", "20", "-y", "10", "-W", "555", "-H", "822", "-", "-")
		extract.Stdin = bytes.NewReader(file.Bytes())
		text := strings.Join(strings.Fields(string(Must(extract.Output())(t))), "")
		Contains(t, text, strings.ReplaceAll(name, " ", ""))
		if strings.HasSuffix(file.Name, string(Invoice)) {
			for n := range 200 {
				Contains(t, text, string(sample.EIC(n)))
			}
		}
	}
}

func TestTheAnnexsFormulasLeadToTheInvoice(t *testing.T) {
	doc := settled(t, "dam-indexed", `=HYPERLINK("x")`, 2)
	book := Must(excelize.OpenReader(bytes.NewReader(rendered(t, doc, Options{})[3].Bytes())))(t)
	defer book.Close()
	var results []string
	sheet := book.GetSheetName(0)
	for y, row := range Must(book.GetRows(sheet))(t) {
		for x := range row {
			cell := Must(excelize.CoordinatesToCellName(x+1, y+1))(t)
			formula := Must(book.GetCellFormula(sheet, cell))(t)
			Equal(t, "the name became a formula", strings.Contains(formula, "HYPERLINK"), "false")
			if formula != "" && y < 40 {
				value := Must(book.CalcCellValue(sheet, cell, excelize.Options{RawCellValue: true}))(t)
				results = append(results, Must(decimal.NewFromString(value))(t).StringFixed(2))
			}
		}
	}
	for _, figure := range []fmt.Stringer{doc.Lines[0].Price, doc.Lines[0].Amount, doc.VAT, doc.Total} {
		if !slices.Contains(results, figure.String()) {
			t.Errorf("no formula gives %s: %s", figure, results)
		}
	}
}

func TestABadLogoIsRefused(t *testing.T) {
	_, err := NewRenderer(Options{Logo: []byte("<svg/>")})
	Contains(t, err, "PNG or JPEG")
	_, err = NewRenderer(Options{Logo: logo(t)[:100]})
	Contains(t, err, "damaged")
}
