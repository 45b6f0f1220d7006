package accounting

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/table/tabular"
	"rakhunok/jobs/internal/lists"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// The parts of the sales that their report leaves out.
const (
	SitesPart = "sites"
	// HandOverPart is all the tables that another system takes.
	HandOverPart = "hand-over"
)

// SalesReport returns a month's sales: one part of them, or for "" the usual ones.
func SalesReport(ctx context.Context, env *work.Env, month billing.Month, part string) (tabular.Report, error) {
	return work.Read(ctx, env.Store, func(tx *sql.Tx) (tabular.Report, error) {
		r, sales, err := readSales(env, tx, month)
		if err != nil {
			return tabular.Report{}, err
		}
		report := sales.Report()
		others := []tabular.Table{sales.SetOffsTable(), sales.SanctionsTable(), sales.WriteOffsTable()}
		only := func(name string) []tabular.Table {
			all := slices.Concat(report.Tables, others, []tabular.Table{sales.ServicesTable()})
			i := slices.IndexFunc(all, func(t tabular.Table) bool { return t.Name == name })
			return all[max(i, 0) : i+1]
		}
		switch part {
		case "":
		case SitesPart:
			var lines []books.SiteLine
			err = r.eachAct(sales.Acts, func(act books.Line, doc, before billing.Document) {
				lines = append(lines, books.SitesOf(act, doc, before)...)
			})
			report.Tables = []tabular.Table{books.SitesTable(lines)}
		case "lines", HandOverPart:
			var lines []books.ActLine
			lines, err = r.actLines(sales)
			if report.Tables = slices.Concat([]tabular.Table{books.LinesTable(lines)}, only("purchases"), others, only("payments")); part != HandOverPart {
				report.Tables = report.Tables[:1]
			}
		default:
			report.Tables = only(part)
		}
		return report, err
	})
}

// ActLines returns the lines of some contracts' acts in a month's books.
func ActLines(env *work.Env, tx *sql.Tx, month billing.Month, contracts []billing.Contract) ([]books.ActLine, error) {
	r, err := newReader(env, tx)
	if err != nil {
		return nil, err
	}
	all, err := r.load(contracts, month.Days())
	if err != nil {
		return nil, err
	}
	sales := books.Sales{Month: month}
	for _, book := range all {
		sales.Add(book)
	}
	return r.actLines(sales)
}

func (r reader) actLines(sales books.Sales) (lines []books.ActLine, err error) {
	err = r.eachAct(slices.Concat(sales.Acts, sales.Services), func(act books.Line, doc, before billing.Document) {
		lines = append(lines, books.LinesOf(act, doc, before, r.itemCodesOf(act, doc))...)
	})
	return lines, err
}

// itemCodesOf goes by the month that an act belongs to, so that the row which takes it back has the same codes.
func (r reader) itemCodesOf(act books.Line, doc billing.Document) books.ItemCodes {
	day := cmp.Or(act.OwnDate, act.Date)
	if act.Undone {
		day = doc.Issued
	}
	if codes := r.closingOn(day).ItemCodes; codes != nil {
		return codes
	}
	return r.env.Settings.ItemCodes // it was closed before closings kept them
}

// eachAct gives visit each act with its document, and a correction also with the settlement that it corrects. Documents never change, so neither does a closed month.
func (r reader) eachAct(acts []books.Line, visit func(act books.Line, doc, before billing.Document)) error {
	for batch := range slices.Chunk(acts, work.BatchSize) {
		docs := map[string]billing.Document{}
		var corrected []billing.Number
		keep := func(doc billing.Document) { docs[doc.Number.String()] = doc }
		err := r.eachDocument(lists.Distinct(batch, numberOf), func(doc billing.Document) {
			if keep(doc); doc.Kind == billing.Correction {
				corrected = append(corrected, doc.Corrects())
			}
		})
		if err = cmp.Or(err, r.eachDocument(corrected, keep)); err != nil {
			return err
		}
		for _, act := range batch {
			visit(act, docs[act.Ref], docs[docs[act.Ref].Corrects().String()])
		}
	}
	return nil
}

func numberOf(act books.Line) (number billing.Number) {
	_ = number.UnmarshalText([]byte(act.Ref)) // an act's posting has its document's
	return number
}
