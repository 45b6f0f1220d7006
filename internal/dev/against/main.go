// Command against plays generated histories on a released binary and on a new one, and compares what they print.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"rakhunok/billing"
)

type options struct {
	Release   string `required:"" type:"existingfile" help:"The released binary."`
	Binary    string `default:"bin/rakhunok" type:"existingfile" help:"The new binary."`
	Seed      uint64 `default:"1" help:"The first history's seed."`
	Histories uint64 `default:"5" help:"How many seeds to play."`
	Keep      string `placeholder:"DIR" help:"Leave the installations in a new folder here, each with its commands.log."`
}

func main() {
	var o options
	kong.Parse(&o, kong.Name("against"))
	if err := run(o, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "against:", err)
		os.Exit(1)
	}
}

// trial is one call's options and tallies.
type trial struct {
	options
	work                string
	out                 io.Writer
	compared, differing int
	issued              map[billing.Kind]int
}

func run(o options, out io.Writer) (err error) {
	t := trial{options: o, out: out, issued: map[billing.Kind]int{}}
	if err := os.MkdirAll(cmp.Or(o.Keep, os.TempDir()), 0o750); err != nil {
		return err
	}
	if t.work, err = os.MkdirTemp(o.Keep, "rakhunok-against-"); err != nil {
		return err
	}
	if o.Keep == "" {
		defer os.RemoveAll(t.work)
	} else {
		fmt.Fprintln(out, "kept in", t.work)
	}
	for seed := o.Seed; seed < o.Seed+o.Histories; seed++ {
		for _, c := range []comparison{upgrade, replay} {
			if err := t.compare(seed, c); err != nil {
				return fmt.Errorf("seed %d, %s: %w", seed, c, err)
			}
		}
	}
	fmt.Fprintf(out, "%d outputs compared, %d differ\n", t.compared, t.differing)
	for _, kind := range []billing.Kind{billing.Planned, billing.Final, billing.Correction, billing.Sanctions, billing.Purchase} {
		if t.issued[kind] == 0 {
			return fmt.Errorf("no history led to a document of kind %s", kind)
		}
	}
	if t.differing > 0 {
		return errors.New("the binaries differ")
	}
	return nil
}

type comparison string

const (
	upgrade comparison = "upgrade" // the new binary takes over what the release has stored
	frozen  comparison = "frozen"  // as upgrade, after an export and a closing
	replay  comparison = "replay"  // each starts from nothing, and the steps whose rules change are left out
)

func (t *trial) compare(seed uint64, c comparison) error {
	dir := filepath.Join(t.work, fmt.Sprintf("%d-%s", seed, c))
	old, fresh := &installation{binary: t.Release, dir: dir + "-release"}, &installation{binary: t.Binary, dir: dir + "-new"}
	h := generate(old, seed, c == upgrade)
	if err := t.count(fmt.Sprintf("seed %d, %s", seed, c), h); err != nil {
		return err
	}
	if c == upgrade {
		fresh.err = os.CopyFS(fresh.dir, os.DirFS(old.dir))
	} else {
		for i, s := range h.steps {
			// The outputs of histories that have parted would only repeat this difference.
			if got := fresh.run(s.command); got.status != s.status {
				t.note(seed, c, fmt.Sprintf("step %d, %s", i+1, s.command), difference(s.result, got))
				return fresh.err
			}
		}
	}
	printed := make(chan map[string]result)
	go func() { printed <- old.outputs(h.contracts) }()
	got, want := fresh.outputs(h.contracts), <-printed
	if err := errors.Join(old.err, fresh.err); err != nil {
		return err
	}
	if len(want["tax/"].printed) == 0 {
		return errors.New("the release exported no tax invoice")
	}
	for _, name := range slices.Sorted(maps.Keys(want)) {
		if want[name].refused() {
			return fmt.Errorf("the release refuses %s: %s", name, want[name].complaint)
		}
		t.note(seed, c, name, difference(want[name], got[name]))
	}
	if c == upgrade {
		return t.compareFrozen(seed, old, dir+"-frozen")
	}
	return nil
}

// compareFrozen takes over an installation whose tax documents are all exported and whose books are closed. Nothing of those may change.
func (t *trial) compareFrozen(seed uint64, old *installation, dir string) error {
	old.run(command{line: "books close --month " + lastMonth.String()})
	fresh := &installation{binary: t.Binary, dir: dir}
	fresh.err = errors.Join(os.RemoveAll(filepath.Join(old.dir, "tax")), os.CopyFS(dir, os.DirFS(old.dir)))
	want, got := old.outputs(nil), fresh.outputs(nil)
	for _, name := range slices.Sorted(maps.Keys(want)) {
		isOpen := strings.Contains(name, (lastMonth + 1).String())
		if !isOpen && (strings.HasPrefix(name, "tax/") || strings.HasPrefix(name, "sales") || strings.HasPrefix(name, "register") || name == "vat --json") {
			t.note(seed, frozen, name, difference(want[name], got[name]))
		}
	}
	return errors.Join(old.err, fresh.err)
}

func (t *trial) note(seed uint64, c comparison, name, difference string) {
	t.compared++
	if difference != "" {
		t.differing++
		fmt.Fprintf(t.out, "DIFFERS seed %d, %s, %s: %s\n", seed, c, name, difference)
	}
}

// count refuses an idle history, on which any two binaries would agree.
func (t *trial) count(title string, h *history) error {
	documents, payments, entries := list[document](h.in, "documents"), list[row](h.in, "payments"), list[row](h.in, "entries")
	refused := only(h.steps, step.refused)
	if h.in.err != nil {
		return h.in.err
	}
	for _, d := range documents {
		t.issued[d.Kind]++
	}
	fmt.Fprintf(t.out, "%s: %d commands (%d refused), %d documents, %d payments, %d entries\n",
		title, len(h.steps), len(refused), len(documents), len(payments), len(entries))
	if len(refused)*4 > len(h.steps) || min(len(documents), len(payments), len(entries)) < 10 {
		return errors.New("the history did too little; with --keep, commands.log shows why")
	}
	return nil
}

func only[T document | step | row](all []T, keep func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(all), func(one T) bool { return !keep(one) })
}
