package jobs

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"rakhunok/configs"
)

// usable loads all that is otherwise read on first use.
func (s *Service) usable() error {
	_, noOffers := s.offers()
	_, noTemplates := s.templates()
	_, noLogo := s.renderer()
	return errors.Join(s.settings.Complete(), noOffers, noTemplates, noLogo)
}

// stateOfSettings changes whenever the settings, an offer or a template is edited.
func stateOfSettings(dir string) string {
	var state strings.Builder
	files := os.DirFS(dir)
	for _, pattern := range []string{"config.yaml", "offers/*", "templates/*"} {
		names, _ := fs.Glob(files, pattern) // the patterns are valid
		for _, name := range names {
			if info, err := fs.Stat(files, name); err == nil {
				fmt.Fprintln(&state, name, info.Size(), info.ModTime().UnixNano())
			}
		}
	}
	return state.String()
}

// reload takes up edited files. A bad edit is refused, and the daemon goes on with what it had.
func (d *Daemon) reload(ctx context.Context) error {
	old := d.Service()
	state := stateOfSettings(old.options.Dir)
	if state == d.files {
		return nil
	}
	d.files = state
	settings, err := configs.Load(old.options.Dir)
	edited := newService(old.options, settings, old.store)
	if err == nil {
		err = edited.usable()
	}
	if err != nil {
		d.log.Error("an edit was refused; the settings from before it stay in force", "error", err)
		return old.raise(ctx, []alert{{fmt.Sprintf("edit %s %.300s", old.today(), err), "an edit was refused",
			fmt.Sprintf("%s\nThe daemon goes on with the settings from before the edit, but will not start again until this is corrected.", err)}})
	}
	d.current.Store(edited)
	d.seen = map[Job]int{} // the edit may cure a hold
	d.log.Info("the edited settings are in force")
	return nil
}

// HTTP returns where the daemon listens.
func (s *Service) HTTP() configs.HTTP { return s.settings.HTTP }
