package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/jobs"
)

type addendaCommand struct {
	List     listAddenda      `cmd:"" default:"withargs" help:"List addenda (the default)."`
	Draft    draftAddenda     `cmd:"" help:"Prepare a change of the price, the sum, the volume or the term."`
	Paper    saveAddendum     `cmd:"" help:"Write an addendum as a PDF."`
	Send     sendAddenda      `cmd:"" help:"Email drafts to be signed."`
	Sign     signAddenda      `cmd:"" help:"Record that both sides have signed. Its terms are then billed."`
	Refuse   refuseAddenda    `cmd:"" help:"Record that the consumer has refused."`
	Withdraw withdrawAddendum `cmd:"" help:"Take back one that was drafted or recorded in error."`
}

func (addendaCommand) Help() string {
	return examples("Only a signed addendum is billed, and a month is not settled while one for its days is open.",
		`addenda draft --contract 101 --from 2025-08-16 --ground market --reason "зростання ціни РДН"`, "addenda send D1", `addenda sign D1 --date 2025-08-14 --reason "примірник отримано"`)
}

type listAddenda struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract's."`
	Open     bool               `help:"Only those that are neither signed nor refused."`
	jsonFlag
}

func (c *listAddenda) Run(a *app, service *jobs.Service) error {
	all, err := service.Addenda(a.ctx, c.Contract, c.Open)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, all, "No addenda.", "ID|CONTRACT|>NUMBER|FROM|GROUND|STATE|SINCE|CHANGES", func(d addenda.Addendum) []string {
		return []string{d.Ref, string(d.Contract), strconv.Itoa(d.Number), d.From.String(), string(d.Ground), string(d.State), d.Since.String(), d.Message().English}
	})
}

type draftAddenda struct {
	Contracts []billing.ContractID `name:"contract" sep:"none" placeholder:"ID" help:"The contract; repeat it for several."`
	All       bool                 `help:"Every contract that has a price_cap or a tender."`
	Offer     billing.OfferName    `placeholder:"NAME" help:"Every contract on this offer; with --all, the tendered ones."`
	Ground    addenda.Ground       `placeholder:"GROUND" help:"market, tariff, average, lower-price, volume, extension, term or agreed."`
	From      billing.Date         `placeholder:"YYYY-MM-DD" help:"The first day of the change; the default is the day of the draft."`
	Set       []string             `sep:"none" placeholder:"NAME[=VALUE]" help:"A parameter of the offer. Without a value, the most that the ground and the cap allow."`
	Sum       *billing.Money       `placeholder:"UAH" help:"The contract's new sum with VAT, or an extension's allowance."`
	Volume    *billing.Energy      `name:"kwh" placeholder:"KWH" help:"The contract's new volume."`
	Until     billing.Date         `placeholder:"YYYY-MM-DD" help:"The new last day, for an extension or a longer term."`
	Base      daysArgument         `placeholder:"FROM..TO" help:"The days that the market's movement is measured from."`
	Recent    daysArgument         `placeholder:"FROM..TO" help:"The days that it is measured to."`
	Date      billing.Date         `placeholder:"YYYY-MM-DD" help:"The day of the draft; the default is today."`
	Confirm   bool                 `help:"Accept a price that is halved or doubled."`
	DryRun    bool                 `help:"Say what would be drafted, and keep nothing."`
	printedReason
	jsonFlag
}

// daysArgument is a range of days, written FROM..TO.
type daysArgument billing.Period

func (d *daysArgument) UnmarshalText(text []byte) error {
	days, err := billing.ParsePeriod(string(text))
	*d = daysArgument(days)
	return err
}

func (draftAddenda) Help() string {
	return examples("For the ground market, the evidence runs from the last whole ten days before the signing or the last change to the last before the draft.",
		`addenda draft --contract 101 --from 2025-08-16 --ground market --set fixed_price=5717.93 --reason "зростання ціни РДН"`,
		`addenda draft --all --from 2026-01-01 --ground tariff --reason "постанова НКРЕКП № 2009"`,
		`addenda draft --contract 101 --ground volume --sum 173856.57 --reason "лист № 41"`,
		`addenda draft --contract 101 --ground extension --until 2026-02-28 --reason "на час нової закупівлі"`)
}

func (c *draftAddenda) request() (addenda.Request, error) {
	asked := addenda.Request{
		Ground: c.Ground, From: c.From, Until: c.Until, Base: billing.Period(c.Base), Recent: billing.Period(c.Recent), Reason: c.Reason, Parameters: map[string]*decimal.Decimal{},
	}
	if c.Sum != nil && c.Sum.Sign() <= 0 || c.Volume != nil && *c.Volume <= 0 {
		return asked, &jobs.WrongCallError{Message: "give a sum and a volume above zero"}
	}
	asked.Budget = billing.Budget{Sum: *cmp.Or(c.Sum, &billing.Money{}), Volume: *cmp.Or(c.Volume, new(billing.Energy))}
	for _, setting := range c.Set {
		name, text, isStated := strings.Cut(setting, "=")
		value, err := decimal.NewFromString(text)
		if asked.Parameters[name] = nil; !isStated {
			continue
		}
		if err != nil || strings.ContainsAny(text, "eE") {
			return asked, &jobs.WrongCallError{Message: fmt.Sprintf("--set %s: write a plain number with a decimal point, like %s=5717.93", setting, name)}
		}
		asked.Parameters[name] = &value
	}
	return asked, nil
}

func (c *draftAddenda) Run(a *app, service *jobs.Service) error {
	request, err := c.request()
	if err != nil {
		return err
	}
	all, err := service.DraftAddenda(a.ctx, jobs.Drafting{Request: request, Date: c.Date, Contracts: c.Contracts, All: c.All, Offer: c.Offer, Confirmed: c.Confirm}, c.DryRun)
	if err != nil {
		return err
	}
	if c.JSON {
		err = printJSON(a.out, all)
	}
	for _, one := range all {
		if one.Addendum == nil {
			err = cmp.Or(err, errHeld)
		}
		if !c.JSON {
			a.printDrafted(one, c.DryRun)
		}
	}
	if c.DryRun && !c.JSON {
		a.printf("This is a dry run; nothing is kept.\n")
	}
	return err
}

func (a *app) printDrafted(one jobs.Drafted, isTrial bool) {
	d := one.Addendum
	if d == nil {
		a.printf("Contract %s has no draft: %s.\n", one.Contract, one.Refused)
		return
	}
	a.printf("%s: addendum № %d to contract %s, from %s: %s.\n", d.Ref, d.Number, d.Contract, d.From, d.Message())
	for _, line := range d.TellGrounds() {
		a.printf("  %s\n", line)
	}
	if !isTrial {
		a.printf("  → rakhunok addenda paper %[1]s --out FILE, then addenda send %[1]s\n", d.Ref)
	}
}

type saveAddendum struct {
	ID  addenda.ID `arg:"" help:"The addendum's ID, such as D3."`
	Out string     `required:"" placeholder:"FILE" help:"The PDF to write."`
}

func (c *saveAddendum) Run(a *app, service *jobs.Service) error {
	file, err := service.AddendumPaper(a.ctx, c.ID)
	if err != nil {
		return err
	}
	return a.save(c.Out, file.Bytes())
}

type sendAddenda struct {
	IDs     []addenda.ID `arg:"" optional:"" name:"id" help:"The addenda's IDs."`
	All     bool         `help:"All that are drafted and not sent."`
	OnPaper bool         `help:"Only record that they went on paper."`
}

func (c *sendAddenda) Run(a *app, service *jobs.Service) error {
	if c.All == (len(c.IDs) > 0) {
		return &jobs.WrongCallError{Message: "give either the addenda's IDs or --all"}
	}
	all, err := a.recordAddenda(service, jobs.Recording{IDs: c.IDs, State: billing.AmendmentSent, OnPaper: c.OnPaper})
	switch {
	case err != nil:
	case len(all) == 0:
		a.printf("No addendum waits to be sent.\n")
	case !c.OnPaper:
		a.printf("The next `rakhunok run notify` emails %s.\n", jobs.Count(len(all), "addendum"))
	}
	return err
}

func (a *app) recordAddenda(service *jobs.Service, asked jobs.Recording) ([]addenda.Addendum, error) {
	all, err := service.RecordAddenda(a.ctx, asked)
	for _, d := range all {
		a.printf("%s, addendum № %d to contract %s: %s on %s.\n", d.Ref, d.Number, d.Contract, d.State, d.Since)
	}
	return all, err
}

type answerFlags struct {
	IDs  []addenda.ID `arg:"" name:"id" help:"The addenda's IDs, such as D3."`
	Date billing.Date `placeholder:"YYYY-MM-DD" help:"The day on which it happened; the default is today."`
	reasonFlag
}

func (f answerFlags) record(a *app, service *jobs.Service, state billing.AmendmentState) error {
	_, err := a.recordAddenda(service, jobs.Recording{IDs: f.IDs, State: state, Date: f.Date, Reason: f.Reason})
	if err == nil {
		a.printf("The next `rakhunok run settle` takes up any month that waited, and offers a correction for any that was settled otherwise.\n")
	}
	return err
}

type (
	signAddenda      struct{ answerFlags }
	refuseAddenda    struct{ answerFlags }
	withdrawAddendum struct{ answerFlags }
)

func (c *signAddenda) Run(a *app, s *jobs.Service) error {
	return c.record(a, s, billing.AmendmentSigned)
}

func (c *refuseAddenda) Run(a *app, s *jobs.Service) error {
	return c.record(a, s, billing.AmendmentRefused)
}

func (c *withdrawAddendum) Run(a *app, s *jobs.Service) error {
	return c.record(a, s, billing.AmendmentWithdrawn)
}
