package billing

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const numberSign = `(?:№+|no\.?|n|#|ном(?:ер\pL*)?\.?)`

const actWord = `акт(?:ами|ом|ів|ах|а|у|и|ы)?(?:\s+(?:прийм|прийом|купів|переда|продаж|викон|надан|робіт|послуг)\S*){0,4}`

// keyword compiles a pattern whose Cyrillic letters may also have been typed as their Latin twins.
func keyword(pattern string) *regexp.Regexp {
	twins := strings.NewReplacer("а", "[аa]", "е", "[еe]", "і", "[іi]", "к", "[кk]", "о", "[оo]", "р", "[рp]", "с", "[сc]", "х", "[хx]", "у", "[уy]")
	return regexp.MustCompile(twins.Replace(pattern))
}

var (
	// With its zeros, a whole number cannot be mistaken for a month or a span of years.
	wholeNumber = regexp.MustCompile(`(?:^|[^0-9])(20[0-9]{2})(?: ?[-/–] ?(0[0-9]{2,8}|[0-9]{5,9})| (0[0-9]{5}))\b`)

	personalAccount = keyword(`(?:особ\pL*\.?\s*рах\pL*|о/р)`)
	invoiceWord     = keyword(`(?:^|[^\pL])(?:рах\pL*|р-к\pL*|р[-/.]?ф|сч\pL*|invoices?|inv|` + actWord + `)\.?` +
		`(?:\s*[-/]?\s*(?:ф\pL*|акт\pL*|к(?:у|ом|и)?)\.?){0,2}(?:\s+на\s+оплату)?[\s:-]*`)
	isAct = keyword(`^\PL?акт`)
	// These have numbers that are none of ours: an addendum, a budget's codes, and the VAT.
	addendum    = keyword(`(^|\PL)(?:д/у|д\.\s?у\.?|ду|дод\pL*\.?\s*уг\pL*\.?)\s*` + numberSign + `?\s*[0-9][0-9/-]*(?:\s*від\s*[0-9./]+)?`)
	foreignCode = keyword(`(?:кекв|кпкв\pL*|кфк|кпк)[\s:№]*[0-9]+|(?:(?:в|у)\s*(?:т\.?\s*ч\.?|тому числі)\s*)?пдв[\s:(=–-]*(?:[0-9]{1,2}\s*%)?[\s:)=–-]*(?:` + sumForm + `\s*(?:грн)?)?`)
	numberRange = keyword(`(№№\s*|рахунк(?:и|ами)\s*№?\s*)([0-9]{1,6})[-–]([0-9]{1,6})\b`)
	// A bank may have turned the mark after the year into a space.
	listedNumbers = []*regexp.Regexp{
		keyword(`^` + numberSign + `?\s*(20[0-9]{2})\s*[-/– ]\s*([0-9]{1,9})`),
		keyword(`^` + numberSign + `?\s*()([0-9]{1,9})`),
	}
	notAnInvoice  = keyword(`^(?:[0-9]|[./-][0-9]|\s[0-9]{3}[.,][0-9]{2}|(?:,[0-9]{1,3})?\s*(?:грн|uah|%|квт|мвт))`)
	listSeparator = keyword(`^\s*(?:[,;+&]|та|і|й|и|and|№)\s*`)

	contractWord = keyword(`(?:^|[^\pL])(?:дог\pL*|д-р\pL*|угод\pL*|contract)\.?(?:[\pL\s.,/'’-]{0,70}?№|\s*` + numberSign + `)?[\s:]*`)

	givenDate  = keyword(`^[\s,]*(?:від|от|of|dated)\s*([0-9]{1,2})[./ -]\s?([0-9]{1,2}|\pL{3,})[./ -]\s?([0-9]{4}|[0-9]{2})`)
	monthStems = []string{"січ", "лют", "бер", "кві", "тра", "чер", "лип", "сер", "вер", "жов", "лис", "гру"}

	energyWord   = keyword(`елект?ро|електри|электр|ел\.?\s?ен|ел[./]е|е[./]е(?:$|\PL)|е/ен|світло|квт|electric|energy`)
	sanctionWord = keyword(`(?:^|\PL)(?:пен(?:я|і|ю|и|ею)|санкц|штраф|інфляц|річних|відсотк|збитк|відшкод|неустойк|penalt|sanction|interest|fine)`)
)

// invoiceMention is one of our numbers in a purpose.
type invoiceMention struct {
	Number
	given
	isAct bool
}

// InvoicesNamed returns the invoices that a payment's purpose names. A number typed without its year has Year 0.
func InvoicesNamed(purpose string) []Number {
	var numbers []Number
	for _, mention := range invoiceMentions(purpose) {
		numbers = append(numbers, mention.Number)
	}
	return numbers
}

func invoiceMentions(purpose string) []invoiceMention {
	text := normalisePurpose(purpose)
	var mentions []invoiceMention
	add := func(year, serial string, mention invoiceMention) {
		mention.Year, _ = strconv.Atoi(year)
		mention.Serial, _ = strconv.Atoi(serial)
		if mention.Serial > 0 && !slices.ContainsFunc(mentions, func(m invoiceMention) bool { return m.Number == mention.Number }) {
			mentions = append(mentions, mention)
		}
	}
	for _, place := range invoiceWord.FindAllStringIndex(text, -1) {
		mention := invoiceMention{isAct: isAct.MatchString(text[place[0]:place[1]])}
		for rest := text[place[1]:]; ; {
			number := listedNumber(rest)
			if number == nil {
				break
			}
			mention.given, rest = readGiven(rest[len(number[0]):])
			add(number[1], number[2], mention)
			separator := listSeparator.FindString(rest)
			if separator == "" {
				break
			}
			rest = rest[len(separator):]
		}
	}
	putSumsAfter(text, invoiceWord, len(mentions), func(i int) *Money { return &mentions[i].sum })
	for _, place := range wholeNumber.FindAllStringIndex(text, -1) {
		number := wholeNumber.FindStringSubmatch(text[place[0]:place[1]])
		with, _ := readGiven(text[place[1]:])
		add(number[1], number[2]+number[3], invoiceMention{given: given{sum: with.sum}})
	}
	return mentions
}

// listedNumber returns the text, year and serial of the invoice's number that text starts with, or nil.
func listedNumber(text string) []string {
	for _, form := range listedNumbers {
		if number := form.FindStringSubmatch(text); number != nil && !notAnInvoice.MatchString(text[len(number[0]):]) {
			return number
		}
	}
	return nil
}

// dateGiven reads «від 03.02.2024» or «від 3 лютого 2024» at the start of text, or returns zero.
func dateGiven(text string) Date {
	parts := givenDate.FindStringSubmatch(text)
	if parts == nil {
		return 0
	}
	day, _ := strconv.Atoi(parts[1])
	year, _ := strconv.Atoi(parts[3])
	month, err := strconv.Atoi(parts[2])
	if err != nil {
		name := strings.ReplaceAll(parts[2], "i", "і")
		month = 1 + slices.IndexFunc(monthStems, func(stem string) bool { return strings.HasPrefix(name, stem) })
	}
	date, exists := NewDate(2000+year%2000, time.Month(month), day)
	if !exists {
		return 0
	}
	return date
}

// normalisePurpose takes out the numbers that are not ours, and reads a "personal account" as what people mean by it: the contract.
func normalisePurpose(purpose string) string {
	text := personalAccount.ReplaceAllString(strings.Join(strings.Fields(strings.ToLower(purpose)), " "), "договір")
	text = foreignCode.ReplaceAllString(addendum.ReplaceAllString(text, "$1"), " ")
	return numberRange.ReplaceAllStringFunc(text, spelledOut)
}

// spelledOut writes a short range of numbers as a list.
func spelledOut(text string) string {
	const longest = 12
	parts := numberRange.FindStringSubmatch(text)
	first, _ := strconv.Atoi(parts[2])
	last, _ := strconv.Atoi(parts[3])
	if last <= first || last-first > longest {
		return text
	}
	list := parts[1] + parts[2]
	for number := first + 1; number <= last; number++ {
		list += ", " + strconv.Itoa(number)
	}
	return list
}
