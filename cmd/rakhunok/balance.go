package main

import (
	"fmt"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type balanceCommand struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract."`
	Date     billing.Date       `placeholder:"YYYY-MM-DD" help:"At the end of this day; the default is today."`
	jsonFlag
}

func (balanceCommand) Help() string {
	return examples("Energy is charges less payments, so a negative sum is credit. What is written off is left out. Sanctions are all that has accrued, invoiced or not. A row is a whole contract under its present name; `owed` shows each of its companies apart.",
		"balance", "balance --contract 101 --date 2025-07-31 --json")
}

func (c *balanceCommand) Run(a *app, service *jobs.Service) error {
	balances, err := service.Balances(a.ctx, c.Contract, c.Date)
	if err != nil {
		return err
	}
	a.warnOfUnknownRate(balances)
	if c.JSON {
		return printJSON(a.out, balances)
	}
	names, err := service.Names(a.ctx)
	if err == nil {
		a.printBalances(balances, names)
	}
	return err
}

func (a *app) printBalances(balances []billing.Balance, names map[billing.ContractID]string) {
	header := "CONTRACT|>ENERGY|>OVERDUE 1-30|>31-60|>61-90|>OVER 90|>PENALTY|>INTEREST|>INFLATION|>SANCTIONS DUE|>ADVANCE|"
	hasFines := slices.ContainsFunc(balances, func(b billing.Balance) bool { return !b.Fine.IsZero() })
	if hasFines {
		header = strings.Replace(header, "INFLATION|", "INFLATION|>FINE|", 1)
	}
	t := newTable(header + "NAME")
	row := func(label, name string, sums []billing.Money) {
		cells := []string{label, sums[0].String()}
		for _, sum := range sums[1:] {
			cells = append(cells, unlessZero(sum))
		}
		t.add(append(cells, name)...)
	}
	totals := make([]billing.Money, strings.Count(header, ">"))
	for _, b := range balances {
		sums := []billing.Money{b.Energy, b.Overdue.To30, b.Overdue.To60, b.Overdue.To90, b.Overdue.Over90, b.Penalty, b.Interest, b.Inflation}
		if hasFines {
			sums = append(sums, b.Fine)
		}
		sums = append(sums, b.SanctionsDue, b.Advance)
		for i, sum := range sums {
			totals[i] = totals[i].Add(sum)
		}
		row(string(b.Contract), names[b.Contract], sums)
	}
	if len(balances) != 1 {
		row("All", "", totals)
	}
	t.print(a.out, "")
	a.printPurchases(balances)
}

func (a *app) printPurchases(balances []billing.Balance) {
	for _, b := range balances {
		if !b.SupplierOwes.IsZero() {
			a.printf("Contract %s is owed %s UAH for energy fed in, due from %s.\n", b.Contract, b.SupplierOwes, b.SupplierDue)
		}
		if b.Purchases.Sign() > 0 {
			a.printf("Contract %s was paid %s UAH too much for energy fed in; its next purchase act takes that up.\n", b.Contract, b.Purchases)
		}
	}
}

func (a *app) warnOfUnknownRate(balances []billing.Balance) {
	if i := slices.IndexFunc(balances, func(b billing.Balance) bool { return b.PenaltyThrough != 0 }); i >= 0 {
		fmt.Fprintf(a.errOut, "note: the NBU rate is not known after %s, so penalties stop there; run `rakhunok run rates`, or import nbu_rate\n", balances[i].PenaltyThrough)
	}
}

type periodFlags struct {
	From billing.Date `placeholder:"YYYY-MM-DD" help:"The first day; the default is the very start."`
	To   billing.Date `placeholder:"YYYY-MM-DD" help:"The last day; the default is today."`
}

type statementCommand struct {
	contractFlag
	periodFlags
	jsonFlag
}

func (statementCommand) Help() string {
	return examples("A positive balance is owed by the consumer.", "statement --contract 101", "statement --contract 101 --from 2025-04-01 --to 2025-06-30")
}

func (c *statementCommand) Run(a *app, service *jobs.Service) error {
	statements, err := service.Statements(a.ctx, c.Contract, billing.Period(c.periodFlags))
	if err != nil {
		return err
	}
	if c.JSON {
		return printJSON(a.out, statements)
	}
	for _, s := range statements {
		a.printf("Contract %s, %s account\n", c.Contract, s.Account)
		t := newTable("DATE|KIND|REF|DUE|>AMOUNT|>BALANCE|")
		t.add(s.Days.From.String(), "opening", "", "", "", s.Opening.String())
		for _, row := range s.Rows {
			kind, remark := string(row.Kind), strings.TrimSpace(row.Month.String()+" "+row.Text)
			if row.Undone {
				kind += " undone"
			}
			t.add(row.Date.String(), kind, row.Ref, row.Due.String(), row.Amount.String(), row.Balance.String(), remark)
		}
		t.add(s.Days.To.String(), "closing", "", "", "", s.Closing.String())
		t.print(a.out, "  ")
	}
	return nil
}
