package desk

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/table/headings"
	"rakhunok/jobs/internal/intake"
	"rakhunok/jobs/internal/overview"
	"rakhunok/jobs/internal/work"
)

func contractForms() map[formName]form {
	return map[formName]form{
		"new-contract": rowForm(form{title: "Add a contract", open: openNewContract}, "contracts", newContractRow),
		"contract":     rowForm(form{title: "Change the details", help: "Issued documents keep the details that they were issued with.", open: openContract}, "contracts", changedRow("contract")),
		"terms": rowForm(form{
			title: "Change the terms", help: "They hold from the chosen month until a later change. An empty parameter keeps its value, or takes the offer's.", open: openTerms,
		}, "contracts", filledRow("contract", "offer")),
		"penalty-limit": rowForm(form{title: "State the penalty's limit", help: "It holds for all the contract's debts, the old ones too.", open: openPenaltyLimit}, "contracts", changedRow("contract")),
		"remove-contract": {
			title: "Remove the contract", help: "Only a contract without documents or money can be removed.", open: aboutContract(justReason),
			do: func(in *input) (answer, error) {
				_, err := intake.RemoveContract(in.ctx, in.Env, in.contract(), in.reason())
				return in.done(in.say("contract %s is removed", string(in.contract()))), err
			},
		},
	}
}

func (v *visit) findContract(about subject) (billing.Contract, error) {
	return overview.ReadContract(v.ctx, v.Env, billing.ContractID(about["contract"]))
}

func (v *visit) nameOf(c billing.Contract) string {
	return v.say("Contract %s, %s", string(c.ID), c.Consumer.Name)
}

// aboutContract opens a form under its contract's name.
func aboutContract(fields func(*visit) []field) opener {
	return func(v *visit, about subject) (opened, error) {
		c, err := v.findContract(about)
		return opened{lines: []string{v.nameOf(c)}, fields: fields(v)}, err
	}
}

// chooseOffer returns the subject's offer, or else the links that choose one: the other fields depend on it.
func (v *visit) chooseOffer(name formName, about subject) (*billing.Offer, opened, error) {
	offers, err := v.Env.LoadOffers()
	if offer := offers[billing.OfferName(about["offer"])]; offer != nil || err != nil {
		return offer, opened{}, err
	}
	o := opened{lines: []string{v.say("Choose the commercial offer.")}, choices: []link{}}
	for _, offer := range slices.Sorted(maps.Keys(offers)) {
		o.choices = append(o.choices, v.actionAs(offers[offer].Title(), name, subject{"contract": about["contract"], "offer": string(offer)}))
	}
	return nil, o, nil
}

func (v *visit) parameterName(name string) string {
	if known, _ := headings.Find(headings.Parameters, name); known.Unit == headings.PerMWh {
		return v.say("%s, UAH/MWh without VAT", term(v.wording, name))
	}
	return term(v.wording, name)
}

// parameterFields asks for those that neither the offer nor the contract's own terms give.
func (v *visit) parameterFields(offer *billing.Offer, own map[string]decimal.Decimal) (fields []field) {
	for _, name := range offer.Parameters() {
		f := newField(numberField, name, v.parameterName(name))
		value, isOwn := own[name]
		f.Required = !isOwn && !hasDefault(offer, name)
		if isOwn {
			f.Hint = v.say("The contract's newest value is %s.", v.figure(value.String()))
		} else if usual := offer.Default(name); !usual.IsZero() {
			f.Hint = v.say("The offer's value is %s.", v.figure(usual.String()))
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

func (v *visit) contractFields(c billing.Contract) []field {
	party := c.Consumer
	vatNumber := party.VATNumber
	if party.NotVATPayer {
		vatNumber = "не платник"
	}
	prolong := choice("prolong", v.say("Renews itself by"), orElse(v.say("Does not renew"), optionsOf(v, billing.ProlongedMonthly, billing.ProlongedYearly)...)...)
	for _, step := range []billing.Prolongation{billing.ProlongedBy(3), billing.ProlongedBy(6), c.Prolong} {
		if !prolong.offers(string(step)) {
			prolong.Options = append(prolong.Options, option{Value: string(step), Text: v.retell(string(step))})
		}
	}
	var limitSum, limitVolume string
	if !c.Budget.Sum.IsZero() {
		limitSum = v.typed(c.Budget.Sum.String())
	}
	if c.Budget.Volume != 0 {
		limitVolume = v.typed(c.Budget.Volume.String())
	}
	phones := strings.Trim(party.Phone+", "+strings.Join(party.OtherPhones, ", "), ", ")
	return []field{
		newField(textField, "name", v.say("Consumer's full name")).needed().with(party.Name),
		newField(textField, "edrpou", v.say("Company code (ЄДРПОУ or РНОКПП)")).needed().with(string(party.Code)),
		newField(textField, "vat_number", v.say("VAT number")).with(vatNumber).hint(v.say("Or «не платник».")),
		newField(textField, "address", v.say("Address")).with(party.Address),
		newField(textField, "email", v.say("Email")).with(strings.Join(party.Emails, ", ")).hint(v.say("One or several, with commas. Without one, no invoice is sent.")),
		newField(textField, "phone", v.say("Phone")).with(phones),
		newField(dateField, "start", v.say("First day of supply")).needed().with(c.Term.From.String()),
		newField(dateField, "end", v.say("Last day of supply")).with(c.Term.To.String()),
		prolong.with(string(c.Prolong)).rare(),
		newField(dateField, "contract_date", v.say("Date of the contract")).with(c.Concluded.String()).rare(),
		choice("e_documents", v.say("Electronic documents"), orElse("", optionsOf(v, billing.Vchasno)...)...).with(string(party.EDocuments)).rare(),
		newField(numberField, "limit_uah", v.say("Limit, UAH")).with(limitSum).rare(),
		newField(numberField, "limit_kwh", v.say("Limit, kWh")).with(limitVolume).rare(),
		newField(textField, "payers", v.say("Codes of other payers")).with(strings.Trim(fmt.Sprint(c.Payers), "[]")).hint(v.say("A branch or a treasury that pays under its own code.")).rare(),
	}
}

func openNewContract(v *visit, about subject) (opened, error) {
	offer, o, err := v.chooseOffer("new-contract", about)
	if offer == nil {
		return o, err
	}
	number := newField(textField, "contract", v.say("Contract number")).needed()
	fields := slices.Concat([]field{number}, v.contractFields(billing.Contract{}), v.parameterFields(offer, nil), []field{v.confirmField()})
	return opened{lines: []string{offer.Title()}, fields: fields}, nil
}

// newContractRow refuses a number in use, which the import would take for a revision.
func newContractRow(in *input) (fileRow, error) {
	if c, err := in.findContract(subject{"contract": in.text("contract")}); err == nil {
		in.fault("contract", work.WrongCallf("there is a contract %s already; give another number", c.ID).Error())
	}
	return in.rowOf(in.isFilled, "offer"), in.err()
}

func openContract(v *visit, about subject) (opened, error) {
	c, err := v.findContract(about)
	return opened{lines: []string{v.nameOf(c)}, fields: v.contractFields(c), restsOn: work.Digest(c)}, err
}

func openTerms(v *visit, about subject) (opened, error) {
	c, contractErr := v.findContract(about)
	offer, o, err := v.chooseOffer("terms", about)
	if err := cmp.Or(contractErr, err); err != nil {
		return o, err
	}
	newest := c.Terms[len(c.Terms)-1]
	if offer == nil {
		o.lines = slices.Insert(o.lines, 0, v.nameOf(c), v.say("Its newest offer is «%s». To change only a price, choose that one.", v.offerTitle(newest.Offer)))
		return o, nil
	}
	const monthsAhead = 12
	from := v.monthField(monthsAhead).with((v.Env.Today().Month() + 1).String())
	from.Name, from.Label = "from", v.say("From the month")
	fields := slices.Concat([]field{from}, v.parameterFields(offer, newest.Parameters), []field{v.confirmField()})
	return opened{lines: []string{v.nameOf(c), offer.Title()}, fields: fields, restsOn: work.Digest(c.Terms)}, nil
}

func openPenaltyLimit(v *visit, about subject) (opened, error) {
	c, err := v.findContract(about)
	limit := newField(textField, "penalty_limit_months", v.say("Months for which a penalty accrues")).with(c.Limits.Stated())
	return opened{lines: []string{v.nameOf(c)}, fields: []field{
		limit.hint(v.say("Write 6 if the contract is silent and the debt fell due before 28.08.2025, or «немає» if it says until paid. Empty takes the offer's limit.")),
	}}, err
}
