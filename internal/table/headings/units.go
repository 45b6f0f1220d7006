package headings

import (
	"regexp"
	"strings"
)

// Unit is what a column's figures are in. A heading may state it, and must not state another.
type Unit string

// A column without a Unit takes a heading with any remark in brackets.
const (
	Hryvnias Unit = "UAH with VAT"
	PerMWh   Unit = "UAH/MWh without VAT"
	Ratio    Unit = "a plain number"
	// RateUnit is the unit of whichever rate a row names.
	RateUnit Unit = "the rate's own unit"
)

var (
	unitSuffix = regexp.MustCompile(`(?i)(?:(?:\s*[,(\[]\s*|\s+)(?:[ув]\s+)?` +
		`(?:тис|тыс|млн|грн|гривн\pL*|uah|коп|копій\pL*|копей\pL*|eur|usd|євро|відсот\pL*|(?:з|із|с|без)\s+(?:пдв|ндс))(?:\PL|$)|[\s,(\[]*[%₴€$]).*`)
	remarkSuffix = regexp.MustCompile(`\s*\([^()]*\)[\s*:]*$`)

	otherMoney = regexp.MustCompile(`(?i)тис|тыс|млн|коп|eur|usd|євро|[€$]`)
	percent    = regexp.MustCompile(`(?i)%|відсот`)
	perKWh     = regexp.MustCompile(`(?i)квт|kwh`)
	perMWh     = regexp.MustCompile(`(?i)мвт|mwh`)
	withVAT    = regexp.MustCompile(`(?i)(?:^|\PL)(?:з|із|с)\s+(?:пдв|ндс)|incl`)
	withoutVAT = regexp.MustCompile(`(?i)без\s+(?:пдв|ндс)|excl`)
)

// CutUnit parts a heading such as «Маржа, грн/МВт·год» into its words and its unit, which may be "".
func CutUnit(heading string) (words, unit string) {
	place := unitSuffix.FindStringIndex(heading)
	if place == nil {
		return heading, ""
	}
	return heading[:place[0]], strings.Trim(heading[place[0]:], " ,()[]")
}

// CutRemark drops a remark in brackets from a heading's end.
func CutRemark(heading string) string { return remarkSuffix.ReplaceAllString(heading, "") }

// Agrees reports whether figures in the stated unit are in u.
func (u Unit) Agrees(stated string) bool {
	foreign := otherMoney.MatchString(stated) || perKWh.MatchString(stated)
	switch u {
	case Hryvnias:
		return !foreign && !percent.MatchString(stated) && !perMWh.MatchString(stated) && !withoutVAT.MatchString(stated)
	case PerMWh:
		return !foreign && !percent.MatchString(stated) && !withVAT.MatchString(stated)
	case RateUnit:
		return !foreign && !withVAT.MatchString(stated)
	case Ratio:
		return stated == ""
	}
	return true
}
