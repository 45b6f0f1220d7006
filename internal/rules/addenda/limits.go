package addenda

import (
	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

func (d *drafting) changeTerm() error {
	if d.asked.Until == 0 {
		return nil
	}
	end := d.contract().Supplied().To
	switch {
	case end == 0:
		return message.Errorf("the contract has no end, or renews itself, so it needs no extension")
	case d.asked.Until <= end:
		return message.Errorf("the contract already runs through %s; give a later last day", end)
	case d.Date > end:
		return message.Errorf("the contract ended on %s, and cannot be extended after that; give the day on which it was really signed", end)
	case d.asked.From != 0 && d.asked.From != d.From:
		return message.Errorf("an extension starts on the day after the contract's end, %s; leave the first day out", d.From)
	case d.Ground == Extension && end != end.Month().Last():
		return message.Errorf("an allowance of its own must start with a month, and the contract ends on %s; the ground term adds time within the same sum", end)
	}
	d.Until, d.WasUntil, d.Extends = d.asked.Until, end, d.Ground == Extension
	return nil
}

func (d *drafting) changeLimit() error {
	allowance := d.contract().AllowanceOn(d.Inputs.Billed, d.From)
	sold, _ := allowance.Sold()
	d.WasLimit, d.Paper.Billed, d.InExtension = allowance.Limit, sold, allowance.IsExtension
	if d.Budget.Sum.Sign() < 0 || d.Budget.Volume < 0 {
		return message.Errorf("give a sum and a volume above zero")
	}
	if d.Extends {
		return d.allowExtension()
	}
	if d.Price != nil && !d.Limit().Sum.IsZero() {
		d.Buys = d.VATRate.Buys(d.Limit().Sum.Sub(sold.Sum), d.Price.Now.Price)
	}
	var excesses []message.Text
	sum, volume, was := d.Budget.Sum, d.Budget.Volume, d.WasLimit
	if d.Ground == Agreed { // what was cut to match the funding may be given back
		was = d.firstSigned(allowance)
	}
	mayGrow := d.Ground == Agreed && d.contract().PriceCap == billing.Uncapped
	if !mayGrow && !was.Sum.IsZero() && sum.Cmp(was.Sum) > 0 {
		excesses = append(excesses, message.New("the sum may not rise above its %s UAH", was.Sum))
	}
	if !mayGrow && d.Ground != Lower && was.Volume != 0 && volume > was.Volume {
		excesses = append(excesses, message.New("the volume may not rise above its %s kWh", was.Volume))
	}
	if !sum.IsZero() && sum.Cmp(sold.Sum) < 0 {
		excesses = append(excesses, message.New("acts have already taken %s UAH", sold.Sum))
	}
	if volume != 0 && volume < sold.Volume {
		excesses = append(excesses, message.New("acts have already taken %s kWh", sold.Volume))
	}
	return refusal(excesses)
}

func (d *drafting) firstSigned(allowance billing.Allowance) billing.Budget {
	for _, a := range d.Addenda {
		if a.Extends && a.State == billing.AmendmentSigned && a.From == allowance.Days.From {
			return a.Budget
		}
	}
	return d.contract().Budget
}

// allowExtension gives an extension a share of the sum that was first signed, less what earlier extensions have.
func (d *drafting) allowExtension() error {
	original := d.contract().Budget.Sum
	if original.IsZero() {
		return message.Errorf("an extension's allowance is a share of the contract's sum, and it has no limit_uah; import that, or take the ground term")
	}
	most := billing.Kopecks(decimal.NewFromInt(original.Kopecks()).Mul(percent(d.Rules.ExtensionPercent)).IntPart())
	for _, earlier := range d.contract().Allowances(nil, d.From)[1:] {
		most = most.Sub(earlier.Limit.Sum)
	}
	if d.Budget.Sum.IsZero() {
		d.Budget.Sum = most
	}
	if d.Budget.Sum.Cmp(most) > 0 || most.Sign() <= 0 {
		return message.Errorf("extensions may have %d%% of the contract's original %s UAH, which leaves %s", d.Rules.ExtensionPercent, original, most)
	}
	return nil
}

func percent(n int) decimal.Decimal { return decimal.New(int64(n), -2) }

func refusal(excesses []message.Text) error {
	if len(excesses) == 0 {
		return nil
	}
	return message.Join(excesses, "; ").Err()
}
