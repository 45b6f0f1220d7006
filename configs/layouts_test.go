package configs_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"rakhunok/configs"
	. "rakhunok/internal/dev/testenv"
)

func withLayouts(t *testing.T, text string) (configs.Settings, error) {
	dir := t.TempDir()
	NoError(t, os.WriteFile(filepath.Join(dir, "config.yaml"), []byte("layouts:\n  "+text), 0o600))
	return configs.Load(dir)
}

func TestALayoutIsRead(t *testing.T) {
	l := Must(withLayouts(t, `bank: {kind: payments, columns: {date: DT, amount: column 3}, ignore: X, unit: kopecks, account: general, direction: {incoming: [1, "+"], outgoing: 0}}`))(t).Layouts["bank"]
	Equal(t, "layout", fmt.Sprint(l.Columns, l.Ignored, l.Unit, l.GeneralAccount, l.Incoming, l.Outgoing), "[{date {DT 0}} {amount { 3}}] [{X 0}]kopeckstrue [1 +] [0]")
}

func TestABadLayoutIsRefusedWithItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"a: {columns: {date: X}}": `lacks "kind"`,
		"a:":                      "is empty",
		"../a: {kind: meters}":    "its inbox folder",
		"done: {kind: meters}":    "its inbox folder",
		"a: {kind: payments, columns: {amout: X}}":                                             `did you mean "amount"?`,
		"a: {kind: payments, columns: {debit: X, credit: X}}":                                  "is given two names",
		"a: {kind: payments, columns: {date: <its heading>}}":                                  "needs the column's heading",
		"a: {kind: payments, unit: kwh}":                                                       "not one of hryvnias, kopecks",
		"a: {kind: rates, unit: kopecks}":                                                      "has no meaning in a layout of rates",
		"a: {kind: payments, direction: {incoming: 1}}":                                        `lacks "outgoing"`,
		"a: {kind: payments, direction: {incoming: 1, outgoing: 1}}":                           "one value for both",
		"a: {kind: meters, first_row: 1, columns: {kwh: X}}":                                   "like column 3",
		"{a: {kind: meters, senders: a@b.c}, b: {kind: meters, senders: a@b.c}}":               "is a sender of layout a too",
		"a: {kind: rates}\noperators: {d: {sftp: {host: h, user: u, host_key: k, layout: a}}}": `no layout "a" of kind meters`,
	} {
		_, err := withLayouts(t, text)
		Contains(t, err, "config.yaml:", want)
	}
}
