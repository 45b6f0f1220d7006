package payments

import (
	"cmp"
	"regexp"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
)

var (
	ibanInText   = regexp.MustCompile(`(?i)UA(?: ?[0-9]){27}`)
	numberInText = regexp.MustCompile(`\b2[0-9]{8,13}\b`)
)

// ownAccount knows either of our accounts by its IBAN, or by the older number that ends it.
func (o Options) ownAccount(text string) (billing.IBAN, bool) {
	const fewestDigits = 9
	account := billing.Fold(text)
	for _, own := range []billing.IBAN{o.EnergyAccount, o.GeneralAccount} {
		if len(account) >= fewestDigits && strings.HasSuffix(string(own), account) {
			return own, true
		}
	}
	return billing.IBAN(account), false
}

// findAccount looks for the statement's account in its titles.
func (c *columns) findAccount() {
	s := c.sheet
	for _, title := range append([]string{s.Name}, s.Titles...) {
		c.noteAccountIn(title)
	}
	namesNone := c.account == table.Absent && c.recipientAccount == table.Absent && c.titleAccount == ""
	if namesNone && !c.typed && s.Layout().Name == "" {
		s.Warnf("the statement names no account, so its payments are taken as reaching the energy account; a layout can say `account: general`")
	}
}

// noteAccountIn takes the account that a title names. One file may hold several statements, each under its title.
func (c *columns) noteAccountIn(title string) {
	ibans := ibanInText.FindAllString(title, -1)
	for _, text := range append(ibans, numberInText.FindAllString(title, -1)...) {
		if account, ours := c.options.ownAccount(text); ours {
			c.titleAccount = account
			return
		}
	}
	if len(ibans) > 0 && !c.typed && (c.titleAccount == "" || headings.HasPart(title, "виписка", "выписка")) {
		c.titleAccount = billing.IBAN(billing.Fold(ibans[0]))
	}
}

// reached returns the account of ours that the row's money came to.
func (c *columns) reached() billing.IBAN {
	s := c.sheet
	if c.typed && s.Raw(c.account) != "" {
		return table.Parse(s, c.account, billing.ParseIBAN)
	}
	stated, ours := c.options.ownAccount(cmp.Or(s.LooseCode(c.recipientAccount), s.LooseCode(c.account)))
	// A column headed just IBAN or «Рахунок» is the payer's in some statements.
	isVague := s.Raw(c.recipientAccount) == "" && s.Named && headings.IsOneOf(c.heading(c.account), "IBAN", "Рахунок", "Счет") && !s.IsDescribed(c.account)
	switch {
	case ours || stated != "" && (!isVague || c.titleAccount == ""):
		return stated
	case c.titleAccount != "":
		return c.titleAccount
	case c.account != table.Absent && !c.typed: // the bank left it out, so the payment waits for a person
		return ""
	case s.Layout().GeneralAccount:
		return c.options.GeneralAccount
	}
	return c.options.EnergyAccount
}
