package delivery

import (
	"cmp"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

const lastScanMark = "notices scanned"

// queueForTheDay queues what the passing of time causes. It does so once a day.
func queueForTheDay(r *work.Run, tx *sql.Tx) error {
	mark, err := tx.Mark(lastScanMark)
	var last billing.Date
	if err == nil {
		err = last.UnmarshalText([]byte(mark))
	}
	if err != nil || last == r.Day {
		return err
	}
	contracts, err := work.ChosenContracts(tx, r.Contract)
	if err != nil {
		return err
	}
	debts, err := debtNotices(r, tx, min(last, r.Day))
	if err != nil {
		return err
	}
	forecasts, err := forecastNotices(r, tx, contracts)
	if err != nil {
		return err
	}
	if _, err := tx.Queue(slices.Concat(debts, forecasts, annualNotices(r, contracts), expiryNotices(r, contracts))); err != nil {
		return err
	}
	if err := QueueChanges(r.Env, tx, contracts, r.Day); err != nil || r.Contract != "" {
		return err
	}
	return tx.SetMark(lastScanMark, r.Day.String())
}

// debtNotices looks at the contracts with a debt that has come near or past its due date since the last scan.
func debtNotices(r *work.Run, tx *sql.Tx, lastScan billing.Date) ([]sql.Notice, error) {
	before, after := billing.Date(r.Settings.Notices.RemindDaysBefore), billing.Date(r.Settings.Notices.OverdueDaysAfter)
	// A document may be issued under an earlier date after that day's scan, so the look back is generous.
	const slack = 31
	ids, err := tx.Debtors(billing.Period{From: max(lastScan-after-slack, 1), To: r.Day + before})
	if err != nil {
		return nil, err
	}
	var notices []sql.Notice
	for batch := range slices.Chunk(slices.DeleteFunc(ids, func(id billing.ContractID) bool { return !r.Covers(id) }), work.BatchSize) {
		positions, err := receivables.Load(r.Env, tx, batch, r.Day, receivables.OpenItems)
		if err != nil {
			return nil, err
		}
		receipts, err := tx.MovingReceipts(batch)
		if err != nil {
			return nil, err
		}
		received := map[string]bool{}
		for number := range receipts {
			received[number.String()] = true
		}
		for _, id := range batch {
			for _, item := range positions[id].Items().Asked().Where(billing.Item.IsReminded) {
				if n, isDue := noticeOf(r, item, received[item.Ref]); isDue {
					n.Contract = id
					notices = append(notices, NoticesFor(r.Env, positions[id].Owners.Party(item.Company), n)...)
				}
			}
		}
	}
	return notices, nil
}

// noticeOf returns the reminder or the overdue notice that an item has on the run's day, if any.
func noticeOf(r *work.Run, item billing.Item, isReceived bool) (n sql.Notice, isDue bool) {
	before, after := r.Settings.Notices.RemindDaysBefore, r.Settings.Notices.OverdueDaysAfter
	n = sql.Notice{Kind: billing.ReminderNotice, Cause: item.Ref, Day: r.Day, Ref: item.Ref, Details: billing.NoticeDetails{Date: agreedDue(item)}}
	if item.Agreement != 0 {
		n.Cause = fmt.Sprintf("%s %s %s", item.Ref, item.Agreement, item.Deadline)
	} else if isReceived { // a due date that has moved is told anew
		n.Cause = fmt.Sprintf("%s %s", item.Ref, item.Deadline)
	}
	if item.DaysLate > 0 {
		n.Kind = billing.OverdueNotice
		return n, !item.Small && after > 0 && item.DaysLate >= after
	}
	return n, !item.Small && before > 0 && int(item.Deadline-r.Day) <= before && r.Day > item.Issued
}

func forecastNotices(r *work.Run, tx *sql.Tx, contracts []billing.Contract) ([]sql.Notice, error) {
	before := billing.Date(r.Settings.Notices.ForecastDaysBefore)
	var notices []sql.Notice
	for month := max(r.Day.Month()+1, r.Settings.FirstMonth); month <= r.Day.Month()+2 && before > 0; month++ {
		var due []sql.Notice
		for _, contract := range contracts {
			offer := r.Offers[contract.TermsIn(month).Offer]
			if offer == nil || !offer.AsksForForecast() || !contract.Supplied().Overlaps(month.Days()) {
				continue
			}
			if deadline := offer.DeclarationDeadline(month, r.Settings.Calendar); r.At.Before(deadline) && r.Day >= billing.DateOf(deadline)-before {
				due = append(due, NoticesFor(r.Env, contract.Consumer, sql.Notice{
					Kind: billing.ForecastNotice, Cause: fmt.Sprintf("%s %s", contract.ID, month), Contract: contract.ID, Day: r.Day,
					Details: billing.NoticeDetails{Month: month, Deadline: deadline},
				})...)
			}
		}
		spared, err := needNoForecast(r, tx, month, lists.Distinct(due, func(n sql.Notice) billing.ContractID { return n.Contract }))
		if err != nil {
			return nil, err
		}
		notices = append(notices, slices.DeleteFunc(due, func(n sql.Notice) bool { return spared[n.Contract] })...)
	}
	return notices, nil
}

// needNoForecast finds those that have declared a month, and those whose offer asks for no forecast of any point that they have.
func needNoForecast(r *work.Run, tx *sql.Tx, month billing.Month, ids []billing.ContractID) (map[billing.ContractID]bool, error) {
	declared, err := tx.Declared(month, ids)
	spared := map[billing.ContractID]bool{}
	for _, id := range declared {
		spared[id] = true
	}
	for batch := range slices.Chunk(slices.DeleteFunc(ids, func(id billing.ContractID) bool { return spared[id] }), work.BatchSize) {
		contracts, contractsErr := tx.Contracts(batch...)
		points, pointsErr := tx.SuppliedPoints(batch)
		own := lists.GroupBy(points, func(p billing.Point) billing.ContractID { return p.Contract })
		for _, c := range contracts {
			spared[c.ID] = !r.Offers[c.TermsIn(month).Offer].AsksForForecastOf(own[c.ID], month)
		}
		err = cmp.Or(err, contractsErr, pointsErr)
	}
	return spared, err
}

// annualDaysBefore is how early a year's forecast is asked for.
const annualDaysBefore = 14

// annualNotices go to the contracts that run into the year to be forecast.
func annualNotices(r *work.Run, contracts []billing.Contract) []sql.Notice {
	var notices []sql.Notice
	for _, contract := range contracts {
		offer := r.Offers[contract.TermsIn(r.Day.Month()).Offer]
		if offer == nil || r.Settings.Notices.ForecastDaysBefore == 0 {
			continue
		}
		due := offer.AnnualForecastDue(r.Day)
		january := due.Month() + billing.Month(13-due.Month().OfYear())
		if due != 0 && due <= r.Day+annualDaysBefore && contract.Supplied().Contains(january.First()) {
			notices = append(notices, NoticesFor(r.Env, contract.Consumer, sql.Notice{
				Kind: billing.AnnualForecastNotice, Cause: fmt.Sprintf("%s %s", contract.ID, due), Contract: contract.ID, Day: r.Day,
				Details: billing.NoticeDetails{Date: due, Month: january},
			})...)
		}
	}
	return notices
}

// expiryNotices leaves out contracts that renew every month, which would hear of it every month.
func expiryNotices(r *work.Run, contracts []billing.Contract) []sql.Notice {
	before := billing.Date(r.Settings.Notices.ExpiryDaysBefore)
	var notices []sql.Notice
	for _, contract := range contracts {
		if end := contract.TermEnd(r.Day); before > 0 && end >= r.Day && end <= r.Day+before && contract.Prolong != billing.ProlongedMonthly && contract.Term.From <= r.Day {
			notices = append(notices, NoticesFor(r.Env, contract.Consumer, sql.Notice{
				Kind: billing.ExpiryNotice, Cause: fmt.Sprintf("%s %s", contract.ID, end), Contract: contract.ID, Day: r.Day, Details: billing.NoticeDetails{Date: end},
			})...)
		}
	}
	return notices
}
