package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"rakhunok/billing"
	"rakhunok/internal/text/legible"
	"rakhunok/internal/whole"
)

// mostRows bounds what a run prints of a large portfolio. --json has no bound.
const mostRows = 50

type jsonFlag struct {
	JSON bool `help:"Print JSON for scripts."`
}

// printf also makes legible a path that is not UTF-8.
func (a *app) printf(format string, args ...any) {
	fmt.Fprint(a.out, legible.Text(fmt.Sprintf(format, args...)))
}

func (a *app) save(path string, content []byte) error {
	err := whole.Write(path, content)
	if err == nil {
		a.printf("Wrote %s.\n", path)
	}
	return err
}

func printJSON[T any](out io.Writer, value T) error {
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// printList prints items as a JSON array, or as a table with a row for each.
func printList[T any](a *app, asJSON bool, items []T, none string, headings string, cells func(T) []string) error {
	if asJSON {
		return printJSON(a.out, append([]T{}, items...))
	}
	if len(items) == 0 {
		a.printf("%s\n", none)
		return nil
	}
	t := newTable(headings)
	for _, item := range items {
		t.add(cells(item)...)
	}
	t.print(a.out, "")
	return nil
}

// table aligns columns. Unlike text/tabwriter it can set figures to the right and words to the left.
type table struct {
	rows  [][]string
	right []bool
}

// newTable takes headings with | between them. One that starts with > is set to the right.
func newTable(headings string) *table {
	t := &table{}
	var row []string
	for heading := range strings.SplitSeq(headings, "|") {
		heading, right := strings.CutPrefix(heading, ">")
		row, t.right = append(row, heading), append(t.right, right)
	}
	if strings.Join(row, "") != "" {
		t.add(row...)
	}
	return t
}

func (t *table) add(cells ...string) {
	for i, cell := range cells {
		cells[i] = strings.Map(func(r rune) rune { // text from a file must not steer the terminal
			if unicode.IsControl(r) {
				return ' '
			}
			return r
		}, cell)
	}
	t.rows = append(t.rows, cells)
}

func (t *table) print(out io.Writer, indent string) {
	widths := make([]int, len(t.right))
	for _, row := range t.rows {
		for i, cell := range row {
			widths[i] = max(widths[i], utf8.RuneCountInString(cell))
		}
	}
	var text strings.Builder
	for _, row := range t.rows {
		line := indent
		for i, cell := range row {
			if padding := strings.Repeat(" ", widths[i]-utf8.RuneCountInString(cell)); t.right[i] {
				line += padding + cell + "  "
			} else {
				line += cell + padding + "  "
			}
		}
		text.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	fmt.Fprint(out, text.String())
}

func listOf[T ~string](items []T) string {
	words := make([]string, len(items))
	for i, item := range items {
		words[i] = string(item)
	}
	return strings.Join(words, ", ")
}

// unlessZero leaves a table's zeros out, so that its figures stand out.
func unlessZero(m billing.Money) string {
	if m.IsZero() {
		return "-"
	}
	return m.String()
}

// examples formats the end of a command's help.
func examples(about string, lines ...string) string {
	return about + "\n\nExamples:\n\n    rakhunok " + strings.Join(lines, "\n    rakhunok ")
}

// clock writes a moment as Kyiv's clocks showed it.
func clock(t time.Time) string {
	if t.IsZero() {
		return "-"
	}
	return t.In(billing.Kyiv()).Format("2006-01-02 15:04")
}
