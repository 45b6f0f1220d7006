package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"rakhunok/internal/table/tabular"
	"rakhunok/jobs"
)

// outFile names a workbook or a CSV file. It is empty for standard output.
type outFile string

func (f outFile) extension() string { return strings.ToLower(filepath.Ext(string(f))) }

func (f outFile) isWorkbook() bool { return f.extension() == ".xlsx" }

func (f outFile) check() error {
	if f != "" && !f.isWorkbook() && f.extension() != ".csv" {
		return &jobs.WrongCallError{Message: "--out must end in .xlsx or .csv"}
	}
	return nil
}

func (f outFile) write(a *app, content []byte) error {
	if f == "" {
		_, err := a.out.Write(content)
		return err
	}
	if !f.isWorkbook() {
		content = append([]byte("\ufeff"), content...) // Excel needs the mark to read UTF-8
	}
	return a.save(string(f), content)
}

// reportFlags say how a report is written.
type reportFlags struct {
	Out outFile `placeholder:"FILE" help:"Write an .xlsx or .csv file instead of printing."`
	jsonFlag
}

func (f reportFlags) check() error {
	if f.JSON && f.Out != "" {
		return &jobs.WrongCallError{Message: "give --json or --out, not both; JSON goes to standard output"}
	}
	return f.Out.check()
}

// only narrows a report to the table with a name, unless that is empty.
func only(report tabular.Report, part string) tabular.Report {
	report.Tables = slices.DeleteFunc(slices.Clone(report.Tables), func(t tabular.Table) bool { return part != "" && t.Name != part })
	return report
}

// export writes a workbook of the whole report, or its first table as JSON or CSV, with its remarks on standard error.
func (f reportFlags) export(a *app, report tabular.Report) error {
	encode := report.Workbook
	if !f.Out.isWorkbook() {
		encode = report.Tables[0].CSV
		for _, remark := range report.Remarks {
			fmt.Fprintf(a.errOut, "note: %s\n", remark.English)
		}
	}
	if f.JSON {
		return printJSON(a.out, report.Tables[0])
	}
	content, err := encode()
	if err != nil {
		return err
	}
	return f.Out.write(a, content)
}

// show prints a report as tables unless the flags ask for JSON or a file. Without a part, long tables are cut.
func (f reportFlags) show(a *app, part string, load func() (tabular.Report, error)) error {
	if err := f.check(); err != nil {
		return err
	}
	report, err := load()
	if err != nil {
		return err
	}
	report = only(report, part)
	if f.JSON || f.Out != "" {
		return f.export(a, report)
	}
	for i, t := range report.Tables {
		shown := len(t.Rows)
		if part == "" {
			shown = min(shown, mostRows)
		}
		switch {
		case i == 0 && shown == 0:
			a.printf("Nothing to list.\n")
		case i == 0:
			printTable(a.out, t, shown)
		case shown > 0:
			a.printf("\n")
			printTable(a.out, t, shown)
		}
	}
	for _, remark := range report.Remarks {
		a.printf("\nnote: %s\n", remark.English)
	}
	return nil
}

// printTable prints the first rows of a table, and the totals of all.
func printTable(out io.Writer, source tabular.Table, shown int) {
	headings := make([]string, len(source.Columns))
	for i, column := range source.Columns {
		headings[i] = strings.ToUpper(strings.ReplaceAll(column.Key, "_", " "))
		if column.IsFigure() {
			headings[i] = ">" + headings[i]
		}
	}
	t, rows := newTable(strings.Join(headings, "|")), slices.Clone(source.Rows[:shown])
	if totals := source.Totals(); totals != nil && len(source.Rows) > 1 {
		rows = append(rows, totals)
	}
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = cell.English
		}
		t.add(cells...)
	}
	t.print(out, "")
	if hidden := len(source.Rows) - shown; hidden > 0 {
		fmt.Fprintf(out, "… and %d more; --part %s lists all\n", hidden, source.Name)
	}
}
