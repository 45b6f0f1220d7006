package contracts

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
	"rakhunok/jobs/internal/desk/files"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/work"
)

func contractForms() ui.Forms {
	return ui.Forms{
		ui.NewContractForm: files.RowForm(ui.Form{Title: "Add a contract", Open: openNewContract}, "contracts", newContractRow("offer")),
		ui.ContractForm:    files.RowForm(ui.Form{Title: "Change the details", Help: "Issued documents keep the details that they were issued with.", Open: openContract}, "contracts", files.ChangedRow("contract")),
		ui.TermsForm: files.RowForm(ui.Form{
			Title: "Change the terms", Help: "They hold from the chosen month until a later change. An empty parameter keeps its value, or takes the offer's.", Open: openTerms,
		}, "contracts", files.FilledRow("contract", "offer")),
		ui.NextContractForm: files.RowForm(ui.Form{
			Title: "Open the next contract", Help: "It starts when this one ends, with its consumer, clauses, last terms and points.", Open: openNextContract,
		}, "contracts", newContractRow("follows")),
		ui.PenaltyLimitForm: files.RowForm(ui.Form{Title: "State the penalty's limit", Help: "It holds for all the contract's debts, the old ones too.", Open: openPenaltyLimit}, "contracts", files.ChangedRow("contract")),
		ui.RemoveContractForm: {
			Title: "Remove the contract", Help: "Only a contract without documents or money can be removed.", Open: About(ui.JustReason),
			Do: func(in *ui.Input) (ui.Answer, error) {
				_, err := intake.RemoveContract(in.Ctx, in.Env, in.Contract(), in.Reason())
				return in.Done(in.Say("contract %s is removed", string(in.Contract()))), err
			},
		},
	}
}

// chooseOffer returns the subject's offer, or else the links that choose one: the other fields depend on it.
func chooseOffer(v *ui.Visit, name ui.FormName, about ui.Subject) (*billing.Offer, ui.Opened, error) {
	offers, err := v.Env.LoadOffers()
	if offer := offers[billing.OfferName(about["offer"])]; offer != nil || err != nil {
		return offer, ui.Opened{}, err
	}
	o := ui.Opened{Lines: []string{v.Say("Choose the commercial offer.")}, Choices: []ui.Link{}}
	for _, offer := range slices.Sorted(maps.Keys(offers)) {
		o.Choices = append(o.Choices, v.ActionAs(offers[offer].Title(), name, ui.Subject{"contract": about["contract"], "month": about["month"], "offer": string(offer)}))
	}
	return nil, o, nil
}

func parameterName(v *ui.Visit, name string) string {
	if known, _ := headings.Find(headings.Parameters, name); known.Unit == headings.PerMWh {
		return v.Say("%s, UAH/MWh without VAT", v.Term(name))
	}
	return v.Term(name)
}

// parameterFields asks for those that neither the offer nor the contract's own terms give.
func parameterFields(v *ui.Visit, offer *billing.Offer, own map[string]decimal.Decimal) (fields []ui.Field) {
	for _, name := range offer.Parameters() {
		f := ui.NumberField(name, parameterName(v, name))
		value, isOwn := own[name]
		f.Required = !isOwn && !hasDefault(offer, name)
		if isOwn {
			f.Hint = v.Say("The contract's newest value is %s.", v.Figure(value.String()))
		} else if usual := offer.Default(name); !usual.IsZero() {
			f.Hint = v.Say("The offer's value is %s.", v.Figure(usual.String()))
		}
		fields = append(fields, f)
	}
	return fields
}

func hasDefault(offer *billing.Offer, parameter string) bool {
	others := map[string]decimal.Decimal{}
	for _, name := range offer.Parameters() {
		others[name] = decimal.Zero
	}
	delete(others, parameter)
	return offer.CheckParameters(others) == nil
}

func contractFields(v *ui.Visit, c billing.Contract) []ui.Field {
	party := c.Consumer
	vatNumber := party.VATNumber
	if party.NotVATPayer {
		vatNumber = "не платник"
	}
	prolong := ui.ChoiceField("prolong", v.Say("Renews itself by"), ui.OrElse(v.Say("Does not renew"), ui.OptionsOf(v, billing.ProlongedMonthly, billing.ProlongedYearly)...)...)
	for _, step := range []billing.Prolongation{billing.ProlongedBy(3), billing.ProlongedBy(6), c.Prolong} {
		if !prolong.Offers(string(step)) {
			prolong.Options = append(prolong.Options, ui.Option{Value: string(step), Text: v.Tell(step.Message())})
		}
	}
	phones := strings.Trim(party.Phone+", "+strings.Join(party.OtherPhones, ", "), ", ")
	return append([]ui.Field{
		ui.TextField("name", v.Say("Consumer's full name")).Needed().With(party.Name),
		ui.TextField("edrpou", v.Say("Company code (ЄДРПОУ or РНОКПП)")).Needed().With(string(party.Code)),
		ui.TextField("vat_number", v.Say("VAT number")).With(vatNumber).WithHint(v.Say("Or «не платник».")),
		ui.TextField("address", v.Say("Address")).With(party.Address),
		ui.TextField("email", v.Say("Email")).With(strings.Join(party.Emails, ", ")).WithHint(v.Say("One or several, with commas. Without one, no invoice is sent.")),
		ui.TextField("phone", v.Say("Phone")).With(phones),
		ui.DateField("start", v.Say("First day of supply")).Needed().With(c.Term.From.String()),
		ui.DateField("end", v.Say("Last day of supply")).With(c.Term.To.String()),
		prolong.With(string(c.Prolong)).Rare(),
		ui.DateField("contract_date", v.Say("Date of the contract")).With(c.Concluded.String()).Rare(),
		ui.ChoiceField("e_documents", v.Say("Electronic documents"), ui.OrElse("", ui.OptionsOf(v, billing.Vchasno)...)...).With(string(party.EDocuments)).Rare(),
		ui.ChoiceField("protection", v.Say("Protection from disconnection"), ui.OrElse("", ui.OptionsOf(v, billing.Protected, billing.Critical)...)...).With(string(c.Protection)).Rare(),
		ui.ChoiceField("sanctions_invoice", v.Say("Sanctions are invoiced"), ui.OrElse(v.Say("As for all contracts"), ui.OptionsOf(v, billing.InvoicedMonthly, billing.InvoicedOnRequest)...)...).With(string(c.Invoicing)).Rare(),
		ui.TextField("category", v.Say("Category of consumer")).With(c.Category).WithHint(v.Say("Your own word, such as industry or budget. The report of volumes goes by it.")).Rare(),
		ui.TextField("payers", v.Say("Codes of other payers")).With(strings.Trim(fmt.Sprint(c.Payers), "[]")).WithHint(v.Say("A branch or a treasury that pays under its own code.")).Rare(),
	}, tenderFields(v, c.Clauses)...)
}

// tenderFields are the clauses of public buyers and chains.
func tenderFields(v *ui.Visit, c billing.Clauses) []ui.Field {
	figure := func(name, label, value string, isSet bool) ui.Field {
		if !isSet {
			value = ""
		}
		return ui.NumberField(name, label).With(v.Typed(value)).Rare()
	}
	yes := func(name, label string, isSet bool) ui.Field {
		f := ui.ChoiceField(name, label, ui.OrElse("", ui.OptionsOf(v, "yes")...)...).Rare()
		if isSet {
			return f.With("yes")
		}
		return f
	}
	caps := ui.OrElse("", ui.Option{Value: string(billing.CumulativeCap), Text: v.Say("On all rises together")}, ui.Option{Value: string(billing.CapOnEach), Text: v.Say("On each rise")})
	return []ui.Field{
		figure("limit_uah", v.Say("Limit, UAH"), c.Budget.Sum.String(), !c.Budget.Sum.IsZero()),
		figure("limit_kwh", v.Say("Limit, kWh"), c.Budget.Volume.String(), c.Budget.Volume != 0),
		figure("billed_before_uah", v.Say("Billed by another system, UAH"), c.BilledBefore.Sum.String(), !c.BilledBefore.Sum.IsZero()),
		figure("billed_before_kwh", v.Say("Billed by another system, kWh"), c.BilledBefore.Volume.String(), c.BilledBefore.Volume != 0),
		ui.TextField("tender", v.Say("Identifier in Prozorro")).With(c.Tender).Rare(),
		ui.ChoiceField("price_cap", v.Say("Cap on the price"), caps...).With(string(c.PriceCap)).Rare(),
		yes("treasury", v.Say("Paid from the budget"), c.ByTreasury),
		figure("pay_day", v.Say("Pays by this day of the next month"), ui.Count(c.PayTerm.Day), c.PayTerm.Day != 0),
		figure("pay_working_days", v.Say("Working days to pay, from receipt"), ui.Count(c.PayTerm.WorkingDays), c.PayTerm.WorkingDays != 0),
		yes("act_by_site", v.Say("The act has a row for each site"), c.ActBySite),
	}
}

func openNewContract(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	offer, o, err := chooseOffer(v, ui.NewContractForm, about)
	if offer == nil {
		return o, err
	}
	number := ui.TextField("contract", v.Say("Contract number")).Needed()
	fields := slices.Concat([]ui.Field{number}, contractFields(v, billing.Contract{}), parameterFields(v, offer, nil), []ui.Field{v.ConfirmField()})
	return ui.Opened{Lines: []string{offer.Title()}, Fields: fields}, nil
}

// newContractRow refuses a number in use, which the import would take for a revision.
func newContractRow(fromSubject string) func(*ui.Input) (files.Row, error) {
	return func(in *ui.Input) (files.Row, error) {
		if c, err := Find(in.Visit, ui.Subject{"contract": in.Text("contract")}); err == nil {
			in.Fault("contract", message.New("there is a contract %s already; give another number", c.ID))
		}
		return files.RowOf(in, files.IsFilled, fromSubject), in.Err()
	}
}

func openNextContract(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	old, contractErr := Find(v, ui.Subject{"contract": about["follows"]})
	offers, err := v.Env.LoadOffers()
	if err := cmp.Or(contractErr, err); err != nil {
		return ui.Opened{}, err
	}
	fields := slices.DeleteFunc(contractFields(v, billing.Contract{}), func(f ui.Field) bool {
		return !slices.Contains([]string{"contract_date", "end", "limit_uah", "limit_kwh", "tender"}, f.Name)
	})
	for i, f := range fields {
		fields[i] = ui.Field{Kind: f.Kind, Name: f.Name, Label: f.Label}
	}
	fields[0].Hint = v.Say("Leave it empty for the end of its year.")
	if last := old.TermsOn(old.Term.To); offers[last.Offer] != nil {
		fields = append(fields, parameterFields(v, offers[last.Offer], last.Parameters)...)
	}
	number := ui.TextField("contract", v.Say("Contract number")).Needed()
	return ui.Opened{Lines: []string{Title(v, old)}, Fields: slices.Concat([]ui.Field{number}, fields, []ui.Field{v.ConfirmField()}), RestsOn: work.Digest(old)}, nil
}

func openContract(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	c, err := Find(v, about)
	return ui.Opened{Lines: []string{Title(v, c)}, Fields: contractFields(v, c), RestsOn: work.Digest(c)}, err
}

func openTerms(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	c, contractErr := Find(v, about)
	offer, o, err := chooseOffer(v, ui.TermsForm, about)
	if err := cmp.Or(contractErr, err); err != nil {
		return o, err
	}
	newest := c.Terms[len(c.Terms)-1]
	if offer == nil {
		o.Lines = slices.Insert(o.Lines, 0, Title(v, c), v.Say("Its newest offer is «%s». To change only a price, choose that one.", v.OfferTitle(newest.Offer)))
		return o, nil
	}
	const monthsAhead = 12
	from := v.MonthField(monthsAhead).With((v.Env.Today().Month() + 1).String()).WithAsked(about)
	from.Name, from.Label = "from", v.Say("From the month")
	fields := slices.Concat([]ui.Field{from}, parameterFields(v, offer, newest.Parameters), []ui.Field{v.ConfirmField()})
	return ui.Opened{Lines: []string{Title(v, c), offer.Title()}, Fields: fields, RestsOn: work.Digest(c.Terms)}, nil
}

func openPenaltyLimit(v *ui.Visit, about ui.Subject) (ui.Opened, error) {
	c, err := Find(v, about)
	limit := ui.TextField("penalty_limit_months", v.Say("Months for which a penalty accrues")).With(c.Limits.Stated())
	return ui.Opened{Lines: []string{Title(v, c)}, Fields: []ui.Field{
		limit.WithHint(v.Say("Write 6 if the contract is silent and the debt fell due before 28.08.2025, or «немає» if it says until paid. Empty takes the offer's limit.")),
	}, RestsOn: work.Digest(c.Limits)}, err
}
