package main

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"rakhunok/billing"
	"rakhunok/jobs"
)

type explainCommand struct {
	Number anyNumber `arg:"" help:"The document's number. One without a year is a tax invoice's or its correction's."`
	Hours  bool      `help:"Print the hours behind its sums instead, as CSV." xor:"form"`
	JSON   bool      `help:"Print JSON for scripts." xor:"form"`
}

func (explainCommand) Help() string {
	return examples("It reads only what the document kept, so later edits of offers, rates or meter data do not show here.",
		"explain 2025-000015", "explain 2025-15 --hours > hours.csv", "explain ПН-12")
}

func (c *explainCommand) Run(a *app, service *jobs.Service) error {
	if c.Number.tax != 0 {
		return c.explainTax(a, service)
	}
	e, err := service.Explain(a.ctx, c.Number.invoice)
	if err != nil {
		return err
	}
	standings, err := service.Standings(a.ctx, []billing.Summary{e.Summary})
	switch {
	case err != nil:
		return err
	case c.Hours:
		return a.printHours(e.Document)
	case c.JSON:
		return printJSON(a.out, struct {
			billing.Document
			billing.Standing
			Basis     billing.Basis   `json:"basis"`
			OfferText string          `json:"offer_text,omitempty"`
			Receipt   billing.Receipt `json:"receipt,omitzero"`
		}{e.Document, standings[e.Number], e.Basis, e.Basis.OfferText, e.Receipt})
	}
	a.explain(e)
	a.printStanding(standings[e.Number])
	return nil
}

func (a *app) explain(e jobs.Explanation) {
	a.printHeading(e)
	if e.Claim != nil {
		a.printClaim(*e.Claim)
		a.printf("\nThis document: %s UAH, without VAT.\n", e.Total)
	} else {
		for i, line := range e.Lines {
			a.printLine(i+1, line, e.Basis.Working[i])
		}
		a.printTotals(e.Document)
		a.printSources(e.Document)
	}
}

func (a *app) printHeading(e jobs.Explanation) {
	paper := "invoice"
	if e.Side() == billing.PurchaseSide {
		paper = "act"
	}
	a.printf("%s: %s %s for %s\n", e.Number, e.Kind, paper, e.Month)
	t := newTable("|")
	t.add("Contract", fmt.Sprintf("%s, %s (%s)", e.Contract, e.Consumer.Name, e.Consumer.Code))
	if e.Basis.Terms.Offer != "" {
		t.add("Offer", fmt.Sprintf("%s, as it was at issue", e.Basis.Terms.Offer))
		t.add("Days", e.Days.String())
	}
	t.add("Issued", e.Issued.String())
	t.add("Due", fmt.Sprintf("%s: %s", e.Due, e.Basis.DueRule))
	if e.Receipt.Due > e.Due {
		t.add("Received", fmt.Sprintf("%s, which moves the due date to %s", e.Receipt.Date, e.Receipt.Due))
	} else if e.Receipt.Date != 0 {
		t.add("Received", e.Receipt.Date.String())
	}
	if e.Replaces != (billing.Number{}) {
		t.add("Replaces", e.Replaces.String())
	}
	if e.Cancelled != 0 {
		t.add("CANCELLED", fmt.Sprintf("%s: %s", e.Cancelled, e.CancelledFor))
	}
	for _, note := range e.Notes {
		t.add("Note", note.String())
	}
	t.print(a.out, "  ")
}

func (a *app) printLine(number int, line billing.Line, working billing.Working) {
	group := ""
	if line.Group != "" {
		group = ", group " + string(line.Group)
	}
	if line.Days.From != 0 {
		group += ", " + line.Days.String()
	}
	switch {
	case line.OfLine > 0:
		a.printf("\nLine %d, a charge for energy line %d: %s\n", number, line.OfLine, line.Label)
	case line.IsCharge():
		a.printf("\nLine %d, a charge: %s\n", number, line.Label)
	default:
		a.printf("\nLine %d%s: %s kWh\n", number, group, line.Volume)
	}
	if working.Volume != "" {
		a.printf("  %s\n", working.Volume)
	}
	for _, point := range line.Points {
		if point.Volume != nil {
			a.printf("  point %s: %s kWh\n", point.EIC, point.Volume)
		}
	}
	a.printWorking(working)
	if line.IsCharge() {
		sum := working.Components[0]
		a.printf("\n")
		a.printEquation("  ", "Sum", sum.Formula, sum.Filled, sum.Value)
		a.printf("  Amount → %s UAH\n", line.Amount)
		return
	}
	a.printPrice(line, working)
}

func (a *app) printWorking(working billing.Working) {
	if len(working.Inputs) > 0 {
		a.printf("\n  Inputs\n")
	}
	inputs := newTable("|>|")
	for _, input := range working.Inputs {
		inputs.add(input.Name, cmp.Or(input.Value, "-"), input.Source)
	}
	inputs.print(a.out, "    ")
	if len(working.Steps) > 0 {
		a.printf("\n  Steps (energy in MWh, prices in UAH/MWh; a sum runs over the hours)\n")
	}
	for _, step := range working.Steps {
		a.printEquation("    ", step.Name, step.Formula, step.Filled, step.Value)
	}
}

func (a *app) printPrice(line billing.Line, working billing.Working) {
	derivation := working.Exact
	if len(working.Components) > 0 {
		a.printf("\n  Price components, UAH/MWh\n")
		derivation = "the exact components added up = " + derivation
	}
	for i, step := range working.Components {
		a.printf("    %s, printed as %s\n", line.Components[i].Label, line.Components[i].Price)
		a.printEquation("      ", step.Formula, step.Filled, step.Value)
	}
	exact := line.Volume.KWh().Mul(line.Price.Decimal()).Shift(-3)
	a.printf("\n  Price  = %s → %s UAH/MWh\n", derivation, line.Price)
	a.printf("  Amount = %s kWh × %s / 1000 = %s → %s UAH\n", line.Volume, line.Price, exact, line.Amount)
}

// printEquation prints equal things on one line when they fit, else one under another.
func (a *app) printEquation(indent string, sides ...string) {
	const width = 100
	short, long, last := indent+sides[0], indent+sides[0], sides[0]
	for _, side := range sides[1:] {
		if side != "" && side != last {
			short, long, last = short+" = "+side, long+"\n"+indent+"  = "+side, side
		}
	}
	if len([]rune(short)) > width {
		short = long
	}
	a.printf("%s\n", short)
}

func (a *app) printTotals(doc billing.Document) {
	a.printf("\nTotals, UAH (→ rounds to the kopeck, halves away from zero)\n")
	t := newTable("|>|")
	t.add("Net", doc.Net.String(), "the lines' amounts")
	if percent := doc.VATRate.Percent(); doc.VATRate == billing.NoVAT {
		t.add("VAT", doc.VAT.String(), "none is charged")
	} else {
		t.add("VAT", doc.VAT.String(), fmt.Sprintf("%s%% of %s = %s, rounded", percent, doc.Net, doc.Net.Decimal().Mul(percent).Shift(-2)))
	}
	t.add("Total", doc.Total.String())
	if !doc.SetOff.IsZero() {
		t.add("Set off", doc.SetOff.String(), "against the month's final invoice; the supplier owes the rest")
	}
	for _, offset := range doc.Offsets {
		t.add("Less", offset.Charge.String(), fmt.Sprintf("charged by %s %s of %s", offset.Kind, cmp.Or(offset.Number.String(), strings.TrimSpace(offset.OldNumber+" (the old system's)")), offset.Issued))
	}
	if doc.Charge.Sign() < 0 {
		t.add("Charge", doc.Charge.String(), "in the consumer's favour")
	} else {
		t.add("Charge", doc.Charge.String())
	}
	t.print(a.out, "  ")
}

func (a *app) printSources(doc billing.Document) {
	t := newTable("|")
	for _, r := range doc.Basis.Readings {
		t.add("meter data", fmt.Sprintf("%s, %s, version %d", r.EIC, r.Month, r.Version))
	}
	for _, r := range doc.Registers {
		t.add("meter", strings.TrimSpace(fmt.Sprintf("%s %s", r.EIC, r.Meter))+", "+r.Message().English)
	}
	for _, f := range doc.Basis.Faults {
		t.add("meter fault", fmt.Sprintf("%s: %s", f.EIC, f.Reason))
	}
	for _, f := range doc.Basis.Filings {
		role := map[bool]string{true: "declaration", false: "amendment"}[f.OnTime]
		if f.Site != nil {
			role += " for " + f.Site.Name
		}
		t.add("forecast", fmt.Sprintf("%s, version %d, %s received %s", f.Month, f.Version, role, clock(f.ReceivedAt)))
	}
	for _, s := range doc.Basis.Market {
		t.add(string(s.Name), fmt.Sprintf("%s, version %d", s.Month, s.Version))
	}
	for _, figure := range doc.Basis.Approved {
		t.add("approved", figure)
	}
	if len(t.rows) > 0 {
		a.printf("\nMade from\n")
		t.print(a.out, "  ")
	}
	if doc.Kind != billing.Planned && len(doc.Basis.Readings) > 0 {
		a.printf("\nAdd --hours for every hour behind the sums.\n")
	}
}

// printHours prints one CSV for all lines. A line leaves empty the series that it does not read.
func (a *app) printHours(doc billing.Document) error {
	tables, err := doc.Worksheets()
	if err != nil {
		return err
	}
	rows := [][]string{{"line", "date", "hour"}}
	places := map[string]int{}
	for _, table := range tables {
		for _, column := range table.Columns {
			if places[column.Name] == 0 {
				places[column.Name], rows[0] = len(rows[0]), append(rows[0], strings.TrimSuffix(column.Name+" ("+column.Unit+")", " ()"))
			}
		}
	}
	for line, table := range tables {
		for i, hour := range table.Hours() {
			row := append([]string{strconv.Itoa(line + 1), hour.Date.String(), strconv.Itoa(hour.Number)}, make([]string, len(places))...)
			for _, column := range table.Columns {
				row[places[column.Name]] = column.Values[i].StringFixed(-column.Values[i].Exponent())
			}
			rows = append(rows, row)
		}
	}
	if len(rows) == 1 {
		return fmt.Errorf("no line of %s has hourly data", doc.Number)
	}
	return csv.NewWriter(a.out).WriteAll(rows)
}

func (a *app) printStanding(s billing.Standing) {
	a.printf("\nToday: %s", describeState(s))
	if !s.Unpaid.IsZero() {
		a.printf(", with %s UAH left", s.Unpaid)
	}
	if len(s.PaidBy) > 0 {
		a.printf("; paid by %s", describeCovers(s.PaidBy))
	}
	a.printf(".\n")
}
