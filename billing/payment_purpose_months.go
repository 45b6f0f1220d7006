package billing

import (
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
	`верес(?:ень|ня|ні|\.)|вер\.|сентябр\pL`, `жовт(?:ень|ня|ні|\.)|октябр\pL`, `листоп(?:ада|аді|ад|\.)|ноябр\pL`, `груд(?:ень|ня|ні|\.)|декабр\pL`,
}

var (
	monthWord = keyword(`(?:(` + strings.Join(monthWords[:], `)|(`) + `))(?:\s*(?:міс\pL*\.?\s*)?(20[0-9]{2}))?`)
	// A month's name must stand alone, and not be that of a document's date.
	beforeNoMonth = keyword(`(?:\pL|(?:від|от|до)\s*["«]?[0-9]{1,2}["»]?\s*)$`)
	afterNoMonth  = regexp.MustCompile(`^\pL{2}`)

	// Each of these gives a month and its year.
	monthFigures = []*regexp.Regexp{
		keyword(`(?:^|\PL)за\s*([01]?[0-9])(?:[./-]|\s|\s*міс\pL*\.?\s*)(20[0-9]{2}|[0-9]{2})(?:$|[^0-9./-]|\.(?:$|[^0-9]))`),
		keyword(`[\s,;]([01][0-9])\.(20[0-9]{2})(?:$|[^0-9])`),
		keyword(`(?:за|період|з|по|[-–])\s*[0-3]?[0-9]\.([01][0-9])\.(20[0-9]{2}|[0-9]{2})`),
	}
	isoMonth = keyword(`(?:^|\PL)за\s*(20[0-9]{2})-([01][0-9])(?:$|[^0-9-])`)
)

// monthsNamed returns the months that a purpose names, the earliest first. One without a year is the latest up to the month after the payment's.
func monthsNamed(purpose string, paid Date) []Month {
	text := normalisePurpose(purpose)
	var months []Month
	add := func(number int, year string) {
		latest := paid.Month() + 1
		given, err := strconv.Atoi(year)
		if err != nil {
			given = latest.Year()
		}
		first, exists := NewDate(2000+given%2000, time.Month(number), 1)
		if month := first.Month(); exists && err != nil && month > latest {
			months = append(months, month-12)
		} else if exists {
			months = append(months, month)
		}
	}
	for _, place := range monthWord.FindAllStringIndex(text, -1) {
		parts := monthWord.FindStringSubmatch(text[place[0]:place[1]])
		year := parts[len(parts)-1]
		if !beforeNoMonth.MatchString(text[:place[0]]) && (year != "" || strings.HasSuffix(parts[0], ".") || !afterNoMonth.MatchString(text[place[1]:])) {
			add(slices.IndexFunc(parts[1:], func(part string) bool { return part != "" })+1, year)
		}
	}
	for _, form := range monthFigures {
		for _, parts := range form.FindAllStringSubmatch(text, -1) {
			number, _ := strconv.Atoi(parts[1])
			add(number, parts[2])
		}
	}
	for _, parts := range isoMonth.FindAllStringSubmatch(text, -1) {
		number, _ := strconv.Atoi(parts[2])
		add(number, parts[1])
	}
	slices.Sort(months)
	return slices.Compact(months)
}
