// Package testenv gives tests their real parts: both databases, the real data, and installed programs.
// What a machine lacks is skipped, unless RAKHUNOK_TEST_STRICT is set; then it fails.
package testenv

import (
	"archive/zip"
	"bytes"
	"encoding"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"rakhunok/billing"
)

// Strict reports whether this is the full run, in which nothing is skipped and the long simulations are played whole.
func Strict() bool { return os.Getenv("RAKHUNOK_TEST_STRICT") != "" }

func lacking(t testing.TB, what string) {
	t.Helper()
	if Strict() {
		t.Fatal(what)
	}
	t.Skip(what)
}

// Data returns the path of a file or folder under RAKHUNOK_TESTDATA.
func Data(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("RAKHUNOK_TESTDATA")
	if folder == "" {
		lacking(t, "RAKHUNOK_TESTDATA is not set")
	}
	path := filepath.Join(folder, filepath.FromSlash(name))
	Must(os.Stat(path))(t)
	return path
}

// ReadData returns a file under RAKHUNOK_TESTDATA.
func ReadData(t testing.TB, name string) []byte {
	t.Helper()
	return Must(os.ReadFile(Data(t, name)))(t)
}

// Program returns the path of an installed program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		path, err = exec.LookPath("/usr/sbin/" + name) // which is not on an ordinary user's PATH
	}
	if err != nil {
		lacking(t, name+" is not installed")
	}
	return path
}

// Failer is a test, or a case of a property test.
type Failer interface {
	Helper()
	Fatalf(format string, args ...any)
	Errorf(format string, args ...any)
}

// Must turns a call's two results into its value, ending the test on an error: Must(os.Stat(path))(t).
func Must[T any](value T, err error) func(Failer) T {
	return func(t Failer) T {
		t.Helper()
		NoError(t, err)
		return value
	}
}

// NoError ends the test on an error.
func NoError(t Failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

// Equal compares what a value prints as with want.
func Equal[T any](t Failer, what string, got T, want string) {
	t.Helper()
	if text := fmt.Sprint(got); text != want {
		t.Errorf("%s:\n got %s\nwant %s", what, text, want)
	}
}

// Contains checks that what a value prints as holds each of the parts.
func Contains[T any](t Failer, got T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if text := fmt.Sprint(got); !strings.Contains(text, part) {
			t.Errorf("%q is not in:\n%s", part, text)
		}
	}
}

func parse[T any, P interface {
	*T
	encoding.TextUnmarshaler
}](text string) T {
	var value T
	if err := P(&value).UnmarshalText([]byte(text)); err != nil {
		panic(err) // the text is a test's own literal
	}
	return value
}

// Date reads a test's YYYY-MM-DD.
func Date(text string) billing.Date { return parse[billing.Date](text) }

// Month reads a test's YYYY-MM.
func Month(text string) billing.Month { return parse[billing.Month](text) }

// Money reads a test's amount.
func Money(text string) billing.Money { return parse[billing.Money](text) }

// Number reads a test's document number.
func Number(text string) billing.Number { return parse[billing.Number](text) }

// Moment reads a test's "YYYY-MM-DD HH:MM" in Kyiv.
func Moment(text string) time.Time {
	t, err := time.ParseInLocation("2006-01-02 15:04", text, billing.Kyiv())
	if err != nil {
		panic(err) // the text is a test's own literal
	}
	return t
}

// Seed makes property tests draw the same cases on every run, unless -rapid.seed names others.
func Seed() {
	if seed := flag.Lookup("rapid.seed"); seed != nil && seed.Value.String() == "0" {
		_ = errors.Join(seed.Value.Set("20250412"), flag.Set("rapid.nofailfile", "true")) // both are valid values
	}
}

// PDFText returns a PDF's words with one space between them.
func PDFText(t testing.TB, pdf []byte) string {
	t.Helper()
	extract := exec.CommandContext(t.Context(), Program(t, "pdftotext"), "-raw", "-", "-")
	extract.Stdin = bytes.NewReader(pdf)
	return strings.Join(strings.Fields(string(Must(extract.Output())(t))), " ")
}

// Lacks fails the test if got, as text, has any of the parts.
func Lacks[T any](t Failer, got T, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if text := fmt.Sprint(got); strings.Contains(text, part) {
			t.Fatalf("%q is in:\n%s", part, text)
		}
	}
}

// ValidTaxFiles checks a folder's tax invoices and corrections against the tax service's schemas. It must have some of each.
func ValidTaxFiles(t testing.TB, folder string) {
	t.Helper()
	for form, schema := range map[string]string{"J1201016": "J1201016.xsd", "J1201216": "J1201216.standin.xsd"} {
		files := Must(filepath.Glob(filepath.Join(folder, "*"+form+"*.xml")))(t)
		check := exec.CommandContext(t.Context(), Program(t, "xmllint"), append([]string{"--noout", "--nonet", "--schema", Data(t, "data/vat/xsd-v16/"+schema)}, files...)...)
		if output, err := check.CombinedOutput(); err != nil || len(files) == 0 {
			t.Errorf("%d files of form %s: %v\n%.3000s", len(files), form, err, output)
		}
	}
}

// ZipOf packs CSV files as 0.csv, 1.csv and so on. Their paths lead out of the folder, which no import may follow.
func ZipOf(t testing.TB, contents ...string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for i, content := range contents {
		Must(fmt.Fprint(Must(archive.Create(fmt.Sprintf("../%d.csv", i)))(t), content))(t)
	}
	NoError(t, archive.Close())
	return packed.String()
}
