// Package portal gives the consumer's page its data, and only that consumer's.
package portal

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/work"
	"rakhunok/notify/cabinet"
	"rakhunok/notify/papers"
	"rakhunok/sql"
)

// chartedMonths is how far back the consumer's page offers charts.
const chartedMonths = 24

// New returns the installation as consumers may see it.
func New(env *work.Env, printer *documents.Printer) cabinet.Backend { return view{env, printer} }

type view struct {
	env     *work.Env
	printer *documents.Printer
}

func (v view) LinkedContract(ctx context.Context, token string) (billing.ContractID, error) {
	return work.Read(ctx, v.env.Store, func(tx *sql.Tx) (billing.ContractID, error) { return tx.LinkedContract(token, v.env.Now()) })
}

var _ cabinet.Renewer = view{}

func (v view) DeadLink(ctx context.Context, token string) (billing.Party, bool, error) {
	contract, err := work.Read(ctx, v.env.Store, func(tx *sql.Tx) (billing.Contract, error) { return delivery.Renewable(v.env, tx, token) })
	return v.env.Settings.Supplier.Party, contract.ID != "", err
}

func (v view) RenewLink(ctx context.Context, token string) (bool, error) {
	contract, err := work.Read(ctx, v.env.Store, func(tx *sql.Tx) (billing.Contract, error) { return delivery.Renewable(v.env, tx, token) })
	if err != nil || contract.ID == "" {
		return false, cmp.Or(err, cabinet.ErrNotFound)
	}
	return work.Write(ctx, v.env.Store, func(tx *sql.Tx) (bool, error) { return delivery.QueueLink(v.env, tx, contract.ID) })
}

func (v view) Account(ctx context.Context, id billing.ContractID, month billing.Month) (cabinet.Account, error) {
	return work.Read(ctx, v.env.Store, func(tx *sql.Tx) (cabinet.Account, error) {
		p, err := receivables.PositionOf(v.env, tx, id, v.env.Today())
		if err != nil {
			return cabinet.Account{}, err
		}
		a := cabinet.Account{Now: v.env.Now(), Supplier: v.env.Settings.Supplier, Contract: p.Contract}
		if a.Documents, err = tx.Documents(sql.DocumentFilter{Contracts: []billing.ContractID{id}}); err != nil {
			return a, err
		}
		page, err := pageOf(tx, p.Contract)
		if err != nil {
			return a, err
		}
		a.Contract.Consumer = page.reader
		a.Documents = slices.DeleteFunc(a.Documents, func(d billing.Document) bool { return !page.shows(d.Number.String()) })
		own, err := page.money(p)
		if err != nil {
			return a, err
		}
		a.Ledger, a.Movements, a.Items, a.Unbilled = own.Ledger, own.Movements, own.Items(), own.Unbilled()
		if a.Forecasts, err = v.openForecasts(tx, p.Contract); err != nil {
			return a, err
		}
		return a, v.addUsage(tx, &a, month, page.owners.EarlierThrough(page.reader.Code)+1)
	})
}

// addUsage shows a point's hours only for the days that it was this contract's, and from the company's first month on.
func (v view) addUsage(tx *sql.Tx, a *cabinet.Account, month, first billing.Month) error {
	points, err := tx.SuppliedPoints([]billing.ContractID{a.Contract.ID})
	if err != nil {
		return err
	}
	points = slices.DeleteFunc(points, func(p billing.Point) bool { return p.Contract != a.Contract.ID })
	last := min(v.env.Today(), cmp.Or(a.Contract.Supplied().To, v.env.Today())).Month()
	a.Months, err = tx.ReadingMonths(work.EICsOf(points), max(last-chartedMonths+1, a.Contract.Term.From.Month(), first), last)
	if err != nil || len(a.Months) == 0 {
		return err
	}
	a.Month = max(cmp.Or(month, a.Months[0]), first)
	readings, err := tx.Readings(a.Month, work.EICsOf(points))
	if err != nil {
		return err
	}
	market, err := tx.Market(a.Month, a.Month)
	if i := slices.IndexFunc(market, func(s billing.MarketSeries) bool { return s.Name == billing.DAM }); i >= 0 {
		a.DAM = market[i].Hours
	}
	a.Actual = billing.HourlyTotal(points, readings)
	for i := range points {
		points[i].EIC = points[i].EIC.Export()
	}
	exports, exportsErr := tx.Readings(a.Month, work.EICsOf(points))
	a.Export = billing.HourlyTotal(points, exports)
	return cmp.Or(err, exportsErr)
}

func (v view) File(ctx context.Context, id billing.ContractID, name string) (papers.File, error) {
	docs, err := work.Read(ctx, v.env.Store, func(tx *sql.Tx) ([]billing.Summary, error) { return documentsOnPage(tx, id) })
	if err != nil {
		return papers.File{}, err
	}
	i := slices.IndexFunc(docs, func(d billing.Summary) bool { return strings.HasPrefix(name, papers.NameOf(d.Number, "")) })
	if i < 0 {
		return papers.File{}, cabinet.ErrNotFound
	}
	file, err := v.printer.Download(ctx, v.env, docs[i], name)
	if err == nil && file.Name == "" {
		err = cabinet.ErrNotFound
	}
	return file, err
}

func documentsOnPage(tx *sql.Tx, id billing.ContractID) ([]billing.Summary, error) {
	contract, err := work.FindContract(tx, id)
	if err != nil {
		return nil, err
	}
	page, pageErr := pageOf(tx, contract)
	docs, docsErr := tx.Summaries(sql.DocumentFilter{Contracts: []billing.ContractID{contract.ID}})
	return slices.DeleteFunc(docs, func(d billing.Summary) bool { return !page.shows(d.Number.String()) }), errors.Join(pageErr, docsErr)
}
