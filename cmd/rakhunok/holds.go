package main

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type reasonFlag struct {
	Reason string `required:"" placeholder:"TEXT" help:"Why, for the audit record."`
}

type approveCommand struct {
	Month    billing.Month      `required:"" placeholder:"YYYY-MM" help:"The month that is held."`
	Contract billing.ContractID `placeholder:"ID" help:"The contract that is held."`
	All      bool               `help:"Every contract of the month that waits for approval."`
	reasonFlag
}

func (approveCommand) Help() string {
	return examples("It approves the figure that the last run showed. If the figure moves, it is held again.",
		`approve --contract 101 --month 2025-03 --reason "the operator's letter of 18 April"`, `approve --all --month 2025-03 --reason "revised prices"`)
}

func (c *approveCommand) Run(a *app, service *jobs.Service) error {
	holds, err := service.Approve(a.ctx, jobs.Approval{Contract: c.Contract, Month: c.Month, All: c.All, Reason: c.Reason})
	if err != nil {
		return err
	}
	for _, hold := range holds {
		a.printf("approved: contract %s, %s: %s\n", hold.Contract, hold.Month, hold.Reason)
	}
	a.printf("The next `rakhunok run %s` issues what you approved.\n", holds[0].Job)
	return nil
}

// eicArgument is a checked EIC code on the command line.
type eicArgument struct{ code billing.EIC }

func (e *eicArgument) UnmarshalText(text []byte) (err error) {
	if e.code, err = billing.ParseEIC(string(text)); err != nil {
		return fmt.Errorf("%q: %w", text, err)
	}
	return nil
}

type faultCommand struct {
	EIC   eicArgument   `arg:"" help:"The metering point."`
	Month billing.Month `required:"" placeholder:"YYYY-MM" help:"The month with missing hours."`
	reasonFlag
}

func (faultCommand) Help() string {
	return examples("Where the offer provides for it, each missing hour then takes the previous month's mean for that hour.",
		`fault 62Z000000000001B --month 2025-03 --reason "act 14 of 3 April"`)
}

func (c *faultCommand) Run(a *app, service *jobs.Service) error {
	if err := service.RecordFault(a.ctx, billing.Fault{EIC: c.EIC.code, Month: c.Month, Reason: c.Reason}); err != nil {
		return err
	}
	a.printf("Recorded. The next `rakhunok run settle` estimates the missing hours of %s in %s.\n", c.EIC.code, c.Month)
	return nil
}
