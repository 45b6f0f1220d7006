package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
	"rakhunok/sql"
)

type paymentsCommand struct {
	List    listPayments   `cmd:"" default:"withargs" help:"List payments (the default)."`
	Assign  assignPayment  `cmd:"" aliases:"move" help:"Give a payment to a contract, or move it to another."`
	NotOurs disownPayment  `cmd:"" help:"Mark a payment as not ours, so that it stops waiting."`
	LeftOut listLeftOut    `cmd:"" help:"List the rows of statements that were no incoming payment."`
	Dismiss dismissLeftOut `cmd:"" help:"Say that money which went to a consumer was no refund or return."`
}

func (paymentsCommand) Help() string {
	return examples("A payment counts from its own date, whenever it is placed.",
		"payments --waiting", `payments assign P12 --contract 101 --reason "the payer's letter"`,
		`payments assign P12 --contract 101=500.00 --contract 102 --reason "one payment for both"`, `payments not-ours P13 --reason "rent"`,
		"payments left-out", `payments dismiss L3 --reason "we rent their warehouse"`)
}

type listPayments struct {
	Waiting  bool               `help:"Only those that wait for you."`
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract's."`
	periodFlags
	jsonFlag
}

func (c *listPayments) Run(a *app, service *jobs.Service) error {
	filter := sql.PaymentFilter{Contract: c.Contract, Days: billing.Period(c.periodFlags)}
	if c.Waiting {
		filter.States = []billing.PaymentState{billing.Waiting}
	}
	payments, err := service.Payments(a.ctx, filter)
	if err != nil {
		return err
	}
	spendings, err := service.Spendings(a.ctx, payments)
	if err != nil {
		return err
	}
	type spent struct {
		billing.Payment
		jobs.Spending
	}
	rows := make([]spent, len(payments))
	for i, p := range payments {
		rows[i] = spent{p, spendings[p.ID]}
	}
	return printList(a, c.JSON, rows, "No payments.", "ID|DATE|>AMOUNT|PAYER|WENT TO|WHY|PAID|>CREDIT|PURPOSE", func(p spent) []string {
		return []string{
			p.ID.String(), p.Date.String(), p.Amount.String(), string(p.Payer), jobs.DescribePlacement(p.Placement), p.Why, describeCovers(p.Paid), unlessZero(p.Credit), p.Purpose,
		}
	})
}

// share is ID or ID=AMOUNT.
type share jobs.Share

func (s *share) UnmarshalText(text []byte) error {
	id, amount, split := strings.Cut(string(text), "=")
	s.Contract = billing.ContractID(id)
	if !split {
		return nil
	}
	if err := s.Amount.UnmarshalText([]byte(amount)); err != nil || s.Amount.Sign() > 0 {
		return err
	}
	return fmt.Errorf("%q: a share must be above zero", text)
}

// aim is REF or REF=AMOUNT, or several with commas between them.
type aim []jobs.Aim

var nextAim = regexp.MustCompile(`,\s*(20[0-9]{2}-|E[0-9])`)

func (all *aim) UnmarshalText(text []byte) error {
	for one := range strings.SplitSeq(nextAim.ReplaceAllString(string(text), "\n$1"), "\n") {
		var s share
		if err := s.UnmarshalText([]byte(one)); err != nil {
			return err
		}
		*all = append(*all, jobs.Aim{Aim: billing.Aim{Ref: strings.TrimSpace(string(s.Contract)), Amount: s.Amount}})
	}
	return nil
}

type paymentArgument struct {
	Payment billing.PaymentID `arg:"" help:"The payment's ID, such as P12."`
}

type assignPayment struct {
	paymentArgument
	Contract []share         `required:"" sep:"none" placeholder:"ID[=AMOUNT]" help:"The contract. Repeat it, with amounts, to split the payment."`
	Account  billing.Account `enum:",energy,general,advance" default:"" placeholder:"energy|general|advance" help:"What it pays; the default follows the bank account that it reached."`
	Invoice  []aim           `sep:"none" placeholder:"REF[=UAH]" help:"A debt that it pays first, in place of those that its purpose names: our invoice, an entry, or an old system's number. Repeat it for several."`
	Remember bool            `help:"List the payer's code with the contracts, so that its next payments find them."`
	reasonFlag
}

func (c *assignPayment) Run(a *app, service *jobs.Service) error {
	assignment := jobs.Assignment{Payment: c.Payment, Account: c.Account, Aims: slices.Concat(c.Invoice...), Remember: c.Remember, Reason: c.Reason}
	for _, s := range c.Contract {
		assignment.Shares = append(assignment.Shares, jobs.Share(s))
	}
	return a.assign(service, assignment)
}

type disownPayment struct {
	paymentArgument
	reasonFlag
}

func (c *disownPayment) Run(a *app, service *jobs.Service) error {
	return a.assign(service, jobs.Assignment{Payment: c.Payment, Reason: c.Reason})
}

func (a *app) assign(service *jobs.Service, assignment jobs.Assignment) error {
	resting, err := service.RestingOnPayment(a.ctx, assignment.Payment)
	if err != nil {
		return err
	}
	p, err := service.Assign(a.ctx, assignment)
	if err != nil {
		return err
	}
	if len(resting) > 0 {
		a.printf("What rested on %s where it was:\n  %s\n", p.ID, strings.Join(resting, "\n  "))
	}
	a.printf("%s of %s UAH on %s: %s\n", p.ID, p.Amount, p.Date, jobs.DescribePlacement(p.Placement))
	spendings, err := service.Spendings(a.ctx, []billing.Payment{p})
	if err != nil {
		return err
	}
	for _, cover := range spendings[p.ID].Paid {
		a.printf("  It pays %s UAH of %s.\n", cover.Amount, cover.Ref)
	}
	strangers, err := service.Strangers(a.ctx, p)
	for _, contract := range strangers {
		a.printf("Contract %s does not know the payer %s. If it pays for it often, run this again with --remember.\n", contract.ID, p.Payer)
	}
	return err
}

type listLeftOut struct{ jsonFlag }

func (c *listLeftOut) Run(a *app, service *jobs.Service) error {
	rows, err := service.LeftOut(a.ctx)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, rows, "No row was left out.", "ID|DATE|>PAID OUT|PARTY|WHY|FROM|PURPOSE", func(r billing.LeftOutRow) []string {
		return []string{r.ID.String(), r.Date.String(), unlessZero(r.PaidOut), string(r.Party), r.Why, r.Place, r.Purpose}
	})
}

type dismissLeftOut struct {
	Row billing.LeftOutID `arg:"" help:"The row's ID, such as L3."`
	reasonFlag
}

func (c *dismissLeftOut) Run(a *app, service *jobs.Service) error {
	err := service.DismissLeftOut(a.ctx, c.Row, c.Reason)
	if err == nil {
		a.printf("Dismissed.\n")
	}
	return err
}
