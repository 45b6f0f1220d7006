package overview

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/sources"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Finding is one thing that Check tried.
type Finding struct {
	What     string `json:"what"`
	OK       bool   `json:"ok"`
	Optional bool   `json:"optional,omitempty"` // billing works without it
	Detail   string `json:"detail"`
}

// Check tries the settings, the database, the servers and every source. It sends nothing, and stores only a rotated OAuth token.
// filesErr is what loading the offers, the templates and the logo gave.
func Check(ctx context.Context, env *work.Env, filesErr error, report func(Finding)) {
	try := func(what string, attempt func() (string, error)) {
		detail, err := attempt()
		if err != nil {
			detail = err.Error()
		}
		report(Finding{What: what, OK: err == nil, Optional: slices.Contains([]string{sources.PublishedAverage, linksFinding, tariffFinding, methodFinding, billsFinding, offersFinding}, what), Detail: detail})
	}
	try("settings", func() (string, error) { return "config.yaml, the offers and the templates are valid", filesErr })
	try("database", func() (string, error) {
		return work.DatabaseOf(env.Options).String() + " takes writes", cmp.Or(env.Store.Check(ctx), work.CheckMoved(ctx, env))
	})
	try(tariffFinding, func() (string, error) {
		rates, err := work.Read(ctx, env.Store, (*sql.Tx).Rates)
		if doubt := unconfirmedTariff(env, rates); !doubt.IsZero() {
			return "", doubt.Err()
		}
		return "no built-in figure awaits your confirmation", err
	})
	if err := tax.CheckMethod(env); err != nil {
		try(methodFinding, func() (string, error) { return "", err })
	}
	tryAll := func(what, well string, faults []message.Text, err error) {
		if len(faults) == 0 || err != nil {
			try(what, func() (string, error) { return well, err })
		}
		for _, fault := range faults {
			try(what, func() (string, error) { return "", fault.Err() })
		}
	}
	asks, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]message.Text, error) { return billsLack(env, tx) })
	tryAll(billsFinding, "the settings have all that the law asks them to say", asks, err)
	if offers, err := env.LoadOffers(); err == nil { // or the settings have told of it
		tryAll(offersFinding, "none is outdated, or asks for too high a penalty", offerWarnings(env, offers), nil)
	}
	try(linksFinding, func() (string, error) {
		return "they start with " + env.Settings.HTTP.PublicURL, delivery.WhyNoLinks(env.Settings)
	})
	if env.Settings.Complete() == nil {
		delivery.Check(ctx, env, try)
	}
	sources.Check(ctx, env, try)
	intake.Check(ctx, env, try)
}

const (
	linksFinding  = "links"
	tariffFinding = "transmission"
	methodFinding = "vat"
	billsFinding  = "invoices"
	offersFinding = "offers"
)
