//go:build unix

// Command bench generates months for many hourly consumers, runs the real commands on them as whole
// processes, and measures plain SQL beside them. It prints Markdown tables.
package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"

	"github.com/alecthomas/kong"

	"rakhunok/internal/dev/pgtemp"
)

type database string

const (
	sqlite   database = "sqlite"
	postgres database = "postgres"
)

type options struct {
	Binary    string     `default:"bin/rakhunok" type:"existingfile" help:"The binary to measure."`
	Release   string     `type:"existingfile" help:"An earlier binary to take turns with. Only settling and sending are then measured."`
	Contracts []int      `default:"10000" help:"Contracts, with one hourly point each. Several numbers are compared with the first."`
	History   []int      `default:"0" help:"Months billed before the measured one. Several numbers are compared with the first."`
	Databases []database `default:"sqlite,postgres" enum:"sqlite,postgres" help:"Which databases to measure."`
	Runs      int        `default:"3" help:"Runs to take the median of. Each starts from a copy of the same database."`
	Render    bool       `default:"true" negatable:"" help:"Send and export the month's documents."`
	Renders   int        `default:"1" help:"In how many of the runs to send and export, which take minutes."`
	Baseline  bool       `default:"true" negatable:"" help:"Measure plain SQL."`
	Forms     bool       `default:"true" negatable:"" help:"Also import the file sorted by hour and in Windows-1251, and settle as a dry run."`
	Postgres  server     `placeholder:"URL" help:"Use this server, not a throwaway one. Databases named rakhunok_bench_* are made and dropped there."`
	Keep      string     `placeholder:"DIR" help:"Leave the prepared installations here, and reuse those that are there."`
}

// Validate is called by kong.
func (o options) Validate() error {
	if o.Runs < 1 || len(o.Contracts) == 0 || len(o.History) == 0 || slices.Min(o.Contracts) < 1 || slices.Min(o.History) < 0 {
		return errors.New("--runs and --contracts start at 1, and --history at 0")
	}
	return nil
}

func main() {
	var o options
	kong.Parse(&o, kong.Name("bench"))
	if err := run(o, os.Stdout, os.Stderr); err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// bench is one call's options and working places.
type bench struct {
	options
	work     string
	progress io.Writer
}

func run(o options, out, progress io.Writer) (err error) {
	b := bench{options: o, work: o.Keep, progress: progress}
	if b.work == "" {
		if b.work, err = os.MkdirTemp("", "rakhunok-bench-"); err != nil {
			return err
		}
		defer os.RemoveAll(b.work)
	}
	if b.work, err = filepath.Abs(b.work); err != nil {
		return err
	}
	if b.Postgres == "" && (o.Baseline || slices.Contains(o.Databases, postgres)) {
		cluster, err := pgtemp.Start("")
		if err != nil {
			return errors.Join(err, errors.New("install PostgreSQL, or add --databases sqlite --no-baseline"))
		}
		defer cluster.Stop() //nolint:errcheck // the figures are printed by then
		b.Postgres = server(cluster.URL)
	}
	var portfolios []*portfolio
	for _, contracts := range o.Contracts {
		for _, history := range o.History {
			if o.Release != "" {
				portfolios = append(portfolios, b.newPortfolio(contracts, history, o.Release))
			}
			portfolios = append(portfolios, b.newPortfolio(contracts, history, o.Binary))
		}
	}
	for _, p := range portfolios {
		defer func() { err = errors.Join(err, p.clear()) }()
		if err := p.prepare(); err != nil {
			return err
		}
	}
	// The runs take turns, so that a slow spell of the machine falls on all that is compared.
	for i := range o.Runs {
		for _, p := range portfolios {
			fmt.Fprintf(progress, "run %d of %d: %s\n", i+1, o.Runs, p)
			if err := p.measure(o.Render && i < o.Renders); err != nil {
				return err
			}
		}
	}
	fmt.Fprintf(out, "%d cores, %s. Times are medians of %d runs, with the lowest and the highest.\n", runtime.NumCPU(), runtime.Version(), o.Runs)
	report(out, o.Databases, portfolios)
	return nil
}

func sizeOf(path string) int64 {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return info.Size()
}
