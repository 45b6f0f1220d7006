package jobs

import (
	"context"
	"fmt"
	"slices"

	"rakhunok/billing"
	"rakhunok/sql"
)

// Selection chooses documents. Its zero value chooses all.
type Selection struct {
	Contract billing.ContractID
	Month    billing.Month
}

// Summaries returns the chosen documents' figures, by number.
func (s *Service) Summaries(ctx context.Context, selection Selection) ([]billing.Summary, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]billing.Summary, error) {
		ids, err := onlyContract(tx, selection.Contract)
		if err != nil {
			return nil, err
		}
		return tx.Summaries(sql.DocumentFilter{Contracts: ids, FirstMonth: selection.Month, LastMonth: selection.Month})
	})
}

// EachDocuments gives visit the chosen documents by number, a batch at a time.
func (s *Service) EachDocuments(ctx context.Context, selection Selection, visit func([]billing.Document) error) error {
	filter := sql.DocumentFilter{FirstMonth: selection.Month, LastMonth: selection.Month, Limit: batchSize}
	var err error
	filter.Contracts, err = read(ctx, s.store, func(tx *sql.Tx) ([]billing.ContractID, error) { return onlyContract(tx, selection.Contract) })
	for err == nil {
		var docs []billing.Document
		if docs, err = read(ctx, s.store, func(tx *sql.Tx) ([]billing.Document, error) { return tx.Documents(filter) }); len(docs) == 0 {
			break
		}
		filter.After, err = docs[len(docs)-1].Number, visit(docs)
	}
	return err
}

// Explanation is a document with its hours loaded, and why it was cancelled if it was.
type Explanation struct {
	billing.Document
	CancelledFor string
}

// Explain returns all that a document kept. It reads no offer file and no current rate.
func (s *Service) Explain(ctx context.Context, number billing.Number) (Explanation, error) {
	return read(ctx, s.store, func(tx *sql.Tx) (e Explanation, err error) {
		if e.Document, err = findDocument(tx, number); err != nil {
			return e, err
		}
		if e.CancelledFor, err = tx.CancellationReason(number); err != nil {
			return e, err
		}
		return e, tx.LoadHours([]billing.Document{e.Document})
	})
}

func findDocument(tx *sql.Tx, number billing.Number) (billing.Document, error) {
	docs, err := tx.Documents(sql.DocumentFilter{Numbers: []billing.Number{number}})
	if err != nil {
		return billing.Document{}, err
	}
	if len(docs) == 0 {
		return billing.Document{}, wrongCallf("there is no document %s; `rakhunok documents` lists them", number)
	}
	return docs[0], nil
}

// Cancel withdraws a document that was issued in error. It stays on record, and the next run of
// its job issues another in its place from the inputs as they then are.
func (s *Service) Cancel(ctx context.Context, number billing.Number, dating Dating, reason string) (billing.Summary, error) {
	if err := needReason(reason); err != nil {
		return billing.Summary{}, err
	}
	r, err := s.newRun(ctx, RunOptions{Dating: dating})
	if err != nil {
		return billing.Summary{}, err
	}
	return write(ctx, s.store, func(tx *sql.Tx) (billing.Summary, error) {
		doc, err := findDocument(tx, number)
		if err != nil {
			return billing.Summary{}, err
		}
		if doc.Cancelled != 0 {
			return billing.Summary{}, wrongCallf("%s was already cancelled on %s", number, doc.Cancelled)
		}
		later, err := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{doc.Contract}, Account: doc.Account, After: number})
		if err != nil {
			return billing.Summary{}, err
		}
		for _, other := range slices.Backward(later) {
			if other.Cancelled == 0 && (doc.Account == billing.GeneralAccount || other.Month == doc.Month && other.Settles()) {
				return billing.Summary{}, wrongCallf("%s was worked out from %s; cancel %[1]s first", other.Number, number)
			}
		}
		if err := tx.Cancel(doc.Summary, r.day, reason); err != nil {
			return billing.Summary{}, asWrongCall(err)
		}
		if _, err := s.rematchWeighed(tx, r.day); err != nil {
			return billing.Summary{}, err
		}
		ref := number.String()
		_, err = tx.Queue(s.tell(doc.Consumer, sql.Notice{
			Kind: billing.CancellationNotice, Cause: ref, Contract: doc.Contract, Day: r.day, Ref: ref, Details: billing.NoticeDetails{Text: reason},
		}))
		if err != nil {
			return billing.Summary{}, err
		}
		doc.Cancelled = r.day
		return doc.Summary, s.audit(tx, "cancel", doc.Contract, fmt.Sprintf("%s: %s of %s, %s UAH", number, doc.Kind, doc.Month, doc.Charge), reason)
	})
}

// JobFor returns the job that issues documents like this one.
func JobFor(doc billing.Summary) Job {
	switch {
	case doc.Account == billing.GeneralAccount:
		return Penalties
	case doc.Kind == billing.Planned:
		return Invoice
	}
	return Settle
}

// ContractView is a contract with its points.
type ContractView struct {
	billing.Contract
	TermEnd billing.Date    `json:"term_end,omitzero"` // after any prolongations
	Offer   billing.Terms   `json:"current_terms"`
	Points  []billing.Point `json:"points"`
}

// Contracts lists one contract, or all, as they stand today.
func (s *Service) Contracts(ctx context.Context, id billing.ContractID) ([]ContractView, error) {
	return read(ctx, s.store, func(tx *sql.Tx) ([]ContractView, error) {
		contracts, err := chosenContracts(tx, id)
		if err != nil {
			return nil, err
		}
		all, err := tx.AllPoints()
		points := groupBy(all, func(p billing.Point) billing.ContractID { return p.Contract })
		views := make([]ContractView, len(contracts))
		for i, c := range contracts {
			views[i] = ContractView{Contract: c, TermEnd: c.TermEnd(s.today()), Offer: c.TermsIn(s.today().Month()), Points: append([]billing.Point{}, points[c.ID]...)}
		}
		return views, err
	})
}

// RemovePoint takes back a point that was imported under the wrong contract.
func (s *Service) RemovePoint(ctx context.Context, eic billing.EIC, id billing.ContractID, reason string) error {
	if err := needReason(reason); err != nil {
		return err
	}
	return s.store.Write(ctx, func(tx *sql.Tx) error {
		contract, err := findContract(tx, id)
		if err != nil {
			return err
		}
		all, err := tx.AllPoints()
		if err != nil {
			return err
		}
		rows := slices.DeleteFunc(all, func(p billing.Point) bool { return p.EIC != eic })
		kept := slices.DeleteFunc(slices.Clone(rows), func(p billing.Point) bool { return p.Contract == contract.ID })
		if len(kept) == len(rows) {
			return wrongCallf("contract %s has no point %s", contract.ID, eic)
		}
		if err := tx.SavePoints(map[billing.EIC][]billing.Point{eic: kept}); err != nil {
			return err
		}
		return s.audit(tx, "remove point", contract.ID, string(eic), reason)
	})
}
