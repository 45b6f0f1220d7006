package billing

import "github.com/shopspring/decimal"

// VATPercent is the rate of VAT on energy where no row of the vat rate says otherwise.
const VATPercent = 20

// VATRate is a document's percentage of VAT, written out. The zero value is VATPercent.
type VATRate string

// NoVAT is the rate of a sum that is exempt from VAT, or outside it.
const NoVAT VATRate = "0"

var hundred, usualVAT = decimal.NewFromInt(100), decimal.NewFromInt(VATPercent)

// Percent returns the rate's figure.
func (r VATRate) Percent() decimal.Decimal {
	if r == "" {
		return usualVAT
	}
	percent, _ := parseDecimal(string(r)) // it was written from a decimal
	return percent
}

func (r VATRate) on(net Money) Money {
	return Money{roundQuotient(net.value.Mul(r.Percent()), hundred)}
}

// In returns the VAT inside a sum that includes it.
func (r VATRate) In(gross Money) Money {
	return Money{roundQuotient(gross.value.Mul(r.Percent()), hundred.Add(r.Percent()))}
}

// VATIn is In at VATPercent.
func VATIn(gross Money) Money { return VATRate("").In(gross) }

// VATRateOn returns the rate of the contract's sales on a day.
func (in Inputs) VATRateOn(day Date) VATRate {
	return (&calculation{Inputs: in, days: Period{From: day, To: day}}).vatRate(in.Contract.ID)
}

// vatRate returns the rate of a contract's sales, or with no contract the general one.
// A prepayment goes by the first of the contract's days, and a settlement by the last.
func (c *calculation) vatRate(contract ContractID) VATRate {
	day := c.billedDays().To
	if c.planned {
		day = c.billedDays().From
	}
	rate, entered := c.Rates.On(VAT, contract, day)
	if !entered {
		return ""
	}
	c.keepRate(rate)
	if rate.Value.Equal(usualVAT) {
		return ""
	}
	return VATRate(rate.Value.String())
}
