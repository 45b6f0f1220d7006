package jobs

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch/nbu"
	"rakhunok/fetch/oree"
	"rakhunok/sql"
)

// Finding is one thing that Check tried.
type Finding struct {
	What     string `json:"what"`
	OK       bool   `json:"ok"`
	Optional bool   `json:"optional,omitempty"` // billing works without it
	Detail   string `json:"detail"`
}

// Check tries the settings, the database, the servers and every source. It stores nothing and sends nothing.
func (s *Service) Check(ctx context.Context, report func(Finding)) {
	try := func(what string, attempt func() (string, error)) {
		detail, err := attempt()
		if err != nil {
			detail = err.Error()
		}
		report(Finding{What: what, OK: err == nil, Optional: slices.Contains([]string{publishedAverage, linksFinding, tariffFinding}, what), Detail: detail})
	}
	try("settings", func() (string, error) { return "config.yaml, the offers and the templates are valid", s.usable() })
	try("database", func() (string, error) {
		return databaseOf(s.options).String() + " takes writes", s.store.Write(ctx, func(*sql.Tx) error { return nil })
	})
	try(tariffFinding, func() (string, error) {
		rates, err := read(ctx, s.store, (*sql.Tx).Rates)
		if doubt := s.unconfirmedTariff(rates); doubt != "" {
			return "", errors.New(doubt)
		}
		return "no built-in figure awaits your confirmation", err
	})
	try(linksFinding, func() (string, error) {
		if s.settings.HTTP.PublicURL == "" {
			return "", errors.New("emails carry no link to the consumer's page; set http.public_url")
		}
		return "they start with " + s.settings.HTTP.PublicURL, nil
	})
	if s.settings.Complete() == nil {
		s.checkChannels(ctx, try)
	}
	s.checkServices(ctx, try)
	s.checkInboxes(ctx, try)
}

// Try makes one attempt of a check, and reports what it says or how it fails.
type Try func(what string, attempt func() (string, error))

// publishedAverage names the check of the one source that billing works without.
const publishedAverage = "published average"

const (
	linksFinding  = "links"
	tariffFinding = "transmission"
)

// checkServices asks each outside source for last month.
func (s *Service) checkServices(ctx context.Context, try Try) {
	var e evidence
	month := s.today().Month() - 1
	site, bank := oree.NewClient(e.service(s.settings.MarketOperator)), nbu.NewClient(e.service(s.settings.NBU))
	describe := func(published oree.Published, err error) (string, error) {
		if gaps := published.Prices.Gaps(month.Days()); gaps != "" {
			return fmt.Sprintf("it answers; %s lacks %s", month, gaps), err
		}
		return fmt.Sprintf("it has all of %s", month), err
	}
	try("month table", func() (string, error) { return describe(site.Table(ctx, oree.DayAhead(), month)) })
	try("quarterly CSV", func() (string, error) { return describe(site.File(ctx, oree.DayAhead(), month)) })
	try(publishedAverage, func() (string, error) {
		price, err := site.Average(ctx, month.Days())
		return fmt.Sprintf("%s for %s", price, month), err
	})
	try("NBU rate", func() (string, error) {
		days, err := bank.DiscountRate(ctx, billing.Period{From: s.today() - rateRevisionDays, To: s.today()})
		if len(days) == 0 {
			return "it answers, with no rate for the last two weeks", err
		}
		return fmt.Sprintf("%s%% on %s", days[len(days)-1].Value, days[len(days)-1].Days.To), err
	})
	try("price index", func() (string, error) {
		index, err := bank.PriceIndex(ctx, month-1)
		if index == nil {
			return fmt.Sprintf("it answers, with no index for %s", month-1), err
		}
		return fmt.Sprintf("%s for %s", index.Value, month-1), err
	})
}

// checkInboxes opens each SFTP folder and the mailbox.
func (s *Service) checkInboxes(ctx context.Context, try Try) {
	for _, dso := range slices.Sorted(maps.Keys(s.settings.Operators)) {
		if settings := s.settings.Operators[dso].SFTP; settings != nil {
			try(sftpSource(dso), func() (string, error) {
				folder, err := openFolder(ctx, *settings)
				if err != nil {
					return "", err
				}
				defer folder.Close()
				files, err := folder.List()
				return fmt.Sprintf("%s has %s", settings.Folder, Count(len(files), "file")), err
			})
		}
	}
	if settings := s.settings.Mailbox; settings != nil {
		try(mailboxSource, func() (string, error) {
			folder, err := openMailbox(ctx, *settings)
			if err != nil {
				return "", err
			}
			folder.Close()
			return settings.Folder + " opens", nil
		})
	}
}

// Backup writes a consistent copy of the SQLite database to a new file. The daemon may be running.
func (s *Service) Backup(ctx context.Context, path string) error {
	err := s.store.Backup(ctx, path)
	if errors.Is(err, sql.ErrNotSQLite) {
		return wrongCallf("%s; back it up with: pg_dump --format=custom --file=%s \"$RAKHUNOK_DATABASE_URL\"", err, ShellWord(path))
	}
	return err
}

// MoveToPostgres copies the SQLite database in options.Dir into the empty PostgreSQL one that options name,
// and counts the rows. The SQLite file is left as it is.
func MoveToPostgres(ctx context.Context, options Options) (int, error) {
	if options.DatabaseURL == "" {
		return 0, wrongCallf("set RAKHUNOK_DATABASE_URL to the new, empty PostgreSQL database")
	}
	file := sql.Options{Path: databaseOf(options).Path}
	if _, err := os.Stat(file.Path); err != nil {
		return 0, fmt.Errorf("%w; name the installation's folder with --dir", err)
	}
	source, err := sql.Open(ctx, file)
	if err != nil {
		return 0, err
	}
	defer source.Close()
	lock, err := source.TryLock(ctx, leaderLock)
	if lock == nil {
		return 0, errors.Join(err, errors.New("a daemon is running on the SQLite file; stop it first"))
	}
	defer lock.Release()
	target, err := sql.Open(ctx, databaseOf(options))
	if err != nil {
		return 0, err
	}
	defer target.Close()
	return source.CopyTo(ctx, target)
}
