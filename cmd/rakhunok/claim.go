package main

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/jobs"
)

type choiceFlags struct {
	Debts []string          `placeholder:"NUMBER" help:"Only these invoices or entries; the default is all that were late. What is in court already is left out."`
	Kinds []collection.Part `enum:"debt,penalty,interest,inflation,fine" placeholder:"KIND" help:"Only these of debt, penalty, interest, inflation and fine."`
}

func (f choiceFlags) choice() collection.Choice {
	return collection.Choice{Debts: f.Debts, Parts: f.Kinds}
}

type claimCommand struct {
	contractFlag
	Company billing.TaxCode `placeholder:"CODE" help:"Whose debt it is, where the contract has changed hands; the default is the present company."`
	Date    billing.Date    `placeholder:"YYYY-MM-DD" help:"Count through this day; the default is today."`
	choiceFlags
	Case string  `placeholder:"NUMBER" help:"Give the calculation of a recorded suit again, with its own day, debts and kinds."`
	Out  outFile `xor:"form" placeholder:"FILE" help:"Write the letter with its calculation (.pdf), the calculation with live formulas (.xlsx), or both with the evidence (.zip)."`
	JSON bool    `xor:"form" help:"Print JSON."`
}

func (claimCommand) Help() string {
	return examples("It keeps nothing, and its papers are drafts for a lawyer. Unpaid sanctions count whether they are invoiced or not.",
		"claim --contract 101 --date 2026-09-30", "claim --contract 101 --debts 2026-000015,2026-000021 --kinds debt,interest --out claim.zip")
}

func (c *claimCommand) Run(a *app, service *jobs.Service) error {
	claim, err := service.CourtClaim(a.ctx, jobs.Claiming{Contract: c.Contract, Company: c.Company, Through: c.Date, Choice: c.choice(), Case: c.Case})
	if err != nil {
		return err
	}
	a.warnOfUnknownRate([]billing.Balance{{Contract: claim.Contract, PenaltyThrough: claim.PenaltyThrough}})
	switch {
	case c.JSON:
		return printJSON(a.out, claim)
	case c.Out == "":
		a.printCourtClaim(claim)
		return nil
	}
	file, err := service.ClaimFile(a.ctx, claim, c.Out.extension())
	if err != nil {
		return err
	}
	return a.save(string(c.Out), file.Bytes())
}

func (a *app) printCourtClaim(c collection.Claim) {
	a.printf("Claim on contract %s, %s, through %s\n", c.Contract, c.Consumer.Name, c.Through)
	t := newTable("DEBT|MONTH|DUE|>UNPAID|>PENALTY|>INTEREST|>INFLATION|>FINE|")
	add := func(ref, month, due string, debt billing.Money, sums billing.Accrued, remark string) {
		t.add(ref, month, due, unlessZero(debt), unlessZero(sums.Penalty), unlessZero(sums.Interest), unlessZero(sums.Inflation), unlessZero(sums.Fine), remark)
	}
	for _, d := range c.Debts {
		add(d.Ref, d.Month.String(), d.Due.String(), d.Claimed, d.Accrued, map[bool]string{true: "*"}[d.HasLapsed])
	}
	if !c.Met.IsZero() {
		add("Paid, waived or in court", "", "", billing.Money{}, billing.Accrued{}.Minus(c.Met), "")
	}
	add("Claimed", "", "", c.Debt, c.Accrued, "")
	t.print(a.out, "  ")
	a.printf("The price is %s UAH.\n", c.Price)
	if c.Fees.Fee == nil {
		a.printf("The court's fee is not known; import the rate subsistence_minimum from %d-01-01.\n", c.Through.Year())
	} else {
		a.printf("The court's fee is %s UAH, or %s UAH for a suit that is filed electronically.\n", c.Fees.Fee, c.Electronic)
	}
	if c.Order != nil {
		a.printf("The price also allows a court order, whose fee is %s UAH.\n", c.Order)
	}
	if slices.ContainsFunc(c.Debts, func(d collection.ClaimedDebt) bool { return d.HasLapsed }) {
		a.printf("* Its limitation, or that of some days of its sanctions, may have passed. The papers mark which; nothing is left out.\n")
	}
}

type calculationFlags struct {
	stepFlags
	Through billing.Date `placeholder:"YYYY-MM-DD" help:"The --date that the claim was worked out with; the default is the step's own day."`
	choiceFlags
}

type recordClaim struct{ calculationFlags }

func (c *recordClaim) Run(a *app, service *jobs.Service) error {
	step, err := service.RecordClaim(a.ctx, c.taking(), c.Through, c.choice())
	if err == nil {
		a.printSteps(step)
	}
	return err
}

type recordSuit struct {
	calculationFlags
	Case string `required:"" placeholder:"NUMBER" help:"The case's number, such as 910/1234/26."`
}

func (c *recordSuit) Run(a *app, service *jobs.Service) error {
	step, err := service.Sue(a.ctx, jobs.Suing{Taking: c.taking(), Case: c.Case, Through: c.Through, Choice: c.choice()})
	if err == nil {
		a.printSteps(step)
		a.printf("Its debts get no reminders, and the contract's sanctions are invoiced only on request until they are paid.\n")
	}
	return err
}

type recordJudgment struct {
	stepFlags
	Case      string         `placeholder:"NUMBER" help:"The case, where the contract has several."`
	Debt      *billing.Money `placeholder:"UAH" help:"What was awarded of the debt itself."`
	Penalty   *billing.Money `placeholder:"UAH" help:"Of the penalty."`
	Interest  *billing.Money `placeholder:"UAH" help:"Of the yearly interest."`
	Inflation *billing.Money `placeholder:"UAH" help:"Of the inflation losses."`
	Fine      *billing.Money `placeholder:"UAH" help:"Of the fine."`
	AsClaimed bool           `help:"The kinds that are not given were awarded as claimed, less what was paid meanwhile."`
	Fee       billing.Money  `required:"" placeholder:"UAH" help:"The court's fee and other costs that the consumer is to repay, or 0."`
}

func (c *recordJudgment) Run(a *app, service *jobs.Service) error {
	awards := map[collection.Part]billing.Money{}
	for i, sum := range []*billing.Money{c.Debt, c.Penalty, c.Interest, c.Inflation, c.Fine} {
		if sum != nil {
			awards[collection.Parts()[i]] = *sum
		}
	}
	judged, err := service.Award(a.ctx, jobs.Awarding{Taking: c.taking(), Case: c.Case, Awards: awards, AsClaimed: c.AsClaimed, Fee: c.Fee})
	if err != nil {
		return err
	}
	a.printSteps(judged.Step)
	for _, line := range judged.Consequences() {
		a.printf("  %s\n", line)
	}
	return nil
}
