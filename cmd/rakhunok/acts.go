package main

import (
	"rakhunok/billing"
	"rakhunok/jobs"
)

type actsCommand struct {
	List           listActs          `cmd:"" default:"withargs" help:"List acceptance acts with their state (the default)."`
	Mark           markAct           `cmd:"" help:"Record that an act was signed, disputed, or sent on paper."`
	Reconciliation reconciliationAct `cmd:"" help:"Write or send reconciliation acts for any period."`
}

func (actsCommand) Help() string {
	return examples("An act has its final invoice's number. It counts as sent with that invoice's email, or when Vchasno says so.", "acts --month 2025-03", "acts mark 2025-000015 signed",
		`acts mark 2025-000015 disputed --reason "they count 1,200 kWh less"`, "acts reconciliation --contract 101 --from 2025-01-01 --to 2025-06-30 --out act.pdf")
}

type listActs struct {
	selectionFlags
	jsonFlag
}

func (c *listActs) Run(a *app, service *jobs.Service) error {
	acts, err := service.Acts(a.ctx, jobs.Selection(c.selectionFlags))
	if err != nil {
		return err
	}
	nameOf, err := a.companyNames(service)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, acts, "No acts.", "NUMBER|CONTRACT|NAME|MONTH|DATED|STATE|SINCE|", func(act jobs.Act) []string {
		remark := act.Reason
		if remark == "" && act.Vchasno != "" {
			remark = "in Vchasno: " + act.Vchasno
		}
		return []string{act.Number.String(), string(act.Contract), nameOf(act.Contract, act.Number), act.Month.String(), act.Dated.String(), string(act.State), act.Date.String(), remark}
	})
}

type markAct struct {
	Number billing.Number   `arg:"" help:"The act's number."`
	State  billing.ActState `arg:"" enum:"sent,signed,disputed" help:"sent, signed or disputed."`
	Date   billing.Date     `placeholder:"YYYY-MM-DD" help:"When; for sent, the day of receipt. The default is today."`
	Reason string           `placeholder:"TEXT" help:"The consumer's reason; a dispute needs one."`
}

func (c *markAct) Run(a *app, service *jobs.Service) error {
	event, err := service.RecordAct(a.ctx, c.Number, billing.ActEvent{State: c.State, Date: c.Date, Reason: c.Reason})
	if err == nil {
		a.printf("Act %s: %s on %s.\n", c.Number, event.State, event.Date)
	}
	return err
}

type reconciliationAct struct {
	Contract billing.ContractID `xor:"whose" required:"" placeholder:"ID" help:"The contract."`
	All      bool               `xor:"whose,company" required:"" help:"Every contract with a movement or a balance in the period."`
	daysFlags
	EDRPOU string `name:"edrpou" xor:"company,sent" placeholder:"CODE" help:"One of the contract's companies; the default is the one that had it at the end of the period."`
	Out    string `placeholder:"FILE" help:"The PDF to write; with --all, the folder."`
	Send   bool   `xor:"sent" help:"Email each act. One that has gone with the same figures does not go again."`
}

func (reconciliationAct) Help() string {
	return examples("It lists acts, payments and entries, as the consumer's own books do. Without dates it runs over whole months, from the first through the last that is settled.",
		"acts reconciliation --contract 101 --out act.pdf", "acts reconciliation --contract 101 --month 2025-03 --out march.pdf",
		"acts reconciliation --all --from 2025-01-01 --to 2025-03-31 --out quarter --send")
}

func (c *reconciliationAct) Run(a *app, service *jobs.Service) error {
	if c.Out == "" && !c.Send {
		return &jobs.WrongCallError{Message: "give --out, --send or both"}
	}
	if err := c.write(a, service); err != nil || !c.Send {
		return err
	}
	done, err := service.SendReconciliations(a.ctx, c.Contract, c.days())
	if err != nil {
		return err
	}
	a.printf("The next `rakhunok run notify` emails %s; %d had been queued before.\n", jobs.Count(done.Queued, "act"), done.Already)
	for _, why := range done.Unsent {
		a.printf("Not sent: %s.\n", why)
		err = errHeld
	}
	return err
}

func (c *reconciliationAct) write(a *app, service *jobs.Service) error {
	if c.Out == "" {
		return nil
	}
	if c.All {
		count, err := service.ExportReconciliations(a.ctx, c.days(), c.Out)
		if err == nil {
			a.printf("Wrote %s to %s.\n", jobs.Count(count, "act"), c.Out)
		}
		return err
	}
	file, err := service.Reconcile(a.ctx, jobs.Reconciling{Contract: c.Contract, Days: c.days(), Company: billing.TaxCode(c.EDRPOU)})
	if err != nil {
		return err
	}
	return a.save(c.Out, file.Bytes())
}
