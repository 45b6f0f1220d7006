package jobs_test

import (
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/jobs"
)

func TestALostDatabaseIsRefusedUntilAPersonSaysSo(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		w.settled(1, "")
		d := w.daemon()
		Contains(t, jobs.StartAnew(t.Context(), w.options()), "has data, and --anew removes none")
		if w.url == "" {
			for _, file := range Must(filepath.Glob(filepath.Join(w.dir, "rakhunok.db*")))(t) {
				NoError(t, os.Remove(file))
			}
		} else {
			var schema string
			NoError(t, w.database().QueryRow(`SELECT current_schema()`).Scan(&schema))
			Must(w.database().Exec(fmt.Sprintf(`DROP SCHEMA %s CASCADE; CREATE SCHEMA %[1]s`, schema)))(t)
		}
		const refusal = "has held data, and is now missing or empty"
		Contains(t, w.Ready(t.Context()), refusal)
		Contains(t, d.Tick(t.Context()), refusal)
		_, err := w.Cabinet().UploadForecast(t.Context(), "1", "f.csv", []byte("contract,month,kwh\n1,2025-07,5\n"))
		Contains(t, err, refusal)
		for range 2 {
			_, err := jobs.Open(t.Context(), w.options())
			Contains(t, err, refusal, "rakhunok init --anew")
		}
		NoError(t, jobs.StartAnew(t.Context(), w.options()))
		w.Service = w.open()
		Equal(t, "documents", len(w.documents()), "0")
	})
}

func TestAnEmptyPostgreSQLIsAMoveOnlyBesideAnIntactFile(t *testing.T) {
	t.Parallel()
	w := newWorld(t, "", "")
	w.settled(1, "")
	w.url = Postgres(t)
	w.Service = w.open()
	const unmoved = "has no data, and rakhunok.db in this folder has; run `rakhunok move-to-postgres`"
	Contains(t, w.daemon().Tick(t.Context()), unmoved)
	Contains(t, w.status().Warnings, unmoved)
	Contains(t, Must(w.QuickStatus(t.Context()))(t).Warnings, unmoved)
	Contains(t, w.finding("database"), "false", unmoved)
	Must(jobs.MoveToPostgres(t.Context(), w.options()))(t)
	w.Service = w.open()
	NoError(t, w.Ready(t.Context()))
	Lacks(t, w.status().Warnings, unmoved)
	Equal(t, "documents", len(w.documents()), "1")

	NoError(t, os.Rename(filepath.Join(w.dir, "rakhunok.db"), filepath.Join(w.dir, "old.db")))
	for _, w.url = range []string{"", Postgres(t)} {
		_, err := jobs.Open(t.Context(), w.options())
		Contains(t, err, "restore a backup")
	}
}

func TestVerifyRunsTheDatabasesOwnCheck(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.settled(3, "")
		// The index keeps its entries, and is said to be of another column.
		damage := `PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = 'CREATE INDEX points_by_contract ON points (dso)' WHERE name = 'points_by_contract'`
		if w.url != "" {
			damage = `CREATE EXTENSION amcheck; UPDATE pg_index SET indkey = '7' WHERE indexrelid = 'points_by_contract'::regclass`
		}
		Must(w.database().Exec(damage))(w.t)
		w.Service = w.open()
		Contains(w.t, Must(w.Verify(w.t.Context(), nil))(w.t).Faults, "the database is damaged", "points_by_contract")
	})
}

func TestWhatCannotBeRecordedIsNotSent(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		server := w.withMail(quietDays)
		w.settled(1, "")
		refuse, allow := `CREATE TRIGGER no_room BEFORE INSERT ON deliveries BEGIN SELECT RAISE(ABORT, 'no room'); END`, `DROP TRIGGER no_room`
		if w.url != "" {
			refuse, allow = `ALTER TABLE deliveries ADD CONSTRAINT no_room CHECK (FALSE)`, `ALTER TABLE deliveries DROP CONSTRAINT no_room`
		}
		Must(w.database().Exec(refuse))(w.t)
		for range 3 {
			_, err := w.Run(w.t.Context(), []jobs.Job{jobs.Notify}, jobs.RunOptions{})
			Contains(w.t, err, "nothing more is sent, since it could not be recorded")
		}
		Must(w.database().Exec(allow))(w.t)
		w.runWith(jobs.Notify, jobs.RunOptions{})
		Equal(w.t, "emails", len(server.Received()), "1")
	})
}

func TestTheSameExportCompletesOneThatWasCutShort(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		t := w.t
		twin := newWorld(t, "", "")
		for _, each := range []*world{w, twin} {
			each.taxed("first_event")
			each.prepaidApril()
			each.run(jobs.VAT, "2025-05-12")
		}
		folder, fresh := t.TempDir(), jobs.TaxSelection{New: true}
		want := twin.exportTaxes(fresh)
		NoError(t, os.Mkdir(filepath.Join(folder, slices.Max(slices.Collect(maps.Keys(want)))), 0o750)) // in the way of one file
		_, err := w.ExportTax(t.Context(), fresh, folder)
		Contains(t, err, "the same export again completes it")
		Equal(t, "frozen, and still to export", fmt.Sprint(strings.Count(w.taxes(), "*"), len(w.status().VAT.Unexported) > 0), "2 true")
		Equal(t, "the repeat", w.exportTaxes(fresh), fmt.Sprint(want))
		Equal(t, "left for the next", len(Must(w.TaxDocuments(t.Context(), fresh))(t)), "0")
	})
}

func TestARotatedRefreshTokenOutlastsARestartAndADryRun(t *testing.T) {
	t.Setenv("RAKHUNOK_MAILBOX_REFRESH_TOKEN", standin.Password)
	for _, url := range []string{"", Postgres(t)} {
		w, box := newWorld(t, url, ""), standin.NewIMAP(t)
		settings := "sources:\n" + mailboxSettings(box, "INBOX", fmt.Sprintf(", oauth: {token_url: %q, client_id: app}", standin.NewTokenServer(t)))
		for _, isDry := range []bool{false, true, false} {
			w.configure(settings)
			Equal(t, "troubles", w.runWith(jobs.Inbox, jobs.RunOptions{DryRun: isDry}).Troubles, "[]")
		}
		var inTheClear int
		NoError(t, w.database().QueryRow(`SELECT COUNT(*) FROM marks WHERE value LIKE '%rotated%'`).Scan(&inTheClear))
		Equal(t, "tokens that a backup gives away", inTheClear, "0")
	}
}
