package billing

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// monthWords are in Ukrainian and Russian, with the usual abbreviations.
var monthWords = [...]string{
	`січ(?:ень|ня|ні|\.)|январ\pL`, `лют(?:ий|ого|ому|\.)|феврал\pL`, `берез(?:ень|ня|ні|\.)|бер\.|марта?`, `квіт(?:ень|ня|ні|\.)|апрел\pL`,
	`трав(?:ень|ня|ні|\.)|ма(?:й|я)`, `черв(?:ень|ня|ні|\.)|июн\pL`, `лип(?:ень|ня|ні|\.)|июл\pL`, `серп(?:ень|ня|ні|\.)|августа?`,
	`верес(?:ень|ня|ні|\.)|вер\.|сентябр\pL`, `жовт(?:ень|ня|ні|\.)|октябр\pL`, `листоп(?:ада|аді|ад|\.)|лист\.|ноябр\pL`, `груд(?:ень|ня|ні|\.)|декабр\pL`,
}

var (
	monthWord = keyword(`(?:(` + strings.Join(monthWords[:], `)|(`) + `))(?:\s*(?:міс\pL*\.?\s*)?(20[0-9]{2}))?`)
	// A month's name must stand alone, and not be that of a document's date.
	beforeNoMonth = keyword(`(?:\pL|(?:від|от|до)\s*["«]?[0-9]{1,2}["»]?\s*)$`)
	afterYear     = keyword(`^\s*(?:року|р\.)`)
	afterNoMonth  = regexp.MustCompile(`^\pL{2}`)

	// Each of these gives a month and its year.
	monthFigures = []*regexp.Regexp{
		keyword(`(?:(?:^|\PL)за|е/е|енергію)\s*([01]?[0-9])(?:[./-]|\s|\s*міс\pL*\.?\s*)(20[0-9]{2}|[0-9]{2})(?:$|[^0-9./-]|\.(?:$|[^0-9]))`),
		keyword(`[\s,;]([01][0-9])\.(20[0-9]{2})(?:$|[^0-9])`),
		keyword(`(?:за|період|з|по|[-–])\s*[0-3]?[0-9]\.([01][0-9])\.(20[0-9]{2}|[0-9]{2})`),
	}
	isoMonth = keyword(`(?:^|\PL)за\s*(20[0-9]{2})-([01][0-9])(?:$|[^0-9-])`)
)

// monthMention is a month in a purpose, with the sum that follows it or zero.
type monthMention struct {
	month Month
	sum   Money
	at    int
}

// monthsNamed returns the months that a purpose names, the earliest first.
func monthsNamed(purpose string, paid Date) (mentions []monthMention) {
	text := normalisePurpose(purpose)
	add := func(number int, year string, start, end int) {
		with, _ := readGiven(afterYear.ReplaceAllString(text[end:], ""))
		if month := monthMeant(number, year, paid); month != 0 {
			mentions = append(mentions, monthMention{month, with.sum, start})
		}
	}
	for _, place := range monthWord.FindAllStringIndex(text, -1) {
		parts := monthWord.FindStringSubmatch(text[place[0]:place[1]])
		year := parts[len(parts)-1]
		standsAlone := year != "" || parts[0] != "лист." && (strings.HasSuffix(parts[0], ".") || !afterNoMonth.MatchString(text[place[1]:]))
		if standsAlone && !beforeNoMonth.MatchString(text[:place[0]]) {
			add(slices.IndexFunc(parts[1:], func(part string) bool { return part != "" })+1, year, place[0], place[1])
		}
	}
	for _, form := range monthFigures {
		for _, at := range form.FindAllStringSubmatchIndex(text, -1) {
			number, _ := strconv.Atoi(text[at[2]:at[3]])
			add(number, text[at[4]:at[5]], at[2], at[5])
		}
	}
	for _, at := range isoMonth.FindAllStringSubmatchIndex(text, -1) {
		number, _ := strconv.Atoi(text[at[4]:at[5]])
		add(number, text[at[2]:at[3]], at[2], at[5])
	}
	slices.SortStableFunc(mentions, func(a, b monthMention) int { return cmp.Compare(a.month, b.month) })
	return slices.CompactFunc(mentions, func(a, b monthMention) bool { return a.month == b.month && a.at == b.at })
}

// monthMeant takes one without a year as the latest up to the month after the payment's. It returns zero for no month.
func monthMeant(number int, year string, paid Date) Month {
	latest := paid.Month() + 1
	given, err := strconv.Atoi(year)
	if err != nil {
		given = latest.Year()
	}
	first, exists := NewDate(2000+given%2000, time.Month(number), 1)
	switch {
	case !exists:
		return 0
	case err != nil && first.Month() > latest:
		return first.Month() - 12
	}
	return first.Month()
}
