package accounting

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/jobs/internal/companies"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// reader loads contracts' books within one transaction.
type reader struct {
	env      *work.Env
	tx       *sql.Tx
	closings books.Closings
}

func newReader(env *work.Env, tx *sql.Tx) (reader, error) {
	closings, err := tx.BookClosings()
	return reader{env, tx, closings}, err
}

// closingOn returns the closing that fixed a day. For an open day it returns what a closing would keep today, without an ID.
func (r reader) closingOn(day billing.Date) books.Closing {
	if closing, closed := r.closings.Covering(day); closed {
		return closing
	}
	return books.Closing{Through: day.Month(), Day: r.env.Today(), Supplier: r.env.Settings.Supplier, Place: r.env.Settings.Documents.Place, ItemCodes: r.env.Settings.ItemCodes}
}

// eachBook gives visit every contract with its books through the end of days. The invoices within days have their VAT.
func (r reader) eachBook(days billing.Period, visit func(billing.Contract, books.Book)) error {
	return r.eachBatch(days, func(contracts []billing.Contract, all []books.Book) error {
		for i, book := range all {
			visit(contracts[i], book)
		}
		return nil
	})
}

func (r reader) eachBatch(days billing.Period, visit func([]billing.Contract, []books.Book) error) error {
	contracts, err := r.tx.BookContracts()
	if err != nil {
		return err
	}
	for batch := range slices.Chunk(contracts, work.BatchSize) {
		all, err := r.load(batch, days)
		if err != nil {
			return err
		}
		if err := visit(batch, all); err != nil {
			return err
		}
	}
	return nil
}

// load reads no fact for a closed period, so nothing that arrives can change it.
func (r reader) load(contracts []billing.Contract, days billing.Period) ([]books.Book, error) {
	closing, closed := r.closings.Covering(days.To)
	if !closed {
		return r.loadOpen(contracts, days)
	}
	pages, err := r.tx.BookPages(work.IDsOf(contracts), closing.ID)
	all := make([]books.Book, len(contracts))
	for i, contract := range contracts {
		all[i] = r.closings.Closed(contract.ID, pages[contract.ID], days.To)
	}
	return all, err
}

func (r reader) loadOpen(contracts []billing.Contract, days billing.Period) ([]books.Book, error) {
	ids := work.IDsOf(contracts)
	var last books.Closing
	if len(r.closings) > 0 {
		last = r.closings[len(r.closings)-1]
	}
	pages, err := r.tx.BookPages(ids, last.ID)
	if err != nil {
		return nil, err
	}
	movements, err := r.tx.Movements(ids, 0)
	if err != nil {
		return nil, err
	}
	first, err := r.firstDocuments(movements)
	if err != nil {
		return nil, err
	}
	all := make([]books.Book, len(contracts))
	var invoices []billing.Number
	for i, contract := range contracts {
		owners, err := companies.Of(r.tx, contract, first[contract.ID]...)
		if err != nil {
			return nil, err
		}
		own, code := r.env.Settings.Documents.ActDating.Applied(owners.Labelled(movements[contract.ID])), contract.Consumer.Code
		all[i] = r.closings.Continued(contract.ID, pages[contract.ID], books.Page{
			Heading: owners.Heading(), Postings: books.Post(own, code).WithDebts(own, code, r.env.Today()), Prepayments: books.Prepayments(own, code, days.To),
		})
		invoices = append(invoices, all[i].Postings.Within(days).Invoices()...)
	}
	vat, err := r.vatOf(invoices)
	for i := range all {
		all[i].Postings = all[i].Postings.WithVAT(vat)
	}
	return all, err
}

// firstDocuments returns each contract's oldest document. It shows a change of company that left no other trace.
func (r reader) firstDocuments(movements map[billing.ContractID][]billing.Movement) (map[billing.ContractID][]billing.Document, error) {
	var numbers []billing.Number
	for _, own := range movements {
		var first billing.Number
		for _, m := range own {
			var number billing.Number
			if m.Kind.IsDocument() && number.UnmarshalText([]byte(m.Ref)) == nil && (first.Year == 0 || number.Compare(first) < 0) {
				first = number
			}
		}
		if first.Year != 0 {
			numbers = append(numbers, first)
		}
	}
	var docs []billing.Document
	err := r.eachDocument(numbers, func(doc billing.Document) { docs = append(docs, doc) })
	return lists.GroupBy(docs, func(d billing.Document) billing.ContractID { return d.Contract }), err
}

func (r reader) vatOf(invoices []billing.Number) (map[string]billing.Money, error) {
	vat := map[string]billing.Money{}
	return vat, r.eachDocument(invoices, func(doc billing.Document) { vat[doc.Number.String()] = doc.VATCharged() })
}

func (r reader) eachDocument(numbers []billing.Number, visit func(billing.Document)) error {
	for batch := range slices.Chunk(numbers, work.BatchSize) {
		docs, err := r.tx.Documents(sql.DocumentFilter{Numbers: batch})
		if err != nil {
			return err
		}
		for _, doc := range docs {
			visit(doc)
		}
	}
	return nil
}
