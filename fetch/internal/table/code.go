package table

import (
	"regexp"
	"strings"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/internal/table/headings"
)

var (
	wholeWithPoint = regexp.MustCompile(`^([0-9]+)[.,]0$|^([0-9]{5,})[.,]00$`)
	// A spreadsheet shows a long number with a signed exponent and fewer digits. Some programs store one whole, with no sign.
	shownExponent  = regexp.MustCompile(`^[0-9]([.,][0-9]+)?[eEеЕ]\+[0-9]+$|^[0-9][.,][0-9]+[eE][0-9]+$`)
	storedExponent = regexp.MustCompile(`^[0-9]\.[0-9]{1,14}E1?[0-9]$`)

	classForm   = regexp.MustCompile(`(?i)^(?:(?:клас|класс|кл\.?|class)\s*)?([12]|[iі]{1,2}|перший|другий)(?:-?[иі]?й)?(?:\s*(?:клас|класс|кл\.?|class)(?:\s+напруги)?)?$`)
	secondClass = []string{"2", "II", "другий"}
)

// Code returns a number that names something, without the .0 that a spreadsheet gives it.
// One written with an exponent has lost digits, and is a fault.
func (s *Sheet) Code(c Col) string {
	text := s.LooseCode(c)
	if shownExponent.MatchString(text) {
		s.Failf(c, "a spreadsheet has turned it into a number with an exponent, which drops digits; format the column as text and type it again")
		return ""
	}
	return text
}

// LooseCode is Code for a number that nothing is looked up by. It finds no fault.
func (s *Sheet) LooseCode(c Col) string {
	text := s.Text(c)
	if !strings.ContainsAny(text, ".,") {
		return text
	}
	if s.storesValues() && storedExponent.MatchString(text) {
		if value, err := decimal.NewFromString(text); err == nil && value.IsInteger() {
			return value.String()
		}
	}
	if parts := wholeWithPoint.FindStringSubmatch(text); parts != nil {
		return parts[1] + parts[2]
	}
	return text
}

// ParseCode reads a cell's Code with a parser.
func ParseCode[T any](s *Sheet, c Col, parser func(string) (T, error)) T {
	var value T
	faults := s.faults
	code := s.Code(c)
	if s.faults > faults {
		return value
	}
	value, err := parser(code)
	if err != nil {
		s.Failf(c, "%s", err)
	}
	return value
}

// Contract returns the contract that a cell names. One that is really numbered like 5.0 is found as written.
func (s *Sheet) Contract(c Col, contracts billing.ContractIndex) billing.ContractID {
	if contract, err := contracts.Find(s.Text(c)); err == nil {
		return contract.ID
	}
	return ParseCode(s, c, contracts.Find).ID
}

// VoltageClass returns 1 or 2 for the usual ways to write them, such as «2 клас» or II, and other text as it is.
func VoltageClass(text string) string {
	parts := classForm.FindStringSubmatch(text)
	switch {
	case parts == nil:
		return text
	case headings.IsOneOf(parts[1], secondClass...):
		return "2"
	}
	return "1"
}
