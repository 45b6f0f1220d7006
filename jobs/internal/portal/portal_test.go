package portal_test

import (
	"errors"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/portal"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/notify/cabinet"
)

func TestAConsumerGetsOnlyItsOwnDocuments(t *testing.T) {
	site, ctx := worktest.New(t, ""), t.Context()
	site.SettleApril()
	page := portal.New(site.Env, documents.NewPrinter(site.Env.Settings))
	Equal(t, "its own", len(Must(page.Account(ctx, "1", 0))(t).Documents), "1")
	Equal(t, "its neighbour's", len(Must(page.Account(ctx, "2", 0))(t).Documents), "0")

	const name = "2025-000001-invoice.pdf"
	Equal(t, "its own file", Must(page.File(ctx, "1", name))(t).Name, name)
	_, err := page.File(ctx, "2", name)
	Equal(t, "the neighbour finds none", errors.Is(err, cabinet.ErrNotFound), "true")
}
