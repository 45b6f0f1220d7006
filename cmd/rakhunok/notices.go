package main

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"

	"rakhunok/billing"
	"rakhunok/jobs"
	"rakhunok/sql"
)

type noticesCommand struct {
	List      listNotices      `cmd:"" default:"withargs" help:"List notices that are queued or in trouble (the default)."`
	Log       deliveryLog      `cmd:"" help:"List every attempt to send: the proof of sending."`
	Resend    resendNotice     `cmd:"" help:"Queue a notice, a document's email, or all that failed, again."`
	Dismiss   dismissNotice    `cmd:"" help:"Give up on a notice."`
	Warn      warnCommand      `cmd:"" name:"warn-disconnection" help:"Approve a disconnection warning. None goes out otherwise."`
	Terminate terminateCommand `cmd:"" name:"warn-termination" help:"Give notice that the supplier ends a contract. None goes out otherwise."`
	Templates writeTemplates   `cmd:"" help:"Write the templates into templates/, to be edited."`
}

func (noticesCommand) Help() string {
	return examples("`rakhunok run notify` does the sending.", "notices", "notices log --contract 101", "notices resend 2025-000015", "notices resend --failed",
		`notices warn-disconnection --contract 101 --reason "order 41 of 2 June"`)
}

func addressee(id billing.ContractID) string { return cmp.Or(string(id), "the operator") }

type listNotices struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract's."`
	All      bool               `help:"Also those that were sent or dropped."`
	jsonFlag
}

func (c *listNotices) Run(a *app, service *jobs.Service) error {
	notices, err := service.Notices(a.ctx, c.Contract, c.All)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, notices, "No notice waits.", ">ID|DATE|KIND|CHANNEL|TO|ABOUT|STATE|>TRIES|", func(n sql.Notice) []string {
		return []string{strconv.Itoa(n.ID), n.Day.String(), string(n.Kind), string(n.Channel), addressee(n.Contract), n.Ref, string(n.State), strconv.Itoa(n.Attempts), n.Problem}
	})
}

type deliveryLog struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract's."`
	jsonFlag
}

func (c *deliveryLog) Run(a *app, service *jobs.Service) error {
	deliveries, err := service.Deliveries(a.ctx, c.Contract)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, deliveries, "Nothing was sent yet.", "WHEN|CONTRACT|KIND|TO|OUTCOME|>FILES|ANSWER", func(d sql.Delivery) []string {
		answer := d.Detail
		if d.Status != "" {
			answer += ": " + d.Status
		}
		return []string{clock(d.At), addressee(d.Contract), string(d.Kind), d.Recipients, string(d.Outcome), strconv.Itoa(len(d.Files)), answer}
	})
}

type resendNotice struct {
	Notice   string             `arg:"" optional:"" help:"A notice's ID, or a document's number."`
	Failed   bool               `help:"Every notice that failed, in place of one."`
	Contract billing.ContractID `placeholder:"ID" help:"With --failed, only this contract's."`
}

func (c *resendNotice) Validate() error {
	if c.Failed == (c.Notice != "") || c.Contract != "" && !c.Failed {
		return errors.New("name one notice or document, or give --failed")
	}
	return nil
}

func (c *resendNotice) Run(a *app, service *jobs.Service) error {
	if c.Failed {
		count, err := service.ResendFailed(a.ctx, c.Contract)
		if err == nil {
			a.printf("%s queued again for the next `rakhunok run notify`.\n", jobs.Count(count, "failed notice"))
		}
		return err
	}
	n, err := service.Resend(a.ctx, c.Notice)
	if err == nil {
		a.printf("The %s %s to %s goes out with the next `rakhunok run notify`.\n", n.Kind, n.Channel, addressee(n.Contract))
	}
	return err
}

type dismissNotice struct {
	Notice string `arg:"" help:"A notice's ID, or a document's number."`
	reasonFlag
}

func (c *dismissNotice) Run(a *app, service *jobs.Service) error {
	err := service.Dismiss(a.ctx, c.Notice, c.Reason)
	if err == nil {
		a.printf("Dismissed.\n")
	}
	return err
}

type warnCommand struct {
	contractFlag
	From    billing.Date `placeholder:"YYYY-MM-DD" help:"The day of disconnection; the default is the earliest that the rules allow."`
	Date    billing.Date `placeholder:"YYYY-MM-DD" help:"Act as on this day; the default is today."`
	Hour    string       `default:"10:00" placeholder:"HH:MM" help:"The hour of disconnection; the default is 10:00."`
	Partial bool         `help:"The supply is only limited."`
	Special bool         `help:"The special procedure for a protected consumer or critical infrastructure is followed. It needs --from."`
	reasonFlag
}

func (c *warnCommand) Run(a *app, service *jobs.Service) error {
	step, err := service.Warn(a.ctx, jobs.Warning{Contract: c.Contract, From: c.From, Hour: c.Hour, Partial: c.Partial, Special: c.Special, Dating: jobs.Dating{Date: c.Date}, Reason: c.Reason})
	if err != nil {
		return err
	}
	a.printSteps(step)
	if len(step.Consumer.Emails) > 0 {
		a.printf("A warning of disconnection from %s goes out with the next `rakhunok run notify`, unless the debt is paid first.\n", step.From)
	}
	a.printf("Its 10 working days run from its receipt; record that with `rakhunok collection received`.\n")
	return nil
}

type terminateCommand struct {
	contractFlag
	From billing.Date `placeholder:"YYYY-MM-DD" help:"The first day without the contract; the default is the earliest that the offer allows."`
	Date billing.Date `placeholder:"YYYY-MM-DD" help:"Act as on this day; the default is today."`
	printedReason
}

func (terminateCommand) Help() string {
	return examples("The letter gives the reason as its grounds.", `notices warn-termination --contract 501 --reason "прострочення оплати, п. 13.2"`)
}

func (c *terminateCommand) Run(a *app, service *jobs.Service) error {
	from, err := service.WarnOfTermination(a.ctx, jobs.Warning{Contract: c.Contract, From: c.From, Dating: jobs.Dating{Date: c.Date}, Reason: c.Reason})
	if err == nil {
		a.printf("A notice of termination from %s goes out with the next `rakhunok run notify`. If it is sent later, its date moves so that it still gives the full term.\n"+
			"The contract is billed until you import its end, with prolong set to no.\n", from)
	}
	return err
}

type writeTemplates struct{}

func (writeTemplates) Run(a *app) error {
	written, err := jobs.WriteTemplates(a.options.Dir)
	for _, path := range written {
		a.printf("wrote %s\n", path)
	}
	a.printf("Edit what you want changed, and remove the rest so that it follows upgrades.\n")
	return err
}

type linksCommand struct {
	New    newLink     `cmd:"" help:"Print a fresh link to a contract's page."`
	Revoke revokeLinks `cmd:"" help:"End all of a contract's links."`
}

func (linksCommand) Help() string {
	return examples("Each email carries a fresh link of its own.", "links new --contract 101", `links revoke --contract 101 --reason "their accountant left"`)
}

type newLink struct{ contractFlag }

func (c *newLink) Run(a *app, service *jobs.Service) error {
	link, err := service.NewLink(a.ctx, c.Contract)
	if err != nil {
		return err
	}
	a.printf("%s\n", link)
	contracts, err := service.Contracts(a.ctx, c.Contract)
	for _, contract := range contracts {
		if former := contract.Former; len(former) > 0 && !former[len(former)-1].Approved {
			fmt.Fprintf(a.errOut, "note: until the contract's new company is approved, this link is for %s\n", former[len(former)-1].Name)
		}
	}
	return err
}

type revokeLinks struct {
	contractFlag
	reasonFlag
}

func (c *revokeLinks) Run(a *app, service *jobs.Service) error {
	count, err := service.RevokeLinks(a.ctx, c.Contract, c.Reason)
	if err == nil {
		a.printf("%s revoked.\n", jobs.Count(int(count), "link"))
	}
	return err
}
