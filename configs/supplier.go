package configs

import (
	"rakhunok/billing"
	"rakhunok/billing/yamlnode"
)

func (s *Settings) readSupplier(n yamlnode.Node) {
	const section = "supplier."
	fields := n.Fields("name", "edrpou", "vat_number", "address", "phone", "email", "website", "signatory",
		"energy_account", "general_account")
	required := func(key string) string {
		if value := fields.Get(key); s.filled(section, value) {
			return value.Text()
		}
		return ""
	}
	s.Supplier.Name = required("name")
	if required("edrpou") != "" {
		s.Supplier.Code = check(fields.Get("edrpou"), billing.ParseTaxCode)
	}
	if required("vat_number") != "" {
		s.Supplier.VATNumber = check(fields.Get("vat_number"), billing.ParseVATNumber)
	}
	s.Supplier.Address = required("address")
	s.Supplier.Phone = required("phone")
	if required("email") != "" {
		s.Supplier.Emails = check(fields.Get("email"), billing.ParseEmails)
	}
	if fields.Get("website").Text() != "" {
		s.Supplier.Website = required("website")
	}
	s.Supplier.Signatory = required("signatory")
	s.Supplier.EnergyAccount = s.readAccount(section, fields.Get("energy_account"))
	s.Supplier.GeneralAccount = s.readAccount(section, fields.Get("general_account"))
	if iban := s.Supplier.EnergyAccount.IBAN; iban != "" && iban == s.Supplier.GeneralAccount.IBAN {
		fields.Get("general_account").Failf("general_account has the same IBAN as energy_account; sanctions are paid to an account of their own")
	}
}

func (s *Settings) readAccount(section string, n yamlnode.Node) billing.BankAccount {
	section += n.Key + "."
	fields := n.Fields("iban", "bank")
	var account billing.BankAccount
	if iban := fields.Get("iban"); s.filled(section, iban) {
		account.IBAN = check(iban, billing.ParseIBAN)
	}
	if bank := fields.Get("bank"); s.filled(section, bank) {
		account.Bank = bank.Text()
	}
	return account
}
