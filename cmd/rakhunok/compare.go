package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type compareCommand struct {
	contractFlag
	From billing.Month `placeholder:"YYYY-MM" help:"The first month; the default gives the last twelve."`
	To   billing.Month `placeholder:"YYYY-MM" help:"The last month; the default is the last one settled."`
	Set  []string      `sep:"none" placeholder:"NAME=VALUE" help:"A parameter for every offer that has it, or OFFER.NAME for one. May be repeated."`
	jsonFlag
}

func (compareCommand) Help() string {
	return examples("It uses the contract's real meter data and forecasts, and issues nothing.", "compare --contract 101", "compare --contract 101 --set k=1.05 --set service_fee=120")
}

func (c *compareCommand) Run(a *app, service *jobs.Service) error {
	comparison := jobs.Comparison{Contract: c.Contract, First: c.From, Last: c.To, Parameters: map[string]decimal.Decimal{}}
	for _, setting := range c.Set {
		name, text, _ := strings.Cut(setting, "=")
		value, err := decimal.NewFromString(text)
		if err != nil || strings.ContainsAny(text, "eE") {
			return &jobs.WrongCallError{Message: fmt.Sprintf("--set %s: write a name and a number, like margin=150.5", setting)}
		}
		comparison.Parameters[name] = value
	}
	costs, err := service.Compare(a.ctx, comparison)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(a.out, costs)
	case len(costs) == 0:
		a.printf("Contract %s has no past month in that range.\n", c.Contract)
	default:
		a.printCosts(costs)
	}
	return nil
}

// printCosts has a row for each month and a column for each offer. Costs come month by month.
func (a *app) printCosts(costs []jobs.Cost) {
	offers := slices.IndexFunc(append(slices.Clone(costs), jobs.Cost{}), func(c jobs.Cost) bool { return c.Month != costs[0].Month })
	headings, sums, whole := "MONTH", make([]billing.Money, offers), slices.Repeat([]bool{true}, offers)
	for _, cost := range costs[:offers] {
		headings += "|>" + strings.ReplaceAll(string(cost.Offer), "|", " ") + " "
	}
	t := newTable(headings)
	var remarks []string
	for month := range slices.Chunk(costs, offers) {
		cells := []string{month[0].Month.String()}
		for i, cost := range month {
			cell := "-"
			if cost.Total != nil {
				cell, sums[i] = cost.Total.String(), sums[i].Add(*cost.Total)
			} else if whole[i] {
				whole[i], remarks = false, append(remarks, fmt.Sprintf("%s, %s: %s", cost.Offer, cost.Month, cost.Missing))
			}
			cells = append(cells, cell+map[bool]string{true: "*", false: " "}[cost.Current])
		}
		t.add(cells...)
	}
	cells := []string{"All"}
	for i, sum := range sums {
		cells = append(cells, map[bool]string{true: sum.String(), false: "-"}[whole[i]]+" ")
		if slices.ContainsFunc(costs, func(c jobs.Cost) bool { return c.Offer == costs[i].Offer && !c.FedIn.IsZero() }) {
			remarks = append(remarks, fmt.Sprintf("%s has what it pays for energy fed in taken off", costs[i].Offer))
		}
		if costs[i].WithDistribution && whole[i] {
			remarks = append(remarks, fmt.Sprintf("%s includes distribution, which under the other offers is paid to the operator", costs[i].Offer))
		}
	}
	t.add(cells...)
	t.print(a.out, "")
	a.printf("\nUAH with VAT; * marks the contract's own offer.\n")
	for _, remark := range remarks {
		a.printf("%s.\n", remark)
	}
}

type parallelCommand struct {
	File string `arg:"" help:"The other system's totals with VAT, in the columns contract,month,total."`
	spellingFlags
	jsonFlag
}

func (parallelCommand) Help() string {
	return examples("A month that is not settled here is worked out, and nothing is issued. The exit status is 3 when anything differs.", "parallel old-totals.xlsx")
}

func (c *parallelCommand) Run(a *app, service *jobs.Service) error {
	differences, agreeing, err := service.Parallel(a.ctx, c.File, jobs.ImportOptions{Decimal: c.Decimal, Dates: c.Dates})
	if err != nil {
		return err
	}
	figure := func(m *billing.Money) string {
		if m == nil {
			return "-"
		}
		return m.String()
	}
	var net billing.Money
	err = printList(a, c.JSON, differences, "Nothing differs.", "CONTRACT|MONTH|>THEIRS|>OURS|>DIFFERENCE|", func(d jobs.Difference) []string {
		if d.Difference != nil {
			net = net.Add(*d.Difference)
		}
		return []string{string(d.Contract), d.Month.String(), figure(d.Theirs), figure(d.Ours), figure(d.Difference), strings.TrimSpace(d.Number.String() + " " + d.Missing)}
	})
	if !c.JSON {
		a.printf("To the kopeck: %d. Different or missing: %d. Ours less theirs: %s UAH.\n", agreeing, len(differences), net)
	}
	if err == nil && len(differences) > 0 {
		return errHeld
	}
	return err
}

type blankCommand struct {
	contractFlag
	Month billing.Month `required:"" placeholder:"YYYY-MM" help:"The month to forecast."`
	Out   string        `required:"" aliases:"to" placeholder:"FILE" help:"The workbook to write."`
}

func (blankCommand) Help() string {
	return examples("Once it is filled in, `rakhunok import forecasts` takes it as it is.", "blank-forecast --contract 101 --month 2025-04 --out april.xlsx")
}

func (c *blankCommand) Run(a *app, service *jobs.Service) error {
	content, err := service.BlankForecast(a.ctx, c.Contract, c.Month)
	if err != nil {
		return err
	}
	return a.save(c.Out, content)
}
