package main

import (
	"path/filepath"

	"rakhunok/jobs"
)

type initCommand struct {
	Anew bool `help:"Start from nothing, although the installation has held data that is now lost."`
}

func (initCommand) Help() string {
	return examples("It is safe to run again: it writes only what is missing.", "init", "--dir /var/lib/rakhunok init")
}

func (c initCommand) Run(a *app) error {
	if c.Anew {
		if err := jobs.StartAnew(a.ctx, a.options); err != nil {
			return err
		}
	}
	written, kept, err := jobs.Init(a.options.Dir)
	if err != nil {
		return err
	}
	for _, name := range written {
		a.printf("wrote %s\n", filepath.Join(a.options.Dir, name))
	}
	for _, name := range kept {
		a.printf("kept  %s\n", filepath.Join(a.options.Dir, name))
	}
	if _, err := a.open(); err != nil {
		return err
	}
	a.printf("\nNext: fill in config.yaml, then load your files, starting with\n  %[1]s import contracts FILE\n"+
		"For a workbook of each kind to fill in, run\n  %[1]s samples\n", commandFor(a.options.Dir))
	return nil
}

// commandFor returns the start of a command line for the installation in dir.
func commandFor(dir string) string {
	if dir == "." {
		return "rakhunok"
	}
	return "rakhunok --dir " + jobs.ShellWord(dir)
}
