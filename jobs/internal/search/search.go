// Package search finds contracts, points, documents and payments by what a person types.
package search

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/spelling"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// mostShown bounds each kind in a Found.
const mostShown = 20

// Some is the start of a list.
type Some[T any] struct {
	First []T
	Count int // of the whole list
}

func someOf[T any](all []T) Some[T] { return Some[T]{all[:min(len(all), mostShown)], len(all)} }

// Found is what one search found. A point has only its code, contract and name.
type Found struct {
	Contracts Some[billing.Contract]
	Points    Some[billing.Point]
	Documents Some[billing.Summary]
	Payments  Some[billing.Payment]
}

// Count adds up all kinds.
func (f Found) Count() int {
	return f.Contracts.Count + f.Points.Count + f.Documents.Count + f.Payments.Count
}

// Everything looks through every kind. An empty text finds nothing.
func Everything(ctx context.Context, env *work.Env, text string) (found Found, err error) {
	q := spelling.Read(text)
	if len(q) == 0 {
		return found, nil
	}
	halves := []func(*sql.Tx) error{
		func(tx *sql.Tx) error { return found.addRegister(tx, q) },
		func(tx *sql.Tx) error { return found.addMoney(tx, q) },
	}
	faults := pool.Each(len(halves), func(i int) error { return env.Store.Read(ctx, halves[i]) })
	return found, cmp.Or(faults...)
}

func (f *Found) addRegister(tx *sql.Tx, q spelling.Query) error {
	ids, idsErr := byCompany(tx, q)
	points, pointsErr := points(tx, q)
	first, err := InOrder(tx, someOf(ids).First)
	f.Contracts, f.Points = Some[billing.Contract]{first, len(ids)}, someOf(points)
	return cmp.Or(idsErr, pointsErr, err)
}

func (f *Found) addMoney(tx *sql.Tx, q spelling.Query) error {
	docs, docsErr := documents(tx, q)
	ids, idsErr := Payments(tx, q)
	first, err := tx.NewestPayments(someOf(ids).First)
	f.Documents, f.Payments = someOf(docs), Some[billing.Payment]{first, len(ids)}
	return cmp.Or(docsErr, idsErr, err)
}

// Contracts returns those that a query finds by number, company or point. An empty one finds all.
func Contracts(tx *sql.Tx, q spelling.Query) ([]billing.ContractID, error) {
	ids, err := byCompany(tx, q)
	if err != nil || len(q) == 0 {
		return ids, err
	}
	points, err := points(tx, q)
	for _, point := range points {
		ids = append(ids, point.Contract)
	}
	return ranked(q, ids), err
}

// FirstContracts returns the start of what Contracts finds.
func FirstContracts(ctx context.Context, env *work.Env, text string) (Some[billing.Contract], error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (Some[billing.Contract], error) {
		ids, idsErr := Contracts(tx, spelling.Read(text))
		first, err := InOrder(tx, someOf(ids).First)
		return Some[billing.Contract]{first, len(ids)}, cmp.Or(idsErr, err)
	})
}

// InOrder loads contracts in the order of their ids.
func InOrder(tx *sql.Tx, ids []billing.ContractID) ([]billing.Contract, error) {
	contracts, err := tx.Contracts(ids...)
	slices.SortFunc(contracts, func(a, b billing.Contract) int { return slices.Index(ids, a.ID) - slices.Index(ids, b.ID) })
	return contracts, err
}

func byCompany(tx *sql.Tx, q spelling.Query) (ids []billing.ContractID, err error) {
	err = tx.EachCompany(func(id billing.ContractID, company sql.Company) {
		if len(q) == 0 || q.Finds(string(id)+"|"+company.Name, string(company.Code)) {
			ids = append(ids, id)
		}
	})
	return ranked(q, ids), err
}

// ranked sorts contracts by number, each once, after the one whose number is the whole query.
func ranked(q spelling.Query, ids []billing.ContractID) []billing.ContractID {
	slices.SortFunc(ids, billing.ContractID.Compare)
	ids = slices.Compact(ids)
	if i := slices.IndexFunc(ids, func(id billing.ContractID) bool { return len(q) > 0 && q.Is(string(id)) }); i > 0 {
		return slices.Concat(ids[i:i+1], ids[:i], ids[i+1:])
	}
	return ids
}

// points returns a point once for each contract that has had it.
func points(tx *sql.Tx, q spelling.Query) (found []billing.Point, err error) {
	err = tx.EachPointName(func(p billing.Point) {
		if q.Finds(p.Name, string(p.EIC)) {
			found = append(found, p)
		}
	})
	slices.SortFunc(found, func(a, b billing.Point) int {
		return cmp.Or(a.Contract.Compare(b.Contract), cmp.Compare(a.EIC, b.EIC), cmp.Compare(a.Name, b.Name))
	})
	return slices.CompactFunc(found, func(a, b billing.Point) bool { return a.EIC == b.EIC && a.Contract == b.Contract }), err
}

// Documents returns those with a whole number, or with a short one in any year, the newest first.
func Documents(ctx context.Context, env *work.Env, text string) ([]billing.Summary, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]billing.Summary, error) { return documents(tx, spelling.Read(text)) })
}

func documents(tx *sql.Tx, q spelling.Query) ([]billing.Summary, error) {
	whole := strings.Join(q, "")
	var number billing.Number
	if whole != "" && number.UnmarshalText([]byte(whole)) == nil {
		return tx.Summaries(sql.DocumentFilter{Numbers: []billing.Number{number}})
	}
	serial, notSerial := strconv.ParseUint(whole, 10, 30)
	if notSerial != nil {
		return nil, nil //nolint:nilerr // it is no document's number
	}
	docs, err := tx.SummariesBySerial([]int{int(serial)})
	slices.SortFunc(docs, func(a, b billing.Summary) int { return b.Number.Compare(a.Number) })
	return docs, err
}

// Payments returns those that a query finds by ID, sum, payer or purpose, the last imported first.
func Payments(tx *sql.Tx, q spelling.Query) (ids []billing.PaymentID, err error) {
	whole := strings.Join(q, "")
	var id billing.PaymentID
	var sum billing.Money
	isID := id.UnmarshalText([]byte(whole)) == nil
	isSum := sum.UnmarshalText([]byte(strings.NewReplacer(",", ".", spelling.Key("грн."), "", spelling.Key("грн"), "").Replace(whole))) == nil
	err = tx.EachPaymentText(func(p billing.Payment) {
		isInText := !isSum || len(q) == 1 // the groups of a sum's digits are no words
		if isID && p.ID == id || isSum && p.Amount.Cmp(sum) == 0 || isInText && q.Finds(p.PayerName, string(p.Payer)+"|"+p.Purpose) {
			ids = append(ids, p.ID)
		}
	})
	slices.Sort(ids)
	slices.Reverse(ids)
	return ids, err
}
