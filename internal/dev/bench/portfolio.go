//go:build unix

package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// portfolio is a number of contracts with some months of history, ready to close its last month.
type portfolio struct {
	inputs
	bench    *bench
	binary   string
	prepared []*installation // one for each database
	meters   map[form]string

	baseline runs
	results  map[database]map[stage]runs
	files    map[string]exported // by extension
}

func (b *bench) newPortfolio(contracts, history int, binary string) *portfolio {
	p := &portfolio{
		inputs: inputs{dir: filepath.Join(b.work, fmt.Sprint("inputs_", contracts)), contracts: contracts, first: lastMonth - billing.Month(history)},
		bench:  b, binary: binary, meters: map[form]string{}, results: map[database]map[stage]runs{},
	}
	name := fmt.Sprintf("%d_%d", contracts, history)
	if binary == b.Release {
		name += "_release"
	}
	for _, db := range b.Databases {
		p.prepared = append(p.prepared, &installation{bench: b, binary: binary, database: db, name: name})
		p.results[db] = map[stage]runs{}
	}
	return p
}

func (p *portfolio) String() string {
	name := fmt.Sprintf("%d contracts", p.contracts)
	if p.first != lastMonth {
		name += fmt.Sprintf(", history %d", lastMonth-p.first)
	}
	if p.binary == p.bench.Release {
		name += ", the release"
	}
	return name
}

// prepare writes the last month's meter files, and bills all that comes before their import.
func (p *portfolio) prepare() (err error) {
	if err := os.MkdirAll(p.dir, 0o750); err != nil {
		return err
	}
	forms := []form{byPoint}
	if p.bench.Forms {
		forms = append(forms, byHour, windows1251)
	}
	for _, f := range forms {
		if p.meters[f], err = p.writeMeters(f); err != nil {
			return err
		}
	}
	for _, in := range p.prepared {
		ready := filepath.Join(in.dir(), "prepared")
		if _, missing := os.Stat(ready); missing == nil && p.isOnServer(in) {
			continue
		}
		p.setUp(in)
		for month := p.first; month <= lastMonth && in.err == nil; month++ {
			fmt.Fprintf(p.bench.progress, "preparing %s on %s: %s\n", p, in.database, month)
			p.plan(in, month)
			if month < lastMonth {
				p.settle(in, month)
			}
		}
		in.execute(`UPDATE notices SET state = 'sent'`) // sending them would take hours
		if in.database == postgres {                    // as autovacuum would have in the weeks since the planned invoices
			in.do(func() error {
				_, err := in.url().psql(nil, "VACUUM ANALYZE")
				return err
			})
		}
		in.do(func() error { return os.WriteFile(ready, nil, 0o640) })
		if in.err != nil {
			return in.err
		}
	}
	return nil
}

// isOnServer is false for a kept folder whose database went with a throwaway server.
func (p *portfolio) isOnServer(in *installation) bool {
	if in.database == sqlite {
		return true
	}
	_, err := in.url().size()
	return err == nil
}

func (p *portfolio) clear() (err error) {
	for _, in := range p.prepared {
		if p.bench.Keep == "" {
			err = errors.Join(err, in.remove())
		}
	}
	return err
}

func (p *portfolio) setUp(in *installation) {
	in.create(nil)
	in.do(func() error {
		return os.WriteFile(filepath.Join(in.dir(), "config.yaml"), []byte(sample.Config(p.first)), 0o640)
	})
	in.run("init")
	for _, file := range p.reference() {
		p.load(in, file)
	}
}

// load writes a file, imports it and removes it.
func (p *portfolio) load(in *installation, file inputFile, flags ...string) {
	path := filepath.Join(p.dir, file.kind+".csv")
	in.do(func() error { return file.write(path) })
	in.run(append([]string{"import", file.kind, path}, flags...)...)
	in.do(func() error { return os.Remove(path) })
}

// plan declares a month and issues its planned invoices.
func (p *portfolio) plan(in *installation, month billing.Month) {
	p.load(in, p.forecasts(month), "--received-at", (month-1).First().String()+"T10:00")
	in.run("run", "invoice", "--month", month.String(), "--date", month.Day(13).String())
}

// settle closes a month of history. Every contract then pays, weeks late, all that it owes for energy.
func (p *portfolio) settle(in *installation, month billing.Month) {
	day := (month + 1).Day(12)
	p.load(in, p.meterFile(month, byPoint))
	in.run("run", "settle", "penalties", "--date", day.String())
	var balances []billing.Balance
	_, output := in.run("balance", "--json", "--date", day.String())
	in.do(func() error { return json.Unmarshal(output, &balances) })
	p.load(in, payments(balances, day))
}

// writeMeters writes the last month's meter file unless a portfolio of the same size has.
func (p *portfolio) writeMeters(f form) (string, error) {
	path := filepath.Join(p.dir, fmt.Sprintf("meters-%s-%s.csv", lastMonth, f))
	if sizeOf(path) > 0 {
		return path, nil
	}
	if err := p.meterFile(lastMonth, f).write(path + ".unfinished"); err != nil {
		return "", err
	}
	return path, os.Rename(path+".unfinished", path)
}
