package overview

import (
	"cmp"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// DescribeKnown returns the last day known, in words where there is none.
func (s SourceStatus) DescribeKnown() string {
	if s.KnownThrough == 0 {
		return "nothing yet"
	}
	return s.KnownThrough.String()
}

// SourceStatus is how fresh a source's data is.
type SourceStatus struct {
	Name         string       `json:"name"`
	KnownThrough billing.Date `json:"known_through,omitzero"`
	Stale        bool         `json:"stale"`
	Cure         string       `json:"cure"`
	sql.Contact
	Said message.Kept `json:"-"` // the Name and the Cure as data
}

// When each source is late, with room for days off and for its own habits.
const (
	nbuLagDays      = 5
	indexByDay      = 15 // of the next month; it comes near the 10th
	imbalanceByDay  = 5  // of the next month
	remoteSilentFor = 1  // day
)

func sourceStatuses(r *work.Run, tx *sql.Tx, contracts []billing.Contract) ([]SourceStatus, error) {
	rates, err := tx.SanctionRates()
	faults := []error{err}
	contact := func(source string) sql.Contact {
		c, err := tx.Contact(source)
		faults = append(faults, err)
		return c
	}
	var statuses []SourceStatus
	add := func(name message.Text, through, expected billing.Date, cure message.Text, c sql.Contact) {
		statuses = append(statuses, SourceStatus{
			Name: name.English, KnownThrough: through, Stale: through < expected, Cure: cure.English, Contact: c, Said: message.Keep(name, cure),
		})
	}
	series := func(title message.Text, name billing.SeriesName, expected billing.Date, cure message.Text, c sql.Contact) {
		through, err := tx.LastMarketDay(name)
		faults = append(faults, err)
		add(title, through, expected, cure, c)
	}
	used := func(names ...billing.SeriesName) bool {
		inUse := lists.Distinct(contracts, func(c billing.Contract) *billing.Offer {
			if c.Supplied().Overlaps(billing.Period{From: (r.Day.Month() - 1).First()}) {
				return r.Offers[c.TermsIn(r.Day.Month()).Offer]
			}
			return nil
		})
		return slices.ContainsFunc(inUse, func(o *billing.Offer) bool {
			return o != nil && slices.ContainsFunc(names, func(name billing.SeriesName) bool { return o.Uses(string(name)) })
		})
	}
	lastWholeMonth := func(byDay billing.Date) billing.Date { return (r.Day - byDay).Month().First() - 1 }

	series(message.New("day-ahead prices"), billing.DAM, r.Day, message.Command("rakhunok run prices"), contact(work.MarketOperator))
	if used(billing.IDM) {
		series(message.New("intraday prices"), billing.IDM, r.Day-2, message.Command("rakhunok run prices"), contact(work.MarketOperator))
	}
	if used(billing.Imbalance, billing.SurplusPrice, billing.ShortagePrice) {
		expected := lastWholeMonth(imbalanceByDay)
		if expected < r.Settings.FirstMonth.First() {
			expected = 0
		}
		series(message.New("imbalance prices"), billing.Imbalance, expected, message.New("put Ukrenergo's workbook into inbox/imbalance"), sql.Contact{})
	}
	add(message.New("NBU rate"), rates.NBUKnownThrough(), r.Day-nbuLagDays, message.Command("rakhunok run rates"), contact(work.NationalBank))
	add(message.New("price index"), rates.LastIndex().Last(), lastWholeMonth(indexByDay), message.Command("rakhunok run rates"), contact(work.NationalBank))

	type named struct {
		key  string
		name message.Text
	}
	var remote []named
	for _, dso := range slices.Sorted(maps.Keys(r.Settings.Operators)) {
		if r.Settings.Operators[dso].SFTP != nil {
			remote = append(remote, named{work.SFTPSource(dso), message.New("SFTP of %s", dso)})
		}
	}
	if r.Settings.Mailbox != nil {
		remote = append(remote, named{work.MailboxSource, message.New("the mailbox")})
	}
	for _, source := range remote {
		c, through := contact(source.key), billing.Date(0)
		if !c.Answered.IsZero() {
			through = billing.DateOf(c.Answered)
		}
		add(source.name, through, r.Day-remoteSilentFor, message.Command("rakhunok check"), c)
	}
	return statuses, cmp.Or(faults...)
}

// A revision of the transmission tariff was drafted for these days, and whether it was adopted is not known.
var draftedRevision, _ = billing.ParsePeriod("2026-07-01..2026-12-31")

// unconfirmedTariff asks for the transmission tariff where billing would rest on a built-in figure that may have been revised.
func unconfirmedTariff(env *work.Env, rates billing.Rates) message.Text {
	billed := billing.Period{From: env.Settings.FirstMonth.First(), To: (env.Today().Month() + 1).Last()}
	days := draftedRevision.Intersect(billed)
	for day := days.From; day <= days.To; day++ {
		if rate, _ := rates.On(billing.Transmission, "", day); rate.Origin == billing.BuiltIn {
			return message.New("the built-in transmission tariff, %s UAH/MWh, may have been revised from %s; check the regulator's decision, "+
				"and confirm the figure by importing the rate transmission,%s,%s,VALUE", rate.Value, draftedRevision.From, day, draftedRevision.To)
		}
	}
	return message.Text{}
}
