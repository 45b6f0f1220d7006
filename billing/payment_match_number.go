package billing

import (
	"regexp"
	"slices"
	"strings"
)

// mostNumberParts is more than any contract's number has.
const mostNumberParts = 12

var (
	numberPart = regexp.MustCompile(`[0-9]+|\pL+`)
	// A number does not go on into a word, a date or a sum that follows it after a space.
	afterNumber = keyword(`^[.:]?(?:$|\s+(?:$|\pL{3}|(?:за|по|на|до|зг|та|і|у|в|з|от|ел|е/е|вт)(?:$|\PL)|[0-9 ]+[.,][0-9]|[0-9 ]+(?:грн|%|квт)|[^\pL0-9/–-]))|^\.\pL{2}`)
)

// spelledNumber is a contract's number cut into runs of digits and of letters. Banks and people swap
// the marks between them freely, so 1502/2024-Е, 1502-2024-E and 1502 2024 Е are one number.
type spelledNumber struct {
	text  string
	parts []string
	ends  []int // of each part in text
}

func spellNumber(text string) spelledNumber {
	n := spelledNumber{text: text}
	for _, place := range numberPart.FindAllStringIndex(text, mostNumberParts) {
		n.parts = append(n.parts, unpad(text[place[0]:place[1]]))
		n.ends = append(n.ends, place[1])
	}
	return n
}

func (n spelledNumber) key(count int) string { return strings.Join(n.parts[:count], "/") }

// endsAfter reports whether the first count parts are the whole number, and the rest of the text something else.
func (n spelledNumber) endsAfter(count int) bool {
	return afterNumber.MatchString(n.text[n.ends[count-1]:])
}

// whole returns the parts up to the first place where the number can end.
func (n spelledNumber) whole() []string {
	for count := 1; count < len(n.parts); count++ {
		if n.endsAfter(count) {
			return n.parts[:count]
		}
	}
	return n.parts
}

func startsWith(parts, start []string) bool {
	return len(start) > 0 && len(parts) >= len(start) && slices.Equal(parts[:len(start)], start)
}

// contractsMeant returns the contracts that a mention can mean. A part of a number means only the payer's own.
func (m Matcher) contractsMeant(n spelledNumber, own []ContractID) []ContractID {
	var found []ContractID
	count := len(n.parts)
	for ; count > 0 && found == nil; count-- {
		found = m.byNumber[n.key(count)]
	}
	count++
	isWhole := found != nil && n.endsAfter(count)
	if isWhole && len(found) > 1 {
		if exact, err := m.contracts.Find(n.text[:n.ends[count-1]]); err == nil && slices.Contains(own, exact.ID) {
			return []ContractID{exact.ID}
		}
	}
	if payers := among(found, own); isWhole && len(payers) > 0 {
		return payers
	}
	stem := n.whole()
	if !isWhole && len(among(found, own)) > 0 {
		stem = n.parts[:count]
	}
	begun := slices.DeleteFunc(slices.Clone(own), func(id ContractID) bool { return !startsWith(spellNumber(string(id)).parts, stem) })
	if len(begun) > 0 || !isWhole {
		return begun
	}
	return found
}

func among(ids, others []ContractID) []ContractID {
	return slices.DeleteFunc(slices.Clone(ids), func(id ContractID) bool { return !slices.Contains(others, id) })
}

// leastDistinctRunes is how long a number must be not to be anybody's by chance.
const leastDistinctRunes = 5

// contractsLeading returns the contracts whose number an invoice's starts with, as in 55001234/11/1. A short one must be the payer's, and go on.
func (m Matcher) contractsLeading(n spelledNumber, own []ContractID) []ContractID {
	parts := n.whole()
	for count := len(parts); count > 0; count-- {
		found := m.byNumber[n.key(count)]
		isDistinct := len([]rune(strings.Join(parts[:count], ""))) >= leastDistinctRunes
		if payers := among(found, own); len(payers) > 0 && (isDistinct || count < len(parts)) {
			return payers
		}
		if len(found) > 0 && isDistinct {
			return found
		}
	}
	return nil
}

// openingsMeant returns the old system's invoices that have a number.
func (m Matcher) openingsMeant(n spelledNumber) []Entry {
	for count := len(n.parts); count > 0; count-- {
		if found := m.byOld[n.key(count)]; found != nil && n.endsAfter(count) {
			return found
		}
	}
	return nil
}
