package collection

import (
	"github.com/shopspring/decimal"

	"rakhunok/billing"
)

// The figures of Law 3674-VI, art. 4, and of the Commercial Procedure Code, art. 148. The bounds are in subsistence minimums.
var (
	FeeShare        = decimal.RequireFromString("0.015")
	ElectronicShare = decimal.RequireFromString("0.8")
	MostFee         = decimal.NewFromInt(350)
	orderFee        = decimal.RequireFromString("0.1")
	mostByOrder     = decimal.NewFromInt(100)
)

// Fees are what a commercial court takes. All are nil while the year's subsistence minimum is not known.
type Fees struct {
	Minimum    *billing.Money `json:"subsistence_minimum"`
	Fee        *billing.Money `json:"fee"`
	Electronic *billing.Money `json:"electronic_fee"`
	// Order is for a court order, where the price allows one.
	Order *billing.Money `json:"order_fee,omitempty"`
}

// FeesOf returns those of a suit with a price that is filed on a day.
func FeesOf(price billing.Money, rates billing.Rates, day billing.Date) (f Fees) {
	january := day.Month() - billing.Month(day.Month().OfYear()-1)
	rate, known := rates.On(billing.SubsistenceMinimum, "", january.First())
	if !known || rate.Days.From < january.First() { // another year's figure never stands in
		return f
	}
	fee := rounded(decimal.Min(decimal.Max(price.Decimal().Mul(FeeShare), rate.Value), rate.Value.Mul(MostFee)))
	f = Fees{Minimum: rounded(rate.Value), Fee: fee, Electronic: rounded(fee.Decimal().Mul(ElectronicShare))}
	if price.Decimal().LessThanOrEqual(rate.Value.Mul(mostByOrder)) {
		f.Order = rounded(rate.Value.Mul(orderFee))
	}
	return f
}

func rounded(hryvnias decimal.Decimal) *billing.Money {
	return new(billing.Kopecks(hryvnias.Shift(2).Round(0).IntPart()))
}
