package main

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type sendDocument struct {
	Number billing.Number `arg:"" optional:"" help:"The document's number."`
	All    bool           `help:"Every document that waits so."`
	reasonFlag
}

func (sendDocument) Help() string {
	return examples("A document that has not gone out, and that today's inputs would not give, waits until it is sent or cancelled. `rakhunok status` lists them.",
		`documents send 2025-000015 --reason "a correction follows"`)
}

func (c *sendDocument) Run(a *app, service *jobs.Service) error {
	if c.All == (c.Number != billing.Number{}) {
		return &jobs.WrongCallError{Message: "give either a document's number or --all"}
	}
	passed, err := service.SendOutdated(a.ctx, c.Number, c.Reason)
	if err == nil {
		a.printf("The next `rakhunok run notify` sends %s as issued.\n", jobs.Count(len(passed), "document"))
	}
	return err
}

type cancelDocument struct {
	Number  billing.Number `arg:"" optional:"" help:"The document's number."`
	Reissue bool           `xor:"sequel" help:"Issue the one that takes its place now, rather than on the next run."`
	ForGood bool           `xor:"sequel" help:"Let none take the place of a planned or sanctions invoice. Its sanctions are waived."`
	Future  bool           `xor:"sequel" help:"List the documents that a wrong clock has dated after today, and with --confirm cancel them."`
	Confirm bool           `help:"With --future: today's date is right."`
	DryRun  bool           `help:"Say what rests on the document, and cancel nothing."`
	printedReason
	datingFlags
}

func (cancelDocument) Help() string {
	return examples("Correct the inputs first: the document's job issues another in its place from the inputs as they then are.",
		`documents cancel 2025-000015 --reason "wrong margin" --reissue`, `documents cancel 2025-000016 --for-good --reason "no prepayment, as agreed"`)
}

func (c *cancelDocument) Run(a *app, service *jobs.Service) error {
	switch {
	case c.Future == (c.Number != billing.Number{}):
		return &jobs.WrongCallError{Message: "give either a document's number or --future"}
	case c.Future && c.Date != 0:
		return &jobs.WrongCallError{Message: "--future cancels as of today; drop --date"}
	case c.Future:
		return c.cancelFuture(a, service)
	}
	resting, err := service.RestingOn(a.ctx, c.Number)
	if err != nil {
		return err
	}
	a.printResting(c.Number, resting)
	switch {
	case c.DryRun:
		a.printf("This is a dry run; %s is not cancelled.\n", c.Number)
		return nil
	case c.ForGood:
		return c.cancelForGood(a, service)
	}
	doc, err := service.Cancel(a.ctx, c.Number, c.dating(), c.Reason)
	if err != nil {
		return err
	}
	a.printCancelled(doc)
	if doc.Extra() {
		a.printf("No job issues an extra invoice again; `rakhunok documents extra` makes another.\n")
		return nil
	}
	if doc.Kind == billing.Service {
		a.printf("No job issues a one-off charge again; `rakhunok documents charge` makes another.\n")
		return nil
	}
	if doc.Expected {
		a.printf("`rakhunok documents expected` makes another while the month runs. Without one, the month gets an ordinary final invoice.\n")
		return nil
	}
	rerun := runCommand{Jobs: []jobs.Job{jobs.JobFor(doc)}, datingFlags: c.datingFlags, Contract: doc.Contract}
	if doc.Side() != billing.SanctionsSide {
		rerun.Month = doc.Month
	}
	if c.Reissue {
		return rerun.Run(a, service)
	}
	a.printf("The next `rakhunok run %s`, by hand or on schedule, issues what is due in its place.\n", rerun.Jobs[0])
	return nil
}

func (c *cancelDocument) cancelForGood(a *app, service *jobs.Service) error {
	doc, err := service.CancelForGood(a.ctx, c.Number, c.dating(), c.Reason)
	if err != nil {
		return err
	}
	a.printCancelled(doc)
	if doc.Kind == billing.Sanctions {
		a.printf("None takes its place, and its sanctions are waived; `rakhunok entries` lists the waivers.\n")
	} else {
		a.printf("None takes its place. The month's final invoice charges all that is consumed.\n")
	}
	return nil
}

func (c *cancelDocument) cancelFuture(a *app, service *jobs.Service) error {
	future, err := service.FutureDocuments(a.ctx)
	if err != nil {
		return err
	}
	if len(future) > 0 && (!c.Confirm || c.DryRun) { // under a clock that is behind, these are all the real ones
		if a.printSummaries(future); c.DryRun {
			return nil
		}
		return &jobs.WrongCallError{Message: fmt.Sprintf("by this machine it is %s in Kyiv; if that is right, add --confirm to cancel these for ever", clock(a.options.Now()))}
	}
	cancelled, err := service.CancelFuture(a.ctx, c.Reason)
	if err == nil {
		a.printf("Cancelled %s dated in the future. Each job issues what is due in their place on its day.\n", jobs.Count(len(cancelled), "document"))
	}
	return err
}

func (a *app) printCancelled(doc billing.Summary) {
	a.printf("%s is cancelled as of %s, and its %s UAH are off the ledger.\n", doc.Number, doc.Cancelled, doc.Charge)
}

func (a *app) printResting(number billing.Number, lines []string) {
	if len(lines) > 0 {
		a.printf("What rests on %s:\n", number)
	}
	for _, line := range lines {
		a.printf("  %s\n", line)
	}
}
