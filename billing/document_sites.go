package billing

import "slices"

// SiteSum is one point's share of a settlement. A charge, and energy that is not known by point, has a row without an EIC.
type SiteSum struct {
	EIC           EIC
	Name, Address string // a charge's Name is its label
	Volume        Energy
	Price         *Price // nil where it has several, or none
	Net, VAT      Money
}

// Total is the row's sum with VAT.
func (s SiteSum) Total() Money { return s.Net.Add(s.VAT) }

// Sites shares the document's sums out. Each share is rounded, and the largest takes any stray kopecks, so they add up.
func (d Document) Sites() (sites []SiteSum) {
	for _, line := range d.Lines {
		for _, share := range line.shares() {
			i := slices.IndexFunc(sites, share.IsSameSite)
			if i < 0 {
				sites = append(sites, share)
				continue
			}
			sites[i].Volume, sites[i].Net = sites[i].Volume+share.Volume, sites[i].Net.Add(share.Net)
			if share.Price == nil || sites[i].Price != nil && !sites[i].Price.value.Equal(share.Price.value) {
				sites[i].Price = nil
			}
		}
	}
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

func (l Line) shares() []SiteSum {
	if l.IsCharge() {
		return []SiteSum{{Name: l.Label, Net: l.Amount}}
	}
	if len(l.Points) == 0 || l.Points[0].Volume == nil {
		return []SiteSum{{Volume: *l.Volume, Price: l.Price, Net: l.Amount}}
	}
	shares := make([]SiteSum, len(l.Points))
	for i, point := range l.Points {
		shares[i] = SiteSum{EIC: point.EIC, Name: point.Name, Address: point.Address, Volume: *point.Volume, Price: l.Price, Net: l.of(*point.Volume).Amount}
	}
	addUpTo(l.Amount, shares, func(s *SiteSum) *Money { return &s.Net })
	return shares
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
