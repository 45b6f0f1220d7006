package tax

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/text/message"
	"rakhunok/internal/whole"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/pool"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// listName is the workbook that goes with the files.
const listName = "list.xlsx"

// Selection chooses tax documents. Its zero value chooses all.
type Selection struct {
	Contract billing.ContractID
	Month    billing.Month // of their dates
	New      bool          // only those that no export has finished with
}

// List returns the chosen documents, by number.
func List(ctx context.Context, env *work.Env, s Selection) ([]vat.Document, error) {
	return work.Read(ctx, env.Store, s.documents)
}

func (s Selection) documents(tx *sql.Tx) ([]vat.Document, error) {
	ids, err := work.OnlyContract(tx, s.Contract)
	if err != nil {
		return nil, err
	}
	return tx.TaxDocuments(sql.TaxFilter{Contracts: ids, Month: s.Month, Unwritten: s.New})
}

// Chain returns a document's tax invoice with all its corrections, in order.
func Chain(ctx context.Context, env *work.Env, number int) ([]vat.Document, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) ([]vat.Document, error) {
		found, err := tx.TaxDocuments(sql.TaxFilter{Number: number})
		if err != nil || len(found) == 0 {
			return nil, cmp.Or(err, work.WrongCallf("there is no tax document %d; `rakhunok vat` lists them, and an invoice's number looks like 2025-000015", number))
		}
		all, err := tx.TaxDocuments(sql.TaxFilter{Contracts: []billing.ContractID{found[0].Contract}})
		all = slices.DeleteFunc(all, func(d vat.Document) bool { return d.Chain != found[0].Chain })
		slices.SortFunc(all, func(a, b vat.Document) int { return a.Place - b.Place })
		return all, err
	})
}

// Exported is what an export wrote.
type Exported struct {
	Documents int
	Frozen    int // of them, for the first time
	// Earlier counts those of other months that came along, because a chosen correction rests on them.
	Earlier   int
	Revisions int
	Held      int // contract-months
	// Withheld counts the drafts that were left out, as their contracts have an outdated document from an undone import.
	Withheld int
}

// Export freezes the chosen documents, and writes their files and a list into a folder. One that is frozen already gets the same bytes again.
// Documents stay new until all the files are written, so repeating an export that was cut short completes it.
func Export(ctx context.Context, env *work.Env, s Selection, folder string) (Exported, error) {
	var result Exported
	docs, err := work.Write(ctx, env.Store, func(tx *sql.Tx) ([]vat.Document, error) {
		j, err := refresh(env, tx)
		if err != nil {
			return nil, err
		}
		all, err := s.documents(tx)
		if err != nil {
			return nil, err
		}
		docs, err := withoutDoubtedDrafts(tx, all)
		if result.Withheld = len(all) - len(docs); err != nil || len(docs) == 0 {
			return nil, err
		}
		chosen := len(docs)
		if docs, err = withEarlierDrafts(tx, docs); err != nil {
			return nil, err
		}
		result.Documents, result.Earlier = len(docs), len(docs)-chosen
		if err := j.freeze(env, tx, docs, &result); err != nil {
			return nil, err
		}
		// The list is written before the freezing is kept, so that a folder which takes no files freezes nothing.
		return docs, writeList(folder, docs)
	})
	if err != nil {
		return Exported{}, err
	}
	if err := cmp.Or(pool.Each(len(docs), func(i int) error { return writeFile(folder, docs[i]) })...); err != nil {
		return result, err
	}
	holds, err := work.Write(ctx, env.Store, func(tx *sql.Tx) ([]sql.Hold, error) {
		if err := tx.MarkTaxWritten(numbersOf(docs)); err != nil {
			return nil, err
		}
		return tx.HoldsOn([]string{string(joblist.VAT)}, "", 0)
	})
	result.Held = len(holds)
	return result, err
}

// withoutDoubtedDrafts freezes nothing while a document from an undone import waits: a registered tax invoice cannot be withdrawn.
func withoutDoubtedDrafts(tx *sql.Tx, docs []vat.Document) ([]vat.Document, error) {
	outdated, err := delivery.ListOutdated(tx)
	outdated = slices.DeleteFunc(outdated, func(o delivery.Outdated) bool { return !o.Undone })
	doubted := lists.GroupBy(outdated, func(o delivery.Outdated) billing.ContractID { return o.Contract })
	return slices.DeleteFunc(slices.Clone(docs), func(d vat.Document) bool { return d.Exported == 0 && doubted[d.Contract] != nil }), err
}

func numbersOf(docs []vat.Document) []int {
	return lists.Distinct(docs, func(d vat.Document) int { return d.Number })
}

// withEarlierDrafts adds the unwritten documents that come before a chosen one in its chain.
func withEarlierDrafts(tx *sql.Tx, chosen []vat.Document) ([]vat.Document, error) {
	type chain struct {
		contract billing.ContractID
		key      string
	}
	first := map[chain]int{}
	for _, doc := range chosen {
		if place, seen := first[chain{doc.Contract, doc.Chain}]; !seen || doc.Place < place {
			first[chain{doc.Contract, doc.Chain}] = doc.Place
		}
	}
	drafts, err := tx.TaxDocuments(sql.TaxFilter{Unwritten: true})
	all := append(chosen, slices.DeleteFunc(drafts, func(d vat.Document) bool { return d.Place >= first[chain{d.Contract, d.Chain}] })...)
	slices.SortFunc(all, func(a, b vat.Document) int { return a.Number - b.Number })
	return all, err
}

func (j *job) freeze(env *work.Env, tx *sql.Tx, docs []vat.Document, result *Exported) error {
	issuer, err := issuerOf(env)
	if err != nil {
		return err
	}
	var frozen []vat.Document
	for i := range docs {
		if doc := &docs[i]; doc.Exported == 0 {
			doc.Exported, doc.Issuer = env.Today(), issuer
			frozen = append(frozen, *doc)
		}
	}
	if len(frozen) == 0 {
		return nil
	}
	if err := tx.ReplaceTaxDrafts(numbersOf(frozen), frozen); err != nil {
		return err
	}
	detail := message.New("%s, numbered from %d to %d, as of %s", message.Count(len(frozen), "tax document"), frozen[0].Number, frozen[len(frozen)-1].Number, j.day)
	result.Frozen = len(frozen)
	result.Revisions = len(slices.DeleteFunc(frozen, func(d vat.Document) bool { return !d.Revises }))
	return env.Audit(tx, message.New("export tax documents"), "", detail, "")
}

func writeList(folder string, docs []vat.Document) error {
	content, err := vat.List(docs).Workbook()
	if err := cmp.Or(err, os.MkdirAll(folder, 0o750)); err != nil {
		return err
	}
	return whole.Write(filepath.Join(folder, listName), content)
}

func writeFile(folder string, doc vat.Document) error {
	content, err := doc.File()
	if err == nil {
		err = whole.Write(filepath.Join(folder, doc.FileName()), content)
	}
	if err != nil {
		return message.Errorf("write %s, which is frozen now: %w; the same export again completes it", doc.Name(), err)
	}
	return nil
}
