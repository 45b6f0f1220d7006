package jobs

import (
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// changesAheadDays is how early a change of tariff or terms is announced.
const changesAheadDays = 45

const noAddress = "the contract had no email address for it"

const lastScanMark = "notices scanned"

// tell returns a copy of n for each channel in which a consumer has an address. Notices of one kind and Cause are queued once.
func (s *Service) tell(consumer billing.Party, n sql.Notice) []sql.Notice {
	n.Cause, n.QueuedAt = string(n.Kind)+" "+n.Cause, s.options.Now()
	var notices []sql.Notice
	for _, c := range channels {
		if len(c.addresses(consumer)) > 0 {
			n.Channel = c.name
			notices = append(notices, n)
		}
	}
	return notices
}

func (s *Service) queueDocuments(tx *sql.Tx, docs []billing.Document) error {
	var notices []sql.Notice
	for _, doc := range docs {
		ref := doc.Number.String()
		n := sql.Notice{Kind: billing.DocumentNotice, Cause: ref, Contract: doc.Contract, Day: doc.Issued, Ref: ref}
		notices = append(notices, s.tell(doc.Consumer, n)...)
		if len(doc.Consumer.Emails) == 0 {
			n.Cause, n.Channel, n.QueuedAt = string(n.Kind)+" "+ref, sql.Email, s.options.Now()
			n.State, n.Problem = sql.Unaddressed, noAddress
			notices = append(notices, n)
		}
	}
	_, err := tx.Queue(notices)
	return err
}

// queueChanges announces the changes that start from this month on.
func (s *Service) queueChanges(tx *sql.Tx, contracts []billing.Contract, day billing.Date) error {
	offers, err := s.offers()
	if err != nil {
		return err
	}
	rates, err := tx.Rates()
	if err != nil {
		return err
	}
	all, err := tx.AllPoints()
	if err != nil {
		return err
	}
	points := groupBy(all, func(p billing.Point) billing.ContractID { return p.Contract })
	days := billing.Period{From: max(day.Month().First(), s.settings.FirstMonth.First()+1), To: day + changesAheadDays}
	var notices []sql.Notice
	for _, contract := range contracts {
		for _, change := range contract.ChangesIn(days, offers, points[contract.ID], rates) {
			notices = append(notices, s.tell(contract.Consumer, sql.Notice{
				Kind: billing.ChangeNotice, Cause: changeCause(contract.ID, change), Contract: contract.ID, Day: day,
				Details: billing.NoticeDetails{Date: change.From, Changes: change.Notes},
			})...)
		}
	}
	_, err = tx.Queue(notices)
	return err
}

func changeCause(id billing.ContractID, change billing.Change) string {
	cause := fmt.Sprintf("%s %s", id, change.From)
	for _, note := range change.Notes {
		cause += fmt.Sprintf(" %s=%s", note.Subject, note.Now)
	}
	return cause
}

// queueForTheDay queues what the passing of time causes. It does so once a day.
func (r *run) queueForTheDay(tx *sql.Tx) error {
	mark, err := tx.Mark(lastScanMark)
	var last billing.Date
	if err == nil {
		err = last.UnmarshalText([]byte(mark))
	}
	if err != nil || last == r.day {
		return err
	}
	contracts, err := chosenContracts(tx, r.Contract)
	if err != nil {
		return err
	}
	debts, err := r.debtNotices(tx, min(last, r.day))
	if err != nil {
		return err
	}
	forecasts, err := r.forecastNotices(tx, contracts)
	if err != nil {
		return err
	}
	if _, err := tx.Queue(slices.Concat(debts, forecasts, r.expiryNotices(contracts))); err != nil {
		return err
	}
	if err := r.queueChanges(tx, contracts, r.day); err != nil || r.Contract != "" {
		return err
	}
	return tx.SetMark(lastScanMark, r.day.String())
}

// debtNotices looks at the contracts with a debt that has come near or past its due date since the last scan.
func (r *run) debtNotices(tx *sql.Tx, lastScan billing.Date) ([]sql.Notice, error) {
	before, after := billing.Date(r.settings.Notices.RemindDaysBefore), billing.Date(r.settings.Notices.OverdueDaysAfter)
	// A document may be issued under an earlier date after that day's scan, so the look back is generous.
	const slack = 31
	ids, err := tx.Debtors(billing.Period{From: max(lastScan-after-slack, 1), To: r.day + before})
	if err != nil {
		return nil, err
	}
	var notices []sql.Notice
	for batch := range slices.Chunk(slices.DeleteFunc(ids, func(id billing.ContractID) bool { return !r.covers(id) }), batchSize) {
		contracts, ledgers, err := ledgersOn(tx, batch, r.day)
		if err != nil {
			return nil, err
		}
		for _, contract := range contracts {
			for _, debt := range ledgers[contract.ID].Open() {
				if debt.AwaitsFinal(r.day) {
					continue
				}
				n := sql.Notice{Kind: billing.ReminderNotice, Cause: debt.Ref, Contract: contract.ID, Day: r.day, Ref: debt.Ref}
				if after > 0 && r.day >= debt.Due+after {
					n.Kind = billing.OverdueNotice
				} else if before == 0 || r.day < debt.Due-before || r.day > debt.Due || r.day <= debt.Issued {
					continue
				}
				notices = append(notices, r.tell(contract.Consumer, n)...)
			}
		}
	}
	return notices, nil
}

func ledgersOn(tx *sql.Tx, ids []billing.ContractID, day billing.Date) ([]billing.Contract, map[billing.ContractID]billing.Ledger, error) {
	contracts, err := tx.Contracts(ids...)
	if err != nil {
		return nil, nil, err
	}
	movements, err := tx.Movements(ids, 0)
	ledgers := make(map[billing.ContractID]billing.Ledger, len(ids))
	for _, id := range ids {
		ledgers[id] = billing.Ledger{}.Advanced(movements[id], day, day)
	}
	return contracts, ledgers, err
}

func (r *run) forecastNotices(tx *sql.Tx, contracts []billing.Contract) ([]sql.Notice, error) {
	before := billing.Date(r.settings.Notices.ForecastDaysBefore)
	var notices []sql.Notice
	for month := max(r.day.Month()+1, r.settings.FirstMonth); month <= r.day.Month()+2 && before > 0; month++ {
		var due []sql.Notice
		for _, contract := range contracts {
			offer := r.offers[contract.TermsIn(month).Offer]
			if offer == nil || !contract.Supplied().Overlaps(month.Days()) {
				continue
			}
			if deadline := offer.DeclarationDeadline(month, r.settings.Calendar); r.at.Before(deadline) && r.day >= billing.DateOf(deadline)-before {
				due = append(due, r.tell(contract.Consumer, sql.Notice{
					Kind: billing.ForecastNotice, Cause: fmt.Sprintf("%s %s", contract.ID, month), Contract: contract.ID, Day: r.day,
					Details: billing.NoticeDetails{Month: month, Deadline: deadline},
				})...)
			}
		}
		declared, err := tx.Declared(month, distinct(due, func(n sql.Notice) billing.ContractID { return n.Contract }))
		if err != nil {
			return nil, err
		}
		has := groupBy(declared, func(id billing.ContractID) billing.ContractID { return id })
		notices = append(notices, slices.DeleteFunc(due, func(n sql.Notice) bool { return has[n.Contract] != nil })...)
	}
	return notices, nil
}

// expiryNotices leaves out contracts that renew every month, which would hear of it every month.
func (r *run) expiryNotices(contracts []billing.Contract) []sql.Notice {
	before := billing.Date(r.settings.Notices.ExpiryDaysBefore)
	var notices []sql.Notice
	for _, contract := range contracts {
		if end := contract.TermEnd(r.day); before > 0 && end >= r.day && end <= r.day+before && contract.Prolong != billing.ProlongedMonthly && contract.Term.From <= r.day {
			notices = append(notices, r.tell(contract.Consumer, sql.Notice{
				Kind: billing.ExpiryNotice, Cause: fmt.Sprintf("%s %s", contract.ID, end), Contract: contract.ID, Day: r.day, Details: billing.NoticeDetails{Date: end},
			})...)
		}
	}
	return notices
}
