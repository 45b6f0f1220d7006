package today

import (
	"path/filepath"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/desk/debtors"
	"rakhunok/jobs/internal/desk/invoices"
	"rakhunok/jobs/internal/desk/money"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/tax"
)

// taskLists has all the status's concerns, the most pressing first. A kind without a list here is among the notes at the end.
func taskLists(v *ui.Visit, s overview.Status) []taskList {
	all := s.Concerns()
	take := func(kind overview.ConcernKind) []overview.Concern {
		i := slices.IndexFunc(all, func(list overview.ConcernList) bool { return list.Kind == kind })
		items := all[i].Items
		all = slices.Delete(all, i, i+1)
		return items
	}
	list := func(kind overview.ConcernKind, title string, more ...overview.Concern) taskList {
		return listOf(string(kind), title, append(take(kind), more...), func(c overview.Concern) (ui.Task, error) { return concernTask(v, c) })
	}
	outdated := list(overview.OutdatedDocuments, v.Say("Documents that wait: send or cancel"))
	if outdated.count > 1 {
		outdated.actions = []ui.Link{v.ActionAs(v.Say("Send all as they are"), ui.SendForm, nil)}
	}
	notices := list(overview.TroubledNotices, v.Say("Notices that did not go out"), take(overview.UnaddressedDocuments)...)
	if len(s.Notices) > 1 {
		notices.actions = []ui.Link{v.Action(ui.ResendFailedForm, nil)}
	}
	take(overview.WaitingPayments) // their forms share what they load
	lists := []taskList{
		list(overview.PaidUnderRequest, v.Say("They have paid: tell the distribution operator today")),
		outdated,
		paymentTasks(v, s.Payments),
		notices,
		list(overview.PossibleRefunds, v.Say("Money that went to consumers")),
		list(overview.UnbilledEnergy, v.Say("Energy that is not billed")),
		list(overview.Obligations, v.Say("What we owe")),
		list(overview.TaxDrafts, v.Say("Tax documents to export")),
		list(overview.TaxRevisions, v.Say("Exported tax documents that have changed")),
		list(overview.ExcessSanctions, v.Say("Sanctions invoiced too high")),
		list(overview.OldDebts, v.Say("Old debts without a limit to their penalty")),
		list(overview.LapsingClaims, v.Say("Claims that are about to lapse")),
		list(overview.LapsedPrepayments, v.Say("Planned invoices outside their contracts")),
		list(overview.UndeliveredDocuments, v.Say("Documents that were never delivered")),
		list(overview.NearLimits, v.Say("Contracts near their limits")),
	}
	var notes []overview.Concern
	for _, other := range all {
		notes = append(notes, other.Items...)
	}
	return append(lists, listOf("notes", v.Say("Also needs a look"), notes, func(c overview.Concern) (ui.Task, error) { return concernTask(v, c) }))
}

// concernTask adds to a concern's words the forms that the desk has for what it is about.
func concernTask(v *ui.Visit, c overview.Concern) (ui.Task, error) {
	t := ui.Task{Text: v.Tell(c.Text), Cure: v.Cure(c.Cure)}
	with := func(link ui.Link) (ui.Task, error) {
		t.Actions = append(t.Actions, link)
		return t, nil
	}
	switch about := c.About.(type) {
	case delivery.Outdated:
		t.Title, t.Cure = ui.Link{Text: invoices.Title(v, about.Summary), Href: ui.DocumentAddress(about.Number.String())}, ""
		return withForms(v, t, ui.Subject{"number": about.Number.String()}, ui.CancelForm, ui.SendForm)
	case delivery.Notice:
		return noticeTask(v, about)
	case matching.PossibleRefund:
		return refundTask(v, t, about)
	case closing.Unbilled:
		return unbilledTask(v, t, about)
	case receivables.Obligation:
		t.Cure = v.Say("Pay it, then make the entry.")
		return with(entryLink(v, about.Kind, about.Contract, about.Amount, ui.Subject{"account": string(about.Account), "company": string(about.Company)}))
	case tax.Unexported:
		return withForms(v, t, nil, ui.ExportTaxForm)
	case tax.Revision:
		return with(v.Action(ui.ExportTaxForm, nil))
	case tax.WaitingPayment:
		return with(linkOf(v, offer{form: ui.AssignForm}))
	case billing.Balance:
		return withForms(v, t, ui.OfContract(c.Contract), ui.CreditSanctionsForm)
	case collecting.Debtor:
		t.Cure = ""
		return with(debtors.FormFor(v, about.Next, ui.Subject{"contract": string(c.Contract), "company": string(about.Company)}))
	case collecting.Lapsing:
		return with(ui.Link{Text: v.Say("Collecting the debt"), Href: ui.Address("debtor", ui.Subject{"contract": string(c.Contract), "company": string(about.Company)})})
	case receivables.OldDebt:
		return with(v.Action(ui.PenaltyLimitForm, ui.OfContract(c.Contract)))
	case receivables.Lapsed:
		return with(v.Action(ui.CancelForm, ui.Subject{"number": about.Number}))
	case receivables.Undelivered:
		return withForms(v, t, ui.Subject{"number": about.Number.String(), "notice": about.Number.String()}, ui.ResendForm, ui.ReceivedForm)
	case overview.NearLimit:
		t.Actions = []ui.Link{v.Action(ui.DraftAddendumForm, ui.OfContract(c.Contract))}
		return with(v.Action(ui.ContractForm, ui.OfContract(c.Contract)))
	case billing.Remedy:
		return with(v.Action(ui.RateForm, rateSubject(about, c.Contract)))
	case overview.Dispute:
		return with(v.Action(ui.ImportForm, ui.Subject{"kind": "prices"}))
	case overview.RejectedFile:
		t.Text = v.Say("A file that came by itself was refused: %s", filepath.Base(string(about)))
		t.Cure = v.Say("Load it here to see why, or ask the administrator for it.")
	}
	if c.Contract != "" {
		return with(v.ContractLink(c.Contract))
	}
	return t, nil
}

func paymentTasks(v *ui.Visit, waiting []billing.Payment) taskList {
	var openAssignment ui.Opener
	list := listOf(string(overview.WaitingPayments), v.Say("Payments to assign"), waiting, func(p billing.Payment) (ui.Task, error) {
		t := ui.Task{Title: ui.Link{Text: money.PaymentTitle(v, p)}, Quote: money.PayerOf(p) + "\n" + p.Purpose, Text: v.Tell(p.Reason())}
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
	t := ui.Task{Title: ui.Link{Text: invoices.NoticeTitle(v, n)}, Text: v.Tell(n.TellProblem())}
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

func refundTask(v *ui.Visit, t ui.Task, r matching.PossibleRefund) (ui.Task, error) {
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

func unbilledTask(v *ui.Visit, t ui.Task, u closing.Unbilled) (ui.Task, error) {
	about := ui.Subject{"eic": string(u.EIC), "contract": string(u.Contract), "month": u.Month.String(), "kwh": u.Volume.String()}
	if u.Cause == closing.AwaitsCorrection {
		t.Actions = []ui.Link{v.Action(ui.SettleForm, ui.Subject{"contract": about["contract"], "month": about["month"]})}
		return t, nil
	}
	t.Actions = []ui.Link{v.ContractLink(u.Contract)}
	return withForms(v, t, about, ui.NotOurEnergyForm)
}
