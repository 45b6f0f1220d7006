package intake_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
	"rakhunok/jobs/internal/worktest"
	"rakhunok/sql"
)

func arrive(t *testing.T, site *worktest.Site, name, at, text string) {
	path := filepath.Join(site.Env.Dir, "inbox", name)
	NoError(t, os.MkdirAll(filepath.Dir(path), 0o750))
	NoError(t, os.WriteFile(path, []byte(text), 0o600))
	NoError(t, os.Chtimes(path, Moment(at), Moment(at)))
}

func TestTheInboxGoesByKindAndThenByArrival(t *testing.T) {
	site := worktest.New(t, "")
	arrive(t, site, "meters/a.csv", "2025-05-05 09:00", meterFile("1500"))
	arrive(t, site, "meters/b.csv", "2025-05-05 08:00", meterFile("1000")+string(sample.EIC(3))+",2025-04,5\n")
	arrive(t, site, "points/new.csv", "2025-05-05 09:30", fmt.Sprintf("eic,contract,group,dso,voltage_class\n%s,2,B,zrazok,2\n", sample.EIC(3)))
	arrive(t, site, "stray.csv", "2025-05-05 08:00", meterFile("1"))
	report := site.Run("2025-05-05", joblist.Inbox, intake.EmptyInbox)
	Equal(t, "the run", report.Summary(), "3 files imported; 1 trouble")
	Contains(t, report.Troubles, "inbox/stray.csv")
	Equal(t, "the later file wins", read(t, site, func(tx *sql.Tx) string { return metered(t, tx) }), "1500.000")
}

func TestTheDaemonTakesAFileOnceTwoPollsHaveSeenItTheSame(t *testing.T) {
	site := worktest.New(t, "")
	for _, poll := range []struct{ day, kwh, want string }{
		{"2025-05-05", "10", "0.000"},
		{"2025-05-05", "10", "0.000"},   // no time has passed
		{"2025-05-06", "1000", "0.000"}, // it has grown
		{"2025-05-07", "1000", "1000.000"},
	} {
		arrive(t, site, "meters/april.csv", "2025-05-05 08:00", meterFile(poll.kwh))
		site.At(poll.day)
		run := Must(work.NewRun(t.Context(), site.Env, work.RunOptions{Trigger: sql.NewData}))(t)
		Must(work.Record(t.Context(), run, joblist.Inbox, intake.EmptyInbox))(t)
		Equal(t, poll.day, read(t, site, func(tx *sql.Tx) string { return metered(t, tx) }), poll.want)
	}
}
