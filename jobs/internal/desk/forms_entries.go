package desk

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"rakhunok/billing"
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

func entryForms() map[formName]form {
	return map[formName]form{
		"entry":   {title: "Make an entry", help: "An entry is never changed or removed, only reversed.", open: openEntry, do: enterBy(receivables.Enter)},
		"waiver":  {title: "Forgive sanctions", help: "What is invoiced and unpaid is forgiven first.", open: openWaiver, do: enterBy(receivables.Enter), try: enterBy(receivables.TryEntry)},
		"reverse": {title: "Reverse", help: "From that day, sanctions are as if the entry never was.", open: openReversal, do: reverse},
		"credit-sanctions": {
			title: "Credit the sanctions", help: "A correction is issued for what was invoiced beyond the accrual.", open: aboutContract(justReason),
			do: func(in *input) (answer, error) {
				credit, err := sanctions.CreditSanctions(in.ctx, in.Env, in.contract(), work.Dating{}, in.reason())
				if err != nil {
					return answer{}, err
				}
				return in.issued(*credit), nil
			},
		},
	}
}

// openEntry rests on the contract's entries, so that one made meanwhile in another window is not made again unseen.
func openEntry(v *visit, about subject) (opened, error) {
	c, contractErr := v.findContract(about)
	entries, err := receivables.Entries(v.ctx, v.Env, c.ID)
	o := opened{lines: []string{v.nameOf(c)}, restsOn: work.Digest(entries)}
	kind := billing.EntryKind(about["kind"])
	if !slices.Contains(entryKinds(), kind) {
		for _, one := range entryKinds() {
			name := formName("entry")
			if one == billing.Waiver {
				name = "waiver"
			}
			o.choices = append(o.choices, v.actionAs(term(v.wording, one), name, subject{"contract": string(c.ID), "kind": string(one)}))
		}
		return o, cmp.Or(contractErr, err)
	}
	o.lines, o.fields = append(o.lines, strings.TrimSuffix(term(v.wording, kind)+": "+v.say(kind.Rules().Use), ": ")), v.entryFields(kind, about)
	if len(c.Former) > 0 {
		o.fields = slices.Insert(o.fields, 0, v.companyField(c).withAsked(about))
	}
	if len(entries) > 0 {
		last := entries[len(entries)-1]
		o.lines = append(o.lines, v.say("The last entry is %s of %s: %s, %s UAH.", last.ID.String(), v.date(last.Date), v.say(string(last.Kind)), v.money(last.Amount)))
	}
	return o, cmp.Or(contractErr, err)
}

func openWaiver(v *visit, about subject) (opened, error) {
	about["kind"] = string(billing.Waiver)
	return openEntry(v, about)
}

func (v *visit) companyField(c billing.Contract) field {
	all := []option{{Value: string(c.Consumer.Code), Text: c.Consumer.Name}}
	for _, former := range slices.Backward(c.Former) {
		all = append(all, option{Value: string(former.Code), Text: former.Name})
	}
	return choice("company", v.say("Whose it is"), orElse(v.say("The company of that day"), all...)...)
}

func (v *visit) entryFields(kind billing.EntryKind, about subject) []field {
	fields := []field{
		newField(numberField, "amount", v.say("Sum, UAH")).needed().with(v.typed(about["amount"])).hint(v.say("Above zero, with any VAT in it.")),
		v.dayField(v.say("Date")).withAsked(about),
	}
	rules := kind.Rules()
	if rules.OwnAccount() == "" {
		all := optionsOf(v, rules.Accounts...)
		if kind == billing.Payout {
			all = orElse(v.say("Where the supplier owes"), all...)
		}
		fields = append(fields, choice("account", v.say("Which account"), all...).withAsked(about))
	}
	if rules.HasDue {
		fields = append(fields, newField(dateField, "due", v.say("Due date")))
	}
	fields = append(fields, map[billing.EntryKind][]field{
		billing.TransferOut: {newField(textField, "to", v.say("The same company's contract that gets it")).needed()},
		billing.Waiver:      {choice("sanction", v.say("What is forgiven"), optionsOf[billing.Sanction](v, "penalty", "interest", "inflation", "fine")...).needed()},
		billing.OpeningDebt: {
			newField(textField, "number", v.say("The old system's invoice number")),
			newField(dateField, "sanctions_from", v.say("The first day without sanctions in the old system")),
		},
		billing.Refund: {newField(tickField, "confirm", v.say("It has left the bank, though no overpayment stands")).hint(v.say("The debts that were paid last are then owed again."))},
	}[kind]...)
	return append(fields, v.reasonField())
}

// entering is receivables.Enter, or its dry run.
type entering func(context.Context, *work.Env, billing.Entry, work.Dating, receivables.CreditFunc) (receivables.Entered, error)

func enterBy(store entering) func(*input) (answer, error) {
	return func(in *input) (answer, error) { return enter(in, store) }
}

func enter(in *input, store entering) (answer, error) {
	entry := billing.Entry{
		Kind: billing.EntryKind(in.about["kind"]), Contract: in.contract(), Counterpart: billing.ContractID(in.text("to")),
		Account: billing.Account(in.text("account")), Amount: in.sum("amount"), Sanction: billing.Sanction(in.text("sanction")),
		Due: in.day("due"), SanctionsFrom: in.day("sanctions_from"), Reason: in.reason(), Company: billing.TaxCode(in.text("company")),
		OldNumber: in.text("number"), Confirmed: in.text("confirm") != "",
	}
	dating := work.Dating{Date: in.day("date")}
	if err := in.err(); err != nil {
		return answer{}, err
	}
	entered, err := store(in.ctx, in.Env, entry, dating, sanctions.CreditExcess)
	a := in.entered(entered.Entry)
	if entry.Kind == billing.Waiver {
		a.Sections[0].Tiles = []tile{{in.say("Sanctions left to pay"), in.money(entered.Left)}, {in.say("Sanctions accrued, not invoiced"), in.money(entered.Unbilled)}}
	}
	if entered.Credit != nil {
		a.Sections = append(a.Sections, in.issued(*entered.Credit).Sections...)
	}
	return a, err
}

func (v *visit) entryTitle(e billing.Entry) string {
	return v.say("Entry %s of %s: %s, %s UAH.", e.ID.String(), v.date(e.Date), v.say(string(e.Kind)), v.money(e.Amount))
}

func (v *visit) entered(e billing.Entry) answer {
	return v.done(v.entryTitle(e), v.contractLink(e.Contract))
}

func openReversal(v *visit, about subject) (opened, error) {
	id, err := readID[billing.EntryID](about["entry"])
	if err != nil {
		return opened{}, err
	}
	entry, err := receivables.ReadEntry(v.ctx, v.Env, id)
	if err != nil {
		return opened{}, err
	}
	c, err := v.findContract(ofContract(entry.Contract))
	return opened{lines: []string{v.nameOf(c), v.entryTitle(entry), entry.Reason}, fields: []field{v.dayField(v.say("Date")), v.reasonField()}}, err
}

func reverse(in *input) (answer, error) {
	id, day := parsed[billing.EntryID](in, "entry", in.about["entry"]), in.day("date")
	if err := in.err(); err != nil {
		return answer{}, err
	}
	reversal, err := receivables.Reverse(in.ctx, in.Env, id, day, in.reason())
	return in.entered(reversal), err
}
