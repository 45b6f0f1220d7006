package main

import (
	"errors"
	"fmt"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type entriesCommand struct {
	List     listEntries    `cmd:"" default:"withargs" help:"List entries (the default)."`
	Add      addEntry       `cmd:"" help:"Make an entry."`
	Transfer transferCredit `cmd:"" help:"Move an overpayment to the company's other contract."`
	Reverse  reverseEntry   `cmd:"" help:"Undo an entry by a reversing one."`
}

func (entriesCommand) Help() string {
	return examples("An entry is never changed or removed, only reversed.", "entries --contract 101",
		`entries add refund --contract 101 --amount 5000 --reason "request of 3 June"`,
		`entries transfer --contract 101 --to 102 --amount 5000 --reason "letter of 3 June"`, `entries reverse E4 --reason "wrong contract"`)
}

type listEntries struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract's."`
	jsonFlag
}

func (c *listEntries) Run(a *app, service *jobs.Service) error {
	entries, err := service.Entries(a.ctx, c.Contract)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, entries, "No entries.", "ID|DATE|KIND|CONTRACT|ACCOUNT|>AMOUNT||REASON", func(e billing.Entry) []string {
		return []string{e.ID.String(), e.Date.String(), string(e.Kind), string(e.Contract), string(e.Account), e.Amount.String(), remarkOn(e), e.Reason}
	})
}

func remarkOn(e billing.Entry) string {
	switch {
	case e.Reverses != 0:
		return "of " + e.Reverses.String()
	case e.Reversed != 0:
		return "reversed " + e.Reversed.String()
	case e.Case != "":
		return strings.TrimSpace(string(e.Sanction) + " case " + e.Case)
	case e.Counterpart != "":
		return "with " + string(e.Counterpart)
	case e.Kind == billing.RefundRequest && e.Due != 0:
		return "by " + e.Due.String()
	case e.SanctionsFrom != 0:
		return "sanctions from " + e.SanctionsFrom.String()
	}
	return string(e.Sanction)
}

type companyFlag struct {
	Company billing.TaxCode `placeholder:"CODE" help:"Whose it is, where the contract has changed hands; the default is the company of that day."`
}

type addEntry struct {
	Kind billing.EntryKind `arg:"" enum:"${entryKinds}" help:"The kind of entry."`
	contractFlag
	Amount        billing.Money    `required:"" placeholder:"UAH" help:"The sum, above zero, with any VAT in it."`
	Account       billing.Account  `enum:",energy,general,advance,purchase" default:"" placeholder:"energy|general|advance|purchase" help:"The account; the default is energy."`
	Due           billing.Date     `placeholder:"YYYY-MM-DD" help:"When a debt or a charge is due. Sanctions run from the next day."`
	SanctionsFrom billing.Date     `placeholder:"YYYY-MM-DD" help:"For an opening debt: the first day for which the old system has charged no sanctions."`
	Sanction      billing.Sanction `enum:",penalty,interest,inflation,fine" default:"" placeholder:"penalty|interest|inflation|fine" help:"What a waiver forgives; the default is penalty."`
	Number        string           `placeholder:"TEXT" help:"For an opening debt: the number of the old system's invoice."`
	Prepays       billing.Month    `placeholder:"YYYY-MM" help:"For an opening: the month that its debt was the planned invoice for, or that its credit was paid for."`
	Debts         []string         `placeholder:"NUMBER" help:"For a write-off: only these invoices or entries; the default is the oldest."`
	Confirm       bool             `help:"Record a refund that has left the bank although no overpayment stands."`
	companyFlag
	DryRun bool `help:"Say what the entry would leave to pay, and keep nothing."`
	printedReason
	datingFlags
}

// namedKinds are the kinds of entry that `entries add` takes.
func namedKinds() (names, uses []string) {
	for _, rules := range billing.EntryKinds() {
		if rules.Use != "" {
			names, uses = append(names, string(rules.Kind)), append(uses, fmt.Sprintf("    %-16s %s", rules.Kind, rules.Use))
		}
	}
	return names, uses
}

func (addEntry) Help() string {
	_, uses := namedKinds()
	return examples("The kinds:\n\n"+strings.Join(uses, "\n"),
		`entries add opening-debt --contract 101 --amount 12500.40 --date 2025-03-01 --due 2025-02-15 --reason "act of 1 March"`,
		`entries add charge --account general --contract 101 --amount 900 --reason "damages for a late amendment"`,
		`entries add waiver --sanction penalty --contract 101 --amount 250.74 --reason "agreement of 20 June"`)
}

func (c *addEntry) Validate() error {
	switch own := jobs.OwnAccount(c.Kind); {
	case c.Sanction != "" && c.Kind != billing.Waiver:
		return errors.New("--sanction is for a waiver only")
	case own != "" && c.Account != "" && c.Account != own:
		return errors.New("this kind of entry sets its own account; leave --account out")
	}
	return nil
}

func (c *addEntry) Run(a *app, service *jobs.Service) error {
	entry := billing.Entry{
		Kind: c.Kind, Contract: c.Contract, Account: c.Account, Amount: c.Amount, Due: c.Due, SanctionsFrom: c.SanctionsFrom, Sanction: c.Sanction, Reason: c.Reason,
		Company: c.Company, OldNumber: c.Number, Prepays: c.Prepays, Confirmed: c.Confirm, Debts: billing.Naming(c.Debts),
	}
	enter := service.Enter
	if c.DryRun {
		enter = service.TryEntry
	}
	entered, err := enter(a.ctx, entry, c.dating())
	if err != nil {
		return err
	}
	e := entered.Entry
	a.printf("%s: %s of %s UAH on %s, on the %s account of contract %s.\n", e.ID, e.Kind, e.Amount, e.Date, e.Account, e.Contract)
	if e.Kind == billing.RefundRequest && e.Due != 0 {
		a.printf("It is to be paid back by %s.\n", e.Due)
	}
	a.printCredit(entered.Credit)
	for _, debt := range e.Debts.Items() {
		a.printf("  %s: %s UAH, which the consumer still owes\n", debt.Ref, debt.Amount)
	}
	if e.Kind == billing.Waiver {
		a.printf("That leaves %s UAH to pay on the general account, and %s UAH of sanctions that have accrued and are not invoiced.\n", entered.Left, entered.Unbilled)
	} else if c.DryRun || e.Confirmed {
		a.printf("That leaves %s UAH to pay on that account.\n", entered.Left)
	}
	if c.DryRun {
		a.printf("This is a dry run; nothing is kept.\n")
	}
	return nil
}

type transferCredit struct {
	Contract billing.ContractID `required:"" aliases:"from" placeholder:"ID" help:"The contract that has the overpayment."`
	To       billing.ContractID `required:"" placeholder:"ID" help:"The same company's contract that gets it."`
	Amount   billing.Money      `required:"" placeholder:"UAH" help:"The sum, above zero."`
	Account  billing.Account    `enum:"energy,general" default:"energy" placeholder:"energy|general" help:"The account on both sides; the default is energy."`
	companyFlag
	printedReason
	datingFlags
}

func (c *transferCredit) Run(a *app, service *jobs.Service) error {
	entered, err := service.Enter(a.ctx, billing.Entry{
		Kind: billing.TransferOut, Contract: c.Contract, Counterpart: c.To, Account: c.Account, Amount: c.Amount, Reason: c.Reason, Company: c.Company,
	}, c.dating())
	if e := entered.Entry; err == nil {
		a.printf("%s and %s: %s UAH go from contract %s to %s on %s. Reversing either reverses both.\n", e.ID, e.ID+1, e.Amount, e.Contract, e.Counterpart, e.Date)
	}
	return err
}

type reverseEntry struct {
	Entry billing.EntryID `arg:"" help:"The entry's ID, such as E4."`
	Date  billing.Date    `placeholder:"YYYY-MM-DD" help:"The day of the reversal; the default is today."`
	reasonFlag
}

func (c *reverseEntry) Run(a *app, service *jobs.Service) error {
	reversal, err := service.Reverse(a.ctx, c.Entry, c.Date, c.Reason)
	if err == nil {
		a.printf("%s reverses %s as of %s.\n", reversal.ID, c.Entry, reversal.Date)
	}
	return err
}
