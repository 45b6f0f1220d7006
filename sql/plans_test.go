package sql

import (
	"context"
	stdsql "database/sql"
	"database/sql/driver"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/jmoiron/sqlx"

	"rakhunok/billing"
	. "rakhunok/internal/dev/testenv"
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

// planned is a statement with the steps by which SQLite reads its tables.
type planned struct {
	statement string
	reads     []string
}

// plansOf returns the plan of each statement that do runs.
func plansOf(t *testing.T, do func(*Tx) []error) (plans []planned) {
	options := optionsFor(t, "")
	plain := opened(t, options)
	_, source, err := options.dataSource()
	NoError(t, err)
	recording := &recorder{Conn: Must(plain.db.Driver().Open(source))(t), base: plain.db.Driver()}
	store := &Store{db: sqlx.NewDb(stdsql.OpenDB(recording), "sqlite")}
	defer store.Close()
	NoError(t, store.Write(t.Context(), func(tx *Tx) error { return errors.Join(do(tx)...) }))

	for _, statement := range recording.statements {
		var steps []struct {
			ID, Parent, NotUsed int
			Detail              string
		}
		NoError(t, plain.db.Select(&steps, "EXPLAIN QUERY PLAN "+statement, make(row, strings.Count(statement, "?"))...))
		plan := planned{statement: strings.ReplaceAll(statement, ", ?", "")}
		for _, step := range steps {
			if strings.HasPrefix(step.Detail, "SCAN ") || strings.HasPrefix(step.Detail, "SEARCH ") {
				plan.reads = append(plan.reads, step.Detail)
			}
		}
		plans = append(plans, plan)
	}
	return plans
}

// Sent notices are kept for ever, so the status must find the others by their own small indexes.
func TestUnsentDocumentsAreFoundWithoutReadingTheSentOnes(t *testing.T) {
	plans := plansOf(t, func(tx *Tx) []error { return []error{failure(tx.Unsent(Date("2025-07-01")))} })
	scans := slices.DeleteFunc(plans[0].reads, func(step string) bool { return !strings.HasPrefix(step, "SCAN notices") })
	Equal(t, "scans", scans, "[SCAN notices USING INDEX notices_queued SCAN notices USING INDEX notices_given_up]")
}

func TestDebtorsAreFoundInOnePassOverTheDocuments(t *testing.T) {
	plans := plansOf(t, func(tx *Tx) []error { return []error{failure(tx.Debtors(Month("2025-07").Days()))} })
	Equal(t, "the first read", plans[0].reads[0], "SCAN documents")
}

// Documents and payments are kept for ever, so a month's sums must not read those of other months.
func TestAMonthsSumsReadThatMonthOnly(t *testing.T) {
	month := Month("2025-07")
	plans := plansOf(t, func(tx *Tx) []error {
		return []error{failure(tx.Settlements(month)), failure(tx.Billed(month)), failure(tx.ReceivedForEnergy(month.Days()))}
	})
	narrow := regexp.MustCompile(`^SEARCH .*\b(month=|number=|payment=|day>\? AND day<)\?`)
	Equal(t, "statements", len(plans), "3")
	for _, plan := range plans {
		for _, step := range plan.reads {
			if !narrow.MatchString(step) {
				t.Errorf("%s\nin %s", step, plan.statement)
			}
		}
	}
}

// A statement that runs for each batch and reads beyond the batch's own rows makes a run's time
// grow with the square of its size, which no small test would show.
func TestWhatRunsForEachBatchSearchesByTheBatchsKeys(t *testing.T) {
	month, ids, eics := Month("2025-07"), make([]billing.ContractID, 500), make([]billing.EIC, 500)
	plans := plansOf(t, func(tx *Tx) []error {
		return []error{
			failure(tx.Contracts(ids...)), failure(tx.SuppliedPoints(ids)), failure(tx.Readings(month, eics)), failure(tx.Faults(month, eics)),
			failure(tx.HourlySums(month, eics)), failure(tx.DisconnectionWarnings(ids)), failure(tx.FreshlyDeclared(month, ids, 0)), tx.EndFreshDeclarations(month, ids, 0),
			failure(tx.Filings(month, ids, month.Last())), failure(tx.Approvals(month, ids)), failure(tx.Declared(month, ids)),
			failure(tx.Summaries(DocumentFilter{Contracts: ids, FirstMonth: month, LastMonth: month})),
			failure(tx.Summaries(DocumentFilter{Contracts: ids, FirstMonth: month - 3, LastMonth: month, Kinds: []billing.Kind{billing.Final}})),
			failure(tx.Documents(DocumentFilter{Contracts: ids, FirstMonth: month, Kinds: []billing.Kind{billing.Sanctions}})),
			failure(tx.Movements(ids, month.Last())), failure(tx.AccrualStates(ids, "")), failure(tx.Notices(NoticeFilter{Contracts: ids, Queued: true})),
			failure(tx.Documents(DocumentFilter{Contracts: ids, Account: billing.EnergyAccount})), failure(tx.TaxDocuments(TaxFilter{Contracts: ids})), failure(tx.TaxHandlings(ids)),
			failure(tx.TaxCheckpoints(ids, "", month.Last())), failure(tx.TaxUpgrades(ids)), failure(tx.TaxDocuments(TaxFilter{Contracts: ids, From: month.First()})),
			failure(tx.Documents(DocumentFilter{Contracts: ids, Account: billing.EnergyAccount, IssuedAfter: month.First()})),
			tx.touch(ids, month.Last()), tx.pricingChanged(ofContracts(ids, month)), failure(tx.Doubts(ids...)), failure(tx.SharingPoints(ids)), tx.EndReviews(month, ids), tx.SpendApprovals(month, ids), tx.Release("settle", month, ids),
			failure(tx.ReadingOutlines(month, eics)), failure(tx.WhollyDeclared(month, ids)), failure(tx.Delivered(make([]billing.Number, 500))),
		}
	})
	Equal(t, "statements", len(plans), "45")

	byKey := regexp.MustCompile(`^SEARCH \w+ (EXISTS )?USING .*\b(contract|eic|id|rowid|number|ref|reverses)=\?`)
	for _, plan := range plans {
		for _, step := range plan.reads {
			if !byKey.MatchString(step) {
				t.Errorf("%s\nin %s", step, plan.statement)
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
		for name, count := range map[string]func() int{
			"filings": func() int { return len(Must(tx.Filings(month, ids, month.Last()))(t)) },
			"points":  func() int { return len(Must(tx.SuppliedPoints(ids))(t)) },
		} {
			before := rowsFetched(t, tx)
			Equal(t, name, count(), strconv.Itoa(batch))
			if rows := rowsFetched(t, tx) - before; rows > 4*batch {
				t.Errorf("the %s of %d contracts took %d rows", name, batch, rows)
			}
		}
		return nil
	}))
}

// Statistics that have seen no sanctions invoice take their index to be empty, and so free to read for every letter.
func TestDoubtingABatchsSanctionsReadsItsOwnDocumentsOnly(t *testing.T) {
	const contracts, batch = 2000, 100
	ids := make([]billing.ContractID, batch)
	for i := range ids {
		ids[i] = billing.ContractID(strconv.Itoa(10_001 + i))
	}
	store := opened(t, optionsFor(t, Postgres(t)))
	NoError(t, store.Write(t.Context(), func(tx *Tx) error {
		issue := func(year int, kind billing.Kind) {
			NoError(t, tx.exec(`INSERT INTO documents SELECT ?::int || '-' || id, ?, id::int, ?, 'general', id, '2025-07', 1, NULL, '', '', '', '', 0, 0, 0, 0, 0, '', '', '', '', ''
				FROM contracts`, year, year, kind))
		}
		NoError(t, tx.exec(`INSERT INTO contracts SELECT 10000 + n, '{}', '2025-01-01', '', '', '[]', '{}' FROM generate_series(1, ?::int) n`, contracts))
		issue(2024, billing.Planned)
		NoError(t, tx.exec(`ANALYZE documents`))
		issue(2025, billing.Sanctions)
		NoError(t, tx.exec(`INSERT INTO notices SELECT serial, number, 'email', 'document', contract, 0, '', '', number, '', 'queued', '', 0, '', '', '' FROM documents WHERE year = 2025`))

		before := rowsFetched(t, tx)
		NoError(t, tx.moneyChanged(ofContracts(ids, Month("2025-07"))))
		if rows := rowsFetched(t, tx) - before; rows > 10*batch {
			t.Errorf("the sanctions of %d contracts took %d rows", batch, rows)
		}
		Equal(t, "doubted", Must(scalar[int](tx.conn, `SELECT COUNT(*) FROM doubts`))(t), strconv.Itoa(batch))
		return nil
	}))
}

func rowsFetched(t *testing.T, tx *Tx) int {
	return Must(scalar[int](tx.conn, `SELECT SUM(seq_tup_read + idx_tup_fetch) FROM pg_stat_xact_user_tables WHERE schemaname = current_schema()`))(t)
}
