package billing

import (
	"slices"
	"strconv"
	"strings"

	"rakhunok/internal/text/lettered"
	"rakhunok/internal/text/message"
)

// mostInstalments keeps a plan within the box of an invoice.
const mostInstalments = 36

// AgreementID numbers agreements: A1, A2.
type AgreementID int

func (id AgreementID) String() string { return "A" + strconv.Itoa(int(id)) }

// MarshalText writes the ID with its letter.
func (id AgreementID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText reads an ID with or without its letter.
func (id *AgreementID) UnmarshalText(text []byte) error { return lettered.Parse(id, "A", text, Fold) }

// Agreement gives what is unpaid of some debts at the end of its day new due dates. Their documents stay as issued.
type Agreement struct {
	ID       AgreementID `json:"id"`
	Contract ContractID  `json:"contract"`
	Date     Date        `json:"date"`
	Account  Account     `json:"account"`
	Debts    []string    `json:"debts"` // as in a Movement's Ref
	Schedule Schedule    `json:"schedule"`
	Reason   string      `json:"reason"`
	// Cancelled is the day from which it is as if the agreement never was.
	Cancelled Date `json:"cancelled,omitzero"`
	// AskedWith is set where nobody agreed: a Reopening by that document has made the debt unpaid again, and its letter asks for it.
	// Made is that event's day.
	AskedWith Number `json:"asked_with,omitzero"`
	Made      Date   `json:"made,omitzero"`
}

func (a *Agreement) isAutomatic() bool { return a != nil && a.AskedWith != Number{} }

// Instalment is a sum with its due date. One without a sum is all that is unpaid.
type Instalment struct {
	Due    Date  `json:"due"`
	Amount Money `json:"amount,omitzero"`
}

// Schedule is an agreement's instalments, by date.
type Schedule []Instalment

func (s Schedule) String() string {
	parts := make([]string, len(s))
	for i, instalment := range s {
		parts[i] = instalment.Due.String()
		if !instalment.Amount.IsZero() {
			parts[i] += "=" + instalment.Amount.String()
		}
	}
	return strings.Join(parts, " ")
}

// Movement returns the agreement's place in the ledger.
func (a Agreement) Movement() Movement {
	return Movement{Contract: a.Contract, Date: a.Date, Kind: Agreed, Ref: a.ID.String(), Account: a.Account, Text: a.Reason, Voided: a.Cancelled, Agreement: &a}
}

// Completed checks an agreement against the ledger at the end of its day. It fills in the account,
// and the sum of a last instalment that follows others and has none.
func (a Agreement) Completed(l Ledger) (Agreement, error) {
	unpaid, err := a.takeDebts(l)
	if err != nil {
		return a, err
	}
	if len(a.Schedule) == 0 || len(a.Schedule) > mostInstalments {
		return a, message.Errorf("give a new due date, or at most %d instalments", mostInstalments)
	}
	a.Schedule = slices.SortedStableFunc(slices.Values(a.Schedule), func(x, y Instalment) int { return int(x.Due - y.Due) })
	rest, last := unpaid, &a.Schedule[len(a.Schedule)-1]
	for i, instalment := range a.Schedule {
		switch {
		case instalment.Due < a.Date:
			return a, message.Errorf("%s is before the agreement's own day, %s; give a later date, or date the agreement earlier", instalment.Due, a.Date)
		case i > 0 && instalment.Due == a.Schedule[i-1].Due:
			return a, message.Errorf("two instalments are due on %s; join them", instalment.Due)
		case instalment.Amount.Sign() < 0 || instalment.Amount.IsZero() && instalment.Due != last.Due:
			return a, message.Errorf("the instalment of %s needs a sum above zero; only the last may take the rest", instalment.Due)
		}
		rest = rest.Sub(instalment.Amount)
	}
	switch takesRest := last.Amount.IsZero(); {
	case takesRest && rest.IsZero(): // the instalments are the whole debt, and leave nothing for a further date
		a.Schedule = a.Schedule[:len(a.Schedule)-1]
	case takesRest && rest.Sign() < 0, !takesRest && !rest.IsZero():
		return a, message.Errorf("the instalments add up to %s UAH, and on %s %s UAH of those debts are unpaid; correct the sums, or leave the last one to take the rest",
			unpaid.Sub(rest), a.Date, unpaid)
	case takesRest && len(a.Schedule) > 1:
		last.Amount = rest
	}
	return a, nil
}

// takeDebts sets the account, and returns what is unpaid of the agreement's debts.
func (a *Agreement) takeDebts(l Ledger) (Money, error) {
	a.Debts, a.Account = slices.Compact(slices.SortedFunc(slices.Values(a.Debts), CompareRefs)), ""
	open := l.Items(DemandRules{}).Demanded()
	if len(a.Debts) == 0 {
		return Money{}, message.Errorf("name the debts; %s", a.listOpen(open))
	}
	var taken Items
	for _, ref := range a.Debts {
		pieces := open.Named(ref)
		switch taken = append(taken, pieces...); {
		case len(pieces) == 0:
			return Money{}, message.Errorf("%s is no debt to be paid; %s", ref, a.listOpen(open))
		case pieces[0].Account != taken[0].Account:
			return Money{}, message.Errorf("energy and sanctions are paid to different bank accounts; make an agreement for each")
		case pieces[0].Company != taken[0].Company:
			return Money{}, message.Errorf("those debts are of different companies; make an agreement for each")
		}
	}
	a.Account = taken[0].Account
	return taken.Sum(), nil
}

func (a Agreement) listOpen(open Items) message.Text {
	var refs []message.Text
	for _, item := range open {
		refs = append(refs, message.New("%s (%s UAH, due %s)", item.Ref, item.Unpaid, item.Deadline))
	}
	if len(refs) == 0 {
		return message.New("on %s contract %s owes nothing", a.Date, a.Contract)
	}
	return message.New("on %s contract %s owes %s", a.Date, a.Contract, message.Join(refs, ", "))
}

// reschedule cuts the agreement's debts into pieces, from the last instalment back. So a payment that is
// entered later with an earlier date lightens the first instalments, and what the schedule lacks keeps its old date.
func (b *Book) reschedule(a Agreement) {
	var debts []*Debt
	for i := range b.Debts {
		debt := &b.Debts[i]
		wasUnknown := debt.Agreement > a.ID && debt.AskedWith != Number{} // it was reopened after this was signed
		if slices.ContainsFunc(a.Debts, debt.AnswersTo) && !debt.Unpaid().IsZero() && !debt.Void() && !wasUnknown {
			debts = append(debts, debt)
		}
	}
	slices.SortStableFunc(debts, byDueDate)
	if a.isAutomatic() { // it defers what is due first
		slices.Reverse(debts)
	}
	var pieces []Debt
	for _, instalment := range slices.Backward(a.Schedule) {
		room := instalment.Amount
		if room.IsZero() {
			room = maxMoney
		}
		for _, debt := range slices.Backward(debts) {
			piece := *debt
			piece.Agreement, piece.Due, piece.Amount, piece.Paid = a.ID, instalment.Due, debt.Unpaid().atMost(room), nil
			piece.DaysLate, piece.Details = max(debt.DaysLate, int(a.Date-debt.Due)), nil
			piece.Place, piece.AskedWith, piece.Funds = 0, a.AskedWith, nil
			piece.WrittenOff = debt.writtenOff().atMost(piece.Amount)
			debt.WrittenOff = debt.WrittenOff.Sub(piece.WrittenOff)
			if !a.isAutomatic() { // what is agreed anew is expected, and reminded of
				piece.WrittenOff, piece.Case = Money{}, ""
			}
			if !piece.Amount.IsZero() {
				debt.moveOut(piece.Amount, a.Date)
				pieces, room = withPiece(pieces, piece), room.Sub(piece.Amount)
			}
		}
	}
	slices.Reverse(pieces)
	b.Debts = append(b.Debts, pieces...)
}

func (d *Debt) moveOut(amount Money, day Date) {
	if last := len(d.Paid) - 1; last >= 0 && d.Paid[last].Rescheduled && d.Paid[last].Date == day {
		d.Paid[last].Amount = d.Paid[last].Amount.Add(amount)
	} else {
		d.Paid = append(d.Paid, Part{Date: day, Amount: amount, Rescheduled: true})
	}
}

// withPiece joins the pieces that a second agreement gives one debt and date.
func withPiece(pieces []Debt, piece Debt) []Debt {
	i := slices.IndexFunc(pieces, func(d Debt) bool { return d.key() == piece.key() })
	if i < 0 {
		return append(pieces, piece)
	}
	pieces[i].Amount = pieces[i].Amount.Add(piece.Amount)
	return pieces
}

// debtKey tells a debt from every other of its contract.
type debtKey struct {
	ref       string
	agreement AgreementID
	due       Date
}

func (d Debt) key() debtKey { return debtKey{d.Ref, d.Agreement, d.Due} }
