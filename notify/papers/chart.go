package papers

import (
	"rakhunok/billing"
	"rakhunok/notify/internal/chart"
	"rakhunok/notify/internal/pdf"
)

const (
	lowPlot  = 84.0
	tallPlot = 220.0
	axisRoom = 34.0

	barColour   pdf.Colour = 0x9dbbe0
	priceColour pdf.Colour = 0xc2570c
)

var (
	tick      = pdf.Style{Size: 7, Colour: grey}
	priceTick = pdf.Style{Size: 7, Colour: priceColour}
)

// charts draws the hourly points' consumption against the price: by day, and over an average day.
func (p *page) charts(doc billing.Document, sheets []billing.Worksheet) {
	byDay, byHour, priceName := chart.OfMonth(doc, sheets)
	if len(byDay.Bars) == 0 {
		return
	}
	p.y += 4
	ownSheet := p.need(lowPlot + 80)
	p.heading("Споживання точок із погодинним обліком і ціна", 0)
	p.Box(left, p.y+2, 7, 7, barColour)
	p.Text(left+11, p.y+8, "обсяг, кВт·год (ліва шкала)", small)
	p.Line(1.3, priceColour, pdf.Point{X: left + 132, Y: p.y + 5.5}, pdf.Point{X: left + 146, Y: p.y + 5.5})
	p.Text(left+150, p.y+8, priceName+", грн/кВт·год без ПДВ (права шкала)", small)
	p.y += 15
	const days, hours = "За днями місяця", "У середньому за годинами доби"
	if ownSheet {
		p.y += p.plot(byDay, days, left, width, tallPlot) + 8
		p.y += p.plot(byHour, hours, left, width, tallPlot)
		p.paragraph(span{"Обсяг, ціна та вартість кожної години є в додатку до рахунку (файл XLSX).", small})
	} else {
		p.y += max(p.plot(byDay, days, left, width*0.55, lowPlot), p.plot(byHour, hours, left+width*0.57, width*0.43, lowPlot))
	}
}

// plot draws a chart, and returns the height that it took.
func (p *page) plot(c chart.Chart, name string, x, room, plotHeight float64) float64 {
	p.Text(x, p.y+8, name, caption)
	x, room = x+axisRoom, room-axisRoom-16
	base, step := p.y+16+plotHeight, room/float64(len(c.Bars))
	for _, line := range c.Grid {
		y := base - line.Height*plotHeight
		p.ruleAt(x, x+room, y)
		p.put(block{{line.Energy, tick}}, x-3, y-4.5, true)
		p.Text(x+room+3, y+2.5, line.Price, priceTick)
	}
	var prices []pdf.Point
	for i, bar := range c.Bars {
		middle := x + step*(float64(i)+0.5)
		p.Box(middle-step*0.38, base-bar.Height*plotHeight, step*0.76, bar.Height*plotHeight, barColour)
		prices = append(prices, pdf.Point{X: middle, Y: base - bar.PriceHeight*plotHeight})
		if bar.Labelled {
			p.Text(middle-pdf.Width(bar.Label, tick)/2, base+9, bar.Label, tick)
		}
	}
	p.Line(1.3, priceColour, prices...)
	return plotHeight + 34
}
