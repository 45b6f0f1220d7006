//go:build unix

package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
)

// runs are the measurements of one stage.
type runs []measurement

// median returns the middle run, with the highest peak of all. Of an even number it takes the slower one.
func (r runs) median() measurement {
	if len(r) == 0 {
		return measurement{}
	}
	m := r.fastestFirst()[len(r)/2]
	for _, other := range r {
		m.peak = max(m.peak, other.peak)
	}
	return m
}

func (r runs) fastestFirst() runs {
	return slices.SortedFunc(slices.Values(r), func(a, b measurement) int { return cmp.Compare(a.took, b.took) })
}

func (r runs) seconds() float64 { return r.median().took.Seconds() }

func (r runs) time() string {
	text := fmt.Sprintf("%.2f s", r.seconds())
	if sorted := r.fastestFirst(); len(r) > 1 {
		text += fmt.Sprintf(" (%.2f–%.2f)", sorted[0].took.Seconds(), sorted[len(r)-1].took.Seconds())
	}
	return text
}

func megabytes(bytes int64) string { return fmt.Sprintf("%.0f MB", float64(bytes)/1e6) }

// report prints a table for each database, with a column for each portfolio.
func report(out io.Writer, databases []database, portfolios []*portfolio) {
	for _, p := range portfolios {
		fmt.Fprintf(out, "\n%s: the meter file has %d rows and %s.", p, p.contracts*lastMonth.Hours(), megabytes(sizeOf(p.meters[byPoint])))
		if len(p.baseline) > 0 {
			fmt.Fprintf(out, " Plain SQL takes %s and %s.", p.baseline.time(), megabytes(p.baseline.median().stored))
		}
		if pdf, annex := p.files[".pdf"], p.files[".xlsx"]; pdf.count > 0 {
			fmt.Fprintf(out, " There are %d PDFs of at most %d KB, and %d annexes of at most %d KB.", pdf.count, pdf.largest/1000, annex.count, annex.largest/1000)
		}
		fmt.Fprintln(out)
	}
	for _, db := range databases {
		printRow := func(heading string, cell func(*portfolio) string) {
			cells := []string{heading}
			for _, p := range portfolios {
				cells = append(cells, cell(p))
			}
			fmt.Fprintf(out, "| %s |\n", strings.Join(cells, " | "))
		}
		first := portfolios[0]
		fmt.Fprintln(out)
		printRow(string(db), (*portfolio).String)
		printRow("---", func(*portfolio) string { return "--:" })
		for _, s := range slices.DeleteFunc(slices.Clone(stages), func(s stage) bool { return first.results[db][s] == nil }) {
			printRow(string(s), func(p *portfolio) string {
				own := p.results[db][s]
				cell := own.time() + ", " + megabytes(own.median().peak)
				if p != first {
					cell += fmt.Sprintf(", ×%.2f", own.seconds()/first.results[db][s].seconds())
				}
				return cell
			})
		}
		if first.bench.Release != "" {
			continue
		}
		printRow("Database after settling", func(p *portfolio) string { return megabytes(p.results[db][closing].median().stored) })
		if first.files != nil {
			printRow("Database with all files", func(p *portfolio) string { return megabytes(p.results[db][exportingFiles].median().stored) })
		}
		printRow("A rerun's share of importing and settling", func(p *portfolio) string {
			return fmt.Sprintf("%.3f", p.results[db][settlingAgain].seconds()/p.results[db][closing].seconds())
		})
		printRow("Tax invoices against that", func(p *portfolio) string {
			return fmt.Sprintf("%.2f of its time", p.results[db][drafting].seconds()/p.results[db][closing].seconds())
		})
		printRow("`status` and the slowest page against that", func(p *portfolio) string {
			own := p.results[db]
			return fmt.Sprintf("%.2f and %.2f of its time", own[askingStatus].seconds()/own[closing].seconds(), own[slowestPage].seconds()/own[closing].seconds())
		})
		printRow("The board and a search against that", func(p *portfolio) string {
			own := p.results[db]
			return fmt.Sprintf("%.2f and %.2f of its time", own[boardPage].seconds()/own[closing].seconds(), own[searchPage].seconds()/own[closing].seconds())
		})
		if first.baseline != nil {
			printRow("Importing and settling against plain SQL", func(p *portfolio) string {
				own := p.results[db][closing]
				return fmt.Sprintf("%.1f times as fast, in %.3f of its space",
					p.baseline.seconds()/own.seconds(), float64(own.median().stored)/float64(p.baseline.median().stored))
			})
		}
	}
}
