package jobs

import (
	"context"
	"log/slog"
	"net/http"

	"rakhunok/internal/rules/people"
	"rakhunok/jobs/internal/api"
	"rakhunok/jobs/internal/desk"
	"rakhunok/jobs/internal/staff"
	"rakhunok/jobs/internal/work"
)

// AccountChange adds or changes an account of the desk.
type AccountChange = staff.Change

// Accounts lists those who may sign in at the desk.
func (s *Service) Accounts(ctx context.Context) ([]people.Person, error) {
	return staff.List(ctx, s.env)
}

// ChangeAccount adds or changes an account, and signs it out.
func (s *Service) ChangeAccount(ctx context.Context, change AccountChange) (people.Person, error) {
	return staff.Apply(ctx, s.env, change)
}

// Tokens lists those by which programs act as accounts.
func (s *Service) Tokens(ctx context.Context) ([]people.Token, error) {
	return staff.Tokens(ctx, s.env)
}

// NewToken makes one for an account, and returns it with its secret.
func (s *Service) NewToken(ctx context.Context, account, label string) (people.Token, error) {
	return staff.NewToken(ctx, s.env, account, label)
}

// RevokeToken ends one for good.
func (s *Service) RevokeToken(ctx context.Context, id int) (people.Token, error) {
	return staff.RevokeToken(ctx, s.env, id)
}

// NewPassword makes a random one.
func NewPassword() string { return staff.NewPassword() }

// API serves other programs under /api/v1/, to those who have a token.
func (d *Daemon) API(log *slog.Logger) http.Handler {
	return api.Handler(func() api.Installation {
		s := d.Service()
		return api.Installation{Env: s.env, Printer: s.printer}
	}, log)
}

// Desk serves the clerk's pages under /desk/, to those who sign in.
func (d *Daemon) Desk(log *slog.Logger) http.Handler {
	return desk.Handler(func() desk.Installation {
		s := d.Service()
		run := func(ctx context.Context, env *work.Env, jobs []Job, options RunOptions) ([]Report, error) {
			return s.over(env).Run(ctx, jobs, options)
		}
		return desk.Installation{Env: s.env, Printer: s.printer, Run: run}
	}, log)
}
