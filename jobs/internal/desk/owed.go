package desk

import (
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/receivables"
)

// owedSections open a contract's page: its present company's, and that of each earlier one with anything open.
func (v *visit) owedSections(p receivables.Position) []section {
	present := p.Of(p.Contract.Consumer.Code)
	first, about := v.owedSection(present), ofContract(p.Contract.ID)
	first.Actions = []link{
		{Text: v.say("Documents"), Href: address("documents", about)}, {Text: v.say("Payments"), Href: address("payments", about)},
		{Text: v.say("Reconciliation act"), Href: address("download/reconciliation", about)}, {Text: v.say("Journal"), Href: address("journal", about)},
		v.action("entry", about), v.action("agreement", about), v.action("extra", about), v.action("warn", about),
	}
	sections := []section{first}
	for _, own := range p.Companies() {
		if b := own.Balance(); own.Company != present.Company && (len(own.Owed()) > 0 || !b.SupplierOwes.IsZero() || !b.SanctionsDue.IsZero() || !b.Advance.IsZero()) {
			earlier := v.owedSection(own)
			earlier.Title = v.say("The earlier company: %s", own.Contract.Consumer.Name)
			sections = append(sections, earlier)
		}
	}
	return sections
}

func (v *visit) owedSection(p receivables.Position) section {
	items, balance := p.Items(), p.Balance()
	s := section{Table: tableOf(items, v.describeItem)}
	show := func(name string, sum billing.Money, always bool) {
		if always || sum.Sign() > 0 {
			s.Tiles = append(s.Tiles, tile{name, v.money(sum)})
		}
	}
	energy, general := items.On(billing.EnergyAccount).Asked(), items.On(billing.GeneralAccount).Asked()
	show(v.say("Energy: overdue"), energy.Overdue().Sum(), true)
	show(v.say("Energy: not yet due"), energy.Sum().Sub(energy.Overdue().Sum()), true)
	show(v.say("Sanctions: overdue"), general.Overdue().Sum(), len(general) > 0)
	show(v.say("Sanctions: not yet due"), general.Sum().Sub(general.Overdue().Sum()), len(general) > 0)
	show(v.say("Sanctions accrued, not invoiced"), p.Unbilled(), false)
	show(v.say("Overpaid for energy"), p.Ledger.Energy.Credit, false)
	show(v.say("Overpaid for sanctions"), p.Ledger.General.Credit, false)
	show(term(v.wording, billing.Advance), balance.Advance, false)
	show(v.say("What we owe"), balance.SupplierOwes, false)
	return s
}

func (v *visit) describeItem(r *row, item billing.Item) {
	what := cell{Text: v.nameOfFact(item.Movement())}
	if item.Kind.IsDocument() {
		what.Href = documentAddress(item.Ref)
	}
	due := cell{Text: v.date(item.PayBy), Note: v.remarkOn(item)}
	if item.Demand == billing.DemandedNow {
		due.Kind = badCell
	} else if !item.IsAsked() {
		due.Text = ""
	}
	r.add(v.say("What"), what)
	r.add(v.say("Due date"), due)
	r.figure(v.say("Unpaid, UAH"), v.money(item.Unpaid))
}

func (v *visit) nameOfFact(m billing.Movement) string {
	if v.isUkrainian() {
		return uk.Movement(m)
	}
	return strings.TrimSpace(term(v.wording, m.Kind) + " " + m.Ref + " " + m.Month.String())
}

func (v *visit) remarkOn(item billing.Item) string {
	switch {
	case item.Lapsed():
		return v.say("Not demanded: it is for days outside the contract.")
	case !item.Undue.IsZero():
		return v.say("Not demanded: %s UAH that are invoiced beyond the accrual.", v.money(item.Undue))
	case item.Demand == billing.DemandedWithNext:
		return v.say("It goes with the next invoice.")
	case item.Small:
		return v.say("It goes with %s.", item.With)
	case item.DaysLate > 0:
		return v.say("Days late: %s.", count(item.DaysLate))
	case item.Agreement != 0:
		return v.say("By agreement %s.", item.Agreement.String())
	}
	return ""
}

func (v *visit) stateOf(s billing.Standing) string {
	switch {
	case v.isUkrainian():
		return uk.Capital(uk.State(s))
	case s.ReplacedBy != "":
		return v.say("Replaced by %s", s.ReplacedBy)
	}
	return uk.Capital(strings.ReplaceAll(string(s.State), "-", " "))
}

func (v *visit) describeCover(r *row, cover billing.Cover) {
	what := cell{Text: term(v.wording, cover.Kind) + " " + cover.Ref}
	if cover.Kind.IsDocument() {
		what.Href = documentAddress(cover.Ref)
	}
	r.whole(v.say("Date"), v.date(cover.Date))
	r.add(v.say("What"), what)
	r.figure(v.say("Sum, UAH"), v.money(cover.Amount))
}

func (v *visit) spendingOf(s receivables.Spending) string {
	var lines []string
	for _, cover := range s.Paid {
		lines = append(lines, cover.Ref+": "+v.money(cover.Amount))
	}
	if !s.Credit.IsZero() {
		lines = append(lines, v.say("Overpayment: %s", v.money(s.Credit)))
	}
	return strings.Join(lines, "\n")
}
