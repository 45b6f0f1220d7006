package billing

import (
	"slices"

	"rakhunok/internal/text/message"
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
	doubt    message.Text

	mentions []invoiceMention
	old      []oldInvoice
	months   []monthMention
	places   map[ContractID]int   // of their numbers in the purpose
	sums     map[ContractID]Money // as the purpose states them
	// listDoubt tells of a number in a list of contracts that is none of ours.
	listDoubt message.Text
}

// oldInvoice is an opening that the purpose names, with the sum that it gives for it.
type oldInvoice struct {
	Entry
	stated Money
}

func (e *evidence) contract(id ContractID) Contract { return e.matcher.contracts[Fold(string(id))] }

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
	return e.fits(e.payment.Amount, id, account)
}

func (e *evidence) fits(amount Money, id ContractID, account Account) bool {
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
		if placement, fits := e.splitByInvoices(contracts, all); fits {
			return placement
		}
	}
	switch contracts := contractsOf(e.named, e.invoices); {
	case !e.listDoubt.IsZero() && len(contracts) > 0:
		return waiting("%s", e.listDoubt)
	case len(contracts) > 1:
		return e.split(contracts)
	case len(contracts) == 1:
		return e.placeNamed(contracts[0])
	case len(e.others) > 0:
		return e.placeByOthersInvoice()
	case !e.doubt.IsZero():
		return waiting("%s", e.doubt)
	}
	return e.placeByPayer()
}

func (e *evidence) matched(id ContractID, why message.Text, invoices []Summary) Placement {
	return Placement{State: Matched, Allocations: []Allocation{e.allocate(id, e.payment.Amount, invoices)}}.Because(why)
}

// isTrustedOn takes the payer's word on its own contract, and anyone's who gives an invoice's full number.
func (e *evidence) isTrustedOn(id ContractID) bool {
	inFull := func(d Summary) bool { return d.Contract == id && e.mentionOf(d).Year != 0 }
	return slices.Contains(e.own, id) || e.payment.Payer.bare() == "" || slices.ContainsFunc(e.invoices, inFull)
}

// placeNamed lets another company's money through where its sum fits.
func (e *evidence) placeNamed(id ContractID) Placement {
	why := message.New("it names the contract")
	if len(e.invoices)+len(e.old) > 0 {
		why = message.New("it names the invoice")
	}
	switch {
	case e.isTrustedOn(id):
		return e.matched(id, why, e.invoices)
	case e.sumFits(id, e.account):
		return e.matched(id, message.New("%s, and its sum fits", why), e.invoices)
	}
	return waiting("the purpose names contract %s, which is another company's, and the sum fits none of its debts", id)
}

func (e *evidence) placeByOthersInvoice() Placement {
	contracts := contractsOf(nil, e.others)
	fitsOwn := slices.ContainsFunc(e.own, func(id ContractID) bool { return e.sumFits(id, e.account) })
	if len(contracts) == 1 && !fitsOwn && e.sumFits(contracts[0], e.account) {
		return e.matched(contracts[0], message.New("it names the invoice, and its sum fits"), e.others)
	}
	return waiting("%s", unconfirmed(e.others[0]))
}

func (e *evidence) placeByPayer() Placement {
	switch len(e.own) {
	case 0:
		return waiting("no contract has the payer's code, and the purpose names no invoice or contract of ours")
	case 1:
		return e.matched(e.own[0], message.New("the payer has one contract"), nil)
	}
	fitting := e.narrow(e.own, e.signed)
	if len(fitting) > 1 {
		return waiting("the payer has contracts %s, and the purpose names none of them", listContracts(fitting))
	}
	return e.matched(fitting[0], message.New("of the payer's contracts, only this one fits its dates or its sum"), nil)
}
