package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/amending"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/reports"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/papers"
)

// What the work for public buyers and chains takes and gives.
type (
	// Drafting asks for one addendum to each of some contracts.
	Drafting = amending.Drafting
	// Drafted is a contract's draft, or why it has none.
	Drafted = amending.Drafted
	// Recording says what has become of some addenda.
	Recording = amending.Recording
	// Expecting asks for the running month's acts on the volumes that buyers state.
	Expecting = closing.Expecting
	// Expected is an expected act that stands.
	Expected = closing.Expected
	// Charging asks for a one-off charge's invoice and act.
	Charging = closing.Charging
	// Reconciled says what became of the reconciliation acts that were to be sent.
	Reconciled = delivery.Reconciled
)

// Addenda returns one contract's or everyone's, oldest first.
func (s *Service) Addenda(ctx context.Context, id billing.ContractID, onlyOpen bool) ([]addenda.Addendum, error) {
	return amending.List(ctx, s.env, id, onlyOpen)
}

// DraftAddenda stores what can be drafted, and says why the rest cannot.
func (s *Service) DraftAddenda(ctx context.Context, asked Drafting, dryRun bool) ([]Drafted, error) {
	return work.TriedIf(dryRun, amending.Draft)(ctx, s.env, asked)
}

// RecordAddenda notes that addenda are sent, signed, refused or withdrawn.
func (s *Service) RecordAddenda(ctx context.Context, asked Recording) ([]addenda.Addendum, error) {
	return amending.Record(ctx, s.env, asked)
}

// AddendumPaper returns an addendum as a PDF.
func (s *Service) AddendumPaper(ctx context.Context, id addenda.ID) (papers.File, error) {
	a, err := amending.Read(ctx, s.env, id)
	if err != nil {
		return papers.File{}, err
	}
	return s.printer.Addendum(a)
}

// Expect issues expected acts: one contract's, or those of the file at path.
func (s *Service) Expect(ctx context.Context, asked Expecting, path string, dryRun bool) ([]Expected, error) {
	if path != "" {
		file, release, err := intake.OpenFile(path)
		if err != nil {
			return nil, err
		}
		defer release()
		asked.File = &file
	}
	if dryRun {
		return closing.TryExpect(ctx, s.env, asked)
	}
	return closing.Expect(ctx, s.env, asked)
}

// InvoiceOneOff issues a one-off charge's invoice and act.
func (s *Service) InvoiceOneOff(ctx context.Context, asked Charging, dryRun bool) (billing.Summary, error) {
	return work.TriedIf(dryRun, closing.InvoiceOneOff)(ctx, s.env, asked)
}

// LimitsReport holds what is billed against each contract's sum and volume. A zero day is today.
func (s *Service) LimitsReport(ctx context.Context, id billing.ContractID, day billing.Date) (tabular.Report, error) {
	return reports.LimitsReport(ctx, s.env, id, day)
}

// ExportReconciliations writes the act of each contract that has anything to show into a folder, and counts them.
func (s *Service) ExportReconciliations(ctx context.Context, days billing.Period, folder string) (int, error) {
	return s.printer.ExportReconciliations(ctx, s.env, days, folder)
}

// SendReconciliations queues an email with the act of one contract, or for "" of each that has anything to show.
func (s *Service) SendReconciliations(ctx context.Context, id billing.ContractID, days billing.Period) (Reconciled, error) {
	return delivery.SendReconciliations(ctx, s.env, accounting.Reconciling{Contract: id, Days: days})
}
