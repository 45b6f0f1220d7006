package addenda

import (
	"cmp"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
)

// Evidence is how the day-ahead market has moved.
type Evidence struct {
	Base    Level           `json:"base"`
	Recent  Level           `json:"recent"`
	Percent decimal.Decimal `json:"percent"`
}

// Level is the weighted day-ahead average of some days.
type Level struct {
	Days  billing.Period `json:"days"`
	Price billing.Price  `json:"price"`
}

func movement(base, recent Level) *Evidence {
	return &Evidence{base, recent, percentOf(recent.Price.Decimal().Sub(base.Price.Decimal()), base.Price.Decimal())}
}

// Message tells the movement.
func (e Evidence) Message() message.Text {
	return message.New("the market has moved by %s%%, from %s in %s to %s in %s", e.Percent, e.Base.Price, e.Base.Days, e.Recent.Price, e.Recent.Days)
}

// carry returns a value in step with the market, rounded down to some decimals.
func (e Evidence) carry(value decimal.Decimal, decimals int32) decimal.Decimal {
	carried, _ := value.Mul(e.Recent.Price.Decimal()).QuoRem(e.Base.Price.Decimal(), decimals)
	return carried
}

// gatherEvidence starts where the last evidence ended, so that no movement counts twice.
func (d *drafting) gatherEvidence() error {
	before := tenDaysBefore
	if d.Ground == Average {
		before = func(day billing.Date) billing.Period { return (day.Month() - 1).Days() }
	}
	since, counted := d.lastChange()
	if since == 0 && d.asked.Base == (billing.Period{}) {
		return message.Errorf("the evidence starts from the signing, and the contract has no contract_date; import it, or give the base days")
	}
	base, recent := cmp.Or(d.asked.Base, counted, before(since)), cmp.Or(d.asked.Recent, before(d.Date))
	switch {
	case base.To == 0 || recent.To == 0 || recent.To >= d.Date:
		return message.Errorf("the days of evidence need an end, before the draft of %s", d.Date)
	case recent.From <= base.To:
		return message.Errorf("the recent days, %s, do not come after the base days, %s; wait for later prices, or give other days", recent, base)
	case base.From < counted.From:
		return message.Errorf("an earlier addendum has counted the market's movement up to %s; the base days may not be earlier", counted)
	}
	was, wasErr := d.Average(base)
	now, nowErr := d.Average(recent)
	if err := cmp.Or(wasErr, nowErr); err != nil {
		return message.Errorf("the evidence cannot be gathered: %s; import the prices", err)
	}
	if was.Sign() <= 0 {
		return message.Errorf("the average of %s is zero, so no movement can be measured from it; give other base days", base)
	}
	d.Evidence = movement(Level{base, was}, Level{recent, now})
	return nil
}

// lastChange returns the day of the signing or of the last change of parameters, and the recent days of that change's evidence.
func (d *drafting) lastChange() (day billing.Date, counted billing.Period) {
	contract := d.contract()
	day, from := contract.Concluded, billing.Date(0)
	if imported := contract.TermsIn(d.From.Month()).From; imported != 0 {
		day, from = imported.First(), imported.First()
	}
	for _, a := range d.Addenda {
		if a.State != billing.AmendmentSigned || len(a.Parameters) == 0 || a.Ground == Tariff || a.From < from {
			continue
		}
		if day, counted = a.Date, (billing.Period{}); a.Evidence != nil {
			counted = a.Evidence.Recent.Days
		}
	}
	return day, counted
}

// tenDaysBefore returns the last of the Market Operator's ten-day periods that has ended before a day.
func tenDaysBefore(day billing.Date) billing.Period {
	switch month := day.Month(); {
	case day.Day() > 20:
		return billing.Period{From: month.Day(11), To: month.Day(20)}
	case day.Day() > 10:
		return billing.Period{From: month.First(), To: month.Day(10)}
	default:
		return billing.Period{From: (month - 1).Day(21), To: (month - 1).Last()}
	}
}

func percentOf(part, whole decimal.Decimal) decimal.Decimal {
	if whole.IsZero() {
		return decimal.Zero
	}
	return part.Shift(2).DivRound(whole, 2)
}
