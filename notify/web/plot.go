package web

import (
	"math"
	"unicode/utf8"

	"github.com/shopspring/decimal"

	"rakhunok/notify/internal/chart"
)

// Pair is two figures to be drawn side by side.
type Pair struct {
	Label   string // may be empty, where there is no room
	Hint    string // has the exact figures
	Figures [2]decimal.Decimal
}

// Plot is pairs of bars in the coordinates of an SVG of 400 by 190.
type Plot struct {
	Left  float64 // where the grid starts
	Grid  []plotLine
	Pairs []plotPair
}

type plotLine struct {
	Label string
	Y     float64
}

type plotPair struct {
	Label, Hint string
	Middle      float64
	Bars        [2]plotBar
}

type plotBar struct{ X, Y, Width, Height float64 }

// NewPlot lays pairs out on one scale.
func NewPlot(pairs []Pair) Plot {
	const right, base, height, digit, widestBar = 396.0, 168.0, 158.0, 7.0, 28.0
	figures := make([][2]decimal.Decimal, len(pairs))
	for i, pair := range pairs {
		figures[i] = pair.Figures
	}
	heights, grid := chart.Paired(figures)
	var p Plot
	for _, line := range grid {
		p.Grid = append(p.Grid, plotLine{line.Energy, tenth(base - line.Height*height)})
		p.Left = max(p.Left, digit*float64(1+utf8.RuneCountInString(line.Energy)))
	}
	step := (right - p.Left) / float64(len(pairs))
	width := min(step*0.4, widestBar)
	for i, pair := range pairs {
		middle := p.Left + step*(float64(i)+0.5)
		bar := func(x, share float64) plotBar {
			return plotBar{tenth(x), tenth(base - share*height), tenth(width), tenth(share * height)}
		}
		p.Pairs = append(p.Pairs, plotPair{pair.Label, pair.Hint, tenth(middle), [2]plotBar{bar(middle-width, heights[i][0]), bar(middle, heights[i][1])}})
	}
	return p
}

func tenth(value float64) float64 { return math.Round(value*10) / 10 }
