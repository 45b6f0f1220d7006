package main

import (
	"fmt"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type agreementsCommand struct {
	List   listAgreements  `cmd:"" default:"withargs" help:"List agreements (the default)."`
	Add    addAgreement    `cmd:"" help:"Give debts a new due date, or an instalment plan."`
	Cancel cancelAgreement `cmd:"" help:"Withdraw an agreement, as if it had never been."`
}

func (agreementsCommand) Help() string {
	return examples("The documents stay as issued. Reminders, pages and sanctions follow the agreement from its day; what had accrued before stays owed.",
		`agreements add 2025-000015 --contract 101 --due 2025-05-30 --reason "letter of 14 May"`,
		`agreements add 2025-000015 2025-000021 E1 --contract 101 --instalment 2025-06-30=40000 --instalment 2025-07-31=40000 --due 2025-08-29 --reason "agreement 3"`,
		`agreements cancel A1 --reason "two instalments were missed"`)
}

type listAgreements struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract's."`
	jsonFlag
}

func (c *listAgreements) Run(a *app, service *jobs.Service) error {
	all, err := service.Agreements(a.ctx, c.Contract)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, all, "No agreements.", "ID|DATE|CONTRACT|DEBTS|DUE||REASON", func(g billing.Agreement) []string {
		var remark string
		if g.Cancelled != 0 {
			remark = "cancelled " + g.Cancelled.String()
		}
		return []string{g.ID.String(), g.Date.String(), string(g.Contract), strings.Join(g.Debts, " "), g.Schedule.String(), remark, g.Reason}
	})
}

type addAgreement struct {
	Debts []string `arg:"" optional:"" name:"debt" help:"Invoices' numbers, or IDs of entries such as E4."`
	contractFlag
	Instalment []instalmentFlag `sep:"none" placeholder:"YYYY-MM-DD=UAH" help:"A due date with its sum. May be repeated."`
	Due        billing.Date     `placeholder:"YYYY-MM-DD" help:"When all that is unpaid is due, or with --instalment the rest."`
	Date       billing.Date     `placeholder:"YYYY-MM-DD" help:"The day from which it applies; the default is today."`
	reasonFlag
}

type instalmentFlag billing.Instalment

func (f *instalmentFlag) UnmarshalText(text []byte) error {
	day, sum, _ := strings.Cut(string(text), "=")
	if f.Due.UnmarshalText([]byte(day)) != nil || f.Amount.UnmarshalText([]byte(sum)) != nil || f.Due == 0 || f.Amount.Sign() <= 0 {
		return fmt.Errorf("%q is not a date with a sum; write it like 2025-06-30=40000.50", text)
	}
	return nil
}

func (c *addAgreement) Run(a *app, service *jobs.Service) error {
	agreement := billing.Agreement{Contract: c.Contract, Date: c.Date, Debts: c.Debts, Reason: c.Reason}
	for _, instalment := range c.Instalment {
		agreement.Schedule = append(agreement.Schedule, billing.Instalment(instalment))
	}
	if c.Due != 0 {
		agreement.Schedule = append(agreement.Schedule, billing.Instalment{Due: c.Due})
	}
	agreed, err := service.Agree(a.ctx, agreement)
	if err != nil {
		return err
	}
	a.printf("%s: from %s, what is unpaid of %s is due %s.\n", agreed.ID, agreed.Date, strings.Join(agreed.Debts, ", "), agreed.Schedule)
	if !agreed.Accrued.IsZero() {
		a.printf("The %s UAH of sanctions that had accrued by then stay owed. If they are forgiven, run `rakhunok entries add waiver`.\n", agreed.Accrued)
	}
	for _, debt := range agreed.Others {
		a.printf("Outside it, %s UAH of %s remain due on %s.\n", debt.Unpaid(), debt.Ref, debt.Deadline())
	}
	return nil
}

type cancelAgreement struct {
	Agreement billing.AgreementID `arg:"" help:"The agreement's ID, such as A1."`
	reasonFlag
}

func (c *cancelAgreement) Run(a *app, service *jobs.Service) error {
	err := service.CancelAgreement(a.ctx, c.Agreement, c.Reason)
	if err == nil {
		a.printf("%s is cancelled. Its debts have their earlier due dates again, and sanctions count from those.\n", c.Agreement)
	}
	return err
}
