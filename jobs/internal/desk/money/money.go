// Package money places payments, and makes entries and agreements.
package money

import (
	"cmp"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/receivables"
)

// Part returns the list of payments, and the forms of payments, entries and agreements.
func Part() ui.Part {
	return ui.NewPart(ui.Pages{"payments": paymentList}, paymentForms(), entryForms(), agreementForms())
}

func paymentList(v *ui.Visit) error {
	id, err := v.AskedContract()
	payments, hasNext, listErr := receivables.PageOfPayments(v.Ctx, v.Env, id, v.Sought(), v.AskedPage())
	if err := cmp.Or(err, listErr); err != nil {
		return err
	}
	list := v.List("", ui.TableBy(v, payments, describePayment), hasNext)
	list.Filter = ui.Filter("payments", v.Say("Show"), v.SearchField(v.Say("Payer, purpose or sum")), v.ContractFilter(id))
	list.Actions = []ui.Link{v.ActionAs(v.Say("Load a statement"), ui.ImportForm, ui.Subject{"kind": "payments"}), {Text: v.Say("Payments to assign"), Href: ui.Address("tasks", ui.Subject{"kind": "payments"})}}
	return v.ShowPage(v.Say("Payments"), list)
}

func describePayment(v *ui.Visit, r *ui.Row, p receivables.SpentPayment) {
	about := ui.Subject{"payment": p.ID.String()}
	placed, actions := ui.Cell{Text: placementOf(v, p.Payment), Note: spendingOf(v, p.Spending)}, []ui.Link{v.Action(ui.AssignForm, about), v.Action(ui.AimForm, about)}
	if p.State == billing.Waiting {
		placed.Kind = ui.BadCell
	} else if len(p.Allocations) > 0 {
		actions[0] = v.ActionAs(v.Say("Move"), ui.AssignForm, about)
	}
	if p.State != billing.NotOurs {
		actions = append(actions, v.Action(ui.NotOursForm, about))
	}
	if len(p.Allocations) > 0 {
		placed.Href = ui.ContractAddress(p.Allocations[0].Contract)
	}
	r.Add(v.Say("Date"), ui.Cell{Text: v.Date(p.Date), Note: p.ID.String(), Kind: ui.WholeCell})
	r.Add(v.Say("Payer"), ui.Cell{Text: PayerOf(p.Payment), Note: p.Purpose})
	r.Figure(v.Say("Sum, UAH"), v.Money(p.Amount))
	r.Add(v.Say("Went to"), placed)
	r.Actions(actions...)
}

// PaymentTitle names a payment by its ID, day and sum.
func PaymentTitle(v *ui.Visit, p billing.Payment) string {
	return v.Say("Payment %s of %s: %s UAH", p.ID.String(), v.Date(p.Date), v.Money(p.Amount))
}

// PayerOf returns the payer's name and code.
func PayerOf(p billing.Payment) string { return strings.TrimSpace(p.PayerName + " " + string(p.Payer)) }

func placementOf(v *ui.Visit, p billing.Payment) string {
	var parts []string
	for _, a := range p.Allocations {
		part := v.Say("Contract %s, %s", string(a.Contract), v.Say(string(a.Account)))
		if len(p.Allocations) > 1 {
			part += ": " + v.Money(a.Amount)
		}
		parts = append(parts, part)
	}
	return cmp.Or(strings.Join(parts, "; "), v.Term(string(p.State)))
}

func spendingOf(v *ui.Visit, s receivables.Spending) string {
	var lines []string
	for _, cover := range s.Paid {
		lines = append(lines, cover.Ref+": "+v.Money(cover.Amount))
	}
	if !s.Credit.IsZero() {
		lines = append(lines, v.Say("Overpayment: %s", v.Money(s.Credit)))
	}
	return strings.Join(lines, "\n")
}
