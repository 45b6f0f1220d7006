package contracts

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/amending"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/work"
)

// addendumSteps are the states that a clerk can record.
var addendumSteps = []struct {
	form        ui.FormName
	state       billing.AmendmentState
	title, help string
}{
	{ui.SendAddendumForm, billing.AmendmentSent, "Send to be signed", "The consumer gets it by email, within minutes."},
	{ui.SignAddendumForm, billing.AmendmentSigned, "Record the signing", "Its terms are then billed. A month that is settled already gets a correction to approve."},
	{ui.RefuseAddendumForm, billing.AmendmentRefused, "Record the refusal", "The old terms are then billed."},
	{ui.WithdrawAddendumForm, billing.AmendmentWithdrawn, "Withdraw the addendum", "For one that was drafted or recorded in error. It is as if it had never been."},
}

func addendumForms() ui.Forms {
	forms := ui.Forms{ui.DraftAddendumForm: ui.Previewed(ui.Form{
		Title: "Draft an addendum", Help: "Only a signed addendum is billed, and a month is not settled while one for its days is open.", Open: openDraft,
	}, amending.Draft, readDraft, tellDrafts)}
	for _, step := range addendumSteps {
		forms[step.form] = ui.Form{
			Title: step.title, Help: step.help,
			Open: func(v *ui.Visit, about ui.Subject) (ui.Opened, error) { return openStep(v, about, step.state) },
			Do:   func(in *ui.Input) (ui.Answer, error) { return recordStep(in, step.state) },
		}
	}
	return forms
}

func groundName(v *ui.Visit, g addenda.Ground) string {
	return map[addenda.Ground]string{
		addenda.Market: v.Say("A rise with the market"), addenda.Tariff: v.Say("A regulated tariff's change"),
		addenda.Average: v.Say("A price by the month's average"), addenda.Lower: v.Say("A lower price"),
		addenda.Volume: v.Say("A lower sum or volume"), addenda.Extension: v.Say("An extension with its own allowance"),
		addenda.Term: v.Say("More time within the same sum"), addenda.Agreed: v.Say("Another agreed change"),
	}[g]
}

// openDraft first asks for the ground, on which the fields depend. A subject without a contract stands for many.
func openDraft(v *ui.Visit, about ui.Subject) (o ui.Opened, err error) {
	var c billing.Contract
	grounds := []addenda.Ground{addenda.Market, addenda.Tariff, addenda.Average, addenda.Extension}
	if o.Lines = []string{v.Say("For many contracts at once.")}; about["contract"] != "" {
		c, err = Find(v, about)
		o.Lines, grounds = []string{Title(v, c)}, addenda.Grounds()
	}
	offers, offersErr := v.Env.LoadOffers()
	if err := cmp.Or(err, offersErr); err != nil {
		return o, err
	}
	ground := addenda.Ground(about["ground"])
	if !slices.Contains(grounds, ground) {
		for _, g := range grounds {
			o.Choices = append(o.Choices, v.ActionAs(groundName(v, g), ui.DraftAddendumForm, ui.Subject{"contract": about["contract"], "ground": string(g)}))
		}
		return o, nil
	}
	o.Lines = append(o.Lines, groundName(v, ground))
	o.Fields = slices.Concat(
		[]ui.Field{dayOfChange(v, ground)}, changeFieldsOf(v, c, offers, ground), evidenceFields(v, ground),
		v.PrintedReason(v.Say("The consumer reads it, in the document.")),
		[]ui.Field{ui.DateField("date", v.Say("Date of the addendum")).WithHint(v.Say("Leave it empty for today.")).Rare(), v.ConfirmField()},
	)
	return o, nil
}

func dayOfChange(v *ui.Visit, g addenda.Ground) ui.Field {
	if g.MovesEnd() {
		return ui.DateField("until", v.Say("The contract's new last day")).Needed()
	}
	return ui.DateField("from", v.Say("The change holds from")).Needed()
}

// parameterPrefix keeps an offer's own names apart from the form's.
const parameterPrefix = "set-"

// changeFieldsOf asks for one contract's new figures. For the zero Contract it asks which contracts are meant.
func changeFieldsOf(v *ui.Visit, c billing.Contract, offers billing.Offers, g addenda.Ground) (fields []ui.Field) {
	if c.ID == "" {
		which := ui.ChoiceField("offer", v.Say("Contracts"), ui.OrElse(v.Say("All that have a price cap or a tender"))...)
		for _, name := range slices.Sorted(maps.Keys(offers)) {
			which.Options = append(which.Options, ui.Option{Value: string(name), Text: v.Say("All on the offer «%s»", offers[name].Title())})
		}
		return []ui.Field{which}
	}
	sum, volume := ui.NumberField("sum", v.Say("New sum with VAT, UAH")), ui.NumberField("kwh", v.Say("New volume, kWh"))
	terms := c.TermsOn(v.Env.Today())
	offer := offers[terms.Offer]
	switch {
	case g == addenda.Extension:
		return []ui.Field{ui.NumberField("sum", v.Say("Allowance with VAT, UAH")).WithHint(v.Say("Leave it empty for the most that is allowed."))}
	case g == addenda.Term:
		return nil
	case g == addenda.Volume || offer == nil:
		return []ui.Field{sum, volume}
	}
	for _, name := range offer.Parameters() {
		f := ui.NumberField(parameterPrefix+name, parameterName(v, name))
		if f.Hint = v.Say("Today it is %s.", v.Figure(addenda.ValueOf(name, terms, offer).String())); g != addenda.Lower && g != addenda.Agreed {
			f.Hint += " " + v.Say("Leave it empty for the most that is allowed.")
		}
		fields = append(fields, f)
	}
	return append(fields, sum.Rare(), volume.Rare())
}

func evidenceFields(v *ui.Visit, g addenda.Ground) []ui.Field {
	if !g.TakesEvidence() {
		return nil
	}
	return []ui.Field{
		ui.DateField("base-from", v.Say("Base days: the first")).WithHint(v.Say("Only where the contract sets other days of evidence.")).Rare(),
		ui.DateField("base-to", v.Say("Base days: the last")).Rare(),
		ui.DateField("recent-from", v.Say("Recent days: the first")).Rare(), ui.DateField("recent-to", v.Say("Recent days: the last")).Rare(),
	}
}

func readDraft(in *ui.Input) amending.Drafting {
	days := func(name string) billing.Period {
		p := billing.Period{From: in.Day(name + "-from"), To: in.Day(name + "-to")}
		if (p.From == 0) != (p.To == 0) || p.To < p.From {
			in.Fault(name+"-to", message.New("give both days, the earlier one first"))
		}
		return p
	}
	asked := amending.Drafting{Date: in.Day("date"), Offer: billing.OfferName(in.Text("offer")), Confirmed: in.IsTicked("confirm"), Request: addenda.Request{
		Ground: addenda.Ground(in.About["ground"]), From: in.Day("from"), Until: in.Day("until"), Base: days("base"), Recent: days("recent"), Reason: in.Reason(),
		Budget: billing.Budget{Sum: in.Sum("sum"), Volume: in.Volume()}, Parameters: map[string]*decimal.Decimal{},
	}}
	if asked.All = in.Contract() == "" && asked.Offer == ""; in.Contract() != "" {
		asked.Contracts = []billing.ContractID{in.Contract()}
	}
	for name, isZero := range map[string]bool{"sum": asked.Budget.Sum.IsZero(), "kwh": asked.Budget.Volume == 0} {
		if isZero && in.Text(name) != "" {
			in.Fault(name, message.New("give a sum and a volume above zero"))
		}
	}
	for _, f := range in.Fields {
		if name, isParameter := strings.CutPrefix(f.Name, parameterPrefix); isParameter && in.Text(f.Name) != "" {
			asked.Parameters[name] = new(ui.Parsed[decimal.Decimal](in, f.Name, in.PlainFigure(f.Name)))
		}
	}
	return asked
}

func tellDrafts(in *ui.Input, all []amending.Drafted, isTrial bool) ui.Answer {
	var s ui.Section
	var drafts []addenda.Addendum
	for _, one := range all {
		if one.Addendum != nil {
			drafts = append(drafts, *one.Addendum)
		} else {
			s.Faults = append(s.Faults, in.Say("Contract %s has no draft: %s.", string(one.Contract), in.Phrase(one.Said.Of(one.Refused))))
		}
	}
	describe := describeWithForms
	if isTrial {
		describe = describeAddendum
	} else {
		s.Actions = []ui.Link{{Text: in.Say("Sums and addenda"), Href: ui.Address("addenda", ui.OfContract(in.Contract()))}}
	}
	s.Table, s.Notes = ui.TableBy(in.Visit, ui.FirstOf(drafts), describe), in.LeftOut(len(drafts))
	return ui.Answer{Sections: []ui.Section{s}}
}

// stepped returns the subject's addendum. Sending takes all drafts where the subject names none.
func stepped(v *ui.Visit, about ui.Subject, state billing.AmendmentState) ([]addenda.Addendum, error) {
	if about["addendum"] != "" || state != billing.AmendmentSent {
		a, err := findAddendum(v, about)
		return []addenda.Addendum{a}, err
	}
	return amending.Drafts(v.Ctx, v.Env)
}

func openStep(v *ui.Visit, about ui.Subject, state billing.AmendmentState) (ui.Opened, error) {
	all, err := stepped(v, about, state)
	o := ui.Opened{RestsOn: work.Digest(all), Fields: []ui.Field{v.DayField(v.Say("Date")), v.ReasonField()}}
	if state == billing.AmendmentSent {
		o.Fields = []ui.Field{ui.TickField("on-paper", v.Say("It went on paper, so send no email"))}
	}
	for _, a := range ui.FirstOf(all) {
		o.Lines = append(o.Lines, v.Say("Contract %s, addendum № %s from %s: %s.", string(a.Contract), ui.Count(a.Number), v.Date(a.From), v.Phrase(a.Message())))
	}
	o.Lines = append(o.Lines, v.LeftOut(len(all))...)
	return o, err
}

func recordStep(in *ui.Input, state billing.AmendmentState) (ui.Answer, error) {
	asked := amending.Recording{State: state, Date: in.Day("date"), OnPaper: in.IsTicked("on-paper"), Reason: in.Reason()}
	all, err := stepped(in.Visit, in.About, state)
	if err := cmp.Or(in.Err(), err); err != nil {
		return ui.Answer{}, err
	}
	for _, a := range all {
		asked.IDs = append(asked.IDs, a.ID)
	}
	all, err = amending.Record(in.Ctx, in.Env, asked)
	return ui.Answer{Sections: []ui.Section{in.List("", ui.TableBy(in.Visit, ui.FirstOf(all), describeWithForms), false)}}, err
}
