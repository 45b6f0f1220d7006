package billing

import (
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
)

// OfferName is an offer's file name without its extension.
type OfferName string

// Offers holds the offers by name.
type Offers map[OfferName]*Offer

// Offer is a checked commercial offer.
type Offer struct {
	name       OfferName
	text       string
	title      string
	parameters map[string]*decimal.Decimal // nil where there is no default
	// These are of its own names, where the offer states them.
	labels, units map[string]string
	dimensions    func() formula.Dimensions // worked out on first use
	own           ownNames
	planned       *plannedTerms
	final         finalTerms
	purchase      *purchaseTerms
	notice        NoticeTerms
	payment       paymentTerms
	forecast      forecastTerms
	meterData     meterDataTerms
	sanctions     sanctionTerms
	act           ActTerms

	zones dayZones

	settling, formulas components // those that settle a month, and all
	// sufficient has each list of unset parameters that CheckParameters has passed, as thousands of contracts share a few.
	sufficient *sync.Map
}

type component struct {
	label   string
	formula *formula.Formula
}

type components []component

type plannedTerms struct {
	issue       dayRule
	price       components
	charges     charges
	instalments []instalment
}

type instalment struct {
	firstDay, lastDay int
	share             decimal.Decimal
	due               dueTerms
}

type lineSplit string

const (
	singleLine       lineSplit = "single"
	byGroup          lineSplit = "by_group"
	byGroupAndTariff lineSplit = "by_group_and_tariff"
	bySite           lineSplit = "by_site"
)

type finalTerms struct {
	issue dayRule
	lines lineSplit
	// splitsByTariff gives a line for each value of a tariff that changes within the month.
	splitsByTariff bool
	price          components
	charges        charges
	due            dueTerms
}

type gapRule string

const (
	holdGaps          gapRule = "hold"
	billAsGroupB      gapRule = "bill_as_group_b"
	previousMonthMean gapRule = "previous_month_mean"
)

type meterDataTerms struct {
	incompleteHours  gapRule
	spreadByForecast bool
	tolerance        Energy
}

// Find returns the named offer, or a hold that names the nearest one.
func (all Offers) Find(name OfferName) (*Offer, error) {
	if offer, ok := all[name]; ok {
		return offer, nil
	}
	var names []string
	for name := range all {
		names = append(names, string(name))
	}
	return nil, holdf(NeedsOffer, "there is no offers/%s.yaml; %s", name, suggest.Hint(string(name), names))
}

// Text returns the offer's file.
func (o *Offer) Text() string { return o.text }

// Parameters lists the names that a contract may set.
func (o *Offer) Parameters() []string { return slices.Sorted(maps.Keys(o.parameters)) }

// Default returns the offer's own value of a parameter, or zero where it has none.
func (o *Offer) Default(parameter string) decimal.Decimal {
	if value := o.parameters[parameter]; value != nil {
		return *value
	}
	return decimal.Zero
}

// CheckParameters refuses a contract's parameters when the offer needs one more.
func (o *Offer) CheckParameters(own map[string]decimal.Decimal) error {
	var unset []string
	for name, fallback := range o.parameters {
		if _, set := own[name]; !set && fallback == nil {
			unset = append(unset, name)
		}
	}
	slices.Sort(unset)
	key := strings.Join(unset, " ")
	if _, passed := o.sufficient.Load(key); passed {
		return nil
	}
	given := map[string]bool{}
	for name := range o.parameters {
		given[name] = !slices.Contains(unset, name)
	}
	var lacking []message.Text
	for _, c := range o.formulas {
		lacking = append(lacking, c.formula.Lacks(given)...)
	}
	if len(lacking) > 0 {
		return &UnsetError{o.name, message.Join(message.Distinct(lacking), " and ")}
	}
	o.sufficient.Store(key, true)
	return nil
}

// PlannedOn returns the day of a month's planned invoices, or false when the offer has none.
func (o *Offer) PlannedOn(m Month, cal Calendar) (Date, bool) {
	if o.planned == nil {
		return 0, false
	}
	return o.planned.issue.in(m, cal), true
}

// SettledOn returns the day of a month's final invoice.
func (o *Offer) SettledOn(m Month, cal Calendar) Date { return o.final.issue.in(m, cal) }

// NeedsSupplierVolume reports whether settling needs the supplier's whole metered volume.
func (o *Offer) NeedsSupplierVolume() bool { return o.settling.use(nameSupplierVolume) }

// SettlesOnForecast reports whether settling may read the forecast.
func (o *Offer) SettlesOnForecast() bool {
	return o.meterData.spreadByForecast || o.settling.use(nameForecast) || o.reads(o.settling, nameDeclared)
}

// EstimatesFaults reports whether a recorded meter fault lets the offer fill missing hours.
func (o *Offer) EstimatesFaults() bool { return o.meterData.incompleteHours == previousMonthMean }

// Uses reports whether any of the offer's formulas can read a name, such as a rate or a series.
func (o *Offer) Uses(name string) bool { return o.formulas.use(name) }

// Title returns the offer's name as documents print it.
func (o *Offer) Title() string { return o.title }

// Receipt returns the day on which a document sent at a moment counts as received.
func (o *Offer) Receipt(sent time.Time, cal Calendar) Date {
	if !o.final.due.runFromReceipt() {
		return DateOf(sent)
	}
	return o.payment.receipt(sent, cal)
}

// MonthsBack is the age of the oldest month whose prices the offer can read.
func (o *Offer) MonthsBack() int {
	months := 0
	for _, w := range o.windows() {
		months = max(months, w.MonthsBack)
	}
	return months
}

// Averages lists the periods within a month whose weighted average the offer can read, for that month or a later one.
func (o *Offer) Averages(m Month) []Period {
	var periods []Period
	for _, w := range o.windows() {
		periods = append(periods, windowIn(m, w))
	}
	return periods
}

func (o *Offer) windows() []formula.Window {
	var windows []formula.Window
	for _, c := range o.formulas {
		windows = append(windows, c.formula.Windows()...)
	}
	return windows
}

// NeedsPreviousPrice reports whether any formula can read the contract's last settled price.
func (o *Offer) NeedsPreviousPrice() bool { return o.reads(o.formulas, namePreviousPrice) }

// reads is for the built-in names that an offer's own may outrank.
func (o *Offer) reads(formulas components, name string) bool {
	return !o.own.has(name) && formulas.use(name)
}

// prices returns the formulas that give UAH/MWh.
func (o *Offer) prices() components {
	all := o.final.price
	if o.planned != nil {
		all = slices.Concat(o.planned.price, all)
	}
	if o.purchase != nil {
		all = slices.Concat(all, o.purchase.price)
	}
	return all
}

func (o *Offer) listFormulas() {
	o.settling = slices.Concat(o.final.price, o.final.charges.formulas())
	if o.purchase != nil {
		o.settling = append(o.settling, o.purchase.price...)
	}
	o.formulas = o.settling
	if o.planned != nil {
		o.formulas = slices.Concat(o.planned.formulas(), o.settling)
	}
}

func (t plannedTerms) formulas() components { return slices.Concat(t.price, t.charges.formulas()) }

func (price components) use(name string) bool {
	return slices.ContainsFunc(price, func(c component) bool { return c.formula.Uses(name) })
}

// UnsetError tells of parameters to which neither the offer nor the contract gives a value.
type UnsetError struct {
	Offer      OfferName
	Parameters message.Text
}

func (e *UnsetError) Error() string { return e.Message().English }

// Message tells the error.
func (e *UnsetError) Message() message.Text {
	return message.New("offer %s has no default for %s; give the contract a value in a column of that name", e.Offer, e.Parameters)
}
