package billing

import (
	"slices"
	"strings"

	"rakhunok/internal/text/message"
)

// Matcher finds the contract of a payment.
type Matcher struct {
	cases     []Entry
	supplier  Supplier
	contracts ContractIndex
	byNumber  map[string][]ContractID // by spelledNumber.key
	byPayer   map[TaxCode][]ContractID
	ledger    func(ContractID, Date) Ledger
	byOld     map[string][]Entry // the old system's invoices, by spelledNumber.key
}

// NewMatcher returns a matcher over all the supplier's contracts.
func NewMatcher(supplier Supplier, contracts []Contract) Matcher {
	m := Matcher{supplier: supplier, contracts: IndexContracts(contracts), byNumber: map[string][]ContractID{}, byPayer: map[TaxCode][]ContractID{}}
	for _, c := range contracts {
		number := spellNumber(string(c.ID))
		key := number.key(len(number.parts))
		m.byNumber[key] = append(m.byNumber[key], c.ID)
		for _, code := range c.PayerCodes() {
			m.byPayer[code.bare()] = append(m.byPayer[code.bare()], c.ID)
		}
	}
	return m
}

// PayerCodes returns the codes under which a contract is paid: its companies', and those of its other payers.
func (c Contract) PayerCodes() []TaxCode {
	codes := c.Codes()
	for _, payer := range c.Payers {
		if !slices.ContainsFunc(codes, payer.Is) {
			codes = append(codes, payer)
		}
	}
	return codes
}

// WithOpenings returns a matcher that knows the old system's invoices by their numbers, also without their letters.
func (m Matcher) WithOpenings(openings []Entry) Matcher {
	m.byOld = map[string][]Entry{}
	for _, e := range openings {
		for parts := spellNumber(e.OldNumber).parts; len(parts) > 0; parts = parts[1:] {
			key := strings.Join(parts, "/")
			if m.byOld[key] = append(m.byOld[key], e); strings.ContainsAny(parts[0], "0123456789") {
				break
			}
		}
	}
	return m
}

// WithLedgers returns a matcher that can hold a payment's sum against what is owed.
// ledger must give a contract's state on a day, before that day's payments.
func (m Matcher) WithLedgers(ledger func(ContractID, Date) Ledger) Matcher {
	m.ledger = ledger
	return m
}

// Concerns reports whether a payment could go to one of the matcher's contracts or openings without naming an invoice of ours.
func (m Matcher) Concerns(p Payment) bool {
	return m.byPayer[p.Payer.bare()] != nil || slices.ContainsFunc(contractMentions(p.Purpose), func(named mention) bool {
		return len(m.contractsMeant(named.number, nil)) > 0
	}) || slices.ContainsFunc(quotedInvoices(p.Purpose), func(quoted mention) bool {
		return len(m.contractsLeading(quoted.number, nil))+len(m.openingsMeant(quoted.number)) > 0
	})
}

// unpad drops the zeros that a bank or a spreadsheet may add to a number.
func unpad(number string) string {
	return strings.TrimLeft(strings.TrimSuffix(Fold(number), ".0"), "0")
}

// bare drops the leading zeros that some banks add and others lose.
func (code TaxCode) bare() TaxCode { return TaxCode(unpad(string(code))) }

// Is reports whether two codes are of one company. An empty code is nobody's.
func (code TaxCode) Is(other TaxCode) bool { return code.bare() != "" && code.bare() == other.bare() }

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

// Match places a payment by its payer, the numbers and dates in its purpose, and its sum. Where those leave
// a doubt, it waits. Pass every document, of any year, whose serial the purpose names.
func (m Matcher) Match(p Payment, documents []Summary) Placement {
	account, ours := m.supplier.AccountOf(p.IBAN)
	if !ours {
		return waiting("it reached %s, which is neither account in config.yaml", p.IBAN)
	}
	if placement, namesCase := m.placeByCase(p, account); namesCase {
		return placement
	}
	e := m.evidenceOf(p, account, m.contractsOf(p.Payer), documents)
	placement := e.place()
	switch {
	case account == GeneralAccount && e.isForEnergy(placement):
		placement = waiting("it seems to be for energy but reached the general account; return it to the payer within three days, by %s", p.Date+returnWithinDays)
	case account == EnergyAccount && e.isForSanctions():
		placement = waiting("it names a sanctions invoice, a fine or a one-off charge, but reached the energy account; return it to the payer, or assign it")
	}
	placement.Weighed = len(e.ledgers) > 0
	return placement
}

func (m Matcher) contractsOf(payer TaxCode) []ContractID {
	if payer.bare() == "" {
		return nil
	}
	return m.byPayer[payer.bare()]
}

// Aimed returns a clerk's shares of a payment, each with the aims that the purpose gives it.
func (m Matcher) Aimed(p Payment, documents []Summary, shares []Allocation) []Allocation {
	ids := make([]ContractID, len(shares))
	for i, share := range shares {
		ids[i] = share.Contract
	}
	aimed := make([]Allocation, len(shares))
	for i, share := range shares {
		e := m.evidenceOf(p, share.Account, ids, documents)
		aimed[i] = e.allocate(share.Contract, share.Amount, e.invoices)
	}
	return aimed
}

// Named returns those of a payer's contracts that a purpose points to.
func (m Matcher) Named(p Payment, documents []Summary) []ContractID {
	e := m.evidenceOf(p, EnergyAccount, m.contractsOf(p.Payer), documents)
	return among(contractsOf(e.named, e.invoices), e.own)
}

func waiting(format string, args ...any) Placement {
	return Placement{State: Waiting, Allocations: []Allocation{}}.Because(message.New(format, args...))
}

// Allocate returns a contract's part of a payment, aimed at those of invoices that are its own.
func Allocate(contract ContractID, account Account, amount Money, invoices []Summary) Allocation {
	a := Allocation{Contract: contract, Account: account, Amount: amount}
	for _, invoice := range invoices {
		if invoice.Contract == contract && invoice.PayableOn() == account {
			a.Invoices = append(a.Invoices, invoice.Number)
		}
	}
	return a
}

func charged(invoices []Summary, chosen func(Summary) bool) Money {
	var sum Money
	for _, invoice := range invoices {
		if chosen(invoice) {
			sum = sum.Add(invoice.Charge)
		}
	}
	return sum
}

// InvoicesMeant picks the documents, issued by the payment's date, that its purpose names. A number
// without its year is looked for among the likely contracts, when there are any. doubt tells of a
// number that fits only other contracts, or several.
func InvoicesMeant(p Payment, documents []Summary, likely []ContractID) (invoices []Summary, doubt string) {
	invoices, others, told := sortInvoices(p, documents, likely)
	if len(likely) == 0 {
		return append(invoices, others...), told.English
	}
	if len(others) > 0 {
		told = unconfirmed(others[0])
	}
	return invoices, told.English
}

// sortInvoices splits the invoices that a purpose names into the sure ones, and other contracts' that only a short number points to.
func sortInvoices(p Payment, documents []Summary, likely []ContractID) (sure, others []Summary, doubt message.Text) {
	for _, mention := range invoiceMentions(p.Purpose) {
		fitting := mention.fitting(p, documents, likely)
		if len(fitting) == 0 {
			continue
		}
		meant := slices.MaxFunc(fitting, func(a, b Summary) int { return a.Number.Compare(b.Number) })
		switch {
		case slices.ContainsFunc(slices.Concat(sure, others), func(d Summary) bool { return d.Number == meant.Number }):
		case slices.ContainsFunc(fitting, func(d Summary) bool { return d.Contract != meant.Contract }):
			doubt = unconfirmed(meant)
		case mention.Year != 0 || slices.Contains(likely, meant.Contract):
			sure = append(sure, meant)
		default:
			others = append(others, meant)
		}
	}
	return sure, others, doubt
}

// fitting returns the documents that a mention can mean. Each year has its own invoice 15,
// and so has every other seller, so a short number is narrowed by its date, its payer and its sum.
func (m invoiceMention) fitting(p Payment, documents []Summary, likely []ContractID) []Summary {
	isLikely := func(d Summary) bool { return slices.Contains(likely, d.Contract) }
	sumFits := func(d Summary) bool { return d.Charge.Cmp(p.Amount) == 0 }
	dateFits := func(d Summary) bool { return m.date == 0 || m.date == d.Issued || m.date == d.Month.Last() }
	fitting := slices.DeleteFunc(slices.Clone(documents), func(d Summary) bool {
		if d.Issued > p.Date || d.Number.Serial != m.Serial {
			return true
		}
		if m.Year != 0 {
			return d.Number.Year != m.Year
		}
		return !dateFits(d) && (!isLikely(d) || !sumFits(d))
	})
	for _, prefer := range []func(Summary) bool{dateFits, isLikely, sumFits} {
		if slices.ContainsFunc(fitting, prefer) {
			fitting = slices.DeleteFunc(fitting, func(d Summary) bool { return !prefer(d) })
		}
	}
	return fitting
}

func unconfirmed(invoice Summary) message.Text {
	return message.New("invoice %d could be %s of contract %s, which nothing else in the payment confirms", invoice.Number.Serial, invoice.Number, invoice.Contract)
}

func listContracts(ids []ContractID) message.Text {
	return message.Join(slices.SortedFunc(slices.Values(ids), ContractID.Compare), ", ")
}
