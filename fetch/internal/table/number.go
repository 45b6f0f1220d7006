package table

import (
	"regexp"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
)

const (
	spreadsheetDigits = 15 // a spreadsheet's precision; anything beyond is binary noise
	maxScaled         = 1e17
)

var (
	numberMarks = strings.NewReplacer(" ", "", "\u00a0", "", "\u202f", "", "\u2009", "", "'", "", "’", "")
	spacedForm  = regexp.MustCompile(`^[0-9]{1,3}([ \x{a0}\x{202f}\x{2009}'’][0-9]{3})+([.,][0-9]+)?$`)
	eitherForm  = regexp.MustCompile(`^[1-9][0-9]{0,2}[.,][0-9]{3}$`)
	pointForm   = regexp.MustCompile(`^([0-9]*\.[0-9]+|[0-9]+\.?|[1-9][0-9]{0,2}(,[0-9]{3})+(\.[0-9]+)?)$`)
	commaForm   = regexp.MustCompile(`^([0-9]*,[0-9]+|[1-9][0-9]{0,2}(\.[0-9]{3})+(,[0-9]+)?)$`)
	storedForm  = regexp.MustCompile(`^[0-9]+(\.[0-9]+)?[eE][-+]?[0-9]{1,2}$`)
)

// Decimal reads a number, with a decimal point or comma and any spacing of thousands.
func (s *Sheet) Decimal(c Col) (decimal.Decimal, bool) {
	digits, negative := unsigned(s.Text(c))
	mark := markOf(digits)
	if eitherForm.MatchString(digits) {
		mark = s.markFor(c, digits)
		if mark == "" {
			s.Failf(c, "its mark could be a decimal one or separate thousands; import with --decimal comma or --decimal point")
			return decimal.Zero, false
		}
	}
	digits = numberMarks.Replace(digits)
	switch {
	case mark == fetch.DecimalComma:
		digits = strings.ReplaceAll(strings.ReplaceAll(digits, ".", ""), ",", ".")
	case mark == fetch.DecimalPoint:
		digits = strings.TrimSuffix(strings.ReplaceAll(digits, ",", ""), ".")
	case !storedForm.MatchString(digits):
		digits = ""
	case !s.storesValues():
		s.Failf(c, "a spreadsheet drops digits when it writes an exponent; write a number in full, or import the .xlsx")
		return decimal.Zero, false
	}
	value, err := decimal.NewFromString(digits)
	if err != nil {
		s.Failf(c, "write a number, like 1250.5 or 1 250,5")
		return decimal.Zero, false
	}
	if excess := int32(value.NumDigits() - spreadsheetDigits); excess > 0 && value.Exponent() < -6 {
		value = value.Round(-value.Exponent() - excess)
	}
	if negative {
		value = value.Neg()
	}
	return value, true
}

func unsigned(text string) (digits string, negative bool) {
	for _, minus := range []string{"-", "−", "–"} {
		digits, negative = strings.CutPrefix(text, minus)
		if negative {
			return digits, true
		}
	}
	return strings.TrimPrefix(text, "+"), false
}

// markOf returns the decimal mark under which digits is a number, or "".
func markOf(digits string) fetch.DecimalMark {
	if spacedForm.MatchString(digits) {
		digits = numberMarks.Replace(digits)
	}
	switch {
	case pointForm.MatchString(digits):
		return fetch.DecimalPoint
	case commaForm.MatchString(digits):
		return fetch.DecimalComma
	}
	return ""
}

// markFor settles 1,234 and 1.234, or returns "" when nothing does.
func (s *Sheet) markFor(c Col, digits string) fetch.DecimalMark {
	written := fetch.DecimalComma
	if strings.Contains(digits, ".") {
		written = fetch.DecimalPoint
	}
	switch stated := s.reader.file.Decimal; {
	case s.storesValues() && written == fetch.DecimalPoint:
		return written
	case stated != "":
		return stated
	}
	switch shown := s.marksShown(c); {
	case shown == written:
		return written
	case shown == "" && (written == fetch.DecimalPoint || s.delimiter == ';'):
		return written
	}
	return ""
}

const bothMarks fetch.DecimalMark = "both"

// marksShown returns the decimal marks that a column's unmistakable numbers have.
func (s *Sheet) marksShown(c Col) fetch.DecimalMark {
	const enough = 1000
	if !s.Named {
		c = Absent // a grid's columns all hold the same thing
	}
	if shown, ok := s.marks[c]; ok {
		return shown
	}
	var shown fetch.DecimalMark
	seen := 0
	s.surveyStart(func(cells []string) bool {
		for i, cell := range cells {
			digits, _ := unsigned(cell)
			if c != Absent && Col(i) != c || !strings.ContainsAny(digits, ".,") {
				continue
			}
			seen++
			if mark := markOf(digits); mark != "" && !eitherForm.MatchString(digits) && mark != shown {
				if shown != "" {
					mark = bothMarks
				}
				shown = mark
			}
		}
		return seen < enough || shown == "" && seen < 10*enough
	})
	if s.marks == nil {
		s.marks = map[Col]fetch.DecimalMark{}
	}
	s.marks[c] = shown
	return shown
}

// Scaled reads a number as a whole count of its last allowed decimal place.
// A workbook's longer value, usually a formula's result, is rounded; typed text is refused.
func (s *Sheet) Scaled(c Col, decimals int) (int64, bool) {
	if count, ok := s.ScaledPlainly(c, decimals); ok {
		return count, true
	}
	value, ok := s.Decimal(c)
	if !ok {
		return 0, false
	}
	value = value.Shift(int32(decimals))
	switch {
	case value.Abs().GreaterThan(decimal.NewFromInt(maxScaled)):
		s.Failf(c, "the number is too large; check its unit")
	case value.IsInteger():
		return value.IntPart(), true
	case decimals == 0:
		s.Failf(c, "write a whole number")
	case s.storesValues():
		s.Warnf("%s is rounded to %d decimals", message.Number(s.Raw(c)), decimals)
		return value.Round(0).IntPart(), true
	default:
		s.Failf(c, "round it to %d decimals", decimals)
	}
	return 0, false
}

// Money reads UAH with up to two decimals, or whole kopecks where the layout says so.
func (s *Sheet) Money(c Col) (billing.Money, bool) {
	const mostKopecks = 1e15
	decimals := 2
	if s.Layout().Unit == layout.Kopecks {
		decimals = 0
	}
	kopecks, ok := s.Scaled(c, decimals)
	if max(kopecks, -kopecks) > mostKopecks {
		s.Failf(c, "the number is too large; check its unit")
		return billing.Money{}, false
	}
	return billing.Kopecks(kopecks), ok
}

// ScaledPlainly reads digits with at most one mark, as nearly every cell is, without allocating.
func (s *Sheet) ScaledPlainly(c Col, decimals int) (int64, bool) {
	const mostDigits = 11
	text := s.Raw(c)
	if text == "" || len(text) > mostDigits {
		return 0, false
	}
	var count int64
	markAt := -1
	for i := range len(text) {
		switch char := text[i]; {
		case char >= '0' && char <= '9':
			count = count*10 + int64(char-'0')
		case (char == '.' || char == ',') && markAt < 0 && i > 0 && i < len(text)-1:
			markAt = i
		default:
			return 0, false
		}
	}
	if markAt > 0 {
		written := len(text) - markAt - 1
		decimals -= written
		if decimals < 0 || written == 3 && markAt <= 3 && text[0] != '0' && !s.isDecimalMark(c, text, text[markAt]) {
			return 0, false
		}
	}
	for range decimals {
		count *= 10
	}
	return count, true
}

// isDecimalMark is markFor with the last answer remembered.
func (s *Sheet) isDecimalMark(c Col, digits string, mark byte) bool {
	if s.settled.col != c || s.settled.mark != mark {
		s.settled.col, s.settled.mark = c, mark
		read := s.markFor(c, digits)
		s.settled.isDecimal = read == fetch.DecimalPoint && mark == '.' || read == fetch.DecimalComma && mark == ','
	}
	return s.settled.isDecimal
}
