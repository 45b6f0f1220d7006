// Package whole writes a file so that its name never stands for a part of it.
package whole

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Write puts the parts into a hidden file beside path, and then renames that. Repeating a write
// that was killed takes up its hidden file. It does not wait for the disk, so a power cut may still lose the file.
func Write(path string, parts ...[]byte) error {
	mode := fs.FileMode(0o640)
	if old, err := os.Lstat(path); err == nil && !old.Mode().IsRegular() {
		return writeInto(path, mode, parts) // renaming would replace a pipe, a device or a link
	} else if err == nil {
		mode = old.Mode().Perm()
	}
	unfinished := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".part")
	err := writeInto(unfinished, mode, parts)
	if err == nil {
		err = os.Rename(unfinished, path)
	}
	if err != nil {
		_ = os.Remove(unfinished) // it may never have been made
	}
	if fault, names := errors.AsType[*fs.PathError](err); names {
		fault.Path = path
	}
	return err
}

func writeInto(path string, mode fs.FileMode, parts [][]byte) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	for i := 0; err == nil && i < len(parts); i++ {
		_, err = file.Write(parts[i])
	}
	return errors.Join(err, file.Close())
}
