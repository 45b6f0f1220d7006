package desk

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/notify/papers"
)

func documentList(v *visit) error {
	if number := v.query("number"); number != "" {
		doc, err := v.findDocument(number)
		if err != nil {
			return err
		}
		return v.goTo(documentAddress(doc.Number.String()))
	}
	id, contractErr := v.askedContract()
	var month billing.Month
	monthErr := v.asked("month", &month)
	docs, hasNext, err := documents.PageOfDocuments(v.ctx, v.Env, documents.Selection{Contract: id, Month: month}, v.askedPage())
	if err := cmp.Or(contractErr, monthErr, err); err != nil {
		return err
	}
	list := v.list("", tableOf(docs, func(r *row, doc documents.Listed) {
		v.describeDocument(r, doc.Summary)
		v.describeStanding(r, doc.Standing)
	}), hasNext)
	list.Filter = filter("documents", v.say("Show"), v.anyMonthField(1).with(month.String()), v.contractFilter(id), newField(textField, "number", v.say("Document number")))
	if month != 0 {
		list.Actions = []link{{Text: v.say("All documents, ZIP"), Href: address("download/documents", subject{"month": month.String(), "contract": string(id)})}}
	}
	return v.showPage(v.say("Documents"), list)
}

func (v *visit) describeDocument(r *row, doc billing.Summary) {
	if number := doc.Number.String(); number != "" {
		r.add(v.say("Number"), cell{Text: number, Href: documentAddress(number), Note: v.date(doc.Issued), Kind: wholeCell})
	}
	what := cell{Text: term(v.wording, doc.Kind), Note: v.month(doc.Month)}
	if doc.Cancelled != 0 {
		what.Text, what.Kind = v.say("Undone: %s", what.Text), badCell
	}
	r.add(v.say("Contract"), contractCell(doc.Contract))
	r.add(v.say("What"), what)
	r.figure(v.say("Energy, kWh"), v.energy(doc.Volume))
	r.figure(v.say("With VAT, UAH"), v.money(doc.Total))
	r.figure(v.say("Added to debts, UAH"), v.money(doc.Charge))
	r.whole(v.say("Due date"), v.date(doc.Due))
}

func (v *visit) describeStanding(r *row, s billing.Standing) {
	state := cell{Text: v.stateOf(s)}
	if !s.Unpaid.IsZero() {
		state.Note = v.money(s.Unpaid)
	}
	if s.State == billing.StateOverdue {
		state.Kind = badCell
	}
	r.add(v.say("Payment"), state)
}

func (v *visit) standingSection(s billing.Standing) section {
	paid := section{Title: v.say("Payment"), Lines: []string{v.stateOf(s)}, Table: tableOf(s.PaidBy, v.describeCover)}
	if !s.Unpaid.IsZero() {
		paid.Tiles = []tile{{v.say("Unpaid, UAH"), v.money(s.Unpaid)}}
	} else if !s.SupplierOwes.IsZero() {
		paid.Tiles = []tile{{v.say("What we owe"), v.money(s.SupplierOwes)}}
	}
	if s.ReplacedBy != "" {
		paid.Links = []link{{Text: s.ReplacedBy, Href: documentAddress(s.ReplacedBy)}}
	}
	return paid
}

func documentPage(v *visit) error {
	doc, err := v.findDocument(v.request.PathValue("number"))
	if err != nil {
		return err
	}
	acts, actsErr := documents.ReadActs(v.ctx, v.Env, doc)
	notices, err := delivery.NoticesOfDocument(v.ctx, v.Env, doc.Number)
	waiting, waitingErr := delivery.ReadOutdated(v.ctx, v.Env, doc.Number.String())
	standings, standingsErr := receivables.ReadStandings(v.ctx, v.Env, doc.Summary)
	if err := cmp.Or(actsErr, waitingErr, standingsErr, err); err != nil {
		return err
	}
	about := subject{"number": doc.Number.String()}
	sending := section{Title: v.say("Sending"), Half: true, Table: tableOf(notices, v.describeNotice)}
	if len(waiting) > 0 {
		sending.Faults, sending.Links = []string{v.retell(waiting[0].String())}, []link{v.action("send", about)}
	} else if doc.Cancelled == 0 {
		sending.Links = []link{v.action("resend", subject{"notice": about["number"]})}
	}
	if doc.Cancelled == 0 && doc.LatestDue(v.Env.Settings.Calendar) != doc.Due {
		sending.Links = append(sending.Links, v.action("received", about))
	}
	sections := []section{v.documentHead(doc), v.standingSection(standings[doc.Number]), v.linesSection(doc), sending}
	for _, act := range acts {
		lines := []string{term(v.wording, act.State) + ", " + v.date(act.Date), act.Reason, v.retell(act.Vchasno)}
		sections = append(sections, section{Title: v.say("Act"), Half: true, Lines: slices.DeleteFunc(lines, func(l string) bool { return l == "" }), Links: []link{v.action("act", about)}})
	}
	return v.showPage(v.documentTitle(doc.Summary), sections...)
}

func (v *visit) documentHead(doc billing.Document) section {
	s := section{
		Lines: []string{v.say("Contract %s, %s", string(doc.Contract), doc.Consumer.Name), v.say("Issued on %s, due on %s.", v.date(doc.Issued), v.date(doc.Due))},
		Tiles: []tile{
			{v.say("Without VAT, UAH"), v.money(doc.Net)}, {v.say("VAT, UAH"), v.money(doc.VAT)}, {v.say("With VAT, UAH"), v.money(doc.Total)}, {v.say("Added to debts, UAH"), v.money(doc.Charge)},
		},
	}
	names := map[papers.Part]string{papers.Act: "Act, PDF", papers.Reconciliation: "Reconciliation act", papers.Annex: "Hours, XLSX"}
	for _, part := range papers.PartsOf(doc) {
		s.Actions = append(s.Actions, link{Text: v.say(cmp.Or(names[part], "Document, PDF")), Href: documentAddress(doc.Number.String() + "/" + papers.NameOf(doc.Number, part))})
	}
	s.Actions = append(s.Actions, v.contractLink(doc.Contract))
	if doc.Cancelled != 0 {
		s.Faults = []string{v.say("It was cancelled on %s.", v.date(doc.Cancelled))}
		s.Links = []link{{Text: v.say("The file as it was issued"), Href: documentAddress(doc.Number.String()+"/"+papers.NameOf(doc.Number, papers.PartsOf(doc)[0])) + "?as=issued"}}
	} else {
		s.Actions = append(s.Actions, v.action("cancel", subject{"number": doc.Number.String()}))
	}
	return s
}

func (v *visit) linesSection(doc billing.Document) section {
	s := section{Title: v.say("What it is made of"), Table: tableOf(doc.Lines, func(r *row, line billing.Line) {
		what, volume, price := cell{Text: cmp.Or(line.Label, term(v.wording, line.Sanction))}, "", ""
		if line.Volume != nil && !line.IsCharge() {
			what.Text, volume, price = v.say("Electric energy"), v.energy(*line.Volume), v.figure(line.Price.String())
		}
		for _, component := range line.Components {
			what.Note += component.Label + ": " + v.figure(component.Price.String()) + "\n"
		}
		r.add(v.say("What"), what)
		r.figure(v.say("Energy, kWh"), volume)
		r.figure(v.say("Price, UAH/MWh without VAT"), price)
		r.figure(v.say("Sum, UAH"), v.money(line.Amount))
	})}
	for _, note := range doc.Notes {
		text := note.String()
		if v.isUkrainian() {
			text = uk.Note(note)
		}
		s.Notes = append(s.Notes, uk.Capital(text))
	}
	return s
}

func (v *visit) describeNotice(r *row, n delivery.Notice) {
	r.whole(v.say("Date"), v.date(cmp.Or(n.Tried, n.Day)))
	r.text(v.say("What"), v.noticeName(n))
	r.add(v.say("Outcome"), cell{Text: term(v.wording, n.State), Note: v.retell(n.Problem)})
}
