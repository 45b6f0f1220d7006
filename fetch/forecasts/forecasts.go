// Package forecasts reads consumers' forecasts, and writes the blank workbook for one.
package forecasts

import (
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/energy"
	"rakhunok/internal/headings"
)

var contractInTitle = regexp.MustCompile(`(?i)(?:догов\pL+|contract)\s*(?:№|no\.?|#|:)\s*([^\s,;]+)`)

// Options say whose forecasts a file may give.
type Options struct {
	Contracts billing.ContractIndex
	Points    []billing.Point // lets the EIC of a contract's only point stand for the contract
	// Only limits the file to these contracts. With just one, the file need not name it.
	Only []billing.ContractID
}

// Forecast is what a file gives for one contract and month: hours, or else a total.
type Forecast struct {
	Contract billing.ContractID
	Month    billing.Month
	Hours    billing.Hours
	Total    billing.Energy
}

// Read returns a file's forecasts by month and contract, unpacked one at a time.
func Read(file fetch.File, options Options) (iter.Seq[Forecast], error) {
	owners := energy.Owners{
		Columns:  []string{"contract", "eic"},
		Resolve:  options.resolve,
		InTitles: options.inTitle,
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
	return func(yield func(Forecast) bool) {
		for _, series := range all {
			if !yield(Forecast{Contract: billing.ContractID(series.Owner), Month: series.Month, Hours: series.Hours(), Total: series.Totals[0]}) {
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

func (o Options) resolve(text string) (string, error) {
	contract, err := o.Contracts.Find(text)
	id := contract.ID
	if eic, notEIC := billing.ParseEIC(text); err != nil && notEIC == nil {
		id, err = o.contractOf(eic)
	}
	if o.Only != nil && (err != nil || !slices.Contains(o.Only, id)) {
		return "", fmt.Errorf("this file may give the forecast of %v only", o.Only)
	}
	return string(id), err
}

func (o Options) contractOf(eic billing.EIC) (billing.ContractID, error) {
	i := slices.IndexFunc(o.Points, func(p billing.Point) bool { return p.EIC == eic })
	if i < 0 || slices.ContainsFunc(o.Points, func(p billing.Point) bool { return (p.EIC == eic) != (p.Contract == o.Points[i].Contract) }) {
		return "", errors.New("a forecast is for a whole contract, and this is not one contract's only point; name the contract instead")
	}
	return o.Points[i].Contract, nil
}
