package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"

	"rakhunok/billing"
	"rakhunok/jobs"
	"rakhunok/sql"
)

type contractsCommand struct {
	List        listContracts  `cmd:"" default:"withargs" help:"List contracts (the default)."`
	RemovePoint removePoint    `cmd:"" help:"Take back a point that was imported under the wrong contract."`
	Rename      renameContract `cmd:"" help:"Give another number to a contract that has no documents or money."`
	Remove      removeContract `cmd:"" help:"Remove a contract that has no documents or money, with its points, forecasts and rates."`
}

func (contractsCommand) Help() string {
	return examples("Contracts and points are added and changed by import. A point that leaves gets an end date there.",
		"contracts", "contracts --contract 101", `contracts remove-point 62Z000000000001B --contract 101 --reason "belongs to 110"`,
		`contracts rename 1O1 101 --reason "a letter for a zero"`, `contracts remove 999 --reason "never signed"`)
}

type listContracts struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract, with its terms and points."`
	jsonFlag
}

func (c *listContracts) Run(a *app, service *jobs.Service) error {
	contracts, err := service.Contracts(a.ctx, c.Contract)
	if err != nil {
		return err
	}
	err = printList(a, c.JSON, contracts, "No contracts.", "CONTRACT|EDRPOU|START|END|>POINTS|TERMS NOW|NAME", func(v jobs.ContractView) []string {
		end := cmp.Or(v.TermEnd.String(), "-")
		if v.Prolong != billing.NotProlonged {
			end += " (renews each " + string(v.Prolong) + ")"
		}
		return []string{string(v.ID), string(v.Consumer.Code), v.Term.From.String(), end, strconv.Itoa(countEICs(v.Points)), describeTerms(v.Offer), v.Consumer.Name}
	})
	if c.JSON || c.Contract == "" {
		return err
	}
	a.printf("\n")
	for _, terms := range contracts[0].Terms {
		a.printf("From %s: %s\n", cmp.Or(terms.From.String(), "the start"), describeTerms(terms))
	}
	a.printf("\n")
	return printList(a, false, contracts[0].Points, "No points.", "EIC|GROUP|DSO|CLASS|START|END|NAME", func(p billing.Point) []string {
		return []string{string(p.EIC), string(p.Group), p.DSO, p.VoltageClass, cmp.Or(p.Days.From.String(), "-"), cmp.Or(p.Days.To.String(), "-"), p.Name}
	})
}

func describeTerms(terms billing.Terms) string {
	words := []string{string(terms.Offer)}
	for _, name := range slices.Sorted(maps.Keys(terms.Parameters)) {
		words = append(words, fmt.Sprintf("%s=%s", name, terms.Parameters[name]))
	}
	return listOf(words)
}

type removePoint struct {
	EIC eicArgument `arg:"" help:"The metering point."`
	contractFlag
	reasonFlag
}

func (c *removePoint) Run(a *app, service *jobs.Service) error {
	if err := service.RemovePoint(a.ctx, c.EIC.code, c.Contract, c.Reason); err != nil {
		return err
	}
	a.printf("Removed. If it was billed, `rakhunok run settle` shows the corrections.\n")
	return nil
}

type renameContract struct {
	From billing.ContractID `arg:"" help:"The contract."`
	To   billing.ContractID `arg:"" help:"Its new number."`
	reasonFlag
}

func (c *renameContract) Run(a *app, service *jobs.Service) error {
	if err := service.RenameContract(a.ctx, c.From, c.To, c.Reason); err != nil {
		return err
	}
	a.printf("Renamed. Its points, forecasts and rates went with it, and links to its page have ended.\n")
	return nil
}

type removeContract struct {
	ID billing.ContractID `arg:"" name:"contract" help:"The contract."`
	reasonFlag
}

func (c *removeContract) Run(a *app, service *jobs.Service) error {
	details, err := service.RemoveContract(a.ctx, c.ID, c.Reason)
	if err == nil {
		a.printf("Removed %s.\n", listOf(append([]string{"the contract"}, details...)))
	}
	return err
}

type auditCommand struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract's."`
	jsonFlag
}

func (auditCommand) Help() string {
	return examples("The record is only ever added to.", "audit", "audit --contract 101 --json")
}

func (c *auditCommand) Run(a *app, service *jobs.Service) error {
	actions, err := service.Actions(a.ctx, c.Contract)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, actions, "Nothing is recorded.", "WHEN|WHO|ACTION|CONTRACT|DETAIL|REASON", func(r sql.Action) []string {
		reason := r.Reason
		if r.Note != "" {
			reason += " (note: " + r.Note + ")"
		}
		return []string{clock(r.At), r.Actor, r.Action, string(r.Contract), r.Detail, reason}
	})
}

// countEICs counts a point once, though it has a row for each change of its details.
func countEICs(points []billing.Point) int {
	eics := map[billing.EIC]bool{}
	for _, point := range points {
		eics[point.EIC] = true
	}
	return len(eics)
}
