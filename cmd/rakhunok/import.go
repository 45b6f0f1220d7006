package main

import (
	"errors"
	"fmt"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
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
	Files []string        `arg:"" name:"file" help:"CSV or XLSX, in any usual encoding."`

	ReceivedAt moment             `placeholder:"TIME" help:"When the file came, in Kyiv; the default is now. It decides forecast deadlines."`
	Accept     billing.Consent    `enum:",late,emergency,declaration" default:"" placeholder:"late|emergency|declaration" help:"Accept a forecast that missed its deadline."`
	Contract   billing.ContractID `placeholder:"ID" help:"Whose forecast it is, for a file that does not say."`
	Confirm    bool               `help:"Accept a rate or a parameter that looks like a wrong unit."`
	spellingFlags
	jsonFlag
}

func (importCommand) Help() string {
	return examples(`A row changes only the days and the fields that it names, and a repeat changes nothing. The columns of each kind:

    contracts  contract,offer,name,edrpou,address,email,phone,start,end and offer parameters
    points     eic,contract,group,dso,voltage_class
    rates      name,from,to,value
    prices     date,hour,price_uah_mwh,volume_mwh, or the Market Operator's quarterly CSV
    imbalance  Ukrenergo's workbook
    meters     eic,date,hour,kwh or eic,month,kwh, a day-by-hour grid, or a макет
    forecasts  contract,date,hour,kwh or contract,month,kwh, or a day-by-hour grid
    openings   contract,date,amount,reason
    payments   date,amount,edrpou,purpose,reference, or a bank's statement`,
		"import contracts contracts.xlsx", "import meters march/*.csv", "import forecasts april.xlsx --received-at 2025-03-05T10:00")
}

func (c *importCommand) Run(a *app, service *jobs.Service) error {
	options := jobs.ImportOptions{ReceivedAt: c.ReceivedAt.time, Consent: c.Accept, Decimal: c.Decimal, Dates: c.Dates, Confirmed: c.Confirm}
	if c.Contract != "" {
		options.OnlyContracts = []billing.ContractID{c.Contract}
	}
	results := []jobs.Imported{}
	var failure error
	for _, path := range c.Files {
		result, err := service.ImportFile(a.ctx, c.Kind, path, options)
		if _, wrong := errors.AsType[*jobs.WrongCallError](err); wrong || a.ctx.Err() != nil {
			return err
		}
		if err != nil {
			fmt.Fprintf(a.errOut, "%s\nrakhunok: nothing from %s was stored\n", err, path)
			failure = errReported
			continue
		}
		results = append(results, result)
		if !c.JSON {
			a.printf("%s\n", result)
			for _, detail := range result.Details() {
				a.printf("  %s\n", detail)
			}
		}
	}
	if c.JSON {
		return errors.Join(printJSON(a.out, results), failure)
	}
	return failure
}
