package table

import "slices"

// Survey goes over the rows under the header again, from the top, until visit returns false.
// It lets the rest of a file settle what one cell cannot. The cells last until the next call.
func (s *Sheet) Survey(visit func(cells []string) bool) {
	source, filledRows := s.reopen(), 0
	for {
		cells, number, err := source.next()
		if err != nil || number-s.headerRow > maxIdleRows+2*filledRows { // Next reports either
			return
		}
		if firstFilled(cells) != "" {
			filledRows++
		}
		if number > s.headerRow && !visit(cells) {
			return
		}
	}
}

// surveyStart is Survey of the header and of the rows that most files end within.
func (s *Sheet) surveyStart(visit func(cells []string) bool) {
	left := 1_000_000
	if visit(s.Header) {
		s.Survey(func(cells []string) bool {
			left--
			return visit(cells) && left > 0
		})
	}
}

// firstRows returns the first rows of data, as a sample.
func (s *Sheet) firstRows() [][]string {
	const enoughRows, enoughCells = 200, 1 << 20
	if s.sample != nil {
		return s.sample
	}
	s.sample = [][]string{}
	kept := 0
	s.Survey(func(cells []string) bool {
		if filled := withoutBlankTail(cells); len(filled) > 0 {
			s.sample = append(s.sample, slices.Clone(filled))
			kept += len(filled)
		}
		return len(s.sample) < enoughRows && kept < enoughCells
	})
	return s.sample
}

// FirstValues returns what a column has in the first rows of data, without empty cells.
func (s *Sheet) FirstValues(c Col) []string {
	var values []string
	for _, cells := range s.firstRows() {
		if value := c.In(cells); value != "" && !holdsNoData(cells) {
			values = append(values, value)
		}
	}
	return values
}

// FirstValue returns the first of FirstValues, or "".
func (s *Sheet) FirstValue(c Col) string {
	if values := s.FirstValues(c); len(values) > 0 {
		return values[0]
	}
	return ""
}

// HasFigures reports whether a column starts with a number, a date or a time.
func (s *Sheet) HasFigures(c Col) bool { return isFigure(s.FirstValue(c)) }

// Reread makes each row the current one again for read, whose faults and warnings are dropped.
func (s *Sheet) Reread(read func()) {
	s.Survey(func(cells []string) bool {
		s.Cells = cells
		s.WithoutFaults(read)
		return true
	})
}
