package payments

import (
	"regexp"
	"strings"

	"golang.org/x/text/currency"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
)

var (
	currencyCode = regexp.MustCompile(`\b[A-Za-z]{3}\b`)
	// foreignForm is a currency's number, sign or name.
	foreignForm = regexp.MustCompile(`(?i)^[1-9][0-9]{1,2}$|[$€£]|долар|доллар|євро|евро|злот|фунт|франк`)
	hryvniaForm = regexp.MustCompile(`(?i)(?:^|[^\pL0-9])(?:UAH|980|грн|гривн\pL+|₴)(?:$|[^\pL0-9])`)
)

func isHryvnia(text string) bool { return hryvniaForm.MatchString(text) }

// isForeign keeps a damaged cell from passing for another currency, which would leave a payment out.
func isForeign(text string) bool {
	_, notISO := currency.ParseISO(currencyCode.FindString(text))
	return notISO == nil || foreignForm.MatchString(text)
}

// isNothing knows how statements fill the side that a row does not use.
func isNothing(cell string) bool { return strings.Trim(cell, "0.,-–— ") == "" }

// sum returns the row's sum: above zero when money came in, and below when it went out.
func (c *columns) sum() billing.Money {
	s := c.sheet
	sum, hasSides := c.sumOfSides()
	if !hasSides {
		sum, _ = s.Money(c.amount)
	}
	if c.typed && s.RowOK() && sum.Sign() <= 0 && c.heading(c.amount) == "amount" {
		s.Failf(c.amount, "a payment is above zero; record money paid back with `rakhunok entries add refund`")
	}
	if sum.Sign() <= 0 { // a negative credit takes a payment back
		return sum
	}
	way := c.wayOf(s.LooseCode(c.direction))
	switch {
	case way < 0 && hasSides:
		s.Failf(c.direction, "it says that money went out, and the sum is a credit; correct one of them")
	case way < 0 || way == 0 && c.wentToAnother():
		return sum.Neg()
	case way == 0 && c.direction != table.Absent && !hasSides && !c.signed && !c.hasRecipient():
		s.Failf(c.direction, "it must say whether money came in or went out, such as %s or %s; other values can be stated in a layout", c.incoming[0], c.outgoing[0])
	}
	return sum
}

// sumOfSides reads a statement that has a column for each direction, or for one of them beside the amount.
func (c *columns) sumOfSides() (sum billing.Money, hasSides bool) {
	s := c.sheet
	side := func(own, inHryvnias table.Col) (table.Col, billing.Money) {
		for _, col := range []table.Col{own, inHryvnias} {
			if !isNothing(s.Raw(col)) {
				value, _ := s.Money(col)
				return col, value
			}
		}
		return own, billing.Money{}
	}
	creditCol, credit := side(c.credit, c.creditUAH)
	_, debit := side(c.debit, c.debitUAH)
	switch {
	case !credit.IsZero() && !debit.IsZero():
		s.Failf(creditCol, "the row has both a debit and a credit; give each a row, or if these are not sums, ignore their columns in a layout")
	case !debit.IsZero():
		return absolute(debit).Neg(), true
	case c.credit == table.Absent && c.creditUAH == table.Absent:
		return billing.Money{}, false
	case credit.IsZero() && c.debit == table.Absent && !isNothing(s.Raw(c.amount)):
		amount, _ := s.Money(c.amount)
		return absolute(amount).Neg(), true
	}
	return credit, true
}

func absolute(sum billing.Money) billing.Money {
	if sum.Sign() < 0 {
		return sum.Neg()
	}
	return sum
}

func (c *columns) hasRecipient() bool {
	return c.sheet.Raw(c.recipient) != "" || c.sheet.Raw(c.recipientAccount) != ""
}

// wentToAnother is for a statement that names both parties.
func (c *columns) wentToAnother() bool {
	s, own := c.sheet, c.options.SupplierCode
	if code := billing.PadTaxCode(s.LooseCode(c.recipient)); code != "" && own != "" {
		return !code.Is(own)
	}
	_, ours := c.options.ownAccount(s.Text(c.recipientAccount))
	return s.Raw(c.recipientAccount) != "" && !ours && billing.PadTaxCode(s.LooseCode(c.payer)).Is(own)
}
