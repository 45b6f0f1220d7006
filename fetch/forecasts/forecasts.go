// Package forecasts reads consumers' forecasts, and writes the blank workbook for one.
package forecasts

import (
	"iter"
	"regexp"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/energy"
	"rakhunok/internal/table/headings"
)

var contractInTitle = regexp.MustCompile(`(?i)(?:догов\pL+|contract)\s*(?:№|no\.?|#|:)\s*([^\s,;]+)`)

// Options say whose forecasts a file may give.
type Options struct {
	Contracts billing.ContractIndex
	Points    []billing.Point // for forecasts by point or by group of points
	// Only limits the file to these contracts. With just one, the file need not name it.
	Only []billing.ContractID
}

// Forecast is what a file gives for one contract, or one of its sites, and month: hours, or else a total.
type Forecast struct {
	Contract billing.ContractID
	Month    billing.Month
	Hours    billing.Hours
	Total    billing.Energy
	// Site and SiteDays are as in a billing.Submission.
	Site     *billing.Site
	SiteDays billing.Period
}

// Read returns a file's forecasts by month and contract, unpacked one at a time.
func Read(file fetch.File, options Options) (iter.Seq[Forecast], error) {
	sites := newSites(options)
	owners := energy.Owners{
		Columns: []string{"contract", "eic"}, Resolve: sites.resolve, InTitles: options.inTitle,
		Parts: []string{"eic", "site", "group"}, Narrow: sites.narrow, Within: sites.within, Tell: sites.tell,
	}
	if len(options.Only) == 1 {
		owners.Default = string(options.Only[0])
	}
	all, err := energy.Read(file, energy.Kind{Name: "forecasts", Columns: headings.Forecasts, Rivals: []string{"факт", "actual"}, Owners: owners})
	if err != nil {
		return nil, err
	}
	for _, series := range all {
		if _, whole := series.Totals[0]; len(series.Totals) > 1 || len(series.Totals) == 1 && !whole {
			return nil, file.Refusef("a monthly forecast is for the whole month; remove the column from")
		}
	}
	placed, err := sites.place(file, all)
	if err != nil {
		return nil, err
	}
	return func(yield func(Forecast) bool) {
		for _, p := range placed {
			p.Hours, p.Total = p.series.Hours(), p.series.Totals[0]
			if !yield(p.Forecast) {
				return
			}
		}
	}, nil
}

func (o Options) inTitle(title string) []string {
	var words []string
	for _, match := range contractInTitle.FindAllStringSubmatch(title, -1) {
		words = append(words, match[1])
	}
	// A number with a space in it is cut short by the pattern, but is all that follows the sign.
	if place := contractInTitle.FindStringSubmatchIndex(title); place != nil {
		if _, err := o.Contracts.Find(title[place[2]:]); err == nil {
			return []string{title[place[2]:]}
		}
	}
	return append(words, energy.EICsIn(title)...)
}
