package main

import (
	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs"
)

type reportsCommand struct {
	Forecast   forecastReport   `cmd:"" help:"The portfolio's forecast by hour; by default for tomorrow."`
	Deviations deviationsReport `cmd:"" help:"Forecast against actual, with the contracts that deviated most; by default for last month."`
	Margin     marginReport     `cmd:"" help:"An estimate of each contract's revenue less energy and tariffs."`
	Expected   expectedReport   `cmd:"" help:"Money that is invoiced and unpaid, by due date."`
	Debtors    debtorsReport    `cmd:"" help:"Contracts with overdue or deferred debts, the largest first."`
	Limits     limitsReport     `cmd:"" help:"Each contract's sum and volume: billed, left, and when it runs out."`
	Volumes    volumesReport    `cmd:"" help:"Energy and money by operator, voltage class, group and category, under their month of delivery."`
}

func (reportsCommand) Help() string {
	return examples("A workbook has all of a report's tables. JSON and CSV have the first, or the one that --part names.",
		"reports forecast --from 2025-04-01 --to 2025-04-07 --out week.xlsx", "reports deviations --month 2025-03", "reports margin --month 2025-03 --json", "reports expected", "reports debtors")
}

type daysFlags struct {
	From  billing.Date  `xor:"from" placeholder:"YYYY-MM-DD" help:"The first day."`
	To    billing.Date  `xor:"to" placeholder:"YYYY-MM-DD" help:"The last day."`
	Month billing.Month `xor:"from,to" placeholder:"YYYY-MM" help:"One whole month, instead of --from and --to."`
}

func (f daysFlags) days() billing.Period {
	if f.Month != 0 {
		return f.Month.Days()
	}
	return billing.Period{From: f.From, To: f.To}
}

type forecastReport struct {
	daysFlags
	Part string `enum:",hours,lacking" default:"" placeholder:"hours|lacking" help:"Only this table."`
	reportFlags
}

func (c *forecastReport) Run(a *app, service *jobs.Service) error {
	return c.show(a, c.Part, func() (tabular.Report, error) { return service.ForecastReport(a.ctx, c.days()) })
}

type deviationsReport struct {
	daysFlags
	Part string `enum:",contracts,hours,lacking" default:"" placeholder:"contracts|hours|lacking" help:"Only this table."`
	reportFlags
}

func (c *deviationsReport) Run(a *app, service *jobs.Service) error {
	return c.show(a, c.Part, func() (tabular.Report, error) { return service.DeviationsReport(a.ctx, c.days()) })
}

type marginReport struct {
	Month billing.Month `placeholder:"YYYY-MM" help:"The month billed; the default is last month."`
	Part  string        `enum:",contracts,lacking" default:"" placeholder:"contracts|lacking" help:"Only this table."`
	reportFlags
}

func (c *marginReport) Run(a *app, service *jobs.Service) error {
	return c.show(a, c.Part, func() (tabular.Report, error) { return service.MarginReport(a.ctx, c.Month) })
}

type expectedReport struct {
	Date billing.Date `placeholder:"YYYY-MM-DD" help:"At the end of this day; the default is today."`
	Part string       `enum:",days,debts" default:"" placeholder:"days|debts" help:"Only this table."`
	reportFlags
}

func (c *expectedReport) Run(a *app, service *jobs.Service) error {
	return c.show(a, c.Part, func() (tabular.Report, error) { return service.ExpectedReport(a.ctx, c.Date) })
}

type limitsReport struct {
	Contract billing.ContractID `placeholder:"ID" help:"Only this contract."`
	Date     billing.Date       `placeholder:"YYYY-MM-DD" help:"At the end of this day; the default is today."`
	reportFlags
}

func (c *limitsReport) Run(a *app, service *jobs.Service) error {
	return c.show(a, "limits", func() (tabular.Report, error) { return service.LimitsReport(a.ctx, c.Contract, c.Date) })
}

type volumesReport struct {
	Month   billing.Month `placeholder:"YYYY-MM" help:"The month of delivery; the default is last month."`
	Through billing.Month `placeholder:"YYYY-MM" help:"A last month, for a quarter or a year."`
	Part    string        `enum:",volumes,points,lacking" default:"" placeholder:"volumes|points|lacking" help:"Only this table."`
	reportFlags
}

func (c *volumesReport) Run(a *app, service *jobs.Service) error {
	return c.show(a, c.Part, func() (tabular.Report, error) { return service.VolumesReport(a.ctx, c.Month, c.Through) })
}

type debtorsReport struct {
	Date billing.Date `placeholder:"YYYY-MM-DD" help:"At the end of this day; the default is today."`
	reportFlags
}

func (c *debtorsReport) Run(a *app, service *jobs.Service) error {
	return c.show(a, "debtors", func() (tabular.Report, error) { return service.DebtorsReport(a.ctx, c.Date) })
}
