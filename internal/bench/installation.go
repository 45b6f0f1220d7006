//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/sample"
)

// product measures one installation.
type product struct {
	options options
	inputs  inputs
	plain   baseline
	dir     string
	url     string // empty for SQLite
	schema  string
	err     error // the first failure; later steps then do nothing
}

type measurement struct {
	took   time.Duration
	peak   int64
	output []byte
}

var highWater = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// run runs the binary. Its peak memory is watched in /proc, because the figure that the
// kernel reports at exit starts from the size of this process.
func (p *product) run(args ...string) (m measurement) {
	if p.err != nil {
		return m
	}
	command := exec.Command(p.options.binary, append([]string{"--dir", p.dir}, args...)...)
	if command.Env = append(os.Environ(), "RAKHUNOK_DATABASE_URL="); p.url != "" {
		command.Env = append(command.Env, "RAKHUNOK_DATABASE_URL="+p.url+"&search_path="+p.schema)
	}
	var out, errOut bytes.Buffer
	command.Stdout, command.Stderr = &out, &errOut
	started, ended := time.Now(), make(chan error)
	if p.err = command.Start(); p.err != nil {
		return m
	}
	go func() { ended <- command.Wait() }()
	for watch := time.NewTicker(10 * time.Millisecond); ; {
		select {
		case err := <-ended:
			if m.took, m.output = time.Since(started), out.Bytes(); err != nil {
				p.err = fmt.Errorf("%s: %w\n%.2000s%s", strings.Join(args, " "), err, &out, &errOut)
			}
			return m
		case <-watch.C:
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
			if found := highWater.FindSubmatch(status); found != nil {
				kilobytes, _ := strconv.ParseInt(string(found[1]), 10, 64)
				m.peak = kilobytes * 1024
			}
		}
	}
}

func (p *product) file(path string, err error) string {
	p.err = errors.Join(p.err, err)
	return path
}

func (p *product) size() int64 {
	if p.url == "" {
		return sizeOf(filepath.Join(p.dir, "rakhunok.db")) + sizeOf(filepath.Join(p.dir, "rakhunok.db-wal"))
	}
	size, err := schemaSize(p.url, p.schema)
	p.err = errors.Join(p.err, err)
	return size
}

func (p *product) stage(name string, args ...string) measurement {
	m := p.run(args...)
	if p.err == nil {
		fmt.Printf("| %s | %.2f s | %s | %s |\n", name, m.took.Seconds(), megabytes(m.peak), megabytes(p.size()))
	}
	return m
}

func (p *product) setUp(schema string) {
	if p.schema = schema; p.url != "" {
		_, p.err = psql(p.url, nil, "CREATE SCHEMA "+schema)
	}
	p.err = errors.Join(p.err, os.MkdirAll(p.dir, 0o750), os.WriteFile(filepath.Join(p.dir, "config.yaml"), []byte(sample.Config(p.inputs.first)), 0o640))
	p.run("init")
	files, err := p.inputs.reference()
	p.err = errors.Join(p.err, err)
	for _, file := range files {
		p.run("import", file[0], file[1])
	}
}

// plan declares a month and issues its planned invoices.
func (p *product) plan(month billing.Month) {
	p.run("import", "forecasts", p.file(p.inputs.forecasts(month)), "--received-at", (month-1).First().String()+"T10:00")
	p.run("run", "invoice", "--month", month.String(), "--date", month.Day(13).String())
}

// payUp has every contract pay, two weeks late, all that it owes for energy.
func (p *product) payUp(day billing.Date) {
	var balances []billing.Balance
	if output := p.run("balance", "--json", "--date", day.String()).output; p.err == nil {
		p.err = json.Unmarshal(output, &balances)
	}
	p.run("import", "payments", p.file(p.inputs.write("payments.csv", "date,amount,edrpou,purpose\n", len(balances), func(text []byte, n int) []byte {
		if balances[n].Energy.Sign() <= 0 {
			return text
		}
		return fmt.Appendf(text, "%s,%s,%s,за електроенергію\n", day, balances[n].Energy, sample.TaxCode(n))
	})))
}

func (p *product) measure(name, meters string) error {
	p.setUp("product")
	for month := p.inputs.first; month < lastMonth; month++ {
		p.plan(month)
		history := p.file(p.inputs.meters(month, byPoint))
		p.run("import", "meters", history)
		p.run("run", "settle", "penalties", "--date", (month + 1).Day(12).String())
		p.payUp((month + 1).Day(12))
		p.err = errors.Join(p.err, os.Remove(history))
	}
	p.plan(lastMonth)
	day := (lastMonth + 1).Day(12)
	fmt.Printf("\n| %s | Time | Peak memory | Database |\n|---|--:|--:|--:|\n", name)
	imported := p.stage("import meters", "import", "meters", meters)
	settled := p.stage("run settle", "run", "settle", "--date", day.String())
	closed, size := imported.took+settled.took, p.size()
	again := p.stage("run settle, again", "run", "settle", "--date", day.String())
	p.stage("run penalties, with the month's invoices", "run", "penalties", "--date", day.String())
	p.stage("run penalties, an ordinary day", "run", "penalties", "--date", (day + 10).String())
	if p.options.render {
		out := filepath.Join(p.dir, "export")
		p.stage("documents export", "documents", "export", "--to", out, "--month", lastMonth.String())
		p.err = errors.Join(p.err, describeExport(out), os.RemoveAll(out))
	}
	p.measureForms()
	fmt.Printf("\nThe close took %.2f s; a rerun takes %.2f of that.\n", closed.Seconds(), again.took.Seconds()/closed.Seconds())
	if p.plain.took > 0 {
		fmt.Printf("That is %.1f times as fast as plain SQL, in %.3f of its space.\n", p.plain.took.Seconds()/closed.Seconds(), float64(size)/float64(p.plain.size))
	}
	return p.err
}

// measureForms imports the same figures in other forms, each into an installation of its own.
func (p *product) measureForms() {
	for i, f := range []form{byHour, windows1251} {
		if !p.options.forms || p.err != nil {
			return
		}
		other := *p
		other.dir += "-" + string(f)
		other.setUp(fmt.Sprint("form", i))
		path := other.file(p.inputs.meters(lastMonth, f))
		other.stage(fmt.Sprintf("import meters, %s, into an empty database", f), "import", "meters", path)
		p.err = errors.Join(other.err, os.Remove(path), os.RemoveAll(other.dir))
	}
}

func describeExport(folder string) error {
	entries, err := os.ReadDir(folder)
	counts, largest := map[string]int{}, map[string]int64{}
	for _, entry := range entries {
		extension := filepath.Ext(entry.Name())
		counts[extension]++
		largest[extension] = max(largest[extension], sizeOf(filepath.Join(folder, entry.Name())))
	}
	fmt.Printf("| … %d PDFs of at most %d KB, and %d annexes of at most %d KB | | | |\n", counts[".pdf"], largest[".pdf"]/1000, counts[".xlsx"], largest[".xlsx"]/1000)
	return err
}
