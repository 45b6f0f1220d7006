package papers

import "rakhunok/notify/internal/pdf"

const padding = 4.0

type column struct {
	heading string
	width   float64 // zero takes what the others leave
	figures bool    // set to the right
}

// table draws rows, and repeats its headings on each sheet.
type table struct {
	*page
	columns []column
}

func (p *page) table(columns ...column) table {
	rest := width
	for _, c := range columns {
		rest -= c.width
	}
	for i := range columns {
		if columns[i].width == 0 {
			columns[i].width = rest
		}
	}
	t := table{page: p, columns: columns}
	p.need(60)
	t.headings()
	return t
}

func (t table) headings() {
	cells := make([]string, len(t.columns))
	for i, c := range t.columns {
		cells[i] = c.heading
	}
	blocks, height := t.measure(caption, cells)
	t.Box(left, t.y, width, height+2*padding-2, tint)
	t.draw(blocks, t.y+padding-1)
	t.y += height + 2*padding - 2
}

func (t table) measure(style pdf.Style, cells []string) (blocks []block, height float64) {
	for i, cell := range cells {
		room, fitted := t.columns[i].width-2*padding, style
		if natural := pdf.Width(cell, style); t.columns[i].figures && style != caption && natural > room {
			fitted.Size *= 0.99 * room / natural // a figure is never broken
		}
		blocks = append(blocks, wrap(room, span{cell, fitted}))
		height = max(height, blocks[i].height())
	}
	return blocks, height
}

func (t table) draw(blocks []block, y float64) {
	x := left
	for i, b := range blocks {
		if c := t.columns[i]; c.figures {
			t.put(b, x+c.width-padding, y, true)
		} else {
			t.put(b, x+padding, y, false)
		}
		x += t.columns[i].width
	}
}

// row adds a row. It stays on the sheet of the one before, where it fits.
func (t table) row(style pdf.Style, cells ...string) {
	blocks, height := t.measure(style, cells)
	if t.need(height + 3) {
		t.headings()
	}
	t.draw(blocks, t.y+2)
	t.y += height + 1.5
}

// divide draws a line under the last row.
func (t table) divide() {
	t.y += 2
	t.ruleAt(left, right, t.y)
}

// sum is a labelled figure under a table.
type sum struct {
	label, figure string
	style         pdf.Style
}

func (p *page) sums(sums ...sum) {
	const figureWidth = 96
	p.y += 3
	p.need(float64(min(len(sums), 8)) * 13)
	for _, s := range sums {
		label := wrap(width-figureWidth, span{s.label, s.style})
		p.need(label.height())
		p.put(block{{s.figure, s.style}}, right-padding, p.y, true)
		p.y += p.put(label, right-figureWidth, p.y, true) + 1
	}
}
