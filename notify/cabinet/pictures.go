package cabinet

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
	"rakhunok/notify/internal/chart"
	"rakhunok/notify/internal/payqr"
)

// qrPicture is a payment code as an SVG path, in units of one square.
type qrPicture struct {
	Path                           string
	Side                           int // with the quiet zone
	Centre, Radius, Font, BaseLine float64
}

func newQRPicture(link string) (*qrPicture, error) {
	const quiet = 4
	rows, err := payqr.Modules(link)
	if err != nil {
		return nil, err
	}
	var path strings.Builder
	for y, row := range rows {
		for x, dark := range row {
			if dark {
				fmt.Fprintf(&path, "M%d %dh1v1h-1z", x+quiet, y+quiet)
			}
		}
	}
	centre, emblem := float64(len(rows))/2+quiet, payqr.EmblemFor(rows)
	return &qrPicture{Path: path.String(), Side: len(rows) + 2*quiet, Centre: centre, Radius: emblem.Circle / 2, Font: tenth(emblem.FontSize), BaseLine: tenth(centre + emblem.Drop)}, nil
}

func tenth(value float64) float64 { return math.Round(value*10) / 10 }

type usage struct {
	Total         string
	ByDay, ByHour plot
}

// plot is a chart in the coordinates of its SVG, which is 400 by 190.
type plot struct {
	Title, Prices string
	Bars          []bar
	Grid          []gridLine
	// Section is the one that a day's link leads to, where the bars are days. Day is the chosen one.
	Section string
	Day     billing.Date
}

type bar struct {
	chart.Bar
	X, Y, Width, Tall, Middle float64
	Day                       billing.Date // when it leads to that day's hours
}

type gridLine struct {
	chart.GridLine
	Y float64
}

// newUsage charts the month by day, and by hour either one day or the average one.
func newUsage(a Account, hours billing.Hours, day billing.Date, section string) *usage {
	if hours == nil {
		return nil
	}
	var samples []chart.Sample
	var total billing.Energy
	prices := billing.NewHours(a.Month).Overlay(a.DAM)
	for i, energy := range hours {
		date, number := a.Month.Hour(i)
		samples = append(samples, chart.Sample{Hour: billing.Hour{Date: date, Number: number}, Energy: energy, Price: prices[i]})
		if energy != billing.Missing {
			total += billing.Energy(energy)
		}
	}
	u := &usage{Total: uk.Energy(total), ByDay: newPlot("За днями", chart.ByDay(samples))}
	u.ByDay.Section, u.ByDay.Day = section, day
	for i := range u.ByDay.Bars {
		u.ByDay.Bars[i].Day = a.Month.Day(i + 1)
	}
	title := "За годинами, у середньому"
	if day != 0 {
		title, samples = "За годинами, "+uk.Date(day), slices.DeleteFunc(samples, func(s chart.Sample) bool { return s.Hour.Date != day })
	}
	u.ByHour = newPlot(title, chart.ByHour(samples))
	return u
}

func newPlot(title string, c chart.Chart) plot {
	const left, width, base, height = 48.0, 322.0, 168.0, 158.0
	p, step := plot{Title: title}, width/float64(len(c.Bars))
	for i, b := range c.Bars {
		middle := left + step*(float64(i)+0.5)
		p.Bars = append(p.Bars, bar{Bar: b, X: tenth(middle - step*0.4), Y: tenth(base - b.Height*height), Width: tenth(step * 0.8), Tall: tenth(b.Height * height), Middle: tenth(middle)})
		if b.Priced {
			p.Prices += fmt.Sprintf("%.1f,%.1f ", middle, base-b.PriceHeight*height)
		}
	}
	for _, line := range c.Grid {
		p.Grid = append(p.Grid, gridLine{line, tenth(base - line.Height*height)})
	}
	return p
}
