package billing

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"rakhunok/internal/text/message"
)

// evidenceOf reads what a purpose names, for a payer with some contracts of its own.
func (m Matcher) evidenceOf(p Payment, account Account, own []ContractID, documents []Summary) *evidence {
	e := &evidence{
		matcher: m, payment: p, account: account, own: own, ledgers: map[ContractID]Ledger{}, sums: map[ContractID]Money{}, places: map[ContractID]int{},
		mentions: invoiceMentions(p.Purpose), months: monthsNamed(p.Purpose, p.Date),
	}
	e.readContracts()
	var doubt message.Text
	if e.invoices, e.others, doubt = sortInvoices(p, documents, slices.Concat(e.named, e.own)); !doubt.IsZero() {
		e.doubt = doubt
	}
	for _, quoted := range quotedInvoices(p.Purpose) {
		e.readQuoted(quoted)
	}
	return e
}

func (e *evidence) readContracts() {
	mentions := contractMentions(e.payment.Purpose)
	for _, mention := range mentions {
		meant := slices.DeleteFunc(slices.Clone(e.matcher.contractsMeant(mention.number, e.own)), func(id ContractID) bool {
			return !slices.Contains(e.own, id) && !e.couldBeSigned(id, mention.date)
		})
		switch narrowed := e.narrow(meant, mention.date); {
		case len(narrowed) == 0 && (mention.isMarked || !mention.sum.IsZero() && len(mentions) > 1 && len(mention.number.parts) > 0):
			e.listDoubt = message.New("the purpose lists several contracts, and %s is none of ours", strings.TrimSpace(mention.number.text))
		case len(narrowed) == 0:
			e.signed = max(e.signed, mention.date)
		case len(narrowed) > 1:
			e.doubt = message.New("the number in the purpose fits contracts %s", listContracts(narrowed))
		default:
			e.name(narrowed[0])
			e.sums[narrowed[0]], e.places[narrowed[0]] = e.sums[narrowed[0]].Add(mention.sum), mention.at
			e.readJoined(narrowed[0], mention.number)
		}
	}
}

// readJoined finds another of the payer's contracts in what is left of a number, as in 101/102.
func (e *evidence) readJoined(first ContractID, number spelledNumber) {
	parts, used := number.whole(), len(spellNumber(string(first)).parts)
	if used < len(parts) {
		for _, id := range among(e.matcher.byNumber[strings.Join(parts[used:], "/")], e.own) {
			e.name(id)
		}
	}
}

func (e *evidence) name(id ContractID) {
	if !slices.Contains(e.named, id) {
		e.named = append(e.named, id)
	}
}

// readQuoted takes an invoice's number as the old system's, or else as one that a contract's number leads.
func (e *evidence) readQuoted(quoted mention) {
	isQuoted := func(d Summary) bool {
		parts := quoted.number.whole()
		return len(parts) > 0 && parts[len(parts)-1] == strconv.Itoa(d.Number.Serial) && (len(parts) == 1 || len(parts) == 2 && parts[0] == strconv.Itoa(d.Number.Year))
	}
	ours, sum := slices.IndexFunc(e.invoices, isQuoted), cmp.Or(quoted.sum.Kopecks(), e.payment.Amount.Kopecks())
	if ours >= 0 && (e.invoices[ours].Charge.Kopecks() == sum || e.invoices[ours].Issued == quoted.date || len(quoted.number.whole()) > 1) {
		return
	}
	old := e.narrowOld(e.matcher.openingsMeant(quoted.number), sum)
	switch {
	case len(old) > 1:
		e.doubt = message.New("the old system's invoice %s is under several contracts", old[0].OldNumber)
	case len(old) == 1:
		e.name(old[0].Contract)
		e.old, e.others = append(e.old, oldInvoice{old[0], quoted.sum}), slices.DeleteFunc(e.others, isQuoted)
		if old[0].Amount.Kopecks() == sum {
			e.invoices = slices.DeleteFunc(e.invoices, isQuoted)
		}
	case ours < 0:
		if led := e.narrow(e.matcher.contractsLeading(quoted.number, e.own), 0); len(led) == 1 {
			e.name(led[0])
			e.sums[led[0]] = e.sums[led[0]].Add(quoted.sum)
		}
	}
}

// narrowOld keeps those of the likely contracts. Every seller has an invoice 15, so another company's must have the very sum.
func (e *evidence) narrowOld(found []Entry, kopecks int64) []Entry {
	isLikely := func(old Entry) bool {
		return slices.Contains(e.named, old.Contract) || slices.Contains(e.own, old.Contract)
	}
	sumFits := func(old Entry) bool { return old.Amount.Kopecks() == kopecks }
	found = slices.DeleteFunc(slices.Clone(found), func(old Entry) bool { return !isLikely(old) && !sumFits(old) })
	for _, prefer := range []func(Entry) bool{func(old Entry) bool { return slices.Contains(e.named, old.Contract) }, isLikely, sumFits} {
		if slices.ContainsFunc(found, prefer) {
			found = slices.DeleteFunc(found, func(old Entry) bool { return !prefer(old) })
		}
	}
	return slices.CompactFunc(found, func(a, b Entry) bool { return a.Contract == b.Contract })
}
