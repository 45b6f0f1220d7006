package payments

import (
	"regexp"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/text/message"
)

// The reasons for which a row is left out. A stored row is known again by its reason, so they are never reworded.
const (
	outgoing       = "outgoing"
	otherCurrency  = "not in hryvnias"
	carriedOver    = "a balance carried over"
	noSum          = "it has no sum"
	caption        = "a total or a caption"
	notOurAccounts = "neither of its accounts is ours"
)

var summaryLabel = regexp.MustCompile(`(?i)^[^0-9]{0,30}(залиш|остат|сальдо|оборот|разом|[ву]сього|підсум|итого|всего|total|balance|turnover|кількість|відсутн|немає|виписка|выписка)`)

// isSummary knows the lines that a statement has around its operations.
func isSummary(text string) bool { return summaryLabel.MatchString(text) }

// leftOut reads what it can of a row that is no payment. Nothing in such a row refuses the file.
func (c *columns) leftOut(why string) billing.LeftOutRow {
	s := c.sheet
	row := billing.LeftOutRow{Place: s.Place().English, Said: message.Keep(s.Place()), Why: why}
	s.WithoutFaults(func() {
		if why == caption {
			var cells []string
			for col := range s.Cells {
				cells = append(cells, s.Text(table.Col(col)))
			}
			row.Purpose = strings.Join(strings.Fields(strings.Join(cells, " ")), " ")
			return
		}
		party := c.payer
		if why == outgoing {
			row.PaidOut = c.sum().Neg()
		}
		if why == outgoing && s.Raw(c.recipient) != "" {
			party = c.recipient
		}
		row.Date, _ = s.Date(c.date)
		row.Party, row.Purpose = billing.PadTaxCode(s.LooseCode(party)), s.Text(c.purpose)
	})
	return row
}

// isCaption tells a total or a remark from a payment whose first cell merely reads like one.
func (c *columns) isCaption() bool {
	s := c.sheet
	if table.LooksLikeDate(s.Raw(c.date)) {
		return false
	}
	return s.HoldsNoData() || s.Raw(c.payer) == "" && isSummary(strings.Join(s.Cells, " "))
}
