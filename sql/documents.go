package sql

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
)

const (
	summaryColumns = `d.number, kind, account, contract, month, part, first_day, last_day, issued, due, volume, net, vat, total, charge, c.day, act_day, particulars`
	fromDocuments  = ` FROM documents d LEFT JOIN cancellations c ON c.number = d.number`
	// unindexedKind is for a query that names its contracts. Given the bare column, a planner
	// takes the index by kind and month, and reads all contracts' documents for each batch.
	unindexedKind = `kind || ''`
	// isExpected is the very condition of the index documents_expected.
	isExpected = `particulars LIKE '%"expected"%'`
)

func intoSummary(s *billing.Summary) row {
	return row{&s.Number, &s.Kind, &s.Account, &s.Contract, &s.Month, &s.Part, &s.Days.From, &s.Days.To, &s.Issued, &s.Due,
		&s.Volume, &s.Net, &s.VAT, &s.Total, &s.Charge, &s.Cancelled, &s.ActDate, asJSON{&s.Particulars}}
}

// DocumentFilter chooses documents. Its zero value chooses all, the cancelled ones too.
type DocumentFilter struct {
	Contracts   []billing.ContractID // at most 2,000
	Numbers     []billing.Number     // at most 2,000
	FirstMonth  billing.Month
	LastMonth   billing.Month
	Kinds       []billing.Kind
	Account     billing.Account
	IssuedAfter billing.Date
	MovedIn     billing.Period // issued or cancelled in it
	// QueuedSince chooses by the clock at the issue, whatever date a document bears.
	QueuedSince time.Time
	After       billing.Number // with Limit, for going through many
	Limit       int
}

func (f DocumentFilter) clause() (string, row) {
	var c conditions
	c.add(len(f.Contracts) > 0, `contract IN (?)`, f.Contracts)
	c.add(len(f.Numbers) > 0, `d.number IN (?)`, numberTexts(f.Numbers))
	c.add(f.FirstMonth != 0, `month >= ?`, f.FirstMonth)
	c.add(f.LastMonth != 0, `month <= ?`, f.LastMonth)
	c.add(len(f.Kinds) > 0, unindexedKind+` IN (?)`, f.Kinds)
	// This changes no result, but opens the index by kind and month.
	c.add(len(f.Contracts) == 0 && f.FirstMonth != 0 && f.Limit == 0, `kind IN ('planned', 'final', 'correction', 'sanctions', 'fine', 'purchase', 'service')`)
	c.add(f.IssuedAfter != 0, `issued > ?`, f.IssuedAfter)
	c.add(f.Account != "", `account = ?`, f.Account)
	c.add(f.MovedIn.From != 0, `(issued BETWEEN ? AND ? OR c.day BETWEEN ? AND ?)`, f.MovedIn.From, f.MovedIn.To, f.MovedIn.From, f.MovedIn.To)
	c.add(!f.QueuedSince.IsZero(), `(SELECT queued FROM notices n WHERE n.ref = d.number AND n.kind = 'document' ORDER BY n.id + 0 LIMIT 1) >= ?`, f.QueuedSince)
	c.add(f.After.Year != 0, `(year, serial) > (?, ?)`, f.After.Year, f.After.Serial)
	if f.Limit > 0 {
		return c.where() + fmt.Sprintf(`ORDER BY year, serial LIMIT %d`, f.Limit), c.args
	}
	return c.where(), c.args // the caller sorts: ORDER BY would tempt a planner to walk every document in order
}

// Summaries returns the chosen documents' figures, by number.
func (tx DocumentsTx) Summaries(filter DocumentFilter) ([]billing.Summary, error) {
	clause, args := filter.clause()
	docs, err := list(tx.conn, intoSummary, `SELECT `+summaryColumns+fromDocuments+clause, args...)
	slices.SortFunc(docs, func(a, b billing.Summary) int { return a.Number.Compare(b.Number) })
	return docs, err
}

// SummariesBySerial returns the documents of any year that have one of the serials.
func (tx DocumentsTx) SummariesBySerial(serials []int) ([]billing.Summary, error) {
	first, err := scalar[int](tx.conn, `SELECT COALESCE(MIN(year), 0) FROM documents`)
	if err != nil || first == 0 {
		return nil, err
	}
	last, err := scalar[int](tx.conn, `SELECT MAX(year) FROM documents`)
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
	return listFor(tx.conn, intoSummary, `SELECT `+summaryColumns+fromDocuments+` WHERE d.number IN (?)`, slices.Compact(numbers))
}

// Documents returns the chosen documents whole, by number. Their series have versions but no hours.
func (tx DocumentsTx) Documents(filter DocumentFilter) ([]billing.Document, error) {
	type stored struct {
		billing.Summary
		supplier, offer, dictionary string
		body                        []byte
	}
	clause, args := filter.clause()
	rows, err := list(tx.conn, func(s *stored) row {
		return append(intoSummary(&s.Summary), &s.supplier, &s.offer, &s.dictionary, &s.body)
	},
		`SELECT `+summaryColumns+`, supplier, offer, dictionary, body`+fromDocuments+clause, args...)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(rows, func(a, b stored) int { return a.Number.Compare(b.Number) })
	texts, suppliers := map[string]string{}, map[string]billing.Supplier{}
	docs, bodies := make([]billing.Document, len(rows)), make([]storedBody, len(rows))
	for i, s := range rows {
		for _, digest := range []string{s.supplier, s.offer, s.dictionary} {
			if _, loaded := texts[digest]; !loaded {
				if texts[digest], err = scalar[string](tx.conn, `SELECT body FROM kept_texts WHERE digest = ?`, digest); err != nil {
					return nil, err
				}
			}
		}
		supplier, parsed := suppliers[s.supplier]
		if !parsed {
			if err := json.Unmarshal([]byte(texts[s.supplier]), &supplier); err != nil {
				return nil, fmt.Errorf("read the supplier of %s: %w", s.Number, err)
			}
			suppliers[s.supplier] = supplier
		}
		docs[i].Summary, docs[i].Supplier, docs[i].Basis.OfferText = s.Summary, supplier, texts[s.offer]
		bodies[i] = storedBody{&docs[i], s.body, texts[s.dictionary]}
	}
	return docs, unpackBodies(bodies)
}

// LoadHours fills in the versions of the series that documents were made from.
func (tx DocumentsTx) LoadHours(docs []billing.Document) error {
	type version struct {
		owner   string // an EIC, a contract or a series
		month   billing.Month
		version int
	}
	var eics []billing.EIC
	var forecasting []billing.ContractID
	var months []string
	for _, doc := range docs {
		for _, r := range doc.Basis.Readings {
			eics, months = append(eics, r.EIC), append(months, r.Month.String())
		}
		for _, f := range doc.Basis.Filings {
			forecasting, months = append(forecasting, doc.Contract), append(months, f.Month.String())
		}
		for _, s := range doc.Basis.Market {
			months = append(months, s.Month.String())
		}
	}
	slices.Sort(months)
	months = slices.Compact(months)
	if len(months) == 0 {
		return nil
	}
	readings, readingsErr := listFor(tx.conn, intoReading, `SELECT `+readingColumns+` FROM readings WHERE eic IN (?) AND month IN (?)`, eics, months)
	filings, filingsErr := listFor(tx.conn, intoFiling, `SELECT `+filingColumns+` FROM filings WHERE contract IN (?) AND month IN (?)`, forecasting, months)
	market, marketErr := listFor(tx.conn, intoSeries, `SELECT `+marketColumns+` FROM market WHERE month IN (?)`, months)
	if err := errors.Join(readingsErr, filingsErr, marketErr); err != nil {
		return err
	}
	meters, forecasts, prices := map[version]billing.Reading{}, map[version]billing.Hours{}, map[version]billing.Hours{}
	for _, r := range readings {
		meters[version{string(r.EIC), r.Month, r.Version}] = r
	}
	for _, f := range filings {
		forecasts[version{string(f.Contract), f.Month, f.Version}] = f.Hours
	}
	for _, s := range market {
		prices[version{string(s.Name), s.Month, s.Version}] = s.Hours
	}
	// A series that is gone stays empty, and whatever works the document out again says what it lacks.
	for _, doc := range docs {
		for i, r := range doc.Basis.Readings {
			stored := meters[version{string(r.EIC), r.Month, r.Version}]
			doc.Basis.Readings[i].Hours, doc.Basis.Readings[i].Totals, doc.Basis.Readings[i].Registers = stored.Hours, stored.Totals, stored.Registers
		}
		for i, f := range doc.Basis.Filings {
			doc.Basis.Filings[i].Hours = forecasts[version{string(doc.Contract), f.Month, f.Version}]
		}
		for i, s := range doc.Basis.Market {
			doc.Basis.Market[i].Hours = prices[version{string(s.Name), s.Month, s.Version}]
		}
	}
	return nil
}

// InvoicedExactly returns a few of the contracts, among some or among all, that were asked for a sum for the months around a day.
func (tx DocumentsTx) InvoicedExactly(sum billing.Money, day billing.Date, among []billing.ContractID, most int) ([]billing.ContractID, error) {
	where, args := DocumentFilter{Contracts: among, FirstMonth: day.Month() - 1, LastMonth: day.Month() + 1}.clause()
	return list(tx.conn, itself[billing.ContractID], `SELECT contract FROM documents`+where+`AND charge = ? AND issued <= ? LIMIT ?`, append(args, sum, day, most)...)
}

// SettledSum adds up the energy and the money of each contract's newest settlement of a month.
func (tx DocumentsTx) SettledSum(month billing.Month) (sum billing.Summary, err error) {
	type settlement struct {
		number          billing.Number
		volume          billing.Energy
		net, vat, total int64 // kopecks
	}
	newest := map[billing.ContractID]settlement{}
	err = each(tx.conn, intoSummary, func(s billing.Summary) {
		if s.Settles() && s.Number.Compare(newest[s.Contract].number) > 0 {
			newest[s.Contract] = settlement{s.Number, s.Volume, s.Net.Kopecks(), s.VAT.Kopecks(), s.Total.Kopecks()}
		}
	}, `SELECT `+summaryColumns+fromDocuments+` WHERE kind IN ('final', 'correction') AND month = ?`, month)
	for _, s := range newest {
		sum.Volume += s.volume
		sum.Net, sum.VAT, sum.Total = sum.Net.Add(billing.Kopecks(s.net)), sum.VAT.Add(billing.Kopecks(s.vat)), sum.Total.Add(billing.Kopecks(s.total))
	}
	return sum, err
}

// CountDocuments counts all documents.
func (tx DocumentsTx) CountDocuments() (int, error) {
	return scalar[int](tx.conn, `SELECT COUNT(*) FROM documents`)
}

// LastSettledMonth returns the newest month that has a final invoice other than an expected one, or the zero Month.
func (tx DocumentsTx) LastSettledMonth() (billing.Month, error) {
	return scalar[billing.Month](tx.conn, `SELECT month FROM documents WHERE kind = 'final' AND NOT `+isExpected+` ORDER BY month DESC LIMIT 1`)
}

// FirstIssued returns the day of a contract's first document, or zero.
func (tx DocumentsTx) FirstIssued(id billing.ContractID) (billing.Date, error) {
	return scalar[billing.Date](tx.conn, `SELECT issued FROM documents WHERE contract = ? ORDER BY issued LIMIT 1`, id)
}

// PageOfSummaries returns the figures of one contract's documents or of all, the newest first.
func (tx DocumentsTx) PageOfSummaries(contract billing.ContractID, month billing.Month, page paging.Page) ([]billing.Summary, error) {
	filter := DocumentFilter{FirstMonth: month, LastMonth: month}
	order := `year DESC, serial DESC`
	if contract != "" {
		filter.Contracts = []billing.ContractID{contract}
	}
	if contract != "" || month != 0 { // or a planner walks back through every document to find the few
		order = `year + 0 DESC, serial DESC`
	}
	where, args := filter.clause()
	return list(tx.conn, intoSummary, `SELECT `+summaryColumns+fromDocuments+where+`ORDER BY `+order+page.Clause(), args...)
}
