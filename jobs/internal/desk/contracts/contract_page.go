package contracts

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/receivables"
)

func contractPage(v *ui.Visit) error {
	p, err := receivables.ReadPosition(v.Ctx, v.Env, billing.ContractID(v.Query("contract")))
	if err != nil {
		return err
	}
	id := p.Contract.ID
	points, pointsErr := pointsOf(v, id)
	statements, statementsErr := receivables.Statements(v.Ctx, v.Env, id, billing.Period{})
	agreements, agreementsErr := receivables.Agreements(v.Ctx, v.Env, id)
	usage, usageErr := usageSections(v, p.Contract)
	tender, tenderErr := tenderSections(v, id)
	if err := cmp.Or(pointsErr, tenderErr, statementsErr, agreementsErr, usageErr); err != nil {
		return err
	}
	sections := owedSections(v, p)
	if len(agreements) > 0 {
		sections = append(sections, ui.Section{Title: v.Say("Agreements"), Table: ui.TableBy(v, agreements, describeAgreement)})
	}
	sections = slices.Concat(sections, tender, usage)
	sections = append(sections, detailsSection(v, p.Contract), termsSection(v, p.Contract), pointsSection(v, id, points))
	for _, statement := range statements {
		slices.Reverse(statement.Rows)
		rows, hasNext := paging.Of(v.AskedPage(), statement.Rows)
		sections = append(sections, v.List(v.Say("Movements: %s", v.Say(string(statement.Account))), ui.TableBy(v, rows, describeMovement), hasNext))
	}
	return v.ShowPage(Title(v, p.Contract), sections...)
}

func detailsSection(v *ui.Visit, c billing.Contract) ui.Section {
	about := ui.OfContract(c.ID)
	filled := slices.DeleteFunc(contractFields(v, c), func(f ui.Field) bool { return f.Value == "" || f.Name == "name" })
	s := ui.Section{Title: v.Say("Details"), Half: true, Links: []ui.Link{v.Action(ui.ContractForm, about), v.Action(ui.RevokeLinksForm, about), v.Action(ui.RemoveContractForm, about)}}
	for _, f := range filled {
		s.Lines = append(s.Lines, f.Label+": "+v.ShownValue(f, f.Value))
	}
	return s
}

func termsSection(v *ui.Visit, c billing.Contract) ui.Section {
	about := ui.OfContract(c.ID)
	var blank ui.Link
	if month := v.Env.Today().Month() + 1; c.Supplied().Overlaps(month.Days()) {
		blank = ui.Link{Text: v.Say("Forecast workbook, XLSX"), Href: ui.Address("download/blank-forecast", ui.Subject{"contract": string(c.ID), "month": month.String()})}
	}
	var next ui.Link
	if c.Supplied().To != 0 {
		next = v.Action(ui.NextContractForm, ui.Subject{"follows": string(c.ID)})
	}
	s := ui.Section{
		Title: v.Say("Terms"), Half: true,
		Links: []ui.Link{v.Action(ui.TermsForm, about), v.Action(ui.DraftAddendumForm, about), next, v.Action(ui.PenaltyLimitForm, about), v.Action(ui.ForecastForm, about), blank},
		Table: ui.TableOf(c.Terms, func(r *ui.Row, terms billing.Terms) {
			offer := ui.Cell{Text: v.OfferTitle(terms.Offer)}
			for _, name := range slices.Sorted(maps.Keys(terms.Parameters)) {
				offer.Note += parameterName(v, name) + ": " + v.Figure(terms.Parameters[name].String()) + "\n"
			}
			r.Whole(v.Say("From the month"), v.Month(cmp.Or(terms.From, c.Term.From.Month())))
			r.Add(v.Say("Offer"), offer)
		}),
	}
	if today := v.Env.Today(); !c.TermsOn(today).Equal(c.TermsIn(today.Month())) {
		s.Notes = []string{v.Say("A signed addendum has changed these terms.")}
	}
	return s
}

func describeMovement(v *ui.Visit, r *ui.Row, m billing.StatementRow) {
	what := ui.Cell{Text: uk.Movement(m.Movement)}
	if !v.IsUkrainian() {
		what = ui.Cell{Text: strings.TrimSpace(v.Term(string(m.Kind)) + " " + m.Month.String()), Note: m.Text}
	}
	if m.Undone {
		what.Text, what.Kind = v.Say("Undone: %s", what.Text), ui.BadCell
	}
	var action ui.Link
	switch {
	case m.Kind.IsDocument():
		what.Href = ui.DocumentAddress(m.Ref)
	case m.Kind == billing.Paid:
		action = v.ActionAs(v.Say("Move"), ui.AssignForm, ui.Subject{"payment": m.Ref})
	case m.Voided == 0 && m.Case == "" && m.Kind != billing.Recovery:
		action = v.Action(ui.ReverseForm, ui.Subject{"entry": m.Ref})
	}
	r.Add(v.Say("Date"), ui.Cell{Text: v.Date(m.Date), Note: m.Ref, Kind: ui.WholeCell})
	r.Add(v.Say("What"), what)
	r.Figure(v.Say("Sum, UAH"), v.Money(m.Amount))
	r.Figure(v.Say("Balance"), v.Money(m.Balance))
	r.Actions(action)
}

func describeAgreement(v *ui.Visit, r *ui.Row, a billing.Agreement) {
	terms, cancel := ui.Cell{Text: ScheduleOf(v, a), Note: a.Reason}, v.Action(ui.CancelAgreementForm, ui.Subject{"agreement": a.ID.String()})
	if a.AskedWith != (billing.Number{}) {
		terms.Note = v.Tell(message.New("reopened by %s", a.AskedWith))
	}
	if a.Cancelled != 0 {
		terms.Text, terms.Kind, cancel = v.Say("Undone: %s", terms.Text), ui.BadCell, ui.Link{}
	}
	r.Add(v.Say("Date"), ui.Cell{Text: v.Date(a.Date), Note: a.ID.String(), Kind: ui.WholeCell})
	r.Text(v.Say("Debts"), strings.Join(a.Debts, ", "))
	r.Add(v.Say("Due date"), terms)
	r.Actions(cancel)
}

// ScheduleOf tells an agreement's instalments.
func ScheduleOf(v *ui.Visit, a billing.Agreement) string {
	var parts []string
	for _, instalment := range a.Schedule {
		part := v.Say("%s UAH by %s", v.Money(instalment.Amount), v.Date(instalment.Due))
		if instalment.Amount.IsZero() {
			part = v.Say("all of it by %s", v.Date(instalment.Due))
		}
		parts = append(parts, part)
	}
	return strings.Join(parts, "; ")
}
