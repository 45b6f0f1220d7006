package reports

import (
	"cmp"
	"context"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/work"
	"rakhunok/sql"
)

// delivery is a point's energy in a month under one contract, or one of that contract's charges.
type delivery struct {
	volumeGroup
	contract billing.ContractID
	consumer billing.Party
	site     billing.SiteSum
}

// volumeGroup is what the routine reports go by. That of charges has no operator, class or group.
type volumeGroup struct {
	month                billing.Month
	dso, class, category string
	group                billing.Group
}

func (g volumeGroup) compare(other volumeGroup) int {
	return cmp.Or(cmp.Compare(g.month, other.month), cmp.Compare(g.dso, other.dso), cmp.Compare(g.class, other.class), cmp.Compare(g.group, other.group), cmp.Compare(g.category, other.category))
}

// Volumes returns the energy and the money of some months of delivery, as their newest settlements have them. The first is by default last month, and the last the first.
func Volumes(ctx context.Context, env *work.Env, first, last billing.Month) (tabular.Report, error) {
	const mostMonths = 12
	first = cmp.Or(first, env.Today().Month()-1)
	if last = cmp.Or(last, first); last < first || last >= first+mostMonths {
		return tabular.Report{}, work.WrongCallf("give from 1 to %d months, the earlier one first", mostMonths)
	}
	var all []delivery
	var lacks []lack
	err := env.Store.Read(ctx, func(tx *sql.Tx) error {
		contracts, err := tx.AllContracts()
		for month := first; month <= last && err == nil; month++ {
			err = eachSettlement(tx, contracts, month, func(batch []billing.Contract, docs map[billing.ContractID]billing.Document) error {
				for _, contract := range batch {
					doc, isSettled := docs[contract.ID]
					if all = append(all, deliveriesOf(contract, doc)...); !isSettled && contract.Supplied().Overlaps(month.Days()) {
						lacks = append(lacks, lack{contract, tabular.Words{English: month.String() + " is not settled", Ukrainian: "Немає остаточного рахунку за " + uk.Month(month)}})
					}
				}
				return nil
			})
		}
		return err
	})
	slices.SortStableFunc(all, func(a, b delivery) int { return a.compare(b.volumeGroup) })
	var groups [][]delivery
	for i, d := range all {
		if i == 0 || d.volumeGroup != all[i-1].volumeGroup {
			groups = append(groups, nil)
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], d)
	}
	return withLacks(tabular.Report{
		Title:  "Обсяги постачання за " + uk.Days(billing.Period{From: first.First(), To: last.Last()}),
		Tables: []tabular.Table{tabular.Of("volumes", "Обсяги", groups, describeGroup), tabular.Of("points", "За точками", all, describeDelivery)},
	}, lacks), err
}

func deliveriesOf(contract billing.Contract, doc billing.Document) (all []delivery) {
	for _, site := range doc.Deliveries() {
		all = append(all, delivery{volumeGroup{doc.Month, site.DSO, site.VoltageClass, contract.Category, site.Group}, contract.ID, doc.Consumer, site})
	}
	return all
}

func (g volumeGroup) describe(row *tabular.Row) {
	row.Month("month", "Місяць постачання", g.month)
	row.Text("dso", "ОСР", g.dso)
	row.Text("voltage_class", "Клас напруги", g.class)
	row.Word("group", "Група обліку", tabular.Words{English: string(g.group), Ukrainian: map[billing.Group]string{billing.GroupA: "А", billing.GroupB: "Б"}[g.group]})
	row.Text("category", "Категорія", g.category)
}

func describeGroup(row *tabular.Row, members []delivery) {
	var group volumeGroup
	var sum billing.SiteSum
	consumers, points := map[billing.TaxCode]bool{}, map[billing.EIC]bool{}
	for _, d := range members {
		group, consumers[d.consumer.Code], points[d.site.EIC] = d.volumeGroup, true, true
		sum = sum.Plus(d.site)
	}
	delete(points, "")
	group.describe(row)
	row.Count("consumers", "Споживачів", len(consumers))
	row.Count("points", "Точок", len(points))
	describeSums(row, sum)
}

func describeDelivery(row *tabular.Row, d delivery) {
	d.describe(row)
	row.Text("eic", "EIC-код", string(d.site.EIC))
	row.Text("site", "Об’єкт або нарахування", d.site.Name)
	row.Consumer(d.contract, d.consumer)
	describeSums(row, d.site)
}

func describeSums(row *tabular.Row, sum billing.SiteSum) {
	row.Energy("kwh", "Обсяг, кВт·год", sum.Volume)
	row.Money("net", "Без ПДВ, грн", sum.Net)
	row.Money("vat", "ПДВ, грн", sum.VAT)
}
