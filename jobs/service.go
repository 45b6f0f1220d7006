// Package jobs is the front through which commands, the daemon and other programs use an installation.
// It runs the jobs and the daemon, and passes everything else on to the packages under internal/,
// one for each use case. docs/code/architecture.md has their map.
package jobs

import (
	"context"
	"errors"
	"os"
	"path/filepath"

	"rakhunok/billing"
	"rakhunok/configs"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/work"
)

// Service is an open installation.
type Service struct {
	env      *work.Env
	printer  *documents.Printer
	notifier *delivery.Notifier
}

// Init writes the settings, the offers and the folders that dir lacks. It never overwrites a file.
func Init(dir string) (written, kept []string, err error) {
	if written, kept, err = configs.WriteDefaults(dir); err != nil {
		return nil, nil, err
	}
	folders := []string{"outbox"}
	for _, kind := range ImportKinds() {
		folders = append(folders, filepath.Join("inbox", string(kind)))
	}
	for _, folder := range folders {
		err = errors.Join(err, os.MkdirAll(filepath.Join(dir, folder), 0o750))
	}
	return written, kept, err
}

// Open reads an installation's settings and opens its database.
func Open(ctx context.Context, options Options) (*Service, error) {
	env, err := work.Open(ctx, options)
	if err != nil {
		return nil, err
	}
	return newService(env), nil
}

func newService(env *work.Env) *Service {
	printer := documents.NewPrinter(env.Settings)
	return &Service{env: env, printer: printer, notifier: delivery.NewNotifier(env.Dir, printer)}
}

// over returns the service over another view of its installation.
func (s *Service) over(env *work.Env) *Service {
	return &Service{env: env, printer: s.printer, notifier: s.notifier}
}

// Close releases the database.
func (s *Service) Close() error { return s.env.Store.Close() }

// Supplier returns the supplier's details.
func (s *Service) Supplier() billing.Supplier { return s.env.Settings.Supplier }

// HTTP returns where the daemon listens.
func (s *Service) HTTP() configs.HTTP { return s.env.Settings.HTTP }

// checkFiles loads the offers, the templates and the logo, which are otherwise read on first use.
func (s *Service) checkFiles() error {
	_, offersErr := s.env.LoadOffers()
	return errors.Join(s.env.Settings.Complete(), offersErr, s.notifier.Load(), s.printer.Load())
}
