package intake_test

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/worktest"
)

func TestTheInboxSortsFilesIntoDoneAndRejected(t *testing.T) {
	site := worktest.New(t, "")
	folder := filepath.Join(site.Env.Dir, "inbox", "meters")
	NoError(t, os.MkdirAll(folder, 0o750))
	for name, kwh := range map[string]string{"good.csv": "1000", "bad.csv": "many", "copying.part": "1"} {
		path, arrived := filepath.Join(folder, name), Moment("2025-05-05 08:00")
		NoError(t, os.WriteFile(path, fmt.Appendf(nil, "eic,month,kwh\n%s,2025-04,%s\n", sample.EIC(1), kwh), 0o600))
		NoError(t, os.Chtimes(path, arrived, arrived))
	}
	Equal(t, "the run", site.Run("2025-05-05", joblist.Inbox, intake.EmptyInbox).Summary(), "1 file imported; 1 trouble")
	Equal(t, "where they are", Must(fs.Glob(os.DirFS(folder), "*/*.csv"))(t), "[done/good.csv rejected/bad.csv]")
	Equal(t, "left alone", Must(fs.Glob(os.DirFS(folder), "*.*"))(t), "[copying.part]")
	Equal(t, "reports", intake.RejectedFiles(site.Env), "[inbox/meters/rejected/bad.csv.report.txt]")
}
