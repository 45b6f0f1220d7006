package main

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/jobs"
	"rakhunok/notify/register"
)

type registerCommand struct {
	Month billing.Month `required:"" placeholder:"YYYY-MM" help:"The calendar month whose documents, payments and entries it lists."`
	Out   outFile       `aliases:"to" placeholder:"FILE" help:"An .xlsx or .csv file; the default is CSV on standard output."`
}

func (registerCommand) Help() string {
	return examples("It goes by invoices, each under its day of issue, as `balance` does: April's register has May's prepayment invoices, and what March's final invoices added. "+
		"`sales` goes by acts instead: it has March's whole cost in March, and no prepayment invoice.", "register --month 2025-04 --out april.xlsx", "register --month 2025-04")
}

func (c *registerCommand) Run(a *app, service *jobs.Service) error {
	if err := c.Out.check(); err != nil {
		return err
	}
	content, err := c.content(a, service)
	if err != nil {
		return err
	}
	return c.Out.write(a, content)
}

func (c *registerCommand) content(a *app, service *jobs.Service) ([]byte, error) {
	if c.Out.isWorkbook() {
		return service.RegisterWorkbook(a.ctx, c.Month)
	}
	turnovers, err := service.Turnovers(a.ctx, c.Month)
	if err != nil {
		return nil, err
	}
	noteLateRows(a, turnovers)
	return register.CSV(turnovers)
}

// noteLateRows says beside a CSV what its sums do not show.
func noteLateRows(a *app, turnovers []billing.Turnover) {
	for _, t := range turnovers {
		for _, row := range t.Rows {
			how := "came late"
			if row.Withdrawn {
				how = "is withdrawn"
			}
			if row.OwnDate != 0 {
				fmt.Fprintf(a.errOut, "note: contract %s: %s %s of %s, a closed month, %s and is counted here as %s UAH\n", t.Contract.ID, row.Kind, row.Ref, row.OwnDate, how, row.Amount)
			}
		}
	}
}

type salesCommand struct {
	Month billing.Month `required:"" placeholder:"YYYY-MM" help:"The calendar month."`
	Part  string        `enum:",acts,payments,entries,balances,purchases,services,sites,lines,set-offs,sanctions,write-offs,hand-over" default:"" placeholder:"PART" help:"Only this table: acts, payments, entries, balances, purchases or services, which a workbook has by default; sites; or for another system lines, set-offs, sanctions or write-offs, which hand-over puts into one workbook. CSV and JSON have the acts unless you name another."`
	Out   outFile       `aliases:"to" placeholder:"FILE" help:"An .xlsx or .csv file; the default is CSV on standard output."`
	jsonFlag
}

func (salesCommand) Help() string {
	return examples("The acts dated in the month, its payments split into advance and debt, and each contract's balance by acts, as the consumer's own books have it. "+
		"`register` goes by invoices instead.", "sales --month 2025-03 --out march.xlsx", "sales --month 2025-03 --json", "sales --month 2025-03 --part balances")
}

func (c *salesCommand) Run(a *app, service *jobs.Service) error {
	output := reportFlags{Out: c.Out, jsonFlag: c.jsonFlag}
	if err := output.check(); err != nil {
		return err
	}
	if c.Part == "hand-over" && !c.Out.isWorkbook() {
		return &jobs.WrongCallError{Message: "hand-over has several tables, so give --out FILE.xlsx; for CSV or JSON name one, such as --part lines"}
	}
	report, err := service.SalesReport(a.ctx, c.Month, c.Part)
	if err != nil {
		return err
	}
	return output.export(a, report)
}

type booksCommand struct {
	List   listClosings `cmd:"" default:"withargs" help:"Show through which month the books are closed (the default)."`
	Close  closeBooks   `cmd:"" help:"Fix the sales, the register and the reconciliation acts through a month."`
	Reopen reopenBooks  `cmd:"" help:"Open the books again from a month on."`
}

func (booksCommand) Help() string {
	return examples("A fact that arrives later with an earlier date is shown in the first open month, marked as such. Balances and sanctions still count from its true day.",
		"books close --month 2025-03", `books reopen --month 2025-03 --reason "the bank's statement lacked a day"`)
}

type listClosings struct{ jsonFlag }

func (c *listClosings) Run(a *app, service *jobs.Service) error {
	closings, err := service.BookClosings(a.ctx)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, closings, "No month's books are closed.", "THROUGH|CLOSED ON", func(closing books.Closing) []string {
		return []string{closing.Through.String(), closing.Day.String()}
	})
}

type closeBooks struct {
	Month billing.Month `required:"" placeholder:"YYYY-MM" help:"The last month to close. It must be over."`
}

func (c *closeBooks) Run(a *app, service *jobs.Service) error {
	closed, err := service.CloseBooks(a.ctx, c.Month)
	switch {
	case err != nil:
		return err
	case closed.Already:
		a.printf("The books were already closed through %s.\n", closed.Through)
		return nil
	}
	a.printf("The books are closed through %s. Whatever comes for those months is now shown in %s.\n", closed.Through, closed.Through+1)
	if closed.Unsettled+closed.Waiting > 0 {
		a.printf("That will include %s not yet issued and %s not yet placed. To keep them in their own months, run `rakhunok books reopen`.\n",
			jobs.Count(closed.Unsettled, "act"), jobs.Count(closed.Waiting, "payment"))
	}
	return nil
}

type reopenBooks struct {
	Month billing.Month `required:"" placeholder:"YYYY-MM" help:"The first month to open. All later ones open with it."`
	reasonFlag
}

func (c *reopenBooks) Run(a *app, service *jobs.Service) error {
	err := service.ReopenBooks(a.ctx, c.Month, c.Reason)
	if err == nil {
		a.printf("The books are open from %s on, and show those months' facts under their own dates.\n", c.Month)
	}
	return err
}
