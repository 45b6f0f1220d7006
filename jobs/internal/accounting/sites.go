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

// The parts of the sales that their report leaves out, always or when they are empty.
const (
	SitesPart    = "sites"
	ServicesPart = "services"
)

// SalesReport returns a month's sales: one part of them, or for "" the usual ones.
func SalesReport(ctx context.Context, env *work.Env, month billing.Month, part string) (tabular.Report, error) {
	sales, err := Sales(ctx, env, month)
	if err != nil {
		return tabular.Report{}, err
	}
	report := sales.Report()
	switch part {
	case "":
	case ServicesPart:
		report.Tables = []tabular.Table{sales.ServicesTable()}
	case SitesPart:
		var lines []books.SiteLine
		err = eachAct(ctx, env, sales.Acts, func(act books.Line, doc, before billing.Document) {
			lines = append(lines, books.SitesOf(act, doc, before)...)
		})
		report.Tables = []tabular.Table{books.SitesTable(lines)}
	default:
		report.Tables = slices.DeleteFunc(report.Tables, func(t tabular.Table) bool { return t.Name != part })
	}
	return report, err
}

// eachAct gives visit each act with its document, and a correction also with the settlement that it corrects. Documents never change, so neither does a closed month.
func eachAct(ctx context.Context, env *work.Env, acts []books.Line, visit func(act books.Line, doc, before billing.Document)) error {
	return env.Store.Read(ctx, func(tx *sql.Tx) error {
		for batch := range slices.Chunk(acts, work.BatchSize) {
			r, docs := reader{tx: tx}, map[string]billing.Document{}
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
	})
}

func numberOf(act books.Line) (number billing.Number) {
	_ = number.UnmarshalText([]byte(act.Ref)) // an act's posting has its document's
	return number
}
