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
	sites := doc.Sites()
	for _, old := range before.Sites() {
		i := slices.IndexFunc(sites, old.IsSameSite)
		if i < 0 {
			i, sites = len(sites), append(sites, billing.SiteSum{EIC: old.EIC, Name: old.Name, Address: old.Address})
		}
		sites[i] = plus(sites[i], negated(old))
	}
	for _, site := range sites {
		if act.Withdrawn {
			site = negated(site)
		}
		if before.Kind == "" || site.Volume != 0 || !site.Net.IsZero() || !site.VAT.IsZero() {
			lines = append(lines, SiteLine{act, site})
		}
	}
	return lines
}

func negated(s billing.SiteSum) billing.SiteSum {
	s.Volume, s.Net, s.VAT = -s.Volume, s.Net.Neg(), s.VAT.Neg()
	return s
}

// plus leaves no price, since a difference has none.
func plus(s, other billing.SiteSum) billing.SiteSum {
	s.Volume, s.Net, s.VAT, s.Price = s.Volume+other.Volume, s.Net.Add(other.Net), s.VAT.Add(other.VAT), nil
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
