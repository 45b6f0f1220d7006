// Package slip tells a figure that was probably typed in the wrong unit.
package slip

import (
	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
)

var (
	hundred = decimal.NewFromInt(100)
	// nearerThousand lies between a slip of 100 times and one of 1,000.
	nearerThousand = decimal.NewFromInt(316)
)

// Between returns why value is unlikely beside a known figure, or nothing. Zero is likely beside anything.
func Between(value, known decimal.Decimal, what message.Text) message.Text {
	size, usual := value.Abs(), known.Abs()
	small, large := decimal.Min(size, usual), decimal.Max(size, usual)
	if small.IsZero() || large.LessThan(small.Mul(hundred)) {
		return message.Text{}
	}
	times := large.DivRound(small, 0)
	thousandfold := times.GreaterThan(nearerThousand)
	direction, cause := message.Term("more"), message.New("a percentage in place of a factor or share, kopecks, or a lost decimal mark")
	switch {
	case size.LessThan(usual) && thousandfold:
		direction, cause = message.Term("less"), message.New("UAH per kWh in place of UAH per MWh")
	case size.LessThan(usual):
		direction, cause = message.Term("less"), message.New("a price per kWh, or a misplaced decimal mark")
	case thousandfold:
		cause = message.New("a decimal mark that was read as a separator of thousands, or another unit")
	}
	return message.New("that is %s times %s than %s, %s; the likely cause is %s", times, direction, what, known, cause)
}
