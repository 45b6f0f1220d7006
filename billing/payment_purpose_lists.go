package billing

import (
	"regexp"
	"strings"
)

const (
	sumForm  = `([0-9]{1,3}(?: [0-9]{3})+|[0-9]+)(?:[.,]([0-9]{1,2}))?`
	sumWords = `частково|част\.|на суму|(?:в|у) сумі|(?:в|у) розмірі|сума|сумою|залишок`
)

var (
	afterDate = keyword(`^[\s,]*(?:від|от|of|dated)\s*[0-9]{1,2}[./ -]\s?(?:[0-9]{1,2}|\pL{3,})(?:[./ -]\s?(?:[0-9]{4}|[0-9]{2}))?(?:\s*(?:року|р\.|р(?:$|\s)))?`)
	// A figure is a sum if it has its unit, or has kopecks and is led in as one.
	sumLead   = `(?:\s+за\s+\pL+(?:\s+20[0-9]{2}\s*(?:р\pL*\.?)?)?)?`
	givenSums = []*regexp.Regexp{
		keyword(`^` + sumLead + `[\s,]*[-–—=:(]?\s*(?:(?:` + sumWords + `)[\s:-]*)*` + sumForm + `\s*(?:грн|uah)\.?\)?`),
		keyword(`^` + sumLead + `(?:\s*[-–—=:(]\s*|\s+|,?\s*(?:(?:` + sumWords + `)[\s:-]*)+)([0-9]{1,3}(?: [0-9]{3})+|[0-9]+)[.,]([0-9]{2})(?:$|\)|\s|\.$|[,;](?:$|\s))`),
	}

	numberEnd = keyword(`(?:від|от|of|dated)\s*[0-9]|[,;()№]|\s(?:та|і|й|и|and|\+)\s|\s(?:` + sumWords + `)|` +
		`(?:\s[-–—]|[–—=:]|\s)\s*(?:[0-9]{1,3}(?: [0-9]{3})+|[0-9]+)(?:(?:[.,][0-9]{1,2})?\s*(?:грн|uah)|,[0-9]{2}(?:$|[\s,;)]))`)
	sumBefore   = keyword(sumForm + `\s*(?:грн|uah)\.?(?:[\s:–—-]|по|за|на|згідно|зг\.|з)*$`)
	leadingSign = keyword(`^` + numberSign + `\s*`)
	nextInList  = keyword(`^(?:\s*(?:[,+&]|та\s|і\s|й\s|и\s|and\s)\s*(` + numberSign + `)?|[\s;]*(№)|\s*(;))\s*`)
	// What follows in a list must start like a number, and be no date, sum or quantity.
	startsNumber  = regexp.MustCompile(`^(?:[0-9]|\pL{1,3}[-/]?[0-9])`)
	isOtherFigure = keyword(`^(?:[0-9]{1,2}\.[0-9]|[0-9 ]+(?:[.,][0-9]{1,3})?\s*(?:грн|uah|%|квт|мвт|р\.|рік|року))`)
)

// given is the date and the sum that follow a number in a purpose. Each may be zero.
type given struct {
	date Date
	sum  Money
}

// readGiven also returns the text after them.
func readGiven(text string) (with given, rest string) {
	with.date = dateGiven(text)
	rest = text[len(afterDate.FindString(text)):]
	for _, form := range givenSums {
		parts := form.FindStringSubmatch(rest)
		if parts == nil || with.sum.UnmarshalText([]byte(strings.TrimSuffix(strings.ReplaceAll(parts[1], " ", "")+"."+parts[2], "."))) != nil {
			continue
		}
		return with, rest[len(strings.TrimRight(parts[0], ",; ")):]
	}
	return with, rest
}

// mention is a number of any form after a word for a contract or an invoice.
type mention struct {
	number spelledNumber
	given
	// isMarked is set on one after a list's first that has a sign of its own.
	isMarked bool
	at       int // in the purpose
}

func contractMentions(purpose string) []mention {
	return mentionsAfter(contractWord, invoiceWord, normalisePurpose(purpose))
}

// quotedInvoices returns the invoices' numbers as they are spelled, for those that are not of our form.
func quotedInvoices(purpose string) []mention {
	return mentionsAfter(invoiceWord, contractWord, normalisePurpose(purpose))
}

// mentionsAfter reads the list after each word. What comes after the other word is that one's.
func mentionsAfter(word, other *regexp.Regexp, text string) (mentions []mention) {
	for _, place := range word.FindAllStringIndex(text, -1) {
		rest := text[place[1]:]
		rest = rest[len(leadingSign.FindString(rest)):]
		for next := (mention{}); ; {
			number := rest
			next.at = len(text) - len(rest)
			if end := numberEnd.FindStringIndex(rest); end != nil {
				number = rest[:end[0]]
			}
			next.number, rest = spellNumber(number), rest[len(number):]
			if other.MatchString(number) || word.MatchString(number) {
				rest = ""
			}
			next.given, rest = readGiven(rest)
			mentions = append(mentions, next)
			separator := nextInList.FindStringSubmatch(rest)
			if separator == nil || separator[3] != "" && next.sum.IsZero() { // a treasury puts semicolons between its codes
				break
			}
			if rest = rest[len(separator[0]):]; !startsNumber.MatchString(rest) || isOtherFigure.MatchString(rest) {
				break
			}
			next = mention{isMarked: separator[1]+separator[2] != ""}
		}
	}
	putSumsAfter(text, word, len(mentions), func(i int) *Money { return &mentions[i].sum })
	return mentions
}

// putSumsAfter mends a list that gives each sum before its number, where each was read as that of the number before.
func putSumsAfter(text string, word *regexp.Regexp, count int, sumOf func(int) *Money) {
	if count < 2 || !sumOf(count-1).IsZero() || sumOf(0).IsZero() {
		return
	}
	lead := sumBefore.FindString(text[:word.FindStringIndex(text)[0]])
	if with, _ := readGiven(" " + lead); !with.sum.IsZero() {
		for i := range count {
			*sumOf(i), with.sum = with.sum, *sumOf(i)
		}
	}
}
