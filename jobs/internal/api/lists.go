package api

import (
	"context"

	"github.com/danielgtaylor/huma/v2"

	"rakhunok/billing"
	"rakhunok/jobs/internal/feed"
)

// Listing is what every list takes.
type Listing struct {
	Contract billing.ContractID `query:"contract" maxLength:"200" doc:"Only this contract's."`
	Cursor   string             `query:"cursor" maxLength:"600" doc:"The next of the page before. Keep the other parameters as they were."`
	Limit    int                `query:"limit" minimum:"1" maximum:"500" default:"100" doc:"The most documents or payments on a page. In any other list, the most contracts whose items it has."`
	Since    string             `query:"since" maxLength:"40" doc:"Only what has changed: start the first time, and then the last page's mark."`
}

func (l Listing) query() (feed.Query, error) {
	return feed.Query{Contract: l.Contract, Cursor: l.Cursor, Since: l.Since, Limit: l.Limit}, nil
}

type anyMonthListing struct {
	Listing
	Month string `query:"month" pattern:"^\\d{4}-\\d\\d$" patternDescription:"YYYY-MM" doc:"Only the documents for this month, or the payments made in it."`
}

func (l anyMonthListing) query() (feed.Query, error) { return monthListing(l).query() }

type monthListing struct {
	Listing
	Month string `query:"month" required:"true" pattern:"^\\d{4}-\\d\\d$" patternDescription:"YYYY-MM" doc:"The month of the books."`
}

func (l monthListing) query() (feed.Query, error) {
	q, err := l.Listing.query()
	if l.Month != "" {
		err = q.Month.UnmarshalText([]byte(l.Month))
	}
	return q, err
}

func (s *server) addLists() {
	list[Listing](s, "contracts", "Contracts with their terms and points", feed.Contracts)
	list[Listing](s, "balances", "Each contract's balance today", feed.Balances)
	list[Listing](s, "open-items", "Debts that are not paid in full", feed.OpenItems)
	list[Listing](s, "holds", "Contract-months that wait, each with its cure", feed.Holds)
	list[anyMonthListing](s, "documents", "Documents, and how far each is paid", feed.Documents)
	list[anyMonthListing](s, "payments", "Payments, and where each went", feed.Payments)
	list[monthListing](s, "act-lines", "The lines of the acts in a month's books", feed.ActLines)
}

func list[Asked interface{ query() (feed.Query, error) }, Item any](s *server, name, summary string, items feed.List[Item]) {
	route(s, huma.Operation{OperationID: "list-" + name, Path: name, Summary: summary}, func(ctx context.Context, c caller, asked *Asked) (feed.Page[Item], error) {
		q, err := (*asked).query()
		if err != nil {
			return feed.Page[Item]{}, err
		}
		q.Token = c.Token
		return items.Page(ctx, c.Env, q)
	})
}
