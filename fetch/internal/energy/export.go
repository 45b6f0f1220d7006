package energy

import (
	"regexp"
	"slices"
	"strings"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/internal/text/message"
)

// channel is what a figure measures. Where a row's cells name several, the last of these wins.
type channel int

const (
	unnamed channel = iota
	consumed
	exported
	unbilled // reactive energy, a plant's whole output, or words that leave it open
)

const exportColumn = "export_kwh"

var (
	consumptionWord = regexp.MustCompile(`(?i)(?:^|\PL)(?:спожи(?:ван|т)|потреблен|consum(?:ption|ed)|import|імпорт|при[йе]о?м|відб[іо]р|[aа]\s?\+)`)
	unbilledWord    = regexp.MustCompile(`(?i)реактив|reactive|reakt[iy]v|виробіт|вироблен|выработ|(?:^|\PL)(?:[кмkm][вv][аa][рr](?:г|год|ч|h)?(?:$|\PL)|[rq]\s?[-+−–])`)
	generationWord  = regexp.MustCompile(`(?i)генер|generat|[gh]enerats`)
)

func namesConsumption(text string) bool {
	return consumptionWord.MatchString(harmless.ReplaceAllString(strings.ReplaceAll(text, "_", " "), " "))
}

func channelIn(text string) channel {
	switch isOther := otherChannelIn(text) != ""; {
	case isOther && (namesConsumption(text) || unbilledWord.MatchString(text)):
		return unbilled
	case isOther:
		return exported
	case namesConsumption(text):
		return consumed
	}
	return unnamed
}

func isExport(text string) bool { return channelIn(text) == exported }

// nameExportColumn makes our own column of energy fed in like any other that says so, also under a layout.
func nameExportColumn(header, names []string) {
	if i := slices.Index(names, exportColumn); i >= 0 {
		names[i] = energyColumn
		if !strings.HasPrefix(header[i], exportColumn) {
			header[i] = exportColumn + " " + header[i]
		}
	}
}

// preferExport reads a column of energy fed in, where there is one, in place of the others. Beside such a column, «генерація» is the plant's output.
func preferExport(header, names []string) {
	var fedIn []int
	for i, heading := range header {
		if (names[i] == "" || names[i] == energyColumn) && isExport(heading) {
			fedIn = append(fedIn, i)
		}
	}
	if plain := slices.DeleteFunc(slices.Clone(fedIn), func(i int) bool { return generationWord.MatchString(header[i]) }); len(plain) > 0 {
		fedIn = plain
	}
	for i := range names {
		if slices.Contains(fedIn, i) {
			names[i] = energyColumn
		} else if names[i] == energyColumn && len(fedIn) > 0 {
			names[i] = ""
		}
	}
}

// findings are what a file has beside consumption.
type findings struct {
	leftOut, columns []otherPart
	saysConsumption  bool
}

type otherPart struct {
	what  message.Text
	fedIn bool
}

func isFedIn(part otherPart) bool { return part.fedIn }

func (f findings) hasExport() bool {
	return slices.ContainsFunc(f.leftOut, isFedIn) || slices.ContainsFunc(f.columns, isFedIn)
}

// report tells what was not read, and refuses a file that has nothing else.
func (f findings) report(file fetch.File, read int) error {
	if read == 0 && len(f.leftOut) > 0 {
		return file.Refusef("it has nothing but %s: %s; if the figures are consumption, correct that word", f.leftOut[0].what, notConsumption)
	}
	for _, column := range f.columns {
		file.Warnf("%s", column.what)
	}
	for _, part := range f.leftOut {
		file.Warnf("left out %s: %s", part.what, notConsumption)
	}
	return nil
}

func (k Kind) sellers() map[string]bool {
	if k.Sellers == nil {
		return nil
	}
	return k.Sellers()
}

// withExport reads the file again, for its energy fed in.
func (k Kind) withExport(file fetch.File, all []*Series, found findings) ([]*Series, error) {
	quiet := file
	quiet.Warn, quiet.Hear, quiet.Trace = nil, nil, nil // the first pass has told of its columns and rows
	fedIn, _, err := k.pass(quiet, exported)
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(fedIn, func(s *Series) bool { return k.sellers()[s.Owner] }) {
		return all, found.report(file, len(all))
	}
	for _, part := range found.leftOut {
		if part.fedIn {
			file.Warnf("took as energy fed in %s", part.what)
		}
	}
	found.leftOut, found.columns = slices.DeleteFunc(found.leftOut, isFedIn), slices.DeleteFunc(found.columns, isFedIn)
	all = append(all, k.bought(file, fedIn)...)
	slices.SortFunc(all, byMonthAndOwner)
	return all, found.report(file, len(all))
}

// asExport takes a whole file for energy fed in by its name, unless its own words or its points say otherwise.
func (k Kind) asExport(file fetch.File, all []*Series, found findings, nameFault error) ([]*Series, error) {
	if found.saysConsumption || slices.ContainsFunc(all, func(s *Series) bool { return !k.sellers()[s.Owner] }) {
		return nil, nameFault
	}
	file.Warnf("took it as energy fed in, since its name says %q", otherChannelIn(nameOf(file)))
	return k.bought(file, all), found.report(file, len(all))
}

// bought keys series of energy fed in as such. It drops those that nobody buys, and tells of any that are not all zeros.
func (k Kind) bought(file fetch.File, fedIn []*Series) []*Series {
	var bought []*Series
	for _, s := range fedIn {
		if k.sellers()[s.Owner] {
			s.Owner = string(billing.EIC(s.Owner).Export())
			bought = append(bought, s)
		} else if s.Sum() > 0 {
			file.Warnf("left out the %s kWh that point %s fed in in %s: its contract's offer has no purchase", s.Sum(), s.Owner, s.Month)
		}
	}
	return bought
}
