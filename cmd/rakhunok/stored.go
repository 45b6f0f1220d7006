package main

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

func describeOrigin(o jobs.Origin) string {
	switch {
	case o.Import == 0:
		return "no import on record"
	case o.ByUndo:
		return fmt.Sprintf("the undo of import %d", o.Import)
	}
	return fmt.Sprintf("import %d, %s, %s", o.Import, o.File, clock(o.At))
}

// printDays prints a row for each day, with a column for each of some months of hours, and their sums.
func (a *app) printDays(headings []string, columns [][]jobs.DayOfEnergy) {
	t := newTable("DATE|>" + strings.Join(headings, "|>"))
	sums := make([]billing.Energy, len(columns))
	for i, first := range columns[0] {
		cells := []string{first.Date.String()}
		for j, days := range columns {
			sums[j] += days[i].Volume
			cells = append(cells, describeDay(days[i]))
		}
		t.add(cells...)
	}
	cells := []string{"Total"}
	for _, sum := range sums {
		cells = append(cells, sum.String())
	}
	t.add(cells...)
	a.printf("\n")
	t.print(a.out, "")
}

func describeDay(day jobs.DayOfEnergy) string {
	switch day.Missing {
	case 0:
		return day.Volume.String()
	case len(day.Hours):
		return "-"
	}
	return fmt.Sprintf("(%d h missing) %s", day.Missing, day.Volume)
}

type readingsCommand struct {
	EIC    eicArgument `arg:"" help:"The metering point."`
	Export bool        `help:"Show its energy fed in."`
	monthFlag
	jsonFlag
}

func (readingsCommand) Help() string {
	return examples("The last version is the one that is billed. --json has every version, with its hours.", "readings 62Z000000000001B --month 2025-03")
}

func (c *readingsCommand) Run(a *app, service *jobs.Service) error {
	const mostColumns = 5
	if c.Export {
		c.EIC.code = c.EIC.code.Export()
	}
	versions, err := service.ReadingVersions(a.ctx, c.EIC.code, c.Month)
	if err != nil {
		return err
	}
	none := fmt.Sprintf("%s has no meter data for %s.", c.EIC.code, c.Month)
	err = printList(a, c.JSON, versions, none, ">VERSION|>HOURS|>THEIR KWH|TOTAL, KWH|FROM", func(v jobs.ReadingVersion) []string {
		var hours int
		var sum billing.Energy
		for _, day := range v.Days {
			hours, sum = hours+len(day.Hours)-day.Missing, sum+day.Volume
		}
		var totals []string
		for _, total := range v.Totals {
			totals = append(totals, strings.TrimSuffix(fmt.Sprintf("%s from %s", total.Volume, total.From), " from "))
		}
		return []string{strconv.Itoa(v.Version), strconv.Itoa(hours), sum.String(), cmp.Or(listOf(totals), "-"), describeOrigin(v.Origin)}
	})
	var headings []string
	var columns [][]jobs.DayOfEnergy
	for _, v := range versions[max(0, len(versions)-mostColumns):] {
		if len(v.Days) > 0 {
			headings, columns = append(headings, fmt.Sprintf("VERSION %d", v.Version)), append(columns, v.Days)
		}
	}
	if !c.JSON && len(columns) > 0 {
		a.printDays(headings, columns)
	}
	return err
}

type ratesCommand struct {
	Date     billing.Date       `placeholder:"YYYY-MM-DD" help:"The day; the default is today."`
	Contract billing.ContractID `placeholder:"ID" help:"Only those that hold for this contract."`
	jsonFlag
}

func (ratesCommand) Help() string {
	return examples("A contract's own rate outranks one for all, an imported one a fetched one, and that a built-in one.", "rates", "rates --date 2025-03-15 --contract 101")
}

func (c *ratesCommand) Run(a *app, service *jobs.Service) error {
	rates, err := service.RatesOn(a.ctx, c.Date, c.Contract)
	if err != nil {
		return err
	}
	return printList(a, c.JSON, rates, "No rate is in force on that day; --date shows another.", "NAME|CONTRACT|>VALUE|UNIT|FROM|TO|SOURCE", func(r jobs.RateInForce) []string {
		source := string(r.Origin)
		if r.Source.Import != 0 {
			source = describeOrigin(r.Source)
		}
		return []string{string(r.Name), cmp.Or(string(r.Contract), "all"), r.Value.String(), r.Unit, r.Days.From.String(), cmp.Or(r.Days.To.String(), "-"), source}
	})
}

type forecastCommand struct {
	contractFlag
	monthFlag
	jsonFlag
}

func (forecastCommand) Help() string {
	return examples("Planned invoices use the declared figures, and settling the amended ones. --json has the hours.", "forecast --contract 101 --month 2025-04")
}

func (c *forecastCommand) Run(a *app, service *jobs.Service) error {
	forecast, err := service.ForecastOf(a.ctx, c.Contract, c.Month)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(a.out, forecast)
	case len(forecast.Versions) == 0 && forecast.CarriedFrom == 0:
		a.printf("Contract %s has no forecast for %s.\n", forecast.Contract, forecast.Month)
		return nil
	}
	t := newTable(">VERSION|RECEIVED|AS|>KWH|FROM")
	for _, v := range forecast.Versions {
		role := "an amendment"
		if v.Withdrawn {
			role = "withdrawn"
		} else if v.OnTime {
			role = "a declaration"
		}
		t.add(strconv.Itoa(v.Version), clock(v.ReceivedAt), role, v.Volume.String(), describeOrigin(v.Origin))
	}
	if len(forecast.Versions) > 0 {
		t.print(a.out, "")
	}
	if forecast.CarriedFrom != 0 {
		a.printf("Nothing was declared in time, so the declaration for %s stands in.\n", forecast.CarriedFrom)
	}
	a.printDays([]string{"DECLARED, KWH", "AMENDED, KWH"}, [][]jobs.DayOfEnergy{forecast.Declared, forecast.Amended})
	return nil
}
