package desk

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/rules/paging"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/receivables"
)

func contractList(v *visit) error {
	query := strings.TrimSpace(v.query("q"))
	positions, hasNext, err := overview.PageOfContracts(v.ctx, v.Env, query, v.askedPage())
	if err != nil {
		return err
	}
	list := v.list("", tableOf(positions, func(r *row, p receivables.Position) {
		r.add(v.say("Contract"), contractCell(p.Contract.ID))
		r.add(v.say("Consumer"), cell{Text: p.Contract.Consumer.Name, Note: string(p.Contract.Consumer.Code)})
		r.text(v.say("Offer"), v.offerTitle(p.Contract.TermsIn(v.Env.Today().Month()).Offer))
		own := p.Of(p.Contract.Consumer.Code)
		owed := cell{Text: v.money(own.Balance().Energy), Kind: figureCell}
		if earlier := p.Balance().Energy.Sub(own.Balance().Energy); !earlier.IsZero() {
			owed.Note = v.say("The earlier company: %s", v.money(earlier))
		}
		r.add(v.say("Owed for energy"), owed)
		r.figure(v.say("Overdue"), v.money(own.Items().On(billing.EnergyAccount).Overdue().Sum()))
	}), hasNext)
	list.Notes = append(list.Notes, v.say("A sum with a minus is an overpayment."))
	list.Actions = []link{v.action("new-contract", nil), v.action("import", subject{"kind": "contracts"})}
	list.Filter = filter("contracts", v.say("Find"), newField(textField, "q", v.say("Number, name, company code or EIC")).with(query))
	return v.showPage(v.say("Contracts"), list)
}

func (v *visit) offerTitle(name billing.OfferName) string {
	if offers, _ := v.Env.LoadOffers(); offers[name] != nil { // a broken offer is told of on the first page
		return offers[name].Title()
	}
	return string(name)
}

func contractPage(v *visit) error {
	p, err := receivables.ReadPosition(v.ctx, v.Env, billing.ContractID(v.query("contract")))
	if err != nil {
		return err
	}
	id := p.Contract.ID
	points, pointsErr := v.pointsOf(id)
	statements, statementsErr := receivables.Statements(v.ctx, v.Env, id, billing.Period{})
	agreements, agreementsErr := receivables.Agreements(v.ctx, v.Env, id)
	if err := cmp.Or(pointsErr, statementsErr, agreementsErr); err != nil {
		return err
	}
	sections := v.owedSections(p)
	if len(agreements) > 0 {
		sections = append(sections, section{Title: v.say("Agreements"), Table: tableOf(agreements, v.describeAgreement)})
	}
	sections = append(sections, v.detailsSection(p.Contract), v.termsSection(p.Contract), v.pointsSection(id, points))
	for _, statement := range statements {
		slices.Reverse(statement.Rows)
		rows, hasNext := paging.Of(v.askedPage(), statement.Rows)
		sections = append(sections, v.list(v.say("Movements: %s", v.say(string(statement.Account))), tableOf(rows, v.describeMovement), hasNext))
	}
	return v.showPage(v.nameOf(p.Contract), sections...)
}

func (v *visit) detailsSection(c billing.Contract) section {
	about := ofContract(c.ID)
	filled := slices.DeleteFunc(v.contractFields(c), func(f field) bool { return f.Value == "" || f.Name == "name" })
	s := section{Title: v.say("Details"), Half: true, Links: []link{v.action("contract", about), v.action("revoke-links", about), v.action("remove-contract", about)}}
	for _, f := range filled {
		s.Lines = append(s.Lines, f.Label+": "+v.shownValue(f, f.Value))
	}
	return s
}

func (v *visit) termsSection(c billing.Contract) section {
	about := ofContract(c.ID)
	var blank link
	if next := v.Env.Today().Month() + 1; c.Supplied().Overlaps(next.Days()) {
		blank = link{Text: v.say("Forecast workbook, XLSX"), Href: address("download/blank-forecast", subject{"contract": string(c.ID), "month": next.String()})}
	}
	return section{
		Title: v.say("Terms"), Half: true,
		Links: []link{v.action("terms", about), v.action("penalty-limit", about), v.action("forecast", about), blank},
		Table: tableOf(c.Terms, func(r *row, terms billing.Terms) {
			offer := cell{Text: v.offerTitle(terms.Offer)}
			for _, name := range slices.Sorted(maps.Keys(terms.Parameters)) {
				offer.Note += v.parameterName(name) + ": " + v.figure(terms.Parameters[name].String()) + "\n"
			}
			r.whole(v.say("From the month"), v.month(cmp.Or(terms.From, c.Term.From.Month())))
			r.add(v.say("Offer"), offer)
		}),
	}
}

func (v *visit) pointsSection(id billing.ContractID, points []billing.Point) section {
	points, hasNext := paging.Of(v.askedPage(), points)
	s := v.list(v.say("Points"), tableOf(points, func(r *row, p billing.Point) {
		about := subject{"contract": string(id), "eic": string(p.EIC)}
		r.add(v.say("Point"), cell{Text: string(p.EIC), Note: p.Name})
		r.add(v.say("Group"), cell{Text: v.groupName(p.Group), Note: v.say("%s, class %s", p.DSO, p.VoltageClass) + "\n" + v.days(p.Days)})
		r.actions(v.action("total", about), v.action("point", about), v.action("point-days", about), v.action("remove-point", about))
	}), hasNext)
	s.Actions = []link{v.action("new-point", ofContract(id))}
	return s
}

func (v *visit) describeMovement(r *row, m billing.StatementRow) {
	what := cell{Text: uk.Movement(m.Movement)}
	if !v.isUkrainian() {
		what = cell{Text: strings.TrimSpace(term(v.wording, m.Kind) + " " + m.Month.String()), Note: m.Text}
	}
	if m.Undone {
		what.Text, what.Kind = v.say("Undone: %s", what.Text), badCell
	}
	var action link
	switch {
	case m.Kind.IsDocument():
		what.Href = documentAddress(m.Ref)
	case m.Kind == billing.Paid:
		action = v.actionAs(v.say("Move"), "assign", subject{"payment": m.Ref})
	case m.Voided == 0:
		action = v.action("reverse", subject{"entry": m.Ref})
	}
	r.add(v.say("Date"), cell{Text: v.date(m.Date), Note: m.Ref, Kind: wholeCell})
	r.add(v.say("What"), what)
	r.figure(v.say("Sum, UAH"), v.money(m.Amount))
	r.figure(v.say("Balance"), v.money(m.Balance))
	r.actions(action)
}

func (v *visit) describeAgreement(r *row, a billing.Agreement) {
	terms, cancel := cell{Text: v.scheduleOf(a), Note: a.Reason}, v.action("cancel-agreement", subject{"agreement": a.ID.String()})
	if a.AskedWith != (billing.Number{}) {
		terms.Note = v.retell(a.Reason)
	}
	if a.Cancelled != 0 {
		terms.Text, terms.Kind, cancel = v.say("Undone: %s", terms.Text), badCell, link{}
	}
	r.add(v.say("Date"), cell{Text: v.date(a.Date), Note: a.ID.String(), Kind: wholeCell})
	r.text(v.say("Debts"), strings.Join(a.Debts, ", "))
	r.add(v.say("Due date"), terms)
	r.actions(cancel)
}
