package testenv

import (
	"crypto/rand"
	"database/sql"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	_ "github.com/lib/pq" // the postgres driver
)

// The variables that name the tests' server, and the migrated databases that `make test` keeps to copy. Migrating takes longer than most tests.
const (
	ServerVariable           = "RAKHUNOK_TEST_DATABASE_URL"
	PostgresOriginalVariable = "RAKHUNOK_TEST_POSTGRES_ORIGINAL"
	SQLiteOriginalVariable   = "RAKHUNOK_TEST_SQLITE_ORIGINAL"
)

// EachDatabase runs test on SQLite, with an empty url, and on a new, empty schema in PostgreSQL.
func EachDatabase(t *testing.T, test func(t *testing.T, url string)) {
	t.Helper()
	onBoth(t, Postgres, test)
}

// EachMigratedDatabase is EachDatabase for a test that needs no migration to run: its tables may be there already.
func EachMigratedDatabase(t *testing.T, test func(t *testing.T, url string)) {
	t.Helper()
	onBoth(t, migratedPostgres, test)
}

func onBoth(t *testing.T, postgres func(testing.TB) string, test func(t *testing.T, url string)) {
	t.Helper()
	t.Run("sqlite", func(t *testing.T) {
		t.Parallel()
		test(t, "")
	})
	t.Run("postgres", func(t *testing.T) {
		t.Parallel()
		test(t, postgres(t))
	})
}

func migratedPostgres(t testing.TB) string {
	t.Helper()
	original := os.Getenv(PostgresOriginalVariable)
	if original == "" {
		return Postgres(t)
	}
	address, name := onServer(t, "DATABASE", "TEMPLATE "+original, "WITH (FORCE)")
	address.Path = "/" + name
	return address.String()
}

// Postgres returns the URL of a new, empty schema that lasts as long as the test.
func Postgres(t testing.TB) string {
	t.Helper()
	address, name := onServer(t, "SCHEMA", "", "CASCADE")
	address.RawQuery += "&search_path=" + name
	return address.String()
}

// onServer makes a schema or a database for as long as the test. The address has its name as the application's.
func onServer(t testing.TB, kind, howToCreate, howToDrop string) (address *url.URL, name string) {
	t.Helper()
	server := os.Getenv(ServerVariable)
	if server == "" {
		lacking(t, ServerVariable+" is not set")
	}
	name = "test_" + strings.ToLower(rand.Text())
	run := func(words ...string) {
		db := Must(sql.Open("postgres", server))(t)
		defer db.Close()
		Must(db.Exec(strings.Join(words, " ")))(t)
	}
	run("CREATE", kind, name, howToCreate)
	t.Cleanup(func() { run("DROP", kind, name, howToDrop) })
	address = Must(url.Parse(server))(t)
	query := address.Query()
	query.Del("search_path")
	query.Set("application_name", name)
	address.RawQuery = query.Encode()
	return address, name
}

// Folder returns a new one for an installation. On SQLite it may already hold a database without data.
func Folder(t testing.TB, url string) string {
	t.Helper()
	dir := t.TempDir()
	if original := os.Getenv(SQLiteOriginalVariable); original != "" && url == "" {
		NoError(t, os.WriteFile(filepath.Join(dir, "rakhunok.db"), Must(os.ReadFile(original))(t), 0o600))
	}
	return dir
}
