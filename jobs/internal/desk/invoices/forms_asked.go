package invoices

import (
	"slices"

	"rakhunok/billing"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/contracts"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/work"
)

// askedForms issue the documents that no job does.
func askedForms() ui.Forms {
	const expectedHelp = "It is for the running month, and must fit the contract's sum. Settling the month then issues the correcting act."
	return ui.Forms{
		ui.ExtraForm: ui.Previewed(ui.Form{
			Title: "Invoice an extra volume", Help: "The month's final invoice deducts it.", Open: contracts.About(extraFields),
		}, closing.InvoiceExtra, readExtra, tellIssued),
		ui.ChargeForm: ui.Previewed(ui.Form{
			Title: "Invoice a one-off charge", Help: "It gets an invoice and an act, is paid to the general account, and bears no sanctions.", Open: contracts.About(chargeFields),
		}, closing.InvoiceOneOff, readCharge, tellIssued),
		ui.ExpectedForm: {
			Title: "Issue an act on an expected volume", Help: expectedHelp, Open: openExpected,
			Try: func(in *ui.Input) (ui.Answer, error) { return expect(in, closing.TryExpect) },
			Do:  func(in *ui.Input) (ui.Answer, error) { return expect(in, closing.Expect) },
		},
	}
}

// ReasonOnDocument is for a form whose document prints its reason.
func ReasonOnDocument(v *ui.Visit) []ui.Field {
	return v.PrintedReason(v.Say("The consumer reads it, in the document."))
}

func tellIssued(in *ui.Input, doc billing.Summary, isTrial bool) ui.Answer {
	if isTrial {
		doc.Number = billing.Number{}
	}
	return Issued(in.Visit, doc)
}

func priceField(v *ui.Visit, hint string) ui.Field {
	return ui.NumberField("price", v.Say("Price, UAH/MWh without VAT")).WithHint(hint).Rare()
}

func dueField(v *ui.Visit) ui.Field { return ui.DateField("due", v.Say("Due date")).Rare() }

func readOrder(in *ui.Input) billing.Order {
	order := billing.Order{Volume: in.Volume(), Due: in.Day("due"), Reason: in.Reason()}
	if in.Text("price") != "" {
		order.Price = new(ui.Parsed[billing.Price](in, "price", in.PlainFigure("price")))
	}
	return order
}

func extraFields(v *ui.Visit) []ui.Field {
	month := v.PlannedMonthField().With(v.Env.Today().Month().String())
	price := priceField(v, v.Say("Leave it empty for the offer's planned price."))
	return slices.Concat([]ui.Field{month, v.EnergyField()}, ReasonOnDocument(v), []ui.Field{price, dueField(v), v.ConfirmField()})
}

func readExtra(in *ui.Input) closing.Ordering {
	return closing.Ordering{Order: readOrder(in), Contract: in.Contract(), Month: in.AskedMonth(), Confirmed: in.IsTicked("confirm")}
}

func chargeFields(v *ui.Visit) []ui.Field {
	return slices.Concat([]ui.Field{
		ui.TextField("title", v.Say("What is charged for")).Needed().WithHint(v.Say("The consumer reads it, in the document.")),
		ui.NumberField("net", v.Say("Without VAT, UAH")).Needed(), ui.TickField("no-vat", v.Say("Add no VAT")),
	}, ReasonOnDocument(v), []ui.Field{dueField(v), v.ConfirmField()})
}

func readCharge(in *ui.Input) closing.Charging {
	return closing.Charging{
		OneOff:   billing.OneOff{Title: in.Text("title"), Net: in.Sum("net"), WithoutVAT: in.IsTicked("no-vat"), Due: in.Day("due"), Reason: in.Reason()},
		Contract: in.Contract(), Confirmed: in.IsTicked("confirm"),
	}
}

// openExpected asks for a file where its subject has no contract.
func openExpected(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	month := v.Say("The act is for %s.", v.Month(v.Env.Today().Month()))
	replace := ui.TickField("replace", v.Say("Cancel an expected act that has other figures (--replace)")).Rare()
	shared := append(ReasonOnDocument(v), dueField(v), replace, v.ConfirmField())
	if about["contract"] == "" {
		file := ui.FileField(ui.FileValue, v.Say("File")).Needed().WithHint(v.Say("A table of contracts and their volumes in kWh. Its sample is on the page of files."))
		return ui.Opened{Lines: []string{month}, Fields: append([]ui.Field{file}, shared...)}, nil
	}
	c, err := contracts.Find(v, about)
	own := []ui.Field{v.EnergyField().WithHint(v.Say("For the whole month.")), priceField(v, v.Say("Leave it empty for the contract's price."))}
	return ui.Opened{Lines: []string{contracts.Title(v, c), month}, Fields: append(own, shared...)}, err
}

func expect(in *ui.Input, issue work.UseCase[closing.Expecting, []closing.Expected]) (ui.Answer, error) {
	asked := closing.Expecting{Contract: in.Contract(), Order: readOrder(in), Confirmed: in.IsTicked("confirm"), Replaces: in.IsTicked("replace")}
	if err := in.Err(); err != nil {
		return ui.Answer{}, err
	}
	if asked.Contract == "" {
		file, release, err := in.Upload()
		if err != nil {
			return ui.Answer{}, err
		}
		defer release()
		asked.File = &file
	}
	acts, err := issue(in.Ctx, in.Env, asked)
	var s ui.Section
	var issued []billing.Summary
	for _, act := range acts {
		if act.Stood {
			s.Lines = append(s.Lines, in.Say("Contract %s already has %s with these figures.", string(act.Contract), act.Number.String()))
			continue
		}
		if issued = append(issued, act.Summary); act.Replaces != (billing.Number{}) {
			s.Lines = append(s.Lines, in.Say("Contract %s: it replaces %s, which is cancelled.", string(act.Contract), act.Replaces.String()))
		}
	}
	s.Table, s.Notes = ui.TableBy(in.Visit, ui.FirstOf(issued), Describe), in.LeftOut(len(issued))
	return ui.Answer{Sections: []ui.Section{s}}, err
}
