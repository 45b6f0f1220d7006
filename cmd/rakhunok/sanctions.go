package main

import (
	"fmt"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type sanctionsCommand struct {
	Show    showSanctions    `cmd:"" default:"withargs" help:"Show the whole calculation, stretch by stretch (the default)."`
	Invoice invoiceSanctions `cmd:"" help:"Invoice what has accrued through the end of last month."`
	Credit  creditSanctions  `cmd:"" help:"Issue a correction for sanctions invoiced beyond their accrual."`
}

func (sanctionsCommand) Help() string {
	return examples("To forgive sanctions that are rightly accrued, enter a waiver instead.",
		"sanctions --contract 101 --date 2025-07-31", `sanctions credit --contract 101 --reason "a payment was imported late"`)
}

type contractFlag struct {
	Contract billing.ContractID `required:"" placeholder:"ID" help:"The contract."`
}

type showSanctions struct {
	contractFlag
	Date billing.Date `placeholder:"YYYY-MM-DD" help:"Count through this day; the default is today."`
	jsonFlag
}

func (c *showSanctions) Run(a *app, service *jobs.Service) error {
	claim, balance, err := service.Claim(a.ctx, c.Contract, c.Date)
	if err != nil {
		return err
	}
	a.warnOfUnknownRate([]billing.Balance{balance})
	if c.JSON {
		return printJSON(a.out, claim)
	}
	a.printf("Sanctions of contract %s\n", balance.Contract)
	a.printClaim(claim)
	return nil
}

type invoiceSanctions struct {
	contractFlag
	reasonFlag
	datingFlags
}

func (c *invoiceSanctions) Run(a *app, service *jobs.Service) error {
	docs, err := service.InvoiceSanctions(a.ctx, c.Contract, c.dating(), c.Reason)
	if err == nil {
		a.printSummaries(docs)
	}
	return err
}

type creditSanctions struct {
	contractFlag
	printedReason
	datingFlags
}

func (c *creditSanctions) Run(a *app, service *jobs.Service) error {
	credit, err := service.CreditSanctions(a.ctx, c.Contract, c.dating(), c.Reason)
	a.printCredit(credit)
	return err
}

func (a *app) printCredit(credit *billing.Summary) {
	if credit != nil {
		a.printf("Correction %s credits %s UAH of invoiced sanctions.\n", credit.Number, credit.Total.Neg())
	}
}

func (a *app) printClaim(claim billing.Claim) {
	for _, debt := range claim.Debts {
		a.printDebt(debt)
	}
	a.printf("\nThrough %s, UAH\n", claim.Through)
	headings := ""
	for _, kind := range claim.Kinds() {
		headings += "|>" + strings.ToUpper(string(kind))
	}
	t := newTable(headings + "|>ALL")
	add := func(label string, sums billing.Accrued, always bool) {
		cells := []string{label}
		for _, kind := range claim.Kinds() {
			cells = append(cells, sums.Of(kind).String())
		}
		if always || !sums.IsZero() {
			t.add(append(cells, sums.Sum().String())...)
		}
	}
	add("On debts set out in earlier invoices", claim.Unchanged, false)
	add("Accrued in all", claim.Accrued, true)
	add("Less waived", claim.Waived, false)
	add("Less invoiced before", claim.Invoiced, true)
	add("To invoice", claim.Unbilled(), true)
	add("Invoiced beyond the accrual", claim.Excess(), false)
	t.print(a.out, "  ")
	a.printf("\nPenalty and interest: debt × rate a year × days / days in that year, rounded once a stretch.\n" +
		"Inflation: slice × (product of the indices − 1), not below zero, over months with more than 15 days of delay.\n")
}

func (a *app) printDebt(debt billing.DebtAccrual) {
	a.printf("\nDebt %s (%s): %s UAH, due %s\n", debt.Ref, strings.TrimSpace(string(debt.Kind)+" "+debt.Month.String()), debt.Amount, debt.Due)
	if debt.Agreement != 0 {
		a.printf("  under agreement %s\n", debt.Agreement)
	}
	if debt.SanctionsFrom != 0 {
		a.printf("  sanctions are ours to count from %s\n", debt.SanctionsFrom)
	}
	for _, part := range debt.Paid {
		what := "paid"
		if part.Rescheduled {
			what = "rescheduled"
		}
		a.printf("  %s %s on %s\n", what, part.Amount, part.Date)
	}
	for _, late := range debt.Details {
		a.printf("  %s came on %s at %s, after the offer's time, and counts from the next day\n", late.Amount, late.Date, late.Time)
	}
	t := newTable("KIND|>DEBT|FROM|TO|>DAYS|RATE|>AMOUNT")
	for _, s := range debt.Stretches {
		t.add(string(s.Sanction), s.Balance.String(), s.Days.From.String(), s.Days.To.String(), strconv.Itoa(s.Days.Days()), describeRate(s), s.Amount.String())
	}
	t.print(a.out, "  ")
}

func describeRate(s billing.Stretch) string {
	switch {
	case s.Sanction == billing.LateFine:
		return fmt.Sprintf("%s%%, once", s.Percent)
	case !s.Daily.IsZero():
		return fmt.Sprintf("%s%% a day", s.Daily)
	case s.Sanction == billing.Penalty:
		return fmt.Sprintf("%s%% / %d (NBU %s%%)", s.Percent, s.YearDays, s.NBU)
	case s.Sanction == billing.Interest:
		return fmt.Sprintf("%s%% / %d", s.Percent, s.YearDays)
	}
	var indices []string
	for _, index := range s.Indices {
		indices = append(indices, fmt.Sprintf("%s%% (%s)", index.Percent, index.Month))
	}
	return strings.Join(indices, " × ")
}
