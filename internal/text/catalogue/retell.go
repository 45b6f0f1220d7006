package catalogue

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	// mostSteps bounds the search in one line, whatever a file has put into it.
	mostSteps = 20_000
	// A pattern with fewer letters, such as "%s to %s", fits too much to count unless all its values are understood.
	fewLetters = 6
)

// A telling costs most for the English that it leaves, and a little for a value that holds what seem to be several messages.
const (
	costOfLetter    = 10
	costOfSeparator = 1
)

// separators are what the product joins messages with, the loosest first.
var separators = []string{"; ", ": ", ", ", " + "}

// retell translates a message of which only the English was stored, by finding the formats that could have written it.
// What it does not know stays as it is. It is frozen: a new message keeps its format, and never comes here.
func retell(english string) string {
	lines := strings.Split(english, "\n")
	for i, line := range lines {
		lines[i] = newRetelling(line).tell(line).text
	}
	return strings.Join(lines, "\n")
}

// retelling is the search for the best translation of one line.
type retelling struct {
	candidates []entry
	told       map[string]telling
	steps      int
}

type telling struct {
	text string
	cost int
}

func newRetelling(line string) *retelling {
	r := &retelling{told: map[string]telling{}}
	for _, e := range loaded().entries {
		if len(e.slots) > 0 && !e.isPageWording && e.mayBeIn(line) {
			r.candidates = append(r.candidates, e)
		}
	}
	return r
}

func (r *retelling) goOn() bool {
	r.steps++
	return r.steps < mostSteps
}

func (r *retelling) tell(text string) telling {
	if e, known := loaded().byFormat[text]; known && len(e.slots) == 0 {
		return telling{text: e.ukrainian}
	}
	if columnList.MatchString(text) {
		text = strings.ReplaceAll(text, ",", ", ")
	}
	best, known := r.told[text]
	if known {
		return best
	}
	best = asValue(text)
	r.told[text] = best // a pattern may give the same text back as its value
	if isValue := best.text != text; isValue || !strings.ContainsAny(text, " :") {
		return best
	}
	best.cost += costOfLetter // any parts that are understood beat the bare text
	consider := func(other telling) {
		if other.cost < best.cost {
			best = other
		}
	}
	for _, e := range r.candidates {
		for values := range e.readings(text, r.goOn) {
			if told, fits := r.tellBy(e, values); fits {
				consider(told)
			}
		}
	}
	for _, separator := range separators {
		for values := range patternOf("%s"+separator+"%s").readings(text, r.goOn) {
			if cutsQuote(values[0]) {
				continue
			}
			left, right := r.tell(values[0]), r.tell(values[1])
			consider(telling{left.text + separator + right.text, left.cost + right.cost})
		}
	}
	r.told[text] = best
	return best
}

func (r *retelling) tellBy(e entry, written []string) (told telling, fits bool) {
	values := make([]string, len(e.slots))
	for i, s := range e.slots {
		value := r.tellValue(s.kind, written[i])
		isUnknown := value.cost >= costOfLetter && englishLetters(value.text) > 0 || bareWord.MatchString(value.text) && !slices.ContainsFunc(written, day.MatchString)
		if s.kind != quoted && e.letters < fewLetters && (isUnknown || cutsQuote(written[i])) {
			return told, false
		}
		values[s.value] = value.text
		told.cost += value.cost
		if s.kind != quoted {
			told.cost += costOfSeparator * (strings.Count(written[i], "; ") + strings.Count(written[i], ": "))
		}
	}
	told.text = e.fill(values)
	return told, true
}

// cutsQuote reports whether a piece ends or starts inside users' text.
func cutsQuote(piece string) bool {
	return (strings.Count(piece, `"`)-strings.Count(piece, `\"`))%2 != 0
}

func (r *retelling) tellValue(kind slotKind, written string) telling {
	switch kind {
	case quoted:
		text, _ := strconv.Unquote(written) // the pattern has read it as such
		return telling{text: "«" + text + "»"}
	case name:
		cost := costOfLetter * englishLetters(written)
		if slices.ContainsFunc(separators, func(s string) bool { return strings.Contains(written, s) }) {
			cost += 2 * costOfSeparator
		}
		return telling{written, cost}
	case whole:
		return telling{text: written}
	}
	return r.tell(written)
}

var (
	columnList = regexp.MustCompile(`^[a-z_]+(,[a-z_]+)+$`)
	bareWord   = regexp.MustCompile(`^[a-z]+$`)
)

// englishLetters takes a single word for a name, such as a file's.
func englishLetters(text string) int {
	if !strings.Contains(text, " ") {
		return 0
	}
	letters := 0
	for word := range strings.FieldsSeq(text) {
		if word = strings.Trim(word, "(),;:."); bareWord.MatchString(word) {
			letters += len(word)
		}
	}
	return letters
}

// asValue writes a date or a figure in the Ukrainian way, and leaves anything else.
func asValue(text string) telling {
	if written := figure(text); written != text {
		return telling{text: written}
	}
	if bareWord.MatchString(text) {
		return telling{text, costOfLetter}
	}
	return telling{text, costOfLetter * englishLetters(text)}
}
