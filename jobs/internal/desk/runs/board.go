package runs

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"rakhunok/billing"
	"rakhunok/jobs/internal/board"
	"rakhunok/jobs/internal/closing"
	"rakhunok/jobs/internal/desk/ui"
)

func monthPage(v *ui.Visit) error {
	selection, err := askedSelection(v)
	if err != nil {
		return err
	}
	var b board.Board
	var trend board.Trend
	var reading errgroup.Group
	reading.Go(func() (err error) {
		trend, err = board.ReadTrend(v.Ctx, v.Env, selection.Month)
		return err
	})
	b, err = board.Read(v.Ctx, v.Env, selection, v.AskedPage())
	if err := cmp.Or(err, reading.Wait()); err != nil {
		return err
	}
	head, list := []ui.Section{headSection(v, b)}, []ui.Section{listSection(v, selection, b)}
	// Whoever has chosen rows or turned a page wants them first.
	sections := slices.Concat(head, list, operatorSections(v, b), trendSections(v, trend))
	if selection == (board.Selection{Month: selection.Month}) && v.Query("page") == "" {
		sections = slices.Concat(head, operatorSections(v, b), trendSections(v, trend), list)
	}
	return v.ShowPage(v.Term(v.Month(selection.Month)), sections...)
}

func askedSelection(v *ui.Visit) (board.Selection, error) {
	s := board.Selection{Month: v.Env.Today().Month() - 1, Stage: board.Stage(v.Query("stage")), Operator: v.Query("operator")}
	if s.Stage != "" && !slices.Contains(board.Stages(), s.Stage) {
		return s, ui.ErrNoPage
	}
	err := v.Asked("month", &s.Month)
	return s, err
}

func addressOf(page string, s board.Selection) string {
	return ui.Address(page, ui.Subject{"month": s.Month.String(), "stage": string(s.Stage), "operator": s.Operator})
}

// BoardAddress returns that of a month's contracts that wait at a stage.
func BoardAddress(month billing.Month, stage board.Stage) string {
	return addressOf("month", board.Selection{Month: month, Stage: stage})
}

// DescribeMonth says how far a month is settled, and how many of its contracts lack meter data.
func DescribeMonth(v *ui.Visit, m closing.MonthStatus, unmetered int) string {
	if m.Closed {
		return v.Say("The month is closed. Contracts settled: %s.", ui.Count(m.Settled))
	}
	text := v.Say("Contracts settled: %s of %s. Settlements held: %s.", ui.Count(m.Settled), ui.Count(m.Contracts), ui.Count(m.Held))
	if unmetered > 0 && m.Month < v.Env.Today().Month() {
		text += " " + v.Say("Without meter data: %s.", ui.Count(unmetered))
	}
	return text
}

func headSection(v *ui.Visit, b board.Board) ui.Section {
	month := b.Status.Month
	about := ui.Subject{"month": month.String()}
	s := ui.Section{Lines: []string{DescribeMonth(v, b.Status, b.Counts[board.MeterData])}, Filter: ui.Filter("month", v.Say("Show"), v.MonthField(1).With(month.String()))}
	next := SettleLink(v, month)
	if month >= v.Env.Today().Month() {
		next = v.Action(ui.InvoiceForm, about)
	}
	s.Actions = []ui.Link{
		next, {Text: v.Say("Its documents"), Href: ui.Address("documents", about)}, {Text: v.Say("Sales, XLSX"), Href: ui.Address("download/sales", about)},
		{Text: v.Say("Schedule and sources"), Href: ui.Address("schedule", nil)},
	}
	for _, stage := range board.Stages() {
		if count := b.Counts[stage]; count > 0 {
			s.Tiles = append(s.Tiles, ui.Tile{Name: stageName(v.Wording, stage), Value: ui.Count(count), Href: BoardAddress(month, stage)})
		}
	}
	return s
}

func stageName(w ui.Wording, stage board.Stage) string {
	//exhaustive:enforce
	switch stage {
	case board.Forecast:
		return w.Say("Awaiting a forecast")
	case board.Prepayment:
		return w.Say("Awaiting prepayment")
	case board.MeterData:
		return w.Say("Awaiting meter data")
	case board.Settlement:
		return w.Say("Awaiting settlement")
	case board.Delivery:
		return w.Say("Awaiting delivery")
	case board.Signature:
		return w.Say("Awaiting a signature")
	case board.Payment:
		return w.Say("Awaiting payment")
	case board.Held:
		return w.Say("Held")
	case board.Done:
	}
	return w.Say("All done")
}

func listSection(v *ui.Visit, selection board.Selection, b board.Board) ui.Section {
	stages := ui.ChoiceField("stage", v.Say("Stage"), ui.OrElse(v.Say("All contracts"))...).With(string(selection.Stage))
	for _, stage := range board.Stages() {
		stages.Options = append(stages.Options, ui.Option{Value: string(stage), Text: stageName(v.Wording, stage) + ": " + ui.Count(b.Counts[stage])})
	}
	s := ui.Section{
		Title: v.Say("Contracts: %s of %s", ui.Count(b.Chosen), ui.Count(b.Status.Contracts)), Filter: ui.Filter("month", v.Say("Show"), stages), Links: v.Pager(b.HasNext),
		Table: ui.TableOf(b.Lines, func(r *ui.Row, line board.Line) { describeLine(v, r, selection.Month, line) }),
	}
	s.Filter.Hidden = map[string]string{"month": selection.Month.String()}
	if selection.Operator != "" {
		s.Lines = []string{v.Say("These lack meter data from the operator %s.", selection.Operator)}
	}
	if b.Chosen == 0 {
		s.Notes = []string{v.Say("There are no such contracts in this month.")}
	} else {
		s.Actions = []ui.Link{{Text: v.Say("This list, XLSX"), Href: addressOf("download/board", selection)}}
	}
	return s
}

func describeLine(v *ui.Visit, r *ui.Row, month billing.Month, line board.Line) {
	address := ui.Address("contract", ui.Subject{"contract": string(line.Contract), "month": month.String()})
	stage := ui.Cell{Text: stageName(v.Wording, line.Stage()), Kind: ui.WholeCell}
	if line.Is(board.Held) {
		stage.Note = v.Say("Held")
	}
	lacks := ui.Cell{Text: tellLacks(v.Wording, line)}
	if line.NeedsPerson {
		lacks.Kind = ui.BadCell
	}
	sum := ui.Cell{Kind: ui.FigureCell}
	if line.Final {
		sum.Text, sum.Href = v.Money(line.Settlement.Total), ui.DocumentAddress(line.Settlement.Number.String())
	}
	r.Add(v.Say("Contract"), ui.Cell{Text: string(line.Contract), Href: address, Note: line.Consumer.Name})
	r.Add(v.Say("Stage"), stage)
	r.Add(v.Say("What it lacks"), lacks)
	r.Add(v.Say("With VAT, UAH"), sum)
}

func tellLacks(w ui.Wording, line board.Line) string {
	sentences := w.TellAll(line.Lacks)
	for i, sentence := range sentences {
		sentences[i] = strings.TrimSuffix(sentence, ".") + "."
	}
	return strings.Join(sentences, " ")
}

// operatorSections asks nobody for the data of a month that is not over.
func operatorSections(v *ui.Visit, b board.Board) []ui.Section {
	month := b.Status.Month
	if len(b.Operators) == 0 || month >= v.Env.Today().Month() {
		return nil
	}
	return []ui.Section{{
		Title: v.Say("Whose meter data is missing"),
		Links: []ui.Link{{Text: v.Say("All operators, XLSX"), Href: addressOf("download/missing-data", board.Selection{Month: month})}, v.Action(ui.ImportForm, nil)},
		Table: ui.TableOf(b.Operators, func(r *ui.Row, o board.Operator) {
			own := board.Selection{Month: month, Stage: board.MeterData, Operator: o.Name}
			r.Add(v.Say("Distribution operator"), ui.Cell{Text: o.Name, Href: addressOf("month", own)})
			r.Figure(v.Say("Contracts"), ui.Count(o.Contracts))
			r.Figure(v.Say("Points"), ui.Count(o.Points))
			r.Actions(ui.Link{Text: v.Say("List to send on, XLSX"), Href: addressOf("download/missing-data", own)})
		}),
	}}
}
