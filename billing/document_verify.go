package billing

import (
	"errors"
	"fmt"
	"slices"
)

// inputs rebuilds a document's inputs from its Basis, whose series must have their hours loaded.
func (d Document) inputs(offer *Offer) Inputs {
	return Inputs{
		Month: d.Month, IssuedAt: d.Basis.IssuedAt, Supplier: d.Supplier, Offer: offer,
		Contract: Contract{ID: d.Contract, Consumer: d.Consumer, Term: d.Basis.Days, Terms: []Terms{d.Basis.Terms}, Amendments: d.Basis.Amendments},
		Points:   d.Basis.Points, Readings: d.Basis.Readings, Faults: d.Basis.Faults, Filings: d.Basis.Filings,
		Market: NewMarket(d.Basis.Market), Rates: keptRates(d.Basis.Rates),
		SupplierVolume: d.Basis.SupplierVolume, Approved: d.Basis.Approved, Previous: d.Basis.Previous,
		firstPartOnly: !d.Basis.SumsParts, weighsByDays: !d.Basis.WeighsParts,
	}
}

// Verify works a document out again from what it kept, and names the first figure that differs.
// The Basis must have its hours loaded.
func (d Document) Verify() error {
	again, err := d.recompute()
	if err != nil {
		return fmt.Errorf("it cannot be worked out again: %w", err)
	}
	was, now := d.figures(), again.figures()
	for i := range max(len(was), len(now)) {
		if i >= len(was) || i >= len(now) {
			return fmt.Errorf("it has %d lines, and its inputs give %d", len(d.Lines), len(again.Lines))
		}
		if was[i] != now[i] {
			return fmt.Errorf("it has %s, and its inputs give %s", was[i], now[i])
		}
	}
	return nil
}

func (d Document) figures() []string {
	figures := []string{"charge " + d.Charge.String(), "total " + d.Total.String(), "VAT " + d.VAT.String(), "net " + d.Net.String(), "kWh " + d.Volume.String()}
	figures = append(figures, "set-off "+d.SetOff.String())
	for i, line := range d.Lines {
		figures = append(figures, fmt.Sprintf("line %d of %v kWh at %v for %s", i+1, line.Volume, line.Price, line.Amount))
	}
	return figures
}

func (d Document) recompute() (Document, error) {
	if d.Claim != nil {
		return d.recomputeClaim()
	}
	if d.Kind == Service {
		return d.recomputeOneOff()
	}
	offer, err := d.KeptOffer()
	if err != nil {
		return Document{}, err
	}
	in := d.inputs(offer)
	if d.BesideSale() {
		return d.recomputeBeside(in)
	}
	for _, offset := range d.Offsets {
		in.Earlier = append(in.Earlier, Summary{Charge: offset.Charge})
	}
	if d.Expected {
		return Expect(in, *d.Basis.Order)
	}
	if d.Kind != Planned {
		return Settle(in)
	}
	if d.Basis.Order != nil {
		return PlanExtra(in, *d.Basis.Order)
	}
	instalments, err := Plan(in)
	if i := slices.IndexFunc(instalments, func(other Document) bool { return other.Part == d.Part }); i >= 0 {
		return instalments[i], nil
	}
	return Document{}, errors.Join(err, fmt.Errorf("there is no instalment %d", d.Part))
}

func (d Document) recomputeBeside(in Inputs) (Document, error) {
	in.Contract.Netting = PaidApart
	if d.Netted {
		in.Contract.Netting = Netted
	}
	for _, offset := range d.Offsets {
		earlier := d.Summary
		earlier.Charge = offset.Charge
		in.Beside = append(in.Beside, earlier)
	}
	docs, err := SettleMonth(in)
	if i := slices.IndexFunc(docs, func(other Document) bool { return other.Side() == d.Side() }); i >= 0 {
		return docs[i], nil
	}
	return Document{}, errors.Join(err, fmt.Errorf("the month has no %s", d.Side()))
}

// recomputeClaim redoes each stretch and every sum above them.
func (d Document) recomputeClaim() (Document, error) {
	total := d.Claim.Unchanged
	for _, debt := range d.Claim.Debts {
		var sum Accrued
		for _, s := range debt.Stretches {
			if s.Amount.Cmp(s.amount()) != 0 {
				return Document{}, fmt.Errorf("the %s on %s for %s is %s, not %s", s.Sanction, debt.Ref, s.Days, s.amount(), s.Amount)
			}
			sum = sum.Plus(only(s.Sanction, s.Amount))
		}
		total = total.Plus(sum)
	}
	claim := *d.Claim
	claim.Accrued = total
	issuer := Issuer{IssuedAt: d.Basis.IssuedAt}
	if d.Kind == Correction {
		return issuer.Credit(claim, d.Month, "")
	}
	return issuer.Invoice(claim), nil
}
