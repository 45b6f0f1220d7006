package intake

import (
	"context"
	"errors"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/journal"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/issuing"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/outdated"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// IssuedFrom is a document that was made from an import, and that would differ without it.
type IssuedFrom struct {
	billing.Summary
	Finding string       `json:"finding"`
	Waits   bool         `json:"waits"` // it has not gone out, and will not until a person says so
	Said    message.Kept `json:"-"`     // the Finding as data
}

// suspects are the standing documents within an import's scope that were issued since it came.
type suspects struct {
	docs   []billing.Summary
	parts  []journal.Part
	before outdated.Findings // while the import stood
}

func findSuspects(env *work.Env, tx *sql.Tx, record journal.Import) (s suspects, err error) {
	if s.parts, err = tx.PartsOfImport(record.ID); err != nil {
		return s, err
	}
	scope, err := scopeOf(tx, ImportKind(record.Kind), s.parts)
	if err != nil {
		return s, err
	}
	for month := scope.First; ImportKind(record.Kind) == meterFiles && month <= scope.Last; month++ {
		if frozen, err := tx.SupplierVolume(month); err != nil {
			return s, err
		} else if frozen > 0 { // anyone's price may rest on these meters
			scope.Contracts = nil
		}
	}
	if ImportKind(record.Kind) == meterFiles { // later months may go by these readings, or by their price
		scope.Last, scope.Jobs = 0, append(scope.Jobs, joblist.Invoice)
	}
	batches := slices.Collect(slices.Chunk(scope.Contracts, work.BatchSize))
	if scope.Contracts == nil {
		batches = [][]billing.ContractID{nil}
	}
	for _, ids := range batches {
		docs, err := tx.Summaries(sql.DocumentFilter{Contracts: ids, FirstMonth: scope.First, LastMonth: scope.Last, QueuedSince: record.At})
		if err != nil {
			return s, err
		}
		s.docs = append(s.docs, slices.DeleteFunc(docs, func(d billing.Summary) bool {
			return d.Cancelled != 0 || !slices.Contains(scope.Jobs, issuing.JobFor(d))
		})...)
	}
	slices.SortFunc(s.docs, func(a, b billing.Summary) int { return a.Number.Compare(b.Number) })
	s.before, err = outdated.Find(env, tx, work.NumbersOf(s.docs))
	return s, err
}

// madeFromIt is called once the import is withdrawn. A document that differs counts where the undo has changed
// how it does, or where a later import hides that and the document kept this one's figures.
func (s suspects) madeFromIt(env *work.Env, tx *sql.Tx) (made []IssuedFrom, err error) {
	after, err := outdated.Find(env, tx, work.NumbersOf(s.docs))
	if err != nil {
		return nil, err
	}
	hidden := slices.DeleteFunc(slices.Clone(s.docs), func(d billing.Summary) bool {
		return after[d.Number].Any().IsZero() || !after[d.Number].Equal(s.before[d.Number])
	})
	keepsIt, given := map[billing.Number]bool{}, givenBy(s.parts)
	for batch := range slices.Chunk(hidden, work.BatchSize) {
		docs, err := tx.Documents(sql.DocumentFilter{Numbers: work.NumbersOf(batch)})
		if err != nil {
			return nil, err
		}
		for _, doc := range docs {
			keepsIt[doc.Number] = given.isKeptBy(doc)
		}
	}
	finals := map[sql.ContractMonth]message.Text{}
	for _, doc := range s.docs {
		month, finding := sql.ContractMonth{Contract: doc.Contract, Month: doc.Month}, after[doc.Number].Any()
		if after[doc.Number].Equal(s.before[doc.Number]) && !keepsIt[doc.Number] {
			finding = message.Text{}
		}
		if doc.Kind == billing.Final && !finding.IsZero() {
			finals[month] = message.New("it was issued with %s", doc.Number)
		}
		if doc.BesideSale() {
			finding = message.Or(finding, finals[month])
		}
		if !finding.IsZero() {
			made = append(made, IssuedFrom{Summary: doc, Finding: finding.English, Said: message.Keep(finding)})
		}
	}
	return made, nil
}

// version names a stored version of a point's, a series' or a contract's month.
type version struct {
	owner  string
	month  billing.Month
	number int
}

// given is what an import stored, in the forms in which documents keep it.
type given struct {
	versions map[version]bool
	rates    []billing.Rate
}

func givenBy(parts []journal.Part) given {
	g := given{versions: map[version]bool{}}
	for _, part := range parts {
		for _, layer := range part.Layers {
			if layer.Wrote && !layer.ByUndo {
				g.versions[version{layer.Key, part.Month, layer.Over + 1}] = true
			}
		}
		for _, filing := range part.Filings {
			if filing.Repeat == nil {
				g.versions[version{string(filing.Contract), part.Month, filing.Version}] = true
			}
		}
		g.rates = append(g.rates, part.Rates...)
	}
	return g
}

func (g given) isKeptBy(doc billing.Document) bool {
	b := doc.Basis
	return slices.ContainsFunc(b.Readings, func(r billing.Reading) bool { return g.versions[version{string(r.EIC), r.Month, r.Version}] }) ||
		slices.ContainsFunc(b.Market, func(s billing.MarketSeries) bool { return g.versions[version{string(s.Name), s.Month, s.Version}] }) ||
		slices.ContainsFunc(b.Filings, func(f billing.Filing) bool { return g.versions[version{string(doc.Contract), f.Month, f.Version}] }) ||
		slices.ContainsFunc(b.Rates, func(kept billing.Rate) bool {
			return slices.ContainsFunc(g.rates, func(r billing.Rate) bool { return r.Slot() == kept.Slot() && r.Value.Equal(kept.Value) })
		})
}

// stopOrCancel keeps the undone import's unsent documents from going out, and cancels all of them if asked to.
func (u *Undone) stopOrCancel(ctx context.Context, env *work.Env, cancels bool) error {
	numbers := lists.Distinct(u.Documents, func(d IssuedFrom) billing.Number { return d.Number })
	if err := env.Store.Write(ctx, func(tx *sql.Tx) error { return tx.DoubtAsUndone(numbers) }); err != nil {
		return err
	}
	if _, err := outdated.Reconsider(ctx, env); err != nil {
		return err
	}
	for i := len(u.Documents) - 1; cancels && i >= 0; i-- {
		cancelled, err := issuing.Cancel(ctx, env, u.Documents[i].Number, work.Dating{}, u.Import.UndoReason)
		if _, refused := errors.AsType[*work.WrongCallError](err); refused {
			u.Warnings = append(u.Warnings, u.Said.Add(message.Of(err))...)
		} else if err != nil {
			return err
		} else {
			u.Documents[i].Summary = cancelled
		}
	}
	all, err := work.Read(ctx, env.Store, func(tx *sql.Tx) ([]delivery.Outdated, error) { return delivery.ListOutdated(tx) })
	waiting := lists.GroupBy(all, func(o delivery.Outdated) billing.Number { return o.Number })
	for i, doc := range u.Documents {
		u.Documents[i].Waits = waiting[doc.Number] != nil
	}
	return err
}
