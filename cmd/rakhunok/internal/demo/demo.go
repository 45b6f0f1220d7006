// Package demo takes a sample supplier through three months, on a clock of its own.
// Its files go through the real inbox, and its documents come from the real jobs.
package demo

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/sample"
	"rakhunok/jobs"
)

const (
	months = 3
	about  = "Everything in this folder is a sample: the companies, their codes and accounts, the loads,\n" +
		"the market prices and the rates were made up by `rakhunok demo`. Remove the folder when you are done.\n"
	offline = "\n# The sample prices and rates are made up, so the daemon must not mix real ones in.\nschedule: {prices: off, rates: off}\n"
)

// Result is what the demo did.
type Result struct {
	First, Last billing.Month
	Correction  billing.Summary
	// TaxFolder has the last month's TaxDocuments.
	TaxFolder    string
	TaxDocuments int
}

type story struct {
	Result
	dir     string
	today   billing.Date
	now     time.Time // the story's own clock
	service *jobs.Service
	unpaid  []instalment
	serial  int
}

// instalment is a payment that a consumer means to make.
type instalment struct {
	day    billing.Date
	doc    billing.Summary
	amount billing.Money
}

// Run builds the installation in dir, which must be new or empty. It ends on now's day, with the last three months settled.
func Run(ctx context.Context, dir string, now time.Time, progress jobs.Progress) (Result, error) {
	const settledBy = 13 // the day of the month by which the month before is settled
	s := &story{dir: dir, today: billing.DateOf(now)}
	s.Last = (s.today - settledBy + 1).Month() - 1
	s.First = s.Last - months + 1
	start := (s.First - 1).First()
	s.now = start.At(9, 0)

	settings := sample.Config(s.First) + sample.DocumentSettings(start.Year(), s.today.Year()) + sample.VATSettings("cash") + offline
	err := os.MkdirAll(dir, 0o750)
	for name, text := range map[string]string{"README.txt": about, "config.yaml": "# A sample supplier.\n" + settings} {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o640))
	}
	if err == nil {
		_, _, err = jobs.Init(dir)
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, "offers", "tender.yaml"), []byte(schoolOffer), 0o640))
	}
	if err == nil {
		s.service, err = jobs.Open(ctx, jobs.Options{Dir: dir, Now: func() time.Time { return s.now }, Actor: "demo"})
	}
	if err != nil {
		return Result{}, err
	}
	defer s.service.Close()
	for day := start; day <= s.today; day++ {
		s.now = slices.MinFunc([]time.Time{day.At(9, 30), now}, time.Time.Compare)
		if err := s.live(ctx, day); err != nil {
			return Result{}, fmt.Errorf("the demo's %s: %w", day, err)
		}
		progress("demo", int(day-start)+1, int(s.today-start)+1)
	}
	return s.Result, s.exportTaxes(ctx)
}

// exportTaxes drafts the tax invoices, and writes each settled month's into a folder of its own.
func (s *story) exportTaxes(ctx context.Context) error {
	_, err := s.service.Run(ctx, []jobs.Job{jobs.VAT}, jobs.RunOptions{})
	for month := s.First - 1; month <= s.Last && err == nil; month++ {
		var exported jobs.TaxExport
		s.TaxFolder = filepath.Join(s.dir, "vat", month.String())
		exported, err = s.service.ExportTax(ctx, jobs.TaxSelection{Month: month}, s.TaxFolder)
		s.TaxDocuments = exported.Documents
	}
	return err
}

// live goes through one day: files arrive, the jobs run, and consumers decide when to pay.
func (s *story) live(ctx context.Context, day billing.Date) error {
	if err := errors.Join(s.receiveFiles(day), s.receivePayments(ctx, day), s.payOut(ctx, day), s.decide(ctx, day), s.supplySchool(ctx, day)); err != nil {
		return err
	}
	reports, err := s.service.Run(ctx, []jobs.Job{jobs.Inbox, jobs.Invoice, jobs.Settle, jobs.Penalties, jobs.Notify}, jobs.RunOptions{})
	for _, report := range reports {
		for _, trouble := range report.Troubles {
			err = errors.Join(err, errors.New(trouble))
		}
		for _, doc := range report.Issued {
			s.plan(doc)
		}
		for _, hold := range report.Holds {
			if hold.Cause != billing.NeedsApproval {
				return fmt.Errorf("contract %s is held: %s", hold.Contract, hold.Reason)
			}
			_, refused := s.service.Approve(ctx, jobs.Approval{Contract: hold.Contract, Month: hold.Month, Reason: "the operator's revised meter data"})
			err = errors.Join(err, refused)
		}
	}
	return err
}

func (s *story) receiveFiles(day billing.Date) error {
	var faults []error
	drop := func(kind, name string, content []byte) { faults = append(faults, s.drop(kind, name, content)) }
	month := day.Month()
	if day == (s.First - 1).First() {
		drop("contracts", "contracts.csv", contractsFile(s.First.First()))
		drop("points", "points.csv", pointsFile())
		drop("rates", "rates.csv", ratesFile(s.First, s.today))
		drop("prices", "prices.csv", sample.PricesCSV(billing.Period{From: day, To: s.today + 1}))
	}
	if day.Day() == 3 {
		drop("forecasts", (month+1).String()+".csv", forecastsFile(month+1))
	}
	if day.Day() == 4 && month > s.First {
		drop("imbalance", (month-1).String()+".csv", sample.ImbalanceCSV((month - 1).Days()))
		for name, content := range meterFiles(month - 1) {
			drop("meters", (month-1).String()+"-"+name, content)
		}
	}
	if day == s.Last.Day(18) {
		drop("meters", (s.Last-1).String()+"-revised.csv", revisionFile(s.Last-1))
	}
	return errors.Join(faults...)
}

func (s *story) drop(kind, name string, content []byte) error {
	path, arrived := filepath.Join(s.dir, "inbox", kind, "sample-"+name), s.now.Add(-time.Minute)
	return errors.Join(os.WriteFile(path, content, 0o640), os.Chtimes(path, arrived, arrived))
}

// plan has everyone pay on the due date, but for one consumer who pays in two late parts, and never its sanctions.
func (s *story) plan(doc billing.Summary) {
	if doc.Kind == billing.Correction && doc.Contract == Corrected {
		s.Correction = doc
	}
	switch most := billing.Kopecks(doc.Charge.Kopecks() * 6 / 10); {
	case doc.Charge.Sign() <= 0 || doc.Account != billing.EnergyAccount:
	case doc.Contract == Late:
		s.unpaid = append(s.unpaid, instalment{doc.Due + 9, doc, most}, instalment{doc.Due + 40, doc, doc.Charge.Sub(most)})
	default:
		s.unpaid = append(s.unpaid, instalment{doc.Due, doc, doc.Charge})
	}
}

// receivePayments brings yesterday's statement. Nobody pays more than they owe.
func (s *story) receivePayments(ctx context.Context, day billing.Date) error {
	var rows []byte
	for _, p := range s.unpaid {
		if p.day != day-1 {
			continue
		}
		balances, err := s.service.Balances(ctx, p.doc.Contract, p.day)
		if err != nil {
			return err
		}
		contracts, err := s.service.Contracts(ctx, p.doc.Contract)
		if err != nil {
			return err
		}
		payer := contracts[0].Consumer.Code
		if amount := slices.MinFunc([]billing.Money{p.amount, balances[0].Energy}, billing.Money.Cmp); amount.Sign() > 0 {
			s.serial++
			rows = fmt.Appendf(rows, "%s,%s,%s,За електроенергію зг. рах. №%d,%d\n", p.day, amount, payer, p.doc.Number.Serial, s.serial)
		}
	}
	if day == (s.Last + 1).Day(9) {
		rows = fmt.Appendf(rows, "%s,1500.00,%s,Оплата за світло,1\n", day-1, sample.TaxCode(900_999))
	}
	if rows == nil {
		return nil
	}
	return s.drop("payments", (day-1).String()+".csv", append([]byte("date,amount,edrpou,purpose,reference\n"), rows...))
}

// payOut pays the active consumer's surplus on the day that it is due.
func (s *story) payOut(ctx context.Context, day billing.Date) error {
	if day.Month() <= s.First {
		return nil
	}
	balances, err := s.service.Balances(ctx, Active, day)
	if err != nil || balances[0].SupplierDue != day {
		return err
	}
	_, err = s.service.Enter(ctx, billing.Entry{Kind: billing.Payout, Contract: Active, Amount: balances[0].SupplierOwes, Reason: "платіжна інструкція"}, jobs.Dating{})
	return err
}

// decide does what only a person may, so that the last invoices have a compensation and a warning to tell of.
func (s *story) decide(ctx context.Context, day billing.Date) error {
	if day != (s.Last + 1).Day(5) {
		return nil
	}
	compensation := billing.Entry{Kind: billing.Compensation, Contract: Late, Account: billing.GeneralAccount, Amount: billing.Kopecks(200_00), Reason: "відповідь на звернення надано із запізненням"}
	_, enterErr := s.service.Enter(ctx, compensation, jobs.Dating{})
	_, warnErr := s.service.WarnOfDisconnection(ctx, jobs.Warning{Contract: Late, Reason: "тривале прострочення"})
	_, _, receiptErr := s.service.ReceiveWarning(ctx, jobs.Taking{Contract: Late, Reason: "вручено під підпис"}, collection.ByHand)
	_, claimErr := s.service.RecordClaim(ctx, jobs.Taking{Contract: Late, Reason: "надіслано цінним листом"}, 0, collection.Choice{})
	return errors.Join(enterErr, warnErr, receiptErr, claimErr)
}
