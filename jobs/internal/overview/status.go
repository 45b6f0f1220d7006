package overview

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/joblist"
	"rakhunok/internal/vchasno"
	"rakhunok/jobs/internal/accounts"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/sources"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// warnOfOddDays looks at the months that are still to be billed, or were billed last.
func warnOfOddDays(r *work.Run, tx *sql.Tx, status *Status) error {
	const mostNamed = 5
	first := r.Day.Month() - 1
	if len(status.Months) > 0 {
		first = status.Months[0].Month
	}
	all, err := tx.Market(first, r.Day.Month()+1)
	var odd []string
	for _, series := range all {
		odd = append(odd, sources.OddDays(series)...)
	}
	if len(odd) > mostNamed {
		odd = append(odd[:mostNamed], fmt.Sprintf("… and %s of such prices", work.Count(len(odd)-mostNamed, "more day")))
	}
	status.Warnings = append(status.Warnings, odd...)
	return err
}

// Status is where the installation stands, and what a person must do about it.
type Status struct {
	Date        billing.Date              `json:"date"`
	Months      []closing.MonthStatus     `json:"months"` // last month, and any earlier one that is not closed
	Holds       []work.Hold               `json:"holds"`
	Ahead       []closing.Outlook         `json:"ahead"`
	Jobs        []JobStatus               `json:"jobs"`
	Sources     []SourceStatus            `json:"sources"`
	Disputes    []sql.Dispute             `json:"disputed_days"`
	Queued      int                       `json:"unsent_notices"`
	Notices     []sql.Notice              `json:"failed_notices"`
	ToSign      int                       `json:"files_to_sign"` // in Vchasno
	Payments    []billing.Payment         `json:"unmatched_payments"`
	Excess      []billing.Balance         `json:"sanctions_invoiced_too_high"`
	Unbilled    []closing.Unbilled        `json:"unbilled_energy"`
	Unaddressed []sql.Notice              `json:"documents_without_address"`
	Refunds     []matching.PossibleRefund `json:"possible_refunds"`
	Lapsed      []accounts.Lapsed         `json:"lapsed_prepayments"`
	Owed        []accounts.Obligation     `json:"supplier_owes"`
	Undelivered []accounts.Undelivered    `json:"undelivered_documents"`
	NearLimit   []NearLimit               `json:"near_limit"`
	VAT         *tax.Status               `json:"vat,omitempty"`
	Rejected    []string                  `json:"rejected_files"`
	Warnings    []string                  `json:"warnings"`
}

// ReadStatus says where the installation stands. It changes nothing and takes no lock.
func ReadStatus(ctx context.Context, env *work.Env) (Status, error) {
	return readStatus(ctx, env, closing.Everything, (*sql.Tx).Holds)
}

// ReadQuickStatus works out only a sample of a large portfolio's pending contracts.
func ReadQuickStatus(ctx context.Context, env *work.Env) (Status, error) {
	return readStatus(ctx, env, closing.Sample, (*sql.Tx).Holds)
}

// ReadFindings is ReadStatus without the holds, and without the look ahead unless reach asks for one.
func ReadFindings(ctx context.Context, env *work.Env, reach closing.Reach) (Status, error) {
	return readStatus(ctx, env, reach, func(*sql.Tx) ([]sql.Hold, error) { return nil, nil })
}

func readStatus(ctx context.Context, env *work.Env, reach closing.Reach, loadHolds func(*sql.Tx) ([]sql.Hold, error)) (Status, error) {
	r := work.RunNow(env)
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Status, error) {
		status := Status{Date: r.Day, Months: []closing.MonthStatus{}, Ahead: []closing.Outlook{}, Excess: []billing.Balance{}, Unbilled: []closing.Unbilled{}, Lapsed: []accounts.Lapsed{}, Rejected: lists.OrEmpty(intake.RejectedFiles(env)), Warnings: lists.OrEmpty(intake.StrayFiles(env))}
		holds, holdsErr := loadHolds(tx)
		disputes, disputesErr := tx.Disputes()
		notices, noticesErr := tx.Notices(sql.NoticeFilter{InTrouble: true})
		payments, paymentsErr := tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
		contracts, contractsErr := tx.AllContracts()
		refunds, refundsErr := matching.PossibleRefunds(tx)
		if err := addTerms(r, tx, &status, contracts); err != nil {
			return status, err
		}
		var queueErr, jobsErr, sourcesErr, offersErr, signErr, vatErr error
		status.VAT, vatErr = tax.ReadStatus(r, tx)
		status.Queued, _, queueErr = tx.QueueSize()
		status.ToSign, signErr = countToSign(tx)
		status.Jobs, jobsErr = jobStatuses(env, tx)
		r.Offers, offersErr = env.LoadOffers()
		status.Sources, sourcesErr = sourceStatuses(r, tx, contracts)
		if err := cmp.Or(holdsErr, disputesErr, noticesErr, paymentsErr, contractsErr, refundsErr, queueErr, jobsErr, sourcesErr, signErr, vatErr); err != nil {
			return status, err
		}
		if status.VAT == nil {
			holds = slices.DeleteFunc(holds, func(h sql.Hold) bool { return h.Job == string(joblist.VAT) })
			status.Jobs = slices.DeleteFunc(status.Jobs, func(j JobStatus) bool { return j.Job == joblist.VAT })
		}
		status.Holds, status.Disputes, status.Payments, status.Refunds = work.WithCures(holds), lists.OrEmpty(disputes), lists.OrEmpty(payments), lists.OrEmpty(refunds)
		status.Notices, status.Unaddressed = splitUnaddressed(notices)
		for _, err := range []error{env.Settings.Complete(), offersErr} {
			if err != nil {
				status.Warnings = append(status.Warnings, err.Error())
			}
		}
		if env.Settings.FirstMonth == 0 {
			return status, nil
		}
		if offersErr != nil {
			var err error
			status.Warnings = append(status.Warnings, "until the offers are mended nothing is issued, and what is due or ahead is not known")
			status.Months, err = closing.CountMonths(r, tx, contracts)
			return status, err
		}
		calc := closing.NewCalculator(r)
		unbilled, unbilledErr := calc.FindUnbilled(tx, contracts, closing.UnderReview)
		lapsed, lapsedErr := accounts.LapsedPrepayments(r, tx, contracts)
		closes, closesErr := calc.LookAhead(tx, contracts, reach)
		volumeWarnings, volumesErr := calc.SupplierVolumeWarnings(tx)
		status.Unbilled, status.Lapsed = lists.OrEmpty(unbilled), lists.OrEmpty(lapsed)
		status.Months, status.Ahead = closes.Months, lists.OrEmpty(closes.Ahead)
		err := errors.Join(unbilledErr, lapsedErr, closesErr, volumesErr, addExcess(r, tx, &status), addWarnings(r, tx, &status, contracts), warnOfOddDays(r, tx, &status))
		status.Warnings = append(status.Warnings, volumeWarnings...)
		return status, err
	})
}

// countToSign leaves out the files of cancelled documents, which must not be signed.
func countToSign(tx *sql.Tx) (int, error) {
	open, err := tx.OpenEDocuments()
	return len(slices.DeleteFunc(open, func(d sql.EDocument) bool { return d.Cancelled || !vchasno.Status(d.Status).WaitsForUs() })), err
}

func splitUnaddressed(inTrouble []sql.Notice) (others, unaddressed []sql.Notice) {
	groups := lists.GroupBy(inTrouble, func(n sql.Notice) bool { return n.State == sql.Unaddressed })
	return lists.OrEmpty(groups[false]), lists.OrEmpty(groups[true])
}

func addExcess(r *work.Run, tx *sql.Tx, status *Status) error {
	ids, err := tx.MaybeOverInvoiced()
	if err != nil {
		return err
	}
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return err
	}
	err = accounts.EachBalance(r.Env, tx, contracts, r.Day, func(balance billing.Balance) {
		if !balance.Excess.IsZero() {
			status.Excess = append(status.Excess, balance)
		}
	})
	if _, held := errors.AsType[*billing.Hold](err); held {
		status.Warnings, err = append(status.Warnings, err.Error()), nil
	}
	return err
}

// addWarnings tells of tariffs that may be out of date, of new companies, and of consumers whom no email reaches.
func addWarnings(r *work.Run, tx *sql.Tx, status *Status, contracts []billing.Contract) error {
	rows, err := tx.RateRows()
	newest := map[billing.RateName]billing.Date{}
	for _, row := range rows {
		if row.Name.IsTariff() && row.Contract == "" && row.Origin != billing.Withdrawn {
			newest[row.Name] = max(newest[row.Name], row.Days.From, row.Days.To)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(newest)) {
		if newest[name].Year() < r.Day.Year() {
			status.Warnings = append(status.Warnings, fmt.Sprintf("%s has no row in %d; import this year's, even if it is the same", name, r.Day.Year()))
		}
	}
	if doubt := unconfirmedTariff(r.Env, billing.NewRates(rows)); doubt != "" {
		status.Warnings = append(status.Warnings, doubt)
	}
	for _, contract := range contracts {
		if hold := companies.Hold(contract); hold != nil {
			status.Warnings = append(status.Warnings, fmt.Sprintf("the next document of contract %s will wait for approval: %s", contract.ID, hold))
		}
	}
	unreachable := slices.DeleteFunc(slices.Clone(contracts), func(c billing.Contract) bool { return len(c.Consumer.Emails) > 0 || !c.Supplied().Contains(r.Day) })
	if len(unreachable) > 0 {
		status.Warnings = append(status.Warnings, fmt.Sprintf("no email for %s, such as %s; their documents wait for one, or go out by `rakhunok documents export`",
			work.Count(len(unreachable), "contract"), unreachable[0].ID))
	}
	return err
}
