package money

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/invoices"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/sanctions"
	"rakhunok/jobs/internal/work"
)

// entryKinds are those that a clerk may choose.
func entryKinds() (kinds []billing.EntryKind) {
	for _, rules := range billing.EntryKinds() {
		if kind := billing.EntryKind(rules.Kind); rules.Use != "" || kind == billing.TransferOut {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

func entryForms() ui.Forms {
	return ui.Forms{
		ui.EntryForm:   {Title: "Make an entry", Help: "An entry is never changed or removed, only reversed.", Open: openEntry, Do: enterBy(receivables.Enter)},
		ui.WaiverForm:  {Title: "Forgive sanctions", Help: "What is invoiced and unpaid is forgiven first.", Open: openWaiver, Do: enterBy(receivables.Enter), Try: enterBy(receivables.TryEntry)},
		ui.ReverseForm: {Title: "Reverse", Help: "From that day, sanctions are as if the entry never was.", Open: openReversal, Do: reverse},
		ui.CreditSanctionsForm: {
			Title: "Credit the sanctions", Help: "A correction is issued for what was invoiced beyond the accrual.", Open: contracts.About(invoices.ReasonOnDocument),
			Do: func(in *ui.Input) (ui.Answer, error) {
				credit, err := sanctions.CreditSanctions(in.Ctx, in.Env, in.Contract(), work.Dating{}, in.Reason())
				if err != nil {
					return ui.Answer{}, err
				}
				return invoices.Issued(in.Visit, *credit), nil
			},
		},
	}
}

// openEntry rests on the contract's entries, so that one made meanwhile in another window is not made again unseen.
func openEntry(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	c, contractErr := contracts.Find(v, about)
	entries, err := receivables.Entries(v.Ctx, v.Env, c.ID)
	o := ui.Opened{Lines: []string{contracts.Title(v, c)}, RestsOn: work.Digest(entries)}
	kind := billing.EntryKind(about["kind"])
	if !slices.Contains(entryKinds(), kind) {
		for _, one := range entryKinds() {
			name := ui.EntryForm
			if one == billing.Waiver {
				name = ui.WaiverForm
			}
			o.Choices = append(o.Choices, v.ActionAs(v.Term(string(one)), name, ui.Subject{"contract": string(c.ID), "kind": string(one)}))
		}
		return o, cmp.Or(contractErr, err)
	}
	o.Lines, o.Fields = append(o.Lines, strings.TrimSuffix(v.Term(string(kind))+": "+v.Say(kind.Rules().Use), ": ")), entryFields(v, kind, about)
	if len(c.Former) > 0 {
		o.Fields = slices.Insert(o.Fields, 0, companyField(v, c).WithAsked(about))
	}
	if len(entries) > 0 {
		last := entries[len(entries)-1]
		o.Lines = append(o.Lines, v.Say("The last entry is %s of %s: %s, %s UAH.", last.ID.String(), v.Date(last.Date), v.Say(string(last.Kind)), v.Money(last.Amount)))
	}
	return o, cmp.Or(contractErr, err)
}

func openWaiver(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	about["kind"] = string(billing.Waiver)
	return openEntry(v, about)
}

func companyField(v *ui.Visit, c billing.Contract) ui.Field {
	all := []ui.Option{{Value: string(c.Consumer.Code), Text: c.Consumer.Name}}
	for _, former := range slices.Backward(c.Former) {
		all = append(all, ui.Option{Value: string(former.Code), Text: former.Name})
	}
	return ui.ChoiceField("company", v.Say("Whose it is"), ui.OrElse(v.Say("The company of that day"), all...)...)
}

func entryFields(v *ui.Visit, kind billing.EntryKind, about ui.Subject) []ui.Field {
	fields := []ui.Field{
		ui.NumberField("amount", v.Say("Sum, UAH")).Needed().With(v.Typed(about["amount"])).WithHint(v.Say("Above zero, with any VAT in it.")),
		v.DayField(v.Say("Date")).WithAsked(about),
	}
	rules := kind.Rules()
	if rules.OwnAccount() == "" {
		all := ui.OptionsOf(v, rules.Accounts...)
		if kind == billing.Payout {
			all = ui.OrElse(v.Say("Where the supplier owes"), all...)
		}
		fields = append(fields, ui.ChoiceField("account", v.Say("Which account"), all...).WithAsked(about))
	}
	if rules.HasDue {
		fields = append(fields, ui.DateField("due", v.Say("Due date")))
	}
	fields = append(fields, map[billing.EntryKind][]ui.Field{
		billing.TransferOut: {ui.TextField("to", v.Say("The same company's contract that gets it")).Needed()},
		billing.Waiver:      {ui.ChoiceField("sanction", v.Say("What is forgiven"), ui.OptionsOf[billing.Sanction](v, "penalty", "interest", "inflation", "fine")...).Needed()},
		billing.OpeningDebt: {
			ui.TextField("number", v.Say("The old system's invoice number")),
			ui.DateField("sanctions_from", v.Say("The first day without sanctions in the old system")),
		},
		billing.Refund: {ui.TickField("confirm", v.Say("It has left the bank, though no overpayment stands")).WithHint(v.Say("The debts that were paid last are then owed again."))},
	}[kind]...)
	if kind == billing.WriteOff {
		return append(fields, ui.TextField("debts", v.Say("Only these debts")).WithHint(v.Say("Their numbers, with commas. Leave it empty for the oldest.")), v.ReasonField())
	}
	return append(fields, v.PrintedReason(v.Say("The consumer reads it, on its page and in the reconciliation act."))...)
}

// entering is receivables.Enter, or its dry run.
type entering func(context.Context, *work.Env, billing.Entry, work.Dating, receivables.CreditFunc) (receivables.Entered, error)

func enterBy(store entering) func(*ui.Input) (ui.Answer, error) {
	return func(in *ui.Input) (ui.Answer, error) { return enter(in, store) }
}

func enter(in *ui.Input, store entering) (ui.Answer, error) {
	entry := billing.Entry{
		Kind: billing.EntryKind(in.About["kind"]), Contract: in.Contract(), Counterpart: billing.ContractID(in.Text("to")),
		Account: billing.Account(in.Text("account")), Amount: in.Sum("amount"), Sanction: billing.Sanction(in.Text("sanction")),
		Due: in.Day("due"), SanctionsFrom: in.Day("sanctions_from"), Reason: in.Reason(), Company: billing.TaxCode(in.Text("company")),
		OldNumber: in.Text("number"), Confirmed: in.IsTicked("confirm"),
		Debts: billing.Naming(strings.Fields(strings.ReplaceAll(in.Text("debts"), ",", " "))),
	}
	dating := work.Dating{Date: in.Day("date")}
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	entered, err := store(in.Ctx, in.Env, entry, dating, sanctions.CreditExcess)
	a := enteredAnswer(in.Visit, entered.Entry)
	if entry.Kind == billing.Waiver {
		a.Sections[0].Tiles = []ui.Tile{{Name: in.Say("Sanctions left to pay"), Value: in.Money(entered.Left)}, {Name: in.Say("Sanctions accrued, not invoiced"), Value: in.Money(entered.Unbilled)}}
	}
	if entered.Credit != nil {
		a.Sections = append(a.Sections, invoices.Issued(in.Visit, *entered.Credit).Sections...)
	}
	return a, err
}

func entryTitle(v *ui.Visit, e billing.Entry) string {
	return v.Say("Entry %s of %s: %s, %s UAH.", e.ID.String(), v.Date(e.Date), v.Say(string(e.Kind)), v.Money(e.Amount))
}

func enteredAnswer(v *ui.Visit, e billing.Entry) ui.Answer {
	return v.Done(entryTitle(v, e), v.ContractLink(e.Contract))
}

func openReversal(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	id, err := ui.ReadID[billing.EntryID](about["entry"])
	if err != nil {
		return ui.Opened{}, err
	}
	entry, err := receivables.ReadEntry(v.Ctx, v.Env, id)
	if err != nil {
		return ui.Opened{}, err
	}
	c, err := contracts.Find(v, ui.OfContract(entry.Contract))
	return ui.Opened{Lines: []string{contracts.Title(v, c), entryTitle(v, entry), entry.Reason}, Fields: []ui.Field{v.DayField(v.Say("Date")), v.ReasonField()}}, err
}

func reverse(in *ui.Input) (ui.Answer, error) {
	id, day := ui.Parsed[billing.EntryID](in, "entry", in.About["entry"]), in.Day("date")
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	reversal, err := receivables.Reverse(in.Ctx, in.Env, id, day, in.Reason())
	return enteredAnswer(in.Visit, reversal), err
}
