package overview

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/remote/vchasno"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/tax"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// Status is where the installation stands, and what a person must do about it.
type Status struct {
	Date billing.Date `json:"date"`
	// Stopped says why the daemon does nothing, where its clock has jumped. It is among the Warnings too.
	Stopped     string                    `json:"stopped,omitempty"`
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
	Lapsed      []receivables.Lapsed      `json:"lapsed_prepayments"`
	OldDebts    []receivables.OldDebt     `json:"debts_without_penalty_limit"`
	Pressing    []collecting.Debtor       `json:"paid_under_request"`
	Lapsing     []collecting.Lapsing      `json:"lapsing_claims"`
	Owed        []receivables.Obligation  `json:"supplier_owes"`
	Undelivered []receivables.Undelivered `json:"undelivered_documents"`
	Outdated    []delivery.Outdated       `json:"outdated_documents"`
	NearLimit   []NearLimit               `json:"near_limit"`
	VAT         *tax.Status               `json:"vat,omitempty"`
	Rejected    []string                  `json:"rejected_files"`
	Warnings    []string                  `json:"warnings"`

	stopped  message.Text
	warnings []Concern
	read     map[ConcernKind][]Concern
}

// TellStopped returns Stopped as data.
func (s Status) TellStopped() message.Text { return s.stopped }

// ReadStatus says where the installation stands. It changes nothing and takes no lock.
func ReadStatus(ctx context.Context, env *work.Env) (Status, error) {
	unmoved := work.CheckMoved(ctx, env)
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Status, error) {
		months, monthsErr := readMonths(env, tx, closing.Everything)
		money, moneyErr := readMoney(env, tx, closing.Everything)
		months.warnOf(unmoved)
		status := months.with(money)
		holdsErr := addHolds(tx, &status)
		return status, cmp.Or(monthsErr, moneyErr, holdsErr)
	})
}

// ReadQuickStatus works out only a sample of a large portfolio's pending contracts.
func ReadQuickStatus(ctx context.Context, env *work.Env) (Status, error) {
	status, err := ReadFindings(ctx, env, closing.Sample)
	if err == nil {
		err = env.Store.Read(ctx, func(tx *sql.Tx) error { return addHolds(tx, &status) })
	}
	return status, err
}

// ReadFindings is the status without its holds. A person waits for it, so its two halves are read at once.
func ReadFindings(ctx context.Context, env *work.Env, reach closing.Reach) (Status, error) {
	var money Status
	wait := pool.Start(1, func(int) (err error) {
		money, err = work.Read(ctx, env.Store, func(tx *sql.Tx) (Status, error) { return readMoney(env, tx, reach) })
		return err
	})
	months, monthsErr := work.Read(ctx, env.Store, func(tx *sql.Tx) (Status, error) { return readMonths(env, tx, reach) })
	moneyErr := wait()[0]
	months.warnOf(work.CheckMoved(ctx, env))
	return months.with(money), cmp.Or(monthsErr, moneyErr)
}

// warnOf passes over what is nil.
func (s *Status) warnOf(faults ...error) {
	for _, err := range faults {
		if err != nil {
			s.warn(message.Of(err))
		}
	}
}

// with adds what readMoney found, and makes every list one that JSON shows as [].
func (s Status) with(money Status) Status {
	s.Months, s.Ahead, s.Unbilled, s.Lapsed = lists.OrEmpty(s.Months), lists.OrEmpty(s.Ahead), lists.OrEmpty(s.Unbilled), lists.OrEmpty(s.Lapsed)
	s.NearLimit, s.Disputes, s.Rejected = lists.OrEmpty(s.NearLimit), lists.OrEmpty(s.Disputes), lists.OrEmpty(s.Rejected)
	s.Payments, s.Refunds, s.Excess = lists.OrEmpty(money.Payments), lists.OrEmpty(money.Refunds), lists.OrEmpty(money.Excess)
	s.Owed, s.Undelivered = lists.OrEmpty(money.Owed), lists.OrEmpty(money.Undelivered)
	s.warnings, s.read = append(s.warnings, money.warnings...), money.read
	s.Warnings = s.warningsInEnglish()
	s.Pressing, s.Lapsing = lists.OrEmpty(money.Pressing), lists.OrEmpty(money.Lapsing)
	s.Outdated, s.OldDebts = money.Outdated, lists.OrEmpty(money.OldDebts)
	s.Notices, s.Unaddressed, s.Queued, s.ToSign, s.VAT = money.Notices, money.Unaddressed, money.Queued, money.ToSign, money.VAT
	return s
}

func addHolds(tx *sql.Tx, status *Status) error {
	holds, err := tx.Holds()
	status.Holds = work.WithCures(slices.DeleteFunc(holds, func(h sql.Hold) bool { return h.Job == string(joblist.VAT) && status.VAT == nil }))
	return err
}

// readMonths reads the half about contracts, their inputs and their months.
func readMonths(env *work.Env, tx *sql.Tx, reach closing.Reach) (Status, error) {
	r := work.RunNow(env)
	status := Status{Date: r.Day, Rejected: intake.RejectedFiles(env)}
	status.warn(intake.StrayFiles(env)...)
	contracts, contractsErr := tx.ContractOutlines()
	details, detailsErr := readDetails(tx, r.Day)
	var disputesErr, limitsErr, jobsErr, sourcesErr, offersErr error
	status.Disputes, disputesErr = tx.Disputes()
	status.NearLimit, limitsErr = nearLimits(tx, details.limited, r.Day)
	status.Jobs, jobsErr = jobStatuses(env, tx)
	r.Offers, offersErr = env.LoadOffers()
	status.Sources, sourcesErr = sourceStatuses(r, tx, contracts)
	status.Jobs = slices.DeleteFunc(status.Jobs, func(j JobStatus) bool { return j.Job == joblist.VAT && env.Settings.VAT == nil })
	status.warnOf(env.Settings.Complete(), offersErr, tax.CheckMethod(env))
	asks, asksErr := billsLack(env, tx)
	status.warn(append(offerWarnings(env, r.Offers), asks...)...)
	err := cmp.Or(warnOfClock(r, tx, &status), asksErr, contractsErr, detailsErr, disputesErr, limitsErr, jobsErr, sourcesErr)
	if err != nil || env.Settings.FirstMonth == 0 {
		return status, err
	}
	if offersErr != nil {
		status.warn(message.New("until the offers are mended nothing is issued, and what is due or ahead is not known"))
		status.Months, err = closing.CountMonths(r, tx, contracts)
		return status, err
	}
	calc := closing.NewCalculator(r)
	unbilled, unbilledErr := calc.FindUnbilled(tx, contracts, closing.UnderReview)
	lapsed, lapsedErr := receivables.LapsedPrepayments(r, tx, contracts)
	closes, closesErr := calc.LookAhead(tx, contracts, reach)
	volumeWarnings, volumesErr := calc.SupplierVolumeWarnings(tx)
	status.Unbilled, status.Lapsed, status.Months, status.Ahead = unbilled, lapsed, closes.Months, closes.Ahead
	err = errors.Join(unbilledErr, lapsedErr, closesErr, volumesErr, addWarnings(r, tx, &status, details), warnOfOddDays(r, tx, &status))
	status.warn(volumeWarnings...)
	return status, err
}

// readMoney reads the half about payments, debts and notices.
func readMoney(env *work.Env, tx *sql.Tx, reach closing.Reach) (Status, error) {
	r := work.RunNow(env)
	var status Status
	var paymentsErr, refundsErr, owedErr, undeliveredErr, vatErr, queueErr, signErr, excessErr, oldErr, readErr, pressingErr, lapsingErr error
	status.read, readErr = readConcerns(r, tx)
	notices, noticesErr := tx.Notices(sql.NoticeFilter{InTrouble: true})
	status.Notices, status.Unaddressed = splitUnaddressed(notices)
	status.Payments, paymentsErr = tx.Payments(sql.PaymentFilter{States: []billing.PaymentState{billing.Waiting}})
	status.Refunds, refundsErr = matching.PossibleRefunds(tx)
	status.Owed, owedErr = receivables.Obligations(r, tx)
	status.Undelivered, undeliveredErr = receivables.FindUndelivered(r, tx)
	status.VAT, vatErr = tax.ReadStatus(r, tx)
	status.Queued, _, queueErr = tx.QueueSize()
	status.Pressing, pressingErr = collecting.Pressing(env, tx)
	status.ToSign, signErr = countToSign(tx)
	if offers, offersErr := env.LoadOffers(); offersErr == nil { // readMonths tells of broken ones
		excessErr = addExcess(r, tx, &status)
		status.OldDebts, oldErr = receivables.FindOldDebts(r, tx, offers, reach == closing.Everything)
		status.Lapsing, lapsingErr = collecting.FindLapsing(r, tx, reach == closing.Everything)
	}
	return status, cmp.Or(addOutdated(tx, &status), noticesErr, paymentsErr, refundsErr, owedErr, undeliveredErr, vatErr, queueErr, signErr, excessErr, oldErr, readErr, pressingErr, lapsingErr)
}

// addOutdated takes those documents out of the lists whose cures would not help them.
func addOutdated(tx *sql.Tx, status *Status) (err error) {
	if status.Outdated, err = delivery.ListOutdated(tx); err != nil || len(status.Outdated) == 0 {
		return err
	}
	withheld, err := delivery.WithheldFrom(tx)
	if err != nil {
		return err
	}
	status.Undelivered = slices.DeleteFunc(status.Undelivered, func(u receivables.Undelivered) bool { return withheld[u.Number.String()] })
	queued, err := tx.Notices(sql.NoticeFilter{Queued: true})
	status.Queued = len(slices.DeleteFunc(queued, func(n sql.Notice) bool { return withheld[n.Ref] }))
	return err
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
	ids, err := tx.MaybeOverInvoicedUnder(receivables.AccrualRules(r.Env))
	if err != nil {
		return err
	}
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return err
	}
	err = receivables.Each(r.Env, tx, contracts, r.Day, receivables.Sanctioned, func(p receivables.Position) {
		if balance := p.Balance(); !balance.Excess.IsZero() {
			status.Excess = append(status.Excess, balance)
		}
	})
	if _, held := errors.AsType[*billing.Hold](err); held {
		status.warn(message.Of(err))
		return nil
	}
	return err
}
