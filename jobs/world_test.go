package jobs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/dev/standin"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

func TestMain(m *testing.M) {
	Seed()
	for _, secret := range []string{"MAIL_PASSWORD", "SMS_TOKEN", "VCHASNO_TOKEN", "MAILBOX_PASSWORD", "SFTP_PASSWORD_ZRAZOK"} {
		if err := os.Setenv("RAKHUNOK_"+secret, standin.Password); err != nil {
			panic(err)
		}
	}
	os.Exit(RunFenced(m))
}

// world is an installation that starts billing in April 2025, on a clock that the test moves.
type world struct {
	*jobs.Service
	t        *testing.T
	dir, url string
	clock    atomic.Int64
	files    int
}

func inEachDatabase(t *testing.T, test func(*world)) {
	t.Parallel()
	EachMigratedDatabase(t, func(t *testing.T, url string) { test(newWorld(t, url, "")) })
}

func newWorld(t *testing.T, url, settings string) *world {
	w := &world{t: t, dir: Folder(t, url), url: url}
	w.at("2025-03-01 10:00")
	_, _, err := jobs.Init(w.dir)
	NoError(t, err)
	w.configure(settings)
	return w
}

func (w *world) now() time.Time { return time.Unix(w.clock.Load(), 0) }

func (w *world) at(moment string) { w.clock.Store(Moment(moment).Unix()) }

func (w *world) options() jobs.Options {
	return jobs.Options{Dir: w.dir, DatabaseURL: w.url, Now: w.now, Actor: "tester"}
}

func (w *world) open() *jobs.Service {
	service := Must(jobs.Open(w.t.Context(), w.options()))(w.t)
	w.t.Cleanup(func() { NoError(w.t, service.Close()) })
	return service
}

// configure adds sections to the sample settings, and opens the installation anew. Sources that they do not name have nothing.
func (w *world) configure(settings string) {
	if !strings.Contains(settings, "sources:") {
		settings = standin.EmptySources() + settings
	}
	w.write("config.yaml", sample.Config(Month("2025-04"))+settings)
	w.Service = w.open()
}

func (w *world) write(name, text string) string {
	path := filepath.Join(w.dir, name)
	NoError(w.t, os.MkdirAll(filepath.Dir(path), 0o750))
	NoError(w.t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func (w *world) editOffer(name, old, replacement string) {
	text := string(Must(os.ReadFile(filepath.Join(w.dir, "offers", name+".yaml")))(w.t))
	Contains(w.t, text, old)
	w.write("offers/"+name+".yaml", strings.ReplaceAll(text, old, replacement))
	w.Service = w.open()
}

func (w *world) try(kind jobs.ImportKind, text string) (jobs.Imported, error) {
	w.files++
	return w.ImportFile(w.t.Context(), kind, w.write(fmt.Sprint("in/", w.files, ".csv"), text), jobs.ImportOptions{})
}

func (w *world) load(kind jobs.ImportKind, text string) jobs.Imported {
	w.t.Helper()
	return Must(w.try(kind, text))(w.t)
}

// fixed adds contracts 1 to count at 4313.77 + 686.23 = 5000 UAH/MWh, so that 1000 kWh cost 6000 UAH with VAT.
// Each has a monthly point, and a company of its own.
func (w *world) fixed(count int) {
	contracts, points := "contract,offer,name,edrpou,start,fixed_price,email\n", "eic,contract,group,dso,voltage_class\n"
	for n := 1; n <= count; n++ {
		contracts += fmt.Sprintf("%d,fixed-price,ТОВ %[1]d,%s,2025-04-01,4313.77,c%[1]d@example.com\n", n, sample.TaxCode(n))
		points += fmt.Sprintf("%s,%d,B,zrazok,2\n", sample.EIC(n), n)
	}
	w.load("contracts", contracts)
	w.load("points", points)
}

// meter gives points 1, 2 and so on their monthly totals.
func (w *world) meter(month string, kwh ...int) jobs.Imported {
	w.t.Helper()
	text := "eic,month,kwh\n"
	for i, total := range kwh {
		text += fmt.Sprintf("%s,%s,%d\n", sample.EIC(i+1), month, total)
	}
	return w.load("meters", text)
}

func (w *world) pay(day, amount string, payer int, purpose, iban string) {
	w.t.Helper()
	w.load("payments", fmt.Sprintf("date,amount,edrpou,purpose,account\n%s,%s,%s,%q,%s\n", day, amount, sample.TaxCode(payer), purpose, iban))
}

// run moves the clock to the morning of a day and runs one job.
func (w *world) run(job jobs.Job, day string) jobs.Report {
	w.t.Helper()
	w.at(day + " 10:00")
	return w.runWith(job, jobs.RunOptions{})
}

func (w *world) runWith(job jobs.Job, options jobs.RunOptions) jobs.Report {
	w.t.Helper()
	return Must(w.Run(w.t.Context(), []jobs.Job{job}, options))(w.t)[0]
}

// issued writes "number kind contract charge" for each document.
func issued(docs []billing.Summary) string {
	parts := make([]string, len(docs))
	for i, doc := range docs {
		parts[i] = fmt.Sprintf("%d %s %s %s", doc.Number.Serial, doc.Kind, doc.Contract, doc.Charge)
	}
	return strings.Join(parts, "; ")
}

func (w *world) documents() []billing.Summary {
	return Must(w.Summaries(w.t.Context(), jobs.Selection{}))(w.t)
}

func (w *world) balance(id billing.ContractID, day string) billing.Balance {
	return Must(w.Balances(w.t.Context(), id, Date(day)))(w.t)[0]
}

func (w *world) status() jobs.Status { return Must(w.Status(w.t.Context()))(w.t) }

func (w *world) approve(id billing.ContractID, month string) {
	w.t.Helper()
	Must(w.Approve(w.t.Context(), jobs.Approval{Contract: id, Month: Month(month), Reason: "checked"}))(w.t)
}

// sendAsIssued lets go every document whose inputs changed before it went out.
func (w *world) sendAsIssued() {
	w.t.Helper()
	Must(w.SendOutdated(w.t.Context(), billing.Number{}, "a correction follows"))(w.t)
}

func (w *world) verify() {
	w.t.Helper()
	Equal(w.t, "faults", Must(w.Verify(w.t.Context(), nil))(w.t).Faults, "[]")
}

func subjects(emails []standin.Email) []string {
	all := make([]string, len(emails))
	for i, email := range emails {
		all[i] = strings.Join(email.To, ",") + ": " + email.Subject
	}
	slices.Sort(all)
	return all
}
