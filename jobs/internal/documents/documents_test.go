package documents_test

import (
	"bytes"
	"path/filepath"
	"slices"
	"testing"

	"rakhunok/billing"
	"rakhunok/configs"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/worktest"
)

func TestFilesAreMadeOnceAndThenNeedNoRenderer(t *testing.T) {
	site := worktest.New(t, "")
	number := site.SettleApril().Issued[0].Number
	files := func(settings configs.Settings) (contents [][]byte) {
		rendered := Must(documents.NewPrinter(settings).Render(t.Context(), site.Env, []billing.Number{number}))(t)
		for _, file := range Must(rendered.Of(number))(t) {
			contents = append(contents, file.Bytes())
		}
		return contents
	}
	made := files(site.Env.Settings)
	Equal(t, "the invoice and two acts", len(made), "3")

	withoutLogo := site.Env.Settings
	withoutLogo.Documents.LogoFile = filepath.Join(t.TempDir(), "gone.png")
	Contains(t, documents.NewPrinter(withoutLogo).Load(), "documents.logo")
	Equal(t, "the same bytes", slices.EqualFunc(files(withoutLogo), made, bytes.Equal), "true")
}
