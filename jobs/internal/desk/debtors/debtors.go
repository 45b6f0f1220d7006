// Package debtors shows who is overdue, and takes each debt from the warning to the court.
package debtors

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/rules/collection"
	"rakhunok/internal/rules/paging"
	"rakhunok/jobs/internal/collecting"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/receivables"
)

// Part returns the debtors' pages, their papers and the forms of each step.
func Part() ui.Part {
	pages := ui.Pages{"debtors": debtorList, "debtor": debtorPage, "claim": claimPage, "download/claim": sendClaim, "download/step": sendPaper}
	return ui.NewPart(pages, disconnectionForms(), courtForms())
}

// FormFor returns the link to the form that takes a step.
func FormFor(v *ui.Visit, kind collection.Kind, about ui.Subject) ui.Link {
	switch kind {
	case "":
		return ui.Link{}
	case collection.Warning:
		return v.Action(ui.WarnForm, about)
	}
	return v.Action(ui.FormName(kind), about)
}

func subjectOf(id billing.ContractID, company billing.TaxCode) ui.Subject {
	return ui.Subject{"contract": string(id), "company": string(company)}
}

func debtorList(v *ui.Visit) error {
	id, err := v.AskedContract()
	all, listErr := collecting.Debtors(v.Ctx, v.Env, id, 0)
	if err := cmp.Or(err, listErr); err != nil {
		return err
	}
	var total billing.Money
	for _, d := range all {
		total = total.Add(d.Overdue)
	}
	shown, hasNext := paging.Of(v.AskedPage(), all)
	list := v.List("", ui.TableBy(v, shown, describeDebtor), hasNext)
	if len(all) == 0 {
		list.Notes = []string{v.Say("Nobody is overdue.")}
	}
	list.Tiles = []ui.Tile{{Name: v.Say("Debtors"), Value: ui.Count(len(all))}, {Name: v.Say("Overdue"), Value: v.Money(total)}}
	list.Filter = ui.Filter("debtors", v.Say("Show"), v.ContractFilter(id))
	list.Actions = []ui.Link{{Text: v.Say("Debtors, XLSX"), Href: ui.Address("download/debtors", nil)}}
	return v.ShowPage(v.Say("Debtors"), list)
}

func describeDebtor(v *ui.Visit, r *ui.Row, d collecting.Debtor) {
	about := subjectOf(d.Contract, d.Company)
	overdue, stage := ui.Cell{Text: v.Money(d.Overdue), Kind: ui.FigureCell}, ui.Cell{Text: v.Term(string(d.Stage))}
	if !d.Unbilled.IsZero() {
		overdue.Note = v.Say("and %s of sanctions", v.Money(d.Unbilled))
	}
	if d.IsPressing {
		stage.Kind, stage.Note = ui.BadCell, v.Say("There is no ground for it any more.")
	}
	r.Add(v.Say("Contract"), ui.Cell{Text: string(d.Contract), Href: ui.Address("debtor", about), Note: d.Name})
	r.Add(v.Say("Overdue"), overdue)
	r.Figure(v.Say("Days late"), ui.Count(d.DaysLate))
	r.Add(v.Say("Stage"), stage)
	r.Whole(v.Say("Next step on"), v.Date(d.By))
	r.Actions(nextStep(v, d))
}

// nextStep leads to a claim's papers before the form that says they were sent.
func nextStep(v *ui.Visit, d collecting.Debtor) ui.Link {
	about := subjectOf(d.Contract, d.Company)
	if d.Next == collection.Claimed {
		return claimLink(v, about)
	}
	link := FormFor(v, d.Next, about)
	if link.Href == "" && d.Next != "" { // a viewer still learns what is next
		return ui.Link{Text: v.Term(string(d.Next)), Href: ui.Address("debtor", about)}
	}
	return link
}

func claimLink(v *ui.Visit, about ui.Subject) ui.Link {
	return ui.Link{Text: v.Say("Prepare a claim"), Href: ui.Address("claim", about)}
}

// askedCompany returns the position of the address's contract and company, by default the present one.
func askedCompany(v *ui.Visit) (receivables.Position, error) {
	p, err := receivables.ReadPosition(v.Ctx, v.Env, billing.ContractID(v.Query("contract")))
	if err != nil {
		return p, err
	}
	return p.Of(billing.TaxCode(v.Query("company"))), nil
}

func debtorPage(v *ui.Visit) error {
	own, err := askedCompany(v)
	if err != nil {
		return err
	}
	id, code := own.Contract.ID, own.Contract.Consumer.Code
	steps, stepsErr := collecting.Steps(v.Ctx, v.Env, id)
	debtors, err := collecting.Debtors(v.Ctx, v.Env, id, 0)
	if err := cmp.Or(stepsErr, err); err != nil {
		return err
	}
	about, steps := subjectOf(id, code), steps.Of(code)
	next := ui.Section{Title: v.Say("What is next"), Lines: []string{v.Say("Nothing is left to do.")}}
	if i := slices.IndexFunc(debtors, func(d collecting.Debtor) bool { return d.Company == code }); i >= 0 {
		next.Lines, next.Actions = []string{v.Say("Stage: %s.", v.Say(string(debtors[i].Stage)))}, []ui.Link{nextStep(v, debtors[i])}
		if debtors[i].By != 0 {
			next.Lines = append(next.Lines, v.Say("The next step's day is %s.", v.Date(debtors[i].By)))
		}
	}
	others := ui.Section{Title: v.Say("Other steps"), Actions: slices.DeleteFunc(possibleSteps(v, steps, about), func(l ui.Link) bool { return slices.Contains(next.Actions, l) })}
	slices.Reverse(steps)
	history := ui.Section{Title: v.Say("What has been done"), Table: ui.TableBy(v, steps, describeStep), Notes: []string{v.Say("The papers are drafts for a lawyer. Only the warning goes out by email; a person signs and delivers each.")}}
	return v.ShowPage(contracts.Title(v, own.Contract), next, contracts.OwedSection(v, own), history, others)
}

func possibleSteps(v *ui.Visit, steps collection.Steps, about ui.Subject) []ui.Link {
	links := []ui.Link{FormFor(v, collection.Warning, about)}
	for _, kind := range []collection.Kind{collection.Received, collection.Request, collection.Withdrawal, collection.Disconnected, collection.Reconnection, collection.Reconnected, collection.Judgment} {
		if len(steps.Open(kind.Follows())) > 0 {
			links = append(links, FormFor(v, kind, about))
		}
	}
	return append(links, claimLink(v, about), v.Action(ui.InvoiceSanctionsForm, about), v.Action(ui.AgreementForm, about),
		v.ActionAs(v.Term(string(billing.WriteOff)), ui.EntryForm, ui.Subject{"contract": about["contract"], "company": about["company"], "kind": string(billing.WriteOff)}),
		v.ContractLink(billing.ContractID(about["contract"])))
}

func describeStep(v *ui.Visit, r *ui.Row, s collection.Step) {
	what, undo := ui.Cell{Text: v.Term(string(s.Kind)), Note: v.Phrase(s.Message())}, v.Action(ui.UndoStepForm, ui.Subject{"step": s.ID.String()})
	if s.Undone != 0 {
		what.Text, what.Kind, undo = v.Say("Undone: %s", what.Text), ui.BadCell, ui.Link{}
	}
	r.Add(v.Say("Date"), ui.Cell{Text: v.Date(s.Date), Note: s.ID.String(), Kind: ui.WholeCell})
	r.Add(v.Say("What"), what)
	r.Text(v.Say("Reason"), s.Reason)
	r.Actions(paperLink(v, s), undo)
}

func paperLink(v *ui.Visit, s collection.Step) ui.Link {
	if s.Kind == collection.Suit && s.Undone == 0 {
		about := ui.Subject{"contract": string(s.Contract), "case": s.Case, "format": string(collecting.Evidence)}
		return ui.Link{Text: v.Say("All with the evidence, ZIP"), Href: ui.Address("download/claim", about)}
	}
	if !s.Kind.HasPaper() {
		return ui.Link{}
	}
	return ui.Link{Text: v.Say("Paper %s, PDF", s.ID.String()), Href: ui.Address("download/step", ui.Subject{"step": s.ID.String()})}
}

func sendPaper(v *ui.Visit) error {
	id, err := ui.ReadID[collection.StepID](v.Query("step"))
	if err != nil {
		return err
	}
	return v.Send(collecting.StepPaper(v.Ctx, v.Env, v.Printer, id))
}
