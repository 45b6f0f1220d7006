package billing

import (
	"fmt"
	"slices"
)

const (
	// returnWithinDays is the supplier's term for returning energy money that reached another of its accounts.
	returnWithinDays = 3
	// dormantAfterDays is how long after its end a contract may still get an invoice.
	dormantAfterDays = 60
	// A contract is signed before its supply starts, or at most a little after.
	signedBeforeDays, signedAfterDays = 366, 31
)

// evidence is what one payment says of where it belongs.
type evidence struct {
	matcher Matcher
	payment Payment
	account Account
	own     []ContractID // the payer's
	ledgers map[ContractID]Ledger

	named    []ContractID // by their numbers
	invoices []Summary    // surely named
	others   []Summary    // other companies', named by a short number
	signed   Date         // the date given with a contract whose number is not
	doubt    string
}

func (e *evidence) contract(id ContractID) Contract { return e.matcher.contracts[Fold(string(id))] }

func (e *evidence) readPurpose(documents []Summary) {
	for _, mention := range contractMentions(e.payment.Purpose) {
		meant := slices.DeleteFunc(slices.Clone(e.matcher.contractsMeant(mention.number, e.own)), func(id ContractID) bool {
			return !slices.Contains(e.own, id) && !e.couldBeSigned(id, mention.date)
		})
		switch narrowed := e.narrow(meant, mention.date); {
		case len(narrowed) == 0:
			e.signed = max(e.signed, mention.date)
		case len(narrowed) > 1:
			e.doubt = fmt.Sprintf("the number in the purpose fits contracts %s", listContracts(narrowed))
		case !slices.Contains(e.named, narrowed[0]):
			e.named = append(e.named, narrowed[0])
		}
	}
	var doubt string
	e.invoices, e.others, doubt = sortInvoices(e.payment, documents, slices.Concat(e.named, e.own))
	if doubt != "" {
		e.doubt = doubt
	}
}

func (e *evidence) couldBeSigned(id ContractID, day Date) bool {
	start := e.contract(id).Term.From
	return day == 0 || day >= start-signedBeforeDays && day <= start+signedAfterDays
}

// narrow keeps those of several contracts that fit best: by the date given, then by being in use, then by the sum.
func (e *evidence) narrow(ids []ContractID, signed Date) []ContractID {
	datedThen := func(id ContractID) bool { return signed != 0 && e.contract(id).Concluded == signed }
	startsThen := func(id ContractID) bool { return signed != 0 && e.contract(id).Term.From == signed }
	for _, fits := range []func(ContractID) bool{datedThen, startsThen, e.inUse, func(id ContractID) bool { return e.sumFits(id, e.account) }} {
		if len(ids) <= 1 {
			break
		}
		if fitting := slices.DeleteFunc(slices.Clone(ids), func(id ContractID) bool { return !fits(id) }); len(fitting) > 0 {
			ids = fitting
		}
	}
	return ids
}

// inUse is false of a contract that owes nothing, and that ended long ago or has not begun.
func (e *evidence) inUse(id ContractID) bool {
	day := e.payment.Date
	return e.contract(id).Supplied().Overlaps(Period{From: day - dormantAfterDays, To: day}) || len(e.ledgerOf(id).Open()) > 0
}

func (e *evidence) ledgerOf(id ContractID) Ledger {
	ledger, loaded := e.ledgers[id]
	if !loaded && e.matcher.ledger != nil {
		ledger = e.matcher.ledger(id, e.payment.Date)
		e.ledgers[id] = ledger
	}
	return ledger
}

// sumFits reports whether the payment is exactly a contract's invoices that it names, or one open debt, a month's, or all.
func (e *evidence) sumFits(id ContractID, account Account) bool {
	amount := e.payment.Amount
	ofContract := func(d Summary) bool { return d.Contract == id && d.PayableOn() == account }
	if charged(slices.Concat(e.invoices, e.others), ofContract).Cmp(amount) == 0 {
		return true
	}
	var all Money
	byMonth := map[Month]Money{}
	for _, debt := range e.ledgerOf(id).Open() {
		if debt.Account != account {
			continue
		}
		all, byMonth[debt.Month] = all.Add(debt.Unpaid()), byMonth[debt.Month].Add(debt.Unpaid())
		if debt.Amount.Cmp(amount) == 0 || debt.Unpaid().Cmp(amount) == 0 {
			return true
		}
	}
	for _, unpaid := range byMonth {
		if unpaid.Cmp(amount) == 0 {
			return true
		}
	}
	return all.Cmp(amount) == 0
}

func contractsOf(named []ContractID, invoices []Summary) []ContractID {
	contracts := slices.Clone(named)
	for _, invoice := range invoices {
		if !slices.Contains(contracts, invoice.Contract) {
			contracts = append(contracts, invoice.Contract)
		}
	}
	return contracts
}

func (e *evidence) place() Placement {
	all := slices.Concat(e.invoices, e.others)
	if contracts := contractsOf(e.named, all); len(contracts) > 1 {
		if placement := split(e.payment, e.account, contracts, all); placement.State == Matched {
			return placement
		}
	}
	switch contracts := contractsOf(e.named, e.invoices); {
	case len(contracts) > 1:
		return split(e.payment, e.account, contracts, e.invoices)
	case len(contracts) == 1:
		return e.placeNamed(contracts[0])
	case len(e.others) > 0:
		return e.placeByOthersInvoice()
	case e.doubt != "":
		return waiting("%s", e.doubt)
	}
	return e.placeByPayer()
}

func (e *evidence) matched(id ContractID, why string, invoices []Summary) Placement {
	return Placement{State: Matched, Why: why, Allocations: []Allocation{Allocate(id, e.account, e.payment.Amount, invoices)}}
}

// placeNamed takes the payer's word on its own contract. Another company's money needs an invoice's full number, or a sum that fits.
func (e *evidence) placeNamed(id ContractID) Placement {
	why := "it names the contract"
	if len(e.invoices) > 0 {
		why = "it names the invoice"
	}
	inFull := slices.ContainsFunc(e.invoices, func(d Summary) bool { return slices.Contains(InvoicesNamed(e.payment.Purpose), d.Number) })
	switch unknownPayer := e.payment.Payer.bare() == ""; {
	case slices.Contains(e.own, id) || unknownPayer || inFull:
		return e.matched(id, why, e.invoices)
	case e.sumFits(id, e.account):
		return e.matched(id, why+", and its sum fits", e.invoices)
	}
	return waiting("the purpose names contract %s, which is another company's, and the sum fits none of its debts", id)
}

func (e *evidence) placeByOthersInvoice() Placement {
	contracts := contractsOf(nil, e.others)
	fitsOwn := slices.ContainsFunc(e.own, func(id ContractID) bool { return e.sumFits(id, e.account) })
	if len(contracts) == 1 && !fitsOwn && e.sumFits(contracts[0], e.account) {
		return e.matched(contracts[0], "it names the invoice, and its sum fits", e.others)
	}
	return waiting("%s", unconfirmed(e.others[0]))
}

func (e *evidence) placeByPayer() Placement {
	switch len(e.own) {
	case 0:
		return waiting("no contract has the payer's code, and the purpose names no invoice or contract of ours")
	case 1:
		return e.matched(e.own[0], "the payer has one contract", nil)
	}
	fitting := e.narrow(e.own, e.signed)
	if len(fitting) > 1 {
		return waiting("the payer has contracts %s, and the purpose names none of them", listContracts(fitting))
	}
	return e.matched(fitting[0], "of the payer's contracts, only this one fits its dates or its sum", nil)
}

// isForEnergy reports whether money on the general account was meant for an energy invoice.
func (e *evidence) isForEnergy(placement Placement) bool {
	purpose := normalisePurpose(e.payment.Purpose)
	var contracts []ContractID
	for _, a := range placement.Allocations {
		contracts = append(contracts, a.Contract)
	}
	fits := func(account Account) bool {
		return slices.ContainsFunc(contracts, func(id ContractID) bool { return e.sumFits(id, account) })
	}
	named := slices.Concat(e.invoices, e.others)
	namesOne := func(account Account) bool {
		return slices.ContainsFunc(named, func(d Summary) bool { return d.PayableOn() == account })
	}
	forSanctions := namesOne(GeneralAccount) || sanctionWord.MatchString(purpose)
	switch {
	case len(contracts) > 1:
		return false // it is exactly the sum of sanctions invoices
	case namesOne(EnergyAccount) && forSanctions: // «пеня за рахунком 15» names the debt that bore the penalty
		return e.payment.Amount.Cmp(charged(named, func(d Summary) bool { return d.PayableOn() == EnergyAccount })) >= 0 && !fits(GeneralAccount)
	case forSanctions:
		return false
	case namesOne(EnergyAccount):
		return true
	}
	return (energyWord.MatchString(purpose) || fits(EnergyAccount)) && !fits(GeneralAccount)
}
