package worktest

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
)

// File writes a file's text, and returns its path.
func (s *Site) File(text string) string {
	s.t.Helper()
	path := filepath.Join(s.t.TempDir(), "file.csv")
	NoError(s.t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// Pay moves the clock to a day, and imports a payment of that day. Companies 1 and 2 are those of the contracts.
func (s *Site) Pay(day string, company int, amount, purpose string) intake.Imported {
	s.t.Helper()
	s.At(day)
	return s.Load("payments", fmt.Sprintf("date,amount,edrpou,purpose\n%s,%s,%s,%q\n", day, amount, sample.TaxCode(company), purpose))
}

// Settle runs the settle job on a day.
func (s *Site) Settle(day string) work.Report {
	s.t.Helper()
	return s.Run(day, joblist.Settle, closing.Settle)
}

// PlanApril issues 2025-000001 to 2025-000003 to contract 1, each for 300 kWh and 1,800 UAH, due on 10, 18 and 29 April.
// Contract 2 is held for its forecast.
func (s *Site) PlanApril() work.Report {
	s.t.Helper()
	s.Load("forecasts", "contract,month,kwh\n1,2025-04,900\n")
	return s.Run("2025-03-24", joblist.Invoice, closing.Invoice)
}

// Approve lets through what holds a contract's April.
func (s *Site) Approve(contract billing.ContractID) {
	s.t.Helper()
	Must(closing.Approve(s.t.Context(), s.Env, closing.Approval{Contract: contract, Month: Month("2025-04"), Reason: "checked"}))(s.t)
}

// Balance returns a contract's at the end of today.
func (s *Site) Balance(contract billing.ContractID) billing.Balance {
	s.t.Helper()
	return Must(receivables.Balances(s.t.Context(), s.Env, contract, 0))(s.t)[0]
}

// Rows prints some fields of each item, as in "1 6000.00; 2 3000.00".
func Rows[T any](items []T, fields func(T) []any) string {
	rows := make([]string, len(items))
	for i, item := range items {
		rows[i] = strings.TrimSpace(fmt.Sprintln(fields(item)...))
	}
	return strings.Join(rows, "; ")
}

// Charges prints the contract, kind and charge of each document that a run issued.
func Charges(report work.Report) string {
	return Rows(report.Issued, func(d billing.Summary) []any { return []any{d.Contract, d.Kind, d.Charge} })
}

// Causes prints the contract and cause of each of a run's holds.
func Causes(report work.Report) string {
	return Rows(report.Holds, func(h work.Hold) []any { return []any{h.Contract, h.Cause} })
}

// Hourly returns a row for each hour of some days on which the clocks do not change. format takes the day and the hour.
func Hourly(first, last, format string) string {
	var rows strings.Builder
	for day := Date(first); day <= Date(last); day++ {
		for hour := 1; hour <= 24; hour++ {
			fmt.Fprintf(&rows, format+"\n", day, hour)
		}
	}
	return rows.String()
}
