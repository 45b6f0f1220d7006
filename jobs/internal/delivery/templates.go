package delivery

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"rakhunok/internal/whole"
	"rakhunok/notify"
)

// WriteTemplates copies the built-in templates that dir/templates lacks into it, and returns their paths.
func WriteTemplates(dir string) (written []string, err error) {
	folder := filepath.Join(dir, "templates")
	names, _ := fs.Glob(notify.DefaultTemplates(), "*") // the pattern is valid
	err = os.MkdirAll(folder, 0o750)
	for _, name := range names {
		path := filepath.Join(folder, name)
		if _, absent := os.Stat(path); err == nil && errors.Is(absent, fs.ErrNotExist) {
			content, _ := fs.ReadFile(notify.DefaultTemplates(), name) // it is embedded
			written, err = append(written, path), whole.Write(path, content)
		}
	}
	return written, err
}
