package configs

import (
	"encoding"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strings"

	"rakhunok/billing"
	"rakhunok/billing/yamlnode"
	"rakhunok/internal/rules/addenda"
	"rakhunok/internal/rules/books"
	"rakhunok/internal/rules/mix"
	"rakhunok/internal/rules/vat"
	"rakhunok/internal/table/layout"
	"rakhunok/internal/text/message"
)

// Settings is a checked config.yaml.
type Settings struct {
	FirstMonth billing.Month
	Supplier   billing.Supplier
	Calendar   billing.Calendar
	Guard      billing.Guard
	Sanctions  billing.SanctionBilling
	Collection Collection
	// AutomaticCorrections issues corrections without the operator's approval.
	AutomaticCorrections bool
	// EarlyFinals settles a contract that ended in mid-month as soon as its data is in.
	EarlyFinals bool
	// HoldsStaleTariffs keeps a month from being settled on an earlier year's tariff that has no end.
	HoldsStaleTariffs bool
	Issuing           Issuing
	Addenda           addenda.Rules
	ItemCodes         books.ItemCodes // never nil
	// VAT is nil where no tax invoices are drafted.
	VAT *vat.Settings

	Documents      Documents
	EnergyMix      mix.Years // documents.energy_mix
	Notices        Notices
	Mail           *Mail // nil for the outbox
	SMS            *SMS  // nil for the outbox
	Vchasno        *Vchasno
	MarketOperator Source
	NBU            Source
	Mailbox        *Mailbox
	Operators      map[string]Operator // by a point's dso
	Schedules      map[string]Schedule // by job
	HTTP           HTTP
	Layouts        map[string]layout.Layout // by name

	path     string
	unfilled []string
}

// Load reads dir/config.yaml. Placeholders are allowed here and refused by Complete.
func Load(dir string) (Settings, error) {
	path := filepath.Join(dir, "config.yaml")
	text, err := readText(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Settings{}, fmt.Errorf("there is no %s; run `rakhunok init` to start here, or name your folder with --dir", path)
	}
	if err != nil {
		return Settings{}, err
	}
	root, err := yamlnode.Parse(path, text)
	if err != nil {
		return Settings{}, err
	}
	s := Settings{path: path}
	top := root.Fields("first_month", "supplier", "calendar", "guard", "issuing", "corrections", "ended_contracts", "sanctions", "debts", "collection", "addenda", "books", "vat",
		"documents", "notices", "mail", "sms", "vchasno", "sources", "operators", "layouts", "schedule", "http")
	if first := top.Get("first_month"); s.filled("", first) {
		s.FirstMonth = parse[billing.Month](first)
	}
	s.readSupplier(top.Get("supplier"))
	calendar := top.Get("calendar").Fields("days_off", "working_days")
	s.Calendar = billing.Calendar{DaysOff: readDates(calendar.Get("days_off")), WorkingDays: readDates(calendar.Get("working_days"))}
	s.readPolicies(top)
	s.VAT = readVAT(top.Get("vat"))
	s.readLayouts(top.Get("layouts"))
	s.readConnections(top)
	s.readDocuments(top.Get("documents"))
	s.readNotices(top)
	s.readSchedules(top.Get("schedule"))
	return s, root.Err()
}

// Complete refuses settings that still lack something a document must print.
func (s Settings) Complete() error {
	if len(s.unfilled) == 0 {
		return nil
	}
	return message.Errorf("%s: nothing is issued while these are placeholders or empty: %s; fill them in", s.path, strings.Join(s.unfilled, ", "))
}

// HasFirstMonth refuses settings that do not say where billing starts.
func (s Settings) HasFirstMonth() error {
	if s.FirstMonth == 0 {
		return message.Errorf("%s: first_month is a placeholder or empty; fill it in", s.path)
	}
	return nil
}

// filled reports whether a required setting has a real value, and remembers it if not.
func (s *Settings) filled(section string, n yamlnode.Node) bool {
	text := n.Text()
	if text == "" || strings.HasPrefix(text, "<") && strings.HasSuffix(text, ">") {
		s.unfilled = append(s.unfilled, section+n.Key)
		return false
	}
	return true
}

func parse[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](n yamlnode.Node) T {
	var value T
	if err := P(&value).UnmarshalText([]byte(n.Text())); err != nil {
		n.Failf("%s: %s", n.Key, err)
	}
	return value
}

// check reads a present value with a parser whose errors do not quote it.
func check[T any](n yamlnode.Node, parser func(string) (T, error)) T {
	var value T
	if n.Present() {
		var err error
		if value, err = parser(n.Text()); err != nil {
			n.Failf("%s is %q: %s", n.Key, n.Text(), err)
		}
	}
	return value
}

func readDates(n yamlnode.Node) []billing.Date {
	var dates []billing.Date
	for _, item := range n.OneOrList() {
		dates = append(dates, parse[billing.Date](item))
	}
	return dates
}
