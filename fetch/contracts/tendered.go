package contracts

import (
	"regexp"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// readTendered reads the clauses that public buyers and chains have.
func (r *reader) readTendered(s *table.Sheet, clauses *billing.Clauses) {
	const longestTerm = 366
	if c, ok := r.clause(s, "price_cap"); ok {
		clauses.PriceCap = table.Parse(s, c, parseCap)
	}
	if c, ok := r.clause(s, "tender"); ok {
		clauses.Tender = table.Parse(s, c, parseTender)
	}
	if c, ok := r.clause(s, "category"); ok {
		clauses.Category = s.Text(c)
	}
	if c, ok := r.clause(s, "treasury"); ok {
		clauses.ByTreasury = table.Parse(s, c, parseYes)
	}
	if c, ok := r.clause(s, "act_by_site"); ok {
		clauses.ActBySite = table.Parse(s, c, parseYes)
	}
	if c, ok := r.clause(s, "pay_day"); ok {
		clauses.PayTerm.Day = readDays(s, c, 31)
	}
	if c, ok := r.clause(s, "pay_working_days"); ok {
		clauses.PayTerm.WorkingDays = readDays(s, c, longestTerm)
	}
}

func readDays(s *table.Sheet, c table.Col, most int64) int {
	if s.Raw(c) == "" {
		return 0
	}
	days, ok := s.Scaled(c, 0)
	if ok && (days < 1 || days > most) {
		s.Failf(c, "write a number from 1 to %d, or nothing for the offer's term", most)
	}
	return int(days)
}

func parseCap(text string) (billing.PriceCap, error) {
	switch {
	case text == "" || headings.IsOneOf(text, "none", "no", "немає", "ні"):
		return billing.Uncapped, nil
	case headings.IsOneOf(text, "cumulative", "сукупно", "сукупне", "загалом"):
		return billing.CumulativeCap, nil
	case headings.IsOneOf(text, "each", "щоразу", "кожне"):
		return billing.CapOnEach, nil
	}
	return "", message.Errorf("write cumulative for a cap on all rises together, each for a cap on each, or nothing")
}

var tenderForm = regexp.MustCompile(`^UA-(?:[A-Z]-)?\d{4}-\d\d-\d\d-\d{6}(?:-[A-Z0-9]+)*$`)

// parseTender keeps the identifier as it is written, since its last parts are in small letters.
func parseTender(text string) (string, error) {
	if text != "" && !tenderForm.MatchString(billing.Fold(text)) {
		return "", message.Errorf("write Prozorro's identifier, like UA-2025-01-13-002503-a, or nothing")
	}
	return text, nil
}

func parseYes(text string) (bool, error) {
	switch {
	case text == "" || isNo(text):
		return false, nil
	case isYes(text):
		return true, nil
	}
	return false, message.Errorf("write yes, or no or nothing")
}
