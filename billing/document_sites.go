package billing

import (
	"fmt"
	"slices"
	"strings"
)

// SiteSum is one point's share of a settlement. A charge, and energy that is not known by point, has a row without an EIC.
type SiteSum struct {
	EIC               EIC
	Name, Address     string // a charge's Name is its label
	Label             string // of a charge
	DSO, VoltageClass string
	Group             Group
	Volume            Energy
	Price             *Price // nil where it has several, or none
	Net, VAT          Money
}

// Total is the row's sum with VAT.
func (s SiteSum) Total() Money { return s.Net.Add(s.VAT) }

// Plus adds another row's figures.
func (s SiteSum) Plus(other SiteSum) SiteSum {
	s.Volume, s.Net, s.VAT = s.Volume+other.Volume, s.Net.Add(other.Net), s.VAT.Add(other.VAT)
	if other.Price == nil || s.Price != nil && !s.Price.value.Equal(other.Price.value) {
		s.Price = nil
	}
	return s
}

// Sites shares the document's sums out. Each share is rounded, and the largest takes any stray kopecks, so they add up.
func (d Document) Sites() []SiteSum { return d.sharedOut(SiteSum.IsSameSite) }

// Deliveries is Sites with a row for each operator, class and group that a point has had in the month.
func (d Document) Deliveries() []SiteSum {
	return d.sharedOut(func(a, b SiteSum) bool {
		return a.IsSameSite(b) && a.DSO == b.DSO && a.VoltageClass == b.VoltageClass && a.Group == b.Group
	})
}

// LineSums gives each line its share of the VAT. A row's Name tells it from the month's other lines, also in a correction.
func (d Document) LineSums() []SiteSum {
	sums, alike := make([]SiteSum, len(d.Lines)), map[string]int{}
	for i, line := range d.Lines {
		name := fmt.Sprint(line.Label, line.Group, line.Days.From)
		alike[name]++
		if sums[i] = (SiteSum{Name: fmt.Sprint(name, " ", alike[name]), Label: line.Label, Net: line.Amount}); !line.IsCharge() {
			sums[i].Volume, sums[i].Price = *line.Volume, line.Price
		}
	}
	return d.withVAT(sums)
}

func (d Document) sharedOut(isSame func(a, b SiteSum) bool) (sites []SiteSum) {
	for _, line := range d.Lines {
		for _, share := range d.shares(line) {
			if i := slices.IndexFunc(sites, func(s SiteSum) bool { return isSame(s, share) }); i >= 0 {
				sites[i] = sites[i].Plus(share)
			} else {
				sites = append(sites, share)
			}
		}
	}
	return d.withVAT(sites)
}

func (d Document) withVAT(sites []SiteSum) []SiteSum {
	for i, site := range sites {
		sites[i].VAT = d.VATRate.on(site.Net)
	}
	addUpTo(d.VAT, sites, func(s *SiteSum) *Money { return &s.VAT })
	return sites
}

// IsSameSite reports whether two rows, perhaps of two documents, are of one point or one charge.
func (s SiteSum) IsSameSite(other SiteSum) bool {
	return s.EIC == other.EIC && (s.EIC != "" || s.Name == other.Name)
}

func (d Document) shares(l Line) []SiteSum {
	if l.IsCharge() {
		return []SiteSum{{Name: l.Label, Label: l.Label, Net: l.Amount}}
	}
	if len(l.Points) == 0 || l.Points[0].Volume == nil {
		return []SiteSum{{Volume: *l.Volume, Price: l.Price, Net: l.Amount}}
	}
	shares := make([]SiteSum, len(l.Points))
	for i, point := range l.Points {
		shares[i] = SiteSum{EIC: point.EIC, Name: point.Name, Address: point.Address, Volume: *point.Volume, Price: l.Price, Net: l.of(*point.Volume).Amount}
		shares[i].DSO = point.DSO
		shares[i].VoltageClass, shares[i].Group = d.classOf(point)
	}
	addUpTo(l.Amount, shares, func(s *SiteSum) *Money { return &s.Net })
	return shares
}

// classOf names each class of a point that changed its own, where the document is too old to have kept which energy was in which.
func (d Document) classOf(use PointUse) (class string, group Group) {
	if use.VoltageClass != "" {
		return use.VoltageClass, use.Group
	}
	var classes []string
	for _, point := range d.Basis.Points {
		if point.EIC == use.EIC && point.Contract == d.Contract && point.DSO == use.DSO {
			classes, group = append(classes, point.VoltageClass), point.Group
		}
	}
	return strings.Join(slices.Compact(classes), "/"), group
}

func addUpTo(whole Money, sites []SiteSum, figure func(*SiteSum) *Money) {
	if len(sites) == 0 {
		return
	}
	largest := &sites[0]
	for i := range sites {
		whole = whole.Sub(*figure(&sites[i]))
		if sites[i].Net.Cmp(largest.Net) > 0 {
			largest = &sites[i]
		}
	}
	*figure(largest) = figure(largest).Add(whole)
}
