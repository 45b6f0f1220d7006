package billing

import (
	"cmp"
	"slices"

	"rakhunok/internal/rules/frozen"
)

// A write-off and a suit move no money. They mark debts, which are paid, corrected and shown to the debtor as before.

// Recovery is a statement's row in which a payment or a correction lowers what is written off.
const Recovery MovementKind = "recovery"

// IsOwnBookkeeping reports whether a statement's row is for the supplier alone.
func (k MovementKind) IsOwnBookkeeping() bool { return k == MovementKind(WriteOff) || k == Recovery }

// MovesNothing reports whether the movement only speaks of debts, as an agreement does.
func (k MovementKind) MovesNothing() bool { return k.Rules().rank == agreementRank }

// Naming returns the Debts of an entry that names them without their sums.
func Naming(refs []string) frozen.List[Aim] {
	aims := make([]Aim, len(refs))
	for i, ref := range refs {
		aims[i].Ref = ref
	}
	return frozen.Of(aims)
}

// mark notes a write-off or a suit on the debts that it names.
func (l *Ledger) mark(m Movement) {
	open := append(l.Energy.unsettled(), l.General.unsettled()...)
	for _, aim := range m.Aims {
		for _, debt := range open {
			switch {
			case !debt.AnswersTo(aim.Ref):
			case m.Kind == MovementKind(Suit):
				debt.Case = m.Case
			default:
				more := debt.Unpaid().Sub(debt.writtenOff()).atMost(aim.Amount)
				debt.WrittenOff, aim.Amount = debt.writtenOff().Add(more), aim.Amount.Sub(more)
			}
		}
	}
}

// writtenOff lets money pay the rest of a debt first.
func (d Debt) writtenOff() Money {
	if d.WrittenOff.IsZero() {
		return Money{}
	}
	return d.WrittenOff.atMost(d.Unpaid())
}

// WrittenOff returns what is unpaid, and no longer counted as receivable.
func (b Book) WrittenOff() (sum Money) {
	for i := range b.Debts {
		if !b.Debts[i].WrittenOff.IsZero() {
			sum = sum.Add(b.Debts[i].writtenOff())
		}
	}
	return sum
}

// HasSetAside reports whether a debt for energy is in court or written off, so that a person decides on its sanctions.
func (l Ledger) HasSetAside() bool {
	return slices.ContainsFunc(l.Energy.Debts, func(d Debt) bool { return (d.Case != "" || !d.WrittenOff.IsZero()) && !d.Unpaid().IsZero() })
}

// IsReminded reports whether ordinary letters ask for the item.
func (i Item) IsReminded() bool { return i.Case == "" && i.WrittenOff.Cmp(i.Unpaid) < 0 }

// IsOfUnsettledMonth reports whether the item is a prepayment that no act stands behind yet.
func (i Item) IsOfUnsettledMonth() bool { return i.debt.IsOfUnsettledMonth() }

// IsOfUnsettledMonth is as for an Item.
func (d Debt) IsOfUnsettledMonth() bool { return isPrepayment(d.Kind, d.Month) && d.FinalDue == 0 }

// Receivable returns the items as the supplier counts them, without what it has written off.
func (items Items) Receivable() (kept Items) {
	for _, item := range items.Demanded() {
		if item.Undue = item.Undue.Add(item.WrittenOff).atMost(item.Unpaid); !item.Owed().IsZero() {
			kept = append(kept, item)
		}
	}
	return kept
}

// WritingOff spreads a sum over the items that can be written off, the oldest first, and returns what they leave of it.
func (items Items) WritingOff(sum Money) (aims []Aim, left Money) {
	for _, item := range items.Receivable().Overdue() {
		if part := item.Owed().atMost(sum); !part.IsZero() && !item.IsOfUnsettledMonth() {
			aims, sum = append(aims, Aim{Ref: item.Ref, Amount: part}), sum.Sub(part)
		}
	}
	return aims, sum
}

// writeOffRows returns a row for each day on which what is written off on an account has changed.
func writeOffRows(movements []Movement, account Account) (rows []StatementRow) {
	var writeOffs []Movement
	for i := range movements {
		if m := &movements[i]; m.Kind == MovementKind(WriteOff) && m.Account == account {
			writeOffs = append(writeOffs, *m)
		}
	}
	if len(writeOffs) == 0 {
		return nil
	}
	slices.SortFunc(writeOffs, func(a, b Movement) int { return cmp.Or(cmp.Compare(a.Date, b.Date), CompareRefs(a.Ref, b.Ref)) })
	var days []Date
	for i := range movements {
		days = append(days, movements[i].Date, movements[i].Voided)
	}
	slices.Sort(days)
	before := map[TaxCode]Money{}
	for _, day := range slices.Compact(days[slices.Index(days, writeOffs[0].Date):]) {
		ledger := Ledger{}.Advanced(movements, day, day)
		for _, cause := range causesOn(day, writeOffs) {
			own := ledger.Of(cause.Company)
			now := own.book(account).WrittenOff()
			if change := before[cause.Company].Sub(now); !change.IsZero() {
				rows = append(rows, rowOfChange(cause, day, change))
			}
			before[cause.Company] = now
		}
	}
	return rows
}

// causesOn returns the write-offs that are made by a day: first those made or reversed on it, and then the others, the newest first.
func causesOn(day Date, writeOffs []Movement) (causes []Movement) {
	var others []Movement
	for _, m := range slices.Backward(writeOffs) {
		if m.Date == day || m.Voided == day {
			causes = append(causes, m)
		} else if m.Date < day {
			others = append(others, m)
		}
	}
	return append(causes, others...)
}

func rowOfChange(cause Movement, day Date, change Money) StatementRow {
	row := StatementRow{Movement: cause, Undone: cause.Voided == day && change.Sign() > 0}
	row.Date, row.Amount = day, change
	if change.Sign() > 0 && !row.Undone {
		row.Kind = Recovery
	}
	return row
}
