package papers

import (
	"fmt"
	"strings"

	"rakhunok/notify/internal/pdf"
)

const (
	left    = 42.0
	right   = pdf.PageWidth - 42
	width   = right - left
	top     = 40.0
	bottom  = pdf.PageHeight - 48
	leading = 1.3 // of the font size

	logoWidth  = 130
	logoHeight = 42

	ink   pdf.Colour = 0x1a2230
	grey  pdf.Colour = 0x5c6675
	navy  pdf.Colour = 0x14407a
	red   pdf.Colour = 0xb3261e
	rule  pdf.Colour = 0xc9d2de
	tint  pdf.Colour = 0xedf3fa
	white pdf.Colour = 0xffffff
)

var (
	body    = pdf.Style{Size: 9, Colour: ink}
	strong  = pdf.Style{Size: 9, Colour: ink, Bold: true}
	small   = pdf.Style{Size: 8, Colour: grey}
	caption = pdf.Style{Size: 8, Colour: grey, Bold: true}
	section = pdf.Style{Size: 10, Colour: navy, Bold: true}
	title   = pdf.Style{Size: 15, Colour: navy, Bold: true}
	warning = pdf.Style{Size: 9, Colour: red, Bold: true}

	smallWarning = pdf.Style{Size: 8, Colour: red, Bold: true}
)

// page lays blocks out down the sheet, and starts another when one is full.
type page struct {
	pdf.Document
	y float64
}

func newPage() *page {
	p := &page{y: top}
	p.AddPage()
	return p
}

// need starts a new sheet unless height fits on this one, and reports whether it did.
func (p *page) need(height float64) bool {
	if p.y+height <= bottom || p.y == top {
		return false
	}
	p.AddPage()
	p.y = top
	return true
}

// span is text in a style.
type span struct {
	text  string
	style pdf.Style
}

// block is spans wrapped to a width, one under another.
type block []span

func wrap(limit float64, spans ...span) block {
	var lines block
	for _, s := range spans {
		line, used, space := "", 0.0, pdf.Width(" ", s.style)
		for _, word := range words(s, limit) {
			size := pdf.Width(word, s.style)
			if line != "" && used+space+size > limit {
				lines, line = append(lines, span{line, s.style}), ""
			}
			if line == "" {
				line, used = word, size
			} else {
				line, used = line+" "+word, used+space+size
			}
		}
		if line != "" {
			lines = append(lines, span{line, s.style})
		}
	}
	return lines
}

// words splits text where a line may break: never inside a sum or after №, and anywhere in a word that is too long.
func words(s span, limit float64) []string {
	if pdf.Width(s.text, s.style) <= limit {
		return []string{s.text}
	}
	var joined, all []string
	for _, word := range strings.Fields(s.text) {
		if last := len(joined) - 1; last >= 0 && belongsAfter(word, joined[last]) {
			joined[last] += " " + word
		} else {
			joined = append(joined, word)
		}
	}
	for _, word := range joined {
		start, used := 0, 0.0
		for i, r := range word {
			size := pdf.Width(string(r), s.style)
			used += size
			if used > limit && i > start {
				all, start, used = append(all, word[start:i]), i, size
			}
		}
		all = append(all, word[start:])
	}
	return all
}

func belongsAfter(word, before string) bool {
	digit := func(c byte) bool { return c >= '0' && c <= '9' }
	return before == "№" || digit(before[len(before)-1]) && (digit(word[0]) || word == "р." || strings.HasPrefix(word, "грн"))
}

func (b block) height() float64 {
	height := 0.0
	for _, line := range b {
		height += line.style.Size * leading
	}
	return height
}

// put draws a block from y down, set to the right of x when flush is true, and returns its height.
func (p *page) put(b block, x, y float64, flush bool) float64 {
	for _, line := range b {
		start := x
		if flush {
			start -= pdf.Width(line.text, line.style)
		}
		p.Text(start, y+line.style.Size, line.text, line.style)
		y += line.style.Size * leading
	}
	return b.height()
}

// paragraph flows spans across the page.
func (p *page) paragraph(spans ...span) {
	for _, line := range wrap(width, spans...) {
		p.need(line.style.Size * leading)
		p.y += p.put(block{line}, left, p.y, false)
	}
}

// heading keeps room under itself for the start of what it heads.
func (p *page) heading(text string, room float64) {
	p.y += 9
	p.need(16 + room)
	p.paragraph(span{text, section})
	p.y += 2
}

const gapOfHalves = 20

func inHalves(a, b []span) [2]block {
	return [2]block{wrap((width-gapOfHalves)/2, a...), wrap((width-gapOfHalves)/2, b...)}
}

// sideBySide draws two blocks in halves of the page.
func (p *page) sideBySide(a, b []span) { p.putHalves(inHalves(a, b)) }

func (p *page) putHalves(halves [2]block) {
	p.need(max(halves[0].height(), halves[1].height()))
	p.y += max(p.put(halves[0], left, p.y, false), p.put(halves[1], left+(width+gapOfHalves)/2, p.y, false))
}

func (p *page) ruleAt(from, to, y float64) {
	p.Line(0.5, rule, pdf.Point{X: from, Y: y}, pdf.Point{X: to, Y: y})
}

// finish puts the title and the page number at the foot of each sheet.
func (p *page) finish(name string) (File, error) {
	p.EachPage(func(number, count int) {
		p.ruleAt(left, right, bottom+10)
		p.put(wrap(width-80, span{name, small})[:1], left, bottom+14, false)
		p.put(block{{fmt.Sprintf("Сторінка %d з %d", number, count), small}}, right, bottom+14, true)
	})
	shared, own, err := p.Finish(name)
	return File{Shared: shared, Own: own}, err
}
