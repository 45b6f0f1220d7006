package contracts

import (
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/receivables"
)

// owedSections open a contract's page: its present company's, and that of each earlier one with anything open.
func owedSections(v *ui.Visit, p receivables.Position) []ui.Section {
	present := p.Of(p.Contract.Consumer.Code)
	first, about := OwedSection(v, present), ui.OfContract(p.Contract.ID)
	first.Actions = []ui.Link{
		{Text: v.Say("Documents"), Href: ui.Address("documents", about)}, {Text: v.Say("Payments"), Href: ui.Address("payments", about)},
		{Text: v.Say("Reconciliation act"), Href: ui.Address("download/reconciliation", about)}, {Text: v.Say("Journal"), Href: ui.Address("journal", about)},
		v.Action(ui.EntryForm, about), v.Action(ui.AgreementForm, about), v.Action(ui.ExtraForm, about), v.Action(ui.ExpectedForm, about), v.Action(ui.ChargeForm, about),
		{Text: v.Say("Collecting the debt"), Href: ui.Address("debtor", about)},
	}
	sections := []ui.Section{first}
	for _, own := range p.Companies() {
		if b := own.Balance(); own.Company != present.Company && (len(own.Owed()) > 0 || !b.SupplierOwes.IsZero() || !b.SanctionsDue.IsZero() || !b.Advance.IsZero()) {
			earlier := OwedSection(v, own)
			earlier.Title = v.Say("The earlier company: %s", own.Contract.Consumer.Name)
			sections = append(sections, earlier)
		}
	}
	return sections
}

// OwedSection has one company's sums and open items.
func OwedSection(v *ui.Visit, p receivables.Position) ui.Section {
	items, balance := p.Items(), p.Balance()
	s := ui.Section{Table: ui.TableBy(v, items, describeItem)}
	show := func(name string, sum billing.Money, always bool) {
		if always || sum.Sign() > 0 {
			s.Tiles = append(s.Tiles, ui.Tile{Name: name, Value: v.Money(sum)})
		}
	}
	energy, general := items.On(billing.EnergyAccount).Asked(), items.On(billing.GeneralAccount).Asked()
	show(v.Say("Energy: overdue"), energy.Overdue().Sum(), true)
	show(v.Say("Energy: not yet due"), energy.Sum().Sub(energy.Overdue().Sum()), true)
	overdue, notDue := v.Say("Sanctions: overdue"), v.Say("Sanctions: not yet due")
	if slices.ContainsFunc(general, func(i billing.Item) bool { return billing.Kind(i.Kind) == billing.Service }) {
		overdue, notDue = v.Say("Charges and sanctions: overdue"), v.Say("Charges and sanctions: not yet due")
	}
	show(overdue, general.Overdue().Sum(), len(general) > 0)
	show(notDue, general.Sum().Sub(general.Overdue().Sum()), len(general) > 0)
	show(v.Say("Written off, of all that is overdue"), balance.WrittenOff, false)
	show(v.Say("Sanctions accrued, not invoiced"), p.Unbilled(), false)
	show(v.Say("Overpaid for energy"), p.Ledger.Energy.Credit, false)
	show(v.Say("Overpaid for sanctions or charges"), p.Ledger.General.Credit, false)
	show(v.Term(string(billing.Advance)), balance.Advance, false)
	show(v.Say("What we owe"), balance.SupplierOwes, false)
	return s
}

func describeItem(v *ui.Visit, r *ui.Row, item billing.Item) {
	what := ui.Cell{Text: nameOfFact(v, item.Movement())}
	if item.Kind.IsDocument() {
		what.Href = ui.DocumentAddress(item.Ref)
	}
	due := ui.Cell{Text: v.Date(item.PayBy), Note: remarkOn(v, item)}
	if item.Demand == billing.DemandedNow {
		due.Kind = ui.BadCell
	} else if !item.IsAsked() {
		due.Text = ""
	}
	r.Add(v.Say("What"), what)
	r.Add(v.Say("Due date"), due)
	r.Figure(v.Say("Unpaid, UAH"), v.Money(item.Unpaid))
}

func nameOfFact(v *ui.Visit, m billing.Movement) string {
	if v.IsUkrainian() {
		return uk.Movement(m)
	}
	return strings.TrimSpace(v.Term(string(m.Kind)) + " " + m.Ref + " " + m.Month.String())
}

func remarkOn(v *ui.Visit, item billing.Item) string {
	switch {
	case !item.WrittenOff.IsZero():
		return v.Say("Written off: %s UAH. The consumer still owes it.", v.Money(item.WrittenOff))
	case item.Case != "":
		return v.Say("In court: case %s.", item.Case)
	case item.Lapsed():
		return v.Say("Not demanded: it is for days outside the contract.")
	case !item.Undue.IsZero():
		return v.Say("Not demanded: %s UAH that are invoiced beyond the accrual.", v.Money(item.Undue))
	case item.Demand == billing.DemandedWithNext:
		return v.Say("It goes with the next invoice.")
	case item.Small:
		return v.Say("It goes with %s.", item.With)
	case item.DaysLate > 0:
		return v.Say("Days late: %s.", ui.Count(item.DaysLate))
	case item.Agreement != 0:
		return v.Say("By agreement %s.", item.Agreement.String())
	}
	return ""
}
