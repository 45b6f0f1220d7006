package books_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/books"
)

func TestALeadGivesWhatTheWholeHistoryDoes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		h := &history{}
		for range rapid.IntRange(1, 25).Draw(t, "changes") {
			h.change(t)
		}
		for _, summary := range h.docs {
			describe := func(lead books.Lead) string {
				bill := lead.Bill(summary, billing.DemandRules{Least: Money("1")})
				text := fmt.Sprint(bill.Payable, bill.Earlier, bill.Added, bill.Unasked, bill.Items.Debts())
				if !summary.Settles() {
					return text
				}
				doc := billing.Document{Summary: summary}
				doc.Consumer = company
				r := books.AtIssue(doc, lead)
				return fmt.Sprint(text, r.Sections, r.Unpaid)
			}
			Equal(t, summary.Number.String(), describe(books.NewLead(h.movements(), summary)), describe(books.NewLead(h.movements())))
		}
	})
}
