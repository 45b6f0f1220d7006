package sql

import (
	"context"
	stdsql "database/sql"
	"database/sql/driver"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"rakhunok/billing"
	. "rakhunok/internal/testenv"
)

// recorder is a connection that notes each statement. It hides the driver's short cuts, so all are prepared.
type recorder struct {
	driver.Conn
	base       driver.Driver
	statements []string
}

func (r *recorder) Connect(context.Context) (driver.Conn, error) { return r, nil }
func (r *recorder) Driver() driver.Driver                        { return r.base }

func (r *recorder) Prepare(query string) (driver.Stmt, error) {
	r.statements = append(r.statements, query)
	return r.Conn.Prepare(query)
}

func failure[T any](_ T, err error) error { return err }

// A statement that runs for each batch and reads beyond the batch's own rows makes a run's time
// grow with the square of its size, which no small test would show.
func TestWhatRunsForEachBatchSearchesByTheBatchsKeys(t *testing.T) {
	options := optionsFor(t, "")
	plain := opened(t, options)
	_, source, err := options.dataSource()
	NoError(t, err)
	recording := &recorder{Conn: Must(plain.db.Driver().Open(source))(t), base: plain.db.Driver()}
	store := &Store{db: sqlx.NewDb(stdsql.OpenDB(recording), "sqlite")}
	defer store.Close()

	month, ids, eics := Month("2025-07"), make([]billing.ContractID, 500), make([]billing.EIC, 500)
	NoError(t, store.Write(t.Context(), func(tx *Tx) error {
		for _, err := range []error{
			failure(tx.Contracts(ids...)), failure(tx.SuppliedPoints(ids)), failure(tx.Readings(month, eics)), failure(tx.Faults(month, eics)),
			failure(tx.HourlySums(month, eics)),
			failure(tx.Filings(month, ids, month.Last())), failure(tx.Approvals(month, ids)), failure(tx.Declared(month, ids)),
			failure(tx.Summaries(DocumentFilter{Contracts: ids, FirstMonth: month, LastMonth: month})),
			failure(tx.Summaries(DocumentFilter{Contracts: ids, FirstMonth: month - 3, LastMonth: month, Kinds: []billing.Kind{billing.Final}})),
			failure(tx.Documents(DocumentFilter{Contracts: ids, FirstMonth: month, Kinds: []billing.Kind{billing.Sanctions}})),
			failure(tx.Movements(ids, month.Last())), failure(tx.AccrualStates(ids, "")), failure(tx.Notices(NoticeFilter{Contracts: ids, Queued: true})),
			failure(tx.Documents(DocumentFilter{Contracts: ids, Account: billing.EnergyAccount})), failure(tx.TaxDocuments(TaxFilter{Contracts: ids})), failure(tx.TaxHandlings(ids)),
			tx.touch(ids, month.Last()), tx.reviewContracts(ids, month), tx.EndReviews(month, ids), tx.SpendApprovals(month, ids), tx.Release("settle", month, ids),
		} {
			NoError(t, err)
		}
		return nil
	}))
	Equal(t, "statements", len(recording.statements), "27")

	reads := regexp.MustCompile(`^(SCAN|SEARCH) `)
	byKey := regexp.MustCompile(`^SEARCH \w+ USING .*\b(contract|eic|id|rowid|number|reverses)=\?`)
	for _, statement := range recording.statements {
		var plan []struct {
			ID, Parent, NotUsed int
			Detail              string
		}
		NoError(t, plain.db.Select(&plan, "EXPLAIN QUERY PLAN "+statement, make(row, strings.Count(statement, "?"))...))
		for _, step := range plan {
			if reads.MatchString(step.Detail) && !byKey.MatchString(step.Detail) {
				t.Errorf("%s\nin %s", step.Detail, strings.ReplaceAll(statement, ", ?", ""))
			}
		}
	}
}

// PostgreSQL plans by statistics, and those know nothing of a portfolio that has just been imported.
func TestWithoutStatisticsABatchReadsItsOwnRowsOnly(t *testing.T) {
	const contracts, batch = 10_000, 500
	ids, month := make([]billing.ContractID, batch), Month("2025-07")
	for i := range ids {
		ids[i] = billing.ContractID(strconv.Itoa(19_000 + i))
	}
	store := opened(t, optionsFor(t, Postgres(t)))
	NoError(t, store.Write(t.Context(), func(tx *Tx) error {
		NoError(t, tx.exec(`INSERT INTO contracts SELECT 10000 + n, '{}', '2025-01-01', '', '', '[]', '{}' FROM generate_series(1, ?::int) n`, contracts))
		NoError(t, tx.exec(`INSERT INTO points SELECT 'eic' || id, id, '', '', '', 'A', '', '', '', '', '0' FROM contracts`))
		NoError(t, tx.exec(`INSERT INTO filings SELECT id, '2025-07', 1, '2025-06-01T00:00:00Z', TRUE, 0, FALSE, ? FROM contracts`, packHours(billing.NewHours(month))))
		fetched := func() int {
			return Must(scalar[int](tx, `SELECT SUM(seq_tup_read + idx_tup_fetch) FROM pg_stat_xact_user_tables WHERE schemaname = current_schema()`))(t)
		}
		for name, count := range map[string]func() int{
			"filings": func() int { return len(Must(tx.Filings(month, ids, month.Last()))(t)) },
			"points":  func() int { return len(Must(tx.SuppliedPoints(ids))(t)) },
		} {
			before := fetched()
			Equal(t, name, count(), strconv.Itoa(batch))
			if rows := fetched() - before; rows > 4*batch {
				t.Errorf("the %s of %d contracts took %d rows", name, batch, rows)
			}
		}
		return nil
	}))
}
