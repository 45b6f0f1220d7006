package runs

import (
	"rakhunok/internal/table/tabular"
	"rakhunok/internal/text/catalogue"
	"rakhunok/jobs/internal/board"
	"rakhunok/jobs/internal/desk/ui"
	"rakhunok/notify/papers"
)

// inWorkbooks is the wording of workbooks, whatever the visitor's language.
var inWorkbooks = ui.Wording{Language: catalogue.Ukrainian}

func sendBoard(v *ui.Visit) error {
	selection, err := askedSelection(v)
	if err != nil {
		return err
	}
	v.AllowTime()
	lines, err := board.ReadAll(v.Ctx, v.Env, selection)
	if err != nil {
		return err
	}
	table := tabular.Of("contracts", "Договори", lines, func(r *tabular.Row, line board.Line) {
		r.Consumer(line.Contract, line.Consumer)
		r.Text("stage", "Етап", stageName(inWorkbooks, line.Stage()))
		r.Text("lacks", "Чого бракує", tellLacks(inWorkbooks, line))
		r.Text("number", "Документ", line.Settlement.Number.String())
		r.Energy("kwh", "Обсяг, кВт·год", line.Settlement.Volume)
		r.Money("total", "З ПДВ, грн", line.Settlement.Total)
		r.Money("unpaid", "Не сплачено, грн", line.Unpaid)
		r.Money("overdue", "З них прострочено, грн", line.Overdue)
	})
	return sendTable(v, "month-"+selection.Month.String(), "Стан договорів за "+inWorkbooks.Month(selection.Month), table)
}

// sendGaps has no sums, since the file goes to an operator.
func sendGaps(v *ui.Visit) error {
	selection, err := askedSelection(v)
	if err != nil {
		return err
	}
	v.AllowTime()
	gaps, err := board.ReadGaps(v.Ctx, v.Env, selection)
	if err != nil {
		return err
	}
	table := tabular.Of("points", "Точки обліку", gaps, func(r *tabular.Row, gap board.Gap) {
		r.Text("dso", "Оператор розподілу", gap.DSO)
		r.Text("eic", "EIC-код", string(gap.EIC))
		r.Text("site", "Обʼєкт", gap.Name)
		r.Consumer(gap.Contract, gap.Consumer)
		r.Date("from", "З дня", gap.Days.From)
		r.Date("to", "По день", gap.Days.To)
		r.Text("lacks", "Чого бракує", inWorkbooks.Tell(gap.Lacks))
	})
	name := "missing-data-" + selection.Month.String()
	if selection.Operator != "" {
		name += "_" + papers.SafeName(selection.Operator)
	}
	return sendTable(v, name, "Точки без даних обліку за "+inWorkbooks.Month(selection.Month), table)
}

func sendTable(v *ui.Visit, name, title string, table tabular.Table) error {
	content, err := tabular.Report{Title: title, Tables: []tabular.Table{table}}.Workbook()
	return v.Send(papers.File{Name: name + ".xlsx", Own: content}, err)
}
