package today

import (
	"cmp"
	"path/filepath"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/desk/invoices"
	"rakhunok/jobs/internal/desk/money"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/tax"
)

// taskLists has everything of the status but its holds, the most pressing first.
func taskLists(v *ui.Visit, s overview.Status) []taskList {
	notices := listOf("notices", v.Say("Notices that did not go out"), slices.Concat(s.Notices, s.Unaddressed), during(v, noticeTask))
	if len(s.Notices) > 1 {
		notices.actions = []ui.Link{v.Action(ui.ResendFailedForm, nil)}
	}
	vat := cmp.Or(s.VAT, &tax.Status{})
	return []taskList{
		outdatedTasks(v, s.Outdated),
		paymentTasks(v, s.Payments),
		notices,
		listOf("refunds", v.Say("Money that went to consumers"), s.Refunds, during(v, refundTask)),
		listOf("unbilled", v.Say("Energy that is not billed"), s.Unbilled, during(v, unbilledTask)),
		listOf("owed", v.Say("What we owe"), s.Owed, during(v, obligationTask)),
		listOf("tax", v.Say("Tax documents to export"), vat.Unexported, func(u tax.Unexported) (ui.Task, error) { return withForms(v, taskFor(v, u), nil, ui.ExportTaxForm) }),
		listOf("tax-revisions", v.Say("Exported tax documents that have changed"), vat.Revisions, func(r tax.Revision) (ui.Task, error) {
			return taskFor(v, r, v.Action(ui.ExportTaxForm, nil)), nil
		}),
		listOf("excess", v.Say("Sanctions invoiced too high"), s.Excess, during(v, excessTask)),
		listOf("old-debts", v.Say("Old debts without a limit to their penalty"), s.OldDebts, func(d receivables.OldDebt) (ui.Task, error) {
			return taskFor(v, d, v.Action(ui.PenaltyLimitForm, ui.OfContract(d.Contract))), nil
		}),
		listOf("lapsed", v.Say("Planned invoices outside their contracts"), s.Lapsed, func(l receivables.Lapsed) (ui.Task, error) {
			return taskFor(v, l, v.Action(ui.CancelForm, ui.Subject{"number": l.Number})), nil
		}),
		listOf("undelivered", v.Say("Documents that were never delivered"), s.Undelivered, func(u receivables.Undelivered) (ui.Task, error) {
			return withForms(v, taskFor(v, u), ui.Subject{"number": u.Number.String(), "notice": u.Number.String()}, ui.ResendForm, ui.ReceivedForm)
		}),
		listOf("limits", v.Say("Contracts near their limits"), s.NearLimit, func(n overview.NearLimit) (ui.Task, error) {
			return taskFor(v, n, v.Action(ui.ContractForm, ui.OfContract(n.Contract))), nil
		}),
		listOf("notes", v.Say("Also needs a look"), otherTasks(v, s), func(t ui.Task) (ui.Task, error) { return t, nil }),
	}
}

type finding interface {
	String() string
	Cure() string
}

func taskFor(v *ui.Visit, f finding, actions ...ui.Link) ui.Task {
	return ui.Task{Text: v.Retell(f.String()), Cure: v.Cure(f.Cure()), Actions: actions}
}

func paymentTasks(v *ui.Visit, waiting []billing.Payment) taskList {
	var openAssignment ui.Opener
	list := listOf("payments", v.Say("Payments to assign"), waiting, func(p billing.Payment) (ui.Task, error) {
		t := ui.Task{Title: ui.Link{Text: money.PaymentTitle(v, p)}, Quote: money.PayerOf(p) + "\n" + p.Purpose, Text: v.Retell(p.Why)}
		about := ui.Subject{"payment": p.ID.String()}
		t.Actions = append(t.Actions, v.Action(ui.AimForm, about)) // it loads ledgers, so it has a page of its own
		assign, err := v.InlineBy(openAssignment, ui.AssignForm, about)
		if err != nil || assign == nil {
			return t, err
		}
		t.Forms = append(t.Forms, *assign)
		return withForms(v, t, about, ui.NotOursForm)
	})
	describe := list.load
	list.load = func(page paging.Page) (_ []ui.Task, _ bool, err error) {
		shown, _ := paging.Of(page, waiting)
		if openAssignment, err = money.AssignmentOpener(v, shown); err != nil {
			return nil, false, err
		}
		return describe(page)
	}
	return list
}

func noticeTask(v *ui.Visit, n delivery.Notice) (ui.Task, error) {
	t := ui.Task{Title: ui.Link{Text: invoices.NoticeTitle(v, n)}, Text: v.Retell(n.Problem)}
	if n.Contract != "" {
		t.Title.Href = ui.ContractAddress(n.Contract)
		t.Actions = []ui.Link{v.Action(ui.ContractForm, ui.OfContract(n.Contract))}
	}
	if n.State == delivery.Unaddressed {
		t.Cure = v.Say("Give the contract an email, and it goes by itself.")
		return withForms(v, t, ui.Subject{"notice": ui.Count(n.ID)}, ui.DismissNoticeForm)
	}
	return withForms(v, t, ui.Subject{"notice": ui.Count(n.ID)}, ui.ResendForm, ui.DismissNoticeForm)
}

func entryLink(v *ui.Visit, kind billing.EntryKind, id billing.ContractID, sum billing.Money, more ui.Subject) ui.Link {
	more["kind"], more["contract"], more["amount"] = string(kind), string(id), sum.String()
	return v.ActionAs(v.Say("Enter: %s", v.Say(string(kind))), ui.EntryForm, more)
}

func refundTask(v *ui.Visit, r matching.PossibleRefund) (ui.Task, error) {
	t := taskFor(v, r)
	for i, id := range r.Contracts {
		choice := entryLink(v, billing.Refund, id, r.PaidOut, ui.Subject{"date": r.Date.String()})
		if i < r.Named {
			choice.Text = v.Say("Refund under contract %s, which the purpose names", string(id))
		} else if len(r.Contracts) > 1 {
			choice.Text = v.Say("Refund under contract %s", string(id))
		}
		t.Actions = append(t.Actions, choice)
	}
	return withForms(v, t, ui.Subject{"row": r.ID.String()}, ui.DismissRowForm)
}

func unbilledTask(v *ui.Visit, u closing.Unbilled) (ui.Task, error) {
	about := ui.Subject{"eic": string(u.EIC), "contract": string(u.Contract), "month": u.Month.String(), "kwh": u.Volume.String()}
	if u.Cause == closing.AwaitsCorrection {
		return taskFor(v, u, v.Action(ui.SettleForm, ui.Subject{"contract": about["contract"], "month": about["month"]})), nil
	}
	return withForms(v, taskFor(v, u, v.ContractLink(u.Contract)), about, ui.NotOurEnergyForm)
}

func obligationTask(v *ui.Visit, o receivables.Obligation) (ui.Task, error) {
	return ui.Task{Text: v.Retell(o.String()), Cure: v.Say("Pay it, then make the entry."), Actions: []ui.Link{
		entryLink(v, o.Kind, o.Contract, o.Amount, ui.Subject{"account": string(o.Account), "company": string(o.Company)}),
	}}, nil
}

func excessTask(v *ui.Visit, b billing.Balance) (ui.Task, error) {
	t := ui.Task{Text: v.Say("Contract %s: sanctions are invoiced %s UAH beyond their accrual.", string(b.Contract), v.Money(b.Excess.Sum()))}
	return withForms(v, t, ui.OfContract(b.Contract), ui.CreditSanctionsForm)
}

func otherTasks(v *ui.Visit, s overview.Status) (tasks []ui.Task) {
	for _, warning := range s.Warnings {
		t := ui.Task{Text: v.Retell(warning)}
		if overview.AsksForTariff(s, warning) {
			t.Actions = []ui.Link{v.Action(ui.RateForm, nil)}
		}
		tasks = append(tasks, t)
	}
	for _, d := range s.Disputes {
		text := v.Say("The prices of %s (%s) are in doubt: %s", v.Date(d.Date), v.Say(string(d.Series)), v.Language.Retell(d.Reason))
		tasks = append(tasks, ui.Task{Text: text, Actions: []ui.Link{v.Action(ui.ImportForm, ui.Subject{"kind": "prices"})}})
	}
	for _, path := range s.Rejected {
		tasks = append(tasks, ui.Task{Text: v.Say("A file that came by itself was refused: %s", filepath.Base(path)), Cure: v.Say("Load it here to see why, or ask the administrator for it.")})
	}
	if s.ToSign > 0 {
		tasks = append(tasks, ui.Task{Text: v.Say("Files to sign in Vchasno: %s.", ui.Count(s.ToSign))})
	}
	return tasks
}

func outdatedTasks(v *ui.Visit, waiting []delivery.Outdated) taskList {
	list := listOf("outdated", v.Say("Documents that wait: send or cancel"), waiting, func(o delivery.Outdated) (ui.Task, error) {
		about := ui.Subject{"number": o.Number.String()}
		t := ui.Task{Title: ui.Link{Text: invoices.Title(v, o.Summary), Href: ui.DocumentAddress(about["number"])}, Text: v.Retell(o.String())}
		return withForms(v, t, about, ui.CancelForm, ui.SendForm)
	})
	if len(waiting) > 1 {
		list.actions = []ui.Link{v.ActionAs(v.Say("Send all as they are"), ui.SendForm, nil)}
	}
	return list
}
