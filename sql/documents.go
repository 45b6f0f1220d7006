package sql

import (
	"encoding/json"
	"fmt"
	"slices"

	"rakhunok/billing"
)

const (
	summaryColumns = `d.number, kind, account, contract, month, part, first_day, last_day, issued, due, volume, net, vat, total, charge, c.day`
	fromDocuments  = ` FROM documents d LEFT JOIN cancellations c ON c.number = d.number`
)

func intoSummary(s *billing.Summary) row {
	return row{&s.Number, &s.Kind, &s.Account, &s.Contract, &s.Month, &s.Part, &s.Days.From, &s.Days.To, &s.Issued, &s.Due,
		&s.Volume, &s.Net, &s.VAT, &s.Total, &s.Charge, &s.Cancelled}
}

// DocumentFilter chooses documents. Its zero value chooses all, the cancelled ones too.
type DocumentFilter struct {
	Contracts   []billing.ContractID // at most 2,000
	Numbers     []billing.Number     // at most 2,000
	FirstMonth  billing.Month
	LastMonth   billing.Month
	Kind        billing.Kind
	Account     billing.Account
	IssuedAfter billing.Date
	After       billing.Number // with Limit, for going through many
	Limit       int
}

func (f DocumentFilter) clause() (string, row) {
	var c conditions
	c.add(len(f.Contracts) > 0, `contract IN (?)`, f.Contracts)
	numbers := make([]string, len(f.Numbers))
	for i, number := range f.Numbers {
		numbers[i] = number.String()
	}
	c.add(len(numbers) > 0, `d.number IN (?)`, numbers)
	c.add(f.FirstMonth != 0, `month >= ?`, f.FirstMonth)
	c.add(f.LastMonth != 0, `month <= ?`, f.LastMonth)
	c.add(f.Kind != "", `kind = ?`, f.Kind)
	c.add(f.Account != "", `account = ?`, f.Account)
	c.add(f.IssuedAfter != 0, `issued > ?`, f.IssuedAfter)
	c.add(f.After.Year != 0, `(year, serial) > (?, ?)`, f.After.Year, f.After.Serial)
	clause := c.where() + `ORDER BY year, serial`
	if f.Limit > 0 {
		clause += fmt.Sprintf(` LIMIT %d`, f.Limit)
	}
	return clause, c.args
}

// Summaries returns the chosen documents' figures, by number.
func (tx *Tx) Summaries(filter DocumentFilter) ([]billing.Summary, error) {
	clause, args := filter.clause()
	return list(tx, intoSummary, `SELECT `+summaryColumns+fromDocuments+clause, args...)
}

// SummariesBySerial returns the documents of any year that have one of the serials.
func (tx *Tx) SummariesBySerial(serials []int) ([]billing.Summary, error) {
	first, err := scalar[int](tx, `SELECT COALESCE(MIN(year), 0) FROM documents`)
	if err != nil || first == 0 {
		return nil, err
	}
	last, err := scalar[int](tx, `SELECT MAX(year) FROM documents`)
	if err != nil {
		return nil, err
	}
	var numbers []string
	for year := first; year <= last; year++ {
		for _, serial := range serials {
			numbers = append(numbers, billing.Number{Year: year, Serial: serial}.String())
		}
	}
	slices.Sort(numbers)
	return listFor(tx, intoSummary, `SELECT `+summaryColumns+fromDocuments+` WHERE d.number IN (?)`, slices.Compact(numbers))
}

// Documents returns the chosen documents whole, by number. Their series have versions but no hours.
func (tx *Tx) Documents(filter DocumentFilter) ([]billing.Document, error) {
	type stored struct {
		billing.Document
		supplier, offer string
	}
	clause, args := filter.clause()
	rows, err := list(tx, func(s *stored) row {
		return append(intoSummary(&s.Summary), &s.supplier, &s.offer, asJSON{&s.Content}, asJSON{&s.Basis})
	}, `SELECT `+summaryColumns+`, supplier, offer, content, basis`+fromDocuments+clause, args...)
	if err != nil {
		return nil, err
	}
	texts := map[string]string{}
	docs := make([]billing.Document, len(rows))
	for i, s := range rows {
		for _, digest := range []string{s.supplier, s.offer} {
			if _, loaded := texts[digest]; !loaded {
				if texts[digest], err = scalar[string](tx, `SELECT body FROM kept_texts WHERE digest = ?`, digest); err != nil {
					return nil, err
				}
			}
		}
		docs[i] = s.Document
		docs[i].Basis.OfferText = texts[s.offer]
		if err := json.Unmarshal([]byte(texts[s.supplier]), &docs[i].Supplier); err != nil {
			return nil, fmt.Errorf("read the supplier of %s: %w", s.Number, err)
		}
	}
	return docs, nil
}

// LoadHours fills in the versions of the series that a document was made from.
func (tx *Tx) LoadHours(doc *billing.Document) error {
	basis := &doc.Basis
	for i, r := range basis.Readings {
		found, err := list(tx, intoReading, `SELECT `+readingColumns+` FROM readings WHERE month = ? AND eic = ? AND version = ?`, r.Month, r.EIC, r.Version)
		if err != nil || len(found) == 0 {
			return lost(doc, "meter data", err)
		}
		basis.Readings[i] = found[0]
	}
	var err error
	for i, f := range basis.Filings {
		basis.Filings[i].Hours, err = scalar[billing.Hours](tx, `SELECT hours FROM filings WHERE contract = ? AND month = ? AND version = ?`, doc.Contract, f.Month, f.Version)
		if basis.Filings[i].Hours == nil {
			return lost(doc, "forecast", err)
		}
	}
	for i, s := range basis.Market {
		basis.Market[i].Hours, err = scalar[billing.Hours](tx, `SELECT hours FROM market WHERE month = ? AND name = ? AND version = ?`, s.Month, s.Name, s.Version)
		if err != nil || basis.Market[i].Hours == nil && s.Version > 0 {
			return lost(doc, "prices", err)
		}
	}
	return nil
}

func lost(doc *billing.Document, what string, err error) error {
	if err != nil {
		return err
	}
	return fmt.Errorf("the %s behind %s is not in the database; restore a backup", what, doc.Number)
}

// Standing says which of a month's documents a contract has.
type Standing struct {
	Planned   bool // at least one planned invoice stands
	Cancelled bool // a planned invoice was cancelled
	Final     bool
}

// Standings returns the contracts that have planned or final invoices for a month.
func (tx *Tx) Standings(month billing.Month) (map[billing.ContractID]Standing, error) {
	docs, err := list(tx, func(s *billing.Summary) row { return row{&s.Contract, &s.Kind, &s.Cancelled} },
		`SELECT contract, kind, c.day`+fromDocuments+` WHERE month = ? AND kind IN ('planned', 'final')`, month)
	standings := make(map[billing.ContractID]Standing, len(docs))
	for _, doc := range docs {
		s, stands := standings[doc.Contract], doc.Cancelled == 0
		if doc.Kind == billing.Final {
			s.Final = s.Final || stands
		} else {
			s.Planned, s.Cancelled = s.Planned || stands, s.Cancelled || !stands
		}
		standings[doc.Contract] = s
	}
	return standings, err
}
