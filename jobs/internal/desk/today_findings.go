package desk

import (
	"cmp"
	"path/filepath"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/matching"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/jobs/internal/tax"
)

// taskLists has everything of the status but its holds, the most pressing first.
func (v *visit) taskLists(s overview.Status) []taskList {
	notices := listOf("notices", v.say("Notices that did not go out"), slices.Concat(s.Notices, s.Unaddressed), v.noticeTask)
	if len(s.Notices) > 1 {
		notices.actions = []link{v.action("resend-failed", nil)}
	}
	vat := cmp.Or(s.VAT, &tax.Status{})
	return []taskList{
		v.outdatedTasks(s.Outdated),
		v.paymentTasks(s.Payments),
		notices,
		listOf("refunds", v.say("Money that went to consumers"), s.Refunds, v.refundTask),
		listOf("unbilled", v.say("Energy that is not billed"), s.Unbilled, v.unbilledTask),
		listOf("owed", v.say("What we owe"), s.Owed, v.obligationTask),
		listOf("tax", v.say("Tax documents to export"), vat.Unexported, func(u tax.Unexported) (task, error) { return v.withForms(v.taskFor(u), nil, "export-tax") }),
		listOf("tax-revisions", v.say("Exported tax documents that have changed"), vat.Revisions, func(r tax.Revision) (task, error) {
			return v.taskFor(r, v.action("export-tax", nil)), nil
		}),
		listOf("excess", v.say("Sanctions invoiced too high"), s.Excess, v.excessTask),
		listOf("old-debts", v.say("Old debts without a limit to their penalty"), s.OldDebts, func(d receivables.OldDebt) (task, error) {
			return v.taskFor(d, v.action("penalty-limit", ofContract(d.Contract))), nil
		}),
		listOf("lapsed", v.say("Planned invoices outside their contracts"), s.Lapsed, func(l receivables.Lapsed) (task, error) {
			return v.taskFor(l, v.action("cancel", subject{"number": l.Number})), nil
		}),
		listOf("undelivered", v.say("Documents that were never delivered"), s.Undelivered, func(u receivables.Undelivered) (task, error) {
			return v.withForms(v.taskFor(u), subject{"number": u.Number.String(), "notice": u.Number.String()}, "resend", "received")
		}),
		listOf("limits", v.say("Contracts near their limits"), s.NearLimit, func(n overview.NearLimit) (task, error) {
			return v.taskFor(n, v.action("contract", ofContract(n.Contract))), nil
		}),
		listOf("notes", v.say("Also needs a look"), v.otherTasks(s), func(t task) (task, error) { return t, nil }),
	}
}

type finding interface {
	String() string
	Cure() string
}

func (v *visit) taskFor(f finding, actions ...link) task {
	return task{Text: v.retell(f.String()), Cure: v.cure(f.Cure()), Actions: actions}
}

func (v *visit) paymentTasks(waiting []billing.Payment) taskList {
	var openAssignment opener
	list := listOf("payments", v.say("Payments to assign"), waiting, func(p billing.Payment) (task, error) {
		t := task{Title: link{Text: v.paymentTitle(p)}, Quote: payerOf(p) + "\n" + p.Purpose, Text: v.retell(p.Why)}
		about := subject{"payment": p.ID.String()}
		t.Actions = append(t.Actions, v.action("aim", about)) // it loads ledgers, so it has a page of its own
		assign, err := v.inlineBy(openAssignment, "assign", about)
		if err != nil || assign == nil {
			return t, err
		}
		t.Forms = append(t.Forms, *assign)
		return v.withForms(t, about, "not-ours")
	})
	describe := list.load
	list.load = func(page paging.Page) (_ []task, _ bool, err error) {
		shown, _ := paging.Of(page, waiting)
		if openAssignment, err = v.assignmentOpener(shown); err != nil {
			return nil, false, err
		}
		return describe(page)
	}
	return list
}

func (v *visit) noticeTask(n delivery.Notice) (task, error) {
	t := task{Title: link{Text: v.noticeTitle(n)}, Text: v.retell(n.Problem)}
	if n.Contract != "" {
		t.Title.Href = contractAddress(n.Contract)
		t.Actions = []link{v.action("contract", ofContract(n.Contract))}
	}
	if n.State == delivery.Unaddressed {
		t.Cure = v.say("Give the contract an email, and it goes by itself.")
		return v.withForms(t, subject{"notice": count(n.ID)}, "dismiss-notice")
	}
	return v.withForms(t, subject{"notice": count(n.ID)}, "resend", "dismiss-notice")
}

func (v *visit) noticeTitle(n delivery.Notice) string {
	title := v.noticeName(n) + " " + n.Ref
	if n.Contract == "" {
		return title
	}
	return v.say("Contract %s, %s", string(n.Contract), title)
}

func (v *visit) noticeName(n delivery.Notice) string {
	name := map[billing.NoticeKind]string{billing.ForecastNotice: "forecast-reminder"}[n.Kind] // the bare word names the forecast itself
	return term(v.wording, cmp.Or(name, string(n.Kind))) + " (" + v.say(string(n.Channel)) + ")"
}

func (v *visit) entryLink(kind billing.EntryKind, id billing.ContractID, sum billing.Money, more subject) link {
	more["kind"], more["contract"], more["amount"] = string(kind), string(id), sum.String()
	return v.actionAs(v.say("Enter: %s", v.say(string(kind))), "entry", more)
}

func (v *visit) refundTask(r matching.PossibleRefund) (task, error) {
	t := v.taskFor(r)
	for i, id := range r.Contracts {
		choice := v.entryLink(billing.Refund, id, r.PaidOut, subject{"date": r.Date.String()})
		if i < r.Named {
			choice.Text = v.say("Refund under contract %s, which the purpose names", string(id))
		} else if len(r.Contracts) > 1 {
			choice.Text = v.say("Refund under contract %s", string(id))
		}
		t.Actions = append(t.Actions, choice)
	}
	return v.withForms(t, subject{"row": r.ID.String()}, "dismiss-row")
}

func (v *visit) unbilledTask(u closing.Unbilled) (task, error) {
	about := subject{"eic": string(u.EIC), "contract": string(u.Contract), "month": u.Month.String(), "kwh": u.Volume.String()}
	if u.Cause == closing.AwaitsCorrection {
		return v.taskFor(u, v.action("settle", subject{"contract": about["contract"], "month": about["month"]})), nil
	}
	return v.withForms(v.taskFor(u, v.contractLink(u.Contract)), about, "not-our-energy")
}

func (v *visit) obligationTask(o receivables.Obligation) (task, error) {
	return task{Text: v.retell(o.String()), Cure: v.say("Pay it, then make the entry."), Actions: []link{
		v.entryLink(o.Kind, o.Contract, o.Amount, subject{"account": string(o.Account), "company": string(o.Company)}),
	}}, nil
}

func (v *visit) excessTask(b billing.Balance) (task, error) {
	t := task{Text: v.say("Contract %s: sanctions are invoiced %s UAH beyond their accrual.", string(b.Contract), v.money(b.Excess.Sum()))}
	return v.withForms(t, ofContract(b.Contract), "credit-sanctions")
}

func (v *visit) otherTasks(s overview.Status) (tasks []task) {
	for _, warning := range s.Warnings {
		t := task{Text: v.retell(warning)}
		if overview.AsksForTariff(s, warning) {
			t.Actions = []link{v.action("rate", nil)}
		}
		tasks = append(tasks, t)
	}
	for _, d := range s.Disputes {
		text := v.say("The prices of %s (%s) are in doubt: %s", v.date(d.Date), v.say(string(d.Series)), v.language.Retell(d.Reason))
		tasks = append(tasks, task{Text: text, Actions: []link{v.action("import", subject{"kind": "prices"})}})
	}
	for _, path := range s.Rejected {
		tasks = append(tasks, task{Text: v.say("A file that came by itself was refused: %s", filepath.Base(path)), Cure: v.say("Load it here to see why, or ask the administrator for it.")})
	}
	if s.ToSign > 0 {
		tasks = append(tasks, task{Text: v.say("Files to sign in Vchasno: %s.", count(s.ToSign))})
	}
	return tasks
}
