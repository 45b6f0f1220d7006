package main

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type reasonFlag struct {
	Reason string `required:"" placeholder:"TEXT" help:"Why, for the audit record."`
}

// printedReason is a reasonFlag whose text reaches the consumer.
type printedReason struct {
	Reason string `required:"" placeholder:"TEXT" help:"Why. The consumer reads it, and so does the audit record."`
	noteFlag
}

type noteFlag struct {
	Note string `placeholder:"TEXT" help:"A remark for the audit record alone."`
}

// noted is a command with a noteFlag.
type noted interface{ note() string }

func (f noteFlag) note() string { return f.Note }

type approveCommand struct {
	Month    billing.Month      `required:"" placeholder:"YYYY-MM" help:"The month that is held."`
	Contract billing.ContractID `placeholder:"ID" help:"The contract that is held."`
	All      bool               `help:"Every contract of the month that waits for approval or review."`
	Review   jobs.Job           `enum:",invoice,settle,penalties" default:"" placeholder:"JOB" help:"Only this job's review, for every contract; unusual figures go on waiting."`
	reasonFlag
}

func (approveCommand) Help() string {
	return examples("It approves the figure that the last run showed. If the figure moves, it is held again.",
		`approve --contract 101 --month 2025-03 --reason "the operator's letter of 18 April"`, `approve --all --month 2025-03 --reason "revised prices"`,
		`approve --review settle --month 2025-03 --reason "totals checked"`)
}

func (c *approveCommand) Run(a *app, service *jobs.Service) error {
	approval := jobs.Approval{Contract: c.Contract, Month: c.Month, All: c.All, Reason: c.Reason}
	if c.Review != "" {
		approval.All, approval.Job, approval.Cause = c.All || c.Contract == "", c.Review, billing.NeedsReview
	}
	holds, err := service.Approve(a.ctx, approval)
	if err != nil {
		return err
	}
	var names []string
	reviewed := 0
	for _, hold := range holds {
		if !slices.Contains(names, hold.Job) {
			names = append(names, hold.Job)
		}
		if hold.Cause == billing.NeedsReview {
			reviewed++
		} else {
			a.printf("approved: contract %s, %s: %s\n", hold.Contract, hold.Month, hold.Reason)
		}
	}
	if reviewed > 0 {
		a.printf("approved: %s under review, %s\n", jobs.Count(reviewed, "draft"), c.Month)
	}
	a.printf("The next `rakhunok run %s` issues what you approved; so does the daemon, after issuing.quiet_seconds.\n", strings.Join(names, " "))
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
