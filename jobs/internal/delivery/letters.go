package delivery

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify"
	"rakhunok/sql"
)

// letter is one message to send: the notices of one contract, kind, channel and day.
type letter struct {
	notices []sql.Notice
	facts   notify.Facts
	// receipts has those that sending would bring about, for this letter and others.
	receipts map[billing.Number]billing.Receipt
	// mayOpenPage is set where the contract's page is that of the letter's company.
	mayOpenPage bool
	// warning is set on a letter that carries one.
	warning  collection.Step
	addendum addenda.Addendum
}

func messageID(seed string) string {
	sum := sha256.Sum256([]byte(seed))
	return hex.EncodeToString(sum[:16])
}

func (l letter) setMessage(id string) {
	for i := range l.notices {
		l.notices[i].Message = id
	}
}

func (l letter) attachments() []billing.Number {
	if n := l.notices[0]; n.Kind != billing.DocumentNotice || channelNamed(n.Channel).brief {
		return nil
	}
	return lists.Distinct(l.facts.Invoices, func(i notify.Invoice) billing.Number { return i.Number })
}

// letterBasis is what decides whether a batch's notices still hold, and what they say.
type letterBasis struct {
	run         *work.Run
	positions   map[billing.ContractID]receivables.Position
	items       map[billing.ContractID]billing.Items
	documents   map[string]billing.Summary
	settlements map[sql.ContractMonth][]billing.Summary
	related     map[string][]sql.Notice // every notice of a document
	points      map[billing.ContractID][]billing.Point
	rates       billing.Rates
	steps       map[billing.ContractID]collection.Steps // of those that are warned
	addenda     map[string]addenda.Addendum             // of those that are sent one
	declared    map[sql.ContractMonth]bool
	waiting     matching.WaitingMoney
	withheld    Withheld
	receipts    map[billing.Number]billing.Receipt // of the documents that are about to go out for the first time
}

// prepareLetters drops the notices that have gone stale and joins the others into letters.
// A letter's ID is fixed here, before its first attempt, so that every attempt has the same.
func prepareLetters(r *work.Run, tx *sql.Tx, notices []sql.Notice) (letters []letter, dropped int, err error) {
	b, err := loadLetterBasis(r, tx, notices)
	if err != nil {
		return nil, 0, err
	}
	type group struct {
		contract billing.ContractID
		channel  sql.Channel
		kind     billing.NoticeKind
		day      billing.Date
		message  string
		company  billing.TaxCode
		document string
	}
	places := map[group]int{}
	var changed []sql.Notice
	for _, n := range notices {
		if b.isStale(n) {
			n.State, n.Problem = sql.Dropped, ""
			changed, dropped = append(changed, n), dropped+1
			continue
		}
		if len(b.withheld) > 0 && b.withheld.stops(n, b.about(n)) {
			continue
		}
		if state, problem := b.obstacle(n); !problem.IsZero() {
			if problem.English != n.Problem {
				r.Troublef("%s %s notice %d to %s is not sent: %s", n.Kind, n.Channel, n.ID, n.Contract, problem)
				n.State = state
				n.SetProblem(problem)
				changed = append(changed, n)
			}
			continue
		}
		switch { // a warning that was delayed still gives its full term, which a paper counts from its receipt
		case n.Kind == billing.DisconnectionNotice && b.warningOf(n).ID == 0:
			n.Details.Date = max(n.Details.Date, r.Settings.Calendar.EarliestDisconnection(r.Day))
		case n.Kind == billing.TerminationNotice:
			n.Details.Date = max(n.Details.Date, r.Day+billing.Date(n.Details.Days))
		}
		key := group{n.Contract, n.Channel, n.Kind, n.Day, n.Message, b.addressee(n).Code, ""}
		if channelNamed(n.Channel).forSigning || bringsPaper(n) {
			key.document = n.Ref
		}
		if _, ok := places[key]; !ok {
			places[key], letters = len(letters), append(letters, letter{})
		}
		letters[places[key]].notices = append(letters[places[key]].notices, n)
	}
	for i := range letters {
		l := &letters[i]
		if first := l.notices[0]; first.Message == "" {
			// The supplier and the moment keep IDs apart between installations that share a gateway.
			l.setMessage(messageID(fmt.Sprintf("%s %s %s %d", r.Settings.Supplier.Code, first.Cause, first.Channel, first.QueuedAt.Unix())))
			changed = append(changed, l.notices...)
		}
		l.facts, l.receipts, l.warning = b.facts(l.notices), b.receipts, b.warningOf(l.notices[0])
		l.addendum = b.addenda[l.notices[0].Ref]
		l.mayOpenPage = l.facts.Contract.Consumer.Code == companies.ShownOnPage(b.positions[l.notices[0].Contract].Contract).Code
	}
	return letters, dropped, tx.UpdateNotices(changed)
}

func loadLetterBasis(r *work.Run, tx *sql.Tx, notices []sql.Notice) (letterBasis, error) {
	b := letterBasis{run: r, documents: map[string]billing.Summary{}, declared: map[sql.ContractMonth]bool{}}
	ids := lists.Distinct(notices, func(n sql.Notice) billing.ContractID { return n.Contract })
	var err error
	if b.positions, err = receivables.Load(r.Env, tx, ids, r.Day, receivables.OpenItems); err != nil {
		return b, err
	}
	docs, err := documentsBehind(tx, notices, b.positions)
	if err != nil {
		return b, err
	}
	points, err := tx.SuppliedPoints(ids)
	if err != nil {
		return b, err
	}
	if b.rates, err = r.Cache.Rates(tx); err != nil {
		return b, err
	}
	warned := slices.DeleteFunc(slices.Clone(notices), func(n sql.Notice) bool { return n.Kind != billing.DisconnectionNotice })
	if b.steps, err = tx.Steps(lists.Distinct(warned, func(n sql.Notice) billing.ContractID { return n.Contract })...); err != nil {
		return b, err
	}
	if b.addenda, err = loadAddenda(tx, notices); err != nil {
		return b, err
	}
	var related []sql.Notice
	for refs := range slices.Chunk(slices.DeleteFunc(lists.Distinct(notices, func(n sql.Notice) string { return n.Ref }), func(ref string) bool { return ref == "" }), work.BatchSize) {
		some, err := tx.Notices(sql.NoticeFilter{Refs: refs})
		if err != nil {
			return b, err
		}
		related = append(related, some...)
	}
	for _, month := range lists.Distinct(notices, func(n sql.Notice) billing.Month { return n.Details.Month }) {
		declared, err := tx.Declared(month, ids)
		if err != nil {
			return b, err
		}
		for _, id := range declared {
			b.declared[sql.ContractMonth{Contract: id, Month: month}] = true
		}
	}
	if b.waiting, err = matching.LoadWaitingMoney(tx, r.Day); err != nil {
		return b, err
	}
	if b.withheld, err = WithheldFrom(tx, ids...); err != nil {
		return b, err
	}
	for _, doc := range docs {
		b.documents[doc.Number.String()] = doc
	}
	docs = slices.DeleteFunc(docs, func(d billing.Summary) bool { return !d.Settles() })
	b.settlements = lists.GroupBy(docs, func(d billing.Summary) sql.ContractMonth {
		return sql.ContractMonth{Contract: d.Contract, Month: d.Month}
	})
	b.related = lists.GroupBy(related, func(n sql.Notice) string { return n.Ref })
	b.points = lists.GroupBy(points, func(p billing.Point) billing.ContractID { return p.Contract })
	b.receipts, err = b.comingReceipts(tx, notices)
	b.items = b.itemsOnceSent()
	return b, err
}

// documentsBehind returns those that the notices are about, with all others of their contracts from the same months on.
// A notice that is about all overdue debts reaches back to the oldest.
func documentsBehind(tx *sql.Tx, notices []sql.Notice, positions map[billing.ContractID]receivables.Position) ([]billing.Summary, error) {
	var numbers []billing.Number
	var months []billing.Month
	for _, n := range notices {
		var number billing.Number
		if n.Ref != "" && number.UnmarshalText([]byte(n.Ref)) == nil {
			numbers = append(numbers, number)
		}
		if n.Kind == billing.DisconnectionNotice {
			months = append(months, lists.Distinct(positions[n.Contract].Items().Overdue(), func(i billing.Item) billing.Month { return i.Month })...)
		}
	}
	for some := range slices.Chunk(numbers, work.BatchSize) {
		docs, err := tx.Summaries(sql.DocumentFilter{Numbers: some})
		if err != nil {
			return nil, err
		}
		months = append(months, lists.Distinct(docs, func(d billing.Summary) billing.Month { return d.Month })...)
	}
	if len(months) == 0 {
		return nil, nil
	}
	return tx.Summaries(sql.DocumentFilter{Contracts: slices.Collect(maps.Keys(positions)), FirstMonth: slices.Min(months)})
}

func (b letterBasis) isStale(n sql.Notice) bool {
	contract := b.positions[n.Contract].Contract
	// told reports whether the document's own notice, on this channel, is as wanted.
	told := func(as func(sql.Notice) bool) bool {
		return slices.ContainsFunc(b.related[n.Ref], func(other sql.Notice) bool {
			return other.Kind == billing.DocumentNotice && other.Channel == n.Channel && as(other)
		})
	}
	switch items := b.about(n); n.Kind {
	case billing.DocumentNotice:
		return b.documents[n.Ref].Cancelled != 0
	case billing.CancellationNotice:
		return !told(func(own sql.Notice) bool { return own.Attempts > 0 && own.State != sql.Failed })
	case billing.ReminderNotice:
		return len(items) == 0 || len(items.Overdue()) > 0 || told(func(own sql.Notice) bool {
			return len(own.Progress.Done) == 0 && (own.State == sql.Queued || own.Tried >= b.run.Day)
		})
	case billing.OverdueNotice:
		return len(items.Overdue()) == 0 || b.isAskedBySettlement(n, items[0])
	case billing.DisconnectionNotice:
		return len(items) == 0 || b.isSuperseded(n)
	case billing.AddendumNotice:
		return !b.addenda[n.Ref].State.IsOpen()
	case billing.ForecastNotice:
		return b.run.At.After(n.Details.Deadline) || b.declared[sql.ContractMonth{Contract: n.Contract, Month: n.Details.Month}]
	case billing.AnnualForecastNotice:
		return b.run.Day > n.Details.Date
	case billing.ExpiryNotice:
		return contract.TermEnd(b.run.Day) != n.Details.Date || b.run.Day > n.Details.Date
	case billing.ChangeNotice:
		day := billing.Period{From: n.Details.Date, To: n.Details.Date}
		return !slices.ContainsFunc(contract.ChangesIn(day, b.run.Offers, b.points[n.Contract], b.rates), func(c billing.Change) bool {
			return slices.EqualFunc(c.Notes, n.Details.Changes, sameChange)
		})
	}
	return false
}

// sameChange disregards the unit, which a notice queued before format 9 lacks.
func sameChange(a, b billing.Note) bool {
	a.Unit = b.Unit
	return a == b
}

// isAskedBySettlement reports whether the month's final invoice or correction tells of an overdue debt now, so that a second letter would ask twice.
func (b letterBasis) isAskedBySettlement(n sql.Notice, item billing.Item) bool {
	for _, doc := range b.settlements[sql.ContractMonth{Contract: n.Contract, Month: item.Month}] {
		ref := doc.Number.String()
		isQueued := slices.ContainsFunc(b.related[ref], func(other sql.Notice) bool {
			return other.Kind == billing.DocumentNotice && other.Channel == n.Channel && other.State == sql.Queued
		})
		asks := ref != item.Ref && slices.Contains(b.itemsOf(n).AskedBy(doc), item)
		if asks && doc.Issued > item.Deadline && (isQueued || doc.Issued >= n.Day) && len(n.Progress.Done) == 0 {
			return true
		}
	}
	return false
}

// obstacle returns why a notice that still holds cannot go yet, and the state in which it waits.
func (b letterBasis) obstacle(n sql.Notice) (sql.NoticeState, message.Text) {
	switch n.Kind {
	case billing.ReminderNotice, billing.OverdueNotice, billing.DisconnectionNotice:
		return sql.Queued, b.waiting.ReasonFor(b.positions[n.Contract].Contract)
	case billing.DocumentNotice:
		if n.Channel == sql.Email && len(b.addressee(n).Emails) == 0 {
			return sql.Unaddressed, noAddress
		}
	}
	return sql.Queued, message.Text{}
}
