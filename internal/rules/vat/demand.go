package vat

import (
	"cmp"
	"slices"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/rules/byacts"
	"rakhunok/internal/text/message"
)

// demand is what money can be for: a month's delivery, a planned invoice, or a debt that was entered by hand.
type demand struct {
	month billing.Month // zero for an entry
	ref   string        // of its document or entry
	until billing.Date  // when a planned invoice was cancelled
	lines []part        // what is left of each
	// held says why no tax invoice for it can be drafted.
	held message.Text
	// taxedOnDelivery is set where the month went by the first event.
	taxedOnDelivery bool
}

// demandOf returns a document's lines, with its VAT shared among them.
func demandOf(doc billing.Document) *demand {
	d := &demand{month: doc.Month, ref: doc.Number.String(), held: whyNotDrafted(doc)}
	if !d.held.IsZero() {
		d.lines = []part{{sum: split(max(doc.Total.Kopecks(), 0))}}
		return d
	}
	vatLeft, largest := doc.VAT.Kopecks(), 0
	for _, line := range doc.Lines {
		net := line.Amount.Kopecks()
		if net == 0 {
			continue
		}
		p := part{Goods: Goods{Price: line.Price.Decimal().Shift(-3)}, sum: sum{net, (net + 2) / 5}, quantity: line.Volume.KWh()}
		if line.IsCharge() {
			p.Goods, p.quantity = Goods{Label: line.Label, Price: line.Amount.Decimal()}, decimal.NewFromInt(1)
		}
		d.lines, vatLeft = append(d.lines, p), vatLeft-p.vat
		if net > d.lines[largest].net {
			largest = len(d.lines) - 1
		}
	}
	if len(d.lines) > 0 {
		d.lines[largest].vat += vatLeft
	}
	return d
}

func (d *demand) target() byacts.Target {
	if d.month != 0 {
		return byacts.Target{Month: d.month}
	}
	return byacts.Target{Ref: d.ref}
}

// enteredDebt stands for a month in the parts that pay a debt entered by hand: they are no advance, and no month's either.
const enteredDebt billing.Month = 1

func (d *demand) partsMonth() billing.Month { return cmp.Or(d.month, enteredDebt) }

func whyNotDrafted(doc billing.Document) message.Text {
	switch {
	case doc.VATRate == billing.NoVAT:
		return message.New("%s is exempt from VAT, and only the rate of %d%% is drafted", doc.Number, billing.VATPercent)
	case doc.VATRate != "":
		return message.New("%s has VAT at %s%%, and only the rate of %d%% is drafted", doc.Number, doc.VATRate, billing.VATPercent)
	case slices.ContainsFunc(doc.Lines, func(line billing.Line) bool { return line.Amount.Sign() < 0 }):
		return message.New("%s has a line below zero, which a tax invoice cannot have", doc.Number)
	}
	return message.Text{}
}

// left is what no tax invoice has yet.
func (d *demand) left() (gross int64) {
	for _, line := range d.lines {
		gross += line.gross()
	}
	return gross
}

// fill takes up to gross from the lines in order, and gives each piece to got. fit may change a piece's split. It returns what it took.
func (d *demand) fill(gross int64, fit func(sum) sum, got func(part)) (taken int64) {
	for i := range d.lines {
		line := &d.lines[i]
		amount := min(gross-taken, line.gross())
		if amount <= 0 {
			continue
		}
		piece := part{Goods: line.Goods, sum: fit(pieceOf(line.sum, amount)), quantity: line.quantity, month: d.partsMonth()}
		if amount < line.gross() || !piece.costs(piece.quantity, piece.net) {
			piece.quantity = piece.quantityFor(piece.net)
		}
		line.sum, line.quantity = line.minus(piece.sum), line.quantity.Sub(piece.quantity)
		taken += amount
		got(piece)
	}
	return taken
}

// giveBack undoes fill for one piece.
func (d *demand) giveBack(piece part) {
	if i := slices.IndexFunc(d.lines, func(line part) bool { return line.is(piece.Goods) }); i >= 0 {
		d.lines[i].sum, d.lines[i].quantity = d.lines[i].plus(piece.sum), d.lines[i].quantity.Add(piece.quantity)
	}
}

func asItIs(s sum) sum { return s }
