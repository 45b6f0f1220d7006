// Package chart scales consumption and prices for drawing, on paper and on the web alike.
// Its floats are heights in a picture; no sum is ever made from them.
package chart

import (
	"math"
	"strconv"

	"rakhunok/billing"
	"rakhunok/internal/text/uk"
)

const gridLines = 4

// Chart is bars of energy under a line of prices. Heights run from 0 to 1.
type Chart struct {
	Bars []Bar
	Grid []GridLine
}

// Bar is one day or one hour.
type Bar struct {
	Label               string
	Labelled            bool // there is room to print its label
	Priced              bool
	Energy, Price       string
	Height, PriceHeight float64
}

// GridLine is a level with its value on both scales.
type GridLine struct {
	Height        float64
	Energy, Price string
}

// Sample is one hour: watt-hours, and kopecks per MWh.
type Sample struct {
	Hour          billing.Hour
	Energy, Price int64
}

// OfMonth charts a document's hourly lines, against the day-ahead price where they use it and else their own.
func OfMonth(doc billing.Document, sheets []billing.Worksheet) (byDay, byHour Chart, priceName string) {
	var samples []Sample
	for i, sheet := range sheets {
		actual, dam := sheet.Column("actual"), sheet.Column(string(billing.DAM))
		if actual == nil || doc.Lines[i].IsCharge() || !doc.Lines[i].Hourly { // a charge reads the same hours again, and zones' totals have none of their own
			continue
		}
		if samples == nil {
			priceName = "ціна РДН"
			if dam == nil {
				priceName = "ціна за рахунком"
			}
			flat := doc.Lines[i].Price.Decimal().Shift(2).IntPart()
			for h, hour := range sheet.Hours() {
				samples = append(samples, Sample{Hour: hour, Price: flat})
				if dam != nil {
					samples[h].Price = dam[h].CoefficientInt64()
				}
			}
		}
		for h, kwh := range actual {
			if days := doc.Lines[i].Days; days.Contains(samples[h].Hour.Date) {
				samples[h].Energy += kwh.CoefficientInt64()
				if dam == nil && days.From != 0 {
					samples[h].Price = doc.Lines[i].Price.Decimal().Shift(2).IntPart()
				}
			}
		}
	}
	return ByDay(samples), ByHour(samples), priceName
}

type bucket struct {
	label         int
	energy, price float64
	hours, priced float64
}

func (b *bucket) add(s Sample) {
	if s.Energy != billing.Missing {
		b.energy, b.hours = b.energy+float64(s.Energy)/1e3, b.hours+1
	}
	if s.Price != billing.Missing {
		b.price, b.priced = b.price+float64(s.Price)/1e5, b.priced+1
	}
}

// ByDay gives each day its energy and its mean price. Samples must be in order.
func ByDay(samples []Sample) Chart {
	var buckets []bucket
	for i, s := range samples {
		if i == 0 || s.Hour.Date != samples[i-1].Hour.Date {
			buckets = append(buckets, bucket{label: s.Hour.Date.Day()})
		}
		buckets[len(buckets)-1].add(s)
	}
	return scale(buckets, 5)
}

// ByHour gives each hour number its mean energy and price.
func ByHour(samples []Sample) Chart {
	var buckets []bucket
	for _, s := range samples {
		if s.Hour.Number > len(buckets) {
			buckets = append(buckets, bucket{label: s.Hour.Number})
		}
		buckets[s.Hour.Number-1].add(s)
	}
	if len(samples) > 25 { // one day's 25th hour is no part of an average day
		buckets = buckets[:min(len(buckets), 24)]
	}
	for i := range buckets {
		buckets[i].energy /= max(buckets[i].hours, 1)
	}
	return scale(buckets, 3)
}

func scale(buckets []bucket, labelEvery int) Chart {
	var mostEnergy, mostPrice float64
	for i, b := range buckets {
		buckets[i].price /= max(b.priced, 1)
		mostEnergy, mostPrice = max(mostEnergy, b.energy), max(mostPrice, buckets[i].price)
	}
	energyStep, priceStep := roundStep(mostEnergy), roundStep(mostPrice)
	c := Chart{Grid: gridOf(energyStep, priceStep)}
	for i, b := range buckets {
		c.Bars = append(c.Bars, Bar{
			Label: strconv.Itoa(b.label), Labelled: b.label%labelEvery == 0 || i == 0 && b.label%labelEvery < labelEvery-1,
			Priced: b.priced > 0, Energy: label(b.energy), Price: label(b.price),
			Height: b.energy / (gridLines * energyStep), PriceHeight: max(b.price, 0) / (gridLines * priceStep),
		})
	}
	return c
}

func gridOf(energyStep, priceStep float64) (grid []GridLine) {
	for line := range gridLines + 1 {
		level := float64(line)
		grid = append(grid, GridLine{Height: level / gridLines, Energy: label(level * energyStep), Price: label(level * priceStep)})
	}
	return grid
}

// roundStep returns a round distance between grid lines that brings the top one above most.
func roundStep(most float64) float64 {
	if most <= 0 {
		return 1
	}
	power := math.Pow(10, math.Floor(math.Log10(most/gridLines)))
	for _, step := range []float64{1, 1.5, 2, 2.5, 3, 4, 5, 6, 8} {
		if step*power*gridLines >= most {
			return step * power
		}
	}
	return 10 * power
}

func label(value float64) string {
	return uk.Number(strconv.FormatFloat(math.Round(value*1000)/1000, 'f', -1, 64))
}
