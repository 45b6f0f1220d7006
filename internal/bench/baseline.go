//go:build unix

package main

import (
	"bytes"
	"fmt"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"rakhunok/internal/sample"
)

// baseline is what a competent team would otherwise write: COPY into a keyed table, and one join.
type baseline struct {
	took time.Duration
	size int64
}

func psql(url string, input []byte, commands ...string) (string, error) {
	args := []string{"--no-psqlrc", "--quiet", "--tuples-only", "--no-align", "--set=ON_ERROR_STOP=1", "--dbname=" + url}
	for _, command := range commands {
		args = append(args, "--command="+command)
	}
	command := exec.Command("psql", args...)
	command.Stdin = bytes.NewReader(input)
	output, err := command.CombinedOutput()
	if err != nil {
		return "", fmt.Errorf("psql: %w\n%s", err, output)
	}
	return strings.TrimSpace(string(output)), nil
}

func schemaSize(url, schema string) (int64, error) {
	text, err := psql(url, nil, "SELECT SUM(pg_total_relation_size(oid)) FROM pg_class WHERE relkind = 'r' AND relnamespace = '"+schema+"'::regnamespace")
	if err != nil {
		return 0, err
	}
	return strconv.ParseInt(text, 10, 64)
}

func measureBaseline(url, meters string) (b baseline, err error) {
	_, err = psql(url, sample.PricesCSV(lastMonth.Days()), "CREATE SCHEMA baseline",
		"CREATE TABLE baseline.prices (date date, hour smallint, price numeric, volume numeric, PRIMARY KEY (date, hour))",
		"CREATE TABLE baseline.readings (eic text, date date, hour smallint, kwh numeric, PRIMARY KEY (eic, date, hour))",
		`\copy baseline.prices FROM pstdin CSV HEADER`, "ANALYZE baseline.prices")
	if err != nil {
		return b, err
	}
	started := time.Now()
	if _, err = psql(url, nil, `\copy baseline.readings FROM '`+meters+`' CSV HEADER`); err != nil {
		return b, err
	}
	copied := time.Since(started)
	_, err = psql(url, nil, "SELECT eic, SUM(kwh), SUM(kwh * price) / 1000 FROM baseline.readings JOIN baseline.prices USING (date, hour) GROUP BY eic")
	if b.took = time.Since(started); err != nil {
		return b, err
	}
	if b.size, err = schemaSize(url, "baseline"); err != nil {
		return b, err
	}
	fmt.Printf("\nPlain SQL: %.2f s (COPY %.2f s, join %.2f s), %s\n", b.took.Seconds(), copied.Seconds(), (b.took - copied).Seconds(), megabytes(b.size))
	_, err = psql(url, nil, "DROP SCHEMA baseline CASCADE", "CHECKPOINT") // so that its vacuum does not slow what follows
	return b, err
}
