package billing

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
)

// Plan returns a month's planned invoices, without numbers. There are none when the offer has
// none, when an old system has invoiced the month, when nothing is declared, or once the month is over. An error is a *Hold.
func Plan(in Inputs) ([]Document, error) {
	c, err := newCalculation(in)
	if err != nil {
		return nil, err
	}
	points, hasPoints := c.ownPoints()
	if in.Offer.planned == nil || len(in.Brought) > 0 || c.days.Empty() || DateOf(in.IssuedAt) > in.Month.Last() || hasPoints && len(points) == 0 {
		return nil, nil
	}
	c.planned = true
	declared, err := c.forecastHours()
	if err != nil || declared.energy() == 0 {
		return nil, err
	}
	if err := cmp.Or(c.guardDeclaration(declared.energy()), joinHolds(c.refusedTariffs())); err != nil {
		return nil, err
	}
	plan, err := c.pricePlan(declared)
	if err != nil {
		return nil, err
	}
	var docs []Document
	var cost Money
	month := slices.DeleteFunc(slices.Clone(in.Earlier), func(s Summary) bool { return !s.Extra() })
	for i, part := range in.Offer.planned.instalments {
		days := c.days.Intersect(Period{From: in.Month.First() + Date(part.firstDay-1), To: in.Month.Day(part.lastDay)})
		lines, working := c.instalmentLines(plan, part.share, days).split()
		if len(lines) == 0 {
			continue
		}
		doc, err := c.document(Planned, days, part.due, lines, working)
		if err != nil {
			return nil, err
		}
		doc.Part = i + 1
		docs, month, cost = append(docs, doc), append(month, doc.Summary), cost.Add(doc.Total)
	}
	if err := c.checkBudget(cost, month...); err != nil {
		return nil, err
	}
	return docs, nil
}

// pricedPlan is a month's whole declaration with its prices and charges. Instalments take shares of it.
type pricedPlan struct {
	energy  pricedLines
	hours   []Hours // declared for each line
	charges []sumCharged
}

func (c *calculation) pricePlan(declared Hours) (plan pricedPlan, err error) {
	parts, err := c.declaredByTariff(declared)
	if err != nil {
		return plan, err
	}
	var all []usage
	for _, part := range parts {
		pricing := c.newPricing(part.hours.energy(), part.usages()...)
		pricing.series[nameForecast] = formula.Series{Counts: part.hours, Unit: Energy(1).mwh()}
		line, working, err := pricing.line(c.Offer.planned.price)
		if err != nil {
			return plan, err
		}
		plan.energy = append(plan.energy, priced{line.of(pricing.volume), working, pricing, c.Offer.planned.price})
		plan.hours, all = append(plan.hours, part.hours), append(all, pricing.usages...)
	}
	if len(all) == 0 { // a contract may be invoiced before it has points
		all = []usage{{energy: declared.energy()}}
	}
	plan.charges, err = c.charge(c.Offer.planned.charges, plan.energy, all)
	return plan, err
}

// instalmentLines gives each charge the share that the instalment has of the energy which that charge is for.
func (c *calculation) instalmentLines(plan pricedPlan, share decimal.Decimal, days Period) pricedLines {
	if days.Empty() {
		return nil
	}
	var lines pricedLines
	// These are by OfLine, where 0 is all the lines together.
	taken, declared, place := make([]Energy, len(plan.energy)+1), make([]Energy, len(plan.energy)+1), make([]int, len(plan.energy)+1)
	for i, line := range plan.energy {
		whole := c.within(plan.hours[i], days).energy()
		taken[i+1], declared[i+1] = whole.times(share.Rat()), *line.Volume
		taken[0], declared[0] = taken[0]+taken[i+1], declared[0]+declared[i+1]
		if taken[i+1] > 0 {
			line.Line, line.working.Volume = line.of(taken[i+1]), describeInstalment(share, whole, days)
			lines = append(lines, line)
			place[i+1] = len(lines)
		}
	}
	for _, sum := range plan.charges {
		part, whole := taken[sum.OfLine], declared[sum.OfLine]
		sum.OfLine = place[sum.OfLine]
		if part != whole {
			sum.working.Volume = fmt.Sprintf("the month's sum × %s / %s kWh, this instalment's share", part, whole)
		}
		lines = lines.with(sum, new(big.Rat).Mul(sum.exact, big.NewRat(int64(part), int64(whole))))
	}
	return lines
}

func describeInstalment(share decimal.Decimal, whole Energy, days Period) string {
	return fmt.Sprintf("%s%% of the %s kWh declared for %s", share.Shift(2), whole, days)
}
