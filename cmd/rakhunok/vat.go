package main

import (
	"rakhunok/billing"
	"rakhunok/internal/rules/vat"
	"rakhunok/jobs"
)

type vatCommand struct {
	List   listTax   `cmd:"" default:"withargs" help:"List tax invoices and their corrections (the default)."`
	Export exportTax `cmd:"" help:"Freeze them, and write their XML files and a list into a folder."`
	Cases  taxCases  `cmd:"" help:"List what is left to the accountant."`
	Done   taxDone   `cmd:"" help:"Record that the accountant has dealt with a month's cases."`
}

func (vatCommand) Help() string {
	return examples("`rakhunok run vat` drafts them. They are for the accountant to check, sign and register.",
		"vat --month 2025-03", "vat export --to vat --new", `vat done --contract 101 --month 2025-03 --reason "ПН 512 in M.E.Doc"`)
}

type taxSelectionFlags struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract."`
	Month    billing.Month      `placeholder:"YYYY-MM" help:"Only those dated in this month."`
	New      bool               `help:"Only those that were never exported."`
}

type listTax struct {
	taxSelectionFlags
	jsonFlag
}

func (c *listTax) Run(a *app, service *jobs.Service) error {
	docs, err := service.TaxDocuments(a.ctx, jobs.TaxSelection(c.taxSelectionFlags))
	if err != nil {
		return err
	}
	return printList(a, c.JSON, docs, "No tax documents.", "NUMBER|DATE|CONTRACT|>NET|>VAT|SOURCE|DEADLINE|REGISTERS|EXPORTED|", func(d vat.Document) []string {
		net, tax := d.Sums()
		return []string{d.Name(), d.Date.String(), string(d.Contract), net.String(), tax.String(), d.Source.String(), d.Deadline.String(), d.Registrar().English, d.Exported.String(), d.Remark().English}
	})
}

type exportTax struct {
	To string `required:"" placeholder:"FOLDER" help:"Where to write; it is made if need be."`
	taxSelectionFlags
}

func (exportTax) Help() string {
	return examples("An exported document never changes, since a registered one cannot be withdrawn. Exporting it again gives the same bytes.",
		"vat export --to vat --new", "vat export --to march --month 2025-03")
}

func (c *exportTax) Run(a *app, service *jobs.Service) error {
	e, err := service.ExportTax(a.ctx, jobs.TaxSelection(c.taxSelectionFlags), c.To)
	if err != nil {
		return err
	}
	if e.Documents == 0 {
		a.printf("No such tax documents, so nothing was written.\n")
	} else {
		a.printf("Wrote %s and their list to %s; %d of them for the first time.\n", jobs.Count(e.Documents, "tax document"), c.To, e.Frozen)
	}
	for _, remark := range []struct {
		count int
		text  string
	}{
		{e.Earlier, "Earlier ones that came along, as a correction rests on them"},
		{e.Revisions, "Corrections for facts that changed after an export, marked in the list"},
		{e.Withheld, "Drafts left out until their contract's outdated document is sent or cancelled, which `rakhunok status` lists"},
		{e.Held, "Contract-months with something that is not drafted, which `rakhunok vat cases` lists"},
	} {
		if remark.count > 0 {
			a.printf("%s: %d.\n", remark.text, remark.count)
		}
	}
	return nil
}

type taxCases struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract."`
	Month    billing.Month      `placeholder:"YYYY-MM" help:"Only those dated in this month."`
	jsonFlag
}

func (c *taxCases) Run(a *app, service *jobs.Service) error {
	cases, err := service.TaxCases(a.ctx, c.Contract, c.Month)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, cases, "Nothing is left to the accountant.", "DATE|CONTRACT|DEADLINE|", func(c jobs.TaxCase) []string {
		return []string{c.Date.String(), string(c.Contract), c.Deadline.String(), c.Reason}
	})
}

type taxDone struct {
	Contract  billing.ContractID `placeholder:"ID" help:"The contract."`
	All       bool               `help:"Every contract."`
	Month     billing.Month      `required:"" placeholder:"YYYY-MM" help:"The month of the hold."`
	ChangedOn billing.Date       `placeholder:"YYYY-MM-DD" help:"For a change of the buyer's VAT status: the first day of the new one."`
	reasonFlag
}

func (taxDone) Help() string {
	return examples("Those documents are then never drafted, nor any later correction of their tax invoices.",
		`vat done --all --month 2025-03 --reason "opening balances are taxed in the old system"`)
}

func (c *taxDone) Run(a *app, service *jobs.Service) error {
	cases, err := service.HandleTaxCases(a.ctx, jobs.TaxHandling{Contract: c.Contract, All: c.All, Month: c.Month, ChangedOn: c.ChangedOn, Reason: c.Reason})
	if err == nil {
		a.printf("%s closed.\n", jobs.Count(len(cases), "case"))
	}
	return err
}
