package catalogue

import (
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// pattern is a format of package fmt, cut into its own words and the slots between them.
type pattern struct {
	words   []string // one more than the slots
	slots   []slot
	letters int // in the words
}

type slot struct {
	value int // which of the format's values, from 0
	kind  slotKind
}

type slotKind int

const (
	anyText slotKind = iota // may be a message itself
	name                    // users' text, which stays as it is
	quoted                  // the same, in quotes
	whole                   // a whole number
)

var (
	verb       = regexp.MustCompile(`%(?:\[(\d)\])?[.\d]*([sdqvw%])`)
	beforeName = regexp.MustCompile(`(?:^|[ (])(?:[Cc]ontracts?|offer|layout|column|sender|code) $|:$`)
)

func patternOf(format string) pattern {
	p, next, rest := pattern{words: []string{""}}, 0, 0
	for _, at := range verb.FindAllStringSubmatchIndex(format, -1) {
		last := len(p.words) - 1
		p.words[last] += format[rest:at[0]]
		rest = at[1]
		letter := format[at[4]]
		if letter == '%' {
			p.words[last] += "%"
			continue
		}
		if at[2] >= 0 {
			next = int(format[at[2]] - '1')
		}
		p.slots, p.words = append(p.slots, slot{next, kindOf(letter, p.words[last])}), append(p.words, "")
		next++
	}
	p.words[len(p.words)-1] += format[rest:]
	for _, r := range strings.Join(p.words, "") {
		if unicode.IsLetter(r) {
			p.letters++
		}
	}
	return p
}

func kindOf(letter byte, before string) slotKind {
	switch {
	case letter == 'q':
		return quoted
	case letter == 'd':
		return whole
	case beforeName.MatchString(before):
		return name
	}
	return anyText
}

func (p pattern) write(values []string) string {
	text := p.words[0]
	for i, s := range p.slots {
		if s.value < len(values) {
			text += values[s.value]
		}
		text += p.words[i+1]
	}
	return text
}

// mayBeIn is a quick test, which spares most patterns the search.
func (p pattern) mayBeIn(text string) bool {
	return !slices.ContainsFunc(p.words, func(word string) bool { return !strings.Contains(text, word) })
}

// readings yields each way in which the format could have written text, as what stands in each slot.
// It asks goOn before each step.
func (p pattern) readings(text string, goOn func() bool) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		rest, starts := strings.CutPrefix(text, p.words[0])
		if starts && strings.HasSuffix(text, p.words[len(p.words)-1]) {
			p.read(rest, nil, goOn, yield)
		}
	}
}

func (p pattern) read(text string, found []string, goOn func() bool, yield func([]string) bool) bool {
	i := len(found)
	if i == len(p.slots) {
		return text != "" || yield(found)
	}
	for _, end := range p.ends(i, text) {
		rest, fits := strings.CutPrefix(text[end:], p.words[i+1])
		if fits && (!goOn() || !p.read(rest, append(slices.Clip(found), text[:end]), goOn, yield)) {
			return false
		}
	}
	return true
}

var leadingNumber = regexp.MustCompile(`^-?\d+`)

// ends returns where in text the value of slot i may end.
func (p pattern) ends(i int, text string) []int {
	after, isLast := p.words[i+1], i == len(p.slots)-1
	switch kind := p.slots[i].kind; {
	case kind == whole:
		return lengthOf(leadingNumber.FindString(text))
	case kind == quoted:
		value, _ := strconv.QuotedPrefix(text) // empty where there is none
		return lengthOf(value)
	case isLast:
		return []int{max(0, len(text)-len(after))}
	case after == "": // of two values side by side, the second takes all
		return []int{0}
	}
	var ends []int
	for from := 0; ; {
		at := strings.Index(text[from:], after)
		if at < 0 {
			return ends
		}
		ends, from = append(ends, from+at), from+at+1
	}
}

func lengthOf(value string) []int {
	if value == "" {
		return nil
	}
	return []int{len(value)}
}
