package main

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"rakhunok/billing"
	"rakhunok/internal/table/blanks"
)

type samplesCommand struct {
	To string `placeholder:"FOLDER" help:"Where to write them; the default is samples/ in the installation's folder."`
}

func (samplesCommand) Help() string {
	return examples("Each workbook has a few made-up rows to replace, and a sheet that explains its columns. It overwrites nothing.", "samples", "samples --to /tmp/forms")
}

func (c *samplesCommand) Run(a *app) error {
	folder := cmp.Or(c.To, filepath.Join(a.options.Dir, "samples"))
	if err := os.MkdirAll(folder, 0o750); err != nil {
		return err
	}
	for _, sample := range blanks.For(billing.DateOf(a.options.Now()).Month() - 1) {
		path := filepath.Join(folder, sample.Name+".xlsx")
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			a.printf("Kept %s.\n", path)
			continue
		}
		content, err := sample.Workbook()
		if err != nil {
			return err
		}
		if err := a.save(path, content); err != nil {
			return err
		}
	}
	return nil
}
