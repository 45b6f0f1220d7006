package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/legible"
	"rakhunok/jobs"
)

// moment is a flag's time: on Kyiv's clock, unless it names its offset.
type moment struct{ time time.Time }

func (m *moment) UnmarshalText(text []byte) error {
	for _, layout := range []string{"2006-01-02T15:04", "2006-01-02T15:04:05", "2006-01-02 15:04", time.DateTime, time.RFC3339} {
		if t, err := time.ParseInLocation(layout, string(text), billing.Kyiv()); err == nil {
			m.time = t
			return nil
		}
	}
	return fmt.Errorf("%q is not a date with a time; write it like 2025-02-05T10:00", text)
}

type spellingFlags struct {
	Decimal fetch.DecimalMark `enum:",point,comma" default:"" placeholder:"point|comma" help:"The decimal mark, for a file in which 1,234 could mean either."`
	Dates   fetch.DateOrder   `enum:",dmy,mdy" default:"" placeholder:"dmy|mdy" help:"The order of dates, for a file in which 03/04/2025 could mean either."`
}

type importCommand struct {
	Kind  jobs.ImportKind `arg:"" help:"One of: ${kinds}."`
	Files []string        `arg:"" name:"file" help:"CSV, XLSX, XLS, an HTML table, DBF, or a zip of them."`

	ReceivedAt moment             `placeholder:"TIME" help:"When the file came, in Kyiv; the default is now. It decides forecast deadlines, and which metered hours were over."`
	Accept     billing.Consent    `enum:",late,emergency,declaration" default:"" placeholder:"late|emergency|declaration" help:"Accept a forecast that missed its deadline."`
	Contract   billing.ContractID `placeholder:"ID" help:"Whose forecast it is, for a file that does not say."`
	Confirm    bool               `help:"Accept a rate or a parameter that looks like a wrong unit, or zeros that were left out before."`
	Unit       layout.Unit        `enum:",kwh,mwh" default:"" placeholder:"kwh|mwh" help:"The unit of energy, for a file that does not say."`
	Layout     string             `placeholder:"NAME" help:"Read the file by this layout of config.yaml."`
	DryRun     bool               `help:"Say what would change, in settled months too, and keep nothing."`
	spellingFlags
	jsonFlag
}

func (importCommand) Help() string {
	return examples(`A row changes only the days and the fields that it names, and a repeat changes nothing. Headings may be in Ukrainian: `+"`rakhunok samples`"+` writes a workbook of each kind. Their own names are:

    contracts  contract,offer,name,edrpou,address,email,phone,start,end and offer parameters
    points     eic,contract,group,dso,voltage_class
    rates      name,from,to,value
    prices     date,hour,price_uah_mwh,volume_mwh, or the Market Operator's downloads
    imbalance  Ukrenergo's workbook
    series     name,date,hour,value, for an offer's own series
    meters     eic,date,hour,kwh or eic,month,kwh, with any export_kwh; a day-by-hour grid, or a макет
    forecasts  contract,date,hour,kwh or contract,month,kwh, or a day-by-hour grid
    openings   contract,date,amount,reason
    payments   date,amount,edrpou,purpose,reference, or a bank's statement`,
		"import contracts contracts.xlsx", "import meters march/*.csv --dry-run", "import payments bank.dbf --layout my-bank",
		"import forecasts april.xlsx --received-at 2025-03-05T10:00")
}

func (c *importCommand) Run(a *app, service *jobs.Service) error {
	options := jobs.ImportOptions{
		ReceivedAt: c.ReceivedAt.time, Consent: c.Accept, Decimal: c.Decimal, Dates: c.Dates, Confirmed: c.Confirm, Unit: c.Unit, Layout: c.Layout,
	}
	if c.Contract != "" {
		options.OnlyContracts = []billing.ContractID{c.Contract}
	}
	results := []jobs.Imported{}
	var failure error
	report := func(path string, result jobs.Imported, err error) error {
		if _, wrong := errors.AsType[*jobs.WrongCallError](err); wrong || a.ctx.Err() != nil {
			return cmp.Or(err, a.ctx.Err())
		}
		if err != nil {
			fmt.Fprintf(a.errOut, "%s\nrakhunok: nothing from %s was stored\n", legible.Text(err.Error()), archive.ReadableName(path))
			failure = errReported
			return nil
		}
		results = append(results, result)
		if !c.JSON {
			a.printImported(result)
		}
		return nil
	}
	if err := c.importEach(a, service, options, report); err != nil {
		return err
	}
	repeatAlerts(a, results)
	if c.JSON {
		return errors.Join(printJSON(a.out, results), failure)
	}
	if c.DryRun {
		a.printf("%s\n", nothingKept)
	}
	return failure
}

func (c *importCommand) importEach(a *app, service *jobs.Service, options jobs.ImportOptions, report func(string, jobs.Imported, error) error) error {
	if c.DryRun {
		return service.TryImports(a.ctx, c.Kind, c.Files, options, report)
	}
	for _, path := range c.Files {
		result, err := service.ImportFile(a.ctx, c.Kind, path, options)
		if err := report(path, result, err); err != nil {
			return err
		}
	}
	return nil
}

const nothingKept = "This was a dry run, and nothing was kept."

func (a *app) printImported(result jobs.Imported) {
	a.printf("%s\n", result)
	for _, detail := range result.Details() {
		a.printf("  %s\n", detail)
	}
	if result.DryRun {
		a.printEffects(result.Effects)
	}
	a.printAftermath(result)
}

// repeatAlerts ends with a line on stderr for each file that has warnings, where a long report cannot bury it.
func repeatAlerts(a *app, results []jobs.Imported) {
	for _, result := range results {
		if len(result.Alerts) == 0 {
			continue
		}
		cure := fmt.Sprintf("; `rakhunok imports undo %d --reason TEXT` takes the import back", result.ID)
		if result.DryRun {
			cure = ""
		}
		fmt.Fprintf(a.errOut, "rakhunok: %s has %s that may bear on money%s\n", result.File, jobs.Count(len(result.Alerts), "WARNING"), cure)
	}
}

// printEffects lists the settled months that come out differently, and counts the others.
func (a *app) printEffects(effects []jobs.Effect) {
	if len(effects) == 0 {
		a.printf("  no settled month is touched\n")
		return
	}
	var total billing.Money
	differing := slices.DeleteFunc(slices.Clone(effects), func(e jobs.Effect) bool { return e.Held == "" && e.Change.IsZero() })
	for i, effect := range differing {
		total = total.Add(effect.Change)
		if i < mostRows {
			a.printf("  settled: %s\n", effect)
		}
	}
	if len(differing) > mostRows {
		a.printf("  settled: … and %d more; --json lists them all\n", len(differing)-mostRows)
	}
	a.printf("  of %s touched, %d would differ; corrections would come to %s UAH\n", jobs.Count(len(effects), "settled contract-month"), len(differing), total)
}
