package main

import (
	"fmt"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs"
)

type collectionCommand struct {
	List         listDebtors       `cmd:"" default:"withargs" help:"List the debtors, each with its stage and next step (the default)."`
	Steps        listSteps         `cmd:"" help:"List what was done about a contract's debts."`
	Paper        savePaper         `cmd:"" help:"Write a warning, or a letter to a distribution operator, as a PDF."`
	Received     receiveWarning    `cmd:"" help:"Record how and when the warning reached the consumer."`
	Request      requestCommand    `cmd:"" help:"Ask each distribution operator to disconnect."`
	Withdraw     withdrawRequest   `cmd:"" help:"Withdraw the requests."`
	Disconnected noteDisconnection `cmd:"" help:"Record that the consumer was disconnected."`
	Reconnect    askToReconnect    `cmd:"" help:"Ask each distribution operator to reconnect."`
	Reconnected  noteReconnection  `cmd:"" help:"Record that the consumer was reconnected."`
	Claimed      recordClaim       `cmd:"" help:"Record that the letter of a claim has gone out."`
	Suit         recordSuit        `cmd:"" help:"Record a suit, by its case."`
	Judgment     recordJudgment    `cmd:"" help:"Record what a court has awarded."`
	Undo         undoStep          `cmd:"" help:"Take back a step that was recorded in error."`
}

func (collectionCommand) Help() string {
	return examples("It starts with `notices warn-disconnection` or with `claim`. The papers are drafts for a lawyer; only the warning is emailed.",
		`collection received --contract 101 --by hand --date 2026-11-03 --reason "incoming № 88"`, `collection request --contract 101 --reason "order 41"`, "collection paper C3 --out request.pdf")
}

type listDebtors struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract."`
	Date     billing.Date       `placeholder:"YYYY-MM-DD" help:"As at the end of this day; the default is today."`
	jsonFlag
}

// stepCommands names what takes each step.
var stepCommands = map[collection.Kind]string{
	collection.Warning: "notices warn-disconnection", collection.Received: "collection received", collection.Request: "collection request",
	collection.Withdrawal: "collection withdraw", collection.Disconnected: "collection disconnected", collection.Reconnection: "collection reconnect",
	collection.Reconnected: "collection reconnected", collection.Claimed: "claim, then collection claimed", collection.Suit: "collection suit", collection.Judgment: "collection judgment",
}

func (c *listDebtors) Run(a *app, service *jobs.Service) error {
	all, err := service.Debtors(a.ctx, c.Contract, c.Date)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, all, "Nobody is overdue.", "CONTRACT|>OVERDUE|>DAYS|STAGE|NEXT|ON|", func(d jobs.Debtor) []string {
		return []string{string(d.Contract), d.Overdue.String(), strconv.Itoa(d.DaysLate), string(d.Stage), stepCommands[d.Next], d.By.String(), d.Name}
	})
}

type listSteps struct {
	contractFlag
	jsonFlag
}

func (c *listSteps) Run(a *app, service *jobs.Service) error {
	steps, err := service.Steps(a.ctx, c.Contract)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, steps, "Nothing has been done.", "ID|DATE|STEP||REASON", func(s collection.Step) []string {
		about := s.Message().English
		if s.Undone != 0 {
			about = "undone on " + s.Undone.String()
		}
		return []string{s.ID.String(), s.Date.String(), string(s.Kind), about, s.Reason}
	})
}

type savePaper struct {
	Step collection.StepID `arg:"" help:"The step's ID, such as C3."`
	Out  string            `required:"" placeholder:"FILE" help:"The PDF to write."`
}

func (c *savePaper) Run(a *app, service *jobs.Service) error {
	file, err := service.StepPaper(a.ctx, c.Step)
	if err != nil {
		return err
	}
	return a.save(c.Out, file.Bytes())
}

type stepFlags struct {
	contractFlag
	Company billing.TaxCode `placeholder:"CODE" help:"Whose debt it is, where the contract has changed hands; the default is the present company."`
	Date    billing.Date    `placeholder:"YYYY-MM-DD" help:"The day of the step; the default is today."`
	reasonFlag
}

func (f stepFlags) taking() jobs.Taking {
	return jobs.Taking{Contract: f.Contract, Company: f.Company, Date: f.Date, Reason: f.Reason}
}

func (a *app) printSteps(steps ...collection.Step) {
	for _, s := range steps {
		a.printf("%s\n", strings.TrimSuffix(fmt.Sprintf("%s: %s on %s, %s", s.ID, s.Kind, s.Date, s.Message()), ", ")+".")
		if s.Kind.HasPaper() {
			a.printf("  → rakhunok collection paper %s --out FILE, to sign and deliver\n", s.ID)
		}
	}
}

type receiveWarning struct {
	stepFlags
	By collection.Channel `required:"" enum:"hand,post,email" placeholder:"hand|post|email" help:"For post, --date is the day on which the letter reached the consumer's post office. Email serves only where the contract says so."`
}

func (c *receiveWarning) Run(a *app, service *jobs.Service) error {
	step, earliest, err := service.ReceiveWarning(a.ctx, c.taking(), c.By)
	if err == nil {
		a.printSteps(step)
		a.printf("The consumer may be disconnected from %s.\n", earliest)
	}
	return err
}

type operatorFlags struct {
	stepFlags
	Operator string `placeholder:"NAME" help:"Only for this distribution operator."`
}

type requestCommand struct {
	operatorFlags
	From billing.Date `placeholder:"YYYY-MM-DD" help:"The day of disconnection; the default is the earliest that the warning allows."`
}

func (c *requestCommand) Run(a *app, service *jobs.Service) error {
	steps, err := service.RequestDisconnection(a.ctx, c.taking(), c.Operator, c.From)
	a.printSteps(steps...)
	return err
}

func (f operatorFlags) follow(a *app, service *jobs.Service, kind collection.Kind) error {
	steps, err := service.FollowRequest(a.ctx, f.taking(), kind, f.Operator)
	a.printSteps(steps...)
	return err
}

type (
	withdrawRequest   struct{ operatorFlags }
	noteDisconnection struct{ operatorFlags }
	askToReconnect    struct{ operatorFlags }
	noteReconnection  struct{ operatorFlags }
)

func (c *withdrawRequest) Run(a *app, s *jobs.Service) error {
	return c.follow(a, s, collection.Withdrawal)
}
func (c *noteDisconnection) Run(a *app, s *jobs.Service) error {
	return c.follow(a, s, collection.Disconnected)
}
func (c *askToReconnect) Run(a *app, s *jobs.Service) error {
	return c.follow(a, s, collection.Reconnection)
}
func (c *noteReconnection) Run(a *app, s *jobs.Service) error {
	return c.follow(a, s, collection.Reconnected)
}

type undoStep struct {
	Step collection.StepID `arg:"" help:"The step's ID, such as C3."`
	reasonFlag
}

func (c *undoStep) Run(a *app, service *jobs.Service) error {
	step, err := service.UndoStep(a.ctx, c.Step, c.Reason)
	if err != nil {
		return err
	}
	a.printf("%s is undone.\n", step.ID)
	for _, number := range step.Credits {
		a.printf("Its correction %s is cancelled.\n", number)
	}
	if step.Kind.HasPaper() {
		a.printf("If its paper has gone out, tell whoever has it: no letter does.\n")
	}
	return nil
}
