package jobs

import (
	"context"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs/internal/reports"
)

// ForecastReport adds up the contracts' forecasts by hour. The days are by default tomorrow alone.
func (s *Service) ForecastReport(ctx context.Context, days billing.Period) (tabular.Report, error) {
	return reports.Forecast(ctx, s.env, days)
}

// DeviationsReport holds the forecast against the meters. The days are by default last month.
func (s *Service) DeviationsReport(ctx context.Context, days billing.Period) (tabular.Report, error) {
	return reports.Deviations(ctx, s.env, days)
}

// MarginReport estimates what each contract earned in a month, by default the last one.
func (s *Service) MarginReport(ctx context.Context, month billing.Month) (tabular.Report, error) {
	return reports.Margin(ctx, s.env, month)
}

// ExpectedReport lists what is invoiced and unpaid by due date. A zero day is today.
func (s *Service) ExpectedReport(ctx context.Context, day billing.Date) (tabular.Report, error) {
	return reports.Expected(ctx, s.env, day)
}

// DebtorsReport lists the contracts with an overdue or a deferred debt. A zero day is today.
func (s *Service) DebtorsReport(ctx context.Context, day billing.Date) (tabular.Report, error) {
	return reports.Debtors(ctx, s.env, day)
}
