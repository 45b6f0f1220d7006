package sql

import (
	"context"
	stdsql "database/sql"
	"database/sql/driver"
	"regexp"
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
			failure(tx.Filings(month, ids, month.Last())), failure(tx.Approvals(month, ids)), failure(tx.Declared(month, ids)),
			failure(tx.Summaries(DocumentFilter{Contracts: ids, FirstMonth: month, LastMonth: month})),
			failure(tx.Summaries(DocumentFilter{Contracts: ids, FirstMonth: month - 3, LastMonth: month, Kinds: []billing.Kind{billing.Final}})),
			failure(tx.Documents(DocumentFilter{Contracts: ids, FirstMonth: month, Kinds: []billing.Kind{billing.Sanctions}})),
			failure(tx.Movements(ids, month.Last())), failure(tx.AccrualStates(ids, "")), failure(tx.Notices(NoticeFilter{Contracts: ids, Queued: true})),
			tx.touch(ids, month.Last()), tx.reviewContracts(ids, month), tx.EndReviews(month, ids), tx.SpendApprovals(month, ids), tx.Release("settle", month, ids),
		} {
			NoError(t, err)
		}
		return nil
	}))
	Equal(t, "statements", len(recording.statements), "20")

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
