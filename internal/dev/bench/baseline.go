//go:build unix

package main

import (
	"errors"
	"time"

	"rakhunok/internal/sample"
)

// measureBaseline does what a competent team would otherwise write: COPY into a keyed table, and one join.
func measureBaseline(s server, meters string) (m measurement, err error) {
	const name = "baseline"
	if err := s.create(name, ""); err != nil {
		return m, err
	}
	defer func() { err = errors.Join(err, s.drop(name)) }() // so that its vacuum does not slow what follows
	db := s.sibling(name)
	_, err = db.psql(sample.PricesCSV(lastMonth.Days()),
		"CREATE TABLE prices (date date, hour smallint, price numeric, volume numeric, PRIMARY KEY (date, hour))",
		"CREATE TABLE readings (eic text, date date, hour smallint, kwh numeric, PRIMARY KEY (eic, date, hour))",
		`\copy prices FROM pstdin CSV HEADER`, "ANALYZE prices")
	if err != nil {
		return m, err
	}
	started := time.Now()
	_, err = db.psql(nil, `\copy readings FROM '`+meters+`' CSV HEADER`,
		"SELECT eic, SUM(kwh), SUM(kwh * price) / 1000 FROM readings JOIN prices USING (date, hour) GROUP BY eic")
	m.took = time.Since(started)
	if err != nil {
		return m, err
	}
	m.stored, err = db.size()
	return m, err
}
