//go:build unix

package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

// stage is a row of the report.
type stage string

const (
	importing      stage = "`import meters`"
	importByHour   stage = "… sorted by hour"
	import1251     stage = "… in Windows-1251 with semicolons"
	settling       stage = "`run settle`"
	settlingDry    stage = "… as a dry run"
	settlingAgain  stage = "… again, with nothing to do"
	closing        stage = "**Import and settle**"
	sanctionsDay   stage = "`run penalties`, issuing the month's invoices"
	ordinaryDay    stage = "`run penalties`, an ordinary day"
	drafting       stage = "`run vat`: a payment, its repricing and a delivery for each contract"
	draftingAgain  stage = "… the next day, with no new facts"
	balancing      stage = "`balance`"
	notifying      stage = "`run notify`: render and write each final invoice's email and SMS"
	mailing        stage = "… with the emails sent to a mail server on loopback"
	askingStatus   stage = "`status`, with every month since unsettled"
	slowestPage    stage = "The desk's slowest page, then"
	boardPage      stage = "… the month's board"
	searchPage     stage = "… a search"
	exportingFiles stage = "`documents export`: render, store and write the month's files"
)

var stages = []stage{
	importing, importByHour, import1251, settling, settlingDry, settlingAgain, closing, askingStatus, slowestPage, boardPage, searchPage, balancing,
	ordinaryDay, sanctionsDay, drafting, draftingAgain, notifying, mailing, exportingFiles,
}

// measure adds one run of every stage.
func (p *portfolio) measure(render bool) error {
	if p.bench.Baseline {
		m, err := measureBaseline(p.bench.Postgres, p.meters[byPoint])
		if err != nil {
			return err
		}
		p.baseline = append(p.baseline, m)
	}
	for _, prepared := range p.prepared {
		t := trial{installation: &installation{bench: p.bench, binary: p.binary, database: prepared.database, name: "trial"}, portfolio: p}
		if p.bench.Forms {
			t.create(prepared)
			t.importMeters(importByHour, byHour)
			t.create(prepared)
			t.importMeters(import1251, windows1251)
			t.stage(settlingDry, t.allIssued(), "run", "settle", "--date", settlingDay.String(), "--dry-run")
		}
		if render {
			t.create(prepared)
			t.notify(notifying, "", "emails written")
			t.create(prepared)
			t.mail()
		}
		t.create(prepared)
		t.closeMonth()
		if p.bench.Release == "" {
			t.afterSettling(render)
		}
		if err := errors.Join(t.err, t.remove()); err != nil {
			return err
		}
	}
	return nil
}

func (t trial) afterSettling(render bool) {
	t.look()
	t.accrue()
	if render {
		t.export()
	}
	t.draft()
}

// trial is one run, in a copy of a prepared installation.
type trial struct {
	*installation
	portfolio *portfolio
}

// stage times a command. It must print want, so that a run which skips its work cannot pass for a fast one.
func (t trial) stage(s stage, want string, args ...string) measurement {
	m, output := t.run(args...)
	m.stored = t.size()
	if t.err == nil && !bytes.Contains(output, []byte(want)) {
		t.err = fmt.Errorf("%s did not say %q:\n%.2000s", s, want, output)
	}
	t.record(s, m)
	return m
}

func (t trial) record(s stage, m measurement) {
	results := t.portfolio.results[t.database]
	results[s] = append(results[s], m)
}

var settlingDay = (lastMonth + 1).Day(12)

func (t trial) allIssued() string { return jobs.Count(t.portfolio.contracts, "document") + " issued" }

func (t trial) importMeters(s stage, f form) measurement {
	return t.stage(s, fmt.Sprintf("%d new", t.portfolio.contracts), "import", "meters", t.portfolio.meters[f])
}

func (t trial) closeMonth() {
	imported := t.importMeters(importing, byPoint)
	settled := t.stage(settling, t.allIssued(), "run", "settle", "--date", settlingDay.String())
	t.record(closing, measurement{took: imported.took + settled.took, peak: max(imported.peak, settled.peak), stored: settled.stored})
	t.stage(settlingAgain, "nothing to do", "run", "settle", "--date", settlingDay.String())
}

// look times what people ask for after the close. It goes by the real date, so every month since is unsettled.
func (t trial) look() {
	t.run("run", "penalties", "--date", settlingDay.String())
	t.stage(balancing, contractID(t.portfolio.contracts-1), "balance", "--date", settlingDay.String())
	t.stage(askingStatus, "is not closed", "status")
	t.browse()
}

// notify sends the close's own notices only: the daily scan looks but reminds nobody.
func (t trial) notify(s stage, settings, want string) {
	t.configure("notices: {remind_days_before: 0, overdue_days_after: 0, forecast_days_before: 0, per_hour: 1000000}\n" + settings)
	t.run("import", "meters", t.portfolio.meters[byPoint])
	t.run("run", "settle", "penalties", "--date", settlingDay.String(), "--backdate")
	t.stage(s, fmt.Sprint(t.portfolio.contracts, " ", want), "run", "notify", "--date", settlingDay.String(), "--backdate")
}

func (t trial) mail() {
	t.do(func() error {
		settings, stop, err := startSink()
		if err != nil {
			return err
		}
		t.notify(mailing, settings, "emails sent")
		return errors.Join(t.err, stop())
	})
}

func (t trial) configure(settings string) {
	t.do(func() error {
		return os.WriteFile(filepath.Join(t.dir(), "config.yaml"), []byte(sample.Config(t.portfolio.first)+settings), 0o640)
	})
}

// accrue leaves the final invoices unpaid, so that every contract is overdue and gets a sanctions invoice.
func (t trial) accrue() {
	t.stage(ordinaryDay, "accrued on "+jobs.Count(t.portfolio.contracts, "contract"), "run", "penalties", "--date", (lastMonth + 1).Last().String())
	t.stage(sanctionsDay, t.allIssued(), "run", "penalties", "--date", (lastMonth + 2).Day(12).String())
}

// draft turns tax invoices on, and gives each contract an advance in the measured month.
func (t trial) draft() {
	statuses, payments := []byte("contract,vat_number\n"), []byte("date,amount,edrpou,purpose\n")
	for n := range t.portfolio.contracts {
		statuses = fmt.Appendf(statuses, "%s,%s\n", contractID(n), sample.VATNumber(sample.TaxCode(n)))
		payments = fmt.Appendf(payments, "%s,1000,%s,за договором № %s\n", lastMonth.Day(20), sample.TaxCode(n), contractID(n))
	}
	t.configure(sample.VATSettings("first_event"))
	for name, content := range map[string][]byte{"statuses.csv": statuses, "payments.csv": payments} {
		t.do(func() error { return os.WriteFile(filepath.Join(t.dir(), name), content, 0o640) })
	}
	t.run("import", "contracts", filepath.Join(t.dir(), "statuses.csv"))
	t.run("run", "vat", "--date", lastMonth.Day(19).String()) // the earlier months are not timed
	t.run("import", "payments", filepath.Join(t.dir(), "payments.csv"))
	t.stage(drafting, "tax documents drafted", "run", "vat", "--date", (lastMonth + 2).Day(12).String())
	t.stage(draftingAgain, "nothing to do", "run", "vat", "--date", (lastMonth + 2).Day(13).String())
}

// exported sums up the files of one kind.
type exported struct {
	count   int
	largest int64
}

func (t trial) export() {
	folder := filepath.Join(t.dir(), "export")
	t.stage(exportingFiles, "", "documents", "export", "--to", folder, "--month", lastMonth.String())
	t.do(func() error {
		entries, err := os.ReadDir(folder)
		files := map[string]exported{}
		for _, entry := range entries {
			extension := filepath.Ext(entry.Name())
			files[extension] = exported{files[extension].count + 1, max(files[extension].largest, sizeOf(filepath.Join(folder, entry.Name())))}
		}
		t.portfolio.files = files
		return err
	})
}
