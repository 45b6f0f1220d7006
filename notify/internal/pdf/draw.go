// Package pdf draws text, lines and pictures on A4 pages. It is our own because PDF libraries cut and
// compress their fonts anew for every file, which costs more than all the rest of an invoice.
//
// Lengths are points, from the page's top left corner.
package pdf

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// The size of an A4 page.
const (
	PageWidth  = 595.28
	PageHeight = 841.89
)

// Colour is 0xRRGGBB.
type Colour uint32

// Style is how text looks.
type Style struct {
	Size   float64
	Bold   bool
	Colour Colour
}

func (s Style) font() int {
	if s.Bold {
		return 1
	}
	return 0
}

// Point is a place on a page.
type Point struct{ X, Y float64 }

// Document is pages being drawn. Its zero value has none.
type Document struct {
	pages   [][]byte
	page    int
	images  []*Image
	unusual []rune
}

// AddPage starts a page and draws on it from then on.
func (d *Document) AddPage() {
	d.page, d.pages = len(d.pages), append(d.pages, make([]byte, 0, 32<<10))
}

// EachPage goes back over the pages, for what needs their count.
func (d *Document) EachPage(draw func(number, count int)) {
	for d.page = range d.pages {
		draw(d.page+1, len(d.pages))
	}
}

// put appends numbers and then an operator.
func (d *Document) put(operator string, numbers ...float64) {
	content := d.pages[d.page]
	for _, number := range numbers {
		hundredths := int64(math.Round(number * 100))
		if hundredths < 0 {
			content, hundredths = append(content, '-'), -hundredths
		}
		content = strconv.AppendInt(content, hundredths/100, 10)
		if rest := hundredths % 100; rest != 0 {
			content = append(content, '.', byte('0'+rest/10), byte('0'+rest%10))
		}
		content = append(content, ' ')
	}
	d.pages[d.page] = append(append(content, operator...), ' ')
}

func (d *Document) setColour(operator string, c Colour) {
	d.put(operator, float64(c>>16)/255, float64(c>>8&255)/255, float64(c&255)/255)
}

// Width measures text.
func Width(text string, style Style) float64 {
	f, width := fonts()[style.font()], 0.0
	for _, r := range text {
		g, ok := f.usualGlyph(r)
		if !ok {
			g, _ = f.lookUp(r)
		}
		width += g.width
	}
	return width * style.Size / 1000
}

// Text writes one line that starts at x and stands on the baseline y. A character that the font lacks becomes "?".
func (d *Document) Text(x, y float64, text string, style Style) {
	if text == "" {
		return
	}
	d.setColour("rg BT /F"+strconv.Itoa(style.font()), style.Colour)
	d.put("Tf", style.Size)
	d.put("Td <", x, PageHeight-y)
	f, content := fonts()[style.font()], d.pages[d.page]
	for _, r := range text {
		g, ok := f.usualGlyph(r)
		if !ok {
			g, ok = f.lookUp(r)
			if ok && !slices.Contains(d.unusual, r) {
				d.unusual = append(d.unusual, r)
			}
		}
		content = appendHex(content, g.index)
	}
	d.pages[d.page] = append(content, "> Tj ET\n"...)
}

// Box fills a rectangle.
func (d *Document) Box(x, y, width, height float64, fill Colour) {
	d.setColour("rg", fill)
	d.put("re f", x, PageHeight-y-height, width, height)
}

// Line joins points.
func (d *Document) Line(thickness float64, colour Colour, points ...Point) {
	d.setColour("RG", colour)
	d.put("w 1 j", thickness)
	operator := "m"
	for _, p := range points {
		d.put(operator, p.X, PageHeight-p.Y)
		operator = "l"
	}
	d.put("S")
}

// Disc fills a circle, as a dot with a round cap.
func (d *Document) Disc(centre Point, diameter float64, fill Colour) {
	d.put("q 1 J")
	d.Line(diameter, fill, centre, Point{centre.X + 0.01, centre.Y})
	d.put("Q")
}

// Squares draws rows of dark and light squares, such as a QR code's. As shapes they stay sharp in every viewer.
func (d *Document) Squares(rows [][]bool, x, y, size float64) {
	// The page is scaled so that a square is one unit, which keeps the numbers short.
	d.setColour("rg q", 0)
	d.put("cm", size, 0, 0, -size, x, PageHeight-y)
	d.pages[d.page] = fmt.Appendf(d.pages[d.page], "%.6f 0 0 %[1]f 0 0 cm ", 1/float64(len(rows)))
	for top, row := range rows {
		for left := 0; left < len(row); left++ {
			start := left
			for left < len(row) && row[left] {
				left++
			}
			if left > start {
				d.put("re", float64(start), float64(top), float64(left-start), 1)
			}
		}
	}
	d.put("f Q")
}

// Draw places a picture.
func (d *Document) Draw(image *Image, x, y, width, height float64) {
	d.put("q")
	d.put("cm /I"+strconv.Itoa(len(d.images))+" Do Q", width, 0, 0, height, x, PageHeight-y-height)
	d.images = append(d.images, image)
}
