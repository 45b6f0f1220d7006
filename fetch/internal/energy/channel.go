package energy

import (
	"cmp"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"rakhunok/fetch"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/headings"
	"rakhunok/internal/text/message"
)

// A meter has channels beside consumption: energy fed in (А−) and reactive energy. Their files look
// just like those of consumption, so only their words tell them apart.
var (
	otherChannel = regexp.MustCompile(`(?i)(?:^|\PL)(` +
		`генера[цт]\pL*|генерир\pL*|з?генерован\pL*|виробіт\pL*|вироблен\pL*|выработ\pL*|відда[чн]\pL*|отда[чн]\pL*|відпуск\pL*|отпуск\pL*|(?:відпущен|отпущен)\pL*(?:\s+\S+){0,2}\s+[ув]\s+(?:мереж|сет)\pL*|` +
		`[еэ]кспорт\pL*|реактив\pL*|[кмkm][вv][аa][рr](?:г|год|ч|h)?|generat(?:ion|ed)|export(?:s|ed)?|feed.?in|fed.?in|inject(?:ion|ed)|reactive|` +
		`[gh]enerats\pL*|eksport\pL*|reakt[iy]v\pL*|[aа].?(?:minus|мінус|минус)|[aа]\s?−|[rq]\s?[+−])(?:$|\PL)`)
	// A hyphen after the letter is a minus only when no word or number goes on from it, as in «корпус А-1».
	hyphenedChannel = regexp.MustCompile(`(?i)(?:^|[^\pL0-9])([aаrq][-–—])(?:$|[^\pL0-9])`)
	// harmless are phrases with those words that say nothing of the channel, and companies' names.
	harmless = regexp.MustCompile(`(?i)корисн\pL+\s+відпуск\pL*|полезн\pL+\s+отпуск\pL*|відпу\pL+(?:\s+\S+){0,2}\s+споживач\pL*|` +
		`[еэ]кспорт\pL*\s+(?:даних|данных|з|із|из)\s|дата\s+[еэ]кспорт\pL*|data\s+export|export\s+date|(?:exported|generated)\s+(?:on|at|by|from)\s|` +
		`(?:з?генеровано|експортовано|exported|generated):?\s+[0-9]{1,4}[-./]|генеральн\pL*|(?:ТОВ|ТзОВ|ПП|ПрАТ|ПАТ|АТ|ДП|КП|ФГ|ООО)\s*[«"“][^»"”]*[»"”]`)
)

// otherChannelIn returns the word by which text names a channel other than consumption, or "".
func otherChannelIn(text string) string {
	text = harmless.ReplaceAllString(strings.ReplaceAll(text, "_", " "), " ")
	for _, form := range []*regexp.Regexp{otherChannel, hyphenedChannel} {
		if match := form.FindStringSubmatch(text); match != nil {
			return match[1]
		}
	}
	return ""
}

var notConsumption = message.New("energy fed in, which counts only under an offer with a purchase, and reactive energy are never taken for consumption")

// CheckName refuses a file whose name says that it is not consumption. A folder's name does not count, but an archive's does.
func CheckName(file fetch.File) error {
	if word := otherChannelIn(nameOf(file)); word != "" {
		return file.Refusef("its name says %q: %s; if it does hold consumption, rename it", word, notConsumption)
	}
	return nil
}

func nameOf(file fetch.File) string {
	path, member, _ := strings.Cut(file.Name, ": ")
	return filepath.Base(path) + " " + member
}

// otherChannelOf returns the word by which a sheet says that its figures are not consumption, or "", and whether they are energy fed in.
func (r *sheet) otherChannelOf(columnsHaveOwners bool) (word string, fedIn bool) {
	texts := slices.Concat([]string{r.Name}, r.Titles, r.Header)
	if r.Named {
		texts = []string{r.Name}
		if c := r.Col(energyColumn); c != table.Absent && !columnsHaveOwners && (!r.IsDescribed(c) || strings.HasPrefix(r.Header[c], exportColumn)) {
			texts = append(texts, r.Header[c])
			fedIn = isExport(r.Header[c])
		}
		// A title may speak of both channels when the other has a column of its own.
		if !slices.ContainsFunc(r.Header, func(heading string) bool { return otherChannelIn(heading) != "" }) {
			texts = append(texts, r.Titles...)
		}
	}
	r.found.saysConsumption = r.found.saysConsumption || slices.ContainsFunc(texts, namesConsumption)
	for _, text := range texts {
		if word := otherChannelIn(text); word != "" {
			return word, fedIn || isExport(strings.Join(texts, " | "))
		}
	}
	return "", false
}

// channelCols returns the columns in which each row may name its channel or its unit.
func (r *sheet) channelCols() []table.Col {
	var found []table.Col
	for _, c := range r.Unknown() {
		switch heading := r.Header[c]; {
		case len(r.owners.InTitles(heading)) > 0:
		case headings.HasPart(heading, "канал", "напрям", "направлен", "тип", "вид", "параметр", "одиниц", "од. вим", "channel", "direction", "type", "unit"):
			if !r.holdsPriceUnits(c) {
				found = append(found, c)
			}
		case otherChannelIn(heading) != "" && r.Named:
			r.Claim(c)
			warning := message.New("%s: column %q is not used: %s", r.RowName(), heading, notConsumption)
			r.found.columns = append(r.found.columns, otherPart{warning, isExport(heading)})
		}
	}
	return found
}

// holdsPriceUnits knows the column that gives the unit of a price beside the energy.
func (r *sheet) holdsPriceUnits(c table.Col) bool {
	values := r.FirstValues(c)
	return len(values) > 0 && !slices.ContainsFunc(values, func(text string) bool { return !headings.IsPrice(text) })
}

// Next moves to the next row of the channel that is being read.
func (r *sheet) Next() bool {
	for r.Sheet.Next() {
		if len(r.channels) == 0 || r.rowChannel() == r.wanted {
			return true
		}
	}
	return false
}

func (r *sheet) rowChannel() channel {
	found := unnamed
	for _, c := range r.channels {
		found = max(found, r.channelOf(c))
	}
	return cmp.Or(found, r.whole)
}

// channelOf returns the channel that a cell names. A column has few different texts, and each is matched and reported once.
func (r *sheet) channelOf(c table.Col) channel {
	text := r.Raw(c)
	if named, known := r.cellChannels[text]; known {
		return named
	}
	word, named := otherChannelIn(text), channelIn(text)
	if units := decimalsIn(text); word == "" && len(units) > 0 && !slices.Contains(units, r.decimals) {
		r.Failf(c, "the other figures are in %s; give them all in one unit", unitOf(r.decimals))
	}
	if headings.IsPrice(text) {
		named = unbilled
		r.Warnf("the rows in %q are prices, and were left out", text)
	}
	if len(r.cellChannels) == mostRemembered {
		return named
	}
	r.cellChannels[strings.Clone(text)] = named
	if word != "" {
		r.leaveOut(word, message.New("the rows whose column %s", r.Header[c]), named == exported)
	}
	return named
}

func (r *sheet) leaveOut(word string, what message.Text, fedIn bool) {
	what = message.New("%s says %q", what, word)
	if r.Name != "" {
		what = message.New("%s, on sheet %q", what, r.Name)
	}
	r.found.leftOut = append(r.found.leftOut, otherPart{what, fedIn})
}
