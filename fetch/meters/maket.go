package meters

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/shopspring/decimal"

	"rakhunok/billing"
	"rakhunok/fetch"
	"rakhunok/fetch/internal/energy"
	"rakhunok/fetch/internal/table"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
)

const maxMaketBytes = 512 << 20

var (
	maketHead  = regexp.MustCompile(`^\(\(//([0-9]+):([0-9]{4}|[0-9]{6}):([^:]+):?\+\+:?$`)
	maketRow   = regexp.MustCompile(`^\(([^)]+)\):(.*)$`)
	maketValue = regexp.MustCompile(`^[0-9]{1,12}([.,][0-9]{1,9})?$`)

	slotsPerHour = map[string]int{"30817": 1, "30917": 2}
)

func isMaket(file fetch.File) bool {
	return strings.HasPrefix(strings.Join(strings.Fields(table.Beginning(file)), ""), "((//")
}

// maket reads макет 30917 and 30817: blocks of one day, with a row for each channel.
type maket struct {
	file     fetch.File
	received billing.Date
	channels map[channel][]billing.Point
	set      energy.Set
	refusal  fetch.Refusal
	leftOut  map[channel]bool
	given    map[channelDay]string

	line    int
	open    bool // between a block's head and its end mark
	sender  string
	date    billing.Date
	perHour int
}

// channel is a sender and a code without the leading zeros that a spreadsheet of points drops.
type channel struct{ sender, code string }

type channelDay struct {
	channel
	date billing.Date
}

func channelOf(sender, code string) channel {
	return channel{strings.TrimLeft(sender, "0"), strings.TrimLeft(code, "0")}
}

func readMaket(file fetch.File, options Options) ([]*energy.Series, error) {
	nameFault := energy.CheckName(file)
	if file.Layout != nil && file.Layout.Unit == layout.MWh {
		return nil, file.Refusef("a макет is in kWh, and --unit or the layout says MWh; give the point a multiplier instead")
	}
	text, err := table.Text(file, maxMaketBytes)
	if err != nil {
		return nil, err
	}
	m := maket{
		file: file, received: billing.DateOf(options.ReceivedAt),
		channels: map[channel][]billing.Point{}, leftOut: map[channel]bool{}, given: map[channelDay]string{},
	}
	for _, point := range options.Points {
		if point.Channel.Code != "" {
			key := channelOf(point.Channel.Sender, point.Channel.Code)
			m.channels[key] = append(m.channels[key], point)
		}
		if point.Channel.ExportCode != "" { // the operator has named it, so it is kept under any offer
			key := channelOf(point.Channel.Sender, point.Channel.ExportCode)
			point.EIC = point.EIC.Export()
			m.channels[key] = append(m.channels[key], point)
		}
	}
	for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n", "\ufeff", "").Replace(text)) {
		m.line++
		if m.refusal.More {
			break
		}
		if strings.TrimSpace(line) == "" {
			continue
		}
		// Files joined without a line break put the next head right after the end mark.
		for part := range strings.SplitAfterSeq(strings.Join(strings.Fields(line), ""), "=))") {
			m.readLine(part)
		}
	}
	if m.open {
		m.failf("the last block has no end mark ==)); the file is cut short, so ask for it again")
	}
	all := m.set.All()
	hasExport := slices.ContainsFunc(all, func(s *energy.Series) bool { return billing.EIC(s.Owner).Point() != billing.EIC(s.Owner) })
	if nameFault != nil && !hasExport {
		return nil, nameFault
	}
	if len(all) == 0 && len(m.leftOut) > 0 && m.refusal.Err() == nil {
		return nil, file.Refusef("no point has any of its channels; give the points their sender and code with `rakhunok import points`")
	}
	return all, m.refusal.Err()
}

func (m *maket) failf(format string, args ...any) {
	m.refusal.Tell(message.New("%s: line %d: %s", m.file.Name, m.line, message.New(format, args...)))
}

func (m *maket) readLine(line string) {
	line, ends := strings.CutSuffix(line, "=))")
	line = strings.TrimSuffix(line, "=")
	head, row := maketHead.FindStringSubmatch(line), maketRow.FindStringSubmatch(line)
	switch {
	case line == "":
	case head != nil:
		if m.open {
			m.failf("a block starts before the last one has its end mark ==)); ask for the file again")
		}
		m.readHead(head[1], head[2], head[3])
	case row == nil || !m.open:
		m.failf("%.40q is neither a head like ((//30917:0301:000001:++ nor a row under one, like (100011):total:values:", line)
	case m.date != 0:
		m.readRow(row[1], row[2])
	}
	m.open = m.open && !ends
}

func (m *maket) readHead(kind, day, sender string) {
	m.open, m.sender, m.date, m.perHour = true, sender, 0, slotsPerHour[kind]
	if m.perHour == 0 {
		m.failf("макет %s is not known; ask for 30917 or 30817", kind)
		return
	}
	// Without a year, it is the latest such day through the month after receipt: padding must not zero last year's readings.
	latest := (m.received.Month() + 1).Last()
	candidates := []string{fmt.Sprint(m.received.Year()+1, day), fmt.Sprint(m.received.Year(), day), fmt.Sprint(m.received.Year()-1, day)}
	if len(day) == 6 {
		candidates = []string{"20" + day}
	}
	for _, candidate := range candidates {
		if t, err := time.Parse("20060102", strings.ReplaceAll(candidate, " ", "")); err == nil && m.date == 0 && billing.DateOf(t) <= latest {
			m.date = billing.DateOf(t)
		}
	}
	if m.date == 0 {
		m.failf("%q is no day, as MMDD or YYMMDD, in the year up to the file's receipt on %s; check it, or give --received-at", day, m.received)
	}
}

func (m *maket) readRow(code, figures string) {
	key := channelOf(m.sender, code)
	points := m.pointsOf(key)
	switch earlier, twice := m.given[channelDay{key, m.date}]; {
	case len(points) == 0:
		if !m.leftOut[key] {
			m.file.Warnf("line %d: no point has sender %s and code %s, so that channel was left out", m.line, m.sender, code)
		}
		m.leftOut[key] = true
		return
	case len(points) > 1:
		m.failf("points %s and %s both have sender %s and code %s; correct one", points[0].EIC, points[1].EIC, m.sender, code)
		return
	case twice && earlier != figures:
		m.failf("channel %s has %s twice, with different figures; keep one block", code, m.date)
		return
	case twice:
		return
	}
	m.given[channelDay{key, m.date}] = figures
	texts := strings.Split(strings.TrimSuffix(figures, ":"), ":")
	values, ok := m.parseValues(texts)
	switch {
	case !ok:
	case m.date > m.received && slices.ContainsFunc(values, decimal.Decimal.IsPositive):
		m.failf("%s had not begun when the file came on %s, and has energy; correct the day, or give --received-at", m.date, m.received)
	default:
		m.store(points[0], texts[1:], values[1:])
	}
}

// pointsOf returns the distinct points that have a channel on the block's day, or else at any time.
func (m *maket) pointsOf(key channel) []billing.Point {
	points := slices.DeleteFunc(slices.Clone(m.channels[key]), func(p billing.Point) bool { return !p.Days.Contains(m.date) })
	if len(points) == 0 {
		points = slices.Clone(m.channels[key])
	}
	return slices.CompactFunc(points, func(a, b billing.Point) bool { return a.EIC == b.EIC })
}

// parseValues reads the total and the values, and checks one against the others.
func (m *maket) parseValues(texts []string) ([]decimal.Decimal, bool) {
	values := make([]decimal.Decimal, len(texts))
	sum := decimal.Zero
	for i, text := range texts {
		if text == "" {
			continue
		}
		if !maketValue.MatchString(text) {
			m.failf("value %d is %.20q; write a number that is not negative, like 7,85", i, text)
			return nil, false
		}
		values[i] = decimal.RequireFromString(strings.Replace(text, ",", ".", 1))
		if i > 0 {
			sum = sum.Add(values[i])
		}
	}
	if texts[0] != "" && !sum.Equal(values[0]) && !sum.Round(-values[0].Exponent()).Equal(values[0]) {
		m.failf("the total is %s but the values add up to %s; ask for the file again", values[0], sum)
		return nil, false
	}
	return values, true
}

func (m *maket) store(point billing.Point, texts []string, values []decimal.Decimal) {
	need := m.date.Hours() * m.perHour
	if len(texts) < need || len(texts) > 25*m.perHour || m.date.Hours() < 24 && len(texts)%m.perHour != 0 {
		m.failf("%s needs %d values and the row has %d; ask for the file again", m.date, need, len(texts))
		return
	}
	places, err := energy.Layout{PerHour: m.perHour}.Fit(texts, m.date)
	if err != nil {
		m.failf("%s", err)
		return
	}
	series, hour := m.set.Of(string(point.EIC), m.date.Month()), m.date.FirstHour()
	for parts := range slices.Chunk(places, m.perHour) {
		kwh, whole := decimal.Zero, true
		for _, place := range parts {
			kwh, whole = kwh.Add(values[place]), whole && texts[place] != ""
		}
		wattHours := decimal.Min(kwh.Mul(point.Channel.Multiplier).Shift(3).Round(0), decimal.New(1, 15))
		if whole {
			if err := series.Add(hour, 1, wattHours.IntPart()); err != nil {
				m.failf("point %s, %s: %s", point.EIC, m.date, err)
				return
			}
		}
		hour++
	}
}
