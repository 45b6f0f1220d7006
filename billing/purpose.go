package billing

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const numberSign = `(?:№+|no\.?|n|#|ном(?:ер\pL*)?\.?)`

// keyword compiles a pattern whose Cyrillic letters may also have been typed as their Latin twins.
func keyword(pattern string) *regexp.Regexp {
	twins := strings.NewReplacer("а", "[аa]", "е", "[еe]", "і", "[іi]", "о", "[оo]", "р", "[рp]", "с", "[сc]", "х", "[хx]", "у", "[уy]")
	return regexp.MustCompile(twins.Replace(pattern))
}

var (
	// With its zeros, a whole number cannot be mistaken for a month or a span of years.
	wholeNumber = regexp.MustCompile(`(?:^|[^0-9])(20[0-9]{2})[-/–](0[0-9]{2,8}|[0-9]{5,9})\b`)

	personalAccount = keyword(`(?:особ\pL*\.?\s*рах\pL*|о/р)`)
	invoiceWord     = keyword(`(?:^|[^\pL])(?:рах\pL*|р-к\pL*|р/ф|сч\pL*|invoices?|inv)\.?(?:\s*-?\s*ф\pL*\.?)?(?:\s+на\s+оплату)?[\s:]*`)
	listedNumber    = keyword(`^` + numberSign + `?\s*(?:(20[0-9]{2})[-/–])?([0-9]{1,9})`)
	notAnInvoice    = keyword(`^(?:[0-9]|[./-][0-9]|\s[0-9]{3}[.,][0-9]{2}|(?:,[0-9]{1,3})?\s*(?:грн|uah|%|квт|мвт))`)
	listSeparator   = keyword(`^(?:\s*від\s*[0-9]{1,2}[./][0-9]{1,2}(?:[./][0-9]{2,4})?\s*(?:р\pL*\.?)?)?\s*(?:[,;+&]|та|і|и|and|(№))\s*`)

	contractWord = keyword(`(?:^|[^\pL])(?:дог\pL*|д-р\pL*|угод\pL*|contract)\.?(?:[\pL\s.,/'’-]{0,70}?№|\s*` + numberSign + `)?[\s:]*`)
	contractEnd  = keyword(`від\s*[0-9]|[,;()]`)
)

// InvoicesNamed returns the invoices that a payment's purpose names. A number typed without its year has Year 0.
func InvoicesNamed(purpose string) []Number {
	text := normalisePurpose(purpose)
	var numbers []Number
	add := func(year, serial string) {
		var n Number
		n.Year, _ = strconv.Atoi(year)
		if n.Serial, _ = strconv.Atoi(serial); n.Serial > 0 && !slices.Contains(numbers, n) {
			numbers = append(numbers, n)
		}
	}
	for _, place := range invoiceWord.FindAllStringIndex(text, -1) {
		for rest := text[place[1]:]; ; {
			number := listedNumber.FindStringSubmatch(rest)
			if number == nil || notAnInvoice.MatchString(rest[len(number[0]):]) {
				break
			}
			add(number[1], number[2])
			rest = rest[len(number[0]):]
			separator := listSeparator.FindString(rest)
			if separator == "" {
				break
			}
			rest = rest[len(separator):]
		}
	}
	for _, number := range wholeNumber.FindAllStringSubmatch(text, -1) {
		add(number[1], number[2])
	}
	return numbers
}

// contractsNamed returns, for each mention of a contract, the texts that could be its number, longest first.
func contractsNamed(purpose string) [][]string {
	const mostWords = 4
	text := normalisePurpose(purpose)
	var mentions [][]string
	for _, place := range contractWord.FindAllStringIndex(text, -1) {
		rest := text[place[1]:]
		if end := contractEnd.FindStringIndex(rest); end != nil {
			rest = rest[:end[0]]
		}
		words := strings.Fields(rest)
		var candidates []string
		for count := min(len(words), mostWords); count > 0; count-- {
			candidates = append(candidates, strings.TrimRight(strings.Join(words[:count], " "), ".:"))
		}
		mentions = append(mentions, candidates)
	}
	return mentions
}

// normalisePurpose also reads a "personal account" as what people mean by it: the contract.
func normalisePurpose(purpose string) string {
	return personalAccount.ReplaceAllString(strings.Join(strings.Fields(strings.ToLower(purpose)), " "), "договір")
}
