package rates

import (
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
	"rakhunok/internal/text/suggest"
)

const distribution = "distribution"

// readName takes a rate's own name or its words. Distribution and an offer's own rate may be for an operator
// and a class, which follow the name after colons, or have columns of their own.
func readName(s *table.Sheet, known history, own []billing.RateName) billing.RateName {
	return table.Parse(s, s.Col("name"), func(text string) (billing.RateName, error) {
		words, place, hasPlace := strings.Cut(text, ":")
		if !hasPlace || place == "" {
			place = s.Text(s.Col("dso")) + ":" + s.LooseCode(s.Col("voltage_class"))
		}
		if name := billing.RateName(strings.ToLower(strings.TrimSpace(words))); slices.Contains(own, name) {
			return known.ownAt(name, place), nil
		}
		family, err := familyOf(words, own)
		switch {
		case err != nil:
			return "", err
		case family == distribution || hasPlace && place != ":":
			name, err := billing.ParseRateName(family + ":" + place)
			return known.withUsualClass(name), err
		case place != ":":
			s.Warnf("%s is the same for every operator and voltage class, so those cells are not used", message.Term(family))
		}
		return billing.ParseRateName(family)
	})
}

func (h history) ownAt(name billing.RateName, place string) billing.RateName {
	dso, class, _ := strings.Cut(strings.ToLower(place), ":")
	if dso, class = strings.TrimSpace(dso), strings.TrimSpace(class); dso == "" && class == "" {
		return name
	}
	return h.withUsualClass(name.At(dso, class))
}

func familyOf(text string, own []billing.RateName) (string, error) {
	words, unit := headings.CutUnit(text)
	if !headings.RateUnit.Agrees(unit) {
		return "", message.Errorf("tariffs and prices are in UAH/MWh without VAT; convert the value and correct the name")
	}
	if i := slices.IndexFunc(headings.RateNames, func(rate headings.Column) bool { return rate.Is(words) }); i >= 0 {
		return headings.RateNames[i].Name, nil
	}
	valid := headings.Names(headings.RateNames)
	if headings.Key(words) != strings.ToUpper(strings.ReplaceAll(words, "_", "")) { // it is written in words
		for i, rate := range headings.RateNames {
			valid[i] = rate.Words[0]
		}
	}
	for _, name := range own {
		valid = append(valid, string(name))
	}
	return "", message.Errorf("unknown rate; %s", suggest.Hint(words, valid))
}

// withUsualClass turns «2 клас» into 2, unless stored rows already go by that spelling, as their points then do.
func (h history) withUsualClass(name billing.RateName) billing.RateName {
	cut := strings.LastIndex(string(name), ":") + 1
	usual := name[:cut] + billing.RateName(table.VoltageClass(string(name[cut:])))
	if usual == name {
		return name
	}
	for key := range h {
		if key.name == name {
			return name
		}
	}
	return usual
}
