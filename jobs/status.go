package jobs

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Status is where the installation stands, and what a person must do about it.
type Status struct {
	Date        billing.Date      `json:"date"`
	Months      []MonthStatus     `json:"months"` // last month, and any earlier one that is not closed
	Holds       []Hold            `json:"holds"`
	Ahead       []Outlook         `json:"ahead"`
	Jobs        []JobStatus       `json:"jobs"`
	Sources     []SourceStatus    `json:"sources"`
	Disputes    []sql.Dispute     `json:"disputed_days"`
	Queued      int               `json:"unsent_notices"`
	Notices     []sql.Notice      `json:"failed_notices"`
	Payments    []billing.Payment `json:"unmatched_payments"`
	Excess      []billing.Balance `json:"sanctions_invoiced_too_high"`
	Unbilled    []Unbilled        `json:"unbilled_energy"`
	Unaddressed []sql.Notice      `json:"documents_without_address"`
	Refunds     []PossibleRefund  `json:"possible_refunds"`
	Lapsed      []Lapsed          `json:"lapsed_prepayments"`
	Rejected    []string          `json:"rejected_files"`
	Warnings    []string          `json:"warnings"`
}

// MonthStatus says how far a month's close has come.
type MonthStatus struct {
	Month     billing.Month `json:"month"`
	Closed    bool          `json:"closed"`
	Contracts int           `json:"contracts"`
	Settled   int           `json:"settled"`
	Held      int           `json:"held"`
	Due       int           `json:"due"` // its day has come, and no run has taken it up
}

// JobStatus is a job's last run and its next.
type JobStatus struct {
	Job         Job       `json:"job"`
	Last        *sql.Run  `json:"last_run"`
	LastSuccess time.Time `json:"last_success,omitzero"`
	Next        time.Time `json:"next_run,omitzero"` // when a daemon runs
}

// Status changes nothing and takes no lock.
func (s *Service) Status(ctx context.Context) (Status, error) {
	r := &run{Service: s, store: s.store, at: s.options.Now(), day: s.today(), memo: newMemo()}
	return read(ctx, s.store, func(tx *sql.Tx) (Status, error) {
		status := Status{Date: r.day, Months: []MonthStatus{}, Ahead: []Outlook{}, Excess: []billing.Balance{}, Unbilled: []Unbilled{}, Lapsed: []Lapsed{}, Rejected: orEmpty(s.rejectedFiles()), Warnings: []string{}}
		holds, noHolds := tx.Holds()
		disputes, noDisputes := tx.Disputes()
		notices, noNotices := tx.Notices(sql.NoticeFilter{InTrouble: true})
		payments, noPayments := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
		contracts, noContracts := tx.AllContracts()
		refunds, noRefunds := possibleRefunds(tx)
		var noQueue, noJobs, noSources, noOffers error
		status.Queued, _, noQueue = tx.QueueSize()
		status.Jobs, noJobs = s.jobStatuses(tx)
		r.offers, noOffers = s.offers()
		status.Sources, noSources = r.sourceStatuses(tx, contracts)
		if err := cmp.Or(noHolds, noDisputes, noNotices, noPayments, noContracts, noRefunds, noQueue, noJobs, noSources); err != nil {
			return status, err
		}
		status.Holds, status.Disputes, status.Payments, status.Refunds = withCures(holds), orEmpty(disputes), orEmpty(payments), orEmpty(refunds)
		status.Notices, status.Unaddressed = splitUnaddressed(notices)
		for _, err := range []error{s.settings.Complete(), noOffers} {
			if err != nil {
				status.Warnings = append(status.Warnings, err.Error())
			}
		}
		if noOffers != nil || s.settings.FirstMonth == 0 {
			return status, nil //nolint:nilerr // it is among the warnings
		}
		unbilled, noUnbilled := r.findUnbilled(tx, contracts, underReview)
		lapsed, noLapsed := r.lapsedPrepayments(tx, contracts)
		closes, noCloses := r.lookAhead(tx, holds, contracts)
		volumeWarnings, noVolumes := r.supplierVolumeWarnings(tx)
		status.Unbilled, status.Lapsed = orEmpty(unbilled), orEmpty(lapsed)
		status.Months, status.Ahead = orEmpty(closes.months), orEmpty(closes.ahead)
		err := errors.Join(noUnbilled, noLapsed, noCloses, noVolumes, r.addExcess(tx, &status), r.addWarnings(tx, &status, contracts), r.warnOfOddDays(tx, &status))
		status.Warnings = append(status.Warnings, volumeWarnings...)
		return status, err
	})
}

func splitUnaddressed(inTrouble []sql.Notice) (others, unaddressed []sql.Notice) {
	groups := groupBy(inTrouble, func(n sql.Notice) bool { return n.State == sql.Unaddressed })
	return orEmpty(groups[false]), orEmpty(groups[true])
}

func orEmpty[T any](items []T) []T { return append([]T{}, items...) }

func (s *Service) jobStatuses(tx *sql.Tx) ([]JobStatus, error) {
	var statuses []JobStatus
	for _, job := range Names() {
		last, noLast := tx.LastRun(sql.RunFilter{Job: job})
		good, noGood := tx.LastRun(sql.RunFilter{Job: job, Outcomes: []sql.Outcome{sql.Done, sql.Held}})
		if err := errors.Join(noLast, noGood); err != nil {
			return nil, err
		}
		status := JobStatus{Job: Job(job), LastSuccess: good.Finished, Next: s.settings.Schedules[job].Next(s.options.Now())}
		if last.ID != 0 {
			status.Last = &last
		}
		statuses = append(statuses, status)
	}
	return statuses, nil
}

func (r *run) addExcess(tx *sql.Tx, status *Status) error {
	ids, err := tx.MaybeOverInvoiced()
	if err != nil {
		return err
	}
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return err
	}
	err = r.eachPosition(tx, contracts, r.day, func(p position) {
		if balance := p.balance(); !balance.Excess.IsZero() {
			status.Excess = append(status.Excess, balance)
		}
	})
	if _, held := errors.AsType[*billing.Hold](err); held {
		status.Warnings, err = append(status.Warnings, err.Error()), nil
	}
	return err
}

// addWarnings tells of tariffs that may be out of date, of new companies, and of consumers whom no email reaches.
func (r *run) addWarnings(tx *sql.Tx, status *Status, contracts []billing.Contract) error {
	rows, err := tx.RateRows()
	newest := map[billing.RateName]billing.Date{}
	for _, row := range rows {
		if row.Name.IsTariff() && row.Contract == "" && row.Origin != billing.Withdrawn {
			newest[row.Name] = max(newest[row.Name], row.Days.From, row.Days.To)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(newest)) {
		if newest[name].Year() < r.day.Year() {
			status.Warnings = append(status.Warnings, fmt.Sprintf("%s has no row in %d; import this year's, even if it is the same", name, r.day.Year()))
		}
	}
	if doubt := r.unconfirmedTariff(billing.NewRates(rows)); doubt != "" {
		status.Warnings = append(status.Warnings, doubt)
	}
	for _, contract := range contracts {
		if hold := companyHold(contract); hold != nil {
			status.Warnings = append(status.Warnings, fmt.Sprintf("the next document of contract %s will wait for approval: %s", contract.ID, hold))
		}
	}
	unreachable := slices.DeleteFunc(slices.Clone(contracts), func(c billing.Contract) bool { return len(c.Consumer.Emails) > 0 || !c.Supplied().Contains(r.day) })
	if len(unreachable) > 0 {
		status.Warnings = append(status.Warnings, fmt.Sprintf("no email for %s, such as %s; their documents wait for one, or go out by `rakhunok documents export`",
			Count(len(unreachable), "contract"), unreachable[0].ID))
	}
	return err
}

// Runs returns the newest runs, of one job or of all. Unless all is set, it leaves out those that had nothing to do.
func (s *Service) Runs(ctx context.Context, job Job, all bool, limit int) ([]sql.Run, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]sql.Run, error) {
		return tx.Runs(sql.RunFilter{Job: string(job), Eventful: !all, Limit: limit})
	})
}

// Vitals are the figures that monitoring watches.
type Vitals struct {
	Jobs                          []JobStatus
	Holds                         []sql.Hold
	Queued, InTrouble, Unassigned int
	QueueAge                      time.Duration
}

// Vitals is cheap enough to call every few seconds.
func (s *Service) Vitals(ctx context.Context) (Vitals, error) {
	return read(ctx, s.store, func(tx *sql.Tx) (Vitals, error) {
		jobs, noJobs := s.jobStatuses(tx)
		holds, noHolds := tx.Holds()
		queued, oldest, noQueue := tx.QueueSize()
		notices, noNotices := tx.Notices(sql.NoticeFilter{InTrouble: true})
		payments, noPayments := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
		notices, _ = splitUnaddressed(notices)
		vitals := Vitals{Jobs: jobs, Holds: holds, Queued: queued, InTrouble: len(notices), Unassigned: len(payments)}
		if queued > 0 {
			vitals.QueueAge = s.options.Now().Sub(oldest)
		}
		return vitals, cmp.Or(noJobs, noHolds, noQueue, noNotices, noPayments)
	})
}

// Ready reports whether the database answers.
func (s *Service) Ready(ctx context.Context) error { return s.store.Ping(ctx) }
