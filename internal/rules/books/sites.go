package books

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/table/tabular"
)

// SiteLine is one site's share of an act.
type SiteLine struct {
	Act Line
	billing.SiteSum
}

// SitesOf shares an act's posting out. A correction's is the difference from the settlement before it, which is the zero Document for any other act.
func SitesOf(act Line, doc, before billing.Document) (lines []SiteLine) {
	for _, site := range changed(doc.Sites(), before.Sites(), billing.SiteSum.IsSameSite, act.Withdrawn) {
		lines = append(lines, SiteLine{act, site})
	}
	return lines
}

// changed returns the rows of now less those of before, without any that are the same in both.
func changed(now, before []billing.SiteSum, isSame func(a, b billing.SiteSum) bool, isNegated bool) []billing.SiteSum {
	for _, old := range before {
		i := slices.IndexFunc(now, func(s billing.SiteSum) bool { return isSame(s, old) })
		if i < 0 {
			now = append(now, negated(old))
		} else if now[i] = now[i].Plus(negated(old)); now[i].Volume == 0 && now[i].Net.IsZero() && now[i].VAT.IsZero() {
			now = slices.Delete(now, i, i+1)
		}
	}
	for i := 0; isNegated && i < len(now); i++ {
		now[i] = negated(now[i])
	}
	return now
}

func negated(s billing.SiteSum) billing.SiteSum {
	s.Volume, s.Net, s.VAT = -s.Volume, s.Net.Neg(), s.VAT.Neg()
	return s
}

// SitesTable lays the lines out.
func SitesTable(lines []SiteLine) tabular.Table {
	return tabular.Of("sites", "За об’єктами", lines, func(row *tabular.Row, l SiteLine) {
		row.Text("number", "Номер акта", l.Act.Ref)
		row.Date("date", "Дата", l.Act.Date)
		row.Consumer(l.Act.Contract, l.Act.Consumer)
		row.Month("month", "Місяць постачання", l.Act.Month)
		row.Text("eic", "EIC-код", string(l.EIC))
		row.Text("site", "Об’єкт або нарахування", l.Name)
		row.Text("address", "Адреса", l.Address)
		row.Energy("kwh", "Обсяг, кВт·год", l.Volume)
		row.Price("price", "Ціна без ПДВ, грн/МВт·год", l.Price)
		row.Money("net", "Без ПДВ, грн", l.Net)
		row.Money("vat", "ПДВ, грн", l.VAT)
		row.Money("total", "З ПДВ, грн", l.Total())
		lateCells(row, l.Act.Posting)
	})
}
