package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/portal"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/notify/cabinet"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// Acts lists the acts of the chosen documents that stand.
func (s *Service) Acts(ctx context.Context, selection Selection) ([]Act, error) {
	return documents.Acts(ctx, s.env, selection)
}

// RecordAct records that an act was sent on paper, signed or disputed. A zero date is today.
func (s *Service) RecordAct(ctx context.Context, number billing.Number, event billing.ActEvent) (billing.ActEvent, error) {
	return documents.RecordAct(ctx, s.env, number, event)
}

// Summaries returns the chosen documents' figures, by number.
func (s *Service) Summaries(ctx context.Context, selection Selection) ([]billing.Summary, error) {
	return documents.Summaries(ctx, s.env, selection)
}

// EachDocuments gives visit the chosen documents by number, a batch at a time.
func (s *Service) EachDocuments(ctx context.Context, selection Selection, visit func([]billing.Document) error) error {
	return documents.EachDocuments(ctx, s.env, selection, visit)
}

// Explain returns all that a document kept. It reads no offer file and no current rate.
func (s *Service) Explain(ctx context.Context, number billing.Number) (Explanation, error) {
	return documents.Explain(ctx, s.env, number)
}

// Export writes the chosen documents' files into a folder, each named by contract and number.
// A document that cannot be rendered does not stop the others.
func (s *Service) Export(ctx context.Context, selection Selection, folder string, progress Progress) (Exported, error) {
	return s.printer.Export(ctx, s.env, selection, folder, progress)
}

// Reconciliation returns a contract's reconciliation act for a period as a PDF.
func (s *Service) Reconciliation(ctx context.Context, id billing.ContractID, days billing.Period) (papers.File, error) {
	return s.Reconcile(ctx, Reconciling{Contract: id, Days: days})
}

// Notices lists one contract's notices or everyone's: all of them, or those that are queued or in trouble.
func (s *Service) Notices(ctx context.Context, id billing.ContractID, all bool) ([]sql.Notice, error) {
	return delivery.Notices(ctx, s.env, id, all)
}

// Deliveries returns the delivery log: one contract's, or all of it.
func (s *Service) Deliveries(ctx context.Context, id billing.ContractID) ([]sql.Delivery, error) {
	return delivery.Deliveries(ctx, s.env, id)
}

// Resend queues a notice again, named by its ID, or a document's email, named by its number.
// It goes to the addresses that the contract has when it is sent.
func (s *Service) Resend(ctx context.Context, what string) (sql.Notice, error) {
	return delivery.Resend(ctx, s.env, what)
}

// SendOutdated lets a document whose inputs have changed go out as it is, or for the zero Number all of them, and returns them.
func (s *Service) SendOutdated(ctx context.Context, number billing.Number, reason string) ([]Outdated, error) {
	return delivery.SendOutdated(ctx, s.env, number, reason)
}

// ResendFailed queues again every notice that nobody got and that was not dismissed: one contract's, or everyone's. It counts them.
func (s *Service) ResendFailed(ctx context.Context, id billing.ContractID) (int, error) {
	return delivery.ResendFailed(ctx, s.env, id)
}

// Dismiss gives up on a notice, so that it neither waits nor shows as a trouble.
func (s *Service) Dismiss(ctx context.Context, what, reason string) error {
	return delivery.Dismiss(ctx, s.env, what, reason)
}

// WarnOfDisconnection makes the warning, queues it, and returns the date that it names.
func (s *Service) WarnOfDisconnection(ctx context.Context, w Warning) (billing.Date, error) {
	step, err := s.Warn(ctx, w)
	return step.From, err
}

// WarnOfTermination queues the notice that the supplier ends a contract, and returns the date that it names.
func (s *Service) WarnOfTermination(ctx context.Context, w Warning) (billing.Date, error) {
	return delivery.WarnOfTermination(ctx, s.env, w)
}

// RecordReceipt records the day on which a consumer got a document whose term runs from receipt. A zero day is today.
func (s *Service) RecordReceipt(ctx context.Context, number billing.Number, day billing.Date) (billing.Receipt, error) {
	return receivables.RecordReceipt(ctx, s.env, number, day)
}

// WriteTemplates copies the built-in templates that dir/templates lacks into it, and returns their paths.
func WriteTemplates(dir string) (written []string, err error) {
	return delivery.WriteTemplates(dir)
}

// NewLink returns a fresh address of a contract's page.
func (s *Service) NewLink(ctx context.Context, id billing.ContractID) (string, error) {
	return delivery.NewLink(ctx, s.env, id)
}

// RevokeLinks ends all of a contract's links, and counts them.
func (s *Service) RevokeLinks(ctx context.Context, id billing.ContractID, reason string) (int64, error) {
	return delivery.RevokeLinks(ctx, s.env, id, reason)
}

// Cabinet returns the installation as consumers may see it.
func (s *Service) Cabinet() cabinet.Backend {
	return portal.New(s.env, s.printer)
}
