package jobs

import (
	"cmp"
	"context"

	"rakhunok/configs"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// reload takes up edited files. A bad edit is refused, and the daemon goes on with what it had.
func (d *Daemon) reload(ctx context.Context) error {
	old := d.Service()
	state := work.StateOfSettings(old.env.Dir)
	if state == d.files {
		return nil
	}
	d.files = state
	settings, err := configs.Load(old.env.Dir)
	edited := newService(work.NewEnv(old.env.Options, settings, old.env.Store))
	if err == nil {
		err = edited.checkFiles()
	}
	if d.isRefused = err != nil; d.isRefused {
		d.log.Error("an edit was refused; the settings from before it stay in force", "error", err)
		return overview.AlertOfRefusedEdit(ctx, old.env, state, err)
	}
	d.current.Store(edited)
	d.log.Info("the edited settings are in force")
	return nil
}

// noteSettings has the holds tried again after an edit, also after one that was made while no daemon ran.
func (d *Daemon) noteSettings(ctx context.Context, s *Service) error {
	if d.noted == d.files {
		return nil
	}
	err := s.env.Store.Write(ctx, func(tx *sql.Tx) error {
		if d.isRefused {
			return tx.SettingsAre(d.files)
		}
		return cmp.Or(tx.SettingsAre(d.files), work.ForgetRefusedEdit(tx))
	})
	if err == nil {
		d.noted = d.files
	}
	return err
}
