package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs/internal/accounting"
	"rakhunok/jobs/internal/reports"
	"rakhunok/notify/papers"
)

// Turnovers returns each contract's movements that are dated in a month, leaving out contracts with nothing to show.
// A contract that has had several companies has a turnover for each.
func (s *Service) Turnovers(ctx context.Context, month billing.Month) ([]billing.Turnover, error) {
	return accounting.Turnovers(ctx, s.env, month)
}

// RegisterWorkbook returns a month's turnovers as a workbook.
func (s *Service) RegisterWorkbook(ctx context.Context, month billing.Month) ([]byte, error) {
	return accounting.RegisterWorkbook(ctx, s.env, month)
}

// Sales returns the acts dated in a month, with the payments, entries and balances on their footing.
func (s *Service) Sales(ctx context.Context, month billing.Month) (books.Sales, error) {
	return accounting.Sales(ctx, s.env, month)
}

// SalesReport lays a month's sales out: one part of them, or for "" the usual ones.
func (s *Service) SalesReport(ctx context.Context, month billing.Month, part string) (tabular.Report, error) {
	return accounting.SalesReport(ctx, s.env, month, part)
}

// Reconcile is Reconciliation for any of the contract's companies.
func (s *Service) Reconcile(ctx context.Context, asked Reconciling) (papers.File, error) {
	return s.printer.Reconciliation(ctx, s.env, asked)
}

// BookClosings lists the closings of the books that stand, oldest first.
func (s *Service) BookClosings(ctx context.Context) (books.Closings, error) {
	return accounting.Closings(ctx, s.env)
}

// CloseBooks fixes the sales, the register and the reconciliation acts through a month that is over.
func (s *Service) CloseBooks(ctx context.Context, month billing.Month) (accounting.Closed, error) {
	return accounting.Close(ctx, s.env, month)
}

// ReopenBooks opens the books from a month on.
func (s *Service) ReopenBooks(ctx context.Context, month billing.Month, reason string) error {
	return accounting.Reopen(ctx, s.env, month, reason)
}

// VolumesReport returns energy and money by operator, class, group and category. A zero first month is last month, and a zero last one the first.
func (s *Service) VolumesReport(ctx context.Context, first, last billing.Month) (tabular.Report, error) {
	return reports.Volumes(ctx, s.env, first, last)
}
