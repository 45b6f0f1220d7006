package forecasts

import (
	"cmp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/energy"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// sites resolves whose forecast a file gives: a contract's, or that of some of its points.
type sites struct {
	Options
	byContract map[billing.ContractID][]billing.Point
	byEIC      map[billing.EIC][]billing.Point
	named      map[string]site // by the owner's name in messages
}

// site is a choice of points. Which they are depends on the month.
type site struct {
	name     message.Text       // stored with its filings, so its English never changes
	owner    message.Text       // the name with its contract
	contract billing.ContractID // empty for a point that has had several
	eic      billing.EIC
	has      func(billing.Point) bool
}

func newSites(options Options) *sites {
	s := &sites{Options: options, byContract: map[billing.ContractID][]billing.Point{}, byEIC: map[billing.EIC][]billing.Point{}, named: map[string]site{}}
	for _, point := range options.Points {
		if s.allows(point.Contract) {
			s.byContract[point.Contract], s.byEIC[point.EIC] = append(s.byContract[point.Contract], point), append(s.byEIC[point.EIC], point)
		}
	}
	return s
}

func (s *sites) allows(id billing.ContractID) bool {
	return s.Only == nil || slices.Contains(s.Only, id)
}

// tell names an owner in a message.
func (s *sites) tell(owner string) message.Text {
	return message.Or(s.named[owner].owner, message.Plain(owner))
}

// resolve takes a contract's number or a point's code.
func (s *sites) resolve(text string) (string, error) {
	contract, err := s.Contracts.Find(text)
	owner := string(contract.ID)
	if eic, notEIC := billing.ParseEIC(text); err != nil && notEIC == nil {
		owner, err = s.ownerOf(eic)
	} else if !s.allows(contract.ID) {
		owner = ""
	}
	if s.Only != nil && (err != nil || owner == "") {
		return "", message.Errorf("this file may give the forecast of [%s] only", message.Join(s.Only, " "))
	}
	return owner, err
}

func (s *sites) ownerOf(eic billing.EIC) (string, error) {
	holders := s.byEIC[eic]
	if len(holders) == 0 {
		return "", message.Errorf("there is no such point; import it with `rakhunok import points`, or name the contract instead")
	}
	one := site{name: message.New("point %s", eic), contract: holders[0].Contract, eic: eic, has: func(p billing.Point) bool { return p.EIC == eic }}
	if slices.ContainsFunc(holders, func(p billing.Point) bool { return p.Contract != one.contract }) {
		one.contract = ""
	}
	return s.keep(one), nil
}

// keep returns a site's name as an owner. One with all of its contract's points is that contract.
func (s *sites) keep(one site) string {
	one.owner = one.name
	if one.contract != "" {
		if !slices.ContainsFunc(s.byContract[one.contract], func(p billing.Point) bool { return !one.has(p) }) {
			return string(one.contract)
		}
		one.owner = message.New("%s of contract %s", one.name, one.contract)
	}
	s.named[one.owner.English] = one
	return one.owner.English
}

func (s *sites) within(owner string) string { return string(s.named[owner].contract) }

// narrow takes a cell that names some of a contract's points. Beside a contract with one point it says nothing.
func (s *sites) narrow(owner, column, text string) (string, error) {
	one := site{contract: billing.ContractID(owner)}
	points := s.byContract[one.contract]
	if text == "" || !slices.ContainsFunc(points, func(p billing.Point) bool { return p.EIC != points[0].EIC }) {
		return owner, nil
	}
	eic, notEIC := billing.ParseEIC(text)
	switch group, isGroup := parseGroup(text); {
	case notEIC == nil:
		one.name, one.has = message.New("point %s", eic), func(p billing.Point) bool { return p.EIC == eic }
	case column == "eic":
		return "", notEIC
	case isGroup:
		one.name, one.has = message.New("group %s", string(group)), func(p billing.Point) bool { return p.Group == group }
	case column == "group":
		return "", message.Errorf("write A for the points with hourly metering, or B for the others")
	default:
		one.name, one.has = message.New("site %q", text), func(p billing.Point) bool { return headings.IsOneOf(p.Name, text) }
	}
	if !slices.ContainsFunc(points, one.has) {
		return "", message.Errorf("contract %s has no %s; correct it, or empty the cell for the whole contract's forecast", owner, one.name)
	}
	return s.keep(one), nil
}

func parseGroup(text string) (billing.Group, bool) {
	group, known := map[string]billing.Group{"A": billing.GroupA, "B": billing.GroupB, "Б": billing.GroupB}[strings.TrimPrefix(headings.Key(text), headings.Key("група"))]
	return group, known
}

// placed is a forecast whose figures are still packed.
type placed struct {
	Forecast
	series *energy.Series
}

// place returns the series by month and contract, each with its points of that month.
func (s *sites) place(file fetch.File, all []*energy.Series) ([]placed, error) {
	var refusal fetch.Refusal
	refuse := func(err error) {
		if err != nil && !refusal.More {
			refusal.Tell(message.Of(file.Refusef("%s", err)))
		}
	}
	forecasts := make([]placed, len(all))
	for i, series := range all {
		forecasts[i] = placed{Forecast{Contract: billing.ContractID(series.Owner), Month: series.Month}, series}
		if one, isSite := s.named[series.Owner]; isSite {
			refuse(s.locate(&forecasts[i].Forecast, one))
		}
	}
	if len(s.named) == 0 || refusal.Err() != nil {
		return forecasts, refusal.Err()
	}
	byContract := func(a, b placed) int {
		return cmp.Or(cmp.Compare(a.Month, b.Month), cmp.Compare(a.Contract, b.Contract))
	}
	slices.SortStableFunc(forecasts, byContract)
	var kept []placed
	for len(forecasts) > 0 {
		count := 1
		for count < len(forecasts) && byContract(forecasts[0], forecasts[count]) == 0 {
			count++
		}
		own, err := s.reconcile(forecasts[:count])
		refuse(err)
		kept, forecasts = append(kept, own...), forecasts[count:]
	}
	return kept, refusal.Err()
}

// active returns those of the points that their contracts supply in a month, cut to those days.
func (s *sites) active(points []billing.Point, month billing.Month) []billing.Point {
	var active []billing.Point
	for _, point := range points {
		contract, _ := s.Contracts.Find(string(point.Contract)) // a stored point has one
		if point = point.Within(contract.Supplied()); point.Days.Overlaps(month.Days()) {
			point.Days = point.Days.Intersect(month.Days())
			active = append(active, point)
		}
	}
	return active
}

func (s *sites) locate(f *Forecast, one site) error {
	f.Contract = one.contract
	if one.contract == "" {
		holders := s.active(s.byEIC[one.eic], f.Month)
		if len(holders) == 0 || slices.ContainsFunc(holders, func(p billing.Point) bool { return p.Contract != holders[0].Contract }) {
			return message.Errorf("%s is not under one contract in %s; add a column contract", one.name, f.Month)
		}
		f.Contract = holders[0].Contract
	}
	found := billing.Site{Name: one.name.English}
	points := s.active(s.byContract[f.Contract], f.Month)
	for _, point := range points {
		if !one.has(point) {
			found.Others = append(found.Others, point.EIC)
			continue
		}
		found.Points = append(found.Points, point.EIC)
		f.SiteDays = billing.Period{From: min(cmp.Or(f.SiteDays.From, point.Days.From), point.Days.From), To: max(f.SiteDays.To, point.Days.To)}
	}
	if len(found.Points) == 0 {
		return message.Errorf("contract %s does not have %s in %s; correct the month or the point's dates", f.Contract, one.name, f.Month)
	}
	found.Points = slices.Compact(slices.Sorted(slices.Values(found.Points)))
	found.Others = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(found.Others))), func(eic billing.EIC) bool { return slices.Contains(found.Points, eic) })
	found.Optional = slices.DeleteFunc(slices.Clone(found.Others), func(eic billing.EIC) bool {
		return slices.ContainsFunc(points, func(p billing.Point) bool { return p.EIC == eic && p.Group == billing.GroupA })
	})
	if len(found.Others) > 0 {
		f.Site = &found
	}
	return nil
}

// reconcile takes one contract-month's forecasts. A figure for the whole may stand beside its sites' where they add up to it.
func (s *sites) reconcile(all []placed) ([]placed, error) {
	parts := slices.DeleteFunc(slices.Clone(all), func(p placed) bool { return p.Site == nil })
	if len(parts) == 0 || len(all)-len(parts) > 1 {
		parts = all
	}
	var sum billing.Energy
	for i, part := range parts {
		sum += part.series.Sum()
		for _, other := range parts[:i] {
			if (billing.Filing{Site: part.Site}).Overlaps(billing.Filing{Site: other.Site}) {
				return nil, message.Errorf("in %s, %s and %s speak of the same point; keep one", part.Month, s.tell(other.series.Owner), s.tell(part.series.Owner))
			}
		}
	}
	if i := slices.IndexFunc(all, func(p placed) bool { return p.Site == nil }); len(parts) < len(all) && all[i].series.Sum() != sum {
		return nil, message.Errorf("contract %s declares %s kWh for %s as a whole, and its sites add up to %s; correct one of them", all[i].Contract, all[i].series.Sum(), all[i].Month, sum)
	}
	return parts, nil
}
