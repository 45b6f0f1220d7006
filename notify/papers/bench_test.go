package papers

import (
	"testing"

	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"github.com/signintech/gopdf"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/books"
)

// BenchmarkBarePage is the yardstick: two lines of text from gopdf, which parses both fonts anew.
func BenchmarkBarePage(b *testing.B) {
	for b.Loop() {
		var page gopdf.GoPdf
		page.Start(gopdf.Config{PageSize: *gopdf.PageSizeA4})
		page.AddPage()
		for name, font := range map[string][]byte{"regular": liberationsansregular.TTF, "bold": liberationsansbold.TTF} {
			NoError(b, page.AddTTFFontData(name, font))
			NoError(b, page.SetFont(name, "", 10))
			NoError(b, page.Cell(nil, "Рахунок на оплату № 2025-000015"))
		}
		Must(page.GetBytesPdfReturnErr())(b)
	}
}

func BenchmarkFiles(b *testing.B) {
	doc, renderer := settled(b, "dam-indexed", "ТОВ «Зразкова пекарня»", 1), Must(NewRenderer(Options{}))(b)
	movements, sheets := []billing.Movement{doc.Movement(billing.Accrued{})}, Must(doc.Worksheets())(b)
	standing := Standing{Contract: billing.Contract{ID: doc.Contract}}
	measure := func(name string, render func() (File, error)) {
		b.Run(name, func(b *testing.B) {
			file := Must(render())(b)
			for b.Loop() {
				Must(render())(b)
			}
			b.ReportMetric(float64(len(file.Bytes())), "file-bytes")
		})
	}
	measure("final invoice", func() (File, error) {
		return renderer.invoice(doc, books.NewLead(movements), standing, sheets)
	})
	measure("act", func() (File, error) { return renderer.act(doc) })
	measure("annex", func() (File, error) { return annex(doc, sheets) })
	claim := sanctions(b, doc)
	measure("sanctions invoice", func() (File, error) {
		return renderer.invoice(claim, books.NewLead(nil), standing, nil)
	})
}
