package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/cmd/rakhunok/internal/demo"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/rules/people"
	"rakhunok/jobs"
	"rakhunok/notify/papers"
)

type demoCommand struct{}

func (demoCommand) Help() string {
	return examples("It makes a new folder, rakhunok-demo, or fills the empty one that --dir names. It needs no network, and never touches PostgreSQL.",
		"demo", "--dir /tmp/trial demo")
}

func (demoCommand) Run(a *app) error {
	dir, err := demoFolder(a.options.Dir)
	if err != nil {
		return err
	}
	progress := a.newProgress()
	result, err := demo.Run(a.ctx, dir, a.options.Now(), progress.report)
	progress.clear()
	if err != nil {
		return err
	}
	hadURL := a.options.DatabaseURL != ""
	a.options.Dir, a.options.DatabaseURL = dir, ""
	service, err := a.open()
	if err != nil {
		return err
	}
	docs, docsErr := service.Summaries(a.ctx, jobs.Selection{})
	contracts, contractsErr := service.Contracts(a.ctx, "")
	balances, balancesErr := service.Balances(a.ctx, "", 0)
	exported, exportErr := service.Export(a.ctx, jobs.Selection{}, filepath.Join(dir, "documents"), nil)
	link, linkErr := service.NewLink(a.ctx, demo.Late)
	sales, salesErr := service.Sales(a.ctx, result.Last)
	login := jobs.AccountChange{Name: "demo", IsNew: true, Role: people.Clerk, Password: jobs.NewPassword()}
	_, loginErr := service.ChangeAccount(a.ctx, login)
	papersErr := saveDemoPapers(a, service, filepath.Join(dir, "collection"))
	addendum, addendumErr := service.AddendumPaper(a.ctx, demo.Addendum)
	if addendumErr == nil {
		addendumErr = addendum.Save(filepath.Join(dir, "documents", addendum.Name))
	}
	if err := errors.Join(papersErr, addendumErr, loginErr, salesErr, docsErr, contractsErr, balancesErr, exportErr, linkErr); err != nil {
		return err
	}
	a.printf("A sample supplier billed %s to %s. Its companies, loads, prices and rates are all made up.\n\n", result.First, result.Last)
	a.printDemoTable(contracts, balances, docs)
	a.printf("\n%s pays on time. %s pays late and owes sanctions. %s had its meter data revised, and correction %s returned %s UAH.\n",
		demo.Punctual, demo.Late, demo.Corrected, result.Correction.Number, result.Correction.Charge.Neg())
	a.printf("%s is a school, with meter readings, an act on an expected volume, and a price raised by addendum.\n", demo.School)
	printDemoSales(a, sales)
	a.printf("\nPDFs and annexes of %s: %s\nEmails and SMS: %s\n", jobs.Count(exported.Documents, "document"), filepath.Join(dir, "documents"), filepath.Join(dir, "outbox"))
	a.printf("Drafts of %s for %s: %s\n", jobs.Count(result.TaxDocuments, "tax document"), result.Last, result.TaxFolder)
	a.printf("The warning and the claim of %s: %s\n", demo.Late, filepath.Join(dir, "collection"))
	a.printDemoNext(dir, docs, result)
	a.printf("\nWhile the daemon runs:\n  clerk's desk     %s  account %s, password %s\n", deskAddress(service), login.Name, login.Password)
	a.printf("  operator's page  http://%s/operator\n  consumer's page  %s\n", service.HTTP().OperatorListen.Address, link)
	if hadURL {
		a.printf("\nUnset RAKHUNOK_DATABASE_URL first: the demo's data is in its own SQLite file.\n")
	}
	return nil
}

// saveDemoPapers writes the late payer's warning, and its claim as of the day on which that went out.
func saveDemoPapers(a *app, service *jobs.Service, folder string) error {
	steps, err := service.Steps(a.ctx, demo.Late)
	if err != nil {
		return err
	}
	claim, err := service.CourtClaim(a.ctx, jobs.Claiming{Contract: demo.Late, Through: steps.Standing(collection.Claimed).Last().Date})
	if err != nil {
		return err
	}
	warning, warningErr := service.StepPaper(a.ctx, steps.Standing(collection.Warning).Last().ID)
	letter, letterErr := service.ClaimFile(a.ctx, claim, ".pdf")
	workbook, workbookErr := service.ClaimFile(a.ctx, claim, ".xlsx")
	err = errors.Join(warningErr, letterErr, workbookErr, os.MkdirAll(folder, 0o750))
	for _, file := range []papers.File{warning, letter, workbook} {
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, file.Name), file.Bytes(), 0o600)
		}
	}
	return err
}

// demoFolder returns dir if it was named and has nothing in it, or else a new folder inside it.
func demoFolder(dir string) (string, error) {
	if entries, err := os.ReadDir(dir); dir != "." && (errors.Is(err, fs.ErrNotExist) || err == nil && len(entries) == 0) {
		return dir, nil
	}
	for copyNumber := 1; ; copyNumber++ {
		folder := filepath.Join(dir, strings.TrimSuffix(fmt.Sprint("rakhunok-demo-", copyNumber), "-1"))
		if err := os.Mkdir(folder, 0o750); !errors.Is(err, fs.ErrExist) {
			return folder, err
		}
	}
}

func (a *app) printDemoTable(contracts []jobs.ContractView, balances []billing.Balance, docs []billing.Summary) {
	t := newTable("CONTRACT|OFFER|>KWH|>BILLED, UAH|>OWED NOW|>SANCTIONS|NAME")
	for i, contract := range contracts {
		settled := map[billing.Month]billing.Summary{}
		for _, doc := range docs {
			if doc.Contract == contract.ID && doc.Settles() {
				settled[doc.Month] = doc
			}
		}
		var all billing.Summary
		for _, doc := range settled {
			all.Volume, all.Total = all.Volume+doc.Volume, all.Total.Add(doc.Total)
		}
		t.add(string(contract.ID), string(contract.Offer.Offer), all.Volume.String(), all.Total.String(), balances[i].Energy.String(), unlessZero(balances[i].Sum()), contract.Consumer.Name)
	}
	t.print(a.out, "  ")
}

func printDemoSales(a *app, sales books.Sales) {
	a.printf("\nThe sales of %s, by acts:\n", sales.Month)
	t := newTable("ACT|DATE|CONTRACT|>KWH|>NET|>VAT|>TOTAL")
	for _, act := range sales.Acts {
		t.add(act.Ref, act.Date.String(), string(act.Contract), act.Volume.String(), act.Net().String(), act.VAT.String(), act.Amount.String())
	}
	t.print(a.out, "  ")
}

func (a *app) printDemoNext(dir string, docs []billing.Summary, result demo.Result) {
	newest := func(id billing.ContractID, kind billing.Kind) (number billing.Number) {
		for _, doc := range slices.Backward(docs) {
			if doc.Contract == id && doc.Kind == kind {
				return doc.Number
			}
		}
		return number
	}
	command := os.Args[0]
	if strings.Contains(command, "go-build") { // under go run, the binary is gone once it ends
		command = "go run ./cmd/rakhunok"
	}
	a.printf("\nNext:\n  export RAKHUNOK_DIR=%s\n", jobs.ShellWord(dir))
	t := newTable("|")
	for _, next := range [][2]string{
		{"status", "is the month closed, and what needs a look"},
		{"explain " + newest(demo.Punctual, billing.Final).String(), "every figure behind a price"},
		{"explain " + newest(demo.Late, billing.Sanctions).String(), "a penalty, stretch by stretch"},
		{"balance", "who owes what, by age"},
		{"collection", "each debtor's stage and next step"},
		{"reports limits", "what is left of the school's sum"},
		{fmt.Sprintf("compare --contract %s --set k=1.05", demo.Punctual), "the same months under each offer"},
		{"sales --month " + result.Last.String() + " --out sales.xlsx", "for the accountant"},
		{"reports margin --month " + result.Last.String(), "for the director"},
		{"daemon", "run on schedule, and serve the pages"},
	} {
		t.add(command+" "+next[0], "# "+next[1])
	}
	t.print(a.out, "  ")
}
