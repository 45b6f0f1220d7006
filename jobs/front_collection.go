package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/notify/papers"
)

// What the steps of collecting a debt take and give.
type (
	// Taking is what every step is asked with.
	Taking = collecting.Taking
	// Claiming asks for the court's calculation.
	Claiming = collecting.Claiming
	// Suing records a suit.
	Suing = collecting.Suing
	// Awarding records a judgment.
	Awarding = collecting.Awarding
	// Debtor is a company with an overdue debt, with its stage and next step.
	Debtor = collecting.Debtor
)

// Debtors lists one contract's or all on a day, by default today.
func (s *Service) Debtors(ctx context.Context, id billing.ContractID, day billing.Date) ([]Debtor, error) {
	return collecting.Debtors(ctx, s.env, id, day)
}

// Steps returns all that was done about a contract's debts, oldest first.
func (s *Service) Steps(ctx context.Context, id billing.ContractID) (collection.Steps, error) {
	return collecting.Steps(ctx, s.env, id)
}

// StepPaper returns the letter that a step is.
func (s *Service) StepPaper(ctx context.Context, id collection.StepID) (papers.File, error) {
	return collecting.StepPaper(ctx, s.env, s.printer, id)
}

// UndoStep takes back one that was recorded in error.
func (s *Service) UndoStep(ctx context.Context, id collection.StepID, reason string) (collection.Step, error) {
	return collecting.Undo(ctx, s.env, id, reason)
}

// Warn is WarnOfDisconnection, and returns the warning whole.
func (s *Service) Warn(ctx context.Context, w Warning) (collection.Step, error) {
	return collecting.Warn(ctx, s.env, w)
}

// ReceiveWarning records a warning's receipt, and returns the first day on which it allows a disconnection.
func (s *Service) ReceiveWarning(ctx context.Context, t Taking, channel collection.Channel) (collection.Step, billing.Date, error) {
	return collecting.Receive(ctx, s.env, t, channel)
}

// RequestDisconnection asks each distribution operator, or the one named. A zero day is the earliest.
func (s *Service) RequestDisconnection(ctx context.Context, t Taking, operator string, day billing.Date) (collection.Steps, error) {
	return collecting.Request(ctx, s.env, t, operator, day)
}

// FollowRequest records what follows each operator's request, or the named one's.
func (s *Service) FollowRequest(ctx context.Context, t Taking, kind collection.Kind, operator string) (collection.Steps, error) {
	return collecting.Follow(ctx, s.env, t, kind, operator)
}

// CourtClaim returns the court's calculation, and keeps nothing.
func (s *Service) CourtClaim(ctx context.Context, asked Claiming) (collection.Claim, error) {
	return collecting.Claim(ctx, s.env, asked)
}

// ClaimFile returns a claim as a file with the extension .pdf, .xlsx or .zip.
func (s *Service) ClaimFile(ctx context.Context, c collection.Claim, extension string) (papers.File, error) {
	return collecting.ClaimFile(ctx, s.env, s.printer, c, collecting.Format(extension))
}

// RecordClaim notes that a claim's letter has gone out.
func (s *Service) RecordClaim(ctx context.Context, t Taking, through billing.Date, choice collection.Choice) (collection.Step, error) {
	return collecting.RecordClaim(ctx, s.env, t, through, choice)
}

// Sue records a suit.
func (s *Service) Sue(ctx context.Context, suing Suing) (collection.Step, error) {
	return collecting.Sue(ctx, s.env, suing)
}

// Award records a judgment, and makes the ledger follow it.
func (s *Service) Award(ctx context.Context, a Awarding) (collecting.Judged, error) {
	return collecting.Award(ctx, s.env, a)
}

// InvoiceSanctions bills what a contract has accrued through the end of last month.
func (s *Service) InvoiceSanctions(ctx context.Context, id billing.ContractID, dating Dating, reason string) ([]billing.Summary, error) {
	return sanctions.Invoice(ctx, s.env, id, dating, reason)
}
