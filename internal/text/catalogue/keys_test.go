package catalogue

import (
	"flag"
	"fmt"
	"hash/crc32"
	"os"
	"slices"
	"strings"
	"testing"

	. "rakhunok/internal/dev/testenv"
)

var update = flag.Bool("update", false, "add new formats to "+storedFormats)

// storedFormats has the checksum of each format that a database may hold. It only grows.
const storedFormats = "testdata/stored-formats.txt"

func TestNoStoredFormatLosesItsEntry(t *testing.T) {
	stored := strings.Fields(string(Must(os.ReadFile(storedFormats))(t)))
	present := map[string]bool{}
	for _, e := range loaded().entries {
		sum := fmt.Sprintf("%08x", crc32.ChecksumIEEE([]byte(e.english)))
		present[sum] = true
		switch {
		case e.isPageWording || slices.Contains(stored, sum):
		case *update:
			stored = append(stored, sum)
		default:
			t.Errorf("%q is new; run go test ./internal/text/catalogue -update", e.english)
		}
	}
	for _, sum := range stored {
		if !present[sum] {
			t.Errorf("an entry (%s) is gone, and stored rows may have its format; git diff shows which, so put it into uk/former.txt", sum)
		}
	}
	if *update {
		slices.Sort(stored)
		NoError(t, os.WriteFile(storedFormats, []byte(strings.Join(stored, "\n")+"\n"), 0o600))
	}
}

// Stored rows are compared with these, so they read like messages and are none.
func TestNoKeyIsReworded(t *testing.T) {
	for file, keys := range map[string][]string{
		"billing/document_correction.go":      {"correction to ", "%s to %s"},
		"billing/document_final.go":           {"costs without energy "},
		"billing/energy_export.go":            {"export "},
		"billing/energy_guard.go":             {"volume ", "declared "},
		"billing/energy_registers.go":         {"reading %s %s %s after %s"},
		"internal/rules/vat/draft.go":         {"service ", " cancelled"},
		"fetch/forecasts/sites.go":            {"point %s", "group %s", "site %q"},
		"fetch/payments/left_out.go":          {"outgoing", "not in hryvnias", "a balance carried over", "it has no sum", "a total or a caption", "neither of its accounts is ours"},
		"internal/rules/revision/openings.go": {"replaced by a later import", "its import was undone"},
		"jobs/internal/companies/change.go":   {"company "},
		"sql/upkeep_runs.go":                  {"nothing to do"},
	} {
		source := string(Must(os.ReadFile("../../../" + file))(t))
		for _, key := range keys {
			if !strings.Contains(source, `"`+key+`"`) {
				t.Errorf("%s no longer has %q, which databases hold", file, key)
			}
		}
	}
}
