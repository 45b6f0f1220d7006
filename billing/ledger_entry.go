package billing

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// EntryKind is a kind of operator's entry.
type EntryKind string

// The kinds of entry.
const (
	OpeningDebt    EntryKind = "opening-debt"
	OpeningCredit  EntryKind = "opening-credit"
	ManualCharge   EntryKind = "charge"
	ManualCredit   EntryKind = "credit"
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
)

// PaysOut reports whether the entry takes money that the contract must have. No sanction accrues on it.
func (k EntryKind) PaysOut() bool { return k == Refund || k == TransferOut || k == Payout }

// EntryID numbers entries: E1, E2.
type EntryID int

func (id EntryID) String() string { return "E" + strconv.Itoa(int(id)) }

// MarshalText writes the ID with its letter.
func (id EntryID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads an ID with or without its letter.
func (id *EntryID) UnmarshalText(text []byte) error { return parseID(id, "E", text) }

func parseID[ID ~int](id *ID, letter string, text []byte) error {
	number, err := strconv.ParseInt(strings.TrimPrefix(Fold(string(text)), letter), 10, 32)
	if err != nil || number < 1 {
		return fmt.Errorf("%q is not an ID like %s12", text, letter)
	}
	*id = ID(number)
	return nil
}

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
}

// Movements returns the entry's effect. A reversal has none of its own: it voids the entry that it names.
func (e Entry) Movements() []Movement {
	m := Movement{
		Contract: e.Contract, Date: e.Date, Kind: MovementKind(e.Kind), Ref: e.ID.String(), Account: e.Account,
		Amount: e.Amount, Due: e.Due, Text: e.Reason, Voided: e.Reversed, SanctionsFrom: e.SanctionsFrom,
	}
	if e.Counterpart != "" {
		m.Text = fmt.Sprintf("№ %s, %s", e.Counterpart, e.Reason)
	}
	switch e.Kind {
	case Reversal, RefundRequest:
		return nil
	case OpeningCredit, ManualCredit, Advance, TransferIn:
		m.Amount = e.Amount.Neg()
	case Waiver:
		m.Amount, m.Sanctions = Money{}, only(e.Sanction, e.Amount)
	case AdvanceRelease:
		paid := m
		paid.Account, paid.Amount = EnergyAccount, e.Amount.Neg()
		return []Movement{m, paid}
	}
	return []Movement{m}
}

// Check refuses an entry that makes no sense, or that takes more than balance holds on its date.
func (e Entry) Check(balance Balance) error {
	switch {
	case strings.TrimSpace(e.Reason) == "":
		return errors.New("an entry needs a reason")
	case e.Amount.Sign() <= 0 || !e.Amount.storable():
		return fmt.Errorf("the amount is %s; give a sum above zero, as the kind of entry sets its direction", e.Amount)
	case e.Due != 0 && e.Kind != OpeningDebt && e.Kind != ManualCharge && e.Kind != RefundRequest:
		return errors.New("only an opening debt, a charge or a request for a refund has a due date")
	case e.Kind == Payout && e.Account != EnergyAccount && e.Account != PurchaseAccount:
		return errors.New("a payout is made on the energy account or on the purchase account")
	case e.Account == PurchaseAccount && e.Kind != Payout && e.Kind != ManualCharge && e.Kind != ManualCredit:
		return errors.New("the purchase account takes only payouts, charges and credits")
	case e.SanctionsFrom != 0 && (e.Kind != OpeningDebt || e.Account != EnergyAccount):
		return errors.New("only an opening debt for energy has a day from which its sanctions count")
	case (e.Kind == TransferOut || e.Kind == TransferIn) != (e.Counterpart != ""):
		return errors.New("a transfer, and nothing else, names another contract")
	case e.Account == AdvanceAccount && e.Kind != Advance && e.Kind != AdvanceRelease && e.Kind != Refund && e.Kind != RefundRequest:
		return errors.New("a standing advance is only recorded, released or refunded")
	}
	var most Money
	var what string
	switch e.Kind {
	case Payout:
		most, what = balance.PayableOn(e.Account), "to be paid out on its "+string(e.Account)+" account"
	case Refund, RefundRequest, AdvanceRelease, TransferOut:
		most, what = balance.Of(e.Account).Neg(), "credit on its "+string(e.Account)+" account"
	case Waiver:
		most, what = balance.Accrued.Of(e.Sanction), "accrued as "+string(e.Sanction)
	default:
		return nil
	}
	if e.Amount.Cmp(most) > 0 {
		return fmt.Errorf("on %s contract %s has %s UAH %s, which is less than %s; lower the amount or check the date",
			e.Date, e.Contract, most.atLeastZero(), what, e.Amount)
	}
	return nil
}
