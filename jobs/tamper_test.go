package jobs_test

import (
	"database/sql"
	"path/filepath"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
)

// database opens the installation's database behind the product's back.
func (w *world) database() *sql.DB {
	driver, source := "postgres", w.url
	if w.url == "" {
		driver, source = "sqlite", filepath.Join(w.dir, "rakhunok.db")
	}
	db := Must(sql.Open(driver, source))(w.t)
	w.t.Cleanup(func() { NoError(w.t, db.Close()) })
	return db
}

func TestTheDatabaseGuardsDocumentsAndVerifySeesPastABrokenGuard(t *testing.T) {
	inEachDatabase(t, func(w *world) {
		w.fixed(3)
		w.meter("2025-04", 1000, 2000, 3000)
		w.run("settle", "2025-05-12")
		db, unguard := w.database(), `ALTER TABLE documents DISABLE TRIGGER USER`
		if w.url == "" {
			unguard = `DROP TRIGGER documents_no_update`
		}
		failure := func(statement string) error {
			_, err := db.Exec(statement)
			return err
		}
		const raise = `UPDATE documents SET net = net + 100, total = total + 100, charge = charge + 100 WHERE serial = 2`
		Contains(w.t, failure(raise), "never change")
		Contains(w.t, failure(`DELETE FROM documents`), "never change")
		Must(db.Exec(`CREATE TABLE twin AS SELECT * FROM documents WHERE serial = 1`))(w.t)
		Must(db.Exec(`UPDATE twin SET number = '2025-000004', serial = 4`))(w.t)
		Contains(w.t, strings.ToLower(failure(`INSERT INTO documents SELECT * FROM twin`).Error()), "unique")
		w.verify()

		NoError(w.t, failure(unguard))
		NoError(w.t, failure(raise))
		NoError(w.t, failure(`UPDATE documents SET serial = 5 WHERE serial = 3`))
		Contains(w.t, Must(w.Verify(w.t.Context(), nil))(w.t).Faults, "2025-000002", "numbers run to 5", "2025-000003 is stored under another serial")
	})
}
