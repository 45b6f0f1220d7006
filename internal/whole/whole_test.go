package whole_test

import (
	"os"
	"path/filepath"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/whole"
)

func TestAWriteThatFailsLeavesTheOldFile(t *testing.T) {
	folder := t.TempDir()
	path, unfinished := filepath.Join(folder, "a.xml"), filepath.Join(folder, ".a.xml.part")
	NoError(t, whole.Write(path, []byte("old")))
	NoError(t, os.Mkdir(unfinished, 0o750))
	Contains(t, whole.Write(path, []byte("new")), path)
	Equal(t, "content", string(Must(os.ReadFile(path))(t)), "old")

	NoError(t, os.WriteFile(unfinished, []byte("left by a process that was killed"), 0o600))
	NoError(t, whole.Write(path, []byte("ne"), []byte("w")))
	Equal(t, "content", string(Must(os.ReadFile(path))(t)), "new")
	Equal(t, "files", len(Must(os.ReadDir(folder))(t)), "1")
}
