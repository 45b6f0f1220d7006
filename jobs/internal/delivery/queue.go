package delivery

import (
	"fmt"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// A change of tariff or terms is announced changesAheadDays early, or sparedDays before the offer's own notice must be given.
const changesAheadDays, sparedDays = 45, 15

var noAddress = message.New("the contract had no email address for it")

// NoticesFor returns a copy of n for each channel in which a consumer has an address. Notices of one kind and Cause are queued once.
func NoticesFor(env *work.Env, consumer billing.Party, n sql.Notice) []sql.Notice {
	n.Cause, n.QueuedAt = string(n.Kind)+" "+n.Cause, env.Now()
	var notices []sql.Notice
	for _, c := range channels {
		if len(c.addresses(consumer)) > 0 && (!c.forSigning || n.Kind == billing.DocumentNotice) {
			n.Channel = c.name
			notices = append(notices, n)
		}
	}
	return notices
}

// QueueDocuments queues the notices of new documents. Without an email address, that notice waits for one.
func QueueDocuments(env *work.Env, tx *sql.Tx, docs []billing.Document) error {
	var notices []sql.Notice
	for _, doc := range docs {
		ref := doc.Number.String()
		n := sql.Notice{Kind: billing.DocumentNotice, Cause: ref, Contract: doc.Contract, Day: doc.Issued, Ref: ref}
		notices = append(notices, NoticesFor(env, doc.Consumer, n)...)
		if len(doc.Consumer.Emails) == 0 {
			n.Cause, n.Channel, n.QueuedAt = string(n.Kind)+" "+ref, sql.Email, env.Now()
			n.State = sql.Unaddressed
			n.SetProblem(noAddress)
			notices = append(notices, n)
		}
	}
	return tx.QueueNew(notices)
}

// QueueChanges announces the changes that start from this month on.
func QueueChanges(env *work.Env, tx *sql.Tx, contracts []billing.Contract, day billing.Date) error {
	offers, err := env.LoadOffers()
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
	points := lists.GroupBy(all, func(p billing.Point) billing.ContractID { return p.Contract })
	ahead := func(terms billing.NoticeTerms) billing.Date {
		return billing.Date(max(changesAheadDays, terms.ChangeDays+sparedDays))
	}
	days := billing.Period{From: max(day.Month().First(), env.Settings.FirstMonth.First()+1), To: day + changesAheadDays}
	for _, offer := range offers {
		days.To = max(days.To, day+ahead(offer.Notice()))
	}
	var notices []sql.Notice
	for _, contract := range contracts {
		for _, change := range contract.ChangesIn(days, offers, points[contract.ID], rates) {
			if change.From > day+ahead(change.Notice) {
				continue
			}
			notices = append(notices, NoticesFor(env, contract.Consumer, sql.Notice{
				Kind: billing.ChangeNotice, Cause: changeCause(contract.ID, change), Contract: contract.ID, Day: day,
				Details: billing.NoticeDetails{Date: change.From, Changes: change.Notes, Days: change.Notice.ObjectionWorkingDays},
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
