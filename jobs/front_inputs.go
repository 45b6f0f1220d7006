package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/rules/journal"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/sources"
	"rakhunok/sql"
)

// RemovePoint takes back a point that was imported under the wrong contract.
func (s *Service) RemovePoint(ctx context.Context, eic billing.EIC, id billing.ContractID, reason string) error {
	return intake.RemovePoint(ctx, s.env, eic, id, reason)
}

// ImportKinds lists the kinds of file.
func ImportKinds() []ImportKind {
	return intake.ImportKinds()
}

// ImportFile loads the file at path, whole or not at all.
func (s *Service) ImportFile(ctx context.Context, kind ImportKind, path string, options ImportOptions) (Imported, error) {
	return intake.ImportFile(ctx, s.env, kind, path, options)
}

// BlankForecast returns the workbook that a consumer fills in for a month.
func (s *Service) BlankForecast(ctx context.Context, id billing.ContractID, month billing.Month) ([]byte, error) {
	return intake.BlankForecast(ctx, s.env, id, month)
}

// Responses lists the sources' answers that are kept as evidence.
func (s *Service) Responses(ctx context.Context) ([]sql.Response, error) {
	return sources.Responses(ctx, s.env)
}

// Response returns one of them, byte for byte.
func (s *Service) Response(ctx context.Context, id int) ([]byte, error) {
	return sources.Response(ctx, s.env, id)
}

// TryImports imports files, each seeing those before it, and keeps nothing. It gives report each
// one's result, with its effects on settled months, or its refusal. An error from report ends it.
func (s *Service) TryImports(ctx context.Context, kind ImportKind, paths []string, options ImportOptions, report func(path string, result Imported, refusal error) error) error {
	return intake.TryFiles(ctx, s.env, kind, paths, options, report)
}

// Imports lists the records of imports, oldest first.
func (s *Service) Imports(ctx context.Context) ([]journal.Import, error) {
	return intake.Imports(ctx, s.env)
}

// Undo names an import to withdraw.
type Undo struct {
	Import journal.ID
	Reason string
	DryRun bool // works out the effects on settled months, and keeps nothing
	Cancel bool // also cancels the documents that were issued from it
}

// UndoImport withdraws an import as if it had never come. It refuses where a later fact depends on it.
func (s *Service) UndoImport(ctx context.Context, undo Undo) (Undone, error) {
	asked := intake.Undoing{Import: undo.Import, Reason: undo.Reason, Cancels: undo.Cancel}
	if undo.DryRun {
		return intake.TryUndo(ctx, s.env, asked)
	}
	return intake.Undo(ctx, s.env, asked)
}

// RemoveContract removes a contract that has no documents or money. It returns, in words, what went with it.
func (s *Service) RemoveContract(ctx context.Context, id billing.ContractID, reason string) ([]string, error) {
	return intake.RemoveContract(ctx, s.env, id, reason)
}

// RenameContract gives another number to a contract that has no documents or money.
func (s *Service) RenameContract(ctx context.Context, id, to billing.ContractID, reason string) error {
	return intake.RenameContract(ctx, s.env, id, to, reason)
}

// ReadingVersions returns every version of a point's month, oldest first.
func (s *Service) ReadingVersions(ctx context.Context, eic billing.EIC, month billing.Month) ([]ReadingVersion, error) {
	return overview.ReadingVersions(ctx, s.env, eic, month)
}

// RatesOn returns the rates in force on a day, or today for the zero Date: one contract's, or all.
func (s *Service) RatesOn(ctx context.Context, day billing.Date, id billing.ContractID) ([]RateInForce, error) {
	return overview.RatesOn(ctx, s.env, day, id)
}

// ForecastOf returns what a contract's forecast for a month is now.
func (s *Service) ForecastOf(ctx context.Context, id billing.ContractID, month billing.Month) (Forecast, error) {
	return overview.ForecastOf(ctx, s.env, id, month)
}
