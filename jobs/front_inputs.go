package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/jobs/internal/intake"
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
