package payments

import (
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
)

// The reasons for which a row is left out.
const (
	outgoing      = "outgoing"
	otherCurrency = "not in hryvnias"
	carriedOver   = "a balance carried over"
	noSum         = "it has no sum"
	caption       = "a total or a caption"
)

// leftOut reads what it can of a row that is no payment. Nothing in such a row refuses the file.
func (l *layout) leftOut(s *table.Sheet, why string) billing.LeftOutRow {
	row := billing.LeftOutRow{Place: s.Place(), Why: why}
	s.WithoutFaults(func() {
		if why == caption {
			var cells []string
			for c := range s.Cells {
				cells = append(cells, s.Text(table.Col(c)))
			}
			row.Purpose = strings.Join(strings.Fields(strings.Join(cells, " ")), " ")
			return
		}
		row.Date, _ = s.Date(l.date)
		row.Party, row.Purpose = billing.PadTaxCode(s.Text(l.payer)), s.Text(l.purpose)
		if why == outgoing {
			row.PaidOut = l.paidOut(s)
		}
	})
	if why == outgoing && row.PaidOut.IsZero() {
		row.Why = noSum
	}
	return row
}

func (l *layout) paidOut(s *table.Sheet) billing.Money {
	for _, c := range []table.Col{l.debit, l.amount} {
		if sum, ok := s.Money(c); ok && sum.Sign() < 0 {
			return sum.Neg()
		} else if ok && sum.Sign() > 0 {
			return sum
		}
	}
	return billing.Money{}
}

// isCaption tells a total or a remark from a payment whose first cell merely reads like one.
func (l *layout) isCaption(s *table.Sheet) bool {
	return s.HoldsNoData() && !table.LooksLikeDate(s.Raw(l.date))
}
