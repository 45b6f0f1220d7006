package main

import (
	"fmt"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type owedCommand struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract."`
	Date     billing.Date       `placeholder:"YYYY-MM-DD" help:"At the end of this day; the default is today."`
	jsonFlag
}

func (owedCommand) Help() string {
	return examples("These are the figures of the letters and of both pages. Each company of a contract has its own.", "owed --contract 101", "owed --date 2025-07-31 --json")
}

func (c *owedCommand) Run(a *app, service *jobs.Service) error {
	all, err := service.Owed(a.ctx, c.Contract, c.Date)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(a.out, all)
	case len(all) == 0:
		a.printf("Nothing is owed.\n")
	}
	for i, owed := range all {
		if i > 0 {
			a.printf("\n")
		}
		a.printOwed(owed)
	}
	return nil
}

func (a *app) printOwed(owed jobs.Owed) {
	a.printf("Contract %s, %s (%s)\n", owed.Contract, owed.Name, owed.Company)
	if len(owed.Items) > 0 {
		t := newTable("DEBT|KIND|MONTH|ACCOUNT|>UNPAID|DUE|")
		for _, item := range owed.Items {
			t.add(strings.TrimSuffix(item.Ref+" № "+item.OldNumber, " № "), string(item.Kind), item.Month.String(), string(item.Account), item.Unpaid.String(), item.Deadline.String(), describeDemand(item))
		}
		t.print(a.out, "  ")
	}
	for _, account := range []billing.Account{billing.EnergyAccount, billing.GeneralAccount} {
		if asked := owed.Items.On(account).Asked(); len(asked) > 0 {
			overdue := asked.Overdue().Sum()
			a.printf("  On the %s account: %s UAH overdue, and %s UAH not yet due.\n", account, overdue, asked.Sum().Sub(overdue))
		}
	}
	if !owed.Credit.IsZero() {
		a.printf("  It has overpaid %s UAH for energy.\n", owed.Credit)
	}
	if !owed.GeneralCredit.IsZero() {
		a.printf("  It has overpaid %s UAH on the general account.\n", owed.GeneralCredit)
	}
	if !owed.Unbilled.IsZero() {
		a.printf("  Sanctions of %s UAH have accrued and are not invoiced.\n", owed.Unbilled)
	}
}

func describeDemand(item billing.Item) string {
	switch {
	case !item.WrittenOff.IsZero():
		return item.WrittenOff.String() + " UAH are written off"
	case item.Case != "":
		return "in court, case " + item.Case
	case item.Lapsed():
		return "not demanded: it is for days outside the contract"
	case !item.Undue.IsZero():
		return fmt.Sprintf("%s UAH are not demanded: they are invoiced beyond the accrual", item.Undue)
	case item.Demand == billing.DemandedWithNext:
		return "goes with the next invoice"
	case item.Small:
		return "goes with " + item.With
	case item.DaysLate > 0:
		return jobs.Count(item.DaysLate, "day") + " late"
	case item.Agreement != 0:
		return "by agreement " + item.Agreement.String()
	}
	return ""
}
