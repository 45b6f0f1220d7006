package sql

import (
	"bytes"
	stdsql "database/sql"
	"runtime"
	"slices"

	"rakhunok/billing"
)

// packedValue is a column of JSON or of hours, as its row holds it.
type packedValue struct {
	item, column int
	source       any
}

// collect returns the rows of a query that is run with each of runs. Reading takes one core,
// so the packed columns, which cost the most, are put aside and then unpacked on all.
func collect[T any](tx *conn, into func(*T) row, query string, runs ...row) ([]T, error) {
	var item, zero T
	var all []T
	var packed []packedValue
	fields := into(&item)
	targets := columnTargets(fields)
	for column, field := range fields {
		switch field.(type) {
		case asJSON, *billing.Hours:
			targets[column] = scanFunc(func(source any) error {
				if raw, isBytes := source.([]byte); isBytes {
					source = bytes.Clone(raw) // the driver may use it again
				}
				if source != nil && source != "" {
					packed = append(packed, packedValue{len(all), column, source})
				}
				return nil
			})
		}
	}
	for _, args := range runs {
		err := tx.scan(query, args, targets, hasBytes(fields), func() {
			if len(all) == cap(all) { // append grows a long list by only a quarter, and rows are large
				all = slices.Grow(all, len(all))
			}
			all, item = append(all, item), zero
		})
		if err != nil {
			return nil, err
		}
	}
	return all, failed(query, unpack(all, into, packed))
}

// unpack gives each core a run of whole items.
func unpack[T any](all []T, into func(*T) row, packed []packedValue) error {
	const leastForACore = 32
	cores := min(runtime.GOMAXPROCS(0), (len(packed)+leastForACore-1)/leastForACore)
	return onAllCores(cores, func(core int) error {
		var item T
		targets := columnTargets(into(&item))
		for _, value := range packed {
			if value.item*cores/len(all) != core {
				continue
			}
			item = all[value.item]
			if err := targets[value.column].(stdsql.Scanner).Scan(value.source); err != nil { //nolint:forcetypeassert // as columnTargets makes it
				return err
			}
			all[value.item] = item
		}
		return nil
	})
}
