package intake

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/archive"
	"rakhunok/fetch/forecasts"
	"rakhunok/fetch/meters"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// inMonthBatches cuts items that come in order of month into batches of one month each.
func inMonthBatches[T any](items iter.Seq[T], monthOf func(T) billing.Month) iter.Seq[[]T] {
	return func(yield func([]T) bool) {
		var batch []T
		for item := range items {
			if len(batch) == work.BatchSize || len(batch) > 0 && monthOf(batch[0]) != monthOf(item) {
				if !yield(batch) {
					return
				}
				batch = nil
			}
			batch = append(batch, item)
		}
		if len(batch) > 0 {
			yield(batch)
		}
	}
}

// importMeters reads the file before it takes the write lock, since a large one takes a while.
func importMeters(ctx context.Context, imp *importer) error {
	points, err := work.Read(ctx, imp.env.Store, (*sql.Tx).AllPoints)
	if err != nil {
		return err
	}
	if imp.OnlyOperators != nil {
		points = slices.DeleteFunc(points, func(p billing.Point) bool { return !slices.Contains(imp.OnlyOperators, p.DSO) })
	}
	var buyingErr error
	buying := func() (ids []billing.ContractID) {
		ids, buyingErr = work.Read(ctx, imp.env.Store, imp.buyingContracts)
		return ids
	}
	zones := func() []billing.Zone {
		offers, _ := imp.env.LoadOffers() // settling reports a broken one
		return offers.Zones()
	}
	readings, err := meters.Read(imp.file, meters.Options{Points: points, ReceivedAt: imp.ReceivedAt, Buying: buying, Zones: zones})
	if err := cmp.Or(buyingErr, err); err != nil {
		return err
	}
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		early, err := imp.findPremature(tx)
		if err != nil {
			return sql.Saved{}, err
		}
		var saved sql.Saved
		for batch := range inMonthBatches(early.sift(readings), func(r billing.Reading) billing.Month { return r.Month }) {
			some, layers, err := tx.LayReadings(batch[0].Month, batch, imp.replaced)
			if err != nil {
				return sql.Saved{}, err
			}
			saved.Add(some)
			imp.record.add(journal.Part{Month: batch[0].Month, Layers: layers})
			for _, reading := range batch {
				if gaps := reading.Hours.TellInnerGaps(reading.Month); !gaps.IsZero() {
					imp.file.Warnf("point %s still lacks %s", reading.EIC, gaps)
				}
			}
		}
		return saved, imp.reportPremature(tx, early)
	})
}

// buyingContracts returns those whose offer pays for energy fed in, in any month.
func (imp *importer) buyingContracts(tx *sql.Tx) ([]billing.ContractID, error) {
	offers, err := imp.env.LoadOffers()
	if err != nil {
		return nil, err
	}
	contracts, err := tx.ContractOutlines()
	mayBuy := func(terms billing.Terms) bool { return offers[terms.Offer] != nil && offers[terms.Offer].Buys() }
	return work.IDsOf(slices.DeleteFunc(contracts, func(c billing.Contract) bool { return !slices.ContainsFunc(c.Terms, mayBuy) })), err
}

func importForecasts(ctx context.Context, imp *importer) error {
	offers, err := imp.env.LoadOffers()
	if err != nil {
		return err
	}
	options, err := work.Read(ctx, imp.env.Store, imp.forecastOptions)
	if err != nil {
		return err
	}
	all, err := forecasts.Read(imp.file, options)
	if err != nil {
		return err
	}
	return imp.save(ctx, func(tx *sql.Tx) (sql.Saved, error) {
		var saved sql.Saved
		var refusal fetch.Refusal
		var bySite []sql.ContractMonth
		for batch := range inMonthBatches(all, func(f forecasts.Forecast) billing.Month { return f.Month }) {
			var filings []sql.ContractFiling
			for _, forecast := range batch {
				contract, _ := options.Contracts.Find(string(forecast.Contract)) // the reader has found it
				if filing, err := imp.fileForecast(contract, forecast, offers); err == nil {
					filings = append(filings, sql.ContractFiling{Contract: contract.ID, Filing: filing})
				} else if !refusal.More {
					refusal.Tell(message.Of(imp.file.Refusef("%s", err)))
				}
			}
			revised, err := tx.LayFilings(batch[0].Month, filings, imp.replaced)
			if err != nil {
				return sql.Saved{}, err
			}
			saved.Add(revised.Saved)
			imp.record.add(journal.Part{Month: batch[0].Month, Filings: revised.Journal})
			var timely []billing.ContractID
			for _, filing := range revised.Kept {
				contract, _ := options.Contracts.Find(string(filing.Contract))
				if offers[contract.TermsIn(filing.Month).Offer].MustInvoice(filing.Filing, imp.env.Settings.Calendar) {
					timely = append(timely, contract.ID)
				}
				imp.warnOfFiling(contract, filing.Filing, offers)
				if filing.Site != nil {
					bySite = append(bySite, sql.ContractMonth{Contract: contract.ID, Month: filing.Month})
				}
				if len(imp.OnlyContracts) == 1 {
					imp.result.filings = append(imp.result.filings, filing.Filing)
				}
			}
			if err := tx.MarkDeclared(batch[0].Month, slices.Compact(slices.Sorted(slices.Values(timely))), billing.DateOf(imp.ReceivedAt)); err != nil {
				return sql.Saved{}, err
			}
		}
		return saved, cmp.Or(refusal.Err(), imp.vetFilings(tx), imp.warnOfLackingSites(tx, slices.Compact(bySite), options.Contracts, offers))
	})
}

func (imp *importer) vetFilings(tx *sql.Tx) error {
	if imp.vet == nil {
		return nil
	}
	return imp.vet(tx, imp.result.filings)
}

func (imp *importer) warnOfLackingSites(tx *sql.Tx, months []sql.ContractMonth, index billing.ContractIndex, offers billing.Offers) error {
	for _, m := range months {
		filings, err := tx.Filings(m.Month, []billing.ContractID{m.Contract}, max(imp.env.Today(), billing.DateOf(imp.ReceivedAt)))
		if err != nil {
			return err
		}
		contract, _ := index.Find(string(m.Contract)) // the reader has found it
		if lacking := offers[contract.TermsIn(m.Month).Offer].SitesLack(filings[m.Contract], m.Month); len(lacking) > 0 {
			imp.file.Warnf("contract %s: the forecast for %s is by point, and counts once it also has %s", m.Contract, m.Month, strings.Trim(fmt.Sprint(lacking), "[]"))
		}
	}
	return nil
}

func (imp *importer) forecastOptions(tx *sql.Tx) (forecasts.Options, error) {
	index, indexErr := contractIndex(tx)
	points, pointsErr := tx.AllPoints()
	options := forecasts.Options{Contracts: index, Points: points}
	for _, id := range imp.OnlyContracts {
		exact, err := work.ExactID(tx, id)
		if err != nil {
			return options, err
		}
		options.Only = append(options.Only, exact)
	}
	return options, errors.Join(indexErr, pointsErr)
}

func (imp *importer) fileForecast(contract billing.Contract, f forecasts.Forecast, offers billing.Offers) (billing.Filing, error) {
	offer, err := offers.Find(contract.TermsIn(f.Month).Offer)
	if err != nil {
		return billing.Filing{}, err
	}
	submission := billing.Submission{Month: f.Month, Hours: f.Hours, Total: f.Total, ReceivedAt: imp.ReceivedAt, Consent: imp.Consent, Site: f.Site, SiteDays: f.SiteDays}
	return offer.File(contract, submission, imp.env.Settings.Calendar)
}

func (imp *importer) warnOfFiling(contract billing.Contract, filing billing.Filing, offers billing.Offers) {
	if filing.OnTime {
		if gaps := filing.Hours.TellGaps(contract.Supplied().Intersect(filing.Month.Days())); !gaps.IsZero() {
			imp.file.Warnf("contract %s: the file has no figure for %s", contract.ID, gaps)
		}
		return
	}
	deadline := offers[contract.TermsIn(filing.Month).Offer].DeclarationDeadline(filing.Month, imp.env.Settings.Calendar)
	outcome := message.New("all its hours were still open")
	if left := filing.TellLeft(); !left.IsZero() {
		outcome = message.New("it left %s, already closed", left)
	}
	imp.file.Warnf("contract %s: the declaration for %s was due by %s, so this is an amendment; %s",
		contract.ID, filing.Month, message.Number(deadline.Format(time.DateOnly+" 15:04")), outcome)
}

// ImportUpload treats a consumer's forecast as the inbox would one from the contract's own address, and keeps the file there.
// vet sees the new filings once they are stored, and its error undoes them.
func ImportUpload(ctx context.Context, env *work.Env, id billing.ContractID, file fetch.File, vet func(*sql.Tx, []billing.Filing) error) (Imported, []billing.Filing, error) {
	file.Name, file.MaxUnpacked = archive.ReadableName(file.Name), mostFromConsumer
	result, err := importAny(ctx, env, forecastFiles, file, ImportOptions{OnlyContracts: []billing.ContractID{id}, vet: vet, via: "the page of contract " + string(id)})
	if err == nil && len(result.filings) > 0 {
		_, err = moveToFolder(env, forecastFiles, doneFolder, string(id)+"-"+file.Name, "", copyOf(file))
	}
	return result, result.filings, err
}
