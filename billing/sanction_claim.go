package billing

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/shopspring/decimal"

	"rakhunok/internal/text/message"
)

// SanctionBilling says when accrued sanctions are invoiced.
type SanctionBilling struct {
	Day            int // of the month after the one billed
	Minimum        Money
	DueWorkingDays int
	// Least is as in DemandRules.
	Least Money
	// Invoicing is for the contracts that say nothing of it.
	Invoicing Invoicing
}

// IsMonthly reports whether a contract's sanctions are invoiced without a request.
func (b SanctionBilling) IsMonthly(c Contract) bool {
	return cmp.Or(c.Invoicing, b.Invoicing) != InvoicedOnRequest
}

// MonthDue returns the newest month whose sanctions invoice is due by day.
func (b SanctionBilling) MonthDue(day Date) Month {
	if day >= day.Month().Day(b.Day) {
		return day.Month() - 1
	}
	return day.Month() - 2
}

// Claim is the calculation of sanctions through a date: Accrued − Waived − Invoiced is what is billed.
type Claim struct {
	Through Date          `json:"through"`
	Debts   []DebtAccrual `json:"debts"`
	// Unchanged is the accrual of debts that earlier invoices set out and that has not moved since.
	Unchanged Accrued `json:"unchanged"`
	Accrued   Accrued `json:"accrued"`
	Waived    Accrued `json:"waived"`
	Invoiced  Accrued `json:"invoiced"`
	// Postponed is accrued, and left to a later invoice. Only the credit for a waiver has it.
	Postponed Accrued `json:"postponed,omitzero"`
	// InterestPercents are the yearly rates that the contract's debts bear, each once.
	InterestPercents []decimal.Decimal `json:"interest_percents,omitempty"`
}

// NewClaim sets out an accrual through a date against a ledger of that date or a later one.
// Debts that earlier claims set out with the same sums are only summed.
func NewClaim(accrual Accrual, through Date, now Ledger, earlier ...Claim) Claim {
	shown := lastShown(earlier)
	claim := Claim{Through: through, Debts: []DebtAccrual{}, Unchanged: accrual.Total, Accrued: accrual.Total, Waived: now.Waived, Invoiced: now.Invoiced}
	claim.InterestPercents = accrual.interestPercents
	for _, debt := range accrual.Debts {
		if len(debt.Stretches) > 0 && !shown[debt.key()].Minus(debt.Accrued).IsZero() {
			claim.Debts, claim.Unchanged = append(claim.Debts, debt), claim.Unchanged.Minus(debt.Accrued)
		}
	}
	return claim
}

// lastShown returns each debt's sums in the last of the claims that set it out.
func lastShown(claims []Claim) map[debtKey]Accrued {
	shown := map[debtKey]Accrued{}
	for _, claim := range claims {
		for _, debt := range claim.Debts {
			shown[debt.key()] = debt.Accrued
		}
	}
	return shown
}

// SetOutBy reports whether earlier sanctions invoices already show every debt that the ledger keeps only as a sum.
// If so, the next invoice can start from this ledger. Pass their claims oldest first, and leave out none
// that shows a debt which is still in the ledger.
func (l Ledger) SetOutBy(claims []Claim) bool {
	var ofFolded Accrued
	if len(claims) > 0 {
		ofFolded = claims[len(claims)-1].Accrued
	}
	shown := lastShown(claims)
	for _, debt := range l.Energy.Debts {
		ofFolded = ofFolded.Minus(shown[debt.key()])
	}
	return ofFolded.Minus(l.Folded).IsZero()
}

// Kinds lists the sanctions that a table of the claim has columns for. Few offers have a fine.
func (c Claim) Kinds() []Sanction {
	return slices.DeleteFunc(AllSanctions(), func(s Sanction) bool { return s == LateFine && c.Accrued.Fine.IsZero() && c.Invoiced.Fine.IsZero() })
}

// Unbilled returns each kind's growth beyond what was waived and invoiced.
func (c Claim) Unbilled() Accrued { return c.billable().Beyond(c.Invoiced) }

func (c Claim) billable() Accrued { return c.Accrued.Beyond(c.Waived).Beyond(c.Postponed) }

// Excess returns what each kind was invoiced beyond its accrual.
func (c Claim) Excess() Accrued { return c.Invoiced.Beyond(c.billable()) }

// Reaches reports whether a claim is worth an invoice. Delays of sums below Least are not, by themselves.
func (b SanctionBilling) Reaches(c Claim) bool {
	var onSmall Money
	for _, debt := range c.Debts {
		for _, s := range debt.Stretches {
			if s.Balance.Cmp(b.Least) < 0 {
				onSmall = onSmall.Add(s.Amount)
			}
		}
	}
	sum := c.Unbilled().Sum()
	return sum.Cmp(onSmall) > 0 && sum.Cmp(b.Minimum) >= 0
}

// Waiving returns the claim for the credit that follows a waiver, which before and after are the ledger without and with.
// A waiver forgives what is invoiced and unpaid first, so the claim leaves out as much of what has only accrued.
func Waiving(waiver Entry, before, after Share) (claim Claim, credits bool) {
	kind := waiver.Sanction
	var unpaid Money
	items := before.Ledger.Items(DemandRules{Excess: before.Excess()})
	for i, item := range items {
		if slices.IndexFunc(items, func(other Item) bool { return other.Ref == item.Ref }) == i {
			unpaid = unpaid.Add(item.debt.Sanctions.Of(kind).atMost(items.Named(item.Ref).Sum()))
		}
	}
	claim = NewClaim(after.Accrual, after.Ledger.Through, after.Ledger)
	credit := waiver.Amount.atMost(unpaid).Add(before.Excess().Of(kind)).atMost(claim.Invoiced.Of(kind))
	if lacking := credit.Sub(claim.Excess().Of(kind)); lacking.Sign() > 0 {
		claim.Postponed = only(kind, lacking.Add(claim.Unbilled().Of(kind)))
	}
	return claim, claim.Excess().Of(kind).Cmp(before.Excess().Of(kind)) > 0
}

// Issuer is what a document on the general account needs beside its claim.
type Issuer struct {
	Supplier Supplier
	Contract Contract
	IssuedAt time.Time
	Calendar Calendar
	Billing  SanctionBilling
	// FromReceipt lets an invoice's term start when it is delivered.
	FromReceipt bool
}

// Invoice returns the sanctions invoice for a claim through the end of a month, without a number.
func (i Issuer) Invoice(claim Claim) Document {
	return i.document(Sanctions, claim.Through.Month(), claim, claim.Unbilled())
}

// Credit returns a correction of month's sanctions invoice by a claim's excess, without a number.
func (i Issuer) Credit(claim Claim, month Month, reason string) (Document, error) {
	if claim.Excess().IsZero() {
		return Document{}, message.Errorf("no sanctions are invoiced beyond their accrual, so there is nothing to credit")
	}
	doc := i.document(Correction, month, claim, Accrued{}.Minus(claim.Excess()))
	doc.Notes = []Note{{Kind: SanctionsCredited, Subject: reason}}
	return doc, nil
}

func (i Issuer) document(kind Kind, month Month, claim Claim, amounts Accrued) Document {
	issued, total := DateOf(i.IssuedAt), amounts.Sum()
	doc := Document{
		Summary: Summary{
			Kind: kind, Account: GeneralAccount, Contract: i.Contract.ID, Month: month, Part: 1, Days: month.Days(),
			Issued: issued, Due: i.Calendar.AddWorkingDays(issued, i.Billing.DueWorkingDays), Net: total, Total: total, Charge: total,
		},
		Content: Content{Supplier: i.Supplier, Consumer: i.Contract.Consumer, ContractDate: i.Contract.Concluded, Claim: &claim},
		Basis:   Basis{IssuedAt: i.IssuedAt, DueRule: fmt.Sprintf("%d working days from issue", i.Billing.DueWorkingDays)},
	}
	if i.FromReceipt && kind == Sanctions {
		doc.Basis.DaysFromReceipt, doc.Basis.DueRule = i.Billing.DueWorkingDays, fmt.Sprintf("%d working days from receipt on %s", i.Billing.DueWorkingDays, issued)
	}
	for _, sanction := range slices.DeleteFunc(AllSanctions(), func(s Sanction) bool { return amounts.Of(s).IsZero() }) {
		doc.Lines = append(doc.Lines, Line{Sanction: sanction, Amount: amounts.Of(sanction)})
	}
	return doc
}
