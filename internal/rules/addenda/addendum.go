// Package addenda drafts a contract's addenda (додаткові угоди), and holds each against its evidence and the contract's cap. It does no I/O.
package addenda

import (
	"strconv"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/text/lettered"
	"rakhunok/internal/text/message"
)

// ID numbers all addenda: D1, D2.
type ID int

func (id ID) String() string { return "D" + strconv.Itoa(int(id)) }

// UnmarshalText reads an ID with or without its letter.
func (id *ID) UnmarshalText(text []byte) error { return lettered.Parse(id, "D", text, billing.Fold) }

// Addendum is a change of a contract, with the paper that states it.
type Addendum struct {
	ID       ID                 `json:"-"` // the Amendment's Ref has it
	Contract billing.ContractID `json:"contract"`
	billing.Amendment
	Paper
}

// Paper is all that an addendum prints beside its Amendment. It never changes, and is stored as JSON.
type Paper struct {
	Date         billing.Date     `json:"date"`
	Ground       Ground           `json:"ground"`
	Law          string           `json:"law"` // the ground in Ukrainian
	Reason       string           `json:"reason"`
	Supplier     billing.Supplier `json:"supplier"`
	Consumer     billing.Party    `json:"consumer"`
	ContractDate billing.Date     `json:"contract_date,omitzero"`
	Tender       string           `json:"tender,omitempty"`
	VATRate      billing.VATRate  `json:"vat_percent,omitempty"`

	// Changes are those of the parameters. Price is nil where that stays.
	Changes  []billing.Note `json:"changes,omitempty"`
	Price    *PriceChange   `json:"price,omitempty"`
	Evidence *Evidence      `json:"evidence,omitempty"`

	// WasLimit and Billed are those of the allowance on the day of the draft. Buys is what the rest of its sum pays for at the new price.
	WasLimit billing.Budget `json:"was_limit,omitzero"`
	Billed   billing.Budget `json:"billed,omitzero"`
	Buys     billing.Energy `json:"buys_kwh,omitzero"`
	// InExtension is set where that allowance is an extension's.
	InExtension bool `json:"in_extension,omitempty"`
}

// PriceChange is the price before and after.
type PriceChange struct {
	Was billing.Quote `json:"was"`
	Now billing.Quote `json:"now"`
	// Percent is this change. TotalPercent is all that count towards a cap, against the signed price; it is nil for one that does not count.
	Percent      decimal.Decimal  `json:"percent"`
	TotalPercent *decimal.Decimal `json:"total_percent,omitempty"`
}

func (c PriceChange) rise() decimal.Decimal { return c.Now.Price.Decimal().Sub(c.Was.Price.Decimal()) }

// Limit returns the allowance's figures as the addendum leaves them.
func (a Addendum) Limit() billing.Budget {
	if a.Extends {
		return a.Budget
	}
	return a.WasLimit.Under(a.Budget)
}

// Message tells what the addendum changes.
func (a Addendum) Message() message.Text {
	var told []message.Text
	for _, change := range a.Changes {
		told = append(told, message.New("%s from %s to %s", message.Term(change.Subject), message.NumberOrNone(change.Was), message.NumberOrNone(change.Now)))
	}
	if p := a.Price; p != nil {
		told = append(told, message.New("the price from %s to %s UAH/MWh (%s%%)", p.Was.Price, p.Now.Price, p.Percent))
	}
	if !a.Budget.Sum.IsZero() {
		told = append(told, message.New("a sum of %s UAH", a.Budget.Sum))
	}
	if a.Budget.Volume != 0 {
		told = append(told, message.New("a volume of %s kWh", a.Budget.Volume))
	}
	if a.Until != 0 {
		told = append(told, message.New("supply through %s", a.Until))
	}
	return message.Join(told, ", ")
}

// TellGrounds tells the figures behind a new price.
func (a Addendum) TellGrounds() (lines []message.Text) {
	if a.Evidence != nil {
		lines = append(lines, a.Evidence.Message())
	}
	if a.Price != nil && a.Price.TotalPercent != nil {
		lines = append(lines, message.New("all changes that count towards a cap come to %s%% of the signed price", *a.Price.TotalPercent))
	}
	if a.Price != nil && a.Price.Now.Month != 0 {
		lines = append(lines, message.New("the price is worked out on the market of %s, over an even load", a.Price.Now.Month))
	}
	if a.Buys > 0 {
		lines = append(lines, message.New("%s UAH are left of its sum, which buy %s kWh at the new price", a.Limit().Sum.Sub(a.Billed.Sum), a.Buys))
	}
	return lines
}

// Doubt refuses a price that is halved or doubled, as one in the wrong unit is.
func (a Addendum) Doubt() error {
	if p := a.Price; p != nil && len(a.Changes) > 0 && (p.Percent.LessThan(decimal.NewFromInt(-50)) || p.Percent.GreaterThan(decimal.NewFromInt(100))) {
		return message.Errorf("the price would go from %s to %s UAH/MWh; check that values are in UAH/MWh without VAT, or add --confirm", p.Was.Price, p.Now.Price)
	}
	return nil
}

// Ground is why a contract may be changed.
type Ground string

// The grounds.
const (
	// Market is a rise in step with the day-ahead market. It counts towards the cap.
	Market Ground = "market"
	// Average and Tariff follow a month's day-ahead average or a regulated tariff, as the contract itself sets out. They are outside the cap.
	Average Ground = "average"
	Tariff  Ground = "tariff"
	Lower   Ground = "lower-price"
	Volume  Ground = "volume"
	// Term is more time within the same sum, and Extension more time with an allowance of its own.
	Term      Ground = "term"
	Extension Ground = "extension"
	Agreed    Ground = "agreed"
)

// Grounds lists them in the order that people are offered them.
func Grounds() []Ground {
	return []Ground{Market, Tariff, Average, Lower, Volume, Extension, Term, Agreed}
}

// MovesEnd reports whether the ground gives the contract another last day.
func (g Ground) MovesEnd() bool { return g == Extension || g == Term }

// TakesEvidence reports whether a parameter follows the market under the ground.
func (g Ground) TakesEvidence() bool { return g == Market || g == Average }

func (g Ground) isOutsideCap() bool { return g == Average || g == Tariff }

// Rules are the figures and the wording of the law, which a lawyer may read otherwise.
type Rules struct {
	// RisePercent caps all rises together, or each. TotalPercent caps all where each is capped.
	RisePercent, TotalPercent int
	// ExtensionPercent is of the sum that was first signed.
	ExtensionPercent int
	// Laws word the grounds of a tendered contract, where the usual wording will not do.
	Laws map[Ground]string
}

var subparagraphs = map[Ground]string{Volume: "1", Market: "2", Term: "4", Lower: "5", Average: "7", Tariff: "7", Extension: "8"}

func (r Rules) law(g Ground, contract billing.Contract) string {
	switch {
	case !IsTendered(contract) || subparagraphs[g] == "" && r.Laws[g] == "":
		return "згода Сторін (стаття 651 Цивільного кодексу України)"
	case r.Laws[g] != "":
		return r.Laws[g]
	}
	return "підпункт " + subparagraphs[g] + " пункту 19 Особливостей здійснення публічних закупівель, затверджених постановою Кабінету Міністрів України від 12.10.2022 № 1178"
}

// IsTendered reports whether a contract comes from a public tender.
func IsTendered(c billing.Contract) bool { return c.PriceCap != billing.Uncapped || c.Tender != "" }
