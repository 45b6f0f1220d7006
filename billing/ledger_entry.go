package billing

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"rakhunok/internal/rules/frozen"
	"rakhunok/internal/text/lettered"
	"rakhunok/internal/text/message"
)

// EntryKind is a kind of operator's entry.
type EntryKind string

// The kinds of entry.
const (
	OpeningDebt    EntryKind = "opening-debt"
	OpeningCredit  EntryKind = "opening-credit"
	ManualCharge   EntryKind = "charge"
	ManualCredit   EntryKind = "credit"
	Compensation   EntryKind = "compensation"
	Refund         EntryKind = "refund"
	Waiver         EntryKind = "waiver"
	Advance        EntryKind = "advance"
	AdvanceRelease EntryKind = "release-advance"
	Reversal       EntryKind = "reversal"
	// A transfer of an overpayment is these two, under consecutive IDs.
	TransferOut EntryKind = "transfer-out"
	TransferIn  EntryKind = "transfer-in"
	// Payout is money paid to a consumer for energy fed in.
	Payout EntryKind = "payout"
	// RefundRequest moves no money. It starts the offer's term for a Refund.
	RefundRequest EntryKind = "refund-request"
	// WriteOff and Suit move no money either. They mark the entry's Debts.
	WriteOff EntryKind = "write-off"
	Suit     EntryKind = "suit"
)

// EntryID numbers entries: E1, E2.
type EntryID int

func (id EntryID) String() string { return "E" + strconv.Itoa(int(id)) }

// MarshalText writes the ID with its letter.
func (id EntryID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads an ID with or without its letter.
func (id *EntryID) UnmarshalText(text []byte) error { return lettered.Parse(id, "E", text, Fold) }

// Entry is a movement that the operator makes by hand. It is never changed, only reversed.
type Entry struct {
	ID       EntryID    `json:"id"`
	Kind     EntryKind  `json:"kind"`
	Contract ContractID `json:"contract"`
	Date     Date       `json:"date"`
	Account  Account    `json:"account"`
	Amount   Money      `json:"amount"` // always positive
	Due      Date       `json:"due,omitzero"`
	Sanction Sanction   `json:"sanction,omitempty"`
	Reason   string     `json:"reason"`
	Reverses EntryID    `json:"reverses,omitzero"`
	Reversed Date       `json:"reversed,omitzero"`
	// SanctionsFrom is the first day on which an opening debt's sanctions are ours to count.
	SanctionsFrom Date `json:"sanctions_from,omitzero"`
	// Counterpart is a transfer's other contract.
	Counterpart ContractID `json:"counterpart,omitempty"`
	// Company says whose the entry is, where the contract has had several.
	Company TaxCode `json:"company,omitempty"`
	// OldNumber is that of the old system's invoice which an opening debt is. Prepays is the month that it was the planned
	// invoice for, or that an opening credit was paid for.
	OldNumber string `json:"number,omitempty"`
	Prepays   Month  `json:"prepays,omitzero"`
	// Confirmed lets a refund that has left the bank be more than the credit.
	Confirmed bool `json:"confirmed,omitempty"`
	// Debts are those that the entry marks, and Case is the court's case that it belongs to.
	Debts frozen.List[Aim] `json:"debts,omitempty"`
	Case  string           `json:"case,omitempty"`
}

// Movements returns the entry's effect. A reversal has none of its own: it voids the entry that it names.
func (e Entry) Movements() []Movement {
	m := Movement{
		Contract: e.Contract, Date: e.Date, Kind: MovementKind(e.Kind), Ref: e.ID.String(), Account: e.Account,
		Amount: e.Amount, Due: e.Due, Text: e.Reason, Voided: e.Reversed, SanctionsFrom: e.SanctionsFrom, Payer: e.Company,
		OldNumber: e.OldNumber, Month: e.Prepays, Reopens: e.Confirmed, Case: e.Case,
	}
	if e.Kind == OpeningCredit && e.Prepays != 0 {
		m.Month, m.Aims = 0, []Aim{{Month: e.Prepays}}
	}
	if e.OldNumber != "" {
		m.Text = fmt.Sprintf("№ %s, %s", e.OldNumber, e.Reason)
	}
	if e.Counterpart != "" {
		m.Text = fmt.Sprintf("№ %s, %s", e.Counterpart, e.Reason)
	}
	switch sign := e.Kind.Rules().sign; {
	case e.Kind == Waiver:
		m.Amount, m.Sanctions = Money{}, only(e.Sanction, e.Amount)
	case m.Kind.MovesNothing():
		m.Amount, m.Aims = Money{}, e.Debts.Items()
	case e.Kind == AdvanceRelease:
		paid := m.withAmount(e.Amount.Neg())
		paid.Account = EnergyAccount
		return []Movement{m, paid}
	case sign == 0:
		return nil
	case sign < 0:
		m.Amount = e.Amount.Neg()
	}
	return []Movement{m}
}

// Check refuses an entry that makes no sense, or that takes more than balance holds on its date. An empty account is the kind's default.
func (e Entry) Check(balance Balance) error {
	rules := e.Kind.Rules()
	if len(rules.Accounts) == 0 {
		return message.Errorf("%q is no kind of entry; `rakhunok entries add --help` lists them", e.Kind)
	}
	e.Account = cmp.Or(e.Account, rules.Accounts[0])
	switch {
	case strings.TrimSpace(e.Reason) == "":
		return message.Errorf("an entry needs a reason")
	case e.Amount.Sign() <= 0 || !e.Amount.storable():
		return message.Errorf("the amount is %s; give a sum above zero, as the kind of entry sets its direction", e.Amount)
	case e.Due != 0 && !rules.HasDue:
		return message.Errorf("an entry of the kind %s has no due date; leave it out", e.Kind)
	case !slices.Contains(rules.Accounts, e.Account):
		return message.Errorf("an entry of the kind %s is not made on the account %q; choose %s", e.Kind, e.Account, message.Join(rules.Accounts, ", "))
	case e.SanctionsFrom != 0 && (e.Kind != OpeningDebt || e.Account != EnergyAccount):
		return message.Errorf("only an opening debt for energy has a day from which its sanctions count")
	case e.OldNumber != "" && e.Kind != OpeningDebt, e.Prepays != 0 && (e.Kind != OpeningDebt && e.Kind != OpeningCredit || e.Account != EnergyAccount):
		return message.Errorf("only an opening debt has an old invoice's number, and only an opening for energy prepays a month")
	case (e.Debts != "") != (e.Kind == WriteOff) && e.Kind != Suit:
		return message.Errorf("a write-off or a suit, and nothing else, names debts")
	case e.Confirmed && e.Kind != Refund:
		return message.Errorf("only a refund can be confirmed; leave that out")
	case (e.Kind == TransferOut || e.Kind == TransferIn) != (e.Counterpart != ""):
		return message.Errorf("a transfer, and nothing else, names another contract")
	}
	return e.checkLimit(rules.limit, balance)
}

func (e Entry) checkLimit(limit entryLimit, balance Balance) error {
	var most Money
	var what message.Text
	switch limit {
	case noLimit:
		return nil
	case ofPayable:
		most, what = balance.PayableOn(e.Account), message.New("to be paid out on its %s account", e.Account)
	case ofCredit:
		most, what = balance.Of(e.Account).Neg(), message.New("credit on its %s account", e.Account)
	case ofAccrued:
		most, what = balance.Accrued.Of(e.Sanction), message.New("accrued as %s", e.Sanction)
	}
	switch {
	case e.Amount.Cmp(most) <= 0, e.Confirmed && e.Account != AdvanceAccount:
		return nil
	case e.Kind == Refund && e.Account != AdvanceAccount:
		return message.Errorf("on %s contract %s has %s UAH %s, which is less than %s; if that sum has left the bank, add --confirm, and the debts that were paid last are owed again",
			e.Date, e.Contract, most.atLeastZero(), what, e.Amount)
	}
	return message.Errorf("on %s contract %s has %s UAH %s, which is less than %s; lower the amount or check the date",
		e.Date, e.Contract, most.atLeastZero(), what, e.Amount)
}

// ParseOldNumber checks the number of an old system's invoice. It may be empty.
func ParseOldNumber(text string) (string, error) {
	const mostRunes = 40
	text = strings.Join(strings.Fields(strings.TrimPrefix(strings.TrimSpace(text), "№")), " ")
	var ours Number
	switch {
	case text != "" && (!strings.ContainsAny(text, "0123456789") || strings.ContainsFunc(text, unicode.IsControl) || len([]rune(text)) > mostRunes):
		return "", message.Errorf("give the invoice's number, with a digit in it and of at most 40 characters")
	case ours.UnmarshalText([]byte(text)) == nil && ours.String() == text && text != "":
		return "", message.Errorf("it has the form of our own numbers; write it with / in place of the dash, which payers' purposes still fit")
	}
	return text, nil
}
