package receivables

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// RecordReceipt records the day on which a consumer got a document, in place of any earlier record. A zero day is today.
func RecordReceipt(ctx context.Context, env *work.Env, number billing.Number, day billing.Date) (billing.Receipt, error) {
	day = cmp.Or(day, env.Today())
	return work.Write(ctx, env.Store, func(tx *sql.Tx) (billing.Receipt, error) {
		doc, err := work.FindDocument(tx, number)
		if err != nil {
			return billing.Receipt{}, err
		}
		receipt, counts := doc.ReceivedOn(day, env.Settings.Calendar)
		switch {
		case doc.Cancelled != 0:
			return receipt, work.WrongCallf("%s is cancelled", number)
		case !counts:
			return receipt, work.WrongCallf("%s is due on %s whenever it was received; `rakhunok agreements add` gives it another date", number, doc.Due)
		case day < doc.Issued || day > env.Today():
			return receipt, work.WrongCallf("the date must be from %s, when it was issued, to today", doc.Issued)
		}
		if err := tx.SaveReceipt(receipt, doc.Issued); err != nil {
			return receipt, err
		}
		return receipt, env.Audit(tx, message.New("receipt"), doc.Contract, message.New("%s on %s, due %s", number, day, receipt.Due), "")
	})
}

// RecordPastReceipts gives receipts, once, to the documents that went out late before format 10.
func RecordPastReceipts(env *work.Env, tx *sql.Tx) error {
	const mark = "past receipts"
	if done, err := tx.Mark(mark); err != nil || done != "" {
		return err
	}
	days, err := tx.SentLate()
	if err != nil {
		return err
	}
	for numbers := range slices.Chunk(slices.Collect(maps.Keys(days)), work.BatchSize) {
		docs, err := tx.Documents(sql.DocumentFilter{Numbers: numbers})
		for i := 0; err == nil && i < len(docs); i++ {
			if receipt, counts := docs[i].ReceivedOn(days[docs[i].Number], env.Settings.Calendar); counts {
				err = tx.KeepFirstReceipt(receipt, docs[i].Issued)
			}
		}
		if err != nil {
			return err
		}
	}
	return tx.SetMark(mark, "recorded")
}

// Undelivered is an unpaid document whose term runs from a receipt that has not come about.
type Undelivered struct {
	Contract billing.ContractID `json:"contract"`
	Number   billing.Number     `json:"number"`
	Due      billing.Date       `json:"due"`
}

func (u Undelivered) String() string { return u.Message().English }

// Message tells the matter.
func (u Undelivered) Message() message.Text {
	return message.New("contract %s: the term of %s runs from its receipt, and it was never delivered, so its printed date of %s stands", u.Contract, u.Number, u.Due)
}

// Cure is the English of TellCure.
func (u Undelivered) Cure() string { return u.TellCure().English }

// TellCure names the commands that start the term.
func (u Undelivered) TellCure() message.Text {
	return message.Command("rakhunok notices resend %s; or, if it came on paper, rakhunok documents received %[1]s --date YYYY-MM-DD", u.Number)
}

// FindUndelivered returns them by number.
func FindUndelivered(r *work.Run, tx *sql.Tx) ([]Undelivered, error) {
	unsent, err := tx.Unsent(r.Day)
	if err == nil {
		unsent, err = movedByReceipt(tx, unsent, r.Settings.Calendar)
	}
	if err != nil {
		return nil, err
	}
	byContract := lists.GroupBy(unsent, func(d sql.UnsentDocument) billing.ContractID { return d.Contract })
	var all []Undelivered
	for ids := range slices.Chunk(slices.Sorted(maps.Keys(byContract)), work.BatchSize) {
		positions, err := Load(r.Env, tx, ids, r.Day, OpenItems)
		if err != nil {
			return nil, err
		}
		for _, id := range ids {
			open := positions[id].Items()
			for _, doc := range byContract[id] {
				if len(open.Named(doc.Number.String())) > 0 {
					all = append(all, Undelivered{id, doc.Number, doc.Due})
				}
			}
		}
	}
	slices.SortFunc(all, func(a, b Undelivered) int { return a.Number.Compare(b.Number) })
	return all, nil
}

// movedByReceipt reads one document for all that have the same terms.
func movedByReceipt(tx *sql.Tx, unsent []sql.UnsentDocument, cal billing.Calendar) ([]sql.UnsentDocument, error) {
	first := map[string]billing.Number{}
	standIn := func(doc sql.UnsentDocument) billing.Number {
		if _, known := first[doc.Terms]; !known || doc.Terms == "" {
			first[doc.Terms] = doc.Number
		}
		return first[doc.Terms]
	}
	runs := map[billing.Number]bool{}
	for numbers := range slices.Chunk(lists.Distinct(unsent, standIn), work.BatchSize) {
		docs, err := tx.Documents(sql.DocumentFilter{Numbers: numbers})
		if err != nil {
			return nil, err
		}
		for _, doc := range docs {
			runs[doc.Number] = doc.LatestDue(cal) != doc.Due
		}
	}
	return slices.DeleteFunc(unsent, func(doc sql.UnsentDocument) bool { return !runs[standIn(doc)] }), nil
}
