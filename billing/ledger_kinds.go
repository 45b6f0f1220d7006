package billing

import "slices"

// KindRules is all that the ledger, the books, VAT, the command and the form know of one kind of movement.
type KindRules struct {
	Kind MovementKind
	// Use tells what a person enters the kind for. It is empty for a kind that nobody enters by its name.
	Use string
	// Accounts are those that an entry may be on. The first is its default.
	Accounts []Account
	HasDue   bool // an entry may name a due date
	// BearsSanctions is set where a debt of the kind does, on the energy account.
	BearsSanctions bool
	VAT            VATRole

	sign   int // of an entry's sum, where 1 raises what the consumer owes
	rank   dayRank
	limit  entryLimit
	column column
}

// dayRank orders the movements of one day.
type dayRank int

const (
	documentRank dayRank = iota - 1
	entryRank
	paymentRank
	payingOutRank
	agreementRank
)

// VATRole orders the movements of one day for VAT. Money comes before an act, so that a tax invoice drafted before the act was issued stays true.
type VATRole int

// The roles.
const (
	Planning VATRole = iota - 1
	Paying
	Delivering
	Buying
	Returning
)

// entryLimit is what an entry takes from, and may not exceed.
type entryLimit int

const (
	noLimit entryLimit = iota
	ofCredit
	ofPayable // by the supplier
	ofAccrued
)

// column is where the books sum a kind.
type column int

const (
	enteredColumn column = iota
	invoicedColumn
	paidColumn
	boughtColumn // invoiced on the purchase account and entered elsewhere, since a set-off lowers no sale
)

var (
	bankAccounts      = []Account{EnergyAccount, GeneralAccount}
	chargedAccounts   = []Account{EnergyAccount, GeneralAccount, PurchaseAccount}
	refundingAccounts = []Account{EnergyAccount, GeneralAccount, AdvanceAccount}
)

var documentKinds = []KindRules{
	{Kind: MovementKind(Planned), rank: documentRank, column: invoicedColumn, VAT: Planning, BearsSanctions: true},
	{Kind: MovementKind(Final), rank: documentRank, column: invoicedColumn, VAT: Delivering, BearsSanctions: true},
	{Kind: MovementKind(Correction), rank: documentRank, column: invoicedColumn, VAT: Delivering, BearsSanctions: true},
	{Kind: MovementKind(Sanctions), rank: documentRank, column: invoicedColumn, VAT: Delivering},
	{Kind: MovementKind(Fine), rank: documentRank, column: invoicedColumn, VAT: Delivering},
	{Kind: MovementKind(Service), rank: documentRank, column: invoicedColumn, VAT: Delivering},
	{Kind: MovementKind(Purchase), rank: documentRank, column: boughtColumn, VAT: Buying, BearsSanctions: true},
}

// entryKinds are in the order that people are offered them.
var entryKinds = []KindRules{
	{Kind: MovementKind(Refund), Use: "an overpayment that was paid back", sign: 1, Accounts: refundingAccounts, limit: ofCredit, rank: payingOutRank, VAT: Returning},
	{Kind: MovementKind(RefundRequest), Use: "the consumer's request for an overpayment; status shows its deadline", Accounts: refundingAccounts, limit: ofCredit, HasDue: true},
	{Kind: MovementKind(TransferOut), sign: 1, Accounts: bankAccounts, limit: ofCredit, rank: payingOutRank, VAT: Returning},
	{Kind: MovementKind(TransferIn), sign: -1, Accounts: bankAccounts},
	{Kind: MovementKind(ManualCharge), Use: "damages, and the like", sign: 1, Accounts: chargedAccounts, HasDue: true, BearsSanctions: true},
	{Kind: MovementKind(ManualCredit), Use: "any other sum in the consumer's favour", sign: -1, Accounts: chargedAccounts},
	{Kind: MovementKind(Compensation), Use: "for poor service; the next invoices name it", sign: -1, Accounts: bankAccounts},
	{Kind: MovementKind(Waiver), Use: "sanctions forgiven, first those that are invoiced and unpaid", Accounts: []Account{GeneralAccount}, limit: ofAccrued},
	{Kind: MovementKind(Payout), Use: "money that was paid for energy fed in", sign: 1, Accounts: []Account{EnergyAccount, PurchaseAccount}, limit: ofPayable, rank: payingOutRank, VAT: Returning},
	{Kind: MovementKind(Advance), Use: "a standing advance, kept apart from credit", sign: -1, Accounts: []Account{AdvanceAccount}},
	{Kind: MovementKind(AdvanceRelease), Use: "a standing advance that now pays for energy", sign: 1, Accounts: []Account{AdvanceAccount}, limit: ofCredit},
	{Kind: MovementKind(OpeningDebt), Use: "a debt brought from another system", sign: 1, Accounts: bankAccounts, HasDue: true, BearsSanctions: true},
	{Kind: MovementKind(OpeningCredit), Use: "an overpayment brought from another system", sign: -1, Accounts: bankAccounts},
	{Kind: MovementKind(WriteOff), Use: "a bad debt leaves the books and the reminders, and is not forgiven", Accounts: bankAccounts, rank: agreementRank},
	{Kind: MovementKind(Suit), Accounts: []Account{EnergyAccount}, rank: agreementRank},
	{Kind: MovementKind(Reversal), Accounts: allAccounts},
}

var rulesByKind = indexKinds(slices.Concat(documentKinds, entryKinds, []KindRules{
	{Kind: Paid, rank: paymentRank, column: paidColumn},
	{Kind: Agreed, rank: agreementRank},
	{Kind: Recovery},
}))

func indexKinds(kinds []KindRules) map[MovementKind]KindRules {
	index := make(map[MovementKind]KindRules, len(kinds))
	for _, rules := range kinds {
		index[rules.Kind] = rules
	}
	return index
}

// Rules returns the kind's row, or the zero KindRules for an unknown kind.
func (k MovementKind) Rules() KindRules { return rulesByKind[k] }

// Rules is as for a MovementKind.
func (k EntryKind) Rules() KindRules { return MovementKind(k).Rules() }

// EntryKinds returns the rules of every kind of entry.
func EntryKinds() []KindRules { return slices.Clone(entryKinds) }

// IsDocument reports whether the movement is an invoice, a purchase act or a correction.
func (k MovementKind) IsDocument() bool { return k.Rules().rank == documentRank }

// PaysOut reports whether the entry takes money that the contract must have. No sanction accrues on it.
func (k EntryKind) PaysOut() bool { return k.Rules().rank == payingOutRank }

// Takes reports whether an entry uses up credit, or something else that the contract has only so much of.
func (r KindRules) Takes() bool { return r.limit == ofAccrued || r.limit != noLimit && r.sign != 0 }

// OwnAccount returns the account that an entry of the kind is always on, or "".
func (r KindRules) OwnAccount() Account {
	if len(r.Accounts) != 1 {
		return ""
	}
	return r.Accounts[0]
}
