package configs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"rakhunok/billing"
	"rakhunok/configs"
	. "rakhunok/internal/dev/testenv"
	"rakhunok/internal/rules/joblist"
	"rakhunok/internal/sample"
)

func load(t *testing.T, more string) (configs.Settings, error) {
	dir := t.TempDir()
	NoError(t, os.WriteFile(filepath.Join(dir, "config.yaml"), []byte(sample.Config(Month("2025-04"))+more), 0o600))
	return configs.Load(dir)
}

func TestAFaultNamesItsLine(t *testing.T) {
	for setting, want := range map[string]string{
		"notices: {per_huor: 5}":            `"per_hour"`,
		"issuing: {review: [settle, vat]}":  `"invoice" "settle" "penalties"`,
		"guard: {stale_tariff: stop}":       `"warn" "hold"`,
		"sanctions: {day: 40}":              "from 1 to 31",
		"calendar: {days_off: [tomorrow]}":  "tomorrow",
		"schedule: {settle: \"8 * *\"}":     "8 * *",
		"mail: {host: a.example, tls: ssl}": "starttls",

		"mail: {host: a.example, from: a@a.example, oauth: {token_url: 'http://a.example', client_id: a}}":             "must start with https://",
		"mail: {host: a.example, from: a@a.example, tls: none, oauth: {token_url: 'https://a.example', client_id: a}}": "not sent unencrypted",
		"mail: {host: a.example, from: a@a.example, oauth: {client_secret: s}}":                                        "set RAKHUNOK_MAIL_CLIENT_SECRET",
	} {
		_, err := load(t, setting+"\n")
		Contains(t, err, "config.yaml:13", want)
	}
}

func TestFaultsOfTheVATSection(t *testing.T) {
	const valid = `vat: {method: cash, tax_office: "0415", author: {name: А, tax_number: "1234567899"}}`
	Equal(t, "an office without quotes", Must(load(t, strings.Replace(valid, `"0415"`, "0415", 1)))(t).VAT.TaxOffice, "0415")
	for want, edit := range map[string][2]string{
		"method":            {"method: cash, ", ""},
		"first_event":       {"cash", "accrual"},
		"four digits":       {"0415", "415"},
		"РНОКПП":            {"1234567899", "12"},
		"from 1 to 9999999": {"cash", "cash, first_number: 0"},
		"ДКПП":              {"cash", "cash, service_codes: {А: 3513}"},
		"by date":           {"cash", "cash, changes: [{from: 2028-01-01, method: cash}, {from: 2027-01-01, method: first_event}]"},
	} {
		_, err := load(t, strings.Replace(valid, edit[0], edit[1], 1))
		Contains(t, err, "config.yaml:13", want)
	}
}

func TestTheCommentedDefaultsAreValidSettings(t *testing.T) {
	var settings string
	for _, line := range regexp.MustCompile(`(?m)^# ((?:  |[a-z]+:).*\n)`).FindAllStringSubmatch(string(Must(os.ReadFile("config.yaml"))(t)), -1) {
		if !strings.Contains(line[1], "AAAA…") {
			settings += line[1]
		}
	}
	Contains(t, settings, "issuing:", "operator_listen:")
	NoError(t, Must(load(t, settings))(t).Complete())
}

func TestClockChangesNeitherSkipNorDoubleAJob(t *testing.T) {
	schedule := Must(load(t, "schedule: {settle: \"30 3 * * *\"}\n"))(t).Schedules["settle"]
	for _, start := range []string{"2025-03-29", "2025-10-25"} {
		at := Date(start).At(0, 0)
		for day := range billing.Date(3) {
			at = schedule.Next(at)
			Equal(t, "the day of a run", billing.DateOf(at), (Date(start) + day).String())
		}
	}
}

func TestEveryJobRunsByDefault(t *testing.T) {
	Equal(t, "vat, without its section", Must(load(t, ""))(t).Schedules["vat"].Next(Moment("2025-04-01 10:00")).IsZero(), "true")
	schedules := Must(load(t, sample.VATSettings("cash")))(t).Schedules
	for _, entry := range joblist.All() {
		if schedules[string(entry.Job)].Next(Moment("2025-04-01 10:00")).IsZero() {
			t.Errorf("%s would never run under %q", entry.Job, entry.Schedule)
		}
	}
}

func TestAHugeOrDeepOfferIsRefusedBriefly(t *testing.T) {
	stairs, keys := "", ""
	for level := range 400 {
		stairs += strings.Repeat(" ", level) + "a:\n"
		keys += fmt.Sprintf("key%d: 1\n", level)
	}
	priced := func(formula string) string { return "final: {price: [{label: x, formula: '" + formula + "'}]}" }
	for text, want := range map[string]string{
		strings.Repeat("[", 200_000):          "big.yaml:1: lists and mappings are nested deeper than the limit of 50",
		strings.Repeat("{a: ", 50_000):        "limit of 50 levels",
		strings.Repeat("- ", 100_000):         "limit of 50 levels",
		"[" + strings.Repeat("- ", 100_000):   "limit of 50 levels",
		strings.Repeat("- [a: ", 40_000):      "limit of 50 levels",
		stairs:                                "big.yaml:51: lists and mappings",
		strings.Repeat("# a\n", 1_000_000):    "limit of 256 KiB",
		keys:                                  "there are more faults",
		strings.Repeat("x", 200_000) + ": 1":  "unknown setting",
		priced(strings.Repeat("(", 100_000)):  "nested deeper than the limit of 200",
		priced(strings.Repeat("1+", 100_000)): "more than 5000 terms",
		priced(strings.Repeat("1 ", 100_000)): "check its brackets and operators",
	} {
		dir := t.TempDir()
		NoError(t, os.Mkdir(filepath.Join(dir, "offers"), 0o750))
		NoError(t, os.WriteFile(filepath.Join(dir, "offers", "big.yaml"), []byte(text), 0o600))
		_, err := configs.LoadOffers(dir)
		if refusal := fmt.Sprint(err); len(refusal) > 10_000 || !strings.Contains(refusal, want) {
			t.Errorf("%.40q… gives %d bytes without %q: %.300s", text, len(refusal), want, refusal)
		}
	}
}

func TestALongFlatFileIsNotTakenForADeepOne(t *testing.T) {
	operators := "operators:\n"
	for n := range 200 {
		operators += fmt.Sprintf("  dso%d:\n    senders:\n    - a@example.com\n    sftp: {host: a, user: b, host_key: c}\n", n)
	}
	Equal(t, "operators", len(Must(load(t, operators))(t).Operators), "200")
}

func TestAnEmptyVchasnoSectionTurnsItOn(t *testing.T) {
	Equal(t, "service", *Must(load(t, "vchasno: {}\n"))(t).Vchasno, "{{https://edo.vchasno.ua/api/v2 30s 300ms} RAKHUNOK_VCHASNO_TOKEN}")
}
