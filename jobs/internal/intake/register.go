package intake

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/contracts"
	"rakhunok/fetch/points"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/rules/revision"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

func importContracts(ctx context.Context, imp *importer) error {
	offers, err := imp.env.LoadOffers()
	if err != nil {
		return err
	}
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		known, err := tx.AllContracts()
		if err != nil {
			return sql.Saved{}, err
		}
		changed, same, err := contracts.Read(imp.file, known, offers)
		if err != nil {
			return sql.Saved{}, err
		}
		all := billing.IndexContracts(slices.Concat(known, changed))
		saved := sql.Saved{New: len(all) - len(known), Same: same}
		saved.Changed = len(changed) - saved.New
		before := billing.IndexContracts(known)
		if err := saveContracts(imp.env, tx, &imp.remarks, before, changed); err != nil {
			return saved, err
		}
		passed, err := passPointsOn(tx, imp.file.Trace.Successions, all)
		if err == nil && saved.Changed+len(passed) > 0 {
			err = cmp.Or(checkHolders(tx, message.Plain(imp.file.Name), all), imp.checkCaps(tx, before, changed), imp.checkTreasury(tx, before, changed))
		}
		imp.record.add(journal.Part{Columns: imp.file.Trace.Columns, Subjects: imp.file.Trace.Subjects, Contracts: contractChanges(before, changed), Points: passed})
		return saved, err
	})
}

func contractChanges(before billing.ContractIndex, changed []billing.Contract) []journal.ContractChange {
	changes := make([]journal.ContractChange, len(changed))
	for i, contract := range changed {
		changes[i].ID = contract.ID
		if old, existed := before[billing.Fold(string(contract.ID))]; existed {
			changes[i].Before, changes[i].After = journal.KeepContract(old), journal.KeepContract(contract)
		}
	}
	return changes
}

// saveContracts stores contracts, and does all that follows from their change.
func saveContracts(env *work.Env, tx *sql.Tx, told *remarks, before billing.ContractIndex, changed []billing.Contract) error {
	var readdressed, lostAnAddress []billing.ContractID
	for _, contract := range changed {
		old, existed := before[billing.Fold(string(contract.ID))]
		if existed {
			told.replaced(revision.ContractChanges(old, contract)...)
			warnOfShortNotice(env, told, old, contract)
			warnOfAddenda(told, old, contract)
		}
		if existed && len(contract.Consumer.Emails) > 0 && !slices.Equal(old.Consumer.Emails, contract.Consumer.Emails) {
			readdressed = append(readdressed, contract.ID)
		}
		if slices.ContainsFunc(old.Consumer.Emails, func(email string) bool { return !slices.Contains(contract.Consumer.Emails, email) }) {
			lostAnAddress = append(lostAnAddress, contract.ID)
		}
	}
	if err := companies.NoteChanges(env, tx, before, changed, told.warn); err != nil {
		return err
	}
	if err := cmp.Or(tx.SaveContracts(changed), warnOfOldLinks(env, tx, told, lostAnAddress)); err != nil {
		return err
	}
	queued, err := tx.QueueUnaddressed(readdressed, env.Now())
	if err != nil {
		return err
	}
	if queued > 0 {
		told.warnf("the next `rakhunok run notify` sends %s that had no address", message.Count(queued, "document"))
	}
	moved, err := matching.RematchForContracts(env, tx, before, changed)
	if err != nil {
		return err
	}
	told.replacedPlaces(moved)
	return delivery.QueueChanges(env, tx, changed, env.Today())
}

func warnOfOldLinks(env *work.Env, tx *sql.Tx, told *remarks, lostAnAddress []billing.ContractID) (err error) {
	told.oldLinks, err = tx.Linked(lostAnAddress, env.Now())
	slices.SortFunc(told.oldLinks, billing.ContractID.Compare)
	for _, id := range told.oldLinks {
		told.warnf("links that went to a former address of contract %s still open its page; `rakhunok links revoke --contract %s --reason TEXT` ends them", id, work.ShellWord(id))
	}
	return err
}

// warnOfShortNotice tells of new terms that start sooner than the offer promises to announce them. The consumer may have agreed, so they stand.
func warnOfShortNotice(env *work.Env, told *remarks, old, revised billing.Contract) {
	offers, _ := env.LoadOffers() // queueing the notices reports a fault
	today := env.Today()
	for _, change := range revised.ChangesIn(billing.Period{From: today.Month().First()}, offers, nil, billing.Rates{}) {
		month, promised := change.From.Month(), billing.Date(change.Notice.ChangeDays)
		if promised > 0 && change.From < today+promised && !old.TermsIn(month).Equal(revised.TermsIn(month)) {
			told.warnf("contract %s: its offer promises %d days of notice, and the terms change on %s; make sure that the consumer was told or has agreed",
				revised.ID, int(promised), change.From)
		}
	}
}

// checkHolders refuses new dates that would put a point under two contracts at once.
func checkHolders(tx *sql.Tx, subject message.Text, index billing.ContractIndex) error {
	all, err := tx.AllPoints()
	if err != nil {
		return err
	}
	var refusal fetch.Refusal
	first := 0
	for i, point := range all {
		if point.EIC != all[first].EIC {
			first = i
		}
		if err := billing.CheckLastHolder(all[first:i+1], index); err != nil && !refusal.More {
			refusal.Tell(message.At(subject, "", message.New("with these dates, %s", err)))
		}
	}
	return refusal.Err()
}

func importPoints(ctx context.Context, imp *importer) error {
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		index, err := contractIndex(tx)
		if err != nil {
			return sql.Saved{}, err
		}
		known, err := tx.AllPoints()
		if err != nil {
			return sql.Saved{}, err
		}
		changed, same, err := imp.readPoints(known, index)
		if err != nil {
			return sql.Saved{}, err
		}
		saved := sql.Saved{New: len(changed), Same: same}
		stored := lists.GroupBy(known, func(p billing.Point) billing.EIC { return p.EIC })
		for _, eic := range work.EICsOf(known) {
			if revised, isChanged := changed[eic]; isChanged {
				saved.New, saved.Changed = saved.New-1, saved.Changed+1
				imp.replaced(revision.PointChanges(stored[eic], revised)...)
				imp.alertOfLostDays(stored[eic], revised)
			}
		}
		part := journal.Part{Subjects: imp.file.Trace.Subjects}
		for _, eic := range slices.Sorted(maps.Keys(changed)) {
			change := journal.PointChange{EIC: eic}
			if old := stored[eic]; old != nil {
				change.Before, change.After = journal.KeepPoints(old), journal.KeepPoints(changed[eic])
			}
			part.Points = append(part.Points, change)
		}
		imp.record.add(part)
		return saved, tx.SavePoints(changed)
	})
}

func (imp *importer) readPoints(known []billing.Point, index billing.ContractIndex) (changed map[billing.EIC][]billing.Point, same int, err error) {
	if imp.form.Point.Action == 0 {
		return points.Read(imp.file, known, index)
	}
	return points.Edit(imp.file, known, index, imp.form.Point)
}

// alertOfLostDays makes a form say that it drops days which may have energy. A file lists its many among what gives way.
func (imp *importer) alertOfLostDays(old, revised []billing.Point) {
	if imp.form.Point.Action != 0 && revision.LosesDays(old, revised, imp.env.Today()) {
		imp.alertFirst(message.New("a contract loses some past days of point %s, listed below; their hours are not billed, but a monthly total stays billed whole, so enter it anew if it includes them", old[0].EIC))
	}
}
