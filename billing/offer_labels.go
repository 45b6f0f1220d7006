package billing

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing/internal/formula"
	"rakhunok/billing/yamlnode"
	"rakhunok/internal/text/suggest"
)

// This file says how consumers read the names in formulas: in Ukrainian, and with their units.

type quantity struct {
	label     string
	dimension formula.Dimension
	unit      string // where the dimension does not tell it
}

var builtInQuantities = map[string]quantity{
	nameActual: {"обсяг споживання", formula.MWh, ""}, nameForecast: {"прогнозний обсяг", formula.MWh, ""},
	nameVolume: {"обсяг за рядком", formula.MWh, ""}, nameDeclared: {"заявлений обсяг", formula.MWh, ""},
	nameExport: {"обсяг відпуску", formula.MWh, ""}, nameExportVolume: {"обсяг відпуску за рядком", formula.MWh, ""},
	nameSupplierVolume: {"обсяг усіх споживачів постачальника", formula.MWh, ""}, string(DAMVolume): {"обсяги торгів на РДН", formula.MWh, ""},

	string(DAM): {"ціна РДН", formula.PerMWh, ""}, string(IDM): {"ціна ВДР", formula.PerMWh, ""}, string(Imbalance): {"ціна небалансу", formula.PerMWh, ""},
	string(SurplusPrice): {"ціна позитивного небалансу", formula.PerMWh, ""}, string(ShortagePrice): {"ціна негативного небалансу", formula.PerMWh, ""},
	string(DAMAverage): {"середньозважена ціна РДН", formula.PerMWh, ""}, namePreviousPrice: {"ціна попереднього розрахунку", formula.PerMWh, ""},
	string(Transmission): {"тариф на передачу", formula.PerMWh, ""}, distribution: {"тариф на розподіл", formula.PerMWh, ""},
	"operator_tariff": {"тариф оператора ринку", formula.PerMWh, ""}, "bilateral_price": {"ціна двосторонніх договорів", formula.PerMWh, ""},
	"purchase_price": {"ціна закупівлі", formula.PerMWh, ""}, "purchase_adjustment": {"коригування ціни закупівлі", formula.PerMWh, ""},

	"operator_fee": {"місячна плата оператора ринку", formula.UAH, ""}, nameEnergyCost: {"вартість енергії", formula.UAH, ""},
	"regulatory_factor": {label: "регуляторний коефіцієнт"}, "bilateral_share": {label: "частка двосторонніх договорів"},
	string(VAT): {label: "ставка ПДВ", unit: "%"}, nameHourly: {label: "облік погодинний", unit: "1 — так"},
	nameZoned: {label: "облік за зонами доби", unit: "1 — так"},
	nameDays:  {label: "строк дії договору в місяці", unit: "днів"}, nameMonthDays: {label: "тривалість місяця", unit: "днів"},
	nameHour: {label: "година за годинником", unit: "0–23"}, nameWeekday: {label: "день тижня", unit: "1–7"}, nameMonth: {label: "місяць", unit: "1–12"},
}

// customaryLabels translate the names that the shipped offers make up. They hold in any offer that gives no other.
var customaryLabels = map[string]string{
	"margin": "надбавка постачальника", "fixed_price": "фіксована ціна", "service_fee": "послуги постачальника", "purchase": "закупівля",
	"imbalance_share": "частка небалансів", "margin_factor": "коефіцієнт надбавки", "factors": "коефіцієнти разом", "deviation": "відхилення",
	"k": "коефіцієнт постачальника", "k_applied": "застосований коефіцієнт", "export_factor": "коефіцієнт ціни відпуску",
	"k_small": "коефіцієнт для малого обсягу", "k_medium": "коефіцієнт для середнього обсягу", "k_large": "коефіцієнт для великого обсягу",
	"bilateral_hour_price": "погодинна ціна двосторонніх договорів", "bilateral_hour_share": "погодинна частка двосторонніх договорів",
	"intraday_share": "частка ВДР", "intraday_price": "ціна закупівлі на ВДР", "share": "частка", "hour_share": "частка в цій годині", "hour_price": "ціна в цій годині",
	"hour_bilateral": "двостороння закупівля в цій годині", "hour_intraday": "різниця за закупівлю на ВДР",
	"bilateral": "закупівля за двосторонніми договорами", "market": "закупівля на ринку", "traded": "куплено на ринку", "deviations": "відхилення", "fees": "плати та збори",
}

// Label tells a built-in or customary name in Ukrainian, or returns "".
func Label(name string) string {
	family := familyOf(name)
	return cmp.Or(builtInQuantities[family].label, customaryLabels[family])
}

// familyOf drops a rate's operator and class, and an average's days.
func familyOf(name string) string {
	if end := strings.IndexAny(name, ":("); end >= 0 {
		return name[:end]
	}
	return name
}

// readWords reads the Ukrainian that an offer gives its own names.
func readWords(n yamlnode.Node, own ownNames) map[string]string {
	words := map[string]string{}
	for _, word := range n.Pairs() {
		if !own.has(word.Key) {
			word.Failf("%s is none of the offer's own names; %s", word.Key, suggest.Hint(word.Key, own.all))
		}
		words[word.Key] = word.Text()
	}
	return words
}

// label names any figure but a sum, or a definition that has no word of its own.
func (o *Offer) label(name string) string {
	if name = familyOf(name); !o.own.has(name) {
		return Label(name)
	}
	if label := o.wordFor(name); label != "" || slices.Contains(o.own.definitions, name) {
		return label
	}
	kind := o.kindOf(name)
	i := slices.IndexFunc(o.formulas, func(c component) bool { return c.formula.Uses(name) })
	if i < 0 {
		return kind + " договору"
	}
	unnamed := slices.DeleteFunc(slices.Clone(o.own.all), func(other string) bool {
		return o.wordFor(other) != "" || o.kindOf(other) != kind || !o.formulas[i].formula.Uses(other)
	})
	if len(unnamed) > 1 {
		kind += fmt.Sprint(" № ", slices.Index(unnamed, name)+1)
	}
	return fmt.Sprintf("%s у складовій „%s“", kind, o.formulas[i].label)
}

func (o *Offer) kindOf(name string) string {
	if _, isParameter := o.parameters[name]; isParameter {
		return "параметр"
	}
	return "показник"
}

// wordFor falls back on the label of a component that is nothing but that name.
func (o *Offer) wordFor(name string) string {
	word := cmp.Or(o.labels[name], customaryLabels[name])
	if i := slices.IndexFunc(o.formulas, func(c component) bool { return c.formula.String() == name }); word == "" && i >= 0 {
		return o.formulas[i].label
	}
	return word
}

// words names a figure of a worksheet. A sum is named by what it adds up.
func (o *Offer) words(figure string) string {
	const longest = 240
	words := o.label(figure)
	for i := 0; words == "" && i < len(o.formulas); i++ {
		words = o.formulas[i].formula.Words(figure, o.label)
	}
	if letters := []rune(words); len(letters) > longest {
		return string(letters[:longest]) + "…"
	}
	return words
}

var (
	// A plain number needs a unit only in a table of figures.
	unitsInText   = map[formula.Dimension]string{formula.PerMWh: "грн/МВт·год без ПДВ", formula.UAH: "грн без ПДВ", formula.MWh: "МВт·год"}
	unitsInTables = map[formula.Dimension]string{formula.PerMWh: "грн/МВт·год", formula.UAH: "грн", formula.MWh: "МВт·год", {}: "безрозмірна величина"}
)

// unitOf returns "" where neither the offer nor its formulas tell a figure's unit.
func (o *Offer) unitOf(figure string, units map[formula.Dimension]string) string {
	family := familyOf(figure)
	if unit, stated := o.units[family]; stated {
		return unit
	}
	if builtIn, is := builtInQuantities[family]; is && !o.own.has(family) {
		return cmp.Or(builtIn.unit, units[builtIn.dimension])
	}
	if dimension, known := o.dimensions()[strings.Split(figure, ":")[0]]; known {
		return units[dimension]
	}
	return ""
}

// caption is a figure's words with its unit.
func (o *Offer) caption(figure string) string {
	return o.words(figure) + ", " + cmp.Or(o.unitOf(figure, unitsInTables), "в одиницях за договором")
}

func (o *Offer) inferDimensions() formula.Dimensions {
	known, prices := formula.Dimensions{}, o.prices()
	for name, builtIn := range builtInQuantities {
		if !o.own.has(name) {
			known[name] = builtIn.dimension
		}
	}
	for dimension, unit := range unitsInTables {
		for name, stated := range o.units {
			if stated == unit || stated == unitsInText[dimension] {
				known[name] = dimension
			}
		}
	}
	for learns := true; learns; {
		learns = false
		for _, c := range o.formulas {
			whole := formula.UAH
			if slices.Contains(prices, c) {
				whole = formula.PerMWh
			}
			learns = known.Learn(c.formula, whole) || learns
		}
	}
	return known
}

// ChangeOf returns the note that a parameter takes a new value.
func (o *Offer) ChangeOf(parameter string, was, now decimal.Decimal) Note {
	return o.labelled(Note{Kind: TermsChanged, Subject: parameter, Was: was.String(), Now: now.String()})
}

// labelled gives a note on one of the offer's figures the words for it.
func (o *Offer) labelled(n Note) Note {
	if o.own.has(familyOf(n.Subject)) {
		n.Label = o.label(n.Subject)
	}
	if n.Kind == TermsChanged && o.own.has(n.Subject) || n.Kind == RateChanged && n.Subject != nameSupplierVolume { // that one's values are in kWh
		n.Unit = o.unitOf(n.Subject, unitsInText)
	}
	return n
}
