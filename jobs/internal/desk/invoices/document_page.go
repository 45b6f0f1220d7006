package invoices

import (
	"cmp"
	"slices"

	"rakhunok/billing"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/uk"
	"rakhunok/jobs/internal/delivery"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/documents"
	"rakhunok/jobs/internal/receivables"
	"rakhunok/notify/papers"
)

func standingSection(v *ui.Visit, s billing.Standing) ui.Section {
	paid := ui.Section{Title: v.Say("Payment"), Lines: []string{stateOf(v, s)}, Table: ui.TableBy(v, s.PaidBy, DescribeCover)}
	if !s.Unpaid.IsZero() {
		paid.Tiles = []ui.Tile{{Name: v.Say("Unpaid, UAH"), Value: v.Money(s.Unpaid)}}
	} else if !s.SupplierOwes.IsZero() {
		paid.Tiles = []ui.Tile{{Name: v.Say("What we owe"), Value: v.Money(s.SupplierOwes)}}
	}
	if s.ReplacedBy != "" {
		paid.Links = []ui.Link{{Text: s.ReplacedBy, Href: ui.DocumentAddress(s.ReplacedBy)}}
	}
	return paid
}

func documentPage(v *ui.Visit) error {
	doc, err := find(v, v.Request.PathValue("number"))
	if err != nil {
		return err
	}
	acts, actsErr := documents.ReadActs(v.Ctx, v.Env, doc)
	notices, err := delivery.NoticesOfDocument(v.Ctx, v.Env, doc.Number)
	waiting, waitingErr := delivery.ReadOutdated(v.Ctx, v.Env, doc.Number.String())
	standings, standingsErr := receivables.ReadStandings(v.Ctx, v.Env, doc.Summary)
	if err := cmp.Or(actsErr, waitingErr, standingsErr, err); err != nil {
		return err
	}
	about := ui.Subject{"number": doc.Number.String()}
	sending := ui.Section{Title: v.Say("Sending"), Half: true, Table: ui.TableBy(v, notices, describeNotice)}
	if len(waiting) > 0 {
		sending.Faults, sending.Links = []string{v.Tell(waiting[0].Message())}, []ui.Link{v.Action(ui.SendForm, about)}
	} else if doc.Cancelled == 0 {
		sending.Links = []ui.Link{v.Action(ui.ResendForm, ui.Subject{"notice": about["number"]})}
	}
	if doc.Cancelled == 0 && doc.LatestDue(v.Env.Settings.Calendar) != doc.Due {
		sending.Links = append(sending.Links, v.Action(ui.ReceivedForm, about))
	}
	sections := []ui.Section{documentHead(v, doc), standingSection(v, standings[doc.Number]), linesSection(v, doc)}
	if len(doc.Offsets) > 0 && doc.Account == billing.EnergyAccount {
		sections = append(sections, offsetsSection(v, doc))
	}
	sections = append(sections, sending)
	for _, act := range acts {
		lines := []string{v.Term(string(act.State)) + ", " + v.Date(act.Date), act.Reason, v.Tell(message.Term(act.Vchasno))}
		sections = append(sections, ui.Section{Title: v.Say("Act"), Half: true, Lines: slices.DeleteFunc(lines, func(l string) bool { return l == "" }), Links: []ui.Link{v.Action(ui.ActForm, about)}})
	}
	return v.ShowPage(Title(v, doc.Summary), sections...)
}

func documentHead(v *ui.Visit, doc billing.Document) ui.Section {
	s := ui.Section{
		Lines: []string{v.Say("Contract %s, %s", string(doc.Contract), doc.Consumer.Name), v.Say("Issued on %s, due on %s.", v.Date(doc.Issued), v.Date(doc.Due))},
		Tiles: []ui.Tile{
			{Name: v.Say("Without VAT, UAH"), Value: v.Money(doc.Net)}, {Name: v.Say("VAT, UAH"), Value: v.Money(doc.VAT)}, {Name: v.Say("With VAT, UAH"), Value: v.Money(doc.Total)}, {Name: v.Say("Added to debts, UAH"), Value: v.Money(doc.Charge)},
		},
	}
	names := map[papers.Part]string{papers.Act: "Act, PDF", papers.Reconciliation: "Reconciliation act", papers.Annex: "Hours, XLSX"}
	for _, part := range papers.PartsOf(doc) {
		s.Actions = append(s.Actions, ui.Link{Text: v.Say(cmp.Or(names[part], "Document, PDF")), Href: ui.DocumentAddress(doc.Number.String() + "/" + papers.NameOf(doc.Number, part))})
	}
	s.Actions = append(s.Actions, v.ContractLink(doc.Contract))
	if doc.Cancelled != 0 {
		s.Faults = []string{v.Say("It was cancelled on %s.", v.Date(doc.Cancelled))}
		s.Links = []ui.Link{{Text: v.Say("The file as it was issued"), Href: ui.DocumentAddress(doc.Number.String()+"/"+papers.NameOf(doc.Number, papers.PartsOf(doc)[0])) + "?as=issued"}}
	} else {
		s.Actions = append(s.Actions, v.Action(ui.CancelForm, ui.Subject{"number": doc.Number.String()}))
	}
	return s
}

func linesSection(v *ui.Visit, doc billing.Document) ui.Section {
	s := ui.Section{Title: v.Say("What it is made of"), Table: ui.TableOf(doc.Lines, func(r *ui.Row, line billing.Line) {
		what, volume, price := ui.Cell{Text: cmp.Or(line.Label, v.Term(string(line.Sanction)))}, "", ""
		if line.Volume != nil && !line.IsCharge() {
			what.Text, volume, price = v.Say("Electric energy"), v.Energy(*line.Volume), v.Figure(line.Price.String())
		}
		if line.Days.From != 0 {
			what.Text += ", " + v.Days(line.Days)
		}
		if line.Site {
			what.Text += ", " + cmp.Or(line.Points[0].Name, string(line.Points[0].EIC))
		}
		for _, component := range line.Components {
			what.Note += component.Label + ": " + v.Figure(component.Price.String()) + "\n"
		}
		r.Add(v.Say("What"), what)
		r.Figure(v.Say("Energy, kWh"), volume)
		r.Figure(v.Say("Price, UAH/MWh without VAT"), price)
		r.Figure(v.Say("Sum, UAH"), v.Money(line.Amount))
	})}
	for _, register := range doc.Registers {
		s.Notes = append(s.Notes, string(register.EIC)+", "+v.Phrase(register.Message()))
	}
	for _, note := range doc.Notes {
		text := note.String()
		if v.IsUkrainian() {
			text = uk.Note(note)
		}
		s.Notes = append(s.Notes, uk.Capital(text))
	}
	return s
}

// offsetsSection shows how the month's whole cost became the document's charge.
func offsetsSection(v *ui.Visit, doc billing.Document) ui.Section {
	deducted := doc.Total.Sub(doc.Charge)
	return ui.Section{
		Title: v.Say("Invoiced earlier, and deducted"),
		Lines: []string{v.Say("The month costs %s UAH. Less %s UAH invoiced earlier, that leaves %s UAH.", v.Money(doc.Total), v.Money(deducted), v.Money(doc.Charge))},
		Table: ui.TableOf(doc.Offsets, func(r *ui.Row, o billing.Offset) {
			number := ui.Cell{Text: o.OldNumber, Note: v.Say("The old system's invoice number")}
			if own := o.Number.String(); own != "" {
				number = ui.Cell{Text: own, Href: ui.DocumentAddress(own), Kind: ui.WholeCell}
			}
			r.Add(v.Say("Number"), number)
			r.Text(v.Say("What"), v.Term(string(o.Kind)))
			r.Whole(v.Say("Date"), v.Date(o.Issued))
			r.Figure(v.Say("With VAT, UAH"), v.Money(o.Charge))
			r.Figure(v.Say("VAT, UAH"), v.Money(o.VAT))
		}),
	}
}

func describeNotice(v *ui.Visit, r *ui.Row, n delivery.Notice) {
	r.Whole(v.Say("Date"), v.Date(cmp.Or(n.Tried, n.Day)))
	r.Text(v.Say("What"), noticeName(v, n))
	r.Add(v.Say("Outcome"), ui.Cell{Text: v.Term(string(n.State)), Note: v.Tell(n.TellProblem())})
}

func documentFile(v *ui.Visit) error {
	doc, err := find(v, v.Request.PathValue("number"))
	if err != nil {
		return err
	}
	if v.Query("as") == "issued" {
		doc.Cancelled = 0
	}
	file, err := v.Printer.Download(v.Ctx, v.Env, doc.Summary, v.Request.PathValue("file"))
	if err == nil && file.Name == "" {
		return ui.ErrNoPage
	}
	return v.Send(file, err)
}

// DescribeCover gives as a row a part of a debt that something paid.
func DescribeCover(v *ui.Visit, r *ui.Row, cover billing.Cover) {
	what := ui.Cell{Text: v.Term(string(cover.Kind)) + " " + cover.Ref}
	if cover.Kind.IsDocument() {
		what.Href = ui.DocumentAddress(cover.Ref)
	}
	r.Whole(v.Say("Date"), v.Date(cover.Date))
	r.Add(v.Say("What"), what)
	r.Figure(v.Say("Sum, UAH"), v.Money(cover.Amount))
}
