package main

import (
	"rakhunok/billing"
	"rakhunok/jobs"
)

// This file has the documents that no job issues: a person asks for each.

type extraInvoice struct {
	contractFlag
	Volume  billing.Energy `name:"kwh" required:"" placeholder:"KWH" help:"The volume ordered."`
	Month   billing.Month  `placeholder:"YYYY-MM" help:"This month, which is the default, or the next."`
	Price   *billing.Price `placeholder:"UAH/MWH" help:"Without VAT; the default is the offer's planned price."`
	Due     billing.Date   `placeholder:"YYYY-MM-DD" help:"The default is the offer's general term."`
	Confirm bool           `help:"Accept an unlikely volume or price, or a second equal order on one day."`
	printedReason
	datingFlags
}

func (extraInvoice) Help() string {
	return examples("The invoice prints the reason. It bears sanctions as the offer's planned invoices do, and the month's final invoice deducts it.",
		`documents extra --contract 101 --kwh 5000 --reason "заявка № 7 від 14.03.2025"`)
}

func (c *extraInvoice) Run(a *app, service *jobs.Service) error {
	doc, err := service.InvoiceExtra(a.ctx, jobs.Ordering{
		Order:  billing.Order{Volume: c.Volume, Price: c.Price, Due: c.Due, Reason: c.Reason},
		Dating: c.dating(), Contract: c.Contract, Month: c.Month, Confirmed: c.Confirm,
	})
	if err == nil {
		a.printf("%s asks contract %s for %s UAH by %s, for %s kWh more in %s.\n", doc.Number, doc.Contract, doc.Total, doc.Due, doc.Volume, doc.Month)
	}
	return err
}

type expectedAct struct {
	Contract billing.ContractID `placeholder:"ID" help:"The contract."`
	Volume   billing.Energy     `name:"kwh" placeholder:"KWH" help:"The whole month's volume, as the buyer states it."`
	Price    *billing.Price     `placeholder:"UAH/MWH" help:"Without VAT; the default is the contract's price, on the latest market that is known."`
	File     string             `placeholder:"FILE" help:"A table with contract and kwh, and perhaps price, due and reason, in place of those flags. It is issued whole or not at all."`
	Due      billing.Date       `placeholder:"YYYY-MM-DD" help:"The default is the contract's term for final invoices."`
	Replace  bool               `help:"Cancel an expected act that stands with other figures."`
	Confirm  bool               `help:"Accept an unlikely volume or price."`
	DryRun   bool               `help:"Say what would be issued, and keep nothing."`
	printedReason
	datingFlags
	jsonFlag
}

func (expectedAct) Help() string {
	return examples("It is for the running month, and must fit the contract's sum. Settling the month then issues the correcting act.",
		`documents expected --contract 101 --kwh 8000 --reason "лист № 12 від 12.12.2025"`, `documents expected --file december.xlsx --reason "лист замовника" --dry-run`)
}

func (c *expectedAct) Run(a *app, service *jobs.Service) error {
	acts, err := service.Expect(a.ctx, jobs.Expecting{
		Dating: c.dating(), Contract: c.Contract, Order: billing.Order{Volume: c.Volume, Price: c.Price, Due: c.Due, Reason: c.Reason}, Confirmed: c.Confirm, Replaces: c.Replace,
	}, c.File, c.DryRun)
	if err != nil {
		return err
	}
	err = printList(a, c.JSON, acts, "The file has no rows.", summaryHeadings+"|", func(act jobs.Expected) []string {
		remark := ""
		if act.Stood {
			remark = "already issued"
		} else if act.Replaces != (billing.Number{}) {
			remark = "replaces " + act.Replaces.String()
		}
		return append(summaryCells(act.Summary), remark)
	})
	if c.DryRun && !c.JSON {
		a.printf("This is a dry run; nothing is kept.\n")
	}
	return err
}

type oneOffCharge struct {
	contractFlag
	Title   string        `required:"" placeholder:"TEXT" help:"What is charged for, as the invoice and the act name it."`
	Net     billing.Money `required:"" placeholder:"UAH" help:"The sum without VAT."`
	NoVAT   bool          `name:"no-vat" help:"Add no VAT."`
	Due     billing.Date  `placeholder:"YYYY-MM-DD" help:"The default is the offer's general term."`
	Confirm bool          `help:"Accept a second equal charge on one day."`
	DryRun  bool          `help:"Say what would be issued, and keep nothing."`
	printedReason
	datingFlags
}

func (oneOffCharge) Help() string {
	return examples("It is paid to the general account, and bears no sanctions. To take it back, cancel it.",
		`documents charge --contract 101 --title "Відшкодування витрат на підключення" --net 1250 --reason "рахунок ОСР № 77"`)
}

func (c *oneOffCharge) Run(a *app, service *jobs.Service) error {
	doc, err := service.InvoiceOneOff(a.ctx, jobs.Charging{
		OneOff: billing.OneOff{Title: c.Title, Net: c.Net, WithoutVAT: c.NoVAT, Due: c.Due, Reason: c.Reason}, Dating: c.dating(), Contract: c.Contract, Confirmed: c.Confirm,
	}, c.DryRun)
	if err != nil {
		return err
	}
	if c.DryRun {
		a.printf("It would ask contract %s for %s UAH by %s, with %s of VAT. This is a dry run; nothing is kept.\n", doc.Contract, doc.Total, doc.Due, doc.VAT)
	} else {
		a.printf("%s asks contract %s for %s UAH by %s, with %s of VAT.\n", doc.Number, doc.Contract, doc.Total, doc.Due, doc.VAT)
	}
	return nil
}
