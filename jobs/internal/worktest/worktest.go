// Package worktest gives the tests of the packages beside it a small installation on SQLite.
// Tests of whole jobs together, on both databases, are in package jobs.
package worktest

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"testing"
	"time"

	"rakhunok/configs"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

// Site is an installation that starts billing in April 2025. Contracts 1 and 2 each have
// a monthly point, a company and an email of their own, and pay 6 UAH a kWh with VAT.
type Site struct {
	Env *work.Env
	t   *testing.T
	now time.Time
}

// New adds settings to the sample ones, and makes the test parallel.
func New(t *testing.T, settings string) *Site {
	t.Parallel()
	s, dir := &Site{t: t}, Folder(t, "")
	s.At("2025-03-01")
	_, _, err := configs.WriteDefaults(dir)
	NoError(t, err)
	NoError(t, os.WriteFile(filepath.Join(dir, "config.yaml"), []byte(sample.Config(Month("2025-04"))+settings), 0o600))
	s.Env = Must(work.Open(t.Context(), work.Options{Dir: dir, Now: func() time.Time { return s.now }, Actor: "tester"}))(t)
	t.Cleanup(func() { NoError(t, s.Env.Store.Close()) })
	for n := 1; n <= 2; n++ {
		s.Load("contracts", fmt.Sprintf("contract,offer,name,edrpou,start,fixed_price,email\n%d,fixed-price,ТОВ %[1]d,%s,2025-04-01,4313.77,c%[1]d@example.com\n", n, sample.TaxCode(n)))
		s.Load("points", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,%d,B,zrazok,2\n", sample.EIC(n), n))
	}
	return s
}

// At moves the clock to 10:00 of a day.
func (s *Site) At(day string) { s.now = Moment(day + " 10:00") }

// Load imports a file's text.
func (s *Site) Load(kind intake.ImportKind, text string) intake.Imported {
	s.t.Helper()
	return Must(intake.ImportFile(s.t.Context(), s.Env, kind, s.File(text), intake.ImportOptions{}))(s.t)
}

// Meter gives a contract's point its total for April 2025.
func (s *Site) Meter(contract, kwh int) {
	s.Load("meters", fmt.Sprintf("eic,month,kwh\n%s,2025-04,%d\n", sample.EIC(contract), kwh))
}

// Run moves the clock to a day, and does one job's work.
func (s *Site) Run(day string, job joblist.Job, do func(context.Context, *work.Run) error) work.Report {
	s.t.Helper()
	s.At(day)
	r := Must(work.NewRun(s.t.Context(), s.Env, work.RunOptions{}))(s.t)
	return Must(work.Record(s.t.Context(), r, job, do))(s.t)
}

// SettleApril issues 2025-000001 to contract 1 for 6,000 UAH, due on 2025-05-15. Contract 2 is held for its meter data.
func (s *Site) SettleApril() work.Report {
	s.Meter(1, 1000)
	return s.Run("2025-05-12", joblist.Settle, closing.Settle)
}
