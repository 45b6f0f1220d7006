package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Compare prices a contract's past months under each offer. It issues nothing and stores nothing.
func (s *Service) Compare(ctx context.Context, c Comparison) ([]Cost, error) {
	return closing.CompareOffers(ctx, s.env, c)
}

// Parallel returns where our totals differ from those in a file, and how many agree.
// A month that is not settled is worked out, and nothing is issued.
func (s *Service) Parallel(ctx context.Context, path string, spelling ImportOptions) (differences []Difference, agreeing int, err error) {
	file, release, err := intake.OpenFile(path)
	if err != nil {
		return nil, 0, err
	}
	defer release()
	file.Decimal, file.Dates = spelling.Decimal, spelling.Dates
	return closing.CompareTotals(ctx, s.env, file)
}

// Approve lets through the figures that the last run showed, and returns their holds.
// If a figure has moved by the next run, it is held again.
func (s *Service) Approve(ctx context.Context, approval Approval) ([]sql.Hold, error) {
	return closing.Approve(ctx, s.env, approval)
}

// RecordFault lets an offer that provides for it estimate a point's missing hours of a month.
func (s *Service) RecordFault(ctx context.Context, fault billing.Fault) error {
	return closing.RecordFault(ctx, s.env, fault)
}

// SupplierVolumeOf returns a month's frozen volume beside today's.
func (s *Service) SupplierVolumeOf(ctx context.Context, month billing.Month) (SupplierVolume, error) {
	return closing.SupplierVolumeOf(ctx, s.env, month)
}

// RecountSupplierVolume freezes a month's volume anew at what the meters show, and returns both figures.
// Settling then offers corrections to the contracts whose price it moves.
func (s *Service) RecountSupplierVolume(ctx context.Context, month billing.Month, reason string) (SupplierVolume, error) {
	return closing.RecountSupplierVolume(ctx, s.env, month, reason)
}

// Unbilled lists the metered energy of past months that no document bills, and that the operator has not dismissed.
func (s *Service) Unbilled(ctx context.Context) ([]Unbilled, error) {
	return closing.ListUnbilled(ctx, s.env)
}

// DismissUnbilled records that a point's energy outside its days is not the supplier's to bill, and returns it.
// A zero month stands for all that are listed.
func (s *Service) DismissUnbilled(ctx context.Context, eic billing.EIC, month billing.Month, reason string) ([]Unbilled, error) {
	return closing.DismissUnbilled(ctx, s.env, eic, month, reason)
}

// InvoiceExtra issues a prepayment invoice for a volume that the consumer orders.
func (s *Service) InvoiceExtra(ctx context.Context, ordering Ordering) (billing.Summary, error) {
	return closing.InvoiceExtra(ctx, s.env, ordering)
}

// Cancel withdraws a document that was issued in error. It stays on record, and the next scheduled run of
// its job issues another in its place from the inputs as they then are.
func (s *Service) Cancel(ctx context.Context, number billing.Number, dating Dating, reason string) (billing.Summary, error) {
	return issuing.Cancel(ctx, s.env, number, dating, reason)
}

// CancelForGood is Cancel for a planned or sanctions invoice whose place none takes.
func (s *Service) CancelForGood(ctx context.Context, number billing.Number, dating Dating, reason string) (billing.Summary, error) {
	return issuing.CancelForGood(ctx, s.env, number, dating, reason)
}

// CancelFuture cancels the documents that a wrong clock has dated after today, and returns them.
func (s *Service) CancelFuture(ctx context.Context, reason string) ([]billing.Summary, error) {
	return issuing.CancelFuture(ctx, s.env, reason)
}

// FutureDocuments lists those that CancelFuture would cancel.
func (s *Service) FutureDocuments(ctx context.Context) ([]billing.Summary, error) {
	return work.Read(ctx, s.env.Store, func(tx *sql.Tx) ([]billing.Summary, error) { return tx.DatedAfter(s.env.Today()) })
}

// Reviews returns the documents that wait for one approval, for each job and month.
func (s *Service) Reviews(ctx context.Context) ([]Review, error) { return closing.Reviews(ctx, s.env) }

// JobFor returns the job that issues documents like this one.
func JobFor(doc billing.Summary) Job {
	return issuing.JobFor(doc)
}

// CreditSanctions issues a correction for sanctions that were invoiced beyond their accrual.
func (s *Service) CreditSanctions(ctx context.Context, id billing.ContractID, dating Dating, reason string) (*billing.Summary, error) {
	return sanctions.CreditSanctions(ctx, s.env, id, dating, reason)
}

// RestingOn says what rests on a document, and what cancelling it would do to each.
func (s *Service) RestingOn(ctx context.Context, number billing.Number) ([]string, error) {
	return work.Read(ctx, s.env.Store, func(tx *sql.Tx) ([]string, error) {
		doc, err := work.FindDocument(tx, number)
		if err != nil {
			return nil, err
		}
		resting, err := issuing.RestingOn(s.env, tx, doc.Summary)
		return message.English(resting), err
	})
}
