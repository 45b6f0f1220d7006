package sql

import (
	"cmp"
	stdsql "database/sql"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/jmoiron/sqlx"
	"github.com/lib/pq"
)

// mostInList keeps a statement far below both databases' limits on parameters.
const mostInList = 2000

// row is the values of a statement's parameters, or the destinations of a result's columns.
type row = []any

// prepare expands lists for IN (?) and converts billing values.
func (tx *conn) prepare(query string, args row) (string, row, error) {
	values, err := columnValues(args)
	switch {
	case err != nil:
	case tx.postgres: // one array is parsed and planned much faster than a parameter for each key
		query = strings.ReplaceAll(query, " IN (?)", " = ANY(?)")
		for i, value := range values {
			if _, isBytes := value.([]byte); !isBytes && reflect.ValueOf(value).Kind() == reflect.Slice {
				values[i] = pq.Array(value)
			}
		}
	default:
		query, values, err = sqlx.In(query, values...)
	}
	return tx.rebind(query), values, err
}

const longList, mostKept = 200, 128

// reused returns the transaction's own statement for a query that has a long list or comes a second time, or nil.
// Batches and letters repeat the same few, and SQLite takes as long to parse one as to run it.
func (tx *conn) reused(query string, values row) *stdsql.Stmt {
	statement, cameBefore := tx.statements[query]
	switch {
	case tx.postgres || statement != nil || len(tx.statements) >= mostKept:
	case cameBefore || len(values) >= longList:
		tx.statements[query], _ = tx.tx.PrepareContext(tx.ctx, query) // without it, running the query tells the fault
	default:
		tx.statements[query] = nil
	}
	return tx.statements[query]
}

func (tx *conn) rebind(query string) string { return tx.tx.Rebind(query) }

func (tx *conn) exec(query string, args ...any) error {
	_, err := tx.change(query, args...)
	return err
}

// change runs a statement and returns how many rows it touched.
func (tx *conn) change(query string, args ...any) (int64, error) {
	bound, values, err := tx.prepare(query, args)
	if err != nil {
		return 0, failed(query, err)
	}
	var result stdsql.Result
	if statement := tx.reused(bound, values); statement != nil {
		result, err = statement.ExecContext(tx.ctx, values...)
	} else {
		result, err = tx.tx.ExecContext(tx.ctx, bound, values...)
	}
	if err != nil {
		return 0, failed(query, err)
	}
	return result.RowsAffected()
}

// each gives visit a query's rows one at a time. into names the fields that take the columns.
func each[T any](tx *conn, into func(*T) row, visit func(T), query string, args ...any) error {
	var item, zero T
	fields := into(&item)
	return tx.scan(query, args, columnTargets(fields), hasBytes(fields), func() {
		visit(item)
		item = zero
	})
}

// scan puts each of a query's rows into targets, and then calls scanned.
func (tx *conn) scan(query string, args, targets row, isBulky bool, scanned func()) error {
	bound, values, err := tx.prepare(query, args)
	if err != nil {
		return failed(query, err)
	}
	statement := tx.reused(bound, values)
	if tx.postgres && isBulky { // only a prepared statement's bytes come as they are, and not in hexadecimal
		if statement, err = tx.tx.PrepareContext(tx.ctx, bound); err != nil {
			return failed(query, err)
		}
		defer statement.Close()
	}
	var rows *stdsql.Rows
	if statement != nil {
		rows, err = statement.QueryContext(tx.ctx, values...)
	} else {
		rows, err = tx.tx.QueryContext(tx.ctx, bound, values...)
	}
	if err != nil {
		return failed(query, err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return failed(query, err)
		}
		scanned()
	}
	return failed(query, rows.Err())
}

// list returns a query's rows.
func list[T any](tx *conn, into func(*T) row, query string, args ...any) ([]T, error) {
	return collect(tx, into, query, args)
}

// listFor runs a query whose first parameter is a list of keys, however many there are.
func listFor[T, Key any](tx *conn, into func(*T) row, query string, keys []Key, args ...any) ([]T, error) {
	var runs []row
	for chunk := range slices.Chunk(keys, mostInList) {
		runs = append(runs, append(row{chunk}, args...))
	}
	return collect(tx, into, query, runs...)
}

// execFor is listFor for a statement. The keys come after the other parameters.
func execFor[Key any](tx *conn, query string, keys []Key, args ...any) error {
	for chunk := range slices.Chunk(keys, mostInList) {
		if err := tx.exec(query, append(slices.Clone(args), chunk)...); err != nil {
			return err
		}
	}
	return nil
}

func itself[T any](value *T) row { return row{value} }

// scalar returns the first column of a query's first row, or the zero value when it has no rows.
func scalar[T any](tx *conn, query string, args ...any) (T, error) {
	var value T
	values, err := list(tx, itself[T], query, args...)
	if len(values) > 0 {
		value = values[0]
	}
	return value, err
}

func (tx *conn) nextID(table string) (int, error) {
	return scalar[int](tx, `SELECT `+nextIDOf(table))
}

// nextIDOf is safe because writers take turns.
func nextIDOf(table string) string { return `(SELECT COALESCE(MAX(id), 0) + 1 FROM ` + table + `)` }

// insert adds rows to a table, by COPY on PostgreSQL.
func (tx *conn) insert(table, columns string, rows []row) error {
	if len(rows) == 0 {
		return nil
	}
	if tx.postgres {
		// A last call without values ends the COPY, and only it is sure to report a bad row.
		return tx.execEach(fmt.Sprintf("COPY %s (%s) FROM STDIN", table, columns), append(rows, nil))
	}
	return tx.execEach(fmt.Sprintf("INSERT INTO %s (%s) VALUES %s", table, columns, placeholders(len(rows[0]))), rows)
}

// appendTo adds rows under a table's next IDs.
func (tx *conn) appendTo(table, columns string, rows []row) error {
	if len(rows) <= 1 {
		return tx.execEach(fmt.Sprintf("INSERT INTO %s (%s, id) VALUES (%s%s)", table, columns, strings.Repeat("?, ", strings.Count(columns, ",")+1), nextIDOf(table)), rows)
	}
	first, err := tx.nextID(table)
	if err != nil {
		return err
	}
	for i := range rows {
		rows[i] = append(rows[i], first+i)
	}
	return tx.insert(table, columns+", id", rows)
}

// upsert adds rows, or changes the stored ones with the same key. No two rows may share a key.
func (tx *conn) upsert(table, key, others string, rows []row) error {
	var updates []string
	for column := range strings.SplitSeq(others, ", ") {
		updates = append(updates, column+" = excluded."+column)
	}
	return tx.insertTogether(table, key+", "+others, rows, fmt.Sprintf("ON CONFLICT (%s) DO UPDATE SET %s", key, strings.Join(updates, ", ")))
}

// insertBulky is insert for rows of hours or files. COPY would spend longer on escaping their bytes than on storing them.
func (tx *conn) insertBulky(table, columns string, rows []row) error {
	if tx.postgres {
		return tx.insertTogether(table, columns, rows, "")
	}
	return tx.insert(table, columns, rows)
}

func (tx *conn) insertTogether(table, columns string, rows []row, onConflict string) error {
	const rowsAtOnce = 50
	whole := len(rows) - len(rows)%rowsAtOnce
	for _, part := range [][]row{rows[:whole], rows[whole:]} {
		if len(part) == 0 {
			continue
		}
		var runs []row
		for chunk := range slices.Chunk(part, rowsAtOnce) {
			runs = append(runs, slices.Concat(chunk...))
		}
		values := strings.Join(slices.Repeat([]string{placeholders(len(part[0]))}, min(len(part), rowsAtOnce)), ", ")
		if err := tx.execEach(fmt.Sprintf("INSERT INTO %s (%s) VALUES %s %s", table, columns, values, onConflict), runs); err != nil {
			return err
		}
	}
	return nil
}

func placeholders(count int) string { return "(?" + strings.Repeat(", ?", count-1) + ")" }

// execEach runs one prepared statement for each row.
func (tx *conn) execEach(query string, rows []row) error {
	if len(rows) == 0 {
		return nil
	}
	if len(rows) == 1 && !strings.HasPrefix(query, "COPY") {
		return tx.exec(query, rows[0]...)
	}
	statement, err := tx.tx.PrepareContext(tx.ctx, tx.rebind(query))
	if err != nil {
		return failed(query, err)
	}
	defer statement.Close()
	for _, own := range rows {
		values, err := columnValues(own)
		if err = cmp.Or(err, tx.ctx.Err()); err == nil {
			_, err = statement.Exec(values...) //nolint:noctx // the transaction has the context; one for each row costs a goroutine
		}
		if err != nil {
			return failed(query, err)
		}
	}
	return nil
}

func failed(query string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("database: %.60s…: %w", strings.Join(strings.Fields(query), " "), err)
}

// conditions builds a WHERE clause from the parts of a filter that are set.
type conditions struct {
	parts []string
	args  row
}

func (c *conditions) add(applies bool, condition string, args ...any) {
	if applies {
		c.parts, c.args = append(c.parts, condition), append(c.args, args...)
	}
}

func (c *conditions) where() string {
	if len(c.parts) == 0 {
		return " "
	}
	return " WHERE " + strings.Join(c.parts, " AND ") + " "
}
