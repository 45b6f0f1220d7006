package vat

import (
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/rules/byacts"
	"rakhunok/internal/text/message"
)

// Checkpoint is a replay at the end of a day, without the tax invoices that only a correction or a refund can change again.
type Checkpoint struct {
	Footing      byacts.Footing `json:"footing"`
	Holdings     []savedHolding `json:"holdings,omitempty"`
	Demands      []savedDemand  `json:"demands,omitempty"`
	Planned      []savedDemand  `json:"planned,omitempty"`
	Price        price          `json:"price"`
	LastPurchase string         `json:"last_purchase,omitempty"`
}

type savedPart struct {
	Goods
	Net      int64           `json:"net"`
	VAT      int64           `json:"vat"`
	Quantity decimal.Decimal `json:"quantity"`
	Month    billing.Month   `json:"month,omitzero"`
}

type savedStep struct {
	Source Source          `json:"source"`
	Dates  [3]billing.Date `json:"dates"`
	Parts  []savedPart     `json:"parts"`
}

// savedHolding has the parts of its last step.
type savedHolding struct {
	Key     string                  `json:"key"`
	Funds   []string                `json:"funds,omitempty"`
	Unpaid  map[billing.Month]int64 `json:"unpaid,omitempty"`
	Advance Goods                   `json:"advance"`
	Steps   []savedStep             `json:"steps"`
}

type savedDemand struct {
	Month           billing.Month `json:"month,omitzero"`
	Ref             string        `json:"ref"`
	Lines           []savedPart   `json:"lines,omitempty"`
	Held            message.Text  `json:"held,omitzero"`
	TaxedOnDelivery bool          `json:"taxed_on_delivery,omitempty"`
}

func each[From, To any](all []From, convert func(From) To) []To {
	converted := make([]To, len(all))
	for i, one := range all {
		converted[i] = convert(one)
	}
	return converted
}

func savePart(p part) savedPart { return savedPart{p.Goods, p.net, p.vat, p.quantity, p.month} }

func (p savedPart) part() part { return part{p.Goods, sum{p.Net, p.VAT}, p.Quantity, p.Month} }

func saveDemand(d *demand) savedDemand {
	return savedDemand{d.month, d.ref, each(d.lines, savePart), d.held, d.taxedOnDelivery}
}

func (d savedDemand) demand() *demand {
	return &demand{month: d.Month, ref: d.Ref, lines: each(d.Lines, savedPart.part), held: d.Held, taxedOnDelivery: d.TaxedOnDelivery}
}

// Through returns the checkpoint's day, which is zero for the start.
func (c Checkpoint) Through() billing.Date { return c.Footing.Ledger.Through }

// FirstDay returns the earliest date that a document which it still Follows can bear.
func (c Checkpoint) FirstDay() billing.Date {
	first := c.Through()
	for _, h := range c.Holdings {
		first = min(first, h.Steps[0].Dates[0])
	}
	return first
}

// Follows reports whether drafting from the checkpoint can still change a stored document's chain.
func (c Checkpoint) Follows(doc Document) bool {
	chain := strings.ReplaceAll(doc.Chain, againMark, "")
	isLater := doc.Date > c.Through() && (!doc.IsCorrection() || doc.Corrects.Date > c.Through())
	return isLater || slices.ContainsFunc(c.Holdings, func(h savedHolding) bool { return strings.HasSuffix(chain, " "+h.Key) })
}

func resumed(f Facts) *replay {
	c := f.From
	r := &replay{
		Facts: f, footing: c.Footing, funds: map[string][]*holding{}, seen: map[string]int{}, earlierPrice: c.Price, lastPurchase: c.LastPurchase,
		demands: each(c.Demands, savedDemand.demand), planned: each(c.Planned, savedDemand.demand),
	}
	for _, saved := range c.Holdings {
		h := &holding{key: saved.Key, unpaid: map[billing.Month]int64{}, advance: saved.Advance}
		maps.Copy(h.unpaid, saved.Unpaid)
		h.steps = each(saved.Steps, func(s savedStep) step {
			return step{source: s.Source, date: s.Dates[0], actDate: s.Dates[1], known: s.Dates[2], parts: each(s.Parts, savedPart.part)}
		})
		h.parts, r.holdings = slices.Clone(h.steps[len(h.steps)-1].parts), append(r.holdings, h)
		for _, fund := range saved.Funds {
			r.keepIn(h, fund)
		}
	}
	return r
}

// settleDays is how long statements and corrections of a day keep coming. A checkpoint that is any younger would mostly be thrown away.
const settleDays = 5

// nextCheckpoint returns one of the day of the newest final invoice, when no month is delivered and not yet invoiced. It is false where From will do.
func (f Facts) nextCheckpoint() (Checkpoint, bool) {
	day := f.From.Through()
	for i := range f.Movements {
		if m := &f.Movements[i]; billing.Kind(m.Kind) == billing.Final && f.stands(m) && m.Date <= f.Day-settleDays {
			day = max(day, m.Date)
		}
	}
	if day == f.From.Through() {
		return Checkpoint{}, false
	}
	r := replayed(f, day)
	c := Checkpoint{Footing: r.footing.Trimmed(), Price: r.priceOn(day), LastPurchase: r.lastPurchase}
	for _, h := range r.holdings {
		if h.isOpen() && (!h.held.IsZero() || h.apart != nil) {
			return c, false
		}
		if h.isOpen() {
			c.Holdings = append(c.Holdings, r.save(h))
		}
	}
	c.Demands = each(slices.DeleteFunc(r.demands, func(d *demand) bool { return !c.Footing.Owes(d.target()) }), saveDemand)
	c.Planned = each(slices.DeleteFunc(r.planned, func(d *demand) bool { return d.until != 0 || d.left() == 0 }), saveDemand)
	return c, c.Footing.Takes(f.Movements) && r.hasPriceBy(day)
}

func (r *replay) hasPriceBy(day billing.Date) bool {
	return r.From.Through() != 0 || slices.ContainsFunc(r.Movements, func(m billing.Movement) bool {
		return m.Date <= day && r.stands(&m) && slices.ContainsFunc(r.Documents[m.Ref].Lines, hasPrice)
	})
}

// isOpen reports whether a holding has an advance, or waits for money.
func (h *holding) isOpen() bool {
	return slices.ContainsFunc(h.parts, func(p part) bool { return p.month == 0 || h.unpaid[p.month] > 0 })
}

func (r *replay) save(h *holding) savedHolding {
	saved := savedHolding{Key: h.key, Unpaid: h.unpaid, Advance: h.advance, Steps: each(h.steps, func(s step) savedStep {
		return savedStep{s.source, [3]billing.Date{s.date, s.actDate, s.known}, each(s.parts, savePart)}
	})}
	for fund, holdings := range r.funds {
		if slices.Contains(holdings, h) {
			saved.Funds = append(saved.Funds, fund)
		}
	}
	slices.Sort(saved.Funds)
	return saved
}
