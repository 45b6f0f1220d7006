//go:build unix

// Command bench generates a month for many hourly consumers, runs the real commands on it as whole
// processes, and measures plain SQL beside them. It prints Markdown tables.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/pgtemp"
)

type options struct {
	binary    string
	contracts int
	months    int
	databases string
	render    bool
	baseline  bool
	forms     bool
	keep      string
}

func main() {
	var o options
	flag.StringVar(&o.binary, "binary", "bin/rakhunok", "the binary to measure")
	flag.IntVar(&o.contracts, "contracts", 10_000, "contracts, with one hourly point each")
	flag.IntVar(&o.months, "months", 1, "months to bill; all but the last are history")
	flag.StringVar(&o.databases, "databases", "sqlite,postgres", "which databases to measure")
	flag.BoolVar(&o.render, "render", true, "render the month's final documents")
	flag.BoolVar(&o.baseline, "baseline", true, "measure plain SQL")
	flag.BoolVar(&o.forms, "forms", true, "also import the file sorted by hour, and in Windows-1251 with semicolons")
	flag.StringVar(&o.keep, "keep", "", "work in this folder and leave it, for profiling")
	flag.Parse()
	if err := run(o); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(o options) (err error) {
	work := o.keep
	if work == "" {
		if work, err = os.MkdirTemp("", "rakhunok-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(work)
	}
	if o.binary, err = filepath.Abs(o.binary); err != nil {
		return err
	}
	url := ""
	if o.baseline || strings.Contains(o.databases, "postgres") {
		cluster, err := pgtemp.Start("")
		if err != nil {
			return errors.Join(err, errors.New("install PostgreSQL, or add -databases sqlite -baseline=false"))
		}
		defer cluster.Stop() //nolint:errcheck // the figures are printed by then
		url = cluster.URL
	}
	in := inputs{dir: work, contracts: o.contracts, first: lastMonth - billing.Month(o.months) + 1}
	meters, err := in.meters(lastMonth, byPoint)
	if err != nil {
		return err
	}
	fmt.Printf("%d contracts, %d months, %d cores, %s; the meter file has %d rows and %s\n",
		o.contracts, o.months, runtime.NumCPU(), runtime.Version(), o.contracts*lastMonth.Hours(), megabytes(sizeOf(meters)))
	var plain baseline
	if o.baseline {
		if plain, err = measureBaseline(url, meters); err != nil {
			return err
		}
	}
	for database := range strings.SplitSeq(o.databases, ",") {
		p := product{options: o, inputs: in, dir: filepath.Join(work, database), plain: plain}
		if database == "postgres" {
			p.url = url
		}
		if err := p.measure(database, meters); err != nil {
			return err
		}
	}
	return nil
}

func sizeOf(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f MB", float64(bytes)/1e6) }
