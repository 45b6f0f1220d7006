package billing

import (
	"fmt"
	"slices"
	"strings"
)

// Matcher finds the contract of a payment.
type Matcher struct {
	supplier  Supplier
	contracts ContractIndex
	unpadded  map[string][]ContractID // by number without its leading zeros
	byPayer   map[TaxCode][]ContractID
}

// NewMatcher returns a matcher over all the supplier's contracts.
func NewMatcher(supplier Supplier, contracts []Contract) Matcher {
	m := Matcher{supplier: supplier, contracts: IndexContracts(contracts), unpadded: map[string][]ContractID{}, byPayer: map[TaxCode][]ContractID{}}
	for _, c := range contracts {
		m.unpadded[unpad(string(c.ID))] = append(m.unpadded[unpad(string(c.ID))], c.ID)
		m.byPayer[TaxCode(unpad(string(c.Consumer.Code)))] = append(m.byPayer[TaxCode(unpad(string(c.Consumer.Code)))], c.ID)
	}
	return m
}

func unpad(number string) string { return strings.TrimLeft(Fold(number), "0") }

// AccountOf returns the account that one of the supplier's IBANs serves.
func (s Supplier) AccountOf(iban IBAN) (Account, bool) {
	if iban == s.GeneralAccount.IBAN {
		return GeneralAccount, true
	}
	return EnergyAccount, iban == s.EnergyAccount.IBAN
}

// BankAccount returns where debts on an account are paid.
func (s Supplier) BankAccount(account Account) BankAccount {
	if account == GeneralAccount {
		return s.GeneralAccount
	}
	return s.EnergyAccount
}

// Match places a payment with the contract whose invoice or number it names, else with the payer's
// only contract. It never chooses between contracts. documents must hold all whose serial it names.
func (m Matcher) Match(p Payment, documents []Summary) Placement {
	account, ours := m.supplier.AccountOf(p.IBAN)
	if !ours {
		return waiting("it reached %s, which is neither account in config.yaml", p.IBAN)
	}
	payers, named := m.byPayer[TaxCode(unpad(string(p.Payer)))], m.contractsNamedIn(p.Purpose)
	invoices, doubt := InvoicesMeant(p, documents, slices.Concat(named, payers))
	contracts := slices.Clone(named)
	for _, invoice := range invoices {
		if !slices.Contains(contracts, invoice.Contract) {
			contracts = append(contracts, invoice.Contract)
		}
	}
	why := "it names the contract"
	switch {
	case len(contracts) > 1:
		return split(p, account, contracts, invoices)
	case len(invoices) > 0:
		why = "it names the invoice"
	case len(contracts) == 1:
	case doubt != "":
		return waiting("%s", doubt)
	case len(payers) == 1:
		contracts, why = payers, "the payer has one contract"
	case len(payers) == 0:
		return waiting("no contract has the payer's code, and the purpose names no invoice or contract of ours")
	default:
		return waiting("the payer has contracts %s, and the purpose names none of them", listContracts(payers))
	}
	return Placement{State: Matched, Why: why, Allocations: []Allocation{Allocate(contracts[0], account, p.Amount, invoices)}}
}

func waiting(format string, args ...any) Placement {
	return Placement{State: Waiting, Why: fmt.Sprintf(format, args...), Allocations: []Allocation{}}
}

// Allocate returns a contract's part of a payment, aimed at those of invoices that are its own.
func Allocate(contract ContractID, account Account, amount Money, invoices []Summary) Allocation {
	a := Allocation{Contract: contract, Account: account, Amount: amount}
	for _, invoice := range invoices {
		if invoice.Contract == contract && invoice.Account == account {
			a.Invoices = append(a.Invoices, invoice.Number)
		}
	}
	return a
}

// split shares a payment between contracts only when it is exactly the sum of the invoices it names.
func split(p Payment, account Account, contracts []ContractID, invoices []Summary) Placement {
	placement := Placement{State: Matched, Why: "it is the sum of the invoices that it names"}
	rest, exact := p.Amount, true
	for _, contract := range contracts {
		var part Money
		for _, invoice := range invoices {
			if invoice.Contract == contract && invoice.Account == account {
				part = part.Add(invoice.Charge)
			}
		}
		rest, exact = rest.Sub(part), exact && part.Sign() > 0
		placement.Allocations = append(placement.Allocations, Allocate(contract, account, part, invoices))
	}
	if !exact || !rest.IsZero() {
		return waiting("the purpose points to contracts %s, and the amount is not the sum of the invoices that it names", listContracts(contracts))
	}
	return placement
}

func (m Matcher) contractsNamedIn(purpose string) []ContractID {
	var named []ContractID
	for _, candidates := range contractsNamed(purpose) {
		for _, number := range candidates {
			found := m.unpadded[unpad(number)]
			if contract, err := m.contracts.Find(number); err == nil {
				found = []ContractID{contract.ID}
			}
			if len(found) == 1 && !slices.Contains(named, found[0]) {
				named = append(named, found[0])
			}
			if len(found) > 0 {
				break
			}
		}
	}
	return named
}

// InvoicesMeant picks the documents, issued by the payment's date, that its purpose names. A number
// without its year is looked for among the likely contracts, when there are any. doubt tells of a
// number that fits only other contracts, or several.
func InvoicesMeant(p Payment, documents []Summary, likely []ContractID) (invoices []Summary, doubt string) {
	for _, number := range InvoicesNamed(p.Purpose) {
		fitting := slices.DeleteFunc(slices.Clone(documents), func(d Summary) bool {
			return d.Issued > p.Date || d.Number.Serial != number.Serial || number.Year != 0 && d.Number.Year != number.Year
		})
		if len(fitting) == 0 {
			continue
		}
		newest := slices.MaxFunc(fitting, func(a, b Summary) int { return a.Number.Compare(b.Number) })
		if number.Year == 0 && len(likely) > 0 {
			fitting = slices.DeleteFunc(fitting, func(d Summary) bool { return !slices.Contains(likely, d.Contract) })
		}
		if len(fitting) == 0 || slices.ContainsFunc(fitting, func(d Summary) bool { return d.Contract != fitting[0].Contract }) {
			doubt = fmt.Sprintf("invoice %d could be %s of contract %s, which nothing else in the payment confirms", number.Serial, newest.Number, newest.Contract)
			continue
		}
		meant := slices.MaxFunc(fitting, func(a, b Summary) int { return a.Number.Compare(b.Number) })
		if !slices.ContainsFunc(invoices, func(d Summary) bool { return d.Number == meant.Number }) {
			invoices = append(invoices, meant)
		}
	}
	return invoices, doubt
}

func listContracts(ids []ContractID) string {
	names := make([]string, len(ids))
	for i, id := range slices.SortedFunc(slices.Values(ids), ContractID.Compare) {
		names[i] = string(id)
	}
	return strings.Join(names, ", ")
}
